#include "rewrite/derive/order.h"

#include "ir/hints.h"

/* +1 or -1 if the constraint bounds a sum of decisions with unequal weights from above or below; else 0. */
static int capacity_sign(const Term *constraint) {
    const Term *sum = constraint->op == OP_IN ? term_part(constraint, 0) : NULL;
    if (!sum || sum->op != OP_SUM || sum->count < 3)
        return 0;
    bool unequal = false;
    for (size_t i = 0; i < sum->count; i++) {
        if (term_part(sum, i)->op != OP_VAR || sign64(sum->parts[i].coef) != sign64(sum->parts[0].coef))
            return 0;
        unequal |= sum->parts[i].coef != sum->parts[0].coef;
    }
    return unequal ? -term_monotonicity(constraint, 0) : 0;
}

/* One total serves for all capacities: a mapping that uses no more of any, and less of one, lowers it. It is
 * also unchanged by a symmetry that exchanges capacities. */
static void choose_tie_break(Order *order, Problem *problem) {
    Sum total = sum_begin(&problem->store);
    VEC_EACH (constraint, &problem->constraints) {
        int sign = capacity_sign(constraint->term);
        if (sign)
            sum_add(&total, sign, term_part(constraint->term, 0));
    }
    const Term *sum = sum_end(&total);
    if (sum->op == OP_SUM && sum->is_expressible &&
        term_affine(&problem->store, sum).core != term_affine(&problem->store, problem->objective).core &&
        !problem->store.overflow)
        VEC_PUSH(&order->sums, sum);
    problem->store.overflow = false;
}

void order_choose(Order *order, Problem *problem, const Settings *settings) {
    size_t decisions = problem->store.decisions.count;
    *order = (Order){.objective = problem->objective, .rank = heap_array(decisions, sizeof(uint32_t))};
    for (size_t i = 0; i < decisions; i++)
        order->rank[i] = NO_INDEX;
    if (settings->mode == MODE_STRICT)
        return;
    order->picks_sums = settings->mode == MODE_DOM && !hints_tie_breaks(problem, &order->sums);
    if (order->picks_sums && problem->objective)
        choose_tie_break(order, problem);
    VEC_EACH (branch, &problem->search) {
        order->rank[branch->decision] = (uint32_t)order->keys.count;
        VEC_PUSH(&order->keys, *branch);
    }
}

void order_free(Order *order) {
    VEC_FREE(&order->sums);
    VEC_FREE(&order->keys);
    free(order->rank);
}
