/* Value moves on two or more small decisions, enumerated directly on numbers instead of through terms. */
#ifndef REWRITE_NOGOODS_NOGOODS_H
#define REWRITE_NOGOODS_NOGOODS_H

#include "rewrite/plan.h"

/* Appends a breaker for each nogood found, shortest first, and fills in all of the account but `posted`.
 * `earlier` is what the other families derived. With SELECT_AUTO, nogoods that unit propagation derives from
 * the others are left out. */
void nogoods_find(Breakers *out, FamilyAccount *account, Problem *problem, const Order *order,
                  const Settings *settings, const Breakers *earlier);

#endif
