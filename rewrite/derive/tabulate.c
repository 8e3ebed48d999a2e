/* Example 13. A constraint on a few small domains is enumerated, and written as the largest boxes that it
 * forbids. Assignments that the model rules out by itself may fall either way. */
#include "rewrite/derive/conditions.h"

enum { SCOPE_LIMIT = 10, VALUE_LIMIT = 64, CELL_LIMIT = 1024, SIZE_LIMIT = 200, BOX_LIMIT = 12 };
enum { ALLOWED, FORBIDDEN, IMPOSSIBLE, COVERED };

typedef struct {
    Store *store;
    size_t count;
    uint32_t decisions[SCOPE_LIMIT];
    size_t sizes[SCOPE_LIMIT];
    size_t strides[SCOPE_LIMIT];
    int64_t values[SCOPE_LIMIT][VALUE_LIMIT];
    size_t cell_count;
    uint8_t cells[CELL_LIMIT];
} Grid;

typedef struct {
    uint64_t masks[SCOPE_LIMIT];
} Box;

static size_t axis_of(const Grid *grid, uint32_t decision) {
    size_t axis = 0;
    while (axis < grid->count && grid->decisions[axis] != decision)
        axis++;
    return axis;
}

static bool add_axis(Grid *grid, uint32_t decision) {
    const Decision *x = store_at(grid->store, decision);
    size_t axis = grid->count;
    if (axis == SCOPE_LIMIT || !decision_is_small(x) || intset_size(x->domain) > VALUE_LIMIT ||
        grid->cell_count * (size_t)intset_size(x->domain) > CELL_LIMIT)
        return false;
    grid->decisions[grid->count++] = decision;
    grid->strides[axis] = grid->cell_count;
    grid->sizes[axis] = 0;
    VALUES_EACH (v, x->domain)
        grid->values[axis][grid->sizes[axis]++] = v;
    grid->cell_count *= grid->sizes[axis];
    return true;
}

/* Whether every decision under the term has an axis, which with `grow` is added as needed. */
static bool spans(Grid *grid, const Term *term, bool grow) {
    if (term->op == OP_VAR)
        return axis_of(grid, term->support[0]) < grid->count || (grow && add_axis(grid, term->support[0]));
    for (size_t i = 0; i < term->count; i++)
        if (!spans(grid, term_part(term, i), grow))
            return false;
    return true;
}

static size_t coordinate(const Grid *grid, size_t cell, size_t axis) {
    return cell / grid->strides[axis] % grid->sizes[axis];
}

static void fill_axis(const Grid *grid, size_t axis, int64_t *column) {
    for (size_t cell = 0; cell < grid->cell_count;)
        for (size_t v = 0; v < grid->sizes[axis]; v++)
            for (size_t run = 0; run < grid->strides[axis]; run++)
                column[cell++] = grid->values[axis][v];
}

/* The term's value in every cell, in the scratch arena. It is short, so its sums have finite bounds. */
static const int64_t *column_of(const Grid *grid, const Term *term) {
    Arena *scratch = &grid->store->scratch;
    size_t cells = grid->cell_count;
    int64_t *column = arena_take(scratch, cells, sizeof(int64_t));
    ArenaMark mark = arena_mark(scratch);
    const int64_t **parts = ARENA_NEW(scratch, const int64_t *, term->count);
    int64_t *operands = ARENA_NEW(scratch, int64_t, term->count);
    for (size_t i = 0; i < term->count; i++)
        parts[i] = column_of(grid, term_part(term, i));
    if (term->op == OP_VAR) {
        fill_axis(grid, axis_of(grid, term->support[0]), column);
    } else if (term->op == OP_SUM) {
        for (size_t cell = 0; cell < cells; cell++)
            column[cell] = term->constant;
        for (size_t i = 0; i < term->count; i++)
            for (size_t cell = 0; cell < cells; cell++)
                column[cell] += term->parts[i].coef * parts[i][cell];
    } else {
        for (size_t cell = 0; cell < cells; cell++) {
            bool repeats = cell > 0;
            for (size_t i = 0; i < term->count; i++) {
                repeats &= operands[i] == parts[i][cell];
                operands[i] = parts[i][cell];
            }
            column[cell] = repeats ? column[cell - 1] : term_compute(term, operands);
        }
    }
    arena_rewind(scratch, mark);
    return column;
}

static void mark_where_false(Grid *grid, const Term *term, uint8_t mark) {
    ArenaMark start = arena_mark(&grid->store->scratch);
    const int64_t *holds = column_of(grid, term);
    for (size_t cell = 0; cell < grid->cell_count; cell++) {
        if (grid->cells[cell] != ALLOWED)
            continue;
        grid->cells[cell] = holds[cell] ? ALLOWED : mark;
        grid->store->work += term->size / 2;
    }
    arena_rewind(&grid->store->scratch, start);
}

