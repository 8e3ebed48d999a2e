#include "verify/proof/tour.h"

enum { LONGEST_TOUR = 256 };

/* The operands of a sum that are functions of one variable of the tour, as a cost for each arc. */
struct Costs {
    bool is_two_way; /* after a constant is taken from each row, which changes the sum on no circuit */
    bool has_rest;   /* other operands depend on the tour too */
    Range range;     /* of the whole sum on any circuit */
    int64_t arcs[];
};

/* The stops a, b, c and d, where the path from b to c is turned round. */
typedef struct {
    Tour *tour;
    Dag *dag;
    size_t a, b, c, d;
} Turn;

static size_t arc(const Tour *tour, size_t from, size_t to) {
    return from * tour->stops.count + to;
}

static void add(Nodes *nodes, const Node *node) {
    VEC_PUSH(nodes, node);
}

size_t tour_stop_of(const Tour *tour, const Node *next) {
    for (size_t i = 0; i < tour->stops.count; i++)
        if (tour->stops.items[i].next == next)
            return i;
    return NO_STOP;
}

bool tour_find_stops(Tour *tour) {
    Circuit circuit = tour->circuit;
    for (int64_t entry = circuit.first; entry < circuit.first + (int64_t)circuit.count; entry++) {
        bool is_head = true;
        for (size_t i = 0; i < circuit.count; i++)
            is_head &= circuit.next[i]->kind != NODE_CONST || circuit.next[i]->constant != entry;
        const Node *next = circuit.next[entry - circuit.first];
        for (size_t steps = 0; is_head && next->kind == NODE_CONST; steps++) {
            if (steps == circuit.count || (uint64_t)(next->constant - circuit.first) >= circuit.count)
                return false;
            next = circuit.next[next->constant - circuit.first];
        }
        if (is_head && (next->kind != NODE_VAR || tour_stop_of(tour, next) != NO_STOP))
            return false;
        if (is_head)
            VEC_PUSH(&tour->stops, (Stop){.next = next, .entry = entry});
    }
    return tour->stops.count > 2 && tour->stops.count <= LONGEST_TOUR;
}

static const Node *variable_below(Tour *tour, const Dag *dag, const Node *node) {
    const Node *found = memo_get(&tour->variable, node);
    if (found)
        return found;
    found = dag->zero;
    for (size_t i = 0; i < node->count; i++) {
        const Node *own = variable_below(tour, dag, node_operand(node, i));
        found = own == dag->zero || own == found ? found : found == dag->zero ? own : dag->one;
    }
    memo_set(&tour->variable, node, found);
    return found;
}

static bool mark_variables(Tour *tour) {
    VEC_EACH (stop, &tour->stops)
        memo_set(&tour->variable, stop->next, stop->next);
    VEC_EACH (stop, &tour->stops) {
        if (!stop->previous != !tour->stops.items[0].previous)
            return false;
        if (!stop->previous)
            continue;
        for (const Stop *other = tour->stops.items; other < stop; other++)
            if (other->exit == stop->exit)
                return false;
        if (stop->previous->kind != NODE_VAR || memo_get(&tour->variable, stop->previous))
            return false;
        memo_set(&tour->variable, stop->previous, stop->previous);
    }
    return true;
}

static const Node *leads(Dag *dag, const Stop *from, const Stop *to) {
    return node_between(dag, from->next, to->entry, to->entry);
}

/* What the tour is, and what holds of every such tour. */
static void say_tour(const Tour *tour, Dag *dag, Nodes *required, Nodes *implied) {
    say_circuit(dag, tour->circuit, required, implied);
    VEC_EACH (to, &tour->stops) {
        for (const Stop *from = tour->stops.items;
             to->previous && from < tour->stops.items + tour->stops.count; from++) {
            const Node *forth = leads(dag, from, to);
            const Node *back = node_between(dag, to->previous, from->exit, from->exit);
            add(required, node_eq(dag, forth, back));
            add(implied, node_or(dag, node_not(dag, forth), back));
            add(implied, node_or(dag, node_not(dag, back), forth));
            if (from < to)
                add(implied, node_not(dag, node_eq(dag, from->previous, to->previous)));
        }
    }
}

