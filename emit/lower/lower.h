/* Turning the plan's constraints into FlatZinc: the builtins that every solver reads, and where the plan
 * knows its solver, also what that one has. */
#ifndef EMIT_LOWER_LOWER_H
#define EMIT_LOWER_LOWER_H

#include "emit/additions.h"
#include "rewrite/plan.h"

/* Fills the zeroed `additions`, and lists the breakers that they state in `written`. A breaker that cannot be
 * written is left out whole. */
void lower_plan(Additions *additions, Indices *written, Problem *problem, const Plan *plan);

#endif
