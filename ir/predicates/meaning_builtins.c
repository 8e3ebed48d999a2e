/* The integer and Boolean builtins. */
#include "ir/predicates/meanings.h"

const Term *term_related(Store *store, Relation relation, const Term *a, const Term *b) {
    switch (relation) {
    case RELATION_EQ:
        return term_eq(store, a, b);
    case RELATION_NE:
        return term_ne(store, a, b);
    case RELATION_LE:
        return term_le(store, a, b);
    case RELATION_LT:
        return term_lt(store, a, b);
    case RELATION_GE:
        return term_le(store, b, a);
    default:
        return term_lt(store, b, a);
    }
}

const Term *holds_comparison(const Arguments *arguments) {
    return term_related(arguments->store, argument_variant(arguments), argument_term(arguments, 0),
                        argument_term(arguments, 1));
}

static int64_t coefficient(const Arguments *arguments, size_t i) {
    return saturate(problem_resolve(arguments->problem, &argument(arguments, 0)->items[i])->value);
}

/* The left side less the right, times `sign`, without the item `skipped`. */
static Sum balance(const Arguments *arguments, int64_t sign, int64_t skipped) {
    const Expr *items = argument(arguments, 1);
    Sum sum = sum_begin(arguments->store);
    for (size_t i = 0; i < items->count; i++)
        if ((int64_t)i != skipped)
            sum_add(&sum, sign * coefficient(arguments, i),
                    problem_term(arguments->problem, &items->items[i]));
    sum_add(&sum, -sign, argument_term(arguments, 2));
    return sum;
}

/* Sign and constant are set aside so that the sum is most often its own core, and is interned only once. */
const Term *holds_linear(const Arguments *arguments) {
    int64_t sign = argument(arguments, 1)->count && coefficient(arguments, 0) < 0 ? -1 : 1;
    Sum sum = balance(arguments, sign, -1);
    int64_t bound = -sum.constant;
    sum.constant = 0;
    const Term *left = sum_end(&sum);
    const Term *sides[] = {left, term_const(arguments->store, bound)};
    return term_related(arguments->store, argument_variant(arguments), sides[sign < 0], sides[sign > 0]);
}

const Term *value_solved(const Arguments *arguments, int64_t result) {
    int64_t own = coefficient(arguments, (size_t)result);
    if (abs64(own) != 1)
        return NULL;
    Sum sum = balance(arguments, -own, result);
    return sum_end(&sum);
}

const Term *holds_bool_sum(const Arguments *arguments) {
    const Term *total =
        term_total(arguments->store, argument_terms(arguments, 0), argument(arguments, 0)->count);
    return term_related(arguments->store, argument_variant(arguments), total, argument_term(arguments, 1));
}

const Term *holds_clause(const Arguments *arguments) {
    const Expr *positive = argument(arguments, 0);
    const Expr *negative = argument(arguments, 1);
    const Term **literals = scratch_terms(arguments->store, (size_t)positive->count + negative->count);
    size_t count = 0;
    for (size_t i = 0; i < positive->count; i++)
        literals[count++] = problem_term(arguments->problem, &positive->items[i]);
    for (size_t i = 0; i < negative->count; i++)
        literals[count++] = term_not(arguments->store, problem_term(arguments->problem, &negative->items[i]));
    return term_extremum(arguments->store, OP_MAX, literals, count);
}

const Term *holds_connective(const Arguments *arguments) {
    Op op = argument_variant(arguments);
    if (arguments->count == 1)
        return term_extremum(arguments->store, op, argument_terms(arguments, 0),
                             argument(arguments, 0)->count);
    const Term *pair[] = {argument_term(arguments, 0), argument_term(arguments, 1)};
    return term_extremum(arguments->store, op, pair, 2);
}

const Term *holds_parity(const Arguments *arguments) {
    Store *store = arguments->store;
    size_t count = argument(arguments, 0)->count;
    Range *odd = ARENA_NEW(&store->scratch, Range, count / 2 + 1);
    for (size_t i = 0; i <= count / 2; i++)
        odd[i] = (Range){2 * (int64_t)i + 1, 2 * (int64_t)i + 1};
    return term_in(store, term_total(store, argument_terms(arguments, 0), count),
                   (IntSet){odd, count / 2 + 1});
}

const Term *value_same(const Arguments *arguments, int64_t result) {
    (void)result;
    return argument_term(arguments, 0);
}

const Term *value_not(const Arguments *arguments, int64_t result) {
    return term_not(arguments->store, value_same(arguments, result));
}

const Term *value_abs(const Arguments *arguments, int64_t result) {
    return term_abs(arguments->store, value_same(arguments, result));
}

const Term *value_binary(const Arguments *arguments, int64_t result) {
    const Term *pair[] = {value_same(arguments, result), argument_term(arguments, 1)};
    Op op = argument_variant(arguments);
    if (op == OP_SUM)
        return term_add(arguments->store, pair[0], pair[1]);
    if (op == OP_MIN || op == OP_MAX)
        return term_extremum(arguments->store, op, pair, 2);
    if (op == OP_POW && !defined_binary(arguments))
        return NULL;
    return term_binary(arguments->store, op, pair[0], pair[1]);
}

