/* 2-opt: the arcs a -> b and c -> d are not both taken if reversing what lies between them is better. */
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"

typedef struct {
    const Arcs *arcs;
    const Order *order;
    bool breaks_ties; /* before the depots' keys, nothing in f' changes but the objective */
    bool symmetries_only;
    Breakers *out;
    FamilyAccount *account;
} Reverser;

typedef enum { GAIN_NONE, GAIN_BY_ORDER, GAIN_BY_LENGTH, GAIN_BY_OBJECTIVE } Gain;

typedef struct {
    size_t a, b, c, d;
} ArcPair;

/* A new arc may ask for nothing but what holds all along a route. */
static bool is_free(const Arcs *arcs, size_t from, size_t to) {
    return arc_exists(arcs, from, to) && (arc_condition(arcs, from, to) == arcs->store->one ||
                                          arc_condition(arcs, from, to) == same_vehicle(arcs, from, to));
}

static int64_t change_in(const Arcs *arcs, const Measure *measure, ArcPair pair) {
    const int64_t *costs = measure->costs;
    size_t n = arcs->count;
    return costs[pair.a * n + pair.c] + costs[pair.b * n + pair.d] - costs[pair.a * n + pair.b] -
           costs[pair.c * n + pair.d];
}

static bool improves_order(const Reverser *reverser, ArcPair pair) {
    const TourNode *nodes = reverser->arcs->tour->nodes;
    if (!reverser->breaks_ties || !nodes[pair.a].is_depot)
        return false;
    const Branch *key = &reverser->order->keys.items[reverser->order->rank[nodes[pair.a].successor]];
    return branch_rank(key, nodes[pair.c].entry) < branch_rank(key, nodes[pair.b].entry);
}

/* a -> b .. c -> d without a depot in b .. c  ==>  a -> c .. b -> d, if both new arcs are free, no measure
 * moves the wrong way, and the objective or the length falls, or a is a depot whose key prefers c */
static Gain rule_reversal(const Reverser *reverser, ArcPair pair) {
    const Arcs *arcs = reverser->arcs;
    Gain gain = GAIN_NONE;
    VEC_EACH (measure, &arcs->measures) {
        int64_t change = measure_applies(arcs, measure, pair.a, pair.d) ? change_in(arcs, measure, pair) : 0;
        if (change && (sign64(change) != measure->direction || reverser->symmetries_only))
            return GAIN_NONE;
        if (change && measure->is_objective)
            gain = GAIN_BY_OBJECTIVE;
        else if (change && !gain && arcs->length && measure->breaks_ties)
            gain = GAIN_BY_LENGTH;
    }
    if (!gain && improves_order(reverser, pair))
        gain = GAIN_BY_ORDER;
    return gain && is_free(arcs, pair.a, pair.c) && is_free(arcs, pair.b, pair.d) ? gain : GAIN_NONE;
}

/* The rules that a gain rests on, apart from the reversal itself. */
static RuleSet rules_of(Gain gain) {
    return gain == GAIN_BY_ORDER    ? (RuleSet)1 << RULE_LEX
           : gain == GAIN_BY_LENGTH ? (RuleSet)1 << RULE_TIE_BREAK
                                    : 0;
}

static bool may_go_together(const Arcs *arcs, ArcPair pair) {
    return arc_exists(arcs, pair.a, pair.b) && arc_exists(arcs, pair.c, pair.d) && pair.b != pair.d &&
           (pair.b != pair.c || pair.d != pair.a);
}

/* Either path between the arcs may be the one without a depot, unless it starts or ends at one. */
static Gain gain_of(const Reverser *reverser, ArcPair pair) {
    const Arcs *arcs = reverser->arcs;
    bool forward = !is_depot(arcs, pair.b) && !is_depot(arcs, pair.c);
    bool backward = !is_depot(arcs, pair.d) && !is_depot(arcs, pair.a);
    if (!may_go_together(arcs, pair) || !(forward || backward))
        return GAIN_NONE;
    Gain gain = forward ? rule_reversal(reverser, pair) : GAIN_BY_OBJECTIVE;
    Gain other = backward && gain ? rule_reversal(reverser, (ArcPair){pair.c, pair.d, pair.a, pair.b}) : gain;
    return other < gain ? other : gain;
}

static Breaker *add_breaker(const Reverser *reverser, size_t a, size_t c, const Term *scond, RuleSet rules) {
    Store *store = reverser->arcs->store;
    reverser->account->tried++;
    if (scond->op == OP_CONST || !scond->is_expressible || store->overflow)
        return NULL;
    Reversal *reversal = ARENA_NEW(&store->arena, Reversal, 1);
    *reversal = (Reversal){reverser->arcs->tour, (uint32_t)a, (uint32_t)c};
    Breaker breaker = {.mapping = {FAMILY_FLIP_SUB_SEQ, .guard = store->one, .reversal = reversal},
                       .scond = scond,
                       .ocond = store->one,
                       .db = term_not(store, scond),
                       .rules = rules | (RuleSet)1 << RULE_REVERSAL};
    VEC_PUSH(reverser->out, breaker);
    reverser->account->derived++;
    return &VEC_LAST(reverser->out);
}

static bool closes_route(const Arcs *arcs, size_t depot, size_t node) {
    return arcs->vehicles ? is_depot(arcs, node) && arcs->vehicles[node].in == arcs->vehicles[depot].out
                          : node == depot;
}

