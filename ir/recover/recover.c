#include "ir/recover/recover.h"

#include "ir/hints.h"
#include "ir/recover/recovery.h"

#include <string.h>

enum { ROUNDS = 3 };

void refuse_if_changing(Problem *problem, const char *name) {
    if (strstr(name, "goal_hierarchy"))
        problem->refusal = "a goal_hierarchy changes what is solved";
    else if (strstr(name, "on_restart"))
        problem->refusal = "on_restart changes what is solved between restarts";
    else if (strstr(name, "assume"))
        problem->refusal = "assumptions change what is solved";
}

static void check_predicates(Recovery *recovery) {
    VEC_EACH (name, &recovery->model->predicates)
        refuse_if_changing(recovery->problem, *name);
}

static void read_objective(Recovery *recovery) {
    const Solve *solve = &recovery->model->solve;
    Problem *problem = recovery->problem;
    if (solve->goal == GOAL_SATISFY)
        return;
    const Term *term = problem_term(problem, &solve->objective);
    const Expr *expr = problem_resolve(problem, &solve->objective);
    /* A float objective is an opaque decision, which no mapping moves. */
    if (!term)
        term = expr->kind == EXPR_DECL ? problem->cell_terms[problem->first_cell[expr->decl]]
                                       : recovery->store->zero;
    problem->objective = term_linear(recovery->store, solve->goal == GOAL_MAXIMIZE ? -1 : 1, term, 0);
}

static void index_uses(Problem *problem) {
    size_t count = problem->term_count = problem->store.terms.count;
    problem->constraint_of = heap_array(count, sizeof(uint32_t));
    problem->first_use = heap_array(count + 2, sizeof(uint32_t));
    uint32_t *next = problem->first_use + 1;
    bool *live = heap_array(count, sizeof(bool));
    memset(problem->constraint_of, 0xff, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < problem->constraints.count; i++) {
        problem->constraint_of[problem->constraints.items[i].term->id] = i;
        live[problem->constraints.items[i].term->id] = true;
    }
    if (problem->objective)
        live[problem->objective->id] = true;
    for (size_t id = count; id-- > 0;) {
        const Term *term = problem->store.terms.items[id];
        for (size_t i = 0; live[id] && i < term->count; i++) {
            live[term_part(term, i)->id] = true;
            next[term_part(term, i)->id + 1]++;
        }
    }
    for (size_t id = 0; id < count; id++)
        next[id + 1] += next[id];
    problem->edge_count = next[count];
    problem->uses = heap_array(problem->edge_count, sizeof(Use));
    for (uint32_t id = 0; id < count; id++)
        for (uint32_t i = 0; live[id] && i < problem->store.terms.items[id]->count; i++)
            problem->uses[next[term_part(problem->store.terms.items[id], i)->id]++] = (Use){id, i};
    free(live);
}

/* What the first narrowing folds may fix a variable that an equation would otherwise define. */
static bool narrow_twice(Recovery *recovery) {
    bool narrowed = narrow_domains(recovery);
    if (narrowed && budget_allows_rewriting(recovery))
        narrow_domains(recovery);
    return narrowed;
}

static void find_structure(Recovery *recovery) {
    static bool (*const steps[])(Recovery *) = {narrow_twice, eliminate_by_equations, loosen_bounded};
    constraints_drop_repeats(recovery);
    gates_recognise(recovery);
    row_indices_remove(recovery);
    channels_recognise(recovery);
    size_t idle = 0;
    for (size_t i = 0; i < ROUNDS * COUNT_OF(steps) && idle < COUNT_OF(steps) && recovery_continues(recovery);
         i++)
        idle = budget_allows_rewriting(recovery) && steps[i % COUNT_OF(steps)](recovery) ? 0 : idle + 1;
    if (recovery_continues(recovery))
        cliques_recognise(recovery);
    if (recovery_continues(recovery))
        circuits_recognise(recovery);
    /* The links to a numbering hide the channel between successors and predecessors. */
    if (recovery_continues(recovery) && recovery->problem->numberings)
        channels_recognise(recovery);
    if (recovery_continues(recovery) && budget_allows_rewriting(recovery))
        eliminate_by_cases(recovery);
    if (recovery_continues(recovery))
        resources_recognise(recovery);
}

static void finish(Recovery *recovery) {
    search_order(recovery);
    hints_reorder(recovery->problem);
    annotation_read(recovery->problem);
    index_uses(recovery->problem);
    channels_index(recovery->problem);
}

static void find_objective_variable(Recovery *recovery) {
    const Solve *solve = &recovery->model->solve;
    const Expr *expr =
        solve->goal == GOAL_SATISFY ? NULL : problem_resolve(recovery->problem, &solve->objective);
    recovery->objective_decl = expr && expr->kind == EXPR_DECL ? expr->decl : NO_DECL;
}

Problem *problem_recover(const Model *model, int effort) {
    static void (*const passes[])(Recovery *) = {check_predicates, cells_lay_out,     find_objective_variable,
                                                 search_read,      definitions_build, items_read,
                                                 read_objective,   find_structure,    finish};
    Problem *problem = heap_array(1, sizeof(Problem));
    problem->model = model;
    store_init(&problem->store);
    Recovery recovery = {.problem = problem, .store = &problem->store, .model = model};
    budget_open(&recovery, effort);
    matcher_init(&recovery.matcher, model);
    for (size_t i = 0; i < COUNT_OF(passes) && recovery_continues(&recovery); i++)
        passes[i](&recovery);
    budget_hand_over(&recovery);
    VEC_FREE(&problem->store.stack);
    arena_free(&problem->store.scratch);
    matcher_free(&recovery.matcher);
    VEC_FREE(&recovery.annotated);
    VEC_FREE(&recovery.split);
    arena_free(&recovery.arena);
    if (!problem->refusal && !problem->is_crowded)
        search_weigh(problem);
    return problem;
}
