/* Reversals. With the arcs a -> b and c -> d of a circuit, the path from b to c is turned round, which makes
 * the arcs a -> c and b -> d; or, if that path has a depot, the path from d to a is. Which variables this
 * changes depends on the solution, so it is no replacement, and rests on this lemma instead:
 *
 *   The result is a circuit. It lacks the two old arcs and has the two new ones. Each other arc stays, or is
 * turned round; and neither end of one that is turned round is a depot.
 *
 * So what holds of every circuit still holds; a condition on an arc still holds if it is the same both ways;
 * and a sum of costs that are the same both ways changes only by those of the four arcs. */
#ifndef VERIFY_PROOF_TOUR_H
#define VERIFY_PROOF_TOUR_H

#include "verify/node/circuit.h"
#include "verify/node/theory.h"

#define NO_STOP SIZE_MAX

/* A node whose successor is a variable, with the chain of fixed arcs that leads to it. */
typedef struct {
    const Node *next, *previous; /* variables; `previous` may be NULL */
    int64_t entry;               /* the value of a `next` that leads here */
    int64_t exit;                /* the value of a `previous` that leads back here */
    bool is_depot;
} Stop;

typedef struct Costs Costs;

typedef struct {
    Circuit circuit;
    VEC(Stop) stops;
    /* From tour_analyse: */
    const Node **arcs; /* per pair of stops: what the facts on one stop say where that arc is taken */
    Nodes wide_facts;  /* the other facts that a reversal may break */
    Memo variable;     /* per node: the one variable of the tour below it; 0 for none, and 1 for several */
    Costs **costs;     /* per node of the theory, once it is needed */
    size_t node_count;
} Tour;

/* Finds the stops of `tour->circuit`. False unless the successors are constants or distinct variables. The
 * owner calls tour_free either way. */
bool tour_find_stops(Tour *tour);
size_t tour_stop_of(const Tour *tour, const Node *next);
/* Appends to `goals` what must follow from the theory before tour_reversal may be relied on. False if the
 * predecessors are not distinct variables with distinct values, on all stops or on none. */
bool tour_analyse(Tour *tour, Dag *dag, const Theory *theory, const Nodes *order, Nodes *goals);
void tour_free(Tour *tour);

/* Appends goals that, where they and the condition hold, make the reversal at the two distinct stops take a
 * solution of the theory to one that is earlier in the order. They are sufficient, but not necessary. */
void tour_reversal(Tour *tour, Dag *dag, const size_t *stops, const Node *condition, const Nodes *order,
                   Nodes *goals);

#endif
