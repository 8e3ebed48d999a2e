/* Depots are the nodes whose arcs cannot be reversed. With one, a side of any two arcs is free of it. With
 * more, that is known only for two arcs of one route, so there must be vehicles: labels that stay the same
 * along every arc of a customer, and take a value of their own after each depot. */
#include "rewrite/routes/arcs.h"

static bool is_two_way(const Arcs *arcs, size_t a, size_t b) {
    return is_depot(arcs, a) || is_depot(arcs, b) || arc_condition(arcs, a, b) == arc_condition(arcs, b, a);
}

/* The node with the most arcs that differ from their reverse; the count of nodes if there are none. */
static size_t most_one_way(const Arcs *arcs) {
    size_t best = arcs->count;
    size_t most = 0;
    for (size_t a = 0; a < arcs->count; a++) {
        size_t one_way = 0;
        for (size_t b = 0; b < arcs->count; b++)
            one_way += !is_two_way(arcs, a, b);
        best = one_way > most ? a : best;
        most = one_way > most ? one_way : most;
    }
    arcs->store->work += (int64_t)(arcs->count * arcs->count) / 4;
    return best;
}

static size_t depot_count(const Arcs *arcs) {
    size_t count = 0;
    for (size_t i = 0; i < arcs->count; i++)
        count += is_depot(arcs, i);
    return count;
}

static Terms conjuncts_of(const Arcs *arcs, size_t from, size_t to) {
    Terms conjuncts = {0};
    if (arc_exists(arcs, from, to))
        term_operands(arcs->store, OP_MIN, arc_condition(arcs, from, to), &conjuncts);
    return conjuncts;
}

/* The constant that the arc's condition gives a decision, or NULL. */
static const Term *forced_value(const Arcs *arcs, size_t from, size_t to, const Term *decision) {
    Terms conjuncts = conjuncts_of(arcs, from, to);
    const Term *found = NULL;
    VEC_EACH (conjunct, &conjuncts) {
        if (!term_is_unary(arcs->store, *conjunct) || (*conjunct)->support[0] != decision->support[0])
            continue;
        VALUES_EACH (value, store_at(arcs->store, decision->support[0])->domain)
            found = *conjunct == term_between(arcs->store, decision, value, value)
                        ? term_const(arcs->store, value)
                        : found;
    }
    VEC_FREE(&conjuncts);
    return found;
}

/* A decision to which the arcs from two depots, or with `leaving` those to two, give different values; or
 * NULL. */
static const Term *vehicle_by_depots(const Arcs *arcs, size_t node, bool leaving) {
    const Term *found = NULL;
    for (size_t first = 0; first < arcs->count && !found; first++) {
        size_t arc[] = {leaving ? node : first, leaving ? first : node};
        Terms conjuncts = is_depot(arcs, first) ? conjuncts_of(arcs, arc[0], arc[1]) : (Terms){0};
        VEC_EACH (conjunct, &conjuncts) {
            const Term *decision =
                (*conjunct)->arity == 1 ? problem_variable(arcs->problem, (*conjunct)->support[0]) : NULL;
            const Term *value = decision ? forced_value(arcs, arc[0], arc[1], decision) : NULL;
            for (size_t second = first + 1; value && second < arcs->count && !found; second++) {
                const Term *other = is_depot(arcs, second) ? forced_value(arcs, leaving ? node : second,
                                                                          leaving ? second : node, decision)
                                                           : NULL;
                found = other && other != value ? decision : NULL;
            }
        }
        VEC_FREE(&conjuncts);
    }
    return found;
}

static const Term *vehicle_decision(const Arcs *arcs, size_t node) {
    const Term *decision = vehicle_by_depots(arcs, node, false);
    return decision ? decision : vehicle_by_depots(arcs, node, true);
}

static bool guess_vehicles(Arcs *arcs) {
    Vehicle *vehicles = arcs->vehicles;
    for (size_t node = 0; node < arcs->count; node++)
        if (!is_depot(arcs, node) && !(vehicles[node].in = vehicles[node].out = vehicle_decision(arcs, node)))
            return false;
    for (size_t depot = 0; depot < arcs->count; depot++) {
        Vehicle *own = &vehicles[depot];
        for (size_t node = 0; node < arcs->count && is_depot(arcs, depot); node++) {
            if (is_depot(arcs, node))
                continue;
            own->out = own->out ? own->out : forced_value(arcs, depot, node, vehicles[node].in);
            own->in = own->in ? own->in : forced_value(arcs, node, depot, vehicles[node].in);
        }
        if (!own->out || !own->in)
            return false;
    }
    return true;
}

const Term *same_vehicle(const Arcs *arcs, size_t from, size_t to) {
    return arcs->vehicles ? term_eq(arcs->store, arcs->vehicles[from].out, arcs->vehicles[to].in)
                          : arcs->store->one;
}

static bool keeps_vehicle(const Arcs *arcs, size_t from, size_t to) {
    const Term *same = same_vehicle(arcs, from, to);
    Terms conjuncts = conjuncts_of(arcs, from, to);
    bool keeps = same == arcs->store->one || !arc_exists(arcs, from, to) ||
                 (is_depot(arcs, from) && is_depot(arcs, to));
    VEC_EACH (conjunct, &conjuncts)
        keeps |= *conjunct == same;
    VEC_FREE(&conjuncts);
    return keeps;
}

static bool are_vehicles(const Arcs *arcs) {
    for (size_t a = 0; a < arcs->count; a++) {
        for (size_t b = 0; b < arcs->count; b++) {
            bool shared = a != b && is_depot(arcs, a) && is_depot(arcs, b) &&
                          (arcs->vehicles[a].out == arcs->vehicles[b].out ||
                           arcs->vehicles[a].in == arcs->vehicles[b].in);
            if (shared || store_is_full(arcs->store) || !keeps_vehicle(arcs, a, b))
                return false;
        }
    }
    return true;
}

static bool find_vehicles(Arcs *arcs) {
    arcs->vehicles = ARENA_NEW(arcs->arena, Vehicle, arcs->count);
    if (depot_count(arcs) < 2 || !guess_vehicles(arcs) || !are_vehicles(arcs))
        arcs->vehicles = NULL;
    return arcs->vehicles != NULL;
}

/* The chains of fixed arcs are the likeliest depots. Failing that, nodes are taken until the rest is two-way.
 */
bool depots_find(Arcs *arcs) {
    if (find_vehicles(arcs))
        return most_one_way(arcs) == arcs->count;
    for (size_t i = 0; i < arcs->count; i++)
        arcs->tour->nodes[i].is_depot = false;
    for (size_t node; (node = most_one_way(arcs)) < arcs->count;) {
        arcs->tour->nodes[node].is_depot = true;
        if (2 * depot_count(arcs) > arcs->count)
            return false;
    }
    return depot_count(arcs) < 2 || find_vehicles(arcs);
}