static void mark_impossible(Grid *grid, Deriver *deriver) {
    VEC_EACH (index, &deriver->images.constraints) {
        const Term *constraint = deriver->problem->constraints.items[*index].term;
        if (constraint->size <= SIZE_LIMIT && spans(grid, constraint, false))
            mark_where_false(grid, constraint, IMPOSSIBLE);
    }
    for (size_t a = 0; a < grid->count && grid->count <= 3; a++) {
        for (size_t b = 0; b < a; b++) {
            const Term *pair[] = {store_at(grid->store, grid->decisions[a])->term,
                                  store_at(grid->store, grid->decisions[b])->term};
            if (problem_distinct(deriver->problem, grid->decisions[a], grid->decisions[b]))
                mark_where_false(grid, term_ne(grid->store, pair[0], pair[1]), IMPOSSIBLE);
        }
    }
}

/* Whether any cell of the box is `from`; such cells become `to`, and the search ends at once if that is the
 * same. */
static bool visit(Grid *grid, const Box *box, size_t axis, size_t cell, uint8_t from, uint8_t to) {
    if (axis == grid->count) {
        bool found = grid->cells[cell] == from;
        grid->cells[cell] = found ? to : grid->cells[cell];
        grid->store->work++;
        return found;
    }
    bool found = false;
    for (size_t v = 0; v < grid->sizes[axis] && !(found && from == to); v++)
        if (box->masks[axis] >> v & 1)
            found |= visit(grid, box, axis + 1, cell + v * grid->strides[axis], from, to);
    return found;
}

static Box largest_box(Grid *grid, size_t cell) {
    Box box = {{0}};
    for (size_t axis = 0; axis < grid->count; axis++)
        box.masks[axis] = UINT64_C(1) << coordinate(grid, cell, axis);
    /* Axes on which the cell has its first value are freed first: with 0/1 variables that keeps the ones. */
    for (size_t turn = 0; turn < 2 * grid->count; turn++) {
        size_t axis = turn % grid->count;
        if ((coordinate(grid, cell, axis) == 0) != (turn < grid->count))
            continue;
        for (size_t v = 0; v < grid->sizes[axis]; v++) {
            Box slice = box;
            slice.masks[axis] = UINT64_C(1) << v;
            if (!(box.masks[axis] >> v & 1) && !visit(grid, &slice, 0, 0, ALLOWED, ALLOWED))
                box.masks[axis] |= slice.masks[axis];
        }
    }
    return box;
}

static const Term *outside(Grid *grid, const Box *box) {
    const Term *literals[SCOPE_LIMIT];
    for (size_t axis = 0; axis < grid->count; axis++) {
        int64_t values[SMALL_SPAN] = {0};
        for (size_t v = 0; v < grid->sizes[axis]; v++)
            values[grid->values[axis][v] - grid->values[axis][0]] = !(box->masks[axis] >> v & 1);
        literals[axis] = term_tabulated(grid->store, grid->decisions[axis], values);
    }
    return term_extremum(grid->store, OP_MAX, literals, grid->count);
}

/* NULL if that takes too many boxes. */
static const Term *cover(Grid *grid) {
    const Term *clauses[BOX_LIMIT];
    size_t count = 0;
    for (size_t cell = 0; cell < grid->cell_count; cell++) {
        if (grid->cells[cell] != FORBIDDEN)
            continue;
        if (count == BOX_LIMIT)
            return NULL;
        Box box = largest_box(grid, cell);
        visit(grid, &box, 0, 0, FORBIDDEN, COVERED);
        clauses[count++] = outside(grid, &box);
    }
    return term_extremum(grid->store, OP_MIN, clauses, count);
}

static bool is_one_comparison(const Term *db) {
    const Term *sum = db->op == OP_IN ? term_part(db, 0) : NULL;
    return sum && sum->count == 2 && term_part(sum, 0)->op == OP_VAR && term_part(sum, 1)->op == OP_VAR;
}

/* db over a few small domains  ==>  one clause for each largest box of values that it forbids */
const Term *rule_tabulation(Deriver *deriver, const Term *db) {
    Grid grid;
    grid.store = deriver->store;
    grid.count = 0;
    grid.cell_count = 1;
    if (db->size > SIZE_LIMIT || db->op == OP_CONST || !spans(&grid, db, true))
        return db;
    for (size_t cell = 0; cell < grid.cell_count; cell++)
        grid.cells[cell] = ALLOWED;
    mark_impossible(&grid, deriver);
    mark_where_false(&grid, db, FORBIDDEN);
    const Term *boxes = cover(&grid);
    if (boxes && boxes->arity == 2 && is_one_comparison(db))
        return db;
    if (!boxes || boxes->size > 2 * db->size)
        return db;
    if (boxes != db)
        use_rule(deriver, RULE_TABULATION);
    return boxes;
}
