/* Random expressions whose form comes from Builder.shape alone. Building one again from the same state over
 * other variables gives the same expression of those, which is what makes a model almost symmetric. */
#ifndef TESTS_ORACLE_GENERATOR_SHAPES_H
#define TESTS_ORACLE_GENERATOR_SHAPES_H

#include "tests/oracle/generator/expressions.h"

/* Leaves are integers or Booleans. */
Value shaped_int(Builder *b, const Row *leaves, int depth);
Value shaped_bool(Builder *b, const Row *leaves, int depth, bool positive);
void shaped_constraint(Builder *b, const Row *leaves);

typedef enum {
    OVER_EACH,
    OVER_NEIGHBOURS,
    OVER_WINDOWS,
    OVER_PAIRS,
    OVER_RING,
    OVER_ALL,
    OVER_COUNT
} Pattern;

/* One constraint, posted on each group of the row that the pattern gives; by hazard on all but some. */
void post_over(Builder *b, const Row *row, Pattern pattern);
/* The same with an integer expression, whose values are returned. */
Row terms_over(Builder *b, const Row *row, Pattern pattern);

#endif
