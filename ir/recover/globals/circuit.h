/* Finding `circuit` and `subcircuit` in their decompositions, which number the nodes along the tour. The
 * arrays of the file only suggest a Numbering. It is accepted once the constraints on its variables are shown
 * to say exactly what the global does, however the library wrote them and the compiler simplified them. */
#ifndef IR_RECOVER_GLOBALS_CIRCUIT_H
#define IR_RECOVER_GLOBALS_CIRCUIT_H

#include "ir/recover/recovery.h"

enum { NODE_LIMIT = 128 };

/* The successors are a permutation of the labels. Whether the constraints, with the domains of the
 * numbering's decisions, can be met exactly if they form a tour. Sets `is_partial`. False too once the
 * store's work passes `work_end`. */
bool numbering_is_exact(Store *store, Numbering *numbering, const Terms *constraints, int64_t work_end);

/* Whether the term is a constant, or a decision plus a constant. */
static inline bool is_order(const Term *term) {
    return term && term->is_expressible &&
           (term->op == OP_CONST || term->op == OP_VAR ||
            (term->op == OP_SUM && term->count == 1 && term->parts[0].coef == 1 &&
             term_part(term, 0)->op == OP_VAR));
}

/* The decision in an order; NULL for a constant. */
static inline const Term *order_decision(const Term *order) {
    return order->op == OP_VAR ? order : order->op == OP_SUM ? term_part(order, 0) : NULL;
}

static inline int64_t order_offset(const Term *order) {
    return order->op == OP_VAR ? 0 : order->constant;
}

#endif
