/* Step 1: candidate mappings, one family at a time. Nothing here needs to be right: every candidate is
 * judged, and the judge derives the conditions under which it holds. */
#ifndef MAPPINGS_PROPOSE_H
#define MAPPINGS_PROPOSE_H

#include "ir/problem.h"
#include "mappings/mapping.h"

typedef enum {
    VERDICT_USELESS,     /* nothing came of it, and the proposer may rewind the store */
    VERDICT_CONDITIONAL, /* it gave a constraint, under conditions */
    VERDICT_SYMMETRY,    /* it takes every solution to a solution with the same objective */
    VERDICT_STOP,        /* it was not looked at: this family's budget has ended */
} Verdict;

typedef struct {
    Verdict (*judge)(void *context, const Mapping *mapping);
    void *context;
} Judge;

#endif
