/* Choosing what to post: a constraint pays if the share of the search that it saves is more than the share by
 * which it slows every node. */
#ifndef REWRITE_SELECT_H
#define REWRITE_SELECT_H

#include "rewrite/samples.h"

/* Its owner calls selector_free. */
typedef struct {
    Problem *problem;
    const Settings *settings;
    bool learning;
    Samples samples;
    VEC(uint32_t) marks; /* per term: PAID if the model or a chosen constraint has it, else a stamp */
    uint32_t stamp;
    int64_t model_cost; /* in the units of Worth.cost, like the next two */
    int64_t spent;
    int64_t allowance;
} Selector;

typedef struct {
    int64_t gain; /* out of CERTAIN */
    int64_t cost; /* about one for each operand of each new propagator */
} Worth;

void selector_init(Selector *selector, Problem *problem, const Settings *settings, bool learning);
void selector_free(Selector *selector);

Worth selector_appraise(Selector *selector, const Breaker *breaker);
/* The gain less the slowdown; it pays if that is positive. */
int64_t selector_profit(const Selector *selector, Worth worth);
/* Counts the constraint as posted. False, and nothing is counted, if the model has grown enough. */
bool selector_admit(Selector *selector, const Breaker *breaker);

#endif
