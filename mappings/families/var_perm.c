/* var_perm: the automorphisms of the problem that the other families have missed, and then those of the
 * problem without its objective and without its few odd constraints. One that moves only values counts as a
 * val_perm. The graphs have budgets of their own, so that the evaluation's is left for the candidates. */
#include "mappings/automorphism/automorphism.h"

enum {
    GRAPH_SIZE = 400000,    /* vertices and edges */
    SEARCH_WORK = 12000000, /* about one for each vertex at each node of the search */
    RELAXED_SHARE = 4,      /* a problem with something left out gets one in this many of both */
    TRIES = 8,
    ODD_SHARE = 16, /* at most one in this many constraints is odd */
    ODD_SIZE = 32,  /* and its tree has at most so many nodes */
};

static int64_t allowed(const Proposer *proposer, int64_t amount) {
    int effort = proposer->problem->is_crowded ? 0 : proposer->effort;
    return (amount << 2 * effort) / 4 / (proposer->request.symmetries_only ? 1 : RELAXED_SHARE);
}

static Family family_of(const Points *points, Permutation permutation) {
    for (const Arrow *arrow = permutation.arrows; arrow < permutation.arrows + permutation.count; arrow++)
        if (points->all.items[arrow->from].decision != points->all.items[arrow->to].decision)
            return FAMILY_VAR_PERM;
    return FAMILY_VAL_PERM;
}

static void submit_all(Proposer *proposer, const Points *points, const Permutations *elements) {
    Stall stall = stall_begin(proposer, TRIES);
    VEC_EACH (element, elements) {
        proposer->request.family = family_of(points, *element);
        if (!(proposer->request.families >> proposer->request.family & 1))
            continue;
        draft_begin(proposer);
        points_draft(points, proposer, *element);
        Verdict verdict = draft_submit(proposer);
        if (!stall_allows(proposer, &stall, verdict))
            break;
    }
    proposer->request.family = FAMILY_VAR_PERM;
}

/* False if the graph is too large. */
static bool propose_on_points(Proposer *proposer, Outline outline, int64_t value_limit) {
    Points points = points_find(proposer->problem, value_limit);
    Arena arena = {0};
    Graph graph = {0};
    Permutations elements = {0};
    outline.pins = group_pins(proposer, &points, &arena);
    bool fits =
        graph_of_problem(&graph, proposer->problem, &points, outline, (size_t)allowed(proposer, GRAPH_SIZE));
    if (fits)
        graph_generators(&graph, allowed(proposer, SEARCH_WORK), &arena, &elements);
    graph_free(&graph);
    if (elements.count)
        group_complete(&elements, points.all.count, &arena);
    submit_all(proposer, &points, &elements);
    VEC_FREE(&elements);
    arena_free(&arena);
    points_free(&points);
    return fits;
}

static void propose_for(Proposer *proposer, Outline outline) {
    int64_t size = allowed(proposer, GRAPH_SIZE);
    if (!proposer->stopped && !propose_on_points(proposer, outline, size / 8))
        propose_on_points(proposer, outline, 0);
}

static void propose_without_objective(Proposer *proposer) {
    Problem *problem = proposer->problem;
    const Term *core = term_affine(proposer->store, problem->objective).core;
    bool *left_out = heap_array(problem->constraints.count, sizeof(bool));
    for (size_t i = 0; i < problem->constraints.count; i++)
        left_out[i] = problem->constraints.items[i].term->count == 1 &&
                      term_part(problem->constraints.items[i].term, 0) == core;
    propose_for(proposer, (Outline){.left_out = left_out});
    free(left_out);
}

typedef struct {
    uint64_t signature;
    uint32_t alike; /* how many constraints have this signature */
    uint32_t constraint;
} Oddity;

static int compare_oddities(const void *left, const void *right) {
    const Oddity *a = left;
    const Oddity *b = right;
    if (a->alike != b->alike)
        return compare64(a->alike, b->alike);
    return a->signature != b->signature ? (a->signature < b->signature ? -1 : 1)
                                        : compare64(a->constraint, b->constraint);
}

/* Marks the small constraints of the rarest shapes, all of a shape or none. False if there are none. */
static bool mark_odd_constraints(const Proposer *proposer, bool *odd) {
    const Constraints *constraints = &proposer->problem->constraints;
    VEC(Oddity) small = {0};
    for (uint32_t i = 0; i < constraints->count; i++)
        if (constraints->items[i].term->size <= ODD_SIZE && constraints->items[i].term->op != OP_GLOBAL)
            VEC_PUSH(&small, (Oddity){proposer->signatures[constraints->items[i].term->id], 0, i});
    VEC_SORT(&small, compare_oddities);
    for (size_t first = 0, end = 0; first < small.count;) {
        while (end < small.count && small.items[end].signature == small.items[first].signature)
            end++;
        for (uint32_t alike = (uint32_t)(end - first); first < end; first++)
            small.items[first].alike = alike;
    }
    VEC_SORT(&small, compare_oddities);
    size_t limit = 1 + constraints->count / ODD_SHARE;
    size_t count = 0;
    while (count < small.count && count + small.items[count].alike <= limit)
        for (size_t end = count + small.items[count].alike; count < end; count++)
            odd[small.items[count].constraint] = true;
    VEC_FREE(&small);
    return count > 0;
}

void propose_var_perm(Proposer *proposer) {
    Problem *problem = proposer->problem;
    if (2 * (int64_t)problem->edge_count >= allowed(proposer, GRAPH_SIZE) ||
        proposer->store->work >= proposer->request.work_end)
        return;
    if (proposer->request.symmetries_only) {
        propose_for(proposer, (Outline){.objective = problem->objective});
        return;
    }
    if (problem->objective)
        propose_without_objective(proposer);
    bool *odd = heap_array(problem->constraints.count, sizeof(bool));
    if (mark_odd_constraints(proposer, odd))
        propose_for(proposer, (Outline){.objective = problem->objective, .left_out = odd});
    free(odd);
}
