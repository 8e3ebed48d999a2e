/* The automorphism search, by nauty. Its callbacks have no argument for a context, but most are given the
 * graph, so the context is a struct that starts with it. */
#include "base/checked.h"
#include "base/hash.h"
#include "mappings/automorphism/graph.h"

#include <nausparse.h>

enum { ARCS_PER_WORK = 8, LEAST_NODES = 8 };

typedef struct {
    sparsegraph sparse;
    const Indices *points;
    Arena *arena;
    Permutations *generators;
    Indices base;  /* the points that are fixed in turn on the way to the first leaf */
    int64_t nodes; /* how many more may be visited */
    bool at_leaf;  /* the first leaf has been reached */
    bool too_deep; /* and the nodes do not suffice for so many levels */
} Search;

/* The cell of the least vertex that is not yet fixed. Off the first path, nauty hints at that path's cell. */
static int choose_cell(graph *g, int *lab, int *ptn, int level, int tc_level, boolean digraph, int hint,
                       int m, int n) {
    Search *search = (Search *)g;
    if (search->at_leaf)
        return targetcell_sg(g, lab, ptn, level, tc_level, digraph, hint, m, n);
    int least = n;
    int chosen = 0;
    for (int i = 0, start = 0; i < n; i++) {
        if (ptn[start] > level && lab[i] < least) {
            least = lab[i];
            chosen = start;
        }
        start = ptn[i] > level ? start : i + 1;
    }
    if ((size_t)least < search->points->count)
        VEC_PUSH(&search->base, (uint32_t)least);
    return chosen;
}

/* Each level costs at least one more path from there to a leaf. */
static int64_t nodes_for_depth(size_t depth) {
    return (int64_t)(depth * (depth + 3) / 2);
}

static int compare_points(const void *left, const void *right) {
    return compare64(*(const uint32_t *)left, *(const uint32_t *)right);
}

/* Where even the first leaf is out of reach, all points that are still free count as its deepest levels. */
static void end_first_path(Search *search, const int *lab, const int *ptn, int level, int n) {
    for (int i = 0; i < n; i++)
        if ((ptn[i] > level || (i && ptn[i - 1] > level)) && (size_t)lab[i] < search->points->count)
            VEC_PUSH(&search->base, (uint32_t)lab[i]);
    VEC_SORT(&search->base, compare_points);
    search->too_deep = nodes_for_depth(search->base.count) > search->nodes;
    search->at_leaf = true;
}

static void count_node(graph *g, int *lab, int *ptn, int level, int cells, int tc, int code, int m, int n) {
    (void)tc, (void)code, (void)m;
    Search *search = (Search *)g;
    if (!search->at_leaf && (cells == n || level > search->nodes))
        end_first_path(search, lab, ptn, level, n);
    if (--search->nodes < 0 || search->too_deep)
        nauty_kill_request = 1;
}

static boolean record_if_automorphism(graph *g, int *image, boolean digraph, int m, int n) {
    Search *search = (Search *)g;
    if (!isautom_sg(g, image, digraph, m, n))
        return FALSE;
    size_t count = 0;
    for (size_t i = 0; i < search->points->count; i++)
        count += (size_t)image[i] != i;
    Arrow *arrows = ARENA_NEW(search->arena, Arrow, count);
    for (size_t i = 0, k = 0; i < search->points->count; i++)
        if ((size_t)image[i] != i)
            arrows[k++] = (Arrow){search->points->items[i], search->points->items[image[i]]};
    if (count)
        VEC_PUSH(search->generators, (Permutation){arrows, count});
    return TRUE;
}

/* So that every automorphism passes through record_if_automorphism. */
static boolean never_assume(int *ptn, int level, boolean digraph, int n) {
    (void)ptn, (void)level, (void)digraph, (void)n;
    return FALSE;
}

/* Nauty takes neither loops nor repeated edges. */
static void drop_repeats(sparsegraph *sparse, Arena *arena) {
    int *last = ARENA_NEW(arena, int, (size_t)sparse->nv);
    for (int vertex = 0; vertex < sparse->nv; vertex++) {
        int *neighbours = sparse->e + sparse->v[vertex];
        int kept = 0;
        last[vertex] = vertex + 1;
        for (int i = 0; i < sparse->d[vertex]; i++) {
            if (last[neighbours[i]] != vertex + 1)
                neighbours[kept++] = neighbours[i];
            last[neighbours[i]] = vertex + 1;
        }
        sparse->d[vertex] = kept;
        sparse->nde += (size_t)kept;
    }
}

