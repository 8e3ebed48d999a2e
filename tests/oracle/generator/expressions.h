/* Expressions, flattened into defined variables. Integer operands may be Booleans, which are converted. */
#ifndef TESTS_ORACLE_GENERATOR_EXPRESSIONS_H
#define TESTS_ORACLE_GENERATOR_EXPRESSIONS_H

#include "tests/oracle/generator/builder.h"

#define BOOLEAN ((Range){0, 1})

Value as_int(Builder *b, Value value);
Row as_ints(Builder *b, const Row *row);
Range hull_of(const Row *row);
Row ones(Builder *b, size_t count);

Value weighted_sum(Builder *b, const Row *weights, const Row *terms, int64_t offset);
Value sum_of(Builder *b, const Row *terms);
/* x + factor * y + offset */
Value combine(Builder *b, Value x, int64_t factor, Value y, int64_t offset);
/* Posts that the sum is "le", "eq" or "ne" the bound. */
void post_linear(Builder *b, const char *relation, const Row *weights, const Row *terms, int64_t bound);
/* Posts x + gap <= y. */
void post_before(Builder *b, Value x, int64_t gap, Value y);

Value maximum(Builder *b, const Row *terms);
Value minimum(Builder *b, const Row *terms);
/* A variable that is only bounded by the terms: from below if `sign` is 1, from above if it is -1. */
Value envelope(Builder *b, const Row *terms, int sign);
Value absolute(Builder *b, Value x);
Value product(Builder *b, Value x, Value y);
/* items[index], where the first item has the index `first`. */
Value element(Builder *b, Value index, int64_t first, const Row *items);

/* "_imp" if the style has it and the condition is only used `positive`ly, or by hazard; else "_reif". */
const char *reification(Builder *b, bool positive);
/* The truth of x + gap <= y, or of another relation among "eq", "ne", "le" and "lt". */
Value compare(Builder *b, const char *relation, Value x, int64_t gap, Value y, bool positive);
/* `connective` is "and" or "or". */
Value connect(Builder *b, const char *connective, const Row *conditions);
void require_any(Builder *b, const Row *conditions);

#endif
