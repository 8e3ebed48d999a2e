/* From declarations to cells: follows aliases, gathers each variable's domains, and makes decisions. */
#include "ir/recover/recovery.h"

enum { BYTES_PER_CELL = 9 };

static const Range EVERY_VALUE = {-INFINITE, INFINITE};
static const Range TRUTH_VALUES = {0, 1};

static void resolve_aliases(Problem *problem) {
    for (size_t i = 0; i < problem->model->decls.count; i++)
        if (problem->model->decls.items[i].value)
            problem->resolved[i] = model_resolve(problem->model, problem->model->decls.items[i].value);
}

static void restrict_domain(Problem *problem, const Expr *expr, IntSet domain) {
    expr = problem_resolve(problem, expr);
    if (expr->kind == EXPR_INT && !intset_contains(domain, expr->value))
        problem->refusal = NO_SOLUTION;
    if (expr->kind != EXPR_DECL)
        return;
    IntSet *own = &problem->domains[expr->decl];
    problem->store.work += (int64_t)(own->count + domain.count);
    if (own->count && !intset_covers(domain, intset_bounds(*own)))
        *own = store_intersection(&problem->store, *own, domain);
}

static void gather_domains(Recovery *recovery) {
    Problem *problem = recovery->problem;
    const Model *model = recovery->model;
    for (size_t i = 0; i < model->decls.count; i++) {
        const Decl *decl = &model->decls.items[i];
        const Range *whole = decl->type == TYPE_BOOL ? &TRUTH_VALUES : &EVERY_VALUE;
        problem->domains[i] = decl->domain ? expr_set(decl->domain) : (IntSet){whole, 1};
    }
    for (size_t i = 0; i < model->decls.count && recovery_continues(recovery); i++) {
        const Decl *decl = &model->decls.items[i];
        if (!decl->is_var || !decl->value || !decl->domain)
            continue;
        const Expr *value = problem->resolved[i];
        for (size_t k = 0; k < (decl->is_array ? value->count : 1) && recovery_continues(recovery); k++)
            restrict_domain(problem, decl->is_array ? &value->items[k] : value, expr_set(decl->domain));
    }
}

static bool has_members(const Problem *problem, uint32_t decl) {
    return problem->model->decls.items[decl].type == TYPE_SET && universe_is_small(problem->domains[decl]);
}

static size_t count_cells(Problem *problem, uint32_t index) {
    const Decl *decl = &problem->model->decls.items[index];
    IntSet domain = problem->domains[index];
    if (!decl->is_var || decl->value)
        return 0;
    if (decl->type == TYPE_INT && domain.count == 0)
        problem->refusal = NO_SOLUTION;
    else if (decl->type == TYPE_INT &&
             (intset_bounds(domain).lo >= INFINITE || intset_bounds(domain).hi <= -INFINITE))
        problem->store.overflow = true;
    return has_members(problem, index) ? (size_t)intset_size(domain) : 1;
}

void cells_lay_out(Recovery *recovery) {
    Problem *problem = recovery->problem;
    size_t decls = recovery->model->decls.count;
    problem->resolved = heap_array(decls, sizeof(const Expr *));
    problem->domains = heap_array(decls, sizeof(IntSet));
    problem->first_cell = heap_array(decls + 1, sizeof(uint32_t));
    resolve_aliases(problem);
    gather_domains(recovery);
    for (uint32_t i = 0; i < decls && recovery_continues(recovery); i++) {
        size_t cells = count_cells(problem, i);
        problem->first_cell[i + 1] = problem->first_cell[i] + (uint32_t)cells;
        problem->store.work += 64 * (int64_t)cells;
    }
    size_t total = problem->first_cell[decls];
    problem->store.bytes += BYTES_PER_CELL * (int64_t)total;
    if (!recovery_continues(recovery))
        return;
    problem->cell_terms = heap_array(total, sizeof(const Term *));
    problem->cell_exact = heap_array(total, sizeof(bool));
    for (size_t i = 0; i < total; i++)
        problem->cell_exact[i] = true;
}

void cells_decide(Recovery *recovery, uint32_t decl) {
    Problem *problem = recovery->problem;
    const Term **cell = &problem->cell_terms[problem->first_cell[decl]];
    IntSet domain = problem->domains[decl];
    BaseType type = recovery->model->decls.items[decl].type;
    recovery->definitions[decl].constraint = NO_INDEX;
    Decision decision = {.domain = domain,
                         .decl = decl,
                         .kind = type == TYPE_BOOL ? DECISION_BOOL : DECISION_INT,
                         .half_reified = recovery->half_reified[decl]};
    if (has_members(problem, decl)) {
        decision = (Decision){.domain = {&TRUTH_VALUES, 1}, .decl = decl, .kind = DECISION_MEMBER};
        VALUES_EACH (member, domain) {
            decision.member = (int32_t)member;
            *cell++ = store_decision(recovery->store, decision);
        }
    } else if (type == TYPE_SET || type == TYPE_FLOAT) {
        decision = (Decision){.domain = {&EVERY_VALUE, 1}, .decl = decl, .kind = DECISION_OPAQUE};
        *cell = store_decision(recovery->store, decision);
    } else if (intset_size(domain) == 1) {
        *cell = term_const(recovery->store, domain.ranges[0].lo);
    } else {
        *cell = store_decision(recovery->store, decision);
    }
}
