/* Value moves on two or more small decisions, enumerated directly on numbers instead of through terms. */
#ifndef REWRITE_NOGOODS_NOGOODS_H
#define REWRITE_NOGOODS_NOGOODS_H

#include "rewrite/derive/breaker.h"
#include "rewrite/derive/order.h"

enum { LONGEST_NOGOOD = 4 };

typedef struct {
    size_t longest;
    size_t atoms;
    size_t nogoods;
    uint32_t domains[LONGEST_NOGOOD]; /* per length: the most values of one decision */
    int64_t step_work;
    int64_t work;        /* for all lengths together */
    int64_t stall_limit; /* work without a find */
    int64_t reward;      /* what each find adds to that */
    int64_t savings;     /* the most that it can come to */
    int64_t volume;      /* as in SearchLimits */
    bool selective;      /* leave out unsearched decisions, and what unit propagation derives from the rest */
} NogoodLimits;

/* Appends a breaker for each nogood found, shortest first, and fills in all of the account but `posted`.
 * `earlier` is what the other families derived. */
void nogoods_find(Breakers *out, FamilyAccount *account, Problem *problem, const Order *order,
                  const NogoodLimits *budget, const Breakers *earlier);

#endif
