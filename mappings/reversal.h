/* flip_sub_seq, seen through successor variables: the stretch of a tour between two of its arcs is reversed.
 * Which decisions that changes depends on the solution. All of this is in the store's arena. */
#ifndef MAPPINGS_REVERSAL_H
#define MAPPINGS_REVERSAL_H

#include "ir/term/term.h"

/* A node of a circuit whose successor is open, together with the chain of fixed arcs that leads to it. */
typedef struct {
    uint32_t successor;   /* its decision */
    uint32_t predecessor; /* its decision in the inverse of the successors, or UINT32_MAX */
    int64_t entry;        /* the value of a successor that leads to it */
    int64_t exit;         /* the value of a predecessor that leads back to it */
    bool is_depot;        /* it is never inside a reversed stretch */
} TourNode;

typedef struct {
    const Term *circuit; /* the constraint: a GLOBAL_CIRCUIT or GLOBAL_SUBCIRCUIT */
    TourNode *nodes;
    size_t count;
} Tour;

/* With the arcs a -> b and c -> d: if the path from b to c has no depot, it is reversed, which makes the arcs
 * a -> c and b -> d. Otherwise the path from d to a is, which makes c -> a and d -> b. The predecessors and
 * any Numbering follow, and all other decisions keep their values. */
typedef struct {
    const Tour *tour;
    uint32_t a, c; /* indices of nodes */
} Reversal;

#endif
