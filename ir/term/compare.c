/* Comparisons. Each is the membership of a core term (see Affine) in a set, so that all that a model says
 * about one quantity shares one part, and negation is the complement. */
#include "ir/term/value_map.h"

/* From this many ranges on, a set is taken to list cases, and a pair of small decisions is tabulated. */
enum { LISTING_RANGES = 3 };

static const Term *unary_in(Store *store, const Term *term, IntSet set) {
    int64_t values[SMALL_SPAN];
    term_values(store, term, term->support[0], values);
    for (int64_t i = range_span(decision_bounds(store, term->support[0])) - 1; i >= 0; i--)
        values[i] = set.count == 1 ? values[i] >= set.ranges[0].lo && values[i] <= set.ranges[0].hi
                                   : intset_contains(set, values[i]);
    return term_tabulated(store, term->support[0], values);
}

/* The values of the core at which the term is in the set, with the ends opened where the bounds hold. */
static IntSet set_for_core(Store *store, Affine form, IntSet set) {
    Range *ranges = ARENA_NEW(&store->scratch, Range, set.count);
    Range bounds = form.core->bounds;
    store->work += 2 * (int64_t)(set.count > SMALL_SPAN ? set.count : 0);
    for (size_t i = 0; i < set.count; i++) {
        Range given = {saturate(set.ranges[i].lo), saturate(set.ranges[i].hi)};
        Range moved = {checked_add(given.lo, -form.offset), checked_add(given.hi, -form.offset)};
        store->overflow |= is_infinite(moved.lo) != is_infinite(given.lo);
        store->overflow |= is_infinite(moved.hi) != is_infinite(given.hi);
        if (form.scale < 0)
            moved = (Range){-moved.hi, -moved.lo};
        Range range = {ceil_div(moved.lo, abs64(form.scale)), floor_div(moved.hi, abs64(form.scale))};
        range = range_meet(range, bounds);
        if (range.lo <= range.hi && range.lo < INFINITE && range.hi > -INFINITE)
            ranges[i] = (Range){range.lo == bounds.lo ? -INFINITE : range.lo,
                                range.hi == bounds.hi ? INFINITE : range.hi};
        else
            ranges[i] = (Range){1, 0};
    }
    return intset_of_ranges(&store->scratch, ranges, set.count);
}

/* Whether the set is one value, or all but one. */
static bool is_equation(IntSet set, int64_t *value, bool *equal) {
    *equal = set.count == 1;
    *value = set.ranges[0].hi + !*equal;
    if (*equal)
        return set.ranges[0].lo == set.ranges[0].hi;
    return set.count == 2 && !range_finite(set.ranges[0]) && !range_finite(set.ranges[1]) &&
           set.ranges[1].lo == *value + 1;
}

static void add_leaves(Store *store, const Term *side, Terms *leaves) {
    Affine form = term_affine(store, side);
    if (form.core->op != OP_ELEMENT) {
        VEC_PUSH(leaves, side);
        return;
    }
    for (size_t i = 1; i < form.core->count; i++) {
        const Term *item = term_linear(store, form.scale, term_part(form.core, i), form.offset);
        VEC_PUSH(leaves, item);
    }
}

static const Term *on_decisions(Store *store, const Term *side) {
    const Term *core = term_affine(store, side).core;
    if (core->op != OP_ELEMENT)
        return term_decision(store, core);
    const Term **parts = ARENA_NEW(&store->scratch, const Term *, core->count);
    for (size_t i = 0; i < core->count; i++)
        parts[i] = i ? term_decision(store, term_part(core, i)) : term_part(core, 0);
    return term_rebuild(store, core, parts);
}

static bool is_mapped(const Term *term) {
    const Term *inner = term->op == OP_ELEMENT ? term_part(term, 1) : term;
    return inner->arity == 1 && inner->op != OP_VAR;
}

/* π(x) = π(y) is x = y, also where a side is an element of such terms. NULL if the pattern is absent. */
static const Term *without_value_map(Store *store, const Term *core, IntSet set) {
    int64_t value;
    bool equal;
    if (core->op != OP_SUM || core->count != 2 || !is_equation(set, &value, &equal))
        return NULL;
    if (!is_mapped(term_part(core, 0)) && !is_mapped(term_part(core, 1)))
        return NULL;
    const Term *left = term_linear(store, core->parts[0].coef, term_part(core, 0), 0);
    const Term *right = term_linear(store, -core->parts[1].coef, term_part(core, 1), value);
    Terms leaves = {0};
    add_leaves(store, left, &leaves);
    add_leaves(store, right, &leaves);
    ValueMap map;
    bool found = value_map_find(&map, store, leaves.items, leaves.count);
    VEC_FREE(&leaves);
    if (!found)
        return NULL;
    return (equal ? term_eq : term_ne)(store, on_decisions(store, left), on_decisions(store, right));
}

