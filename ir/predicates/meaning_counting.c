/* Globals that are written out as sums and connectives, so that they meet their decompositions. */
#include "ir/predicates/meanings.h"

/* One constraint may ask for many of these. Once the store is full the model is refused, and any terms do. */
static const Term **equalities(const Arguments *arguments, const Term *value) {
    const Term **terms = argument_terms(arguments, 0);
    for (size_t i = 0; i < argument_length(arguments, 0) && !store_is_full(arguments->store); i++)
        terms[i] = term_eq(arguments->store, terms[i], value);
    return terms;
}

static const Term *occurrences(const Arguments *arguments, const Term *value) {
    return term_total(arguments->store, equalities(arguments, value), argument_length(arguments, 0));
}

static const Term **memberships(const Arguments *arguments, IntSet set) {
    const Term **terms = argument_terms(arguments, 0);
    for (size_t i = 0; i < argument_length(arguments, 0); i++)
        terms[i] = term_in(arguments->store, terms[i], set);
    return terms;
}

static const Term *all_within(const Arguments *arguments, IntSet set) {
    return term_extremum(arguments->store, OP_MIN, memberships(arguments, set),
                         argument_length(arguments, 0));
}

const Term *value_count(const Arguments *arguments, int64_t result) {
    (void)result;
    return occurrences(arguments, argument_term(arguments, 1));
}

const Term *value_among(const Arguments *arguments, int64_t result) {
    (void)result;
    return term_total(arguments->store, memberships(arguments, expr_set(argument(arguments, 1))),
                      argument_length(arguments, 0));
}

const Term *holds_count_bound(const Arguments *arguments) {
    return term_related(arguments->store, argument_variant(arguments), value_count(arguments, 0),
                        argument_term(arguments, 2));
}

/* False if a value is listed twice, on which solvers disagree, or if the expansion is too large. */
static bool cover_of(const Arguments *arguments, IntSet *set) {
    const Data *cover = argument_data(arguments, 1);
    Range *ranges = ARENA_NEW(&arguments->store->scratch, Range, cover->count);
    for (size_t i = 0; i < cover->count; i++)
        ranges[i] = (Range){cover->values[i], cover->values[i]};
    *set = intset_of_ranges(&arguments->store->scratch, ranges, cover->count);
    arguments->store->work += cover->count;
    return intset_size(*set) == cover->count &&
           cover->count * argument_length(arguments, 0) <= EXPANSION_LIMIT;
}

const Term *value_cardinality(const Arguments *arguments, int64_t result) {
    IntSet cover;
    if (!cover_of(arguments, &cover))
        return NULL;
    return occurrences(arguments, term_const(arguments->store, argument_data(arguments, 1)->values[result]));
}

const Term *holds_closed(const Arguments *arguments) {
    Store *store = arguments->store;
    const Term *closed = term_const(store, argument_variant(arguments) == COVER_CLOSED);
    if (argument_variant(arguments) == COVER_BY_FLAG) {
        const ConstraintItem *constraint = arguments->constraint;
        size_t flag = constraint->count - 1 - (arguments->match.form != FORM_PLAIN);
        closed = problem_term(arguments->problem, &constraint->args[flag]);
    }
    IntSet cover;
    if (!cover_of(arguments, &cover))
        return NULL;
    return closed == store->zero ? store->one
                                 : term_or(store, term_not(store, closed), all_within(arguments, cover));
}

const Term *holds_low_up(const Arguments *arguments) {
    Store *store = arguments->store;
    const Data *cover = argument_data(arguments, 1);
    const Data *low = argument_data(arguments, 2);
    const Data *up = argument_data(arguments, 3);
    const Term **conditions = scratch_terms(store, (size_t)cover->count + 1);
    conditions[cover->count] = holds_closed(arguments);
    if (!conditions[cover->count])
        return NULL;
    for (size_t i = 0; i < cover->count; i++)
        conditions[i] = term_between(store, occurrences(arguments, term_const(store, cover->values[i])),
                                     low->values[i], up->values[i]);
    return term_extremum(store, OP_MIN, conditions, (size_t)cover->count + 1);
}

static bool first_bin(const Arguments *arguments, int64_t *first) {
    return argument_length(arguments, 0) == argument_length(arguments, 1) &&
           argument_length(arguments, 0) * argument_length(arguments, 3) <= EXPANSION_LIMIT &&
           argument_first(arguments, 2, argument_length(arguments, 3), first);
}

