/* Tests of the judge and of `verify`: mistakes are planted in finished runs, and both must catch each kind.
 */
#ifndef TESTS_ORACLE_PLANTED_H
#define TESTS_ORACLE_PLANTED_H

#include <stdbool.h>
#include <stddef.h>

/* Prints a line for each kind of mistake. True if each was caught in that many models. */
bool planted_run(size_t times);

#endif
