/* Finding `table` in its decomposition: a row number that the compiler introduced, and that occurs only in
 * equations `x = column[row]`. Such a number is no decision. Some row fits exactly if the table holds. */
#include "ir/predicates/meanings.h"
#include "ir/recover/recovery.h"

enum { ROW_LIMIT = 1 << 16, CELL_LIMIT = 1 << 20 };

typedef struct {
    uint32_t row; /* the decision */
    uint32_t constraint;
    const Part *column, *cell; /* the two sides of the equation; NULL in a constraint on the row alone */
} Equation;

typedef VEC(Equation) Equations;

bool may_be_row_index(const Recovery *recovery, const Term *term) {
    if (term->arity != 1)
        return false;
    const Decision *decision = store_at(recovery->store, term->support[0]);
    return decision->kind == DECISION_INT && decision_decl(recovery, term->support[0])->introduced &&
           recovery->position[decision->decl] == NO_INDEX && decision->decl != recovery->objective_decl &&
           decision->movable && intset_size(decision->domain) <= ROW_LIMIT;
}

static bool read_equation(const Recovery *recovery, uint32_t index, Equation *equation) {
    const Term *constraint = recovery->problem->constraints.items[index].term;
    *equation = (Equation){constraint->support[0], index, NULL, NULL};
    if (constraint->arity == 1 || constraint->size == UINT8_MAX)
        return may_be_row_index(recovery, constraint) && constraint->size < UINT8_MAX;
    const Term *sum = equated_sum(constraint);
    if (!sum || sum->count != 2)
        return false;
    size_t first = may_be_row_index(recovery, term_part(sum, 1));
    *equation = (Equation){term_part(sum, first)->support[0], index, &sum->parts[first], &sum->parts[!first]};
    return may_be_row_index(recovery, equation->column->term) && equation->cell->term->op == OP_VAR &&
           !may_be_row_index(recovery, equation->cell->term) && abs64(equation->cell->coef) == 1;
}

static int compare_equations(const void *left, const void *right) {
    const Equation *a = left;
    const Equation *b = right;
    return a->row != b->row ? compare64(a->row, b->row) : compare64(a->constraint, b->constraint);
}

static void add_row(Recovery *recovery, const Equation *equations, size_t count, Integers *rows) {
    const int64_t *valuation = recovery->store->valuation.items;
    size_t before = rows->count;
    for (const Equation *equation = equations; equation < equations + count; equation++) {
        const Term *constraint = recovery->problem->constraints.items[equation->constraint].term;
        recovery->store->work += constraint->size;
        if (equation->cell) {
            int64_t column =
                checked_mul(equation->column->coef, term_value(equation->column->term, valuation));
            VEC_PUSH(rows, equation->cell->coef * checked_add(term_set(constraint).ranges[0].lo, -column));
        } else if (!term_value(constraint, valuation)) {
            rows->count = before;
            return;
        }
    }
}

/* The equations are those of one row number. */
static void replace_by_table(Recovery *recovery, const Equation *equations, size_t count) {
    Store *store = recovery->store;
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **cells = scratch_terms(store, count);
    size_t width = 0;
    bool has_column = false;
    for (size_t i = 0; i < count; i++) {
        if (equations[i].cell)
            cells[width++] = equations[i].cell->term;
        has_column |= equations[i].cell && equations[i].column->term->op != OP_VAR;
    }
    Integers rows = {0};
    Decision *row = &store->decisions.items[equations->row];
    for (int64_t i = 0; has_column && i < intset_size(row->domain); i++) {
        store->valuation.items[equations->row] = intset_nth(row->domain, i);
        add_row(recovery, equations, count, &rows);
    }
    if (has_column) {
        const Term *table = term_table(store, cells, width, store_data(store, rows.items, rows.count));
        for (size_t i = 0; i < count; i++)
            recovery->problem->constraints.items[equations[i].constraint].term = table;
        row->retired = true;
        row->movable = false;
    }
    VEC_FREE(&rows);
    arena_rewind(&store->scratch, mark);
}

/* Marks the terms under those that are marked. */
static void mark_below(const Store *store, bool *marked) {
    for (size_t id = store->terms.count; id-- > 0;)
        for (size_t i = 0; marked[id] && i < store->terms.items[id]->count; i++)
            marked[term_part(store->terms.items[id], i)->id] = true;
}

/* A row number has no term any more, and neither has what was defined from it. */
static void loosen_cells(Problem *problem) {
    const Store *store = &problem->store;
    bool *lost = heap_array(store->terms.count, sizeof(bool));
    for (size_t id = 0; id < store->terms.count; id++) {
        const Term *term = store->terms.items[id];
        lost[id] = term->op == OP_VAR && store_at(store, term->support[0])->retired;
        for (size_t i = 0; i < term->count; i++)
            lost[id] |= lost[term_part(term, i)->id];
    }
    for (size_t cell = 0; cell < problem_cell_count(problem); cell++)
        problem->cell_exact[cell] &= !lost[problem->cell_terms[cell]->id];
    free(lost);
}

void row_indices_remove(Recovery *recovery) {
    Problem *problem = recovery->problem;
    bool *elsewhere = heap_array(recovery->store->terms.count, sizeof(bool));
    Equations equations = {0};
    for (uint32_t i = 0; i < problem->constraints.count; i++) {
        Equation equation;
        if (read_equation(recovery, i, &equation))
            VEC_PUSH(&equations, equation);
        else
            elsewhere[problem->constraints.items[i].term->id] = true;
    }
    if (problem->objective)
        elsewhere[problem->objective->id] = true;
    mark_below(recovery->store, elsewhere);
    VEC_SORT(&equations, compare_equations);
    for (size_t first = 0, end = 0; first < equations.count && recovery_continues(recovery); first = end) {
        while (end < equations.count && equations.items[end].row == equations.items[first].row)
            end++;
        const Decision *row = store_at(recovery->store, equations.items[first].row);
        if (!elsewhere[row->term->id] && intset_size(row->domain) * (int64_t)(end - first) <= CELL_LIMIT)
            replace_by_table(recovery, equations.items + first, end - first);
    }
    if (equations.count) {
        loosen_cells(problem);
        constraints_split_again(recovery);
    }
    VEC_FREE(&equations);
    free(elsewhere);
}
