#include "rewrite/derive/viewpoint.h"

#include "ir/term/globals.h"
#include "ir/term/value_map.h"

enum { SHORTEST = 4, LONGEST = 64, PARTS_LIMIT = 4096 };

/* ---- Replacing terms under a term ---- */

typedef const Term *(*Rewriter)(Viewpoint *viewpoint, const Term *term);

static Replaced *entry_of(Viewpoint *viewpoint, const Term *term) {
    while (viewpoint->replaced.count <= term->id)
        VEC_PUSH(&viewpoint->replaced, (Replaced){0});
    return &viewpoint->replaced.items[term->id];
}

static void replace(Viewpoint *viewpoint, uint32_t decision, const Term *image) {
    *entry_of(viewpoint, store_at(viewpoint->store, decision)->term) = (Replaced){viewpoint->stamp, image};
}

/* Applies the replacements made under this stamp, and `rewriter`, if any, from the bottom up. */
static const Term *replaced(Viewpoint *viewpoint, const Term *term, Rewriter rewriter) {
    if (entry_of(viewpoint, term)->stamp == viewpoint->stamp)
        return entry_of(viewpoint, term)->term;
    Store *store = viewpoint->store;
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **parts = ARENA_NEW(&store->scratch, const Term *, term->count);
    bool changed = false;
    for (size_t i = 0; i < term->count; i++) {
        parts[i] = replaced(viewpoint, term_part(term, i), rewriter);
        changed |= parts[i] != term_part(term, i);
    }
    store->work += 1 + term->count / 2;
    const Term *result = changed ? term_rebuild(store, term, parts) : term;
    result = rewriter ? rewriter(viewpoint, result) : result;
    arena_rewind(&store->scratch, mark);
    *entry_of(viewpoint, term) = (Replaced){viewpoint->stamp, result};
    return result;
}

/* ---- Finding the permutation ---- */

static int compare_labels(const void *left, const void *right) {
    return compare64(((const Member *)left)->label, ((const Member *)right)->label);
}

static bool read_channel(Viewpoint *viewpoint, const Term *channel, uint32_t first_searched) {
    bool searched_first = viewpoint->problem->partners[first_searched].others == term_part(channel, 1);
    for (size_t side = 0; side < 2; side++) {
        const Term *list = term_part(channel, side == 0 ? searched_first : !searched_first);
        for (size_t i = 0; i < list->count; i++)
            VEC_PUSH(&viewpoint->sides[side],
                     (Member){list_field(list, i, 0)->support[0], list_field(list, i, 1)->constant});
        VEC_SORT(&viewpoint->sides[side], compare_labels);
        const Side *members = &viewpoint->sides[side];
        if (members->count < SHORTEST || VEC_LAST(members).label - members->items[0].label >= LONGEST)
            return false;
    }
    return true;
}

/* Makes the inverse of an all_different that has as many values as variables. */
static bool invent_inverse(Viewpoint *viewpoint, const Term *list) {
    Store *store = viewpoint->store;
    Range hull = term_part(list, 0)->bounds;
    for (size_t i = 0; i < list->count; i++) {
        if (term_part(list, i)->op != OP_VAR)
            return false;
        hull = range_hull(hull, term_part(list, i)->bounds);
    }
    if (list->count < SHORTEST || list->count > LONGEST || range_span(hull) != list->count)
        return false;
    Decision place = {.domain = intset_range(&store->arena, 1, list->count), .retired = true};
    for (uint32_t i = 0; i < list->count; i++) {
        place.decl = store_at(store, term_part(list, i)->support[0])->decl;
        VEC_PUSH(&viewpoint->sides[0], (Member){term_part(list, i)->support[0], (int64_t)i + 1});
        VEC_PUSH(&viewpoint->sides[1], (Member){(uint32_t)store->decisions.count, hull.lo + i});
        store_decision(store, place);
        VEC_LAST(&store->decisions).movable = false;
    }
    return viewpoint->is_invented = true;
}

/* The permutation that the search starts on. With a channel, that is the second side. */
static bool find_permutation(Viewpoint *viewpoint) {
    Problem *problem = viewpoint->problem;
    uint32_t first = problem->search.items[0].decision;
    if (problem->partners[first].channel)
        return read_channel(viewpoint, problem->partners[first].channel, first);
    USES_EACH (use, problem, problem_variable(problem, first)->id) {
        USES_EACH (above, problem, use->parent) {
            const Term *global = problem->store.terms.items[above->parent];
            if (term_is_global(global, GLOBAL_ALL_DIFFERENT) && problem_has_constraint(problem, global) &&
                invent_inverse(viewpoint, term_part(global, 0)))
                return true;
        }
    }
    return false;
}

/* ---- Counting the earlier places ---- */

static const Side *searched_side(const Viewpoint *viewpoint) {
    return &viewpoint->sides[!viewpoint->is_invented];
}

