/* Steps 0 to 4 for a whole problem: the dominance breaking constraints to post, and an account of the search
 * for them. Terms and mappings belong to the problem's store. */
#ifndef REWRITE_PLAN_H
#define REWRITE_PLAN_H

#include "ir/predicates/solvers.h"
#include "mappings/mapping.h"
#include "rewrite/derive/order.h"
#include "rewrite/derive/rules.h"

/* On the solutions of the problem, db is equivalent to not (scond and ocond). */
typedef struct {
    Mapping mapping;
    const Term *scond;
    const Term *ocond;
    const Term *db;
    RuleSet rules;
    bool is_symmetry; /* scond is true and the objective never changes */
    bool is_ordering; /* it is a symmetry, or can be broken just like one */
} Breaker;

typedef VEC(Breaker) Breakers;

typedef struct {
    size_t tried;   /* candidate mappings */
    size_t derived; /* constraints that came of them */
    size_t posted;
    bool out_of_budget; /* candidates were left untried because the budget ended */
    bool gave_up;       /* or because the first ones yielded nothing */
    uint32_t blocker;   /* the index in Problem.constraints that ruled out the most candidates, or NO_INDEX */
    size_t blocked;     /* how many it ruled out */
} FamilyAccount;

typedef struct Plan {
    Order order;
    Breakers breakers; /* to be posted, those of one family together */
    FamilyAccount families[FAMILY_COUNT];
    const Solver *solver;
    bool linear_only; /* the target takes only linear constraints */
    bool learning;    /* the solver is taken to learn nogoods */
} Plan;

/* The problem has no refusal. The caller calls plan_free. */
Plan *plan_make(Problem *problem, const Settings *settings);
/* Keeps only the breakers with these indices, which ascend. */
void plan_retain(Plan *plan, const Indices *kept);
void plan_free(Plan *plan);

#endif