const Term *defined_binary(const Arguments *arguments) {
    const Term *right = argument_term(arguments, 1);
    /* Solvers disagree on negative exponents. */
    if (argument_variant(arguments) == OP_POW)
        return right->bounds.lo >= 0 ? arguments->store->one : NULL;
    return term_ne(arguments->store, right, arguments->store->zero);
}

const Term *value_extremum(const Arguments *arguments, int64_t result) {
    (void)result;
    size_t count = argument(arguments, 0)->count;
    if (count == 0)
        return NULL;
    return term_extremum(arguments->store, argument_variant(arguments), argument_terms(arguments, 0), count);
}

static const Term *select_item(const Arguments *arguments, size_t role, const Term *index, int64_t first) {
    const Data *data = argument_data(arguments, role);
    if (data && data->count)
        return term_lookup(arguments->store, index, first, data);
    return term_element(arguments->store, index, first, argument_terms(arguments, role),
                        argument(arguments, role)->count);
}

static bool element_first(const Arguments *arguments, int64_t *first) {
    *first = 1;
    return argument_variant(arguments) == FIRST_IS_ONE ||
           argument_first(arguments, 2, argument(arguments, 1)->count, first);
}

const Term *value_element(const Arguments *arguments, int64_t result) {
    int64_t first;
    return element_first(arguments, &first) ? select_item(arguments, 1, value_same(arguments, result), first)
                                            : NULL;
}

const Term *defined_element(const Arguments *arguments) {
    int64_t first;
    if (!element_first(arguments, &first))
        return NULL;
    return term_between(arguments->store, argument_term(arguments, 0), first,
                        first + argument(arguments, 1)->count - 1);
}

static bool element2d_axes(const Arguments *arguments, Range *axes) {
    int64_t area = 1;
    for (size_t i = 0; i < 2; i++) {
        const Expr *axis = argument(arguments, 3 + i);
        int64_t size =
            axis->kind == EXPR_SET ? intset_size(expr_set(axis)) : argument(arguments, 5 + i)->value;
        if (size < 0 || size > UINT32_MAX || !argument_first(arguments, 3 + i, (size_t)size, &axes[i].lo))
            return false;
        axes[i].hi = axes[i].lo + size - 1;
        area = checked_mul(area, size);
    }
    return area == argument(arguments, 2)->count;
}

const Term *value_element2d(const Arguments *arguments, int64_t result) {
    Range axes[2];
    if (!element2d_axes(arguments, axes))
        return NULL;
    Store *store = arguments->store;
    const Term *row = term_linear(store, range_span(axes[1]), value_same(arguments, result), 0);
    const Term *index = term_add(store, row, argument_term(arguments, 1));
    return select_item(arguments, 2, index,
                       checked_add(checked_mul(axes[0].lo, range_span(axes[1])), axes[1].lo));
}

const Term *defined_element2d(const Arguments *arguments) {
    Range axes[2];
    if (!element2d_axes(arguments, axes))
        return NULL;
    Store *store = arguments->store;
    const Term *row = term_between(store, argument_term(arguments, 0), axes[0].lo, axes[0].hi);
    return term_and(store, row, term_between(store, argument_term(arguments, 1), axes[1].lo, axes[1].hi));
}

/* The result is free if no condition holds, so the last must be true, as MiniZinc makes it. */
const Term *value_if_then_else(const Arguments *arguments, int64_t result) {
    (void)result;
    size_t count = argument_length(arguments, 0);
    const Term **conditions = argument_terms(arguments, 0);
    if (count == 0 || count > CHAIN_LIMIT || conditions[count - 1] != arguments->store->one)
        return NULL;
    const Term **x = argument_terms(arguments, 1);
    const Term *rest = x[count - 1];
    for (size_t i = count - 1; i-- > 0;)
        rest = term_element(arguments->store, conditions[i], 0, (const Term *[]){rest, x[i]}, 2);
    return rest;
}

/* The first extreme item comes after as many items as there are prefixes without one. */
const Term *value_arg_max(const Arguments *arguments, int64_t result) {
    (void)result;
    Store *store = arguments->store;
    size_t count = argument_length(arguments, 0);
    int64_t sign = argument(arguments, 2)->value;
    int64_t first;
    if (count == 0 || count > CHAIN_LIMIT || (sign != 1 && sign != -1) ||
        !argument_first(arguments, 1, count, &first))
        return NULL;
    Op op = sign > 0 ? OP_MAX : OP_MIN;
    const Term **x = argument_terms(arguments, 0);
    const Term **misses = scratch_terms(store, count);
    const Term *extreme = term_extremum(store, op, x, count);
    for (size_t i = 1; i < count; i++)
        misses[i] = term_related(store, sign > 0 ? RELATION_LT : RELATION_GT, term_extremum(store, op, x, i),
                                 extreme);
    misses[0] = term_const(store, first);
    return term_total(store, misses, count);
}

const Term *holds_indicator(const Arguments *arguments) {
    Store *store = arguments->store;
    const Term *flag = argument_term(arguments, 1);
    if (!range_within(flag->bounds, (Range){0, 1}))
        return NULL;
    return term_or(store, term_eq(store, flag, store->one),
                   term_le(store, argument_term(arguments, 0), store->zero));
}
