/* Choosing the posted constraints that are on one variable. */
#ifndef EMIT_EXPLAIN_FOCUS_H
#define EMIT_EXPLAIN_FOCUS_H

#include "emit/explain/account.h"

/* Appends the indices of the breakers whose mapping moves, or whose db holds, a decision under the variable
 * or array `name`; of all breakers if it is NULL. Returns false if the model has nothing of that name. */
bool focus_on(Indices *chosen, const Account *account, const char *name);

#endif
