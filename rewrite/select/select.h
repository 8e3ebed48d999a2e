/* Choosing what to post: a constraint pays if the share of the search that it saves is more than the share by
 * which it slows every node. Candidates are offered one by one, and then chosen together, the best first,
 * each measured on what those before it leave. */
#ifndef REWRITE_SELECT_SELECT_H
#define REWRITE_SELECT_SELECT_H

#include "rewrite/select/samples.h"

typedef struct {
    uint32_t stamp;
    uint16_t sharers; /* how many candidates have the term */
    bool paid;        /* the model or a chosen constraint has it */
} Mark;

/* Its owner calls selector_free. */
typedef struct {
    Problem *problem;
    const Tuning *tuning;
    bool learning;
    Samples samples;
    VEC(Mark) marks; /* per term */
    uint32_t stamp;
    Breakers offered;
    /* Costs are about one for each operand of each propagator. */
    int64_t model_cost;
    int64_t spent;
    int64_t allowance;
} Selector;

void selector_init(Selector *selector, Problem *problem, const Tuning *tuning, bool learning);
void selector_free(Selector *selector);

/* Positive if the constraint may pay. */
int64_t selector_appraise(Selector *selector, const Breaker *breaker);
void selector_offer(Selector *selector, const Breaker *breaker);
/* Moves those that pay from the offered to `posted`, and forgets the rest. */
void selector_choose(Selector *selector, Breakers *posted);
/* Takes note of constraints that were posted without being chosen, from index `first` on. */
void selector_note(Selector *selector, const Breakers *posted, size_t first);

#endif