/* The values of the permutation at which some operand is `truth`, if each is so at all of them. */
static bool common_values(Viewpoint *viewpoint, const Term *term, int64_t truth, bool *among, IntSet *set) {
    Store *store = viewpoint->store;
    const Side *side = searched_side(viewpoint);
    const Side *values = &viewpoint->sides[viewpoint->is_invented];
    Range *found = ARENA_NEW(&store->scratch, Range, values->count);
    for (size_t v = 0; v < values->count; v++) {
        int64_t value = values->items[v].label;
        bool seen[2] = {false, false};
        for (size_t i = 0; i < term->count; i++) {
            const Term *operand = term_part(term, i);
            size_t index =
                term_is_unary(store, operand) ? side_index(side, operand->support[0]) : side->count;
            if (index == side->count || !term_is_bool(operand))
                return false;
            among[index] = true;
            store->valuation.items[operand->support[0]] = value;
            if (intset_contains(store_at(store, operand->support[0])->domain, value))
                seen[term_value(operand, store->valuation.items) == truth] = true;
        }
        if (seen[0] && seen[1])
            return false;
        found[v] = seen[1] ? (Range){value, value} : (Range){1, 0};
    }
    store->work += (int64_t)(values->count * term->count);
    *set = intset_of_ranges(&store->scratch, found, values->count);
    return true;
}

static const Term *count_earlier(Viewpoint *viewpoint, const Term *term) {
    Store *store = viewpoint->store;
    const Side *side = searched_side(viewpoint);
    bool among[LONGEST] = {false};
    IntSet set;
    if ((term->op != OP_MAX && term->op != OP_MIN) ||
        !common_values(viewpoint, term, term->op == OP_MAX, among, &set) ||
        !among[side_index(side, viewpoint->last_searched)])
        return term;
    const Term *earlier[LONGEST];
    size_t count = 0;
    for (size_t i = 0; i < side->count; i++)
        if (!among[i])
            earlier[count++] = term_in(store, store_at(store, side->items[i].decision)->term, set);
    const Term *some = term_lt(store, term_total(store, earlier, count), term_const(store, intset_size(set)));
    return term->op == OP_MAX ? some : term_not(store, some);
}

/* A minimum or maximum of two-valued terms is a sum over its levels, of whether some operand is past each. */
static const Term *count_by_levels(Viewpoint *viewpoint, const Term *term) {
    Store *store = viewpoint->store;
    if ((term->op != OP_MAX && term->op != OP_MIN) || term_is_bool(term) || term->count > LONGEST)
        return count_earlier(viewpoint, term);
    int64_t sign = term->op == OP_MAX ? 1 : -1;
    Range *levels = ARENA_NEW(&store->scratch, Range, term->count);
    for (size_t i = 0; i < term->count; i++) {
        const Term *operand = term_part(term, i);
        if (operand->op != OP_CONST &&
            !(term_is_unary(store, operand) && term_is_bool(term_affine(store, operand).core)))
            return term;
        int64_t top = range_scale(operand->bounds, sign).hi;
        levels[i] = (Range){top, top};
    }
    int64_t reached = range_scale(term->bounds, sign).lo;
    const Term *total = term_const(store, reached);
    IntSet tops = intset_of_ranges(&store->scratch, levels, term->count);
    VALUES_EACH (level, tops) {
        const Term *past[LONGEST];
        for (size_t i = 0; i < term->count; i++)
            past[i] = term_between(store, term_linear(store, sign, term_part(term, i), 0), level, INFINITE);
        const Term *some = count_earlier(viewpoint, term_extremum(store, OP_MAX, past, term->count));
        total = term_add(store, total, term_linear(store, max64(0, level - reached), some, 0));
        reached = max64(reached, level);
    }
    return term_linear(store, sign, total, 0);
}

/* Whether `count`, a bound on a sum, holds wherever no operand of the `or` named `some` does. */
static bool holds_without(Store *store, const Term *count, const Term *some) {
    const Term *sum = count->op == OP_IN ? term_part(count, 0) : NULL;
    if (!sum || sum->op != OP_SUM)
        return false;
    Terms operands = {0};
    term_operands(store, OP_MAX, some, &operands);
    Range range = {sum->constant, sum->constant};
    for (size_t i = 0; i < sum->count; i++) {
        Range own = term_part(sum, i)->bounds;
        VEC_EACH (operand, &operands)
            if (*operand == term_part(sum, i) || term_negated(*operand) == term_part(sum, i))
                own.lo = own.hi = *operand != term_part(sum, i);
        range = range_add(range, range_scale(own, sum->parts[i].coef));
    }
    store->work += (int64_t)(sum->count * operands.count);
    VEC_FREE(&operands);
    return intset_covers(term_set(count), range);
}

/* "Some earlier place has a value of S, and some later one", of which one always holds  ==>  their sum less
 * 1. Each then cancels by itself. */
