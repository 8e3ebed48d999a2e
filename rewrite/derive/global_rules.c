/* Conditions under which a global that holds still holds after σ. */
#include "ir/term/globals.h"
#include "rewrite/derive/conditions.h"

enum { NEW_VALUES_LIMIT = 2 };

/* The items that are not moved by σ, or are moved onto another item, are distinct from one another already.
 */
static bool all_different_keeps(Deriver *deriver, const Term *list, Terms *conjuncts) {
    Images *images = &deriver->images;
    const Touched *entry = touched_entry(images, list);
    if (entry->touch_count > NEW_VALUES_LIMIT)
        return false;
    TOUCHES_EACH (touch, images, entry) {
        const Term *image = image_of(images, term_part(list, touch->slot));
        for (size_t i = 0; i < list->count && image != term_part(list, touch->slot); i++) {
            if (i == touch->slot)
                continue;
            const Term *different = term_ne(deriver->store, image, image_of(images, term_part(list, i)));
            VEC_PUSH(conjuncts, simplified_by_facts(deriver, different));
        }
    }
    use_rule(deriver, RULE_ALL_DIFFERENT);
    return true;
}

/* The one field of a task that σ changes, if it does so by a constant; else NO_INDEX. */
static uint32_t shifted_field(Deriver *deriver, const Term *task, int64_t *step) {
    uint32_t field = NO_INDEX;
    for (uint32_t i = 0; i < task->count; i++) {
        const Term *change = change_of(&deriver->images, term_part(task, i));
        if (change == deriver->store->zero)
            continue;
        if (change->op != OP_CONST || field != NO_INDEX)
            return NO_INDEX;
        field = i;
        *step = change->constant;
    }
    return field;
}

static bool is_start(const Term *global, uint32_t field) {
    return field == 0 || (field == 2 && term_is_global(global, GLOBAL_NO_OVERLAP));
}

static bool is_translation(Deriver *deriver, const Term *global) {
    const Term *tasks = term_part(global, 0);
    int64_t steps[2] = {0, 0};
    uint32_t field = shifted_field(deriver, term_part(tasks, 0), &steps[0]);
    for (size_t i = 1; i < tasks->count && is_start(global, field); i++)
        if (shifted_field(deriver, term_part(tasks, i), &steps[1]) != field || steps[1] != steps[0])
            return false;
    return is_start(global, field);
}

/* Example 12. What runs just before a task starts also runs when it starts, unless it ends then. Solvers may
 * count a task of duration 0 as running at its start, so such a task keeps one more step away. */
static bool resource_shift_keeps(Deriver *deriver, const Term *global, Terms *conjuncts) {
    Store *store = deriver->store;
    const Term *tasks = term_part(global, 0);
    const Touched *entry = touched_entry(&deriver->images, tasks);
    if (!entry || (global->count > 1 && touched_entry(&deriver->images, term_part(global, 1))))
        return false;
    if (entry->touch_count == tasks->count && is_translation(deriver, global))
        return true;
    uint32_t moved = deriver->images.touches.items[entry->first].slot;
    int64_t step = 0;
    uint32_t field = shifted_field(deriver, term_part(tasks, moved), &step);
    if (entry->touch_count != 1 || !is_start(global, field) || abs64(step) != 1)
        return false;
    for (uint32_t other = 0; other < tasks->count; other++) {
        if (other == moved)
            continue;
        uint32_t before = step < 0 ? other : moved;
        const Term *end =
            term_add(store, list_field(tasks, before, field), list_field(tasks, before, field + 1));
        const Term *gap = term_sub(store, list_field(tasks, other + moved - before, field), end);
        const Term *touching =
            term_between(store, gap, 0, list_field(tasks, before, field + 1)->bounds.lo == 0);
        VEC_PUSH(conjuncts, term_not(store, touching));
    }
    return true;
}

static void arguments_keep(Deriver *deriver, const Term *global, int direction, Terms *conjuncts) {
    Images *images = &deriver->images;
    TOUCHES_EACH (touch, images, touched_entry(images, global)) {
        const Term *argument = term_part(global, touch->slot);
        bool has_tuples = term_is_global(global, GLOBAL_CUMULATIVE) && argument->op == OP_LIST;
        if (!has_tuples) {
            int own = direction * term_monotonicity(global, touch->slot);
            use_rule(deriver, own ? RULE_MONOTONE : RULE_SAME_ARGUMENTS);
            const Term *condition = keeps(deriver, argument, own);
            VEC_PUSH(conjuncts, condition);
            continue;
        }
        TOUCHES_EACH (item, images, touched_entry(images, argument)) {
            for (size_t field = 0; field < term_part(argument, item->slot)->count; field++) {
                const Term *condition = keeps(deriver, list_field(argument, item->slot, field),
                                              direction * global_direction(global, touch->slot, field));
                VEC_PUSH(conjuncts, condition);
            }
        }
        use_rule(deriver, RULE_MONOTONE);
    }
}

static bool is_resource(const Term *global) {
    return term_is_global(global, GLOBAL_CUMULATIVE) || term_is_global(global, GLOBAL_DISJUNCTIVE) ||
           term_is_global(global, GLOBAL_NO_OVERLAP);
}

const Term *global_keeps(Deriver *deriver, const Term *global, int direction) {
    Terms conjuncts = {0};
    if (direction > 0 && is_resource(global) && resource_shift_keeps(deriver, global, &conjuncts))
        use_rule(deriver, RULE_RESOURCE_SHIFT);
    else if (direction <= 0 || !term_is_global(global, GLOBAL_ALL_DIFFERENT) ||
             !all_different_keeps(deriver, term_part(global, 0), &conjuncts))
        arguments_keep(deriver, global, direction, &conjuncts);
    const Term *result = term_extremum(deriver->store, OP_MIN, conjuncts.items, conjuncts.count);
    VEC_FREE(&conjuncts);
    return result;
}
