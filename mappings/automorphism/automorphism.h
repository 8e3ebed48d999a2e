/* The problem as a graph, whose automorphisms are candidate mappings. The points are pairs of a decision and
 * a value, and a permutation of them that takes (x, v) to (y, w) gives y the value w where x had v. */
#ifndef MAPPINGS_AUTOMORPHISM_AUTOMORPHISM_H
#define MAPPINGS_AUTOMORPHISM_AUTOMORPHISM_H

#include "mappings/automorphism/graph.h"
#include "mappings/proposer.h"

/* ---- points.c ---- */

typedef struct {
    uint32_t decision;
    int64_t value;
} Point;

/* A decision that is listed has a point for each value. Any other has one for each bound, and can only be
 * shifted or mirrored. The points are in the order in which the search tries them. */
typedef struct {
    VEC(Point) all;
    struct {
        uint32_t first; /* NO_INDEX for a decision that occurs nowhere */
        uint32_t count;
        uint32_t *slots; /* the point of each value from the lower bound on, if it is listed */
    } * of;
    Arena arena;
} Points;

/* Lists the decisions whose values the problem looks at one by one, if they have at most `limit` in all.
 * The caller calls points_free. */
Points points_find(const Problem *problem, int64_t limit);
void points_free(Points *points);
/* NO_INDEX if there is none. */
uint32_t point_at(const Points *points, const Store *store, uint32_t decision, int64_t value);
/* Whether the term is x = y or x != y for two decisions or elements; `equal` tells which. */
bool is_variable_equation(const Term *term, bool *equal);

/* The one or two decisions that select an item of an element, and their number; 0 for any other term. */
size_t element_axes(const Term *element, const Term **axes);

/* Appends the arrows of a mapping that permutes the points. */
typedef VEC(Arrow) Arrows;
void points_moved(const Points *points, Store *store, const Mapping *mapping, Arrows *arrows);
void points_draft(const Points *points, Proposer *proposer, Permutation permutation);

/* ---- draw_problem.c ---- */

/* What is to be preserved. */
typedef struct {
    const Term *objective; /* or NULL */
    const bool *left_out;  /* per constraint, or NULL */
    const uint32_t *pins;  /* per point: only those with the same number may be exchanged */
} Outline;

/* Fills an empty graph. False if it would have more than `limit` vertices and edges. */
bool graph_of_problem(Graph *graph, Problem *problem, const Points *points, Outline outline, size_t limit);

/* ---- group.c ---- */

/* Adds the other elements of each small group that the generators make, and the powers of a rotation in a
 * large one. Then sorts all, those that move early points first. */
void group_complete(Permutations *elements, size_t point_count, Arena *arena);

/* Numbers the points so that the symmetries posted so far, where they order interchangeable things
 * completely, are no automorphisms any more. The result is in `arena`. */
uint32_t *group_pins(const Proposer *proposer, const Points *points, Arena *arena);

#endif