/* The arcs at which a variable of the tour has each of its values. */
static size_t arc_at(const Tour *tour, const Node *variable, size_t other, int64_t *value) {
    const Stop *stops = tour->stops.items;
    size_t own = 0;
    while (stops[own].next != variable && stops[own].previous != variable)
        own++;
    *value = stops[own].next == variable ? stops[other].entry : stops[other].exit;
    return stops[own].next == variable ? arc(tour, own, other) : arc(tour, other, own);
}

static void restrict_arcs(Tour *tour, Replacement *fixing, const Node *variable, const Node *fact) {
    Dag *dag = fixing->dag;
    for (size_t other = 0; other < tour->stops.count; other++) {
        int64_t value;
        const Node **known = &tour->arcs[arc_at(tour, variable, other, &value)];
        if (!intset_contains(dag->variables.items[variable->constant].domain, value))
            *known = dag->zero;
        if (*known == dag->zero)
            continue;
        replacement_clear(fixing);
        replacement_bind(fixing, variable, node_const(dag, value));
        *known = node_and(dag, *known, replaced(fixing, fact));
    }
}

static bool may_turn(const Tour *tour, size_t from, size_t to) {
    return from != to && !tour->stops.items[from].is_depot && !tour->stops.items[to].is_depot;
}

static void sort_facts(Tour *tour, Dag *dag, const Theory *theory, const Memo *always) {
    Replacement fixing = {.dag = dag};
    VEC_EACH (stop, &tour->stops) {
        restrict_arcs(tour, &fixing, stop->next, dag->one);
        if (stop->previous)
            restrict_arcs(tour, &fixing, stop->previous, dag->one);
    }
    VEC_EACH (fact, &theory->facts) {
        const Node *variable = variable_below(tour, dag, fact->node);
        if (variable->kind == NODE_VAR)
            restrict_arcs(tour, &fixing, variable, fact->node);
        else if (variable == dag->one && !fact->implied && !memo_get(always, fact->node))
            add(&tour->wide_facts, fact->node);
    }
    replacement_free(&fixing);
}

bool tour_analyse(Tour *tour, Dag *dag, const Theory *theory, const Nodes *order, Nodes *goals) {
    size_t count = tour->stops.count;
    if (!mark_variables(tour))
        return false;
    Nodes holding = {0};
    Memo always = {0};
    size_t first = goals->count;
    say_tour(tour, dag, goals, &holding);
    for (size_t i = first; i < goals->count; i++)
        add(&holding, goals->items[i]);
    VEC_EACH (node, &holding)
        for (size_t i = 0; i < conjunct_count(*node); i++)
            memo_set(&always, conjunct(*node, i), *node);
    tour->costs = heap_array(tour->node_count = theory->indexed, sizeof(Costs *));
    tour->arcs = heap_array(count * count, sizeof(const Node *));
    for (size_t i = 0; i < count * count; i++)
        tour->arcs[i] = dag->one;
    sort_facts(tour, dag, theory, &always);
    VEC_EACH (level, order)
        variable_below(tour, dag, *level);
    for (size_t i = 0; i < count * count; i++)
        if (may_turn(tour, i / count, i % count))
            add(goals,
                node_or(dag, node_not(dag, tour->arcs[i]), tour->arcs[arc(tour, i % count, i / count)]));
    VEC_FREE(&holding);
    VEC_FREE(&always.entries);
    return true;
}

void tour_free(Tour *tour) {
    for (size_t i = 0; i < tour->node_count; i++)
        free(tour->costs[i]);
    free((void *)tour->costs);
    free((void *)tour->arcs);
    VEC_FREE(&tour->stops);
    VEC_FREE(&tour->wide_facts);
    VEC_FREE(&tour->variable.entries);
}

