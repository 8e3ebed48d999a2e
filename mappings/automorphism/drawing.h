/* Drawing terms into a graph, so that what the normal form may turn round makes no difference.
 *
 * A quantity has two poles: one vertex for itself and one for its negative, both measured from the middle of
 * its bounds. So x and 5 - x, a Boolean and its negation, and a minimum and the maximum of the negatives are
 * drawn alike. The poles of a decision are the points of its bounds. A sum of one part has no vertices: its
 * scale and offset go into the label of the edge that reaches it. */
#ifndef MAPPINGS_AUTOMORPHISM_DRAWING_H
#define MAPPINGS_AUTOMORPHISM_DRAWING_H

#include "mappings/automorphism/automorphism.h"

typedef struct {
    uint32_t at[2]; /* the negative, then the quantity */
} Poles;

/* A vertex that stands for a value of a decision, and of all that are compared with it. */
typedef struct {
    uint32_t vertex, decision;
    int64_t value;
} SharedValue;

typedef struct {
    Graph *graph;
    Store *store;
    const Points *points;
    size_t limit;
    Indices drawn;      /* per term: its first vertex, or 0 */
    uint32_t *hubs;     /* per decision: the vertex that joins its points, or 0 */
    bool *measured;     /* per decision: whether its values are used as numbers */
    bool *compared;     /* per decision: whether they are compared with another's for equality */
    uint32_t *families; /* a partition of the decisions by such comparisons */
    VEC(SharedValue) shared;
} Drawing;

/* Colours and labels. An operand's place is ROLE_PLACE plus its index. */
typedef enum {
    ROLE_POLES = 1,
    ROLE_HUB,
    ROLE_VALUE,
    ROLE_NEXT,
    ROLE_FIXED,
    ROLE_CONSTRAINT,
    ROLE_OBJECTIVE,
    ROLE_ADDEND,
    ROLE_MAXIMUM,
    ROLE_MEMBER,
    ROLE_EQUAL,
    ROLE_DIFFERENT,
    ROLE_ENTRY,
    ROLE_LINE,
    ROLE_ITEM,
    ROLE_LABEL,
    ROLE_OPERATOR,
    ROLE_PLACE,
} Role;

static inline uint64_t tagged(uint64_t role, uint64_t value) {
    return hash_mix(hash_mix(role, 0), value);
}

static inline bool drawing_is_full(const Drawing *drawing) {
    return drawing->graph->colours.count + drawing->graph->edges.count > drawing->limit;
}

/* Colours add up, so that the order in which they are given does not matter. */
static inline void tint(Drawing *drawing, uint32_t vertex, uint64_t role, uint64_t value) {
    drawing->graph->colours.items[vertex] += tagged(role, value);
}

/* Twice the middle of the bounds. */
static inline uint64_t centre_of(const Term *term) {
    return range_finite(term->bounds) ? (uint64_t)(term->bounds.lo + term->bounds.hi) : 0;
}

/* ---- draw_problem.c ---- */

uint32_t hub_of(Drawing *drawing, const Term *decision);
/* Whether the term is a decision that has a point for each value. */
bool is_listed(const Drawing *drawing, const Term *term);
/* Joins a vertex to the term, or to its negative. The label is made of the role and the term's scale. */
void join_scaled(Drawing *drawing, uint32_t vertex, const Term *term, bool positive, uint64_t role);
/* The same where the term's offset matters too, as seen from `origin`, which is doubled like a centre. */
void join(Drawing *drawing, uint32_t vertex, const Term *term, bool positive, uint64_t role, uint64_t origin);
/* Joins a vertex to a listed decision whose values must be permuted just as those of `other`. */
void join_compared(Drawing *drawing, uint32_t vertex, const Term *decision, const Term *other, Role role);
/* Of a set as seen from `centre`, upwards or downwards. */
uint64_t hash_centred(IntSet set, uint64_t centre, bool positive);

/* ---- draw_elements.c ---- */

/* Whether the term is an element whose index is a listed decision, or a row and a column that are. */
bool has_listed_index(const Drawing *drawing, const Term *term);

/* Whether it is a listed decision, or such an element of listed decisions and constants. */
bool is_label(const Drawing *drawing, const Term *term);

void draw_element(Drawing *drawing, const Term *element, Poles poles);

/* An OP_IN or OP_TABLE of an element that is a label. */
void draw_function_of_label(Drawing *drawing, const Term *function, Poles poles);

/* That the two parts of `sides`, which are labels, are equal. */
void draw_equation(Drawing *drawing, const Term *sides, uint32_t vertex);

/* ---- draw_terms.c ---- */

/* Adds what ties the poles of a term, which is no constant, decision or list, to its parts. */
void draw_term(Drawing *drawing, const Term *term, Poles poles);

#endif
