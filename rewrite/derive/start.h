/* Keeping the user's start: a solution that has all the start values is never cut. */
#ifndef REWRITE_DERIVE_START_H
#define REWRITE_DERIVE_START_H

#include "ir/problem.h"
#include "rewrite/derive/breaker.h"

/* Adds "this is not the start" to the scond of each breaker that could cut it. */
void start_spare(Problem *problem, Breakers *breakers);

#endif
