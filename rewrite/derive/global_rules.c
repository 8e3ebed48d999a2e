/* Conditions under which a global that holds still holds after σ. */
#include "ir/term/globals.h"
#include "rewrite/derive/conditions.h"

enum { NEW_VALUES_LIMIT = 2 };

/* all_different(x), of which σ changes one or two  ==>  each new value differs from all other images. The
 * items that stay are distinct from one another already. */
static const Term *rule_all_different(Deriver *deriver, const Term *global) {
    if (!term_is_global(global, GLOBAL_ALL_DIFFERENT))
        return NULL;
    Images *images = &deriver->images;
    const Term *list = term_part(global, 0);
    const Touched *entry = touched_entry(images, list);
    if (entry->touch_count > NEW_VALUES_LIMIT)
        return NULL;
    Terms conjuncts = {0};
    TOUCHES_EACH (touch, images, entry) {
        const Term *image = image_of(images, term_part(list, touch->slot));
        for (size_t i = 0; i < list->count && image != term_part(list, touch->slot); i++) {
            if (i == touch->slot)
                continue;
            const Term *different = term_ne(deriver->store, image, image_of(images, term_part(list, i)));
            VEC_PUSH(&conjuncts, simplified_by_facts(deriver, different));
        }
    }
    return by_rule(deriver, RULE_ALL_DIFFERENT, conjunction_of(deriver->store, &conjuncts));
}

