/* From a FlatZinc file back to the problem that it states. */
#ifndef IR_RECOVER_RECOVER_H
#define IR_RECOVER_RECOVER_H

#include "ir/problem.h"

/* The model has passed predicates_check. `effort` sizes the budgets. The caller calls problem_free. */
Problem *problem_recover(const Model *model, int effort);

#endif
