/* Tables of one or two small decisions. A function is stored as scale * T + offset, where T has least value
 * 0, no common factor, and more low entries than high ones. So multiples and negations share one T, and
 * the T of `x = 3` and of `x != 3` is the same indicator. A hole repeats the entry before it. */
#include "ir/term/term.h"

#include <string.h>

/* Tabulating walks the term as a tree once for each entry. */
enum { TABULATION_SIZE_LIMIT = 64 };

/* Turns `values` into T; the scale is 0 for a constant function. */
static Affine normalise(Store *store, int64_t *values, size_t count) {
    Range range = {values[0], values[0]};
    for (size_t i = 1; i < count; i++)
        range = range_hull(range, (Range){values[i], values[i]});
    store->work += (int64_t)count / 2;
    if (!range_within(range, (Range){-INFINITE / 2 / SMALL_AREA, INFINITE / 2 / SMALL_AREA})) {
        store->overflow = true;
        return (Affine){0};
    }
    int64_t factor = 0;
    for (size_t i = 0; i < count && factor != 1; i++)
        factor = gcd64(factor, values[i] - range.lo);
    if (factor == 0)
        return (Affine){NULL, 0, range.lo};
    int64_t balance = 0;
    for (size_t i = 0; i < count; i++)
        balance += 2 * values[i] - range.lo - range.hi;
    for (size_t i = 0; i < count && balance == 0; i++)
        balance = 2 * values[i] - range.lo - range.hi;
    Affine form = balance > 0 ? (Affine){NULL, -factor, range.hi} : (Affine){NULL, factor, range.lo};
    for (size_t i = 0; i < count; i++)
        values[i] = factor == 1 ? abs64(values[i] - form.offset) : (values[i] - form.offset) / form.scale;
    return form;
}

static const Term *scaled(Store *store, Affine form) {
    if (form.scale == 1 && form.offset == 0)
        return form.core;
    store->overflow |= is_infinite(form.scale) || is_infinite(form.offset);
    return store_node(store, OP_SUM, form.offset, NULL, &(Part){form.core, form.scale}, 1);
}

/* Each hole's `width` entries, `stride` apart, are copied from the position before it. */
static void fill_holes(IntSet domain, int64_t *values, size_t step, size_t width, size_t stride) {
    int64_t lo = domain.ranges[0].lo;
    for (size_t r = 0; r + 1 < domain.count; r++)
        for (int64_t v = domain.ranges[r].hi + 1; v < domain.ranges[r + 1].lo; v++)
            for (size_t k = 0; k < width; k++)
                values[(size_t)(v - lo) * step + k * stride] =
                    values[(size_t)(v - lo - 1) * step + k * stride];
}

/* The slope if the entries lie on a line over the domain, else 0. */
static int64_t slope_of(IntSet domain, const int64_t *values) {
    Range bounds = intset_bounds(domain);
    int64_t slope = (values[bounds.hi - bounds.lo] - values[0]) / max64(1, bounds.hi - bounds.lo);
    VALUES_EACH (v, domain)
        if (values[v - bounds.lo] != values[0] + slope * (v - bounds.lo))
            return 0;
    return slope;
}

const Term *term_tabulated(Store *store, uint32_t decision, int64_t *values) {
    if (store_is_exhausted(store, 0))
        return store->zero;
    const Decision *x = store_at(store, decision);
    size_t span = (size_t)range_span(x->term->bounds);
    fill_holes(x->domain, values, 1, 1, 0);
    Affine form = normalise(store, values, span);
    if (form.scale == 0)
        return term_const(store, form.offset);
    int64_t slope = slope_of(x->domain, values);
    if (slope) {
        int64_t at_zero = checked_add(values[0], checked_mul(-slope, x->term->bounds.lo));
        return scaled(store, (Affine){x->term, checked_mul(form.scale, slope),
                                      checked_add(form.offset, checked_mul(form.scale, at_zero))});
    }
    const Data *data = store_data(store, values, span);
    form.core = store_node(store, OP_TABLE, x->term->bounds.lo, data, &(Part){x->term, 1}, 1);
    return scaled(store, form);
}

