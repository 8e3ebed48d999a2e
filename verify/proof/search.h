/* Trying every assignment. On a few variables under wide sums, such as a short permutation, that is much
 * faster than an SMT solver. */
#ifndef VERIFY_PROOF_SEARCH_H
#define VERIFY_PROOF_SEARCH_H

#include "verify/proof/smt.h"

/* Whether the nodes can all be evaluated, and their variables have few enough assignments. */
bool search_is_possible(const Dag *dag, const Nodes *nodes);
/* A search is possible on the nodes below the roots. Whether some assignment makes every root positive.
 * SMT_UNKNOWN if there are too many to try in about that many milliseconds. */
SmtAnswer search_assignments(Dag *dag, const Nodes *roots, int64_t patience);

#endif
