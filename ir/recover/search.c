/* The order in which the solver takes the decisions, as far as the solve item says. */
#include "ir/recover/recovery.h"

#include <string.h>

const char *annotation_name(const Expr *expr) {
    return expr->kind == EXPR_CALL ? expr->call->name : expr->kind == EXPR_NAME ? expr->text : "";
}

static bool is_one_of(const char *name, const char *const *names) {
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

bool is_branching(const Expr *annotation) {
    static const char *const names[] = {"int_search", "bool_search", "set_search", NULL};
    return annotation->kind == EXPR_CALL && annotation->count >= 3 &&
           is_one_of(annotation->call->name, names);
}

static void read_branching(Recovery *recovery, const Expr *args, bool on_sets) {
    static const char *const downwards[] = {"indomain_max", "indomain_reverse_split", "outdomain_min", NULL};
    const char *selection = annotation_name(&args[1]);
    const char *choice = annotation_name(&args[2]);
    Branch branch = {.searched = true,
                     .descending = on_sets ? strncmp(choice, "in", 2) == 0 : is_one_of(choice, downwards),
                     .dynamic = strcmp(selection, "input_order") != 0,
                     .by_failures = strcmp(selection, "dom_w_deg") == 0,
                     .earliest = strcmp(selection, "smallest") == 0};
    const Expr *variables = problem_resolve(recovery->problem, &args[0]);
    if (variables->kind != EXPR_ARRAY || !recovery_continues(recovery))
        return;
    recovery->store->work += variables->count;
    for (size_t i = 0; i < variables->count; i++) {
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
    const char *name = annotation_name(annotation);
    refuse_if_changing(recovery->problem, name);
    if (is_branching(annotation)) {
        read_branching(recovery, annotation->call->args, name[0] == 's');
        return;
    }
    for (size_t i = 0;
         (annotation->kind == EXPR_CALL || annotation->kind == EXPR_ARRAY) && i < annotation->count; i++)
        read_annotation(recovery,
                        annotation->kind == EXPR_CALL ? &annotation->call->args[i] : &annotation->items[i]);
}

/* An int_search on Booleans names their integer copies, but it is they that are searched. */
static void place_booleans(Recovery *recovery) {
    const Model *model = recovery->model;
    VEC_EACH (constraint, &model->constraints) {
        if (constraint->count != 2 || strcmp(model->predicates.items[constraint->predicate], "bool2int") != 0)
            continue;
        const Expr *boolean = problem_resolve(recovery->problem, &constraint->args[0]);
        const Expr *integer = problem_resolve(recovery->problem, &constraint->args[1]);
        if (boolean->kind == EXPR_DECL && integer->kind == EXPR_DECL &&
            recovery->position[boolean->decl] == NO_INDEX)
            recovery->position[boolean->decl] = recovery->position[integer->decl];
    }
}

void search_read(Recovery *recovery) {
    size_t decls = recovery->model->decls.count;
    recovery->position = ARENA_NEW(&recovery->arena, uint32_t, decls);
    for (size_t i = 0; i < decls; i++)
        recovery->position[i] = NO_INDEX;
    read_annotation(recovery, &recovery->model->solve.annotations);
    place_booleans(recovery);
}

typedef struct {
    Problem *problem;
    bool *placed;    /* per decision */
    int64_t **ranks; /* per small decision: for each value, how many others come before it so far */
    Arena *arena;
} Ordering;

/* Values that earlier branchings did not tell apart are ordered by `term`. */
static void refine_ranks(Ordering *ordering, const Term *term, bool descending) {
    Store *store = &ordering->problem->store;
    uint32_t decision = term->support[0];
    size_t span = (size_t)range_span(decision_bounds(store, decision));
    if (!ordering->ranks[decision])
        ordering->ranks[decision] = ARENA_NEW(ordering->arena, int64_t, span);
    int64_t *ranks = ordering->ranks[decision];
    int64_t values[SMALL_SPAN];
    int64_t refined[SMALL_SPAN];
    term_values(store, term, decision, values);
    for (size_t i = 0; i < span; i++) {
        refined[i] = ranks[i];
        for (size_t j = 0; j < span; j++)
            refined[i] +=
                ranks[j] == ranks[i] && (descending ? values[j] > values[i] : values[j] < values[i]);
    }
    memcpy(ranks, refined, span * sizeof(int64_t));
    store->work += (int64_t)(span * span) / 8;
}

static void add_branches(Ordering *ordering, Branch branch) {
    Problem *problem = ordering->problem;
    Store *store = &problem->store;
    bool descending = branch.descending;
    const uint32_t *cells = &problem->first_cell[branch.decision];
    for (uint32_t cell = cells[0]; cell < cells[1]; cell++) {
        const Term *term = problem->cell_terms[cell];
        Affine form = term->arity == 1 ? term_affine(store, term) : (Affine){store->zero, 1, 0};
        if (form.core->op != OP_VAR && !term_is_unary(store, term))
            continue;
        branch.decision = term->support[0];
        branch.descending = descending != (form.scale < 0);
        bool is_new = !ordering->placed[branch.decision];
        if (is_new ? form.core->op != OP_VAR : ordering->ranks[branch.decision] != NULL)
            refine_ranks(ordering, term, descending);
        if (is_new)
            VEC_PUSH(&problem->search, branch);
        ordering->placed[branch.decision] = true;
    }
}

static void settle_preference(Ordering *ordering, Branch *branch) {
    Store *store = &ordering->problem->store;
    const Decision *x = store_at(store, branch->decision);
    refine_ranks(ordering, x->term, false);
    const int64_t *ranks = ordering->ranks[branch->decision];
    bool rises = false;
    bool falls = false;
    int64_t last = x->term->bounds.lo;
    VALUES_EACH (v, x->domain) {
        rises |= ranks[v - x->term->bounds.lo] > ranks[last - x->term->bounds.lo];
        falls |= ranks[v - x->term->bounds.lo] < ranks[last - x->term->bounds.lo];
        last = v;
    }
    branch->descending = !rises;
    if (rises && falls)
        branch->preference =
            store_node(store, OP_TABLE, x->term->bounds.lo,
                       store_data(store, ranks, (size_t)range_span(x->term->bounds)), &(Part){x->term, 1}, 1);
}

static void add_under(Ordering *ordering, const Term *term, bool *visited) {
    if (visited[term->id])
        return;
    visited[term->id] = true;
    for (size_t i = 0; i < term->count; i++)
        add_under(ordering, term_part(term, i), visited);
    if (term->op == OP_VAR && !ordering->placed[term->support[0]]) {
        ordering->placed[term->support[0]] = true;
        VEC_PUSH(&ordering->problem->search, (Branch){term->support[0], .searched = true, .dynamic = true});
    }
}

/* To search a defined variable is to search the decisions under it, in an order that is not known. */
static void add_underlying(Recovery *recovery, Ordering *ordering) {
    const Problem *problem = recovery->problem;
    bool *visited = ARENA_NEW(&recovery->arena, bool, recovery->store->terms.count);
    VEC_EACH (branch, &recovery->annotated)
        for (uint32_t cell = problem->first_cell[branch->decision];
             cell < problem->first_cell[branch->decision + 1]; cell++)
            if (branch->decision != recovery->objective_decl)
                add_under(ordering, problem->cell_terms[cell], visited);
}

/* Solvers take what the annotation leaves out by rules of their own, the model's variables first. */
static void add_unnamed(Recovery *recovery, const Ordering *ordering, bool introduced, bool searched) {
    Problem *problem = recovery->problem;
    for (uint32_t decl = 0; decl < recovery->model->decls.count; decl++) {
        for (uint32_t cell = problem->first_cell[decl]; cell < problem->first_cell[decl + 1]; cell++) {
            const Term *term = problem->cell_terms[cell];
            if (term->op != OP_VAR || ordering->placed[term->support[0]] ||
                store_at(recovery->store, term->support[0])->decl != decl ||
                recovery->model->decls.items[decl].introduced != introduced)
                continue;
            ordering->placed[term->support[0]] = true;
            bool is_member = store_at(recovery->store, term->support[0])->kind == DECISION_MEMBER;
            VEC_PUSH(&problem->search, (Branch){term->support[0], is_member, searched, .dynamic = true,
                                                .by_failures = searched});
        }
    }
}

void search_order(Recovery *recovery) {
    Problem *problem = recovery->problem;
    size_t count = recovery->store->decisions.count;
    Ordering ordering = {problem, ARENA_NEW(&recovery->arena, bool, count),
                         ARENA_NEW(&recovery->arena, int64_t *, count), &recovery->arena};
    for (size_t i = 0; i < count; i++)
        ordering.placed[i] = store_at(recovery->store, (uint32_t)i)->retired;
    VEC_EACH (branch, &recovery->annotated)
        add_branches(&ordering, *branch);
    VEC_EACH (branch, &problem->search)
        if (ordering.ranks[branch->decision])
            settle_preference(&ordering, branch);
    add_underlying(recovery, &ordering);
    bool by_default = problem->search.count == 0;
    add_unnamed(recovery, &ordering, false, by_default);
    add_unnamed(recovery, &ordering, true, problem->search.count == 0);
}
