/* A mapping in words, such as `swap x[3] <-> x[7]` or `values 2 <-> 3 in x[1], x[4]`. */
#ifndef EMIT_EXPLAIN_DESCRIBE_H
#define EMIT_EXPLAIN_DESCRIBE_H

#include "emit/additions.h"
#include "emit/print/print.h"
#include "rewrite/plan.h"

void describe_mapping(Printer *printer, const Mapping *mapping);

/* Completes each group's comment, which is the family of its first breaker, with that one's mapping. Only the
 * FlatZinc's own names are used, so the output depends on no other file. */
void describe_groups(Additions *additions, Problem *problem, const Plan *plan);

#endif
