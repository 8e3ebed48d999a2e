/* Which variable, of the model or new, stands for which term. */
#include "emit/lower/lowering.h"

#include <string.h>

/* A narrower sum is as cheap to write out as to derive from another. */
enum { WIDE_SUM = 6 };

View view_of(const Lowering *lowering, const Term *term) {
    uint32_t at = term->id < lowering->view_at.count ? lowering->view_at.items[term->id] : 0;
    return at ? lowering->views.items[at - 1] : (View){0};
}

static View *slot_of(Lowering *lowering, const Term *term) {
    while (lowering->view_at.count <= term->id)
        VEC_PUSH(&lowering->view_at, 0);
    if (!lowering->view_at.items[term->id]) {
        VEC_PUSH(&lowering->views, (View){0});
        lowering->view_at.items[term->id] = (uint32_t)lowering->views.count;
    }
    return &lowering->views.items[lowering->view_at.items[term->id] - 1];
}

static View *change(Lowering *lowering, const Term *term) {
    View *view = slot_of(lowering, term);
    VEC_PUSH(&lowering->journal, (Change){term->id, *view});
    return view;
}

void view_set_integer(Lowering *lowering, const Term *term, Expr variable) {
    if (!is_variable(variable) || is_variable(view_of(lowering, term).integer))
        return;
    new_meaning(lowering, variable, term);
    change(lowering, term)->integer = variable;
    Affine form = term_affine(lowering->store, term);
    const Term *through = view_of(lowering, form.core).through;
    if (!through || abs64(form.scale) < abs64(term_affine(lowering->store, through).scale))
        change(lowering, form.core)->through = term;
}

void view_set_boolean(Lowering *lowering, const Term *term, Expr variable) {
    if (!is_variable(variable) || !term_is_bool(term) || is_variable(view_of(lowering, term).boolean))
        return;
    new_meaning(lowering, variable, term);
    change(lowering, term)->boolean = variable;
}

const Term *term_opposite(Store *store, const Term *term) {
    if (term->op == OP_IN)
        return term_not(store, term);
    if ((term->op != OP_MIN && term->op != OP_MAX) || !term_is_logical(store, term))
        return NULL;
    const Term **negations = ARENA_NEW(&store->scratch, const Term *, term->count);
    for (size_t i = 0; i < term->count; i++)
        negations[i] = term_not(store, term_part(term, i));
    return term_extremum(store, term->op == OP_MIN ? OP_MAX : OP_MIN, negations, term->count);
}

/* A sum that differs from this one in a few parts still has one of these three. */
static void anchor_sum(Lowering *lowering, const Term *sum) {
    const size_t slots[] = {0, sum->count / 2, sum->count - 1};
    for (size_t i = 0; i < COUNT_OF(slots); i++) {
        Part part = sum->parts[slots[i]];
        View *view = slot_of(lowering, part.term);
        VEC_PUSH(&lowering->anchors, (Anchor){sum, part.coef, view->anchored});
        view->anchored = (uint32_t)lowering->anchors.count;
    }
}

static void adopt(Lowering *lowering, const Model *model, uint32_t decl, const Term *term) {
    Expr variable = {.kind = EXPR_DECL, .decl = decl};
    BaseType type = model->decls.items[decl].type;
    if (type == TYPE_BOOL)
        view_set_boolean(lowering, term, variable);
    if (type == TYPE_INT && !is_variable(view_of(lowering, term).integer)) {
        view_set_integer(lowering, term, variable);
        if (term->op == OP_SUM && term->count >= WIDE_SUM)
            anchor_sum(lowering, term);
    }
    lowering->journal.count = 0;
}

/* The decisions come first, so that each is known by its own variable. */
static void adopt_model(Lowering *lowering, const Problem *problem) {
    const Model *model = problem->model;
    VEC_EACH (decision, &problem->store.decisions)
        if (!decision->retired && (decision->kind == DECISION_INT || decision->kind == DECISION_BOOL))
            adopt(lowering, model, decision->decl, decision->term);
    for (uint32_t decl = 0; decl < model->decls.count; decl++) {
        uint32_t cell = problem->first_cell[decl];
        if (problem->first_cell[decl + 1] != cell + 1 || model->decls.items[decl].value)
            continue;
        const Term *term = problem->cell_terms[cell];
        if (term && problem->cell_exact[cell] && term->op != OP_CONST)
            adopt(lowering, model, decl, term);
    }
}

/* "DOM_", or else "DOM<n>_" with n past every such number that starts a declared name. */
static const char *fresh_prefix(Arena *arena, const Model *model) {
    bool *taken = heap_array(model->decls.count + 1, sizeof(bool));
    VEC_EACH (decl, &model->decls) {
        if (strncmp(decl->name, "DOM", 3) != 0)
            continue;
        char *end;
        unsigned long number = strtoul(decl->name + 3, &end, 10);
        if (*end == '_' && number <= model->decls.count)
            taken[number] = true;
    }
    size_t number = 0;
    while (taken[number])
        number++;
    free(taken);
    return number ? arena_format(arena, "DOM%zu_", number) : "DOM_";
}

void lowering_init(Lowering *lowering, Additions *out, Problem *problem, const Solver *solver,
                   bool linear_only) {
    *lowering =
        (Lowering){.out = out, .store = &problem->store, .solver = solver, .linear_only = linear_only};
    lowering->reifies_clauses = solver_takes(solver, "bool_clause_reif");
    lowering->sums_booleans = solver_takes(solver, "bool_lin_le");
    lowering->prefix = fresh_prefix(&out->arena, problem->model);
    adopt_model(lowering, problem);
}

void lowering_free(Lowering *lowering) {
    VEC_FREE(&lowering->views);
    VEC_FREE(&lowering->view_at);
    VEC_FREE(&lowering->journal);
    VEC_FREE(&lowering->anchors);
    VEC_FREE(&lowering->array_of);
    VEC_FREE(&lowering->array_data);
}

LoweringMark lowering_mark(Lowering *lowering) {
    const Additions *out = lowering->out;
    lowering->journal.count = 0;
    lowering->refused = false;
    lowering->store->overflow = false;
    return (LoweringMark){arena_mark(&out->arena), out->arrays.count, out->variables.count,
                          out->constraints.count};
}

void lowering_rewind(Lowering *lowering, LoweringMark mark) {
    Additions *out = lowering->out;
    while (lowering->journal.count) {
        Change undone = VEC_POP(&lowering->journal);
        lowering->views.items[lowering->view_at.items[undone.term] - 1] = undone.before;
    }
    while (lowering->array_data.count > mark.arrays)
        lowering->array_of.items[VEC_POP(&lowering->array_data)] = 0;
    out->arrays.count = mark.arrays;
    out->variables.count = mark.variables;
    out->constraints.count = mark.constraints;
    arena_rewind(&out->arena, mark.arena);
    lowering->store->overflow = false;
}