/* The route from the depot a, whose last arc is c -> d, is turned round. */
static void reverse_route(const Reverser *reverser, size_t a, size_t c, size_t d) {
    Store *store = reverser->arcs->store;
    const TourNode *nodes = reverser->arcs->tour->nodes;
    Range firsts[SMALL_SPAN];
    size_t count = 0;
    RuleSet rules = 0;
    bool is_shorter = false;
    for (size_t b = 0; b < reverser->arcs->count; b++) {
        Gain gain = gain_of(reverser, (ArcPair){a, b, c, d});
        if (gain)
            firsts[count++] = (Range){nodes[b].entry, nodes[b].entry};
        rules |= rules_of(gain);
        is_shorter |= gain > GAIN_BY_ORDER;
    }
    ArenaMark mark = arena_mark(&store->scratch);
    const Term *starts = term_in(store, store_at(store, nodes[a].successor)->term,
                                 intset_of_ranges(&store->scratch, firsts, count));
    arena_rewind(&store->scratch, mark);
    const Term *ends =
        term_between(store, store_at(store, nodes[c].successor)->term, nodes[d].entry, nodes[d].entry);
    Breaker *breaker = add_breaker(reverser, a, c, term_and(store, starts, ends), rules);
    if (breaker)
        breaker->is_ordering = !is_shorter;
}

static void reverse_routes(const Reverser *reverser) {
    const Arcs *arcs = reverser->arcs;
    for (size_t a = 0; a < arcs->count; a++)
        for (size_t d = 0; d < arcs->count && is_depot(arcs, a); d++)
            for (size_t c = 0; c < arcs->count && closes_route(arcs, a, d); c++)
                if (!is_depot(arcs, c) && !store_is_full(arcs->store))
                    reverse_route(reverser, a, c, d);
}

/* One table has all pairs of arcs out of two nodes. It also forbids those that no circuit has, which would
 * otherwise support values in vain. The loops of a subcircuit stay. */
static void reverse_between(const Reverser *reverser, size_t a, size_t c) {
    const Arcs *arcs = reverser->arcs;
    Store *store = arcs->store;
    const TourNode *nodes = arcs->tour->nodes;
    const Term *x = store_at(store, nodes[a].successor)->term;
    const Term *y = store_at(store, nodes[c].successor)->term;
    int64_t width = range_span(y->bounds);
    if (range_span(x->bounds) * width > SMALL_AREA)
        return;
    int64_t cells[SMALL_AREA];
    for (size_t i = 0; i < SMALL_AREA; i++)
        cells[i] = term_is_global(arcs->tour->circuit, GLOBAL_CIRCUIT);
    bool cuts = false;
    RuleSet rules = 0;
    for (size_t b = 0; b < arcs->count; b++) {
        for (size_t d = 0; d < arcs->count; d++) {
            if (!may_go_together(arcs, (ArcPair){a, b, c, d}))
                continue;
            Gain gain = gain_of(reverser, (ArcPair){a, b, c, d});
            cells[(nodes[b].entry - x->bounds.lo) * width + nodes[d].entry - y->bounds.lo] =
                gain != GAIN_NONE;
            cuts |= gain != GAIN_NONE;
            rules |= rules_of(gain);
        }
    }
    if (!cuts)
        return;
    const Term *both = term_tabulated2(store, x, y, cells);
    const Term *one_route =
        arcs->vehicles ? term_eq(store, arcs->vehicles[a].out, arcs->vehicles[c].out) : store->one;
    add_breaker(reverser, a, c, term_and(store, one_route, both), rules);
}

/* No key before a depot's may change, and no sum but the length. */
static bool can_break_ties(const Arcs *arcs, const Order *order) {
    if (has_foreign_sum(arcs, order))
        return false;
    bool is_past_depots = false;
    VEC_EACH (key, &order->keys) {
        uint32_t node = arcs->node_of[key->decision];
        bool leads =
            node != NO_INDEX && is_depot(arcs, node) && arcs->tour->nodes[node].successor == key->decision;
        if (leads && is_past_depots)
            return false;
        is_past_depots |= node != NO_INDEX && !leads;
    }
    return order->keys.count > 0;
}

static void reverse_tour(const Reverser *reverser, ReversalLimits *limits) {
    const Arcs *arcs = reverser->arcs;
    reverse_routes(reverser);
    int64_t pairs = (int64_t)(arcs->count * arcs->count);
    if (limits->symmetries_only || (arcs->vehicles && !limits->within_routes))
        return;
    limits->cells -= pairs * pairs / 2;
    for (size_t c = 0; c < arcs->count && limits->cells >= 0; c++)
        for (size_t a = 0; a < c && !store_is_full(arcs->store); a++)
            reverse_between(reverser, a, c);
    reverser->account->out_of_budget |= limits->cells < 0 || store_is_full(arcs->store);
}

void routes_reverse(const Routes *routes, const Order *order, ReversalLimits limits, Breakers *out,
                    FamilyAccount *account) {
    VEC_EACH (arcs, &routes->tours) {
        arcs->store->overflow = false;
        if (arcs->is_reversible) {
            reverse_tour(
                &(Reverser){arcs, order, can_break_ties(arcs, order), limits.symmetries_only, out, account},
                &limits);
        } else if (arcs->blocker != NO_INDEX) {
            account->tried++;
            account->blocked = 1;
            account->blocker = arcs->blocker;
        }
    }
}