static bool is_cost(const Tour *tour, const Node *node) {
    return node->arity == 1 && node->is_computable && memo_get(&tour->variable, node)->kind == NODE_VAR;
}

/* A node that is no sum counts as a sum of itself. */
static size_t part_count(const Node *node) {
    return node->kind == NODE_SUM ? node->count : 1;
}

static Operand part_of(const Node *node, size_t i) {
    return node->kind == NODE_SUM ? node->operands[i] : (Operand){node, 1};
}

/* Makes the arcs that can be turned round cost the same both ways, by taking a constant from each row that is
 * reached from `from`. False if that fails. */
static bool balance(const Turn *turn, int64_t *costs, size_t from, bool *reached) {
    const Tour *tour = turn->tour;
    reached[from] = true;
    for (size_t to = 0; to < tour->stops.count; to++) {
        if (!may_turn(tour, from, to) || tour->arcs[arc(tour, from, to)] == turn->dag->zero)
            continue;
        int64_t excess = costs[arc(tour, to, from)] - costs[arc(tour, from, to)];
        for (size_t i = 0; !reached[to] && i < tour->stops.count; i++)
            costs[arc(tour, to, i)] = dag_number(turn->dag, costs[arc(tour, to, i)] - excess);
        if (reached[to] ? excess != 0 : !balance(turn, costs, to, reached))
            return false;
    }
    return true;
}

static void add_cost(const Turn *turn, Costs *costs, Operand part) {
    const Node *variable = memo_get(&turn->tour->variable, part.node);
    int64_t *valuation = turn->dag->valuation.items;
    for (size_t other = 0; other < turn->tour->stops.count; other++) {
        size_t at = arc_at(turn->tour, variable, other, &valuation[variable->constant]);
        if (turn->tour->arcs[at] != turn->dag->zero)
            costs->arcs[at] =
                dag_number(turn->dag, checked_add(costs->arcs[at],
                                                  checked_mul(part.coef, node_value(part.node, valuation))));
    }
}

static const Costs *costs_of(const Turn *turn, const Node *node) {
    Tour *tour = turn->tour;
    size_t count = tour->stops.count;
    if (tour->costs[node->id])
        return tour->costs[node->id];
    Costs *costs = tour->costs[node->id] = heap_array(1, sizeof(Costs) + count * count * sizeof(int64_t));
    costs->range.lo = costs->range.hi = node->kind == NODE_SUM ? node->constant : 0;
    for (size_t i = 0; i < part_count(node); i++) {
        Operand part = part_of(node, i);
        if (is_cost(tour, part.node)) {
            add_cost(turn, costs, part);
            continue;
        }
        costs->range = range_add(costs->range, range_scale(part.node->bounds, part.coef));
        costs->has_rest |= memo_get(&tour->variable, part.node) != turn->dag->zero;
    }
    bool reached[LONGEST_TOUR] = {0};
    for (size_t from = 0; from < count; from++) {
        Range row = {INFINITE, -INFINITE};
        for (size_t at = arc(tour, from, 0); at < arc(tour, from + 1, 0); at++)
            row = tour->arcs[at] == turn->dag->zero
                      ? row
                      : range_hull(row, (Range){costs->arcs[at], costs->arcs[at]});
        costs->range = range_add(costs->range, range_sound(row));
    }
    costs->is_two_way = true;
    for (size_t from = 0; from < count && costs->is_two_way; from++)
        costs->is_two_way = reached[from] || balance(turn, costs->arcs, from, reached);
    if (turn->dag->failed)
        *costs = (Costs){.range = ANY_VALUE};
    return costs;
}