static sparsegraph sparse_of(const Graph *source, Arena *arena) {
    size_t count = source->colours.count;
    sparsegraph sparse = {.nv = (int)count, .vlen = count, .dlen = count, .elen = 2 * source->edges.count};
    sparse.v = ARENA_NEW(arena, size_t, count + 1);
    sparse.d = ARENA_NEW(arena, int, count);
    sparse.e = ARENA_NEW(arena, int, sparse.elen + 1);
    VEC_EACH (edge, &source->edges)
        for (size_t i = 0; i < 2; i++)
            sparse.v[edge->ends[i] + 1]++;
    for (size_t vertex = 0; vertex < count; vertex++)
        sparse.v[vertex + 1] += sparse.v[vertex];
    VEC_EACH (edge, &source->edges)
        for (size_t i = 0; i < 2; i++)
            sparse.e[sparse.v[edge->ends[i]] + (size_t)sparse.d[edge->ends[i]]++] = (int)edge->ends[1 - i];
    drop_repeats(&sparse, arena);
    return sparse;
}

typedef struct {
    uint64_t colour;
    int vertex;
} Coloured;

static int compare_coloured(const void *left, const void *right) {
    const Coloured *a = left;
    const Coloured *b = right;
    return a->colour != b->colour ? (a->colour < b->colour ? -1 : 1) : a->vertex - b->vertex;
}

static void run_nauty(Search *search, const Graph *source, Arena *arena) {
    size_t count = source->colours.count;
    Coloured *sorted = ARENA_NEW(arena, Coloured, count);
    for (size_t i = 0; i < count; i++)
        sorted[i] = (Coloured){source->colours.items[i], (int)i};
    sort_items(sorted, count, sizeof(Coloured), compare_coloured);
    int *lab = ARENA_NEW(arena, int, count);
    int *ptn = ARENA_NEW(arena, int, count);
    for (size_t i = 0; i < count; i++) {
        lab[i] = sorted[i].vertex;
        ptn[i] = i + 1 < count && sorted[i + 1].colour == sorted[i].colour;
    }
    dispatchvec dispatch = dispatch_sparse;
    dispatch.targetcell = choose_cell;
    dispatch.isautom = record_if_automorphism;
    dispatch.cheapautom = never_assume;
    DEFAULTOPTIONS_SPARSEGRAPH(options);
    options.defaultptn = FALSE;
    options.tc_level = 0;
    options.usernodeproc = count_node;
    options.dispatch = &dispatch;
    int words = SETWORDSNEEDED((int)count);
    int room = 100 * words;
    statsblk statistics;
    nauty((graph *)search, lab, ptn, NULL, ARENA_NEW(arena, int, count), &options, &statistics,
          ARENA_NEW(arena, setword, (size_t)room), room, words, (int)count, NULL);
    nauty_kill_request = 0;
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
}

/* Nauty finds the generators of the deepest levels first, but those of the first levels matter most. */
static void fix_deep_levels(Search *search, Graph *source) {
    while (search->base.count && nodes_for_depth(search->base.count) > search->nodes / 2) {
        uint32_t point = VEC_POP(&search->base);
        source->colours.items[point] = hash_mix(hash_mix(source->colours.items[point], 0), point);
    }
    search->base.count = 0;
    search->at_leaf = search->too_deep = false;
}

void graph_generators(Graph *source, int64_t budget, Arena *arena, Permutations *generators) {
    Indices points = {0};
    graph_reduce(source, budget, &points);
    int64_t node_cost = (int64_t)(1 + source->colours.count + 2 * source->edges.count / ARCS_PER_WORK);
    Search search = {.points = &points, .arena = arena, .generators = generators};
    search.nodes = budget / node_cost;
    Arena scratch = {0};
    if (points.count && search.nodes >= LEAST_NODES) {
        search.sparse = sparse_of(source, &scratch);
        run_nauty(&search, source, &scratch);
    }
    if (search.too_deep) {
        fix_deep_levels(&search, source);
        run_nauty(&search, source, &scratch);
    }
    arena_free(&scratch);
    VEC_FREE(&search.base);
    VEC_FREE(&points);
}
