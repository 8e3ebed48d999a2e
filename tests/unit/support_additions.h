/* Solving Additions by brute force, from the FlatZinc meaning of each builtin. */
#ifndef TESTS_UNIT_SUPPORT_ADDITIONS_H
#define TESTS_UNIT_SUPPORT_ADDITIONS_H

#include "emit/additions.h"

/* In how many ways the new variables satisfy the new constraints, where Decl d has `values[d]`. The value of
 * a set variable has bit m for each member m. Fails the test on a line that some solver would misread. */
int additions_solutions(const Additions *additions, const Model *model, const int64_t *values);

#endif
