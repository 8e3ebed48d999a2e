/* From a circuit to a Tour, in which each chain of fixed arcs is one node. */
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"

enum { FEWEST_NODES = 3 };

static bool is_target(const Term *list, int64_t label) {
    for (size_t i = 0; i < list->count; i++)
        if (list_field(list, i, 0)->op == OP_CONST && list_field(list, i, 0)->constant == label)
            return true;
    return false;
}

/* The open successor at the end of the chain that starts at a label; NULL if there is none. */
static const Term *end_of_chain(const Term *list, int64_t label, size_t *length) {
    const Term *successor = list_labelled(list, label);
    for (*length = 1; successor && successor->op == OP_CONST && *length <= list->count; ++*length)
        successor = list_labelled(list, successor->constant);
    return successor && successor->op == OP_VAR ? successor : NULL;
}

static bool has_successor(const Tour *tour, uint32_t decision) {
    for (size_t i = 0; i < tour->count; i++)
        if (tour->nodes[i].successor == decision)
            return true;
    return false;
}

/* A chain counts as a depot until more is known. */
static bool add_chains(Store *store, Tour *tour, const Term *list) {
    bool is_partial = term_is_global(tour->circuit, GLOBAL_SUBCIRCUIT);
    size_t covered = 0;
    for (size_t i = 0; i < list->count; i++) {
        const Term *label = list_field(list, i, 1);
        covered += is_partial && list_field(list, i, 0) == label;
        if (is_target(list, label->constant))
            continue;
        size_t length;
        const Term *successor = end_of_chain(list, label->constant, &length);
        if (!successor || !successor->is_expressible || !term_is_unary(store, successor) ||
            has_successor(tour, successor->support[0]) || (is_partial && length > 1))
            return false;
        tour->nodes[tour->count++] =
            (TourNode){successor->support[0], NO_INDEX, label->constant, .is_depot = length > 1};
        covered += length;
    }
    return covered == list->count && tour->count >= FEWEST_NODES;
}

/* Only if one channel has all the successors and nothing else on its side. */
static void add_predecessors(Problem *problem, Tour *tour) {
    const Term *others = problem->partners[tour->nodes->successor].others;
    for (size_t i = 0; i < tour->count; i++) {
        const Term *predecessor = others ? list_labelled(others, tour->nodes[i].entry) : NULL;
        if (!predecessor || others->count != tour->count ||
            problem->partners[tour->nodes[i].successor].others != others || !predecessor->is_expressible ||
            !term_is_unary(&problem->store, predecessor))
            return;
    }
    for (TourNode *node = tour->nodes; node < tour->nodes + tour->count; node++) {
        node->predecessor = list_labelled(others, node->entry)->support[0];
        node->exit = problem->partners[node->successor].label;
    }
}

Tour *tour_of(Problem *problem, const Term *circuit) {
    Store *store = &problem->store;
    const Term *list = term_part(circuit, 0);
    if (list->count > SMALL_SPAN)
        return NULL;
    Tour *tour = ARENA_NEW(&store->arena, Tour, 1);
    *tour = (Tour){circuit, ARENA_NEW(&store->arena, TourNode, list->count), 0};
    store->work += (int64_t)list->count * list->count;
    if (!add_chains(store, tour, list))
        return NULL;
    add_predecessors(problem, tour);
    return tour;
}

bool tour_is_inverse(const Tour *tour, const Tour *other) {
    size_t matched = 0;
    for (size_t i = 0; i < tour->count; i++)
        for (size_t k = 0; k < other->count; k++)
            matched += other->nodes[k].successor == tour->nodes[i].predecessor &&
                       other->nodes[k].entry == tour->nodes[i].exit;
    return matched == tour->count && other->count == tour->count &&
           other->circuit->constant == tour->circuit->constant;
}
