/* Circuits, native and decomposed, with costs and conditions on their arcs that are almost the same both
 * ways. */
#include "tests/oracle/generator/scenarios.h"

#include <inttypes.h>

static Value is_value(Builder *b, const char *relation, Value x, int64_t value) {
    return compare(b, relation, x, 0, constant(b, value), false);
}

static void require_either(Builder *b, Value first, Value second) {
    if (!hazard(b) || chance(b, 70))
        require_any(b, &(Row){{first, second}, 2});
}

static void post_different(Builder *b, const Row *row) {
    post(b, "all_different_int(%s)", list(b, row));
}

static Row order_variables(Builder *b, size_t count) {
    Row order = {{constant(b, 1)}, 1};
    while (order.count < count) {
        Range bounds = {1, (int64_t)count - (hazard(b) && chance(b, 30))};
        row_add(&order, declare(b, TYPE_INT, bounds, arena_format(&b->arena, "1..%" PRId64, bounds.hi),
                                " :: var_is_introduced"));
    }
    return order;
}

/* The nodes are numbered from the first. With `partial`, a node may be its own successor. */
static void post_numbering(Builder *b, const Row *next, bool partial) {
    Row order = order_variables(b, next->count);
    post_different(b, next);
    if (chance(b, 70))
        post_different(b, &order);
    const char *array = arena_format(&b->arena, "order%zu", b->declarations.count);
    VEC_PUSH(&b->declarations, arena_format(&b->arena, "array [1..%zu] of var int: %s = %s;", order.count,
                                            array, literal(b, &order)));
    for (size_t i = 0; i < next->count; i++) {
        if (!partial || i == 0)
            post(b, "int_ne(%s,%zu)", next->at[i].text, i + 1);
        Value after = define(b, TYPE_INT, (Range){1, (int64_t)next->count}, "array_var_int_element(%s,%s,@)",
                             next->at[i].text, array);
        Value step = compare(b, "eq", order.at[i], hazard(b) && chance(b, 30) ? 2 : 1, after, false);
        Row ways = {{step, is_value(b, "eq", next->at[i], 1)}, 2};
        if (partial)
            row_add(&ways, is_value(b, "eq", next->at[i], (int64_t)i + 1));
        if (!hazard(b) || chance(b, 70))
            require_any(b, &ways);
    }
}

static void post_circuit(Builder *b, const Row *next, bool partial) {
    if (partial || (!b->native && next->count <= 5))
        post_numbering(b, next, partial);
    else
        post(b, "gecode_circuit(1,%s)", list(b, next));
}

/* Symmetric but for a hazard, for the arcs into one node, or for a cost of leaving each node. */
static Row distances(Builder *b, size_t side) {
    int64_t most = pick(b, 1, 6);
    size_t open_end = chance(b, 20) ? (size_t)pick(b, 0, (int64_t)side - 1) : side;
    Row table = {0};
    for (size_t i = 0; i < side * side; i++)
        row_add(&table, i % side < i / side && !(hazard(b) && chance(b, 30))
                            ? table.at[i % side * side + i / side]
                            : constant(b, pick(b, 0, most)));
    Row leaving = constants(b, side, 0, chance(b, 20) ? 3 : 0);
    for (size_t i = 0; i < side * side; i++)
        table.at[i] =
            constant(b, i % side == open_end ? 0 : table.at[i].bounds.lo + leaving.at[i / side].bounds.lo);
    return table;
}

/* Node i stands at `places[i]` of the table, or at i. */
static Row arc_costs(Builder *b, const Row *next, size_t side, const size_t *places) {
    Row table = distances(b, side);
    Row costs = {0};
    for (size_t i = 0; i < next->count; i++) {
        Row row = {0};
        for (size_t k = 0; k < next->count; k++)
            row_add(&row, table.at[(places ? places[i] : i) * side + (places ? places[k] : k)]);
        row_add(&costs, element(b, next->at[i], 1, &row));
    }
    return costs;
}

static void limit_length(Builder *b, const Row *costs) {
    Row weights = ones(b, costs->count);
    post_linear(b, pick_word(b, "le le le le eq ne"), &weights, costs, pick(b, 1, 3) * (int64_t)costs->count);
}

static Row add_predecessors(Builder *b, const Row *next) {
    Row previous = decide_row(b, TYPE_INT, (Range){1, (int64_t)next->count}, next->count, 0);
    post(b, "inverse_offsets(%s,1,%s,1)", list(b, next), list(b, &previous));
    if (chance(b, 40))
        post(b, "gecode_circuit(1,%s)", list(b, &previous));
    return previous;
}

/* Colours that differ along each arc are the same both ways; times that rise are not. */
static void post_arc_conditions(Builder *b, const Row *next) {
    bool rising = chance(b, 50);
    Row marks = decide_row(b, TYPE_INT, (Range){0, rising ? 2 : 1}, next->count, 0);
    for (size_t i = 0; i < next->count; i++) {
        Value condition =
            compare(b, rising ? "le" : "ne", marks.at[i], 0, element(b, next->at[i], 1, &marks), false);
        require_either(b, condition, is_value(b, "eq", next->at[i], 1));
    }
}

