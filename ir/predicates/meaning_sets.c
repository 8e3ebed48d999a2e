/* The set builtins, over one Boolean for each possible member. */
#include "ir/predicates/meanings.h"

static const Term *member(const Arguments *arguments, size_t role, int64_t value) {
    return set_member(arguments->problem, arguments->roles[role], value);
}

const Term *holds_set_in(const Arguments *arguments) {
    Store *store = arguments->store;
    const Term *x = argument_term(arguments, 0);
    if (argument(arguments, 1)->kind == EXPR_SET)
        return term_in(store, x, expr_set(argument(arguments, 1)));
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return NULL;
    if (x->op == OP_CONST)
        return member(arguments, 1, x->constant);
    const Term **cases = scratch_terms(store, UNIVERSE_LIMIT);
    size_t count = 0;
    VALUES_EACH (v, universe)
        cases[count++] = term_and(store, term_between(store, x, v, v), member(arguments, 1, v));
    return term_extremum(store, OP_MAX, cases, count);
}

const Term *holds_set_relation(const Arguments *arguments) {
    Store *store = arguments->store;
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return NULL;
    Relation relation = argument_variant(arguments);
    const Term **cases = scratch_terms(store, UNIVERSE_LIMIT);
    size_t count = 0;
    VALUES_EACH (v, universe)
        cases[count++] = term_related(store, relation, member(arguments, 0, v), member(arguments, 1, v));
    return term_extremum(store, relation == RELATION_NE ? OP_MAX : OP_MIN, cases, count);
}

const Term *value_set_card(const Arguments *arguments, int64_t result) {
    (void)result;
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return NULL;
    Sum sum = sum_begin(arguments->store);
    VALUES_EACH (v, universe)
        sum_add(&sum, 1, member(arguments, 0, v));
    return sum_end(&sum);
}

const Term *value_set_operation(const Arguments *arguments, int64_t result) {
    Store *store = arguments->store;
    const Term *a = member(arguments, 0, result);
    const Term *b = member(arguments, 1, result);
    switch (argument_variant(arguments)) {
    case SET_UNION:
        return term_or(store, a, b);
    case SET_INTERSECT:
        return term_and(store, a, b);
    case SET_DIFF:
        return term_and(store, a, term_not(store, b));
    default:
        return term_ne(store, a, b);
    }
}

const Term *value_set_element(const Arguments *arguments, int64_t result) {
    const Expr *sets = argument(arguments, 1);
    const Term **members = scratch_terms(arguments->store, sets->count);
    for (size_t i = 0; i < sets->count; i++)
        members[i] = set_member(arguments->problem, &sets->items[i], result);
    arguments->store->work += sets->count;
    return term_element(arguments->store, argument_term(arguments, 0), 1, members, sets->count);
}
