/* Encodings that fzndom restates before it derives anything, and that chance alone hardly ever writes. */
#include "tests/oracle/generator/scenarios.h"

#include <inttypes.h>

static Range span_from(Builder *b, int64_t count) {
    int64_t lo = chance(b, 50) ? 1 : pick(b, -2, 3);
    return (Range){lo, lo + count - 1};
}

/* Free variables, each of which lacks a value by the chance `percent`. */
static Row with_holes(Builder *b, Range values, int percent) {
    Row row = decide_row(b, TYPE_INT, values, (size_t)range_span(values), 0);
    for (size_t i = 0; i < row.count; i++)
        for (int64_t value = values.lo; value <= values.hi; value++)
            if (chance(b, percent))
                post(b, "int_ne(%s,%" PRId64 ")", row.at[i].text, value);
    return row;
}

static void post_inverse(Builder *b, const Row *x, Range x_values, const Row *y, Range y_values) {
    post(b, "inverse_offsets(%s,%" PRId64 ",%s,%" PRId64 ")", list(b, x), x_values.lo, list(b, y),
         y_values.lo);
}

/* A channel with holes has symmetries that move each of its variables in a way of its own. */
Scene pairing(Builder *b) {
    Range x_values = span_from(b, 4);
    Range y_values = span_from(b, 4);
    Row x = with_holes(b, x_values, 25);
    Row y = with_holes(b, y_values, 0);
    post_inverse(b, &x, x_values, &y, y_values);
    return (Scene){x, {{decide(b, TYPE_INT, BOOLEAN)}, 1}, GOAL_MINIMIZE, false};
}

/* Whether other items lie between the first and the last of a few. */
static void add_waiting(Builder *b, Row places, Row *costs) {
    shuffle(b, &places);
    Row group = row_slice(&places, 0, 1, 2);
    Value first = minimum(b, &group);
    Value last = maximum(b, &group);
    for (size_t i = chance(b, 85) ? 2 : 1; i < places.count; i++) {
        Value after = compare(b, "lt", first, chance(b, 15), places.at[i], false);
        Value before = compare(b, "lt", places.at[i], -chance(b, 15), last, false);
        row_add(costs, connect(b, "and", &(Row){{after, before}, 2}));
    }
}

/* The last or first place that has one of some items, as an extremum over the places. */
static void add_extreme(Builder *b, const Row *items, Range labels, Row *costs) {
    const char *some = subset(b, labels);
    int64_t sign = chance(b, 50) ? 1 : -1;
    Row levels = {0};
    for (size_t i = 0; i < items->count; i++) {
        Value flag = define(b, TYPE_BOOL, BOOLEAN, "set_in_reif(%s,%s,@)", items->at[i].text, some);
        Value level = constant(b, sign * (chance(b, 80) ? (int64_t)i + 1 : pick(b, -2, 5)));
        row_add(&levels, weighted_sum(b, &(Row){{level}, 1}, &(Row){{flag}, 1}, chance(b, 15)));
    }
    row_add(costs, (sign > 0) == chance(b, 85) ? maximum(b, &levels) : minimum(b, &levels));
}

Scene running_order(Builder *b) {
    Range labels = span_from(b, 4);
    Range days = span_from(b, 4);
    Row places = with_holes(b, days, chance(b, 30) ? 12 : 0);
    bool channelled = chance(b, 50);
    Row items = channelled ? with_holes(b, labels, 0) : places;
    if (channelled)
        post_inverse(b, &places, days, &items, labels);
    else
        post(b, "all_different_int(%s)", list(b, &places));
    Scene scene = {items, {.count = 0}, GOAL_MINIMIZE, false};
    bool waits = chance(b, 50);
    for (int i = 0; i < 2; i++) {
        if (waits)
            add_waiting(b, places, &scene.costs);
        else
            add_extreme(b, &items, channelled ? labels : days, &scene.costs);
    }
    return scene;
}

/* Most pairs of values, each with a result, and by hazard with a second. */
static Row function_rows(Builder *b, Range values) {
    Row cells = {0};
    int64_t span = range_span(values);
    for (int64_t pair = 0; pair < span * span; pair++) {
        for (int count = pair && chance(b, 15) ? 0 : 1 + hazard(b); count > 0; count--) {
            row_add(&cells, constant(b, values.lo + pair / span));
            row_add(&cells, constant(b, values.lo + pair % span));
            row_add(&cells, constant(b, pick(b, 0, 2)));
        }
    }
    cells.count -= cells.count % 3;
    return cells;
}

/* By hazard the row number is also a cost, and must stay a decision. */
static void post_by_row_number(Builder *b, const Row *scope, const Row *cells) {
    Range numbers = {1, (int64_t)(cells->count / scope->count)};
    Value number = declare(b, TYPE_INT, numbers, domain_for(b, numbers), " :: var_is_introduced");
    for (size_t i = 0; i < scope->count; i++) {
        Row column = row_slice(cells, i, scope->count, ROW_LIMIT);
        post(b, "array_int_element(%s,%s,%s)", number.text, literal(b, &column), scope->at[i].text);
    }
    if (hazard(b))
        row_add(&b->results, number);
}

