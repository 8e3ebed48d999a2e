/* Step 1: candidate mappings, one family at a time. Nothing here needs to be right: every candidate is
 * evaluated, and the evaluation derives the conditions under which it holds. */
#ifndef MAPPINGS_PROPOSE_H
#define MAPPINGS_PROPOSE_H

#include "ir/problem.h"
#include "mappings/mapping.h"

typedef enum {
    VERDICT_USELESS,     /* nothing came of it, and the proposer rewinds the store */
    VERDICT_CONDITIONAL, /* it gave a constraint, under conditions */
    VERDICT_SYMMETRY,    /* it takes every solution to a solution with the same objective */
    VERDICT_STOP,        /* it was not looked at: this family's budget has ended */
} Verdict;

typedef struct {
    Family family;
    Verdict (*evaluate)(void *context, const Mapping *mapping, bool symmetries_only);
    void *context;
    bool symmetries_only; /* the evaluation takes nothing else */
    bool persistent;      /* go on after a run of useless candidates */
    int64_t work_end;     /* of the store, at which the evaluation says VERDICT_STOP */
    int64_t stall_limit;  /* it also does after this much without a result */
    unsigned families;    /* all that are selected, as a set */
} Request;

typedef struct Proposer Proposer;

/* The caller calls proposer_free. */
Proposer *proposer_new(Problem *problem, int effort);
void proposer_free(Proposer *proposer);

/* Proposes each candidate once, the likelier first. False if some were left out for lack of promise. */
bool propose(Proposer *proposer, Request request);
/* Proposes the model's hints. Each has its own family, and the one in the request is not read. */
void propose_hints(Proposer *proposer, Request request);

#endif
