/* What follows about a difference of two terms from chains of constraints x - y <= c, and from a maximum
 * being at least each of its operands. */
#ifndef REWRITE_DERIVE_DIFFERENCES_H
#define REWRITE_DERIVE_DIFFERENCES_H

#include "ir/problem.h"

/* Of decisions: from - to <= most. */
typedef struct {
    uint32_t from, to;
    int64_t most;
} Difference;

/* Its owner calls differences_free. */
typedef struct {
    Problem *problem;
    VEC(Difference) all; /* between nodes */
    uint32_t *nodes;     /* per decision: its node from 1, or 0 */
    size_t node_count;
    int64_t **greatest; /* per node, once asked for: the most by which it can exceed each other one */
} Differences;

void differences_init(Differences *differences, Problem *problem);
void differences_free(Differences *differences);

/* Bounds of the term that hold on every solution. */
Range differences_bounds(Differences *differences, const Term *term);

#endif
