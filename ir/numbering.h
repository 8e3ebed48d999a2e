/* The variables with which a decomposition of `circuit` or `subcircuit` numbers the nodes. The problem has
 * the global in its place, and they are retired. A Numbering is in the store's arena. */
#ifndef IR_NUMBERING_H
#define IR_NUMBERING_H

#include "ir/term/term.h"

/* Node i has the label `first + i`. The tour starts at `origin`, and the node k steps on has the order
 * `order[origin] + k`. Nodes outside a subcircuit have the remaining orders, in any way. */
typedef struct Numbering {
    const Term *const *successors; /* per node: a decision or a constant */
    const Term *const *order;      /* per node: a decision plus a constant, or a constant as for the origin */
    const Term *last;              /* a decision that is the label of the node before the origin, or NULL */
    size_t count, origin;
    int64_t first;
    bool is_partial; /* it is a subcircuit */
    const struct Numbering *next;
} Numbering;

#endif
