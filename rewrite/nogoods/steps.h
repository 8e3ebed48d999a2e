/* The decisions that value moves range over, and what changing one of them alone does. A move is a few such
 * steps made one after another, so it gains at least the total of their worst cases, and at most the total
 * of their best ones. Most moves are settled by these two totals. */
#ifndef REWRITE_NOGOODS_STEPS_H
#define REWRITE_NOGOODS_STEPS_H

#include "rewrite/nogoods/bits.h"
#include "rewrite/nogoods/cone.h"
#include "rewrite/nogoods/nogoods.h"

enum { OBJECTIVE_ROW = 0 };

/* A decision with one of its values. Atoms are in the order of the search. */
typedef struct {
    int64_t value;
    uint32_t decision;
    uint32_t first, count; /* the atoms of that decision */
    uint32_t first_step;   /* the step to atom `first + i` is `first_step + i`; one of them stays */
    uint32_t first_share, share_count;
    uint32_t first_tally, tally_count;
} Atom;

/* What an atom adds to the two bounds of the sum that an opaque row compares. */
typedef struct {
    int64_t lo, hi;
    uint32_t row;
    bool is_exact; /* no part of the sum has both this decision and another */
} Tally;

/* What an atom adds to Order.sums[sum]. */
typedef struct {
    uint32_t sum;
    int64_t value;
} Share;

/* Something that a move must not make worse: the objective, one side of a wide linear constraint, or any
 * other constraint, which is opaque: it can lose 1, and gain nothing. */
typedef struct {
    uint32_t constraint; /* NO_INDEX for the objective */
    uint32_t group;      /* the decisions under it if it is opaque, else 0 */
    bool permutes; /* it is an all_different of decisions, which only an exchange of values is sure to keep */
} Row;

/* A term that a step shares with other decisions. Only with one of these in the move can the step be shown
 * to gain more than its worst case, and then at most `width` more. */
typedef struct {
    int64_t width;
    uint32_t group;     /* the decisions under the term */
    uint32_t neighbour; /* those that share its one other decision, which help if they move; or 0 */
} Joint;

/* What a step gains in a row. */
typedef struct {
    int64_t worst, best;
    uint32_t row;
    uint32_t first_joint, joint_count;
    bool opaque;
} Effect;

typedef struct {
    uint16_t from, to;
    uint32_t first_effect, effect_count;
    uint8_t length;   /* no shorter move can make up for it */
    bool is_screened; /* it reaches no constraint that a few atoms could violate */
} Step;

typedef struct {
    VEC(Atom) atoms;
    VEC(Step) steps;
    VEC(Effect) effects;
    VEC(Row) rows;
    VEC(Share) shares;
    VEC(Joint) joints;
    VEC(Tally) tallies;
    BitMatrix groups;   /* sets of whole decisions; group 0 is empty */
    BitMatrix supports; /* per row: the atoms that can gain in it, or are under it if it is opaque */
    BitMatrix related;  /* per first atom: those with which it shares a joint */
    bool truncated;     /* decisions were left out for lack of budget */
} Steps;

typedef struct {
    size_t atoms;   /* at most UINT16_MAX */
    int64_t domain; /* the most values of one decision */
    int64_t work;   /* in Cone.work */
    bool searched_only;
} StepLimits;

/* The caller calls steps_free. */
void steps_build(Steps *steps, Cone *cone, const Order *order, StepLimits limits);
void steps_free(Steps *steps);

/* Notes that the decision of the atom `first` is in a group. */
typedef struct {
    uint32_t group;
    uint32_t first;
    bool direct; /* the group is of a term, not of a neighbour */
} GroupEntry;

typedef VEC(GroupEntry) GroupEntries;

/* Fills in the matrices and each step's length (relations.c). */
void steps_relate(Steps *steps, const GroupEntries *entries, size_t groups);

/* Of a decision with two values. */
static inline size_t other_atom(const Atom *atoms, size_t atom) {
    return 2 * (size_t)atoms[atom].first + 1 - atom;
}

static inline const Effect *step_effects(const Steps *steps, const Step *step) {
    return steps->effects.items + step->first_effect;
}

#define EFFECTS_EACH(effect, steps, step)                    \
    for (const Effect *(effect) = step_effects(steps, step); \
         (effect) < step_effects(steps, step) + (step)->effect_count; (effect)++)

#endif
