/* Problems that put things in order or in a grid. */
#include "tests/oracle/generator/calls.h"
#include "tests/oracle/generator/scenarios.h"

#include <inttypes.h>

static void post_distinct(Builder *b, const Row *row) {
    if (b->native) {
        post(b, "%s(%s)", pick_word(b, "all_different_int fzn_all_different_int"), list(b, row));
        return;
    }
    bool linear = chance(b, 40);
    for (size_t i = 0; i < row->count; i++)
        for (size_t j = 0; j < i; j++)
            if (!hazard(b) || chance(b, 70))
                post(b, linear ? "int_lin_ne([1,-1],[%s,%s],0)" : "int_ne(%s,%s)", row->at[j].text,
                     row->at[i].text);
}

static void post_channel(Builder *b, const Row *x, Range x_values, const Row *y, Range y_values) {
    int64_t style = b->native ? 0 : pick(b, 1, 3);
    if (style == 0)
        post(b, "inverse_offsets(%s,%" PRId64 ",%s,%" PRId64 ")", list(b, x), x_values.lo, list(b, y),
             y_values.lo);
    for (size_t i = 0; i < x->count && style; i++) {
        Value label = constant(b, y_values.lo + (int64_t)i - (hazard(b) && chance(b, 30)));
        if (style == 1 && x_values.lo == 1) {
            post(b, "array_var_int_element(%s,%s,%s)", x->at[i].text, list(b, y), label.text);
            continue;
        }
        for (size_t j = 0; j < y->count; j++) {
            if (hazard(b) && chance(b, 20))
                continue;
            Value here = compare(b, "eq", x->at[i], 0, constant(b, x_values.lo + (int64_t)j), false);
            if (style == 2)
                post(b, "int_eq_reif(%s,%s,%s)", y->at[j].text, label.text, here.text);
            else
                post(b, "bool_eq(%s,%s)", here.text, compare(b, "eq", y->at[j], 0, label, false).text);
        }
    }
}

static Row square_table(Builder *b, size_t side, int64_t most) {
    bool symmetric = chance(b, 70);
    Row table = {0};
    for (size_t i = 0; i < side * side; i++)
        row_add(&table, symmetric && i % side < i / side ? table.at[i % side * side + i / side]
                                                         : constant(b, pick(b, 0, most)));
    return table;
}

static Row neighbour_costs(Builder *b, const Row *x, Range values) {
    int64_t side = range_span(values);
    Row table = square_table(b, (size_t)side, 3);
    Row costs = {0};
    for (size_t i = chance(b, 75); i < x->count; i++) {
        Value index =
            combine(b, x->at[i], side, x->at[(i + x->count - 1) % x->count], 1 - values.lo * (side + 1));
        row_add(&costs, element(b, index, 1, &table));
    }
    return costs;
}

/* Neighbours must go together, by a relation that only sees the values in classes of two. */
static void post_neighbour_tables(Builder *b, const Row *x, Range values) {
    Row allowed = square_table(b, 3, 3);
    Text pairs = {0};
    for (int64_t u = 0; u < range_span(values); u++)
        for (int64_t v = 0; v < range_span(values); v++)
            if (allowed.at[u / 2 * 3 + v / 2].bounds.lo || u + v == 0)
                text_format(&pairs, "%s%" PRId64 ",%" PRId64, u + v ? "," : "", values.lo + u, values.lo + v);
    for (size_t i = 1; i < x->count; i++)
        post(b, "gecode_table_int([%s,%s],[%s])", x->at[i - 1].text, x->at[i].text, text_string(&pairs));
    text_free(&pairs);
}

/* The distance from the first to the last of a few positions. */
static Row spread_costs(Builder *b, const Row *positions) {
    Row costs = {0};
    for (int64_t i = pick(b, 2, 4); i > 0; i--) {
        Row group = *positions;
        shuffle(b, &group);
        group.count = (size_t)pick(b, 2, 3);
        if (group.count == 2) {
            Value gap = absolute(b, combine(b, group.at[0], -1, group.at[1], 0));
            row_add(&costs, chance(b, 50) ? gap : compare(b, "ne", gap, 0, constant(b, 1), false));
        } else {
            Value last = maximum(b, &group);
            row_add(&costs, combine(b, last, -1, minimum(b, &group), 0));
        }
    }
    return costs;
}

