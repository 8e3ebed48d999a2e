/* Small, almost symmetric FlatZinc models from seeds. */
#ifndef TESTS_ORACLE_GENERATOR_GENERATE_H
#define TESTS_ORACLE_GENERATOR_GENERATE_H

#include "base/text.h"
#include "tests/oracle/checker/meaning.h"

/* Appends the model, one item a line. */
void generate_model(Text *out, uint64_t seed);
/* Appends a model that is one call of the predicate, with no objective. */
void generate_call(Text *out, const Meaning *meaning, const char *name, Form form, uint64_t seed);

#endif
