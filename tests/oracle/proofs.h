/* The checker of certificates on the generator's models. */
#ifndef TESTS_ORACLE_PROOFS_H
#define TESTS_ORACLE_PROOFS_H

#include "tests/oracle/judge/judge.h"
#include "verify/verify.h"

/* Filters the model and returns what `verify` says; `why` gets its findings. With `is_damage`, the
 * certificate is written before the run is tampered with. */
Status prove_model(const char *text, const Conditions *conditions, bool is_damage, SmtSolver solver,
                   Text *why);

/* Proves that many models, with the options that the judge gives them. True if each was proved whole, but for
 * a few with predicates that the checker leaves uninterpreted. */
bool proofs_run(uint64_t first_seed, size_t count, SmtSolver solver);

#endif