Scene permutation(Builder *b) {
    int64_t n = chance(b, 40) ? 4 : pick(b, 3, 5);
    Range values = chance(b, 75) ? (Range){1, n} : (Range){0, n - 1};
    bool channelled = chance(b, 45);
    b->holes = chance(b, 35) ? 50 : b->holes;
    Row x = decide_row(b, TYPE_INT, (Range){values.lo, values.hi + (n < 5 && hazard(b))}, (size_t)n, 0);
    Row y = x;
    if (channelled) {
        Range others = chance(b, 75) ? (Range){1, n} : values;
        b->holes = chance(b, 70) ? 0 : b->holes;
        y = decide_row(b, TYPE_INT, others, (size_t)n, 0);
        if (chance(b, 15))
            y.at[0] = constant(b, pick(b, others.lo, others.hi));
        post_channel(b, &x, values, &y, others);
    }
    if (!channelled || chance(b, 50))
        post_distinct(b, &x);
    if (chance(b, 10))
        post(b, "gecode_circuit(%" PRId64 ",%s)", values.lo, list(b, &x));
    if (chance(b, 20))
        post_neighbour_tables(b, &x, values);
    for (size_t i = 0; i < y.count && chance(b, 40); i++)
        post_before(b, y.at[i], 1, y.at[(i + 2) % y.count]);
    int64_t kind = pick(b, 0, 4);
    Row costs = kind <= 1   ? neighbour_costs(b, &x, values)
                : kind <= 3 ? spread_costs(b, &y)
                            : terms_over(b, &y, OVER_EACH);
    return (Scene){chance(b, 60) ? x : y, costs, GOAL_MINIMIZE, false};
}

/* Two items have holes that an exchange of two values takes to one another, so the symmetries mix variables
 * and values. */
Scene bare_channel(Builder *b) {
    Range values = {1, 4};
    Row x = decide_row(b, TYPE_INT, values, 4, 0);
    Row y = decide_row(b, TYPE_INT, values, 4, 0);
    Row items = x;
    Row labels = {{constant(b, 1), constant(b, 2), constant(b, 3), constant(b, 4)}, 4};
    shuffle(b, &labels);
    if (chance(b, 40))
        shuffle(b, &items);
    bool narrow = chance(b, 60);
    for (size_t i = 0; i < 2; i++) {
        post(b, "int_ne(%s,%s)", items.at[2 + i].text, labels.at[i].text);
        if (narrow)
            post(b, "int_ne(%s,%s)", items.at[2 + i].text, labels.at[2].text);
    }
    post_channel(b, &x, values, &y, values);
    return (Scene){chance(b, 75) ? x : y, row_slice(&x, 0, 1, 2), GOAL_SATISFY, false};
}

/* The lines of a matrix start `stride` apart, and their cells are `step` apart. */
static void post_on_lines(Builder *b, const Row *cells, size_t lines, size_t stride, size_t step) {
    Rng shape = b->shape;
    Rng call = {rng_next(&b->rng)};
    int64_t kind = pick(b, 0, 7);
    for (size_t i = 0; i < lines; i++) {
        Row line = row_slice(cells, i * stride, step, cells->count / lines);
        b->shape = shape;
        if (kind <= 4) {
            post_over(b, &line, kind <= 2 ? OVER_ALL : OVER_NEIGHBOURS);
        } else if (kind == 5 && line.at[0].type == TYPE_INT) {
            b->rng = call;
            post_random_call(b, &line);
        } else if (kind == 6 && i && line.at[0].type == TYPE_INT) {
            Row before = row_slice(cells, (i - 1) * stride, step, line.count);
            post(b, "array_int_lq(%s,%s)", list(b, &line), list(b, &before));
        }
    }
}

Scene matrix(Builder *b) {
    size_t rows = (size_t)pick(b, 2, 3);
    size_t columns = (size_t)pick(b, 2, rows == 2 ? 4 : 3);
    Range values = rows * columns <= 6 && chance(b, 40) ? (Range){1, 3} : BOOLEAN;
    Row cells = decide_row(b, values.lo == 0 && chance(b, 30) ? TYPE_BOOL : TYPE_INT, values, rows * columns,
                           columns);
    post_on_lines(b, &cells, rows, columns, 1);
    post_on_lines(b, &cells, columns, 1, columns);
    Scene scene = {cells, {.count = 0}, GOAL_MINIMIZE, chance(b, 20)};
    bool by_rows = chance(b, 50);
    Rng shape = b->shape;
    for (size_t i = 0; i < (by_rows ? rows : columns); i++) {
        Row line = by_rows ? row_slice(&cells, i * columns, 1, columns) : row_slice(&cells, i, columns, rows);
        b->shape = shape;
        line = terms_over(b, &line, OVER_EACH);
        row_add(&scene.costs, sum_of(b, &line));
    }
    scene.costs = chance(b, 40) ? cells : scene.costs;
    return scene;
}

Scene sequence(Builder *b) {
    Range values = {1, pick(b, 2, 3)};
    Row x = decide_row(b, TYPE_INT, values, (size_t)pick(b, 4, values.hi == 2 ? 7 : 5), 0);
    if (chance(b, 25))
        post_named(b, "gecode_regular chuffed_regular", 6, &x);
    else if (chance(b, 70))
        post_over(b, &x, chance(b, 30) ? OVER_RING : chance(b, 50) ? OVER_NEIGHBOURS : OVER_WINDOWS);
    if (chance(b, 35))
        post_named(b, "global_cardinality_low_up", 4, &x);
    Row costs = chance(b, 50) ? neighbour_costs(b, &x, values) : terms_over(b, &x, (Pattern)pick(b, 0, 2));
    return (Scene){x, costs, GOAL_MINIMIZE, false};
}
