/* A call of any predicate that the checker knows, with random arguments that fit its signature. */
#ifndef TESTS_ORACLE_GENERATOR_CALLS_H
#define TESTS_ORACLE_GENERATOR_CALLS_H

#include "tests/oracle/checker/meaning.h"
#include "tests/oracle/generator/builder.h"

/* The first array of integer variables is `row`, and the other arrays are as long. Other variables come from
 * the row or are new; new scalars are added to Builder.results. */
void post_call(Builder *b, const Meaning *meaning, const char *name, Form form, const Row *row);
/* The same for a predicate named by one of the words. */
void post_named(Builder *b, const char *names, size_t arity, const Row *row);
void post_random_call(Builder *b, const Row *row);

#endif
