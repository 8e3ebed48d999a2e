/* A clause "x is a, or b, or c, ..." as an element constraint (Example 12). A solver then moves x's bound to
 * the nearest of those values, where with a clause it would try each value on the way. The index is the one
 * new variable that the decisions may leave open, namely where two of the values are equal. */
#include "emit/lower/lowering.h"

enum { FEWEST_VALUES = 3 };

static int64_t coefficient_of(const Term *subject, const Term *x) {
    for (size_t i = 0; subject->op == OP_SUM && i < subject->count; i++)
        if (term_part(subject, i) == x)
            return subject->parts[i].coef;
    return subject == x;
}

/* The t of a condition that says x = t, or NULL. */
static const Term *value_for(Lowering *lowering, const Term *condition, const Term *x) {
    Store *store = lowering->store;
    if (term_affine(store, condition).core->op == OP_TABLE2)
        return NULL;
    Membership membership = membership_of(lowering, condition);
    Range bounds = membership.subject->bounds;
    IntSet values = intset_intersect(&store->scratch, membership.set,
                                     intset_range(&store->scratch, bounds.lo, bounds.hi));
    int64_t sign = coefficient_of(membership.subject, x);
    if (abs64(sign) != 1 || intset_size(values) != 1)
        return NULL;
    const Term *value =
        term_add(store, x, term_linear(store, -sign, membership.subject, sign * values.ranges[0].lo));
    return value->is_expressible ? value : NULL;
}

/* The other operands share a last item, x itself, which the index may name only where one of them holds. */
static void post_choice(Lowering *lowering, const Term *x, const Terms *values, const Terms *others) {
    size_t count = values->count + (others->count > 0);
    Expr *items;
    Expr array = new_list(lowering, count, &items);
    for (size_t i = 0; i < count; i++)
        items[i] = lower_integer(lowering, i < values->count ? values->items[i] : x);
    Expr index = new_integer(lowering, (Range){1, (int64_t)count});
    POST(lowering, "array_var_int_element", index, array, lower_integer(lowering, x));
    /* Holes in a wide domain cost more than the failures that they save. */
    if (range_span(x->bounds) > SMALL_SPAN)
        VEC_LAST(&lowering->out->constraints).strength = "bounds";
    if (others->count == 0)
        return;
    Literal *literals = ARENA_NEW(&lowering->store->scratch, Literal, others->count + 1);
    for (size_t i = 0; i < others->count; i++)
        literals[i] = lower_literal(lowering, others->items[i]);
    literals[others->count] = (Literal){new_boolean(lowering), false};
    POST(lowering, "int_le_reif", index, int_literal((int64_t)values->count),
         literals[others->count].variable);
    post_literals(lowering, literals, others->count + 1);
}

bool choice_post(Lowering *lowering, const Term *clause, const Term *x) {
    Terms operands = {0};
    Terms values = {0};
    Terms others = {0};
    term_operands(lowering->store, OP_MAX, clause, &operands);
    VEC_EACH (operand, &operands) {
        const Term *value = value_for(lowering, *operand, x);
        Terms *list = value ? &values : &others;
        VEC_PUSH(list, value ? value : *operand);
    }
    bool is_choice = values.count >= FEWEST_VALUES;
    if (is_choice)
        post_choice(lowering, x, &values, &others);
    VEC_FREE(&operands);
    VEC_FREE(&values);
    VEC_FREE(&others);
    return is_choice;
}
