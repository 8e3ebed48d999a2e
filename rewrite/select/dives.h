/* Seeded dives: assignments made in the search's order, with random values that no constraint rules out at
 * once. They stand in for solutions when a constraint's worth is estimated, and need not be solutions. */
#ifndef REWRITE_SELECT_DIVES_H
#define REWRITE_SELECT_DIVES_H

#include "ir/problem.h"

/* Makes up to `most` dives, and at least one, within about `work`. Dive k gives decision d the value
 * `values[d * most + k]`. Bit k of `broken[d]` is set if it breaks a constraint on d. Returns how many were
 * made. */
size_t dives_make(Problem *problem, int32_t *values, uint32_t *broken, size_t most, int64_t work);
/* One dive that tries small or large values first, as the search does: a guess at its first solution. False
 * if it is seen to break a constraint. */
bool dives_make_leftmost(Problem *problem, int32_t *values, int64_t work);

#endif
