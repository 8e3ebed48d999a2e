/* Steps 0 to 4 for a whole problem: the dominance breaking constraints to post, and an account of the search
 * for them. Terms and mappings belong to the problem's store. */
#ifndef REWRITE_PLAN_H
#define REWRITE_PLAN_H

#include "ir/predicates/solvers.h"
#include "rewrite/derive/breaker.h"
#include "rewrite/derive/order.h"

typedef struct Plan {
    Order order;
    Breakers breakers; /* to be posted, those of one family together */
    FamilyAccount families[FAMILY_COUNT];
    const char *held_back; /* why no family was tried, or NULL */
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
