/* What must be proved, in three steps. Together they show that the output keeps a best solution.
 *
 * 1. Settling. Some variables are not functions of the rest, such as a bounded objective. Giving each its
 *    value from the certificate takes every solution to a settled one that is no worse.
 * 2. Witnesses. Each takes a settled solution that meets its condition to one that comes earlier in the
 * order. So the first settled solution meets no condition.
 * 3. Additions. A settled solution that meets no condition satisfies each added constraint, for some value of
 *    the new variables. */
#ifndef VERIFY_PROOF_CLAIMS_H
#define VERIFY_PROOF_CLAIMS_H

#include "verify/proof/tour.h"

typedef struct {
    const Node *variable, *image;
} Change;

typedef struct {
    const char *family;
    uint32_t offset; /* in the output, of the first constraint that posts it */
    const Node *condition;
    const Node *negation; /* of the condition */
    const Change *changes;
    size_t count;
    size_t tour; /* if not 0, the witness is the reversal at these stops of tour `tour - 1` */
    size_t stops[2];
} Witness;

/* Goals that must follow from a theory. */
typedef struct {
    const Theory *theory;
    const Node *const *goals;
    size_t count;
} Lemma;

typedef struct {
    Dag dag;
    const Node *any_time; /* NULL, or a variable that nothing changes: a fact holds for all its values */
    /* Step 1 */
    Theory written;
    const Node *objective; /* to be minimised; 0 for `satisfy` */
    Replacement settling;
    Facts side_conditions;  /* they must follow from `written` */
    VEC(Lemma) lemmas;      /* about circuits */
    VEC(Theory *) theories; /* that only lemmas have */
    /* Step 2 */
    Theory settled;
    Nodes order; /* smaller is earlier. It starts with the objective, and the rest are bounded below */
    VEC(Witness) witnesses;
    VEC(Tour) tours;
    /* Step 3 */
    Theory posted; /* `settled`, and the negation of each condition */
    Facts additions;

    bool is_strict;   /* the order is the objective alone */
    bool has_choices; /* some variable takes any value that fits */
    bool is_partial;  /* the certificate leaves a variable open, so an assignment refutes nothing */
} Claims;

#endif
