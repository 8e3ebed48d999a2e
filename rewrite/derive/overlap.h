/* Symmetries that hold only where the domains overlap. A compiler drops from a constraint whatever a domain
 * rules out, so two orders that differ only in their due dates get counts over different periods. But scond
 * keeps each moved decision to the values that stay inside the domains. Let ρ take every other value to one
 * of those: under scond, ρ changes nothing, so σ(c) holds if ρ(σ(c)) is the same term as ρ(c') for a c' in C.
 */
#ifndef REWRITE_DERIVE_OVERLAP_H
#define REWRITE_DERIVE_OVERLAP_H

#include "rewrite/derive/image.h"

typedef enum { OVERLAP_NONE, OVERLAP_UNTRIED, OVERLAP_OPEN } OverlapState;

/* A zeroed one is ready for use. Its owner calls overlap_free. */
typedef struct {
    OverlapState state;
    size_t condition_count; /* of the deriver's, that come from the domains */
    VEC(Move) moves;
    Mapping mapping;
    Images images;         /* under σ and then ρ, while it is open */
    Terms constraints;     /* those that ρ changes, by id */
    const Term *objective; /* under ρ */
} Overlap;

void overlap_free(Overlap *overlap);

#endif
