/* The checker of certificates. It shares no logic with the code that derives constraints; docs/verify.md says
 * what it proves, and what it trusts. */
#ifndef VERIFY_VERIFY_H
#define VERIFY_VERIFY_H

#include "base/source.h"

typedef enum { SMT_Z3, SMT_CVC5 } SmtSolver;

typedef struct {
    Source *input, *output;
    const Source *certificate;
    bool strict; /* demand that every best solution survives, whatever the certificate says */
    SmtSolver solver;
    size_t jobs;
    int time_limit;                                              /* seconds */
    void (*progress)(size_t done, size_t total, size_t refuted); /* called now and then, unless NULL */
} Verification;

/* Appends the findings to `out`, and any other message to `error`. The result is STATUS_DONE if all was
 * proved, STATUS_CONTRADICTION if anything was refuted or is unaccounted for, and else STATUS_UNDECIDED; or
 * it is STATUS_BAD_INPUT for a damaged or mismatched file, or STATUS_FAILURE if the solver does not run. */
Status verify(const Verification *verification, Text *out, Text *error);

#endif
