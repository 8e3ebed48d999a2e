/* Two vehicles of a giant tour exchange their routes. Each route still runs from its vehicle's start to its
 * end, so the result is a circuit. The conditions of the arcs are compared here, and all else is derived as
 * usual. */
#include "ir/term/globals.h"
#include "rewrite/routes/arcs.h"

typedef struct {
    const Arcs *arcs;
    size_t starts[2], ends[2]; /* the depots at which the two routes start and end */
    const Term **images;       /* per decision, or NULL */
} Exchange;

static size_t swapped(const size_t *pair, size_t node) {
    return node == pair[0] ? pair[1] : node == pair[1] ? pair[0] : node;
}

static const Term *with_values_swapped(Store *store, uint32_t decision, int64_t a, int64_t b) {
    Range bounds = decision_bounds(store, decision);
    int64_t values[SMALL_SPAN];
    for (int64_t v = bounds.lo; v <= bounds.hi; v++)
        values[v - bounds.lo] = v == a ? b : v == b ? a : v;
    return term_tabulated(store, decision, values);
}

static void move_tour(const Exchange *exchange) {
    const Arcs *arcs = exchange->arcs;
    const TourNode *nodes = arcs->tour->nodes;
    const size_t *starts = exchange->starts;
    const size_t *ends = exchange->ends;
    for (size_t i = 0; i < arcs->count; i++) {
        /* The other depots have no arcs to these routes. */
        if (!is_depot(arcs, i) || swapped(starts, i) != i)
            exchange->images[nodes[i].successor] = with_values_swapped(
                arcs->store, nodes[swapped(starts, i)].successor, nodes[ends[0]].entry, nodes[ends[1]].entry);
        if (nodes[i].predecessor != NO_INDEX && (!is_depot(arcs, i) || swapped(ends, i) != i))
            exchange->images[nodes[i].predecessor] =
                with_values_swapped(arcs->store, nodes[swapped(ends, i)].predecessor, nodes[starts[0]].exit,
                                    nodes[starts[1]].exit);
        uint32_t vehicle = arcs->vehicles[i].out->support[0];
        if (!is_depot(arcs, i))
            exchange->images[vehicle] =
                with_values_swapped(arcs->store, vehicle, arcs->vehicles[starts[0]].out->constant,
                                    arcs->vehicles[starts[1]].out->constant);
    }
}

static void mark_decisions(const Term *term, uint8_t *marks, uint8_t mark) {
    if (term->op == OP_VAR)
        marks[term->support[0]] |= mark;
    for (size_t i = 0; i < term->count && term->size < UINT8_MAX; i++)
        mark_decisions(term_part(term, i), marks, mark);
}

/* The decisions that only one of two like conditions has, such as a vehicle's final load, change places. */
static void swap_own_decisions(const Exchange *exchange, const Term *first, const Term *second) {
    const Store *store = exchange->arcs->store;
    size_t count = store->decisions.count;
    uint8_t *marks = heap_array(count, sizeof(uint8_t));
    mark_decisions(first, marks, 1);
    mark_decisions(second, marks, 2);
    for (uint32_t a = 0, b = 0; a < count; a++) {
        while (b < count && marks[b] != 2)
            b++;
        if (marks[a] != 1 || b == count)
            continue;
        if (store_at(store, a)->movable && store_at(store, b)->movable && !exchange->images[a] &&
            !exchange->images[b]) {
            exchange->images[a] = store_at(store, b)->term;
            exchange->images[b] = store_at(store, a)->term;
        }
        b++;
    }
    free(marks);
}

static void move_depots(const Exchange *exchange) {
    const Arcs *arcs = exchange->arcs;
    const size_t *starts = exchange->starts;
    const size_t *ends = exchange->ends;
    size_t first = 0;
    size_t last = 0;
    while (first + 1 < arcs->count && (is_depot(arcs, first) || !arc_exists(arcs, starts[0], first)))
        first++;
    while (last + 1 < arcs->count && (is_depot(arcs, last) || !arc_exists(arcs, last, ends[0])))
        last++;
    swap_own_decisions(exchange, arc_condition(arcs, starts[0], first),
                       arc_condition(arcs, starts[1], first));
    swap_own_decisions(exchange, arc_condition(arcs, last, ends[0]), arc_condition(arcs, last, ends[1]));
}

/* Many models let an idle vehicle go straight to the end of another. */
static bool is_stray(const Arcs *arcs, size_t from, size_t to) {
    return is_depot(arcs, from) && is_depot(arcs, to) && arc_exists(arcs, from, to) &&
           arcs->vehicles[from].out != arcs->vehicles[to].in;
}

/* That both routes reach their own ends. */
static const Term *guard_of(const Exchange *exchange) {
    const Arcs *arcs = exchange->arcs;
    Store *store = arcs->store;
    const Term *guard = store->one;
    for (size_t i = 0; i < COUNT_OF(exchange->starts); i++) {
        const Term *next = store_at(store, arcs->tour->nodes[exchange->starts[i]].successor)->term;
        for (size_t to = 0; to < arcs->count; to++)
            if (is_stray(arcs, exchange->starts[i], to))
                guard = term_and(store, guard,
                                 term_ne(store, next, term_const(store, arcs->tour->nodes[to].entry)));
    }
    return guard;
}

/* An arc u -> v becomes the one with the starts exchanged in u and the ends in v  ==>  the constraints on the
 * circuit and on single arcs hold, if σ turns the new arc's condition into the old one's. Stray arcs at
 * these depots are left to the guard. */
