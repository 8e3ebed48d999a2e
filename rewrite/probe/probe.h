/* A short depth-first search with propagation, which follows the model's annotation as a solver would. It is
 * seeded and counts work, so it gives the same result on every machine. */
#ifndef REWRITE_PROBE_PROBE_H
#define REWRITE_PROBE_PROBE_H

#include "ir/problem.h"

typedef struct {
    bool ran;      /* false if the problem has something that cannot be propagated */
    bool finished; /* it has a proof, or a solution of a model without objective */
    int64_t solutions, failures, nodes;
    int64_t extra_cuts; /* failures and narrowings in the problem that came of the extra constraints */
    int64_t best;       /* the objective of the last solution; INFINITE if there was none */
    int64_t work;       /* in all */
    int64_t first_work; /* until the first solution */
    int64_t size;       /* of the propagators */
    double explored;    /* the share of the search space that it has passed */
} Probe;

typedef struct Prober Prober;

/* Under the problem's constraints and `extra`. The caller calls prober_free. */
Prober *prober_new(const Problem *problem, const Terms *extra);
/* Goes on until it has done about so much work in all. Pauses do not change its course. */
Probe prober_advance(Prober *prober, int64_t work);
void prober_free(Prober *prober);

/* A whole search, for about so much work. */
Probe probe_run(const Problem *problem, const Terms *extra, int64_t work);

#endif