static int64_t change_of(const Turn *turn, const Costs *costs) {
    const Tour *tour = turn->tour;
    return costs->arcs[arc(tour, turn->a, turn->c)] + costs->arcs[arc(tour, turn->b, turn->d)] -
           costs->arcs[arc(tour, turn->a, turn->b)] - costs->arcs[arc(tour, turn->c, turn->d)];
}

static bool has_costs(const Tour *tour, const Node *node) {
    return node->kind == NODE_SUM || is_cost(tour, node);
}

static bool keeps(const Turn *turn, const Node *node, int sign);

/* A membership is a matter of one bound, or of none, if the other is met on every circuit. */
static bool membership_keeps(const Turn *turn, const Node *node, int sign) {
    const Node *operand = node_operand(node, 0);
    Range range = has_costs(turn->tour, operand) ? costs_of(turn, operand)->range : operand->bounds;
    bool may_rise = true;
    bool may_fall = true;
    for (const Range *part = node_set(node).ranges; part < node_set(node).ranges + node_set(node).count;
         part++) {
        bool meets = part->lo <= range.hi && part->hi >= range.lo;
        may_rise &= !meets || (sign > 0 ? part->hi >= range.hi : part->lo <= range.lo);
        may_fall &= !meets || (sign > 0 ? part->lo <= range.lo : part->hi >= range.hi);
    }
    return (may_rise || keeps(turn, operand, -1)) && (may_fall || keeps(turn, operand, 1));
}

/* True only if the node does not fall, for a sign of 1, or does not rise, for -1. */
static bool keeps(const Turn *turn, const Node *node, int sign) {
    if (memo_get(&turn->tour->variable, node) == turn->dag->zero)
        return true;
    if (has_costs(turn->tour, node)) {
        const Costs *costs = costs_of(turn, node);
        bool kept = costs->is_two_way && sign64(change_of(turn, costs)) != -sign;
        for (size_t i = 0; kept && costs->has_rest && i < node->count; i++)
            kept = is_cost(turn->tour, node_operand(node, i)) ||
                   keeps(turn, node_operand(node, i), sign * sign64(node->operands[i].coef));
        return kept;
    }
    if (node->kind == NODE_IN)
        return membership_keeps(turn, node, sign);
    bool kept = node->kind != NODE_VAR;
    for (size_t i = 0; kept && i < node->count; i++) {
        bool is_monotone =
            node->kind == NODE_AND || node->kind == NODE_MAX || (node->kind == NODE_ELEMENT && i > 0);
        kept = keeps(turn, node_operand(node, i), sign) &&
               (is_monotone || keeps(turn, node_operand(node, i), -sign));
    }
    return kept;
}

static bool improves(const Turn *turn, const Nodes *order) {
    VEC_EACH (fact, &turn->tour->wide_facts)
        if (!keeps(turn, *fact, 1))
            return false;
    VEC_EACH (level, order) {
        if (!keeps(turn, *level, -1))
            return false;
        bool is_on_tour = memo_get(&turn->tour->variable, *level) != turn->dag->zero;
        if (is_on_tour && has_costs(turn->tour, *level) && change_of(turn, costs_of(turn, *level)) < 0)
            return true;
    }
    return false;
}

/* What the new arcs need, if the path can be the one that is turned round. */
static const Node *turn_needs(Turn turn, const Nodes *order) {
    const Tour *tour = turn.tour;
    if (tour->stops.items[turn.b].is_depot || tour->stops.items[turn.c].is_depot)
        return turn.dag->one;
    const Node *first = tour->arcs[arc(tour, turn.a, turn.c)];
    const Node *second = tour->arcs[arc(tour, turn.b, turn.d)];
    if (first == turn.dag->zero || second == turn.dag->zero || !improves(&turn, order))
        return turn.dag->zero;
    return first == turn.dag->one ? second : node_and(turn.dag, first, second);
}

