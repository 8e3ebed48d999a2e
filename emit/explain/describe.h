/* A mapping in words, such as `swap x[3] <-> x[7]` or `values 2 <-> 3 in x[1], x[4]`. */
#ifndef EMIT_EXPLAIN_DESCRIBE_H
#define EMIT_EXPLAIN_DESCRIBE_H

#include "emit/additions.h"
#include "emit/print/print.h"
#include "rewrite/plan.h"

void describe_mapping(Printer *printer, const Mapping *mapping);
/* The names of the first `most` arrays and single variables in which it moves decisions. */
void describe_arrays(Printer *printer, const Mapping *mapping, size_t most);

/* Two values, or two variables or lists of them, that a mapping exchanges. */
typedef struct {
    Text sides[2];
    int64_t order[2];  /* in which to list such sides */
    Text scope;        /* the variables in which values are exchanged; else empty */
    bool moves_others; /* it does more than that */
} Exchange;

/* Fills the zeroed `exchange` if the mapping makes one. The caller calls exchange_free either way. */
bool describe_exchange(Printer *printer, const Mapping *mapping, Exchange *exchange);
void exchange_free(Exchange *exchange);

/* Completes each group's comment, which is the family of its first breaker, with that one's mapping. Only the
 * FlatZinc's own names are used, so the output depends on no other file. */
void describe_groups(Additions *additions, Problem *problem, const Plan *plan);

#endif
