/* Tables and elements. FlatZinc counts from 1 and fails outside the array, while a term clamps its index,
 * so the array is laid out over all the values that its index variable can take. */
#include "emit/lower/lowering.h"

enum {
    PADDING = 32,          /* entries that may be added to an array, beyond doubling it, to save a variable */
    DOMAIN_SPAN = 1 << 13, /* an index equation over more combinations propagates only bounds */
    DOMAIN_VARIABLES = 3,  /* and so does one over more variables, for which Gecode takes exponential time */
    RESULT_SPAN = 1 << 16, /* Chuffed's array_int_element takes memory for the whole range of its result */
};

/* Position p of the array, from 1 to `count`, is where the index is `scale * p + offset`. */
typedef struct {
    Expr variable;
    size_t count;
    int64_t scale, offset;
} Position;

static const Term *pair_index(Store *store, const Term *row, const Term *column) {
    Sum sum = sum_begin(store);
    sum.constant = 1 - row->bounds.lo * range_span(column->bounds) - column->bounds.lo;
    sum_add(&sum, range_span(column->bounds), row);
    sum_add(&sum, 1, column);
    return sum_end(&sum);
}

static const Term *known_through(Lowering *lowering, const Term *term) {
    return view_of(lowering, term_affine(lowering->store, term).core).through;
}

Lookup table_lookup(Lowering *lowering, const Term *table) {
    Store *store = lowering->store;
    if (table->op == OP_TABLE)
        return (Lookup){term_part(table, 0), table->constant, table->data};
    const Term *x = term_part(table, 0);
    const Term *y = term_part(table, 1);
    const Term *by_rows = pair_index(store, x, y);
    const Term *by_columns = pair_index(store, y, x);
    if (known_through(lowering, by_rows) || !known_through(lowering, by_columns))
        return (Lookup){by_rows, 1, table->data};
    size_t rows = (size_t)range_span(x->bounds);
    size_t columns = (size_t)range_span(y->bounds);
    int64_t *transposed = ARENA_NEW(&store->scratch, int64_t, rows * columns);
    for (size_t r = 0; r < rows; r++)
        for (size_t c = 0; c < columns; c++)
            transposed[c * rows + r] = table->data->values[r * columns + c];
    return (Lookup){by_columns, 1, store_data(store, transposed, rows * columns)};
}

static int64_t combinations_of(const Term *sum) {
    int64_t count = 1;
    for (size_t i = 0; i < sum->count; i++)
        count = checked_mul(count, range_span(term_part(sum, i)->bounds));
    return count;
}

static Expr index_variable(Lowering *lowering, const Term *index) {
    Additions *out = lowering->out;
    size_t before = out->constraints.count;
    Expr variable = lower_integer(lowering, index);
    if (!lowering->refused && out->constraints.count > before && index->op == OP_SUM) {
        NewConstraint *equation = &VEC_LAST(&out->constraints);
        if (equation->args[0].kind == EXPR_ARRAY && equation->args[0].count <= DOMAIN_VARIABLES &&
            combinations_of(index) <= DOMAIN_SPAN)
            equation->strength = "domain";
    }
    return variable;
}

void lower_index(Lowering *lowering, const Term *index) {
    if (!known_through(lowering, index))
        index_variable(lowering, index);
}

static Position clamped_position(Lowering *lowering, const Term *index, Range used) {
    const Term *shifted = term_linear(lowering->store, 1, index, 1 - used.lo);
    int64_t count = range_span(used);
    Expr variable = index_variable(lowering, shifted);
    if (shifted->bounds.lo < 1) {
        Expr raised = new_integer(lowering, (Range){1, shifted->bounds.hi});
        POST(lowering, "int_max", variable, int_literal(1), raised);
        variable = raised;
    }
    if (shifted->bounds.hi > count) {
        Expr lowered = new_integer(lowering, (Range){1, count});
        POST(lowering, "int_min", variable, int_literal(count), lowered);
        variable = lowered;
    }
    return (Position){variable, (size_t)count, 1, used.lo - 1};
}

static Position position_of(Lowering *lowering, const Term *index, int64_t first, size_t count) {
    Store *store = lowering->store;
    Range used = range_meet(index->bounds, (Range){first, first + (int64_t)count - 1});
    if (used.lo > used.hi || !range_finite(index->bounds))
        return (Position){lower_refuse(lowering), 0, 0, 0};
    int64_t longest = 2 * range_span(used) + PADDING;
    const Term *through = known_through(lowering, index);
    if (through && range_within(through->bounds, (Range){1, longest})) {
        Affine wanted = term_affine(store, index);
        Affine known = term_affine(store, through);
        int64_t scale = wanted.scale / known.scale;
        if (wanted.scale % known.scale == 0)
            return (Position){view_of(lowering, through).integer, (size_t)through->bounds.hi, scale,
                              checked_add(wanted.offset, checked_mul(-scale, known.offset))};
    }
    return clamped_position(lowering, index, range_span(index->bounds) <= longest ? index->bounds : used);
}

