/* How often and how early a constraint cuts, measured on dives. After some constraints are chosen the dives
 * are improved by their mappings, so that the next ones are measured on what is left to cut. */
#ifndef REWRITE_SELECT_SAMPLES_H
#define REWRITE_SELECT_SAMPLES_H

#include "ir/problem.h"
#include "rewrite/derive/breaker.h"
#include "rewrite/select/tuning.h"

enum { LANES = 32 };

/* A term's value in each dive, and after how many bits of search it was known. */
typedef struct {
    int32_t values[LANES];
    int32_t depths[LANES];
} Lanes;

/* Its owner calls samples_free. */
typedef struct {
    Problem *problem;
    const Tuning *tuning;
    size_t lanes;     /* 0 until the dives are first needed */
    size_t stride;    /* of `values` */
    int32_t *values;  /* per decision and lane; those of plain terms fit */
    uint32_t *broken; /* per decision: the lanes that break a constraint on it */
    uint32_t *rank;   /* per decision: its index in the search */
    uint32_t *depth;  /* per decision */
    uint32_t deepest;
    int32_t *leftmost;   /* per decision; NULL until needed */
    bool leftmost_holds; /* it seems to be a solution */
    bool on_leftmost;    /* all lanes take those values */
    VEC(Lanes) rows;
    size_t variable_rows;
    Indices row_terms; /* per row */
    Indices row_of;    /* per term: valid if that row has the term */
    Integers operands;
} Samples;

typedef struct {
    int64_t often; /* the share of dives that it cuts, out of CERTAIN */
    int64_t early; /* the share of the search that is left when it does */
    size_t width;  /* how many decisions it is on */
    bool is_guess; /* too few dives were solutions where it matters, so all were counted */
} Estimate;

void samples_free(Samples *samples);
Estimate samples_estimate(Samples *samples, const Breaker *breaker);
/* The most bits of search between the first decision that the mapping moves and the cut, among the dives that
 * are cut in favour of a solution that the search meets later. */
int64_t samples_reach(Samples *samples, const Breaker *breaker);
/* NULL if the constraint keeps the leftmost dive, or that is no solution. Else a condition on one moved
 * decision that is false there.
 */
const Term *samples_guard(Samples *samples, const Breaker *breaker);
/* The first decision that the mapping moves, in the order of the search, once there are dives. */
const Branch *samples_first_moved(const Samples *samples, const Mapping *mapping);
/* The share of the search that comes after a decision, once there are dives. */
static inline int64_t samples_share_below(const Samples *samples, uint32_t decision) {
    return (int64_t)CERTAIN * (samples->deepest + 1 - samples->depth[decision]) / (samples->deepest + 1);
}

/* The breakers before `first` hold already. */
void samples_improve(Samples *samples, const Breaker *breakers, size_t count, size_t first, int64_t work);

#endif
