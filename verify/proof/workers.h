/* Proving the obligations in several processes, each with a solver of its own. */
#ifndef VERIFY_PROOF_WORKERS_H
#define VERIFY_PROOF_WORKERS_H

#include "verify/proof/prove.h"

typedef struct {
    const char *const *command; /* of the solver; ends with NULL */
    size_t workers;
    int64_t deadline;                                            /* by smt_clock */
    void (*progress)(size_t done, size_t total, size_t refuted); /* or NULL */
} Effort;

/* Its owner calls results_free. */
typedef struct {
    Verdict *verdicts; /* per obligation; VERDICT_SLOW for one that was not reached */
    Failure *failures; /* per obligation that is not proved */
    size_t shown;      /* a refuted obligation, if there is one */
    Text assignment;   /* that refutes it */
} Results;

/* False, with errno set, if no process could be started. */
bool prove_all(Results *results, Claims *claims, const Effort *effort);
void results_free(Results *results);

#endif
