/* Step 0: the one order f' = lex(f, sums, decisions) that every mapping must improve. Smaller is better. */
#ifndef REWRITE_DERIVE_ORDER_H
#define REWRITE_DERIVE_ORDER_H

#include "ir/problem.h"
#include "rewrite/settings.h"

typedef struct {
    const Term *objective; /* Problem.objective */
    Terms sums;            /* tie-breaks; each is an OP_SUM of decisions, or of tables of one */
    VEC(Branch) keys;      /* compared in turn, by branch_rank; none in strict mode */
    uint32_t *rank;        /* per decision: its index in `keys`, or NO_INDEX */
    bool picks_sums;       /* the tie-breaks are fzndom's to choose */
} Order;

/* The caller calls order_free. */
void order_choose(Order *order, Problem *problem, const Settings *settings);
void order_free(Order *order);

#endif