static const Term *separate_ends(Store *store, const Term *form) {
    if (form->op != OP_SUM)
        return form;
    Sum sum = sum_begin(store);
    sum.constant = form->constant;
    for (const Part *part = form->parts; part < form->parts + form->count; part++) {
        const Term *both = part->term;
        bool separates = both->op == OP_MIN && both->count == 2 && term_has_only_bools(both) &&
                         (holds_without(store, term_part(both, 0), term_part(both, 1)) ||
                          holds_without(store, term_part(both, 1), term_part(both, 0)));
        sum_add(&sum, part->coef,
                separates ? term_linear(store, 1, term_add(store, term_part(both, 0), term_part(both, 1)), -1)
                          : both);
    }
    return sum_end(&sum);
}

/* "A later place has a value of S"  ==>  "the earlier places have fewer than |S| of them", which is known as
 * soon as the search has filled those */
static const Term *rule_prefix_count(Viewpoint *viewpoint, const Term *form) {
    const Side *side = searched_side(viewpoint);
    VEC_EACH (branch, &viewpoint->problem->search) {
        if (side_index(side, branch->decision) == side->count)
            continue;
        if (branch->dynamic)
            return form;
        viewpoint->last_searched = branch->decision;
    }
    viewpoint->stamp++;
    const Term *counted = replaced(viewpoint, form, count_by_levels);
    return counted == form ? form : separate_ends(viewpoint->store, counted);
}

void viewpoint_init(Viewpoint *viewpoint, Problem *problem) {
    *viewpoint = (Viewpoint){.problem = problem, .store = &problem->store};
    if (!problem->objective || !problem->objective->is_expressible ||
        problem->objective->count > PARTS_LIMIT || problem->search.count == 0 || !find_permutation(viewpoint))
        return;
    const Term *dual = rule_dual_objective(viewpoint);
    viewpoint->form_is_invented = dual && viewpoint->is_invented;
    const Term *base = dual ? dual : problem->objective;
    const Term *form = viewpoint->form_is_invented ? base : rule_prefix_count(viewpoint, base);
    viewpoint->rules = (RuleSet)(dual != NULL) << RULE_DUAL_OBJECTIVE | (RuleSet)(form != base)
                                                                            << RULE_PREFIX_COUNT;
    viewpoint->form = form != problem->objective && !problem->store.overflow ? form : NULL;
    problem->store.overflow = false;
}

void viewpoint_free(Viewpoint *viewpoint) {
    VEC_FREE(&viewpoint->sides[0]);
    VEC_FREE(&viewpoint->sides[1]);
    VEC_FREE(&viewpoint->replaced);
}

/* ---- The change under a mapping ---- */

/* If σ applies one permutation to the values of the first side, moves the invented side to match. */
static bool move_invented(Viewpoint *viewpoint) {
    Store *store = viewpoint->store;
    const Side *x = &viewpoint->sides[0];
    const Side *y = &viewpoint->sides[1];
    const Term *images[LONGEST];
    for (size_t i = 0; i < x->count; i++) {
        images[i] = replaced(viewpoint, store_at(store, x->items[i].decision)->term, NULL);
        if (images[i]->arity != 1 || images[i]->support[0] != x->items[i].decision)
            return false;
    }
    ValueMap map;
    if (!value_map_find(&map, store, images, x->count))
        return false;
    for (size_t v = 0; v < y->count; v++) {
        int64_t before;
        if (!value_map_invert(&map, y->items[v].label, &before))
            return false;
        replace(viewpoint, y->items[v].decision,
                store_at(store, y->items[before - y->items[0].label].decision)->term);
    }
    return true;
}

static const Term *without_invented(Viewpoint *viewpoint, const Term *term) {
    Store *store = viewpoint->store;
    viewpoint->stamp++;
    VEC_EACH (place, &viewpoint->sides[1]) {
        const Term *flags[LONGEST];
        for (size_t i = 0; i < viewpoint->sides[0].count; i++)
            flags[i] = term_between(store, store_at(store, viewpoint->sides[0].items[i].decision)->term,
                                    place->label, place->label);
        replace(viewpoint, place->decision, term_index(store, flags, viewpoint->sides[0].count));
    }
    return replaced(viewpoint, term, NULL);
}

const Term *viewpoint_change(Viewpoint *viewpoint, const Mapping *mapping) {
    if (!viewpoint->form)
        return NULL;
    viewpoint->stamp++;
    for (size_t i = 0; i < mapping->count; i++)
        replace(viewpoint, mapping->moves[i].decision, mapping->moves[i].image);
    if (viewpoint->form_is_invented && !move_invented(viewpoint))
        return NULL;
    const Term *change =
        term_sub(viewpoint->store, replaced(viewpoint, viewpoint->form, NULL), viewpoint->form);
    return viewpoint->form_is_invented ? without_invented(viewpoint, change) : change;
}
