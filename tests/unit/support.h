/* What every unit test program shares. */
#ifndef TESTS_UNIT_SUPPORT_H
#define TESTS_UNIT_SUPPORT_H

#include <check.h>

/* Runs and frees the suite, and returns the exit status for main. A suite without tests fails. */
int run_suite(Suite *suite);

#endif
