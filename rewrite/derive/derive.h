/* Steps 2 to 4 for one mapping at a time. This folder says what is true, and guesses at no cost. */
#ifndef REWRITE_DERIVE_DERIVE_H
#define REWRITE_DERIVE_DERIVE_H

#include "rewrite/derive/breaker.h"
#include "rewrite/derive/differences.h"
#include "rewrite/derive/order.h"
#include "rewrite/derive/overlap.h"
#include "rewrite/derive/strategy.h"
#include "rewrite/derive/viewpoint.h"

/* Example 8: where a constraint is wide, the condition is either on what changes, or the whole image. */
typedef enum { VARIANT_CHEAP, VARIANT_EXACT } Variant;

/* Its owner calls deriver_free. */
typedef struct {
    Problem *problem;
    Store *store;
    const Order *order;
    Strategy strategy;
    Images images;
    Viewpoint viewpoint;
    Differences differences;
    Overlap overlap;
    bool *has_twin;           /* per sum of the problem: whether another is as wide, and could be its image */
    uint32_t *classes;        /* per decision, for the lexicographic order */
    const Term **unary_facts; /* per decision: what the constraints on it alone say, or NULL */
    Affine objective;
    Terms conditions; /* scond as a conjunction */
    size_t size;      /* of the conditions, by the strategy */
    int64_t work_end;

    /* Set by the caller. Each makes the conditions hold less often, so that db cuts less. */
    const Term *guard;     /* if not NULL, scond includes it */
    bool with_search_only; /* cut a solution only for one that the search meets earlier */
    bool symmetries_only;  /* give up at the first condition */

    const bool *assumed; /* per constraint: the caller has shown that σ keeps it; or NULL */

    /* Of the last derivation. */
    Variant variant;
    RuleSet rules;
    bool variants_differ; /* whether the other variant may give another constraint */
    uint32_t blocker;     /* the constraint that ruled the mapping out, or NO_INDEX */
} Deriver;

void deriver_init(Deriver *deriver, Problem *problem, const Order *order, Strategy strategy);
void deriver_free(Deriver *deriver);

/* The mapping must last until the next one is begun. False if the work of the store passed `work_end`. */
bool deriver_begin(Deriver *deriver, const Mapping *mapping, int64_t work_end);
/* False if no constraint comes of the mapping. */
bool derive(Deriver *deriver, Variant variant, Breaker *breaker);

#endif
