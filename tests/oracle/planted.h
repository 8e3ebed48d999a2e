/* The test of the judge: mistakes are planted in finished runs, and each must be caught. */
#ifndef TESTS_ORACLE_PLANTED_H
#define TESTS_ORACLE_PLANTED_H

#include <stdbool.h>

/* Prints how soon each was caught, and returns whether all were. */
bool planted_run(void);

#endif
