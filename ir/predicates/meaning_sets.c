/* The set builtins and globals, over one Boolean for each possible member. */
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

/* For each item of an array of sets, whether it holds the value. */
static const Term **members_of(const Arguments *arguments, size_t role, int64_t value) {
    const Expr *sets = argument(arguments, role);
    const Term **members = scratch_terms(arguments->store, sets->count);
    for (size_t i = 0; i < sets->count; i++)
        members[i] = set_member(arguments->problem, &sets->items[i], value);
    arguments->store->work += sets->count;
    return members;
}

const Term *value_set_element(const Arguments *arguments, int64_t result) {
    return term_element(arguments->store, argument_term(arguments, 0), 1, members_of(arguments, 1, result),
                        argument_length(arguments, 1));
}

const Term *holds_disjoint(const Arguments *arguments) {
    Store *store = arguments->store;
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return NULL;
    const Term **cases = scratch_terms(store, UNIVERSE_LIMIT);
    size_t count = 0;
    VALUES_EACH (v, universe) {
        const Term *owners = term_total(store, members_of(arguments, 0, v), argument_length(arguments, 0));
        cases[count++] = arguments->count > 1 ? term_eq(store, owners, member(arguments, 1, v))
                                              : term_le(store, owners, store->one);
    }
    return term_extremum(store, OP_MIN, cases, count);
}

const Term *holds_distinct_sets(const Arguments *arguments) {
    const Expr *sets = argument(arguments, 0);
    if (sets->count > CHAIN_LIMIT)
        return NULL;
    const Term **pairs = scratch_terms(arguments->store, (size_t)sets->count * sets->count);
    size_t count = 0;
    Arguments pair = *arguments;
    pair.count = 2;
    for (size_t i = 0; i < sets->count; i++) {
        for (size_t j = 0; j < i && !store_is_full(arguments->store); j++) {
            pair.roles[0] = &sets->items[j];
            pair.roles[1] = &sets->items[i];
            pairs[count] = holds_set_relation(&pair);
            if (!pairs[count++])
                return NULL;
        }
    }
    return term_extremum(arguments->store, OP_MIN, pairs, count);
}

/* Only the sets that hold just one of the two values count. */
const Term *holds_set_precede(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument_length(arguments, 0);
    IntSet universe;
    if (count > CHAIN_LIMIT || !arguments_universe(arguments, &universe))
        return NULL;
    const Term **first = members_of(arguments, 0, argument(arguments, 1)->value);
    const Term **second = members_of(arguments, 0, argument(arguments, 2)->value);
    for (size_t i = 0; i < count; i++) {
        const Term *only_first = term_lt(store, second[i], first[i]);
        second[i] = term_lt(store, first[i], second[i]);
        first[i] = only_first;
    }
    return term_precedes(store, first, second, count);
}

/* Whether the item of an array of sets holds the value, or that of an array of integers is the value. */
static const Term *item_has(const Arguments *arguments, const Expr *item, int64_t value) {
    item = problem_resolve(arguments->problem, item);
    if (item->kind == EXPR_SET ||
        (item->kind == EXPR_DECL && arguments->problem->model->decls.items[item->decl].type == TYPE_SET))
        return set_member(arguments->problem, item, value);
    return term_between(arguments->store, problem_term(arguments->problem, item), value, value);
}

/* Whether no item of the array in `role` can hold or be a value outside the indices. */
static bool stays_within(const Arguments *arguments, size_t role, Range indices) {
    for (size_t i = 0; i < argument_length(arguments, role); i++) {
        const Expr *item = problem_resolve(arguments->problem, &argument(arguments, role)->items[i]);
        IntSet values = item->kind == EXPR_DECL  ? arguments->problem->domains[item->decl]
                        : item->kind == EXPR_SET ? expr_set(item)
                                                 : (IntSet){&(Range){item->value, item->value}, 1};
        if (values.count && !range_within(intset_bounds(values), indices))
            return false;
    }
    return true;
}

const Term *holds_set_channel(const Arguments *arguments) {
    const Expr *sides[] = {argument(arguments, 0), argument(arguments, 2)};
    int64_t first[2];
    IntSet universe;
    if (!arguments_universe(arguments, &universe))
        return NULL;
    for (size_t side = 0; side < 2; side++)
        if (sides[side]->count > UNIVERSE_LIMIT ||
            !argument_first(arguments, 2 * side + 1, 0, &first[side]) ||
            !stays_within(arguments, side ? 0 : 2,
                          (Range){first[side], first[side] + sides[side]->count - 1}))
            return NULL;
    const Term **cases = scratch_terms(arguments->store, (size_t)sides[0]->count * sides[1]->count);
    size_t count = 0;
    for (int64_t i = 0; i < sides[0]->count; i++) {
        for (int64_t j = 0; j < sides[1]->count; j++) {
            const Term *forward = item_has(arguments, &sides[0]->items[i], first[1] + j);
            cases[count++] =
                term_eq(arguments->store, forward, item_has(arguments, &sides[1]->items[j], first[0] + i));
        }
    }
    return term_extremum(arguments->store, OP_MIN, cases, count);
}

/* Indices that the array lacks are left to the solver. */
const Term *holds_set_selection(const Arguments *arguments) {
    Arguments indices = *arguments;
    indices.count = 1;
    IntSet universe;
    if (!arguments_universe(&indices, &universe))
        return NULL;
    Range all = {1, (int64_t)argument_length(arguments, 1)};
    return universe.count && !range_within(intset_bounds(universe), all) ? NULL : arguments->store->one;
}

const Term *value_set_selection(const Arguments *arguments, int64_t result) {
    const Term **members = members_of(arguments, 1, result);
    for (size_t i = 0; i < argument_length(arguments, 1); i++)
        members[i] = term_and(arguments->store, members[i], member(arguments, 0, (int64_t)i + 1));
    return term_extremum(arguments->store, OP_MAX, members, argument_length(arguments, 1));
}

const Term *holds_set_of_flags(const Arguments *arguments) {
    size_t count = argument_length(arguments, 0);
    int64_t first;
    IntSet universe;
    if (!arguments_universe(arguments, &universe) || !argument_first(arguments, 1, count, &first) ||
        (universe.count &&
         !range_within(intset_bounds(universe), (Range){first, first + (int64_t)count - 1})))
        return NULL;
    const Term **flags = argument_terms(arguments, 0);
    for (size_t i = 0; i < count; i++)
        flags[i] = term_eq(arguments->store, flags[i], member(arguments, 2, first + (int64_t)i));
    return term_extremum(arguments->store, OP_MIN, flags, count);
}