Scene tour(Builder *b) {
    bool partial = chance(b, 20);
    bool conditioned = !partial && chance(b, 15);
    size_t count = (size_t)pick(b, 4, conditioned ? 4 : partial || !b->native ? 5 : 6);
    Row next = decide_row(b, TYPE_INT, (Range){1, (int64_t)count}, count, 0);
    post_circuit(b, &next, partial);
    Row costed = !partial && b->native && count < 6 && chance(b, 30) ? add_predecessors(b, &next) : next;
    if (conditioned)
        post_arc_conditions(b, &next);
    if (chance(b, 15))
        post(b, "%s(%s,%" PRId64 ")", pick_word(b, "int_ne int_eq"), pick_value(b, &next).text,
             pick(b, 1, (int64_t)count));
    bool limited = chance(b, 40);
    if (limited) {
        Row costs = arc_costs(b, &next, count, NULL);
        limit_length(b, &costs);
    }
    if (chance(b, 10)) {
        Row tolls[] = {constants(b, count, 0, 2), constants(b, count, 0, 2)};
        Value flat = decide(b, TYPE_INT, (Range){0, 1});
        for (size_t i = 0; i < COUNT_OF(tolls); i++)
            row_add(&b->results, maximum(b, &(Row){{element(b, next.at[0], 1, &tolls[i]), flat}, 2}));
    }
    if (limited && chance(b, 50))
        return (Scene){next, {{as_int(b, is_value(b, "eq", next.at[1], 2))}, 1}, GOAL_MINIMIZE, false};
    return (Scene){next, arc_costs(b, &costed, count, NULL), GOAL_MINIMIZE, false};
}

static void post_capacities(Builder *b, const Row *served, int64_t vehicles) {
    Row demands = constants(b, served->count, 1, 3);
    int64_t capacity = pick(b, 3, 7);
    for (int64_t v = 1; v <= vehicles; v++) {
        Row flags = {0};
        for (size_t i = 0; i < served->count; i++)
            row_add(&flags, as_int(b, is_value(b, "eq", served->at[i], v)));
        post_linear(b, "le", &demands, &flags, capacity - (v == 1 && chance(b, 15)));
    }
}

/* By hazard an arc counts for the vehicle of another node. */
static Row route_lengths(Builder *b, const Row *costs, const Row *labels, size_t vehicles) {
    Row lengths = {0};
    for (size_t v = 1; v <= vehicles; v++) {
        Row parts = {0};
        for (size_t i = 0; i < costs->count; i++) {
            Value is_own = is_value(b, "eq", labels->at[hazard(b) ? 0 : i], (int64_t)v);
            row_add(&parts, product(b, as_int(b, is_own), costs->at[i]));
        }
        row_add(&lengths, sum_of(b, &parts));
    }
    return lengths;
}

/* The customers come first, then the start of each vehicle, then its end, which leads to the next start. */
Scene giant_tour(Builder *b) {
    size_t vehicles = chance(b, 65) ? 2 : 3;
    size_t customers = vehicles == 2 ? (size_t)pick(b, 2, 3) : 2;
    size_t count = customers + 2 * vehicles;
    Row open = decide_row(b, TYPE_INT, (Range){1, (int64_t)count}, customers + vehicles, 0);
    Row served = decide_row(b, TYPE_INT, (Range){1, (int64_t)vehicles}, customers, 0);
    Row next = open;
    Row labels = served;
    size_t places[ROW_LIMIT] = {0};
    for (size_t i = 0; i < customers; i++)
        places[i] = i + 1;
    for (size_t v = 0; v < 2 * vehicles; v++)
        row_add(&labels, constant(b, hazard(b) && chance(b, 30) ? 1 : (int64_t)(v % vehicles) + 1));
    for (size_t v = 0; v < vehicles; v++)
        row_add(&next, constant(b, (int64_t)(customers + (v + 1) % vehicles + 1)));
    places[customers] = chance(b, 10) ? customers + 1 : 0;
    post(b, "gecode_circuit(1,%s)", list(b, &next));
    /* If only the customers are linked, an idle vehicle may go to the end of another. */
    bool links_starts = chance(b, 60);
    for (size_t i = 0; i < open.count; i++) {
        if (hazard(b) && chance(b, 30))
            continue;
        if (i < customers || links_starts)
            post(b, "array_var_int_element(%s,%s,%s)", open.at[i].text, list(b, &labels), labels.at[i].text);
        for (size_t k = 0; i >= customers && !links_starts && k < customers; k++)
            require_either(b, is_value(b, "ne", open.at[i], (int64_t)k + 1),
                           compare(b, "eq", served.at[k], 0, labels.at[i], false));
    }
    post_capacities(b, &served, (int64_t)vehicles);
    Row costs = arc_costs(b, &next, customers + 2, places);
    if (chance(b, 60))
        return (Scene){open, costs, GOAL_MINIMIZE, false};
    costs.count = open.count;
    Row lengths = route_lengths(b, &costs, &labels, vehicles);
    if (chance(b, 40))
        post_before(b, pick_value(b, &lengths), 0, constant(b, pick(b, 3, 12)));
    return (Scene){open, lengths, GOAL_MINIMIZE, chance(b, 70)};
}