void term_values(Store *store, const Term *term, uint32_t decision, int64_t *values) {
    Range bounds = decision_bounds(store, decision);
    size_t span = (size_t)range_span(bounds);
    store->work += 1 + (int64_t)span / 4;
    if (term->op == OP_TABLE && term_part(term, 0)->op == OP_VAR) {
        memcpy(values, term->data->values, span * sizeof(int64_t));
    } else if (term->op == OP_SUM && term->count == 1) {
        term_values(store, term_part(term, 0), decision, values);
        for (size_t i = 0; i < span; i++)
            values[i] = values[i] * term->parts[0].coef + term->constant;
    } else {
        for (size_t i = 0; i < span; i++) {
            int64_t value = store->valuation.items[decision] = bounds.lo + (int64_t)i;
            values[i] = term->op == OP_VAR ? value : term_value(term, store->valuation.items);
        }
    }
}

static bool varies_along(const int64_t *values, size_t rows, size_t columns, bool down) {
    for (size_t r = 0; r < rows; r++)
        for (size_t c = 0; c < columns; c++)
            if (values[r * columns + c] != values[down ? c : r * columns])
                return true;
    return false;
}

/* x is the lower decision, and indexes the rows. */
static const Term *tabulated2(Store *store, uint32_t x, uint32_t y, int64_t *values) {
    size_t rows = (size_t)range_span(decision_bounds(store, x));
    size_t columns = (size_t)range_span(decision_bounds(store, y));
    fill_holes(store_at(store, x)->domain, values, columns, columns, 1);
    fill_holes(store_at(store, y)->domain, values, 1, rows, columns);
    if (!varies_along(values, rows, columns, true))
        return term_tabulated(store, y, values);
    if (!varies_along(values, rows, columns, false)) {
        for (size_t r = 0; r < rows; r++)
            values[r] = values[r * columns];
        return term_tabulated(store, x, values);
    }
    Affine form = normalise(store, values, rows * columns);
    if (form.scale == 0)
        return store->zero;
    Part parts[] = {{store_at(store, x)->term, 1}, {store_at(store, y)->term, 1}};
    form.core = store_node(store, OP_TABLE2, 0, store_data(store, values, rows * columns), parts, 2);
    return scaled(store, form);
}

const Term *term_tabulated2(Store *store, const Term *x, const Term *y, int64_t *values) {
    if (x->support[0] < y->support[0])
        return tabulated2(store, x->support[0], y->support[0], values);
    size_t rows = (size_t)range_span(x->bounds);
    size_t columns = (size_t)range_span(y->bounds);
    int64_t transposed[SMALL_AREA] = {0};
    for (size_t i = 0; i < rows * columns; i++)
        transposed[i % columns * rows + i / columns] = values[i];
    return tabulated2(store, y->support[0], x->support[0], transposed);
}

static bool pair_is_small(const Store *store, uint32_t x, uint32_t y) {
    return decision_is_small(store_at(store, x)) && decision_is_small(store_at(store, y)) &&
           range_span(decision_bounds(store, x)) * range_span(decision_bounds(store, y)) <= SMALL_AREA;
}

static bool has_table2(const Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        if (part->op == OP_TABLE2 || (part->op == OP_SUM && has_table2(part)))
            return true;
    }
    return false;
}

static const Term *tabulate_pair(Store *store, const Term *term) {
    uint32_t x = term->support[0];
    uint32_t y = term->support[1];
    Range rows = decision_bounds(store, x);
    Range columns = decision_bounds(store, y);
    int64_t values[SMALL_AREA] = {0};
    int64_t *valuation = store->valuation.items;
    size_t count = 0;
    for (valuation[x] = rows.lo; valuation[x] <= rows.hi; valuation[x]++)
        for (valuation[y] = columns.lo; valuation[y] <= columns.hi; valuation[y]++)
            values[count++] = term_value(term, valuation);
    store->work += (int64_t)count * term->size / 2;
    return tabulated2(store, x, y, values);
}

