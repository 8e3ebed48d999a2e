/* Random hints. They make fzndom judge mappings that it would never propose itself: cycles, copies that are
 * not one to one, long steps, and products of these. */
#ifndef TESTS_ORACLE_GENERATOR_HINTS_H
#define TESTS_ORACLE_GENERATOR_HINTS_H

#include "tests/oracle/generator/builder.h"

/* An annotation for the solve item, over these integers. */
const char *random_hints(Builder *b, const Row *variables, const Row *costs);

#endif
