/* What the constraints say about the model, in a few plain sentences. */
#ifndef EMIT_EXPLAIN_OVERVIEW_H
#define EMIT_EXPLAIN_OVERVIEW_H

#include "emit/explain/account.h"

/* Appends one line for each finding among the breakers in `chosen`. */
void overview_write(Text *out, const Account *account, const Indices *chosen);

#endif
