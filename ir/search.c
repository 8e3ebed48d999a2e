/* The order in which the solver takes the decisions, as far as the solve item says. */
#include "ir/recovery.h"

#include <string.h>

static const char *name_of(const Expr *expr) {
    return expr->kind == EXPR_CALL ? expr->call->name : expr->kind == EXPR_NAME ? expr->text : "";
}

static bool is_one_of(const char *name, const char *const *names) {
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

static void read_branching(Recovery *recovery, const Expr *args, bool on_sets) {
    static const char *const downwards[] = {"indomain_max", "indomain_reverse_split", "outdomain_min", NULL};
    const char *selection = name_of(&args[1]);
    const char *choice = name_of(&args[2]);
    Branch branch = {.searched = true,
                     .descending = on_sets ? strncmp(choice, "in", 2) == 0 : is_one_of(choice, downwards),
                     .dynamic = strcmp(selection, "input_order") != 0,
                     .earliest = strcmp(selection, "smallest") == 0};
    const Expr *variables = problem_resolve(recovery->problem, &args[0]);
    for (size_t i = 0; variables->kind == EXPR_ARRAY && i < variables->count; i++) {
        const Expr *variable = problem_resolve(recovery->problem, &variables->items[i]);
        if (variable->kind != EXPR_DECL || recovery->position[variable->decl] != NO_INDEX)
            continue;
        branch.decision = variable->decl;
        recovery->position[variable->decl] = (uint32_t)recovery->annotated.count;
        VEC_PUSH(&recovery->annotated, branch);
    }
}

/* The reader limits how deeply annotations nest. */
static void read_annotation(Recovery *recovery, const Expr *annotation) {
    static const char *const branchings[] = {"int_search", "bool_search", "set_search", NULL};
    const char *name = name_of(annotation);
    if (strstr(name, "goal_hierarchy") || strstr(name, "on_restart") || strstr(name, "assume"))
        recovery->problem->refusal = "an annotation of the solve item changes what is solved";
    if (annotation->kind == EXPR_CALL && annotation->count >= 3 && is_one_of(name, branchings)) {
        read_branching(recovery, annotation->call->args, name[0] == 's');
        return;
    }
    for (size_t i = 0;
         (annotation->kind == EXPR_CALL || annotation->kind == EXPR_ARRAY) && i < annotation->count; i++)
        read_annotation(recovery,
                        annotation->kind == EXPR_CALL ? &annotation->call->args[i] : &annotation->items[i]);
}

void search_read(Recovery *recovery) {
    size_t decls = recovery->model->decls.count;
    recovery->position = ARENA_NEW(&recovery->arena, uint32_t, decls);
    for (size_t i = 0; i < decls; i++)
        recovery->position[i] = NO_INDEX;
    read_annotation(recovery, &recovery->model->solve.annotations);
}

/* Whether the first value that the search gives a term over one decision is not at that decision's low end.
 */
static bool leads_down(Store *store, const Term *term, bool descending) {
    if (term->op == OP_VAR)
        return descending;
    int64_t *valuation = store->valuation.items;
    Range bounds = decision_bounds(store, term->support[0]);
    valuation[term->support[0]] = bounds.lo;
    int64_t at_low = term_value(term, valuation);
    valuation[term->support[0]] = bounds.hi;
    int64_t at_high = term_value(term, valuation);
    return descending ? at_high > at_low : at_high < at_low;
}

static void add_branches(Problem *problem, Branch branch, bool *placed) {
    uint32_t decl = branch.decision;
    bool descending = branch.descending;
    for (uint32_t cell = problem->first_cell[decl]; cell < problem->first_cell[decl + 1]; cell++) {
        const Term *term = problem->cell_terms[cell];
        if (term->arity != 1 || (term->op != OP_VAR && term->size > 3) || placed[term->support[0]])
            continue;
        branch.decision = term->support[0];
        branch.descending = leads_down(&problem->store, term, descending);
        placed[branch.decision] = true;
        VEC_PUSH(&problem->search, branch);
    }
}

void search_order(Recovery *recovery) {
    Problem *problem = recovery->problem;
    size_t count = recovery->store->decisions.count;
    bool *placed = ARENA_NEW(&recovery->arena, bool, count);
    VEC_EACH (branch, &recovery->annotated)
        add_branches(problem, *branch, placed);
    bool by_default = problem->search.count == 0;
    for (int introduced = 0; introduced < 2; introduced++) {
        for (uint32_t i = 0; i < count; i++) {
            const Decision *decision = store_at(recovery->store, i);
            if (placed[i] || decision->retired || decision_decl(recovery, i)->introduced != introduced)
                continue;
            VEC_PUSH(&problem->search, (Branch){.decision = i,
                                                .descending = decision->kind == DECISION_MEMBER,
                                                .searched = by_default && !introduced,
                                                .dynamic = true});
        }
    }
}
