/* Boolean tables of decisions, read back as sets of values. Results are in the given arena. */
#ifndef EMIT_PRINT_CASES_H
#define EMIT_PRINT_CASES_H

#include "ir/term/term.h"

/* The values at which something holds, and those at which it does not. Holes of domains are in neither. */
typedef struct {
    IntSet in, out;
} Split;

/* The values of the first decision that have one and the same row, and that row. */
typedef struct {
    Split rows, columns;
} Case;

typedef struct {
    const Case *items;
    size_t count;
} Cases;

/* Of an OP_TABLE whose index is a decision. */
Split cases_of_values(Arena *arena, const Store *store, const Term *table);

/* The rest are for an OP_TABLE2 over x and y. This says whether it depends only on x - y, and how. */
bool cases_of_difference(Arena *arena, const Store *store, const Term *table, Split *split);
Cases cases_of_rows(Arena *arena, const Store *store, const Term *table);
/* Whether one of the two forms above is short enough to read. */
bool cases_are_few(const Store *store, const Term *table);

#endif
