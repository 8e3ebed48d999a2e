/* Enumerating the value moves of one length. Scopes of decisions that share terms come first, and within
 * each kind those early in the search, so that a budget that ends has gone where it matters most. */
#ifndef REWRITE_NOGOODS_SEARCH_H
#define REWRITE_NOGOODS_SEARCH_H

#include "rewrite/nogoods/check.h"

/* In Cone.work, counted from the start of the search. */
typedef struct {
    int64_t work;
    int64_t stall_limit; /* what may be spent on each kind of scope without finding anything */
    int64_t reward;      /* what each find adds to that */
    int64_t savings;     /* the most that it can come to */
    int64_t volume;      /* the most triples of atoms that share no term */
    uint32_t domain;     /* the most values of one decision */
} SearchLimits;

typedef enum { SEARCH_COMPLETE, SEARCH_GAVE_UP, SEARCH_OUT_OF_BUDGET } SearchEnd;

/* Appends one move for each assignment that it finds dominated, except those that `set` excludes. */
SearchEnd nogood_search(Nogoods *found, MoveChecker *checker, const NogoodSet *set, size_t length,
                        SearchLimits limits);

#endif
