/* Reading each circuit once, and placing its depots in the order f'. */
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"

enum { TOUR_LIMIT = 16 };

static bool is_known(const Routes *routes, const Tour *tour) {
    VEC_EACH (arcs, &routes->tours)
        if (arcs->node_of[tour->nodes->successor] != NO_INDEX)
            return true;
    return false;
}

static bool has_depot(const Arcs *arcs) {
    for (size_t i = 0; i < arcs->count; i++)
        if (is_depot(arcs, i))
            return true;
    return false;
}

static bool is_optional(const Arcs *arcs, size_t node) {
    const TourNode *own = &arcs->tour->nodes[node];
    return term_is_global(arcs->tour->circuit, GLOBAL_SUBCIRCUIT) &&
           intset_contains(store_at(arcs->store, own->successor)->domain, own->entry);
}

/* Where no condition needs a depot, any node serves under which the costs balance: first that which the
 * search meets first, since its arc breaks the ties. */
static bool choose_depot(Arcs *arcs, bool optional) {
    VEC_EACH (branch, &arcs->problem->search) {
        uint32_t node = arcs->node_of[branch->decision];
        if (node == NO_INDEX || is_optional(arcs, node) != optional)
            continue;
        arcs->tour->nodes[node].is_depot = true;
        if (measures_balance(arcs))
            return true;
        arcs->tour->nodes[node].is_depot = false;
    }
    return false;
}

static uint32_t first_on_one_arc(const Arcs *arcs) {
    for (uint32_t i = 0; i < arcs->problem->constraints.count; i++)
        if (arcs->uses[i] == USE_ONE_ARC)
            return i;
    return NO_INDEX;
}

static void add_tour(Routes *routes, Problem *problem, Tour *tour) {
    Arcs arcs = {problem, &problem->store, &routes->arena, tour, tour->count, .blocker = NO_INDEX};
    problem->store.overflow = false;
    arcs_read(&arcs);
    if (depots_find(&arcs))
        arcs.is_reversible = measures_read(&arcs) &&
                             (has_depot(&arcs) ? measures_balance(&arcs)
                                               : choose_depot(&arcs, false) || choose_depot(&arcs, true));
    else
        arcs.blocker = first_on_one_arc(&arcs);
    if (problem->store.overflow || store_is_full(&problem->store)) {
        arcs.is_reversible = false;
        arcs.vehicles = NULL;
    }
    problem->store.overflow = false;
    VEC_PUSH(&routes->tours, arcs);
}

Routes *routes_read(Problem *problem) {
    Routes *routes = heap_array(1, sizeof(Routes));
    VEC_EACH (constraint, &problem->constraints) {
        bool is_tour = term_is_global(constraint->term, GLOBAL_CIRCUIT) ||
                       term_is_global(constraint->term, GLOBAL_SUBCIRCUIT);
        Tour *tour = is_tour && routes->tours.count < TOUR_LIMIT && !problem->is_crowded
                         ? tour_of(problem, constraint->term)
                         : NULL;
        if (tour && !is_known(routes, tour))
            add_tour(routes, problem, tour);
    }
    return routes;
}

void routes_free(Routes *routes) {
    if (!routes)
        return;
    VEC_EACH (arcs, &routes->tours)
        VEC_FREE(&arcs->measures);
    VEC_FREE(&routes->tours);
    arena_free(&routes->arena);
    free(routes);
}

static bool is_of_tour(const Arcs *arcs, uint32_t decision) {
    bool found = arcs->node_of[decision] != NO_INDEX;
    for (size_t i = 0; arcs->vehicles && i < arcs->count; i++)
        found |= arcs->vehicles[i].out == problem_variable(arcs->problem, decision);
    return found;
}

static void lead_with_depots(const Arcs *arcs, Order *order) {
    Branch *keys = order->keys.items;
    size_t place = 0;
    while (place < order->keys.count && !is_of_tour(arcs, keys[place].decision))
        place++;
    for (size_t i = place; i < order->keys.count; i++) {
        Branch key = keys[i];
        uint32_t node = arcs->node_of[key.decision];
        if (node == NO_INDEX || !is_depot(arcs, node) || arcs->tour->nodes[node].successor != key.decision)
            continue;
        for (size_t k = i; k > place; k--)
            keys[k] = keys[k - 1];
        keys[place++] = key;
    }
    for (uint32_t i = 0; i < order->keys.count; i++)
        order->rank[keys[i].decision] = i;
}

void routes_lead(Routes *routes, Order *order) {
    VEC_EACH (arcs, &routes->tours) {
        if (arcs->is_reversible || arcs->vehicles)
            lead_with_depots(arcs, order);
        if (arcs->is_reversible && order->picks_sums)
            measures_break_ties(arcs, order);
    }
}
