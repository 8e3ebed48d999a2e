/* One tour as a matrix of arcs, and what the files of this folder share. */
#ifndef REWRITE_ROUTES_ARCS_H
#define REWRITE_ROUTES_ARCS_H

#include "rewrite/routes/routes.h"

/* A sum of costs of arcs, in the objective or under a constraint. A constant is taken from each row so that,
 * on the arcs that may be reversed, the costs are the same in both directions. */
typedef struct {
    int64_t *costs;      /* per arc */
    int direction;       /* -1 if it must not rise, +1 if it must not fall, 0 for neither */
    bool is_objective;   /* the objective falls if it does */
    uint32_t constraint; /* or NO_INDEX */
    const Term *total;   /* those costs as a term, unless they have a vehicle */
    const Term *vehicle; /* a constant if they are the costs on the route of that vehicle alone; else NULL */
    bool breaks_ties;    /* it is a part of Arcs.length */
} Measure;

typedef enum { USE_NONE, USE_IMPLIED, USE_ONE_ARC, USE_MANY_ARCS } TourUse;

/* The vehicle that leaves a node, and the one that reaches it: one decision, or at a depot two constants. */
typedef struct {
    const Term *out, *in;
} Vehicle;

typedef struct {
    Problem *problem;
    Store *store;
    Arena *arena;
    Tour *tour;
    size_t count;            /* of nodes */
    uint32_t *node_of;       /* per decision: the node whose successor or predecessor it is, or NO_INDEX */
    uint32_t *tour_decision; /* per term: the one such decision under it, NO_INDEX, or SEVERAL */
    TourUse *uses;           /* per constraint */
    const Term *
        *conditions; /* per arc: what USE_ONE_ARC constraints say where it is taken; false if it cannot be */
    Vehicle *vehicles; /* per node, or NULL */
    VEC(Measure) measures;
    const Term *length; /* the total of the measures that are only limited, if that is a level of f' */
    bool is_reversible;
    uint32_t blocker; /* if not, a constraint that rules reversals out, or NO_INDEX */
} Arcs;

#define SEVERAL (NO_INDEX - 1)

struct Routes {
    Arena arena;
    VEC(Arcs) tours;
};

/* tour.c: NULL if the circuit is over anything but distinct small decisions and constants. */
Tour *tour_of(Problem *problem, const Term *circuit);
/* Whether `other` is the same tour on the predecessors. */
bool tour_is_inverse(const Tour *tour, const Tour *other);

/* arcs.c: fills in all up to `conditions`. */
void arcs_read(Arcs *arcs);
/* The term with each decision that has an entry in `images` replaced; NULL if the term is too large. */
const Term *term_substituted(Store *store, const Term *term, const Term *const *images);

/* depots.c: marks the depots and finds the vehicles. True if the conditions allow a reversal between depots.
 */
bool depots_find(Arcs *arcs);
/* That one vehicle serves both ends of an arc; true without vehicles. */
const Term *same_vehicle(const Arcs *arcs, size_t from, size_t to);

/* measures.c: false if the objective or a constraint on many arcs is more than bounds on measures. */
bool measures_read(Arcs *arcs);
/* False if a measure differs by direction between nodes that are no depots. */
bool measures_balance(Arcs *arcs);
/* Makes `length` the last of the order's sums, if there are such measures and no other sum is on the tour. */
void measures_break_ties(Arcs *arcs, Order *order);
/* Whether a reversal may change a sum of the order other than `length`. */
bool has_foreign_sum(const Arcs *arcs, const Order *order);

static inline const Term *arc_condition(const Arcs *arcs, size_t from, size_t to) {
    return arcs->conditions[from * arcs->count + to];
}

/* A loop, which leaves a node out of a subcircuit, is no arc. */
static inline bool arc_exists(const Arcs *arcs, size_t from, size_t to) {
    return arc_condition(arcs, from, to) != arcs->store->zero;
}

static inline bool is_depot(const Arcs *arcs, size_t node) {
    return arcs->tour->nodes[node].is_depot;
}

/* Whether the measure counts on a stretch that may run from one node to another. */
static inline bool measure_applies(const Arcs *arcs, const Measure *measure, size_t from, size_t to) {
    return !measure->vehicle || ((!is_depot(arcs, from) || arcs->vehicles[from].out == measure->vehicle) &&
                                 (!is_depot(arcs, to) || arcs->vehicles[to].in == measure->vehicle));
}

#endif
