/* Turning the plan's constraints into FlatZinc builtins that every supported solver reads. */
#ifndef EMIT_LOWER_LOWER_H
#define EMIT_LOWER_LOWER_H

#include "emit/additions.h"
#include "rewrite/plan.h"

/* Fills the zeroed `additions`. A breaker that cannot be written is removed from the plan, whole, and from
 * its family's count of posted constraints. */
void lower_plan(Additions *additions, Problem *problem, Plan *plan);

#endif