/* π(x[i]) in S is x[i] in π⁻¹(S). NULL if the pattern is absent. */
static const Term *element_without_value_map(Store *store, const Term *core, IntSet set) {
    if (core->op != OP_ELEMENT)
        return NULL;
    Terms leaves = {0};
    add_leaves(store, core, &leaves);
    ValueMap map;
    bool found = value_map_find(&map, store, leaves.items, leaves.count);
    VEC_FREE(&leaves);
    if (!found)
        return NULL;
    Range *values = ARENA_NEW(&store->scratch, Range, map.count);
    for (size_t i = 0; i < map.count; i++) {
        int64_t value = map.lo + (int64_t)i;
        values[i] =
            intset_contains(set, map.known[i] ? map.image[i] : value) ? (Range){value, value} : (Range){1, 0};
    }
    return term_in(store, on_decisions(store, core), intset_of_ranges(&store->scratch, values, map.count));
}

/* Counts the finite ends, so that a set and its complement are treated alike. */
static bool is_listing(IntSet set) {
    Range bounds = intset_bounds(set);
    return 2 * set.count - is_infinite(bounds.lo) - is_infinite(bounds.hi) >= 2 * LISTING_RANGES - 2;
}

static const Term *core_in(Store *store, const Term *core, IntSet set) {
    if (set.count == 0 || intset_covers(set, core->bounds))
        return set.count ? store->one : store->zero;
    if (term_is_bool(core))
        return intset_contains(set, 1) ? core : term_not(store, core);
    const Term *plain = without_value_map(store, core, set);
    plain = plain ? plain : element_without_value_map(store, core, set);
    if (plain)
        return plain;
    const Data *data = store_data(store, (const int64_t *)set.ranges, 2 * set.count);
    return term_tabulate(store, store_node(store, OP_IN, 0, data, &(Part){core, 1}, 1), is_listing(set));
}

const Term *term_in(Store *store, const Term *term, IntSet set) {
    if (store_is_exhausted(store, 0))
        return store->zero;
    if (!intset_meets(set, term->bounds) && range_finite(term->bounds))
        return store->zero;
    if (intset_covers(set, term->bounds))
        return store->one;
    if (term_is_unary(store, term))
        return unary_in(store, term, set);
    ArenaMark mark = arena_mark(&store->scratch);
    Affine form = term_affine(store, term);
    const Term *result = core_in(store, form.core, set_for_core(store, form, set));
    arena_rewind(&store->scratch, mark);
    return result;
}

const Term *term_between(Store *store, const Term *term, int64_t lo, int64_t hi) {
    return term_in(store, term, (IntSet){&(Range){lo, hi}, lo <= hi});
}

/* Whether a - b is in the range. */
static const Term *difference_in(Store *store, const Term *a, const Term *b, Range range) {
    if (b->op == OP_CONST)
        return term_between(store, a, checked_add(range.lo, b->constant), checked_add(range.hi, b->constant));
    return term_between(store, term_sub(store, a, b), range.lo, range.hi);
}

const Term *term_le(Store *store, const Term *a, const Term *b) {
    return difference_in(store, a, b, (Range){-INFINITE, 0});
}

const Term *term_lt(Store *store, const Term *a, const Term *b) {
    return difference_in(store, a, b, (Range){-INFINITE, -1});
}

const Term *term_eq(Store *store, const Term *a, const Term *b) {
    return difference_in(store, a, b, (Range){0, 0});
}

const Term *term_ne(Store *store, const Term *a, const Term *b) {
    static const Range nonzero[] = {{-INFINITE, -1}, {1, INFINITE}};
    if (b->op == OP_CONST)
        return term_not(store, term_eq(store, a, b));
    return term_in(store, term_sub(store, a, b), (IntSet){nonzero, COUNT_OF(nonzero)});
}

const Term *term_not(Store *store, const Term *term) {
    if (term->op != OP_IN)
        return term_linear(store, -1, term, 1);
    if (store_is_exhausted(store, 0))
        return store->zero;
    ArenaMark mark = arena_mark(&store->scratch);
    IntSet rest = intset_complement(&store->scratch, term_set(term), ANY_VALUE);
    const Data *data = store_data(store, (const int64_t *)rest.ranges, 2 * rest.count);
    arena_rewind(&store->scratch, mark);
    return store_node(store, OP_IN, 0, data, term->parts, 1);
}
