/* Globals that are written out as sums and connectives, so that they meet their decompositions. */
#include "ir/predicates/meanings.h"

/* Longer arrays would give terms that are too deep, or too many. */
enum { CHAIN_LIMIT = 90, EXPANSION_LIMIT = 1 << 22 };

static size_t length(const Arguments *arguments, size_t role) {
    return argument(arguments, role)->count;
}

/* One constraint may ask for many of these. Once the store is full the model is refused, and any terms do. */
static const Term **equalities(const Arguments *arguments, const Term *value) {
    const Term **terms = argument_terms(arguments, 0);
    for (size_t i = 0; i < length(arguments, 0) && !store_is_full(arguments->store); i++)
        terms[i] = term_eq(arguments->store, terms[i], value);
    return terms;
}

static const Term *occurrences(const Arguments *arguments, const Term *value) {
    return term_total(arguments->store, equalities(arguments, value), length(arguments, 0));
}

static const Term **memberships(const Arguments *arguments, IntSet set) {
    const Term **terms = argument_terms(arguments, 0);
    for (size_t i = 0; i < length(arguments, 0); i++)
        terms[i] = term_in(arguments->store, terms[i], set);
    return terms;
}

static const Term *all_within(const Arguments *arguments, IntSet set) {
    return term_extremum(arguments->store, OP_MIN, memberships(arguments, set), length(arguments, 0));
}

const Term *value_count(const Arguments *arguments, int64_t result) {
    (void)result;
    return occurrences(arguments, argument_term(arguments, 1));
}

const Term *value_among(const Arguments *arguments, int64_t result) {
    (void)result;
    return term_total(arguments->store, memberships(arguments, expr_set(argument(arguments, 1))),
                      length(arguments, 0));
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
    return intset_size(*set) == cover->count && cover->count * length(arguments, 0) <= EXPANSION_LIMIT;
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
    return length(arguments, 0) * length(arguments, 3) <= EXPANSION_LIMIT &&
           argument_first(arguments, 2, length(arguments, 3), first);
}

const Term *value_load(const Arguments *arguments, int64_t result) {
    int64_t first;
    if (!first_bin(arguments, &first))
        return NULL;
    const Data *weights = argument_data(arguments, 1);
    const Term **inside = equalities(arguments, term_const(arguments->store, first + result));
    Sum sum = sum_begin(arguments->store);
    for (size_t i = 0; i < weights->count; i++)
        sum_add(&sum, weights->values[i], inside[i]);
    return sum_end(&sum);
}

const Term *holds_bins_in_range(const Arguments *arguments) {
    int64_t first;
    if (!first_bin(arguments, &first))
        return NULL;
    Range bins = {first, first + (int64_t)length(arguments, 3) - 1};
    return all_within(arguments, (IntSet){&bins, bins.lo <= bins.hi});
}

static const Term *occurs(const Arguments *arguments, const Term *value) {
    return term_extremum(arguments->store, OP_MAX, equalities(arguments, value), length(arguments, 0));
}

static Range hull_of(const Arguments *arguments) {
    const Term **terms = argument_terms(arguments, 0);
    Range hull = length(arguments, 0) ? terms[0]->bounds : (Range){0, 0};
    for (size_t i = 1; i < length(arguments, 0); i++)
        hull = range_hull(hull, terms[i]->bounds);
    return hull;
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
    size_t links = length(arguments, 0) ? length(arguments, 0) - 1 : 0;
    for (size_t i = 0; i < links; i++)
        terms[i] = term_related(arguments->store, argument_variant(arguments), terms[i], terms[i + 1]);
    return term_extremum(arguments->store, OP_MIN, terms, links);
}

const Term *holds_lex(const Arguments *arguments) {
    Store *store = arguments->store;
    if (length(arguments, 0) > CHAIN_LIMIT)
        return NULL;
    const Term **x = argument_terms(arguments, 0);
    const Term **y = argument_terms(arguments, 1);
    const Term *rest = term_const(store, argument_variant(arguments) == RELATION_LE);
    for (size_t i = length(arguments, 0); i-- > 0;)
        rest = term_lt(store, term_sub(store, x[i], y[i]), rest);
    return rest;
}

const Term *holds_precede(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = length(arguments, 0);
    if (count > CHAIN_LIMIT || argument_term(arguments, 1) == argument_term(arguments, 2))
        return NULL;
    const Term **first = equalities(arguments, argument_term(arguments, 1));
    const Term **second = equalities(arguments, argument_term(arguments, 2));
    for (size_t i = 0; i < count; i++)
        second[i] = term_or(store, term_not(store, second[i]), term_extremum(store, OP_MAX, first, i));
    return term_extremum(store, OP_MIN, second, count);
}

const Term *holds_seq_precede(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = length(arguments, 0);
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
