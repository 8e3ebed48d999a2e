/* Seeded random terms with every operator but the globals, each made from the terms in a pool. */
#ifndef TESTS_UNIT_SUPPORT_TERM_POOL_H
#define TESTS_UNIT_SUPPORT_TERM_POOL_H

#include "base/rng.h"
#include "ir/term/term.h"

/* Its owner fills and frees `terms`. */
typedef struct {
    Store *store;
    Rng rng;
    Terms terms;
} TermPool;

int64_t pool_number(TermPool *pool, int64_t lo, int64_t hi);
const Term *pool_pick(TermPool *pool);
/* A Boolean that depends on the term. */
const Term *pool_condition(TermPool *pool, const Term *term);
/* It is not added to the pool. */
const Term *pool_new_term(TermPool *pool);

#endif
