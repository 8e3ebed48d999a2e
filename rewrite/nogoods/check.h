/* Whether one value move is sound: whatever the other decisions are, every constraint that held still holds,
 * and f' strictly improves. This is the only place where a nogood is accepted. */
#ifndef REWRITE_NOGOODS_CHECK_H
#define REWRITE_NOGOODS_CHECK_H

#include "rewrite/nogoods/set.h"

typedef struct {
    const Steps *steps;
    const Order *order;
    Cone *cone;        /* which also counts the work */
    Range *gains;      /* per row; 0 between calls */
    int64_t *tie_sums; /* per tie-break; 0 between calls */
    size_t *blocked;   /* per constraint: how many moves it ruled out */
    size_t tried;
} MoveChecker;

void move_checker_init(MoveChecker *checker, const Steps *steps, const Order *order, Cone *cone);
void move_checker_free(MoveChecker *checker);
/* The steps are on distinct decisions. GAIN_NONE also if what they replace is seen to violate a constraint.
 */
Gain move_check(MoveChecker *checker, const Step *const *move, size_t length);

#endif