const Term *term_tabulate(Store *store, const Term *term, bool pairs) {
    if (term->size > TABULATION_SIZE_LIMIT || term->op == OP_VAR || term->op == OP_TABLE2)
        return term;
    if (term->arity == 1 && decision_is_small(store_at(store, term->support[0]))) {
        int64_t values[SMALL_SPAN] = {0};
        store->work += range_span(decision_bounds(store, term->support[0])) * term->size / 2;
        term_values(store, term, term->support[0], values);
        return term_tabulated(store, term->support[0], values);
    }
    if (term->arity == 2 && store->work < store->tabulation_end && (pairs || has_table2(term)) &&
        pair_is_small(store, term->support[0], term->support[1]))
        return tabulate_pair(store, term);
    return term;
}

static int64_t entry(const Data *data, int64_t index) {
    return data->values[clamp64(index, 0, (int64_t)data->count - 1)];
}

const Term *term_lookup(Store *store, const Term *index, int64_t first, const Data *values) {
    if (store_is_exhausted(store, 0))
        return store->zero;
    if (index->op == OP_CONST)
        return term_const(store, entry(values, index->constant - first));
    if (term_is_unary(store, index)) {
        int64_t entries[SMALL_SPAN];
        term_values(store, index, index->support[0], entries);
        for (int64_t i = range_span(decision_bounds(store, index->support[0])) - 1; i >= 0; i--)
            entries[i] = entry(values, entries[i] - first);
        return term_tabulated(store, index->support[0], entries);
    }
    if (index->op == OP_SUM) {
        first = checked_add(first, -index->constant);
        store->overflow |= is_infinite(first);
        index = term_linear(store, 1, index, -index->constant);
    }
    store->work += values->count / 4;
    return term_tabulate(store, store_node(store, OP_TABLE, first, values, &(Part){index, 1}, 1), true);
}

/* The offset into a table's data that each value of the decision under `argument` selects. */
static size_t axis_offsets(Store *store, const Term *argument, Range axis, int64_t stride, int64_t *offsets) {
    size_t span = (size_t)range_span(decision_bounds(store, argument->support[0]));
    term_values(store, argument, argument->support[0], offsets);
    for (size_t i = 0; i < span; i++)
        offsets[i] = (clamp64(offsets[i], axis.lo, axis.hi) - axis.lo) * stride;
    return span;
}

const Term *term_lookup2(Store *store, const Term *table, const Term *row, const Term *column) {
    if (store_is_exhausted(store, 0))
        return store->zero;
    Range rows = term_part(table, 0)->bounds;
    Range columns = term_part(table, 1)->bounds;
    if (!term_is_unary(store, row) || !term_is_unary(store, column) ||
        row->support[0] == column->support[0] || !pair_is_small(store, row->support[0], column->support[0])) {
        const Term *index = term_add(store, term_linear(store, range_span(columns), row, 0), column);
        int64_t first = checked_add(checked_mul(rows.lo, range_span(columns)), columns.lo);
        return term_lookup(store, index, first, table->data);
    }
    bool flip = row->support[0] > column->support[0];
    int64_t offsets[2][SMALL_SPAN];
    size_t spans[2];
    spans[flip] = axis_offsets(store, row, rows, range_span(columns), offsets[flip]);
    spans[!flip] = axis_offsets(store, column, columns, 1, offsets[!flip]);
    ArenaMark mark = arena_mark(&store->scratch);
    int64_t *values = ARENA_NEW(&store->scratch, int64_t, spans[0] * spans[1]);
    for (size_t r = 0; r < spans[0]; r++)
        for (size_t c = 0; c < spans[1]; c++)
            values[r * spans[1] + c] = table->data->values[offsets[0][r] + offsets[1][c]];
    const Term *result =
        tabulated2(store, (flip ? column : row)->support[0], (flip ? row : column)->support[0], values);
    arena_rewind(&store->scratch, mark);
    return result;
}
