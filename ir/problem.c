#include "ir/problem.h"

#include "ir/term/globals.h"

void problem_free(Problem *problem) {
    if (!problem)
        return;
    store_free(&problem->store);
    VEC_FREE(&problem->constraints);
    VEC_FREE(&problem->search);
    VEC_FREE(&problem->unknown);
    void *blocks[] = {(void *)problem->resolved,
                      problem->domains,
                      problem->first_cell,
                      (void *)problem->cell_terms,
                      problem->cell_exact,
                      problem->first_use,
                      problem->uses,
                      problem->constraint_of,
                      problem->partners,
                      problem};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

const Term *problem_term(Problem *problem, const Expr *expr) {
    expr = problem_resolve(problem, expr);
    if (expr->kind == EXPR_INT || expr->kind == EXPR_BOOL)
        return term_const(&problem->store, expr->value);
    if (expr->kind != EXPR_DECL)
        return NULL;
    BaseType type = problem->model->decls.items[expr->decl].type;
    return type == TYPE_INT || type == TYPE_BOOL ? problem->cell_terms[problem->first_cell[expr->decl]]
                                                 : NULL;
}

static bool has_part(const Problem *problem, uint32_t parent, const Term *part) {
    USES_EACH (use, problem, part->id)
        if (use->parent == parent)
            return true;
    return false;
}

static bool is_all_different_list(const Problem *problem, uint32_t id) {
    if (problem->store.terms.items[id]->op != OP_LIST)
        return false;
    USES_EACH (use, problem, id)
        if (term_is_global(problem->store.terms.items[use->parent], GLOBAL_ALL_DIFFERENT) &&
            problem->constraint_of[use->parent] != NO_INDEX)
            return true;
    return false;
}

bool problem_distinct(Problem *problem, uint32_t x, uint32_t y) {
    if (x != y && problem->partners[x].channel && problem->partners[x].others == problem->partners[y].others)
        return true;
    return problem_differ(problem, problem_variable(problem, x), problem_variable(problem, y));
}

bool problem_differ(Problem *problem, const Term *a, const Term *b) {
    if (a == b)
        return false;
    problem->store.work += problem->first_use[a->id + 1] - problem->first_use[a->id];
    USES_EACH (use, problem, a->id)
        if (b->id < problem->term_count && is_all_different_list(problem, use->parent) &&
            has_part(problem, use->parent, b))
            return true;
    const Term *different = term_ne(&problem->store, a, b);
    return different == problem->store.one || problem_has_constraint(problem, different) ||
           problem_has_constraint(problem, term_lt(&problem->store, a, b)) ||
           problem_has_constraint(problem, term_lt(&problem->store, b, a));
}