Scene tabled_costs(Builder *b) {
    Range values = span_from(b, pick(b, 2, 3));
    Scene scene = {decide_row(b, TYPE_INT, values, 3, 0), {.count = 0}, GOAL_MINIMIZE, false};
    Row cells = function_rows(b, values);
    for (size_t i = 1; i < scene.variables.count; i++) {
        Value cost = decide(b, TYPE_INT, (Range){0, 2});
        Row scope = {{scene.variables.at[i - 1], scene.variables.at[i], cost}, 3};
        if (b->native)
            post(b, "gecode_table_int(%s,%s)", list(b, &scope), literal(b, &cells));
        else
            post_by_row_number(b, &scope, &cells);
        row_add(&scene.costs, cost);
    }
    return scene;
}

/* A resource that is too small for all its tasks, checked whenever one starts or at every time. */
Scene crowded_resource(Builder *b) {
    Range times = span_from(b, 5);
    Row starts = decide_row(b, TYPE_INT, times, 3, 0);
    Row durations = constants(b, starts.count, 2, 3);
    Row demands = constants(b, starts.count, 2, 3);
    int64_t capacity = pick(b, 4, 5);
    Row moments = chance(b, 50) ? starts : (Row){.count = 0};
    if (moments.count == 0)
        for (int64_t time = times.lo; time <= times.hi; time++)
            row_add(&moments, constant(b, time));
    for (size_t k = 0; k < moments.count; k++) {
        Row running = {0};
        for (size_t i = 0; i < starts.count; i++) {
            Value elapsed = combine(b, moments.at[k], -1, starts.at[i], 0);
            row_add(&running, define(b, TYPE_BOOL, BOOLEAN, "set_in_reif(%s,0..%" PRId64 ",@)", elapsed.text,
                                     durations.at[i].bounds.lo - 1));
        }
        post_linear(b, "le", &demands, &running, capacity + hazard(b));
    }
    return (Scene){starts, starts, GOAL_MINIMIZE, chance(b, 50)};
}

/* A clause for each branch, as a compiler writes `if`. By hazard a branch is missing, or overlaps the next.
 */
static Value choice_of(Builder *b, const Row *conditions, const Row *values) {
    Range bounds = hull_of(values);
    Value result = declare(b, TYPE_INT, bounds, domain_for(b, bounds), " :: var_is_introduced");
    for (size_t i = 0; i < values->count; i++) {
        Row earlier = row_slice(conditions, 0, 1, i - (i && hazard(b)));
        Row own = row_slice(conditions, i, 1, 1);
        row_add(&earlier, compare(b, hazard(b) ? "le" : "eq", result, 0, values->at[i], true));
        if (!hazard(b))
            post(b, "bool_clause(%s,%s)", literal(b, &earlier), literal(b, &own));
    }
    return result;
}

Scene branching_costs(Builder *b) {
    Range values = span_from(b, 3);
    Scene scene = {decide_row(b, TYPE_INT, values, 3, 0), {.count = 0}, GOAL_MINIMIZE, false};
    const Value *x = scene.variables.at;
    int64_t limit = pick(b, values.lo, values.hi);
    bool has_elseif = chance(b, 50);
    bool on_one = chance(b, 50);
    for (size_t i = 0; i < 2; i++) {
        Row conditions = {{compare(b, "le", x[i], 0, constant(b, limit), false)}, 1};
        Row branches = {{x[2], constant(b, values.lo)}, 2};
        if (has_elseif) {
            row_add(&conditions, compare(b, "eq", x[i], 0, on_one ? constant(b, values.hi) : x[2], false));
            row_add(&branches, x[1 - i]);
        }
        row_add(&scene.costs, choice_of(b, &conditions, &branches));
    }
    return scene;
}

/* A price for most values, and by hazard a second. */
Scene price_list(Builder *b) {
    Range values = span_from(b, 3);
    Scene scene = {decide_row(b, TYPE_INT, values, 2, 0), {.count = 0}, GOAL_MINIMIZE, false};
    size_t key = (size_t)pick(b, 0, 1);
    Row cells = {0};
    for (int64_t value = values.lo; value <= values.hi + hazard(b); value++) {
        for (int count = value > values.lo && chance(b, 15) ? 0 : 1 + hazard(b); count > 0; count--)
            for (size_t i = 0; i < 2; i++)
                row_add(&cells, constant(b, i == key ? value : pick(b, 0, 4)));
    }
    for (size_t i = 0; i < scene.variables.count; i++) {
        Row scope = {.count = 2};
        scope.at[key] = scene.variables.at[i];
        scope.at[!key] = decide(b, TYPE_INT, (Range){0, 3});
        if (b->native)
            post(b, "gecode_table_int(%s,%s)", list(b, &scope), literal(b, &cells));
        else
            post_by_row_number(b, &scope, &cells);
        row_add(&scene.costs, scope.at[!key]);
    }
    return scene;
}

/* Distances round a ring, or by hazard round one of another length. */
Scene round_table(Builder *b) {
    Range seats = span_from(b, pick(b, 4, 5));
    Scene scene = {decide_row(b, TYPE_INT, seats, 3, 0), {.count = 0}, GOAL_MAXIMIZE, false};
    for (size_t i = 1; i < scene.variables.count; i++) {
        Value gap = absolute(b, combine(b, scene.variables.at[i], -1, scene.variables.at[i - 1], 0));
        Value other_way = combine(b, constant(b, range_span(seats) + hazard(b)), -1, gap, 0);
        row_add(&scene.costs, minimum(b, &(Row){{gap, other_way}, 2}));
    }
    return scene;
}
