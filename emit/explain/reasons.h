/* Why no more was added to a model. */
#ifndef EMIT_EXPLAIN_REASONS_H
#define EMIT_EXPLAIN_REASONS_H

#include "emit/explain/account.h"

typedef struct {
    const char *kind;       /* as docs/report.md lists them */
    const char *text;       /* one sentence, with what to try if anything helps */
    unsigned families;      /* the set of those that it is about; empty if it is about the whole model */
    size_t line;            /* of a blocking constraint or declaration; else 0 */
    const char *model_file; /* where the model has it, if the FlatZinc says; else NULL */
    size_t model_line;
    int64_t weight; /* how much it matters */
} Reason;

/* The caller calls reasons_free. */
typedef struct {
    Arena arena;
    VEC(Reason) list;
} Reasons;

/* Those that matter most come first. */
Reasons reasons_find(const Account *account);
void reasons_free(Reasons *reasons);

#endif
