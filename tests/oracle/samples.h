/* Single calls of every predicate with their solutions by brute force, to be compared with real solvers. */
#ifndef TESTS_ORACLE_SAMPLES_H
#define TESTS_ORACLE_SAMPLES_H

#include <stdint.h>

/* Prints `count` lines of JSON for each predicate, or only for those among the words of `names` unless that
 * is NULL: its name and signature, the model, and the solutions under each reading. A solution lists the
 * variables' values in order; that of a set is a list of members. */
void samples_print(uint64_t count, const char *names);

#endif
