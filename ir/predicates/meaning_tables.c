/* `table`, in the simplest form that its rows allow. */
#include "ir/predicates/meanings.h"
#include "ir/term/globals.h"

enum { WRITTEN_OUT_CELLS = 2000 };

/* From 0, with the last term changing fastest. */
static const Term *table_index(Store *store, const Term **x, size_t width) {
    const Term *index = store->zero;
    for (size_t i = 0; i < width; i++)
        index = term_add(store, term_linear(store, range_span(x[i]->bounds), index, -x[i]->bounds.lo), x[i]);
    return index;
}

/* A look-up in a matrix of flags, if at most two columns are free and their ranges are small; else NULL. */
static const Term *table_as_matrix(Store *store, const Term **x, size_t width, const Data *rows) {
    int64_t area = 1;
    size_t free_count = 0;
    for (size_t i = 0; i < width && area <= SMALL_AREA; i++) {
        area = checked_mul(area, range_span(x[i]->bounds));
        free_count += x[i]->op != OP_CONST;
    }
    if (area > SMALL_AREA || free_count > 2)
        return NULL;
    int64_t *allowed = ARENA_NEW(&store->scratch, int64_t, (size_t)area);
    for (const int64_t *row = rows->values; row < rows->values + rows->count; row += width) {
        int64_t at = 0;
        size_t i = 0;
        for (; i < width && row[i] >= x[i]->bounds.lo && row[i] <= x[i]->bounds.hi; i++)
            at = at * range_span(x[i]->bounds) + row[i] - x[i]->bounds.lo;
        if (i == width)
            allowed[at] = 1;
    }
    store->work += rows->count;
    return term_lookup(store, table_index(store, x, width), 0, store_data(store, allowed, (size_t)area));
}

static const Term *table_written_out(Store *store, const Term **x, size_t width, const Data *rows) {
    const Term **cases = scratch_terms(store, rows->count / width);
    const Term **cells = scratch_terms(store, width);
    for (size_t row = 0; row < rows->count / width; row++) {
        for (size_t i = 0; i < width; i++)
            cells[i] =
                term_between(store, x[i], rows->values[row * width + i], rows->values[row * width + i]);
        cases[row] = term_extremum(store, OP_MIN, cells, width);
    }
    return term_extremum(store, OP_MAX, cases, rows->count / width);
}

/* If the two first columns decide the third: that they are allowed, and an equation for it. Else NULL. */
static const Term *table_as_function(Store *store, const Term **x, size_t width, const Data *rows) {
    int64_t area = width == 3 ? checked_mul(range_span(x[0]->bounds), range_span(x[1]->bounds)) : INFINITE;
    if (area > SMALL_AREA || rows->count == 0)
        return NULL;
    int64_t *allowed = ARENA_NEW(&store->scratch, int64_t, (size_t)area);
    int64_t *results = ARENA_NEW(&store->scratch, int64_t, (size_t)area);
    size_t count = 0;
    for (const int64_t *row = rows->values; row < rows->values + rows->count; row += width) {
        if (!range_within((Range){row[0], row[0]}, x[0]->bounds) ||
            !range_within((Range){row[1], row[1]}, x[1]->bounds))
            continue;
        int64_t at = (row[0] - x[0]->bounds.lo) * range_span(x[1]->bounds) + row[1] - x[1]->bounds.lo;
        if (allowed[at] && results[at] != row[2])
            return NULL;
        count += !allowed[at];
        allowed[at] = 1;
        results[at] = row[2];
    }
    store->work += rows->count;
    /* A few rows are functional by chance. */
    if (2 * (int64_t)count <= area)
        return NULL;
    const Term *index = table_index(store, x, 2);
    const Term *result = term_lookup(store, index, 0, store_data(store, results, (size_t)area));
    return term_and(store, term_lookup(store, index, 0, store_data(store, allowed, (size_t)area)),
                    term_eq(store, x[2], result));
}

static bool is_plain(const int64_t *row, size_t width) {
    for (size_t i = 0; i < width; i++)
        if (!range_within((Range){row[i], row[i]}, (Range){-SOLVER_LIMIT, SOLVER_LIMIT}))
            return false;
    return true;
}

/* If the narrowest column has each value once at most, and most of them: that its value is among those, and
 * an equation for each other column. Else NULL. */
static const Term *table_by_key(Store *store, const Term **x, size_t width, const Data *rows) {
    size_t key = 0;
    for (size_t i = 1; i < width; i++)
        key = range_span(x[i]->bounds) < range_span(x[key]->bounds) ? i : key;
    Range keys = x[key]->bounds;
    int64_t span = range_span(keys);
    for (size_t i = 0; i < width; i++)
        if (i != key && range_span(x[i]->bounds) == span)
            return NULL;
    if (width < 2 || span < 3 || span > SMALL_SPAN)
        return NULL;
    int64_t *columns = ARENA_NEW(&store->scratch, int64_t, width * (size_t)span);
    int64_t *allowed = columns + key * (size_t)span;
    int64_t count = 0;
    store->work += rows->count;
    for (const int64_t *row = rows->values; row < rows->values + rows->count; row += width) {
        if (!range_within((Range){row[key], row[key]}, keys))
            continue;
        size_t at = (size_t)(row[key] - keys.lo);
        if (allowed[at] || !is_plain(row, width))
            return NULL;
        for (size_t i = 0; i < width; i++)
            columns[i * (size_t)span + at] = i == key ? 1 : row[i];
        count++;
    }
    if (2 * count <= span)
        return NULL;
    const Term **parts = scratch_terms(store, width);
    for (size_t i = 0; i < width; i++) {
        const Term *entry =
            term_lookup(store, x[key], keys.lo, store_data(store, columns + i * (size_t)span, (size_t)span));
        parts[i] = i == key ? entry : term_eq(store, x[i], entry);
    }
    return term_extremum(store, OP_MIN, parts, width);
}

const Term *term_table(Store *store, const Term **x, size_t width, const Data *rows) {
    const Term *matrix = table_by_key(store, x, width, rows);
    matrix = matrix ? matrix : table_as_matrix(store, x, width, rows);
    matrix = matrix ? matrix : table_as_function(store, x, width, rows);
    if (matrix)
        return matrix;
    if (rows->count <= WRITTEN_OUT_CELLS)
        return table_written_out(store, x, width, rows);
    const Term *parts[] = {term_list(store, x, width), store_node(store, OP_OPAQUE, 0, rows, NULL, 0)};
    return term_global(store, GLOBAL_TABLE, parts, 2);
}

const Term *holds_table(const Arguments *arguments) {
    size_t width = argument(arguments, 0)->count;
    const Data *rows = argument_data(arguments, 1);
    if (!rows || width == 0 || rows->count % width)
        return NULL;
    return term_table(arguments->store, argument_terms(arguments, 0), width, rows);
}
