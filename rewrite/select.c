#include "rewrite/select.h"

enum { PAID = 1, NODE_COST = 4, LEAST_MODEL_COST = 1000, BASE_ALLOWANCE = 30000, GROWTH = 2 };

static uint32_t *mark_of(Selector *selector, const Term *term) {
    while (selector->marks.count <= term->id)
        VEC_PUSH(&selector->marks, 0);
    return &selector->marks.items[term->id];
}

static int64_t own_cost(const Term *term) {
    switch (term->op) {
    case OP_CONST:
    case OP_VAR:
        return 0;
    case OP_SUM:
        return term->count > 1 ? term->count : 0;
    case OP_TABLE2:
        return 2 * NODE_COST + term->data->count / 16;
    case OP_TABLE:
        return NODE_COST + (term->arity > 1 ? term->data->count / 16 : 0);
    default:
        return NODE_COST + term->count;
    }
}

/* Of what is not marked PAID or `mark`, which it then is. */
static int64_t new_cost(Selector *selector, const Term *term, uint32_t mark) {
    if (*mark_of(selector, term) == PAID || *mark_of(selector, term) == mark)
        return 0;
    *mark_of(selector, term) = mark;
    int64_t cost = own_cost(term);
    for (size_t i = 0; i < term->count; i++)
        cost += new_cost(selector, term_part(term, i), mark);
    selector->problem->store.work += 1 + term->count;
    return cost;
}

void selector_init(Selector *selector, Problem *problem, const Settings *settings, bool learning) {
    *selector = (Selector){.problem = problem,
                           .settings = settings,
                           .learning = learning,
                           .stamp = PAID,
                           .samples = {.problem = problem, .effort = settings->effort}};
    for (size_t cell = 0; cell < problem->first_cell[problem->model->decls.count]; cell++)
        if (problem->cell_exact[cell])
            *mark_of(selector, problem->cell_terms[cell]) = PAID;
    VEC_EACH (constraint, &problem->model->constraints) {
        size_t operands = 0;
        for (size_t i = 0; i < constraint->count; i++) {
            const Expr *arg = &constraint->args[i];
            const Expr *value = problem_resolve(problem, arg);
            bool is_constant = arg->kind == EXPR_DECL && !problem->model->decls.items[arg->decl].is_var;
            operands += value->kind != EXPR_ARRAY ? 1 : is_constant ? value->count / 16 : value->count;
        }
        selector->model_cost += NODE_COST + (int64_t)operands;
    }
    selector->allowance = ((int64_t)BASE_ALLOWANCE << settings->effort >> 1) + GROWTH * selector->model_cost;
}

void selector_free(Selector *selector) {
    samples_free(&selector->samples);
    VEC_FREE(&selector->marks);
}

Worth selector_appraise(Selector *selector, const Breaker *breaker) {
    Estimate estimate = samples_estimate(&selector->samples, breaker->db);
    int64_t unseen = CERTAIN / 8 / (int64_t)selector->samples.lanes;
    int64_t gain = max64(unseen, estimate.often * (CERTAIN / 4 + estimate.early) / CERTAIN);
    if (breaker->is_symmetry)
        gain = max64(gain, CERTAIN / 4);
    return (Worth){gain, new_cost(selector, breaker->db, ++selector->stamp)};
}

int64_t selector_profit(const Selector *selector, Worth worth) {
    int64_t size = max64(selector->model_cost, LEAST_MODEL_COST) + selector->spent;
    return worth.gain - CERTAIN * worth.cost / size;
}

bool selector_admit(Selector *selector, const Breaker *breaker) {
    if (selector->spent + new_cost(selector, breaker->db, ++selector->stamp) > selector->allowance)
        return false;
    selector->spent += new_cost(selector, breaker->db, PAID);
    return true;
}
