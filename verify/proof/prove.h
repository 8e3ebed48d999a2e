/* The claims as a list of obligations that can be proved in any order: those of step 1, then one for each
 * witness, then one for each added fact. */
#ifndef VERIFY_PROOF_PROVE_H
#define VERIFY_PROOF_PROVE_H

#include "verify/proof/claims.h"
#include "verify/proof/query.h"

/* Where an obligation failed. */
typedef enum { FAILED_FACT, FAILED_DOMAIN, FAILED_ORDER } FailureKind;

typedef struct {
    FailureKind kind;
    uint32_t offset;      /* of the fact in the output */
    const char *variable; /* that leaves its domain */
} Failure;

typedef struct {
    Claims *claims;
    Query query;
    Failure failure; /* of the latest obligation */
    Replacement moved, fixed, moved_fixed;
    Memo kept[2], lemmas[2], focus, known;
} Prover;

size_t settling_obligations(const Claims *claims);
size_t obligation_count(const Claims *claims);
/* The witnesses [*first, *end) are those of the group of constraints that the added fact is in. */
void witnesses_of(const Claims *claims, const Fact *addition, size_t *first, size_t *end);

/* The owner calls prover_free. */
void prover_init(Prover *prover, Claims *claims, Smt *smt);
void prover_free(Prover *prover);
/* `patience` is in milliseconds for each call of the solver. Leaves the Dag as it was. */
Verdict prove_obligation(Prover *prover, size_t obligation, int64_t patience);

#endif
