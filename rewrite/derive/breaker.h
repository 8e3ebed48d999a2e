/* A dominance breaking constraint, with all that it was derived from. Its terms belong to the store. */
#ifndef REWRITE_DERIVE_BREAKER_H
#define REWRITE_DERIVE_BREAKER_H

#include "mappings/mapping.h"
#include "rewrite/derive/rules.h"

/* On the solutions of the problem, db is equivalent to not (scond and ocond). */
typedef struct {
    Mapping mapping;
    const Term *scond;
    const Term *ocond;
    const Term *db;
    RuleSet rules;
    bool is_symmetry; /* scond is true and the objective never changes */
    bool is_ordering; /* it is a symmetry, or can be broken just like one, if only where domains overlap */
} Breaker;

typedef VEC(Breaker) Breakers;

/* How the search for the constraints of one family went. */
typedef struct {
    size_t tried;   /* candidate mappings */
    size_t derived; /* constraints that came of them */
    size_t posted;
    bool out_of_budget; /* candidates were left untried because the budget ended */
    bool gave_up;       /* or because the first ones yielded nothing */
    uint32_t blocker;   /* the index in Problem.constraints that ruled out the most candidates, or NO_INDEX */
    size_t blocked;     /* how many it ruled out */
} FamilyAccount;

#endif