static bool rule_route_exchange(const Exchange *exchange) {
    const Arcs *arcs = exchange->arcs;
    for (size_t from = 0; from < arcs->count; from++) {
        for (size_t to = 0; to < arcs->count; to++) {
            size_t start = swapped(exchange->starts, from);
            size_t end = swapped(exchange->ends, to);
            bool is_guarded = is_stray(arcs, from, to) && (start != from || end != to);
            const Term *after = arc_condition(arcs, start, end);
            if (arc_exists(arcs, from, to) && !is_guarded &&
                term_substituted(arcs->store, after, exchange->images) != arc_condition(arcs, from, to))
                return false;
        }
    }
    return true;
}

static Mapping mapping_of(const Exchange *exchange) {
    Store *store = exchange->arcs->store;
    VEC(Move) moves = {0};
    for (uint32_t i = 0; i < store->decisions.count; i++)
        if (exchange->images[i] && exchange->images[i] != store_at(store, i)->term)
            VEC_PUSH(&moves, (Move){i, exchange->images[i]});
    Mapping mapping = {FAMILY_VAL_PERM, arena_copy(&store->arena, moves.items, moves.count, sizeof(Move)),
                       moves.count, .guard = store->one};
    VEC_FREE(&moves);
    return mapping;
}

/* It remains an ordering, since it still cuts nearly all symmetric copies. */
static void add_guard(Store *store, const Term *guard, Breaker *breaker) {
    breaker->mapping.guard = guard;
    breaker->scond = term_and(store, guard, breaker->scond);
    breaker->db = term_or(store, term_not(store, guard), breaker->db);
    breaker->is_symmetry &= guard == store->one;
}

static size_t end_of_route(const Arcs *arcs, size_t start) {
    size_t end = 0;
    while (end < arcs->count && !(is_depot(arcs, end) && arcs->vehicles[end].in == arcs->vehicles[start].out))
        end++;
    return end;
}

static bool derive_exchange(const Arcs *arcs, Deriver *deriver, size_t first, size_t second,
                            Breaker *breaker) {
    Store *store = arcs->store;
    Exchange exchange = {
        arcs, {first, second}, {end_of_route(arcs, first), end_of_route(arcs, second)}, NULL};
    if (exchange.ends[0] == arcs->count || exchange.ends[1] == arcs->count)
        return false;
    StoreMark mark = store_mark(store);
    exchange.images = heap_array(store->decisions.count, sizeof(const Term *));
    move_tour(&exchange);
    move_depots(&exchange);
    Mapping mapping = mapping_of(&exchange);
    bool derived = rule_route_exchange(&exchange) && !store->overflow &&
                   deriver_begin(deriver, &mapping, INFINITE) && derive(deriver, VARIANT_CHEAP, breaker);
    if (derived)
        add_guard(store, guard_of(&exchange), breaker);
    derived = derived && breaker->db->op != OP_CONST;
    breaker->rules |= (RuleSet)1 << RULE_ROUTE_EXCHANGE;
    free((void *)exchange.images);
    if (!derived)
        store_rewind(store, mark);
    return derived;
}

/* In the order of their keys. The caller frees the vector. */
static Indices sorted_depots(const Arcs *arcs, const Order *order) {
    Indices depots = {0};
    for (uint32_t node = 0; node < arcs->count; node++) {
        if (!is_depot(arcs, node))
            continue;
        size_t at = depots.count;
        VEC_PUSH(&depots, node);
        for (; at && order->rank[arcs->tour->nodes[depots.items[at - 1]].successor] >
                         order->rank[arcs->tour->nodes[node].successor];
             at--)
            depots.items[at] = depots.items[at - 1];
        depots.items[at] = node;
    }
    return depots;
}

/* Each vehicle is exchanged with the next one that is like it, which orders them all. */
static void exchange_vehicles(const Arcs *arcs, Deriver *deriver, Breakers *out, FamilyAccount *account) {
    enum { VEHICLES_TRIED = 4 };
    Indices depots = sorted_depots(arcs, deriver->order);
    for (size_t first = 0; first < depots.count; first++) {
        for (size_t second = first + 1; second < depots.count && second <= first + VEHICLES_TRIED; second++) {
            Breaker breaker = {0};
            account->tried++;
            if (!derive_exchange(arcs, deriver, depots.items[first], depots.items[second], &breaker) ||
                (deriver->symmetries_only && !breaker.is_symmetry))
                continue;
            account->derived++;
            VEC_PUSH(out, breaker);
            if (breaker.is_ordering)
                break;
        }
    }
    VEC_FREE(&depots);
}

void routes_exchange(const Routes *routes, Deriver *deriver, Breakers *out, FamilyAccount *account) {
    VEC_EACH (arcs, &routes->tours) {
        if (!arcs->vehicles || !term_is_global(arcs->tour->circuit, GLOBAL_CIRCUIT))
            continue;
        bool *assumed = heap_array(arcs->problem->constraints.count, sizeof(bool));
        for (size_t i = 0; i < arcs->problem->constraints.count; i++)
            assumed[i] = arcs->uses[i] == USE_IMPLIED || arcs->uses[i] == USE_ONE_ARC;
        /* The first customers of two routes differ unless both are empty, so they settle every tie. */
        size_t key_limit = deriver->strategy.key_limit;
        deriver->strategy.key_limit = 1;
        deriver->assumed = assumed;
        exchange_vehicles(arcs, deriver, out, account);
        deriver->assumed = NULL;
        deriver->strategy.key_limit = key_limit;
        free(assumed);
    }
}
