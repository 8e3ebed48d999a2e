/* A hint is written in standard annotations only, so that solvers pass over it:
 *     int_search([], _, _, int_search(OPERANDS, doc_comment("fzndom KIND"), _, seq_search(PARTS))) */
#include "ir/hints.h"

#include <string.h>

#define HINT_PREFIX "fzndom "

/* The arguments of a call with this name and as many, or NULL. */
static const Expr *arguments_of(const Expr *expr, const char *name, uint32_t count) {
    bool matches = expr->kind == EXPR_CALL && expr->count == count && strcmp(expr->call->name, name) == 0;
    return matches ? expr->call->args : NULL;
}

bool hint_read(const Problem *problem, const Expr *annotation, Hint *hint) {
    const Expr *outer = arguments_of(annotation, "int_search", 4);
    const Expr *inner = outer ? arguments_of(&outer[3], "int_search", 4) : NULL;
    const Expr *label = inner ? arguments_of(&inner[1], "doc_comment", 1) : NULL;
    const Expr *parts = label ? arguments_of(&inner[3], "seq_search", 1) : NULL;
    if (!parts || parts->kind != EXPR_ARRAY || label->kind != EXPR_STRING ||
        strncmp(label->text, HINT_PREFIX, strlen(HINT_PREFIX)) != 0)
        return false;
    const Expr *operands = problem_resolve(problem, &inner[0]);
    if (operands->kind != EXPR_ARRAY)
        return false;
    *hint = (Hint){label->text + strlen(HINT_PREFIX), operands->items, operands->count, parts->items,
                   parts->count};
    return true;
}

/* The reader limits how deeply annotations nest. */
static void collect(const Problem *problem, const Expr *annotations, size_t count, Hints *hints) {
    for (size_t i = 0; i < count; i++) {
        const Expr *sequence = arguments_of(&annotations[i], "seq_search", 1);
        Hint hint;
        if (sequence && sequence->kind == EXPR_ARRAY)
            collect(problem, sequence->items, sequence->count, hints);
        else if (!hint_read(problem, &annotations[i], &hint))
            continue;
        else if (strcmp(hint.kind, "all") == 0)
            collect(problem, hint.parts, hint.part_count, hints);
        else
            VEC_PUSH(hints, hint);
    }
}

Hints hints_find(const Problem *problem) {
    Hints hints = {0};
    collect(problem, problem->model->solve.annotations.items, problem->model->solve.annotations.count,
            &hints);
    return hints;
}

bool hint_number(Problem *problem, const Hint *hint, size_t operand, int64_t *number) {
    const Expr *expr = operand < hint->count ? problem_resolve(problem, &hint->operands[operand]) : NULL;
    if (!expr || expr->kind != EXPR_INT || expr->value < -SOLVER_LIMIT || expr->value > SOLVER_LIMIT)
        return false;
    *number = expr->value;
    return true;
}

/* Constants are not made into terms, since one that is too large would count as an overflow. */
static const Term *operand_term(Problem *problem, const Hint *hint, size_t operand) {
    const Expr *expr = problem_resolve(problem, &hint->operands[operand]);
    const Term *term = expr->kind == EXPR_DECL ? problem_term(problem, expr) : NULL;
    return term && term->is_expressible ? term : NULL;
}

const Term *hint_term(Problem *problem, const Hint *hint, size_t operand) {
    int64_t number;
    return hint_number(problem, hint, operand, &number) ? term_const(&problem->store, number)
                                                        : operand_term(problem, hint, operand);
}

Affine hint_variable(Problem *problem, const Hint *hint, size_t operand) {
    const Term *term = operand_term(problem, hint, operand);
    Affine form = term && term->arity == 1 ? term_affine(&problem->store, term) : (Affine){0};
    bool fits = form.core && form.core->op == OP_VAR && abs64(form.scale) == 1 &&
                store_at(&problem->store, form.core->support[0])->movable;
    return fits ? form : (Affine){0};
}

void hints_reorder(Problem *problem) {
    Hints hints = hints_find(problem);
    if (hints.count == 0)
        return;
    Branch **unplaced = heap_array(problem->store.decisions.count, sizeof(Branch *));
    VEC_EACH (branch, &problem->search)
        unplaced[branch->decision] = branch;
    VEC(Branch) order = {0};
    VEC_EACH (hint, &hints) {
        size_t count = strcmp(hint->kind, "order") == 0 && hint->count % 2 == 0 ? hint->count / 2 : 0;
        for (size_t i = 0; i < count; i++) {
            Affine x = hint_variable(problem, hint, i);
            int64_t larger;
            if (!x.core || !unplaced[x.core->support[0]] || !hint_number(problem, hint, count + i, &larger))
                continue;
            VEC_PUSH(&order, (Branch){.decision = x.core->support[0],
                                      .descending = (larger != 0) != (x.scale < 0),
                                      .searched = true,
                                      .earliest = unplaced[x.core->support[0]]->earliest});
            unplaced[x.core->support[0]] = NULL;
        }
    }
    VEC_EACH (branch, &problem->search)
        if (unplaced[branch->decision])
            VEC_PUSH(&order, *branch);
    for (size_t i = 0; i < order.count; i++)
        problem->search.items[i] = order.items[i];
    VEC_FREE(&order);
    free((void *)unplaced);
    VEC_FREE(&hints);
}

static bool is_sum_of_decisions(const Term *term) {
    for (size_t i = 0; i < term->count; i++)
        if (term_part(term, i)->op != OP_VAR)
            return false;
    return term->op == OP_SUM && term->is_expressible;
}

bool hints_tie_breaks(Problem *problem, Terms *sums) {
    Hints hints = hints_find(problem);
    bool found = false;
    VEC_EACH (hint, &hints) {
        if (strcmp(hint->kind, "tie_break") != 0)
            continue;
        found = true;
        for (size_t i = 0; i < hint->count; i++) {
            const Term *term = operand_term(problem, hint, i);
            /* A decision alone is no sum, but its double orders the solutions alike. */
            term = term && term->op == OP_VAR ? term_linear(&problem->store, 2, term, 0) : term;
            if (term && is_sum_of_decisions(term))
                VEC_PUSH(sums, term);
        }
    }
    VEC_FREE(&hints);
    return found;
}
