/* The last word on what is posted: a short search with the chosen constraints is compared with one without
 * them. Dives measure what one constraint cuts; only a search shows that together they fight the branching,
 * or cut nothing that propagation did not. */
#ifndef REWRITE_SELECT_PROBING_H
#define REWRITE_SELECT_PROBING_H

#include "rewrite/derive/breaker.h"
#include "rewrite/probe/probe.h"
#include "rewrite/select/tuning.h"

typedef struct {
    const Problem *problem;
    const Tuning *tuning;
    int64_t work;       /* for one search */
    bool protect_first; /* a late first solution counts against the constraints */
    bool drop_idle;     /* and so does cutting nothing */
} Probing;

/* Whether the plain search is over at once. */
bool probing_finds_easy(const Problem *problem, const Tuning *tuning);

/* Removes the breakers from index `first` on that the search does better without. */
void probing_filter(const Probing *probing, Breakers *breakers, size_t first);

/* Whether the search with some constraints is to be preferred to the plain one. */
bool probing_prefers(const Probing *probing, const Probe *with, const Probe *plain, bool only_orderings);

#endif
