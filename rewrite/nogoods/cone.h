/* What replacing the values of a few decisions does to the terms above them, whatever the other decisions
 * are. It costs the terms that it reaches, and a wide sum costs only its reached parts. */
#ifndef REWRITE_NOGOODS_CONE_H
#define REWRITE_NOGOODS_CONE_H

#include "ir/problem.h"

/* A decision that keeps its value still narrows the terms above it. */
typedef struct {
    uint32_t decision;
    int64_t before, after;
} Replacement;

typedef struct {
    const Term *term;
    Range before, after;
    Range change;  /* after - before; of a list, 0 or any value */
    uint32_t link; /* 1 + the index of the Link to its first reached part, or 0 */
} Shift;

typedef struct {
    uint32_t slot;
    uint32_t next;
} Link;

typedef struct {
    const Problem *problem;
    VEC(Shift) shifts; /* of the terms reached */
    VEC(Link) links;
    Indices heap;
    uint32_t *shift_of; /* per term: 1 + its index in `shifts`, or 0 */
    Range *ranges;      /* per term: room for the arguments of term_range */
    int64_t *values;    /* per decision: room for the arguments of term_value */
    size_t moving;      /* how many replacements change a value */
    int64_t work;
} Cone;

void cone_init(Cone *cone, const Problem *problem);
void cone_free(Cone *cone);
/* The decisions are distinct. Results last until the next call. */
void cone_propagate(Cone *cone, const Replacement *replacements, size_t count);
/* Fills in a shift that is not a sum from those of its parts (shift.c). */
void cone_derive(Cone *cone, Shift *shift);
/* Narrows the change of a sum where parts that share an unknown decision cancel (cancel.c). */
void cone_cancel(Cone *cone, Shift *sum);

/* Whether the term is over two decisions and can be evaluated at each value of `support[side]`. */
bool term_is_pairwise(const Store *store, const Term *term, size_t side);

static inline Shift cone_shift(const Cone *cone, const Term *term) {
    uint32_t at = cone->shift_of[term->id];
    return at ? cone->shifts.items[at - 1] : (Shift){term, term->bounds, term->bounds, {0, 0}, 0};
}

static inline bool shift_is_still(const Shift *shift) {
    return shift->change.lo == 0 && shift->change.hi == 0;
}

/* Whether a Boolean that held before still holds. */
static inline bool shift_is_safe(const Shift *shift) {
    return shift->change.lo >= 0 || shift->after.lo >= 1;
}

#define LINKS_EACH(item, cone, shift)                                                                 \
    for (const Link *(item) = (shift)->link ? &(cone)->links.items[(shift)->link - 1] : NULL; (item); \
         (item) = (item)->next ? &(cone)->links.items[(item)->next - 1] : NULL)

#endif
