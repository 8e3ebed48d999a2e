/* The objective of a sequencing problem, rewritten so that a change to the sequence is short and is known
 * early in the search. The form equals the objective wherever the permutation's own constraint holds.
 *
 * With place[item] as the decisions, "Ann stands beside Bob" is |place[Ann] - place[Bob]| = 1, and reversing
 * a stretch may change every such term. Over the inverse, item[place], the objective is a sum of
 * likes[item[p], item[p + 1]], of which a reversal changes two. If the model lacks the inverse, this module
 * makes decisions for it, which never leave it. */
#ifndef REWRITE_DERIVE_VIEWPOINT_H
#define REWRITE_DERIVE_VIEWPOINT_H

#include "ir/problem.h"
#include "mappings/mapping.h"
#include "rewrite/derive/rules.h"

typedef struct {
    uint32_t decision;
    int64_t label; /* the value that stands for it on the other side */
} Member;

typedef VEC(Member) Side;

typedef struct {
    uint32_t stamp;
    const Term *term;
} Replaced;

/* Its owner calls viewpoint_free. */
typedef struct {
    Problem *problem;
    Store *store;
    Side sides[2];    /* each in the order of its labels; the second is the inverse of the first */
    bool is_invented; /* the second side is not in the model */
    const Term *form; /* NULL if there is nothing better than the objective */
    RuleSet rules;    /* that gave the form */
    bool form_is_invented;
    uint32_t last_searched; /* of the side that the search takes */
    VEC(Replaced) replaced; /* per term */
    uint32_t stamp;
} Viewpoint;

/* May add retired decisions to the store. */
void viewpoint_init(Viewpoint *viewpoint, Problem *problem);
void viewpoint_free(Viewpoint *viewpoint);

/* σ(f) - f wherever θ and σ(θ) are both solutions; NULL if this module has no form for the mapping. */
const Term *viewpoint_change(Viewpoint *viewpoint, const Mapping *mapping);

/* dual.c: the objective over the second side; NULL if that would not be simple. */
const Term *rule_dual_objective(Viewpoint *viewpoint);

/* The index of a decision in a side, or the side's length. */
static inline size_t side_index(const Side *side, uint32_t decision) {
    size_t index = 0;
    while (index < side->count && side->items[index].decision != decision)
        index++;
    return index;
}

#endif