static const Term *load_of(const Arguments *arguments, int64_t bin) {
    const Data *weights = argument_data(arguments, 1);
    const Term **inside = equalities(arguments, term_const(arguments->store, bin));
    Sum sum = sum_begin(arguments->store);
    for (size_t i = 0; i < weights->count; i++)
        sum_add(&sum, weights->values[i], inside[i]);
    return sum_end(&sum);
}

const Term *value_load(const Arguments *arguments, int64_t result) {
    int64_t first;
    return first_bin(arguments, &first) ? load_of(arguments, first + result) : NULL;
}

const Term *holds_bins_in_range(const Arguments *arguments) {
    int64_t first;
    if (!first_bin(arguments, &first))
        return NULL;
    Range bins = {first, first + (int64_t)argument_length(arguments, 3) - 1};
    return all_within(arguments, (IntSet){&bins, bins.lo <= bins.hi});
}

static const Term *occurs(const Arguments *arguments, const Term *value) {
    return term_extremum(arguments->store, OP_MAX, equalities(arguments, value),
                         argument_length(arguments, 0));
}

static Range hull_of(const Arguments *arguments) {
    const Term **terms = argument_terms(arguments, 0);
    Range hull = argument_length(arguments, 0) ? terms[0]->bounds : (Range){0, 0};
    for (size_t i = 1; i < argument_length(arguments, 0); i++)
        hull = range_hull(hull, terms[i]->bounds);
    return hull;
}

typedef const Term *ForValue(const Arguments *arguments, int64_t value);

/* That a condition holds for each value that an item of the first role may have. */
static const Term *for_all_values(const Arguments *arguments, ForValue *condition) {
    Range hull = hull_of(arguments);
    if (range_span(hull) > SMALL_SPAN)
        return NULL;
    const Term **conditions = scratch_terms(arguments->store, SMALL_SPAN);
    for (int64_t v = hull.lo; v <= hull.hi; v++)
        conditions[v - hull.lo] = condition(arguments, v);
    return term_extremum(arguments->store, OP_MIN, conditions, (size_t)range_span(hull));
}

static const Term *load_fits(const Arguments *arguments, int64_t bin) {
    return term_le(arguments->store, load_of(arguments, bin), argument_term(arguments, 2));
}

const Term *holds_bin_capacity(const Arguments *arguments) {
    return argument(arguments, 2)->value < 0 ? NULL : for_all_values(arguments, load_fits);
}

const Term *holds_bin_capacities(const Arguments *arguments) {
    size_t count = argument_length(arguments, 3);
    const Term **capacities = argument_terms(arguments, 3);
    const Term **conditions = scratch_terms(arguments->store, count + 1);
    conditions[count] = holds_bins_in_range(arguments);
    if (!conditions[count])
        return NULL;
    for (size_t i = 0; i < count; i++)
        conditions[i] = term_le(arguments->store, value_load(arguments, (int64_t)i), capacities[i]);
    return term_extremum(arguments->store, OP_MIN, conditions, count + 1);
}

static const Term *is_0_or_unique(const Arguments *arguments, int64_t value) {
    Store *store = arguments->store;
    return value ? term_le(store, occurrences(arguments, term_const(store, value)), store->one) : store->one;
}

const Term *holds_distinct_but_0(const Arguments *arguments) {
    return for_all_values(arguments, is_0_or_unique);
}

/* The same arguments, with the second role as the first. */
static Arguments second_array(const Arguments *arguments) {
    Arguments shifted = *arguments;
    shifted.roles[0] = arguments->roles[1];
    return shifted;
}

static const Term *occurs_equally(const Arguments *arguments, int64_t value) {
    Arguments second = second_array(arguments);
    const Term *own = term_const(arguments->store, value);
    const Term *count = occurrences(arguments, own);
    return term_eq(arguments->store, count, occurrences(&second, own));
}

const Term *holds_sorted(const Arguments *arguments) {
    Arguments second = second_array(arguments);
    const Term *same_items = for_all_values(arguments, occurs_equally);
    return same_items ? term_and(arguments->store, same_items, holds_chain(&second)) : NULL;
}