/* all_different(x), of which the constraints keep all images apart  ==>  true */
static const Term *rule_still_different(Deriver *deriver, const Term *global) {
    if (!term_is_global(global, GLOBAL_ALL_DIFFERENT))
        return NULL;
    Images *images = &deriver->images;
    const Term *list = term_part(global, 0);
    RuleSet before = deriver->rules;
    for (size_t i = 1; i < list->count; i++) {
        for (size_t j = 0; j < i; j++) {
            const Term *different = term_ne(deriver->store, image_of(images, term_part(list, i)),
                                            image_of(images, term_part(list, j)));
            if (deriver->store->work > deriver->work_end ||
                simplified_by_facts(deriver, different) != deriver->store->one) {
                deriver->rules = before;
                return NULL;
            }
        }
    }
    return by_rule(deriver, RULE_ALL_DIFFERENT, deriver->store->one);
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

static bool is_resource(const Term *global) {
    return term_is_global(global, GLOBAL_CUMULATIVE) || term_is_global(global, GLOBAL_DISJUNCTIVE) ||
           term_is_global(global, GLOBAL_NO_OVERLAP);
}

/* A resource on which one task starts a step earlier  ==>  no other task ends where it started (Example 12);
 * likewise a step later; and true if all tasks move alike. What runs just before a task starts also runs when
 * it starts, unless it ends then. Solvers may count a task of duration 0 as running at its start, so such a
 * task stays one more step away. */
static const Term *rule_resource_shift(Deriver *deriver, const Term *global) {
    if (!is_resource(global))
        return NULL;
    Store *store = deriver->store;
    const Term *tasks = term_part(global, 0);
    const Touched *entry = touched_entry(&deriver->images, tasks);
    if (!entry || (global->count > 1 && touched_entry(&deriver->images, term_part(global, 1))))
        return NULL;
    if (entry->touch_count == tasks->count && is_translation(deriver, global))
        return by_rule(deriver, RULE_RESOURCE_SHIFT, store->one);
    uint32_t moved = deriver->images.touches.items[entry->first].slot;
    int64_t step = 0;
    uint32_t field = shifted_field(deriver, term_part(tasks, moved), &step);
    if (entry->touch_count != 1 || !is_start(global, field) || abs64(step) != 1)
        return NULL;
    Terms conjuncts = {0};
    for (uint32_t other = 0; other < tasks->count; other++) {
        if (other == moved)
            continue;
        uint32_t before = step < 0 ? other : moved;
        const Term *end =
            term_add(store, list_field(tasks, before, field), list_field(tasks, before, field + 1));
        const Term *gap = term_sub(store, list_field(tasks, other + moved - before, field), end);
        const Term *touching =
            term_between(store, gap, 0, list_field(tasks, before, field + 1)->bounds.lo <= 0);
        VEC_PUSH(&conjuncts, term_not(store, touching));
    }
    return by_rule(deriver, RULE_RESOURCE_SHIFT, conjunction_of(store, &conjuncts));
}

/* Whether each start s becomes k - s - duration, for one term k. */
static bool is_mirrored(Deriver *deriver, const Term *tasks, size_t field) {
    const Term *common = NULL;
    for (size_t i = 0; i < tasks->count; i++) {
        const Term *start = list_field(tasks, i, field);
        const Term *duration = list_field(tasks, i, field + 1);
        const Term *own = term_total(deriver->store,
                                     (const Term *[]){image_of(&deriver->images, start), start, duration}, 3);
        if (duration->bounds.lo <= 0 || (common && own != common))
            return false;
        common = own;
    }
    return true;
}

static bool is_kept(Deriver *deriver, const Term *tasks, size_t field) {
    for (size_t i = 0; i < tasks->count; i++)
        if (image_of(&deriver->images, list_field(tasks, i, field)) != list_field(tasks, i, field))
            return false;
    return true;
}

/* A resource on which σ mirrors all tasks along an axis, and changes nothing else  ==>  true. A task of
 * duration 0 may count as running at its start, which has no mirror image. */
static const Term *rule_resource_mirror(Deriver *deriver, const Term *global) {
    if (!is_resource(global) || (global->count > 1 && touched_entry(&deriver->images, term_part(global, 1))))
        return NULL;
    const Term *tasks = term_part(global, 0);
    for (uint32_t field = 0; field < term_part(tasks, 0)->count; field++)
        if (!is_kept(deriver, tasks, field) &&
            !(is_start(global, field) && is_mirrored(deriver, tasks, field)))
            return NULL;
    return by_rule(deriver, RULE_RESOURCE_MIRROR, deriver->store->one);
}

typedef struct {
    const int64_t *values;
    size_t width;
} Tuple;

static int compare_tuples(const void *left, const void *right) {
    const Tuple *a = left;
    const Tuple *b = right;
    size_t i = 0;
    while (i + 1 < a->width && a->values[i] == b->values[i])
        i++;
    return compare64(a->values[i], b->values[i]);
}

/* False if the row is no assignment to the columns, which are decisions or constants. */
static bool map_row(Deriver *deriver, const Term *columns, const int64_t *row, int64_t *image) {
    Store *store = deriver->store;
    for (size_t i = 0; i < columns->count; i++) {
        const Term *column = term_part(columns, i);
        if (column->op == OP_CONST ? column->constant != row[i]
                                   : !intset_contains(store_at(store, column->support[0])->domain, row[i]))
            return false;
        if (column->op == OP_VAR)
            store->valuation.items[column->support[0]] = row[i];
    }
    for (size_t i = 0; i < columns->count; i++)
        image[i] = term_value(image_of(&deriver->images, term_part(columns, i)), store->valuation.items);
    return true;
}

static bool stays_within(Deriver *deriver, const Term *columns) {
    for (size_t i = 0; i < columns->count; i++) {
        const Term *image = image_of(&deriver->images, term_part(columns, i));
        if (term_part(columns, i)->op > OP_VAR || image->arity > 1 || image->size == UINT8_MAX ||
            (image->arity && !term_has_part(columns, problem_variable(deriver->problem, image->support[0]))))
            return false;
    }
    deriver->store->work += columns->count * columns->count / 4;
    return true;
}

/* A table whose columns σ only rearranges or relabels, and which has the image of each row  ==>  true. */
static const Term *rule_same_rows(Deriver *deriver, const Term *global) {
    if (!term_is_global(global, GLOBAL_TABLE) || !stays_within(deriver, term_part(global, 0)))
        return NULL;
    Store *store = deriver->store;
    const Data *cells = term_part(global, 1)->data;
    size_t width = term_part(global, 0)->count;
    size_t count = cells->count / width;
    ArenaMark mark = arena_mark(&store->scratch);
    int64_t *image = ARENA_NEW(&store->scratch, int64_t, width);
    Tuple *rows = ARENA_NEW(&store->scratch, Tuple, count);
    for (size_t i = 0; i < count; i++)
        rows[i] = (Tuple){cells->values + i * width, width};
    sort_items(rows, count, sizeof(Tuple), compare_tuples);
    store->work += 4 * (int64_t)count;
    bool closed = true;
    for (size_t i = 0; i < count && closed; i++, store->work += (int64_t)width)
        closed = !map_row(deriver, term_part(global, 0), rows[i].values, image) ||
                 bsearch(&(Tuple){image, width}, rows, count, sizeof(Tuple), compare_tuples);
    arena_rewind(&store->scratch, mark);
    return closed ? by_rule(deriver, RULE_SAME_ROWS, store->one) : NULL;
}

static void add_field_conditions(Deriver *deriver, const Term *global, size_t slot, int direction,
                                 Terms *conjuncts) {
    const Term *list = term_part(global, slot);
    TOUCHES_EACH (item, &deriver->images, touched_entry(&deriver->images, list)) {
        for (size_t field = 0; field < term_part(list, item->slot)->count; field++) {
            if (!touched_entry(&deriver->images, list_field(list, item->slot, field))) {
                VEC_PUSH(conjuncts, deriver->store->one);
                continue;
            }
            const Term *condition = argument_condition(deriver, list_field(list, item->slot, field),
                                                       direction * global_direction(global, slot, field));
            VEC_PUSH(conjuncts, condition);
        }
    }
}

static const Term *argument_by_argument(Deriver *deriver, const Term *global, int direction) {
    Terms conjuncts = {0};
    TOUCHES_EACH (touch, &deriver->images, touched_entry(&deriver->images, global)) {
        const Term *argument = term_part(global, touch->slot);
        if (term_is_global(global, GLOBAL_CUMULATIVE) && argument->op == OP_LIST) {
            add_field_conditions(deriver, global, touch->slot, direction, &conjuncts);
            continue;
        }
        const Term *condition =
            argument_condition(deriver, argument, direction * term_monotonicity(global, touch->slot));
        VEC_PUSH(&conjuncts, condition);
    }
    return conjunction_of(deriver->store, &conjuncts);
}

const Term *global_condition(Deriver *deriver, const Term *global, int direction) {
    static const Term *(*const rules[])(Deriver *, const Term *) = {
        rule_resource_shift, rule_resource_mirror, rule_all_different, rule_still_different, rule_same_rows};
    for (size_t i = 0; i < COUNT_OF(rules) && direction > 0; i++) {
        const Term *condition = rules[i](deriver, global);
        if (condition)
            return condition;
    }
    return argument_by_argument(deriver, global, direction);
}
