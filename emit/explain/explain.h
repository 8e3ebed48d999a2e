/* A run for a person, as docs/explain.md describes it. `chosen` lists the breakers to show, in ascending
 * order. Each function appends to `out`. */
#ifndef EMIT_EXPLAIN_EXPLAIN_H
#define EMIT_EXPLAIN_EXPLAIN_H

#include "emit/explain/account.h"

/* With `fold`, only the first of each kind of constraint are shown, and long terms are cut sooner. */
void explain_text(Text *out, const Account *account, const Indices *chosen, bool fold);

/* The constraints as MiniZinc items. Returns how many had to be left out. */
size_t explain_mzn(Text *out, const Account *account, const Indices *chosen);

/* The recovered problem, with its decisions in the order of the search. */
void explain_problem(Text *out, const Account *account);

#endif
