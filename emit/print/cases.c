#include "emit/print/cases.h"

#include <string.h>

enum { FEW_CASES = 5 };

/* What is known of a value. */
enum { MARK_OUT = 1, MARK_IN = 2 };

static Split split_of_marks(Arena *arena, const uint8_t *marks, Range bounds) {
    size_t span = (size_t)range_span(bounds);
    IntSet sets[2];
    for (int side = 0; side < 2; side++) {
        Range *ranges = ARENA_NEW(arena, Range, span);
        size_t count = 0;
        for (int64_t value = bounds.lo; value <= bounds.hi; value++)
            if (marks[value - bounds.lo] == (side ? MARK_OUT : MARK_IN))
                ranges[count++] = (Range){value, value};
        sets[side] = intset_of_ranges(arena, ranges, count);
    }
    return (Split){sets[0], sets[1]};
}

static IntSet domain_of(const Store *store, const Term *table, size_t slot) {
    return store_at(store, (uint32_t)term_part(table, slot)->constant)->domain;
}

static Split split_of_entries(Arena *arena, IntSet domain, const int64_t *entries, Range indices) {
    Range bounds = intset_bounds(domain);
    uint8_t marks[SMALL_SPAN] = {0};
    VALUES_EACH (value, domain)
        marks[value - bounds.lo] =
            entries[clamp64(value, indices.lo, indices.hi) - indices.lo] ? MARK_IN : MARK_OUT;
    return split_of_marks(arena, marks, bounds);
}

Split cases_of_values(Arena *arena, const Store *store, const Term *table) {
    Range indices = {table->constant, table->constant + table->data->count - 1};
    return split_of_entries(arena, domain_of(store, table, 0), table->data->values, indices);
}

static const int64_t *row_of(const Term *table, int64_t x) {
    return table->data->values +
           (x - term_part(table, 0)->bounds.lo) * range_span(term_part(table, 1)->bounds);
}

bool cases_of_difference(Arena *arena, const Store *store, const Term *table, Split *split) {
    Range columns = term_part(table, 1)->bounds;
    Range differences = range_add(term_part(table, 0)->bounds, range_scale(columns, -1));
    IntSet xs = domain_of(store, table, 0);
    IntSet ys = domain_of(store, table, 1);
    uint8_t marks[2 * SMALL_SPAN] = {0};
    VALUES_EACH (x, xs)
        VALUES_EACH (y, ys) {
            uint8_t *mark = &marks[x - y - differences.lo];
            *mark |= row_of(table, x)[y - columns.lo] ? MARK_IN : MARK_OUT;
            if (*mark == (MARK_IN | MARK_OUT))
                return false;
        }
    *split = split_of_marks(arena, marks, differences);
    return true;
}

Cases cases_of_rows(Arena *arena, const Store *store, const Term *table) {
    Range rows = term_part(table, 0)->bounds;
    Range columns = term_part(table, 1)->bounds;
    IntSet xs = domain_of(store, table, 0);
    Case *cases = ARENA_NEW(arena, Case, (size_t)range_span(rows));
    bool taken[SMALL_SPAN] = {0};
    size_t count = 0;
    VALUES_EACH (x, xs) {
        if (taken[x - rows.lo])
            continue;
        uint8_t marks[SMALL_SPAN] = {0};
        VALUES_EACH (other, xs) {
            bool same = memcmp(row_of(table, x), row_of(table, other),
                               (size_t)range_span(columns) * sizeof(int64_t)) == 0;
            marks[other - rows.lo] = same ? MARK_IN : MARK_OUT;
            taken[other - rows.lo] |= same;
        }
        cases[count].rows = split_of_marks(arena, marks, rows);
        cases[count++].columns =
            split_of_entries(arena, domain_of(store, table, 1), row_of(table, x), columns);
    }
    return (Cases){cases, count};
}

bool cases_are_few(const Store *store, const Term *table) {
    Arena arena = {0};
    Split split;
    bool few = cases_of_difference(&arena, store, table, &split) ||
               cases_of_rows(&arena, store, table).count <= FEW_CASES;
    arena_free(&arena);
    return few;
}