/* That the walk from the successor of one stop comes to another before any depot. */
static const Node *is_clear(const Tour *tour, Dag *dag, const Stop *from, const Stop *to) {
    Nodes next = {0};
    Nodes cases = {0};
    for (int64_t label = tour->circuit.first; next.count < tour->circuit.count; label++) {
        const Node *successor = node_const(dag, tour->circuit.first - 1);
        VEC_EACH (stop, &tour->stops)
            successor = stop->entry == label && !stop->is_depot ? stop->next : successor;
        add(&next, successor);
    }
    const Node *at = from->next;
    for (size_t step = 0; !to->is_depot && step < tour->stops.count; step++) {
        add(&cases, node_between(dag, at, to->entry, to->entry));
        const Node *goes_on = node_between(dag, at, tour->circuit.first, INFINITE);
        const Node *ends[] = {at, node_element(dag, at, tour->circuit.first, next.items, next.count)};
        at = node_element(dag, goes_on, 0, ends, 2);
    }
    const Node *result = node_any(dag, cases.items, cases.count);
    VEC_FREE(&next);
    VEC_FREE(&cases);
    return result;
}

/* No circuit has a loop, two arcs into one stop, or two stops that lead to each other. */
static bool is_possible(Turn turn) {
    const Tour *tour = turn.tour;
    bool is_short = turn.a == turn.b || turn.c == turn.d || (turn.b == turn.c && turn.d == turn.a);
    return turn.b != turn.d && (tour->circuit.is_partial || !is_short) &&
           tour->arcs[arc(tour, turn.a, turn.b)] != turn.dag->zero &&
           tour->arcs[arc(tour, turn.c, turn.d)] != turn.dag->zero;
}

/* False only if the condition is false wherever the two old arcs are taken. */
static bool may_apply(Turn turn, const Node *condition) {
    const Stop *stops = turn.tour->stops.items;
    int64_t variables[] = {stops[turn.a].next->constant, stops[turn.c].next->constant};
    bool is_decided = condition->is_computable && condition->arity < MANY_VARIABLES;
    for (size_t i = 0; is_decided && i < condition->arity; i++)
        is_decided = condition->support[i] == variables[0] || condition->support[i] == variables[1];
    turn.dag->valuation.items[variables[0]] = stops[turn.b].entry;
    turn.dag->valuation.items[variables[1]] = stops[turn.d].entry;
    return !is_decided || node_value(condition, turn.dag->valuation.items) > 0;
}

void tour_reversal(Tour *tour, Dag *dag, const size_t *stops, const Node *condition, const Nodes *order,
                   Nodes *goals) {
    const Stop *all = tour->stops.items;
    size_t depots = 0;
    VEC_EACH (stop, &tour->stops)
        depots += stop->is_depot;
    if (depots > 1)
        add(goals, node_or(dag, is_clear(tour, dag, &all[stops[0]], &all[stops[1]]),
                           is_clear(tour, dag, &all[stops[1]], &all[stops[0]])));
    for (size_t cell = 0; cell < tour->stops.count * tour->stops.count; cell++) {
        Turn turn = {tour, dag, stops[0], cell / tour->stops.count, stops[1], cell % tour->stops.count};
        if (!is_possible(turn) || !may_apply(turn, condition))
            continue;
        /* Without depots the first path is always the one. */
        const Node *needs = turn.a == turn.b || turn.c == turn.d ? dag->zero : turn_needs(turn, order);
        const Node *other =
            depots ? turn_needs((Turn){tour, dag, turn.c, turn.d, turn.a, turn.b}, order) : dag->one;
        if (needs == dag->one && other == dag->one)
            continue;
        const Node *premise[] = {
            leads(dag, &all[turn.a], &all[turn.b]), leads(dag, &all[turn.c], &all[turn.d]),
            tour->arcs[arc(tour, turn.a, turn.b)], tour->arcs[arc(tour, turn.c, turn.d)]};
        add(goals, node_or(dag, node_not(dag, node_all(dag, premise, COUNT_OF(premise))),
                           node_and(dag, needs, other)));
    }
}
