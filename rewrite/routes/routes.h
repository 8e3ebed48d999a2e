/* Mappings on tours. A circuit is read as a set of arcs, each with its costs and with a condition on the
 * other decisions. What is the same in both directions survives a reversal, so only the two new arcs need a
 * condition (2-opt). In a giant tour, where a label tells which vehicle serves each node, two vehicles can
 * also exchange their routes. Like rewrite/derive, this folder says what is true. */
#ifndef REWRITE_ROUTES_ROUTES_H
#define REWRITE_ROUTES_ROUTES_H

#include "rewrite/derive/derive.h"

typedef struct Routes Routes;

typedef struct {
    bool symmetries_only;
    bool within_routes; /* also 2-opt on two arcs of one vehicle in a giant tour */
    int64_t cells; /* the most pairs of arcs that may be looked at; turning a whole route round needs none */
} ReversalLimits;

/* Reads the problem's circuits. The caller calls routes_free. */
Routes *routes_read(Problem *problem);
void routes_free(Routes *routes);

/* Moves the arc out of each depot ahead of the other keys of its tour, so that it alone breaks a tie, and
 * makes a length that is only limited a tie-break. This must come before any derivation under the order. */
void routes_lead(Routes *routes, Order *order);

/* These append to `out`, and count in the account of flip_sub_seq and of val_perm. */
void routes_reverse(const Routes *routes, const Order *order, ReversalLimits limits, Breakers *out,
                    FamilyAccount *account);
void routes_exchange(const Routes *routes, Deriver *deriver, Breakers *out, FamilyAccount *account);

#endif