const Term *holds_among_seq(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument_length(arguments, 0);
    int64_t window = argument(arguments, 2)->value;
    if (window < 1 || window > (int64_t)count || (size_t)window * count > EXPANSION_LIMIT)
        return NULL;
    const Expr *wanted = argument(arguments, 1);
    const Term **hits = wanted->kind == EXPR_SET ? memberships(arguments, expr_set(wanted))
                                                 : equalities(arguments, argument_term(arguments, 1));
    size_t windows = count + 1 - (size_t)window;
    for (size_t i = 0; i < windows; i++)
        hits[i] =
            term_between(store, term_total(store, hits + i, (size_t)window),
                         saturate(argument(arguments, 3)->value), saturate(argument(arguments, 4)->value));
    return term_extremum(store, OP_MIN, hits, windows);
}

const Term *value_nvalue(const Arguments *arguments, int64_t result) {
    (void)result;
    Range hull = hull_of(arguments);
    if (range_span(hull) > SMALL_SPAN)
        return NULL;
    const Term **used = scratch_terms(arguments->store, SMALL_SPAN);
    for (int64_t v = hull.lo; v <= hull.hi; v++)
        used[v - hull.lo] = occurs(arguments, term_const(arguments->store, v));
    return term_total(arguments->store, used, (size_t)range_span(hull));
}

const Term *holds_member(const Arguments *arguments) {
    return occurs(arguments, argument_term(arguments, 1));
}

const Term *holds_chain(const Arguments *arguments) {
    const Term **terms = argument_terms(arguments, 0);
    size_t links = argument_length(arguments, 0) ? argument_length(arguments, 0) - 1 : 0;
    for (size_t i = 0; i < links; i++)
        terms[i] = term_related(arguments->store, argument_variant(arguments), terms[i], terms[i + 1]);
    return term_extremum(arguments->store, OP_MIN, terms, links);
}

const Term *holds_lex(const Arguments *arguments) {
    Store *store = arguments->store;
    if (argument_length(arguments, 0) > CHAIN_LIMIT)
        return NULL;
    const Term **x = argument_terms(arguments, 0);
    const Term **y = argument_terms(arguments, 1);
    const Term *rest = term_not(store, argument_term(arguments, 2));
    for (size_t i = argument_length(arguments, 0); i-- > 0;)
        rest = term_lt(store, term_sub(store, x[i], y[i]), rest);
    return rest;
}

static const Term *value_precedes(const Arguments *arguments, const Term *s, const Term *t) {
    const Term **first = equalities(arguments, s);
    return term_precedes(arguments->store, first, equalities(arguments, t), argument_length(arguments, 0));
}

const Term *term_precedes(Store *store, const Term **first, const Term **second, size_t count) {
    for (size_t i = 0; i < count; i++)
        second[i] = term_or(store, term_not(store, second[i]), term_extremum(store, OP_MAX, first, i));
    return term_extremum(store, OP_MIN, second, count);
}

const Term *holds_precede(const Arguments *arguments) {
    const Term *s = argument_term(arguments, 1);
    const Term *t = argument_term(arguments, 2);
    return argument_length(arguments, 0) > CHAIN_LIMIT || s == t ? NULL : value_precedes(arguments, s, t);
}

const Term *holds_precede_chain(const Arguments *arguments) {
    size_t count = argument_length(arguments, 1);
    IntSet distinct;
    if (argument_length(arguments, 0) > CHAIN_LIMIT || count > CHAIN_LIMIT || !cover_of(arguments, &distinct))
        return NULL;
    const Term **values = argument_terms(arguments, 1);
    for (size_t i = 1; i < count; i++)
        values[i - 1] = value_precedes(arguments, values[i - 1], values[i]);
    return term_extremum(arguments->store, OP_MIN, values, count ? count - 1 : 0);
}

const Term *holds_seq_precede(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument_length(arguments, 0);
    if (count > CHAIN_LIMIT)
        return NULL;
    const Term **x = argument_terms(arguments, 0);
    const Term *highest = store->zero;
    for (size_t i = 0; i < count; i++) {
        const Term *pair[] = {highest, x[i]};
        x[i] = term_le(store, x[i], term_linear(store, 1, highest, 1));
        highest = term_extremum(store, OP_MAX, pair, 2);
    }
    return term_extremum(store, OP_MIN, x, count);
}