/* Which of `count` entries stands at array position i + 1. */
static size_t entry_at(Position position, size_t i, const Term *index, int64_t first, size_t count) {
    int64_t value = checked_add(checked_mul(position.scale, (int64_t)i + 1), position.offset);
    return (size_t)clamp64(clamp64(value, index->bounds.lo, index->bounds.hi) - first, 0, (int64_t)count - 1);
}

static bool can_take(const Store *store, const Term *term, int64_t value) {
    return term->op != OP_VAR || intset_contains(store_at(store, term->support[0])->domain, value);
}

/* A table of the index's two operands and the result does the work of an equation and an element. A solver
 * that learns would give each row a variable. */
static Expr lower_by_rows(Lowering *lowering, Lookup lookup, Range bounds) {
    Store *store = lowering->store;
    const Term *index = lookup.index;
    const Term *operands[] = {term_part(index, 0), term_part(index, 1)};
    Integers rows = {0};
    for (int64_t x = operands[0]->bounds.lo; x <= operands[0]->bounds.hi; x++)
        for (int64_t y = operands[1]->bounds.lo; y <= operands[1]->bounds.hi; y++) {
            if (!can_take(store, operands[0], x) || !can_take(store, operands[1], y))
                continue;
            int64_t at = checked_add(term_compute(index, (const int64_t[]){x, y}), -lookup.first);
            VEC_PUSH(&rows, x);
            VEC_PUSH(&rows, y);
            VEC_PUSH(&rows, lookup.values->values[clamp64(at, 0, (int64_t)lookup.values->count - 1)]);
        }
    Expr variables[3] = {lower_integer(lowering, operands[0])};
    variables[1] = lower_integer(lowering, operands[1]);
    variables[2] = new_integer(lowering, bounds);
    table_post(lowering, variables, COUNT_OF(variables), &rows);
    VEC_FREE(&rows);
    return variables[2];
}

Expr lower_table(Lowering *lowering, const Term *table) {
    Lookup lookup = table_lookup(lowering, table);
    if (native_exists(lowering, NATIVE_TABLE_INT) && !lowering->solver->learns &&
        lookup.index->op == OP_SUM && lookup.index->count == 2 &&
        combinations_of(lookup.index) <= SMALL_AREA && range_span(table->bounds) <= RESULT_SPAN &&
        !known_through(lowering, lookup.index))
        return lower_by_rows(lowering, lookup, table->bounds);
    const Data *data = lookup.values;
    Position position = position_of(lowering, lookup.index, lookup.first, data->count);
    int64_t *values = ARENA_NEW(&lowering->store->scratch, int64_t, position.count);
    for (size_t i = 0; i < position.count; i++)
        values[i] = data->values[entry_at(position, i, lookup.index, lookup.first, data->count)];
    Expr array = new_shared_array(lowering, store_data(lowering->store, values, position.count));
    Expr result = new_integer(lowering, table->bounds);
    bool is_wide = range_span(table->bounds) > RESULT_SPAN;
    POST(lowering, is_wide ? "array_var_int_element" : "array_int_element", position.variable, array, result);
    return result;
}

Expr lower_element(Lowering *lowering, const Term *element) {
    const Term *index = term_part(element, 0);
    size_t count = element->count - 1;
    Position position = position_of(lowering, index, element->constant, count);
    Expr *items;
    Expr array = new_list(lowering, position.count, &items);
    for (size_t i = 0; i < position.count; i++)
        items[i] = lower_integer(
            lowering, term_part(element, 1 + entry_at(position, i, index, element->constant, count)));
    Expr result = new_integer(lowering, element->bounds);
    POST(lowering, "array_var_int_element", position.variable, array, result);
    return result;
}

Expr lower_listing(Lowering *lowering, Membership membership, bool reified) {
    const Term *index = membership.subject;
    int64_t first = index->bounds.lo;
    size_t count = (size_t)range_span(index->bounds);
    Position position = position_of(lowering, index, first, count);
    Expr *items;
    Expr array = new_list(lowering, position.count, &items);
    for (size_t i = 0; i < position.count; i++) {
        int64_t value = first + (int64_t)entry_at(position, i, index, first, count);
        items[i] = bool_literal(intset_contains(membership.set, value));
    }
    Expr result = reified ? new_boolean(lowering) : bool_literal(true);
    POST(lowering, "array_bool_element", position.variable, array, result);
    return result;
}
