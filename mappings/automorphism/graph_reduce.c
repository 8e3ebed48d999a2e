/* Colour refinement by hashing. A vertex that is alone in its colour is fixed, so once its neighbours have
 * taken in that colour it can go. Most models have no symmetry, and end here after a few rounds. */
#include "base/hash.h"
#include "mappings/automorphism/graph.h"

enum { VERTEX_COST = 4 };

/* Open addressing, on keys that are hashes already. */
typedef struct {
    uint64_t key, value;
} Slot;

typedef struct {
    Slot *slots;
    size_t mask;
} Table;

static Table table_new(size_t count) {
    size_t size = 2;
    while (size < count + count / 2 + 1)
        size *= 2;
    return (Table){heap_array(size, sizeof(Slot)), size - 1};
}

/* The value of a new key is 0. */
static uint64_t *table_at(const Table *table, uint64_t key) {
    size_t at = key >> 1 & table->mask;
    key |= 1;
    while (table->slots[at].key && table->slots[at].key != key)
        at = (at + 1) & table->mask;
    table->slots[at].key = key;
    return &table->slots[at].value;
}

typedef struct {
    Graph *graph;
    uint64_t *seen; /* per vertex: the sum of what its edges lead to */
    bool *alone;
    Indices open; /* the vertices that are not alone, in ascending order */
    size_t classes;
} Refiner;

static uint64_t blend(uint64_t a, uint64_t b) {
    return hash_mix(hash_mix(a, 0), b);
}

static void look_along_edges(Refiner *refiner) {
    Graph *graph = refiner->graph;
    size_t kept = 0;
    VEC_EACH (edge, &graph->edges) {
        refiner->seen[edge->ends[0]] += blend(edge->label, graph->colours.items[edge->ends[1]]);
        refiner->seen[edge->ends[1]] += blend(edge->label, graph->colours.items[edge->ends[0]]);
        if (!refiner->alone[edge->ends[0]] && !refiner->alone[edge->ends[1]])
            graph->edges.items[kept++] = *edge;
    }
    graph->edges.count = kept;
}

/* False if no class was split. */
static bool recolour(Refiner *refiner) {
    uint64_t *colours = refiner->graph->colours.items;
    Table sizes = table_new(refiner->open.count);
    size_t classes = refiner->graph->colours.count - refiner->open.count;
    VEC_EACH (vertex, &refiner->open) {
        colours[*vertex] = blend(colours[*vertex], refiner->seen[*vertex]);
        refiner->seen[*vertex] = 0;
        classes += (*table_at(&sizes, colours[*vertex]))++ == 0;
    }
    size_t kept = 0;
    VEC_EACH (vertex, &refiner->open) {
        refiner->alone[*vertex] = *table_at(&sizes, colours[*vertex]) == 1;
        if (!refiner->alone[*vertex])
            refiner->open.items[kept++] = *vertex;
    }
    refiner->open.count = kept;
    free(sizes.slots);
    bool split = classes > refiner->classes;
    refiner->classes = classes;
    return split;
}

static bool has_open_point(const Refiner *refiner) {
    return refiner->open.count && refiner->open.items[0] < refiner->graph->point_count;
}

static void keep_open_vertices(Refiner *refiner, Indices *points) {
    Graph *graph = refiner->graph;
    uint32_t *numbers = heap_array(graph->colours.count, sizeof(uint32_t));
    look_along_edges(refiner);
    graph->colours.count = 0;
    VEC_EACH (vertex, &refiner->open) {
        uint64_t colour = blend(graph->colours.items[*vertex], refiner->seen[*vertex]);
        numbers[*vertex] = graph_vertex(graph, colour);
        if (*vertex < graph->point_count)
            VEC_PUSH(points, *vertex);
    }
    VEC_EACH (edge, &graph->edges)
        *edge = (Edge){{numbers[edge->ends[0]], numbers[edge->ends[1]]}, edge->label};
    graph->point_count = points->count;
    free(numbers);
}

/* Between two colours one label goes without saying. An edge with another gets a vertex in its middle. */
static void replace_labels(Graph *graph) {
    Table usual = table_new(graph->edges.count);
    for (size_t i = 0, count = graph->edges.count; i < count; i++) {
        Edge edge = graph->edges.items[i];
        uint64_t pair =
            hash_mix(graph->colours.items[edge.ends[0]], 0) + hash_mix(graph->colours.items[edge.ends[1]], 0);
        uint64_t label = hash_mix(edge.label, 0) | 1;
        uint64_t *first = table_at(&usual, pair);
        *first = *first ? *first : label;
        if (*first == label)
            continue;
        uint32_t middle = graph->edges.items[i].ends[1] = graph_vertex(graph, blend(pair, label));
        graph_edge(graph, middle, edge.ends[1], 0);
    }
    free(usual.slots);
}

void graph_reduce(Graph *graph, int64_t budget, Indices *points) {
    size_t count = graph->colours.count;
    Refiner refiner = {graph, heap_array(count, sizeof(uint64_t)), heap_array(count, sizeof(bool)), {0}, 0};
    for (uint32_t vertex = 0; vertex < count; vertex++)
        VEC_PUSH(&refiner.open, vertex);
    for (bool split = true; split && budget > 0 && has_open_point(&refiner);) {
        budget -= (int64_t)(graph->edges.count + VERTEX_COST * refiner.open.count);
        look_along_edges(&refiner);
        split = recolour(&refiner);
    }
    if (!has_open_point(&refiner))
        refiner.open.count = graph->edges.count = 0;
    keep_open_vertices(&refiner, points);
    free(refiner.seen);
    free(refiner.alone);
    VEC_FREE(&refiner.open);
    replace_labels(graph);
}
