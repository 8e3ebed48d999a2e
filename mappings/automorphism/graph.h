/* Undirected graphs with coloured vertices and labelled edges, and generators of their automorphisms. Only
 * what these do to the first vertices, the points, is of interest. Colours and labels are hashes. */
#ifndef MAPPINGS_AUTOMORPHISM_GRAPH_H
#define MAPPINGS_AUTOMORPHISM_GRAPH_H

#include "base/arena.h"
#include "base/vec.h"

#include <stdbool.h>

typedef struct {
    uint32_t ends[2];
    uint64_t label;
} Edge;

/* Its owner calls graph_free. */
typedef struct {
    VEC(uint64_t) colours;
    VEC(Edge) edges;
    size_t point_count;
} Graph;

typedef struct {
    uint32_t from, to;
} Arrow;

/* Of points: where each one that moves goes, in ascending order of `from`. */
typedef struct {
    const Arrow *arrows;
    size_t count;
} Permutation;

typedef VEC(Permutation) Permutations;

static inline uint32_t graph_vertex(Graph *graph, uint64_t colour) {
    VEC_PUSH(&graph->colours, colour);
    return (uint32_t)graph->colours.count - 1;
}

static inline void graph_edge(Graph *graph, uint32_t a, uint32_t b, uint64_t label) {
    VEC_PUSH(&graph->edges, (Edge){{a, b}, label});
}

static inline void graph_free(Graph *graph) {
    VEC_FREE(&graph->colours);
    VEC_FREE(&graph->edges);
}

/* graph_reduce.c: leaves a graph with the same automorphisms, whose labels mean nothing, and that lacks the
 * vertices that are plainly fixed. `points` gets the old number of each point that is left, in order. */
void graph_reduce(Graph *graph, int64_t budget, Indices *points);

/* graph_search.c: appends generators, with their arrows in `arena`, and uses up the graph. Each fixes as many
 * of the first points as it can and moves the next one the least way, so interchangeable things come as
 * exchanges of neighbours. Where the budget does not suffice, they generate a subgroup. */
void graph_generators(Graph *source, int64_t budget, Arena *arena, Permutations *generators);

#endif
