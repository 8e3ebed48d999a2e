/* The nogoods found so far, and what unit propagation derives from them. Leaving a nogood out is always
 * sound, so nothing here can cost an optimum. */
#ifndef REWRITE_NOGOODS_SET_H
#define REWRITE_NOGOODS_SET_H

#include "rewrite/nogoods/steps.h"

/* The first part of f' in which a move is sure to be better. */
typedef enum { GAIN_NONE, GAIN_OBJECTIVE, GAIN_TIE_BREAK, GAIN_LEX } Gain;

/* The atoms `from` are dominated by the atoms `to`. */
typedef struct {
    uint16_t from[LONGEST_NOGOOD], to[LONGEST_NOGOOD];
    uint8_t length;
    uint8_t gain; /* a Gain */
} Nogood;

typedef VEC(Nogood) Nogoods;

typedef struct {
    const Steps *steps;
    bool propagates;    /* false: only a nogood that contains another is left out */
    uint64_t *dead;     /* the atoms that are nogoods on their own */
    BitMatrix excluded; /* per atom: the atoms that cannot go with it */
    BitMatrix implied;  /* per atom: itself, and the atoms that must go with it */
    Nogoods kept;
    int64_t work;
} NogoodSet;

void nogood_set_init(NogoodSet *set, const Steps *steps, bool propagates);
void nogood_set_free(NogoodSet *set);
/* Takes note of what a Boolean that is posted anyway forbids, if it is over one or two decisions. `first_of`
 * has 1 + the first atom of each decision, or 0; `values` is room for a value of each. */
void nogood_set_assume(NogoodSet *set, const Term *term, const uint32_t *first_of, int64_t *values);
/* Keeps those of `found` that say something new. Calls go through the lengths in turn. The nogoods
 * are reordered. Those not reached when `work` passes `limit` are dropped. */
void nogood_set_add(NogoodSet *set, Nogoods *found, size_t length, int64_t limit);
/* If more than `most` are kept, drops those from index `first` on that the search comes to last, and
 * returns true. */
bool nogood_set_trim(NogoodSet *set, size_t first, size_t most);
/* The part of nogood_set_add for three or more atoms (reduce.c). */
void nogood_set_add_long(NogoodSet *set, Nogoods *found, int64_t limit);

#endif
