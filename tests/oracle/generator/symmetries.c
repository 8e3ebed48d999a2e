/* Problems whose symmetries mix variables and values, carry other decisions, or hold only in part. By hazard
 * each misses its symmetry narrowly. */
#include "base/text.h"
#include "tests/oracle/generator/expressions.h"
#include "tests/oracle/generator/scenarios.h"
#include <inttypes.h>

static Value ranging(Builder *b, int64_t lo, int64_t hi) {
    return decide(b, TYPE_INT, (Range){lo, hi});
}

/* Names the row as a modeller's array. */
static void output_row(Builder *b, const Row *row) {
    const char *line =
        arena_format(&b->arena, "array [1..%zu] of var int: row%zu :: output_array([1..%zu]) = %s;",
                     row->count, b->declarations.count, row->count, literal(b, row));
    VEC_PUSH(&b->declarations, line);
}

static void post_different(Builder *b, const Row *row) {
    if (b->native)
        post(b, "all_different_int(%s)", list(b, row));
    for (size_t i = 0; i < row->count && !b->native; i++)
        for (size_t j = 0; j < i; j++)
            post(b, "int_ne(%s,%s)", row->at[i].text, row->at[j].text);
}

/* Ascending marks with different distances. */
Scene ruler(Builder *b) {
    int64_t length = pick(b, 6, 8);
    Row marks = {{chance(b, 70) ? constant(b, hazard(b)) : ranging(b, 0, 1)}, 1};
    for (size_t i = 1; i < 4; i++) {
        row_add(&marks, ranging(b, 0, length - hazard(b)));
        post_before(b, marks.at[i - 1], 1 + hazard(b) - hazard(b), marks.at[i]);
    }
    output_row(b, &marks);
    Row distances = {0};
    size_t reach = (size_t)pick(b, 1, 3);
    for (size_t i = 1; i < marks.count; i++)
        for (size_t j = i > reach ? i - reach : 0; j < i; j++)
            if (!hazard(b))
                row_add(&distances, combine(b, marks.at[i], -1, marks.at[j], 0));
    post_different(b, &distances);
    return (Scene){row_slice(&marks, 1, 1, 3), row_slice(&marks, 3, 1, 1), GOAL_MINIMIZE, false};
}

static void post_apart(Builder *b, const Row *starts, const Row *sizes) {
    for (size_t i = 0; i < starts[0].count; i++) {
        for (size_t j = 0; j < i; j++) {
            Row ways = {0};
            for (size_t way = 0; way < 4; way++) {
                size_t first = way % 2 ? i : j;
                Value end = combine(b, starts[way / 2].at[first], 1, sizes[way / 2].at[first], 0);
                row_add(&ways, compare(b, "le", end, hazard(b), starts[way / 2].at[i + j - first], true));
            }
            require_any(b, &ways);
        }
    }
}

/* Boxes in a strip, of which one may have a width that varies, or that is the difference of two decisions. */
Scene strip(Builder *b) {
    size_t n = (size_t)pick(b, 2, 3);
    int64_t width = pick(b, 3, 6 - (int64_t)n);
    Row sizes[] = {constants(b, n, chance(b, 85), 2), constants(b, n, 1, 2)};
    Row starts[] = {decide_row(b, TYPE_INT, (Range){0, width - 1}, n, 0),
                    decide_row(b, TYPE_INT, (Range){0, n == 2 ? width - 1 : 1}, n, 0)};
    if (n == 2 && chance(b, 50)) {
        sizes[0].at[0] = declare(b, TYPE_INT, (Range){0, 2}, chance(b, 50) ? "0..2" : "1..2", "");
        if (chance(b, 60)) {
            Value end = ranging(b, 0, 2);
            Value start = ranging(b, 0, 1);
            const char *mark =
                chance(b, 50) ? "" : arena_format(&b->arena, " :: defines_var(%s)", sizes[0].at[0].text);
            post(b, "int_lin_eq([1,-1,-1],[%s,%s,%s],0)%s", end.text, start.text, sizes[0].at[0].text, mark);
        }
    }
    for (size_t i = 0; i < n; i++)
        post_before(b, combine(b, starts[0].at[i], 1, sizes[0].at[i], 0), hazard(b), constant(b, width));
    if (!b->native)
        post_apart(b, starts, sizes);
    else if (chance(b, 70))
        post(b, "gecode_nooverlap(%s,%s,%s,%s)", list(b, &starts[0]), literal(b, &sizes[0]),
             list(b, &starts[1]), literal(b, &sizes[1]));
    if (b->native && chance(b, 60))
        post(b, "%s(%s,%s,%s,3)", pick_word(b, "cumulatives fzn_cumulative"), list(b, &starts[0]),
             literal(b, &sizes[0]), literal(b, &sizes[1]));
    return (Scene){starts[0], starts[1], GOAL_MINIMIZE, true};
}

/* Over three symbols: either the last two exclude each other, or anything. */
static const char *automaton_over(Builder *b) {
    const int64_t peace[] = {1, 2, 3, 2, 2, 0, 3, 0, 3};
    bool is_random = chance(b, 40);
    Row next = {0};
    for (size_t i = 0; i < COUNT_OF(peace); i++)
        row_add(&next, constant(b, is_random || hazard(b) ? pick(b, chance(b, 60), 3) : peace[i]));
    return arena_format(&b->arena, "3,3,%s,1,%s", literal(b, &next),
                        is_random ? subset(b, (Range){1, 3}) : "1..3");
}

/* A board whose rows and columns are words of one automaton, some of them read backwards. */
Scene words(Builder *b) {
    size_t columns = (size_t)pick(b, 2, 3);
    Row cells = blemished(b, decide_row(b, TYPE_INT, (Range){1, 3}, 2 * columns, columns));
    const char *automaton = automaton_over(b);
    for (size_t i = 0; i < 2 + columns; i++) {
        Row line = i < 2 ? row_slice(&cells, i * columns, 1, columns) : row_slice(&cells, i - 2, columns, 2);
        if (chance(b, 15))
            shuffle(b, &line);
        if (i < 2 || chance(b, 85))
            post(b, "gecode_regular(%s,%s)", literal(b, &line), automaton);
    }
    Row armies[2] = {{.count = 0}, {.count = 0}};
    for (size_t i = 0; i < 2 * cells.count; i++)
        row_add(&armies[i % 2], compare(b, "eq", cells.at[i / 2], 0, constant(b, 2 + (int64_t)i % 2), false));
    if (chance(b, 50))
        post(b, "int_eq(%s,%s)", sum_of(b, &armies[0]).text, sum_of(b, &armies[1]).text);
    return (Scene){cells, {{sum_of(b, &armies[0])}, 1}, GOAL_MAXIMIZE, false};
}

/* Orders that differ in their due dates: each period makes one of them or none, and each has its period. */
Scene due_orders(Builder *b) {
    enum { ORDERS = 3, PERIODS = 4 };
    int64_t due[ORDERS + 1] = {PERIODS, pick(b, 2, 3), pick(b, 2, PERIODS), PERIODS};
    Row made = decide_row(b, TYPE_INT, (Range){0, ORDERS}, PERIODS, 0);
    Row periods = {0};
    for (int64_t order = 1; order <= ORDERS; order++) {
        row_add(&periods, ranging(b, 1, due[order] + (due[order] < PERIODS && hazard(b))));
        post(b, "array_var_int_element(%s,%s,%" PRId64 ")", periods.at[order - 1].text, list(b, &made),
             order);
        Row places = {0};
        for (int64_t period = 1; period <= PERIODS; period++) {
            if (period <= due[order])
                row_add(&places, compare(b, "eq", made.at[period - 1], 0, constant(b, order), false));
            else if (!hazard(b))
                post(b, "int_ne(%s,%" PRId64 ")", made.at[period - 1].text, order);
        }
        Row weights = ones(b, places.count);
        post_linear(b, "eq", &weights, &places, 1);
    }
    output_row(b, &periods);
    if (chance(b, 40))
        require_any(b, &(Row){{compare(b, "eq", made.at[3], 0, constant(b, hazard(b)), true),
                               compare(b, "ne", made.at[3], 0, made.at[2], true)},
                              2});
    return (Scene){made, periods, GOAL_MAXIMIZE, false};
}

/* Customers that choose among many sites, of which some must be opened. */
Scene sites(Builder *b) {
    size_t count = (size_t)pick(b, 9, 11);
    Row doors = decide_row(b, TYPE_INT, BOOLEAN, 3, 0);
    Row open = {0};
    for (size_t i = 0; i < count; i++)
        row_add(&open, chance(b, 80) ? pick_value(b, &doors) : constant(b, chance(b, 50)));
    Scene scene = {decide_row(b, TYPE_INT, (Range){1, (int64_t)count}, 2, 0), doors, GOAL_MINIMIZE, false};
    for (size_t i = 0; i < scene.variables.count; i++) {
        Row prices = {0};
        while (prices.count < count)
            row_add(&prices, constant(b, pick(b, 0, 6)));
        post(b, "array_var_int_element(%s,%s,1)", scene.variables.at[i].text, list(b, &open));
        row_add(&scene.costs, element(b, scene.variables.at[i], 1, &prices));
    }
    return scene;
}

/* Points on a line with squared distances, and a label for each that an index must select. */
Scene points(Builder *b) {
    Row x = decide_row(b, TYPE_INT, (Range){1, pick(b, 3, 4)}, 3, 0);
    Row squares = {0};
    for (size_t i = 0; i < x.count; i++) {
        Value gap = combine(b, x.at[i], -1, x.at[(i + 1) % x.count], hazard(b));
        row_add(&squares, product(b, gap, hazard(b) ? x.at[i] : gap));
    }
    if (chance(b, 50)) {
        Row labels = decide_row(b, TYPE_INT, (Range){1, 3}, 3, 0);
        for (size_t i = 0; i < x.count; i++)
            post(b, "array_var_int_element(%s,%s,%s)", x.at[i].text, list(b, &labels),
                 chance(b, 80) ? labels.at[i].text : constant(b, pick(b, 1, 3)).text);
    }
    return (Scene){x, squares, GOAL_MAXIMIZE, chance(b, 30)};
}

/* Items that choose a row of a matrix by a label, and labels that each point at an item that has them. */
Scene labels(Builder *b) {
    int64_t count = pick(b, 2, 3);
    Row x = decide_row(b, TYPE_INT, (Range){1, count}, (size_t)count, 0);
    if (chance(b, 50)) {
        Row holders = decide_row(b, TYPE_INT, (Range){1, count}, x.count, 0);
        for (size_t i = 0; i < x.count; i++)
            post(b, "array_var_int_element(%s,%s,%zu)", holders.at[i].text, list(b, &x),
                 1 + (hazard(b) ? 0 : i));
        return (Scene){x, {{element(b, x.at[0], 1, &holders)}, 1}, GOAL_MAXIMIZE, false};
    }
    Row cells = blemished(b, decide_row(b, TYPE_INT, BOOLEAN, 2 * x.count, 2));
    Value column = ranging(b, 1, 2);
    Scene scene = {x, {{column}, 1}, GOAL_MAXIMIZE, false};
    for (size_t i = 0; i < 2; i++)
        row_add(&scene.costs, element(b, combine(b, column, 2, x.at[i], hazard(b)), 3, &cells));
    return scene;
}

/* Lessons in different pairs of a day and a room, numbered so that some pairs may coincide. */
Scene lessons(Builder *b) {
    int64_t rooms = pick(b, 2, 3);
    Row days = decide_row(b, TYPE_INT, (Range){1, 3}, 3, 0);
    Row places = decide_row(b, TYPE_INT, (Range){1, rooms}, 3, 0);
    int64_t scale = rooms + pick(b, -1, 1);
    Row numbers = {0};
    for (size_t i = 0; i < days.count; i++)
        row_add(&numbers, combine(b, places.at[i], scale + hazard(b), days.at[i], hazard(b)));
    post_different(b, &numbers);
    return (Scene){days, {{compare(b, "eq", days.at[0], 0, days.at[1], false)}, 1}, GOAL_MAXIMIZE, false};
}

/* A table that is too long to be written out, and only compares its columns with one another. */
Scene long_table(Builder *b) {
    enum { VALUES = 3, COLUMNS = 3, ROWS = 27, COPIES = 40 };
    Row x = decide_row(b, TYPE_INT, (Range){1, VALUES}, COLUMNS, 0);
    int64_t missing = chance(b, 40) ? pick(b, 0, ROWS - 1) : ROWS;
    Text cells = {0};
    for (int64_t row = 0; row < (int64_t)ROWS * COPIES; row++) {
        const int64_t at[] = {row % VALUES, row / VALUES % VALUES, row / VALUES / VALUES % VALUES};
        for (size_t i = 0; i < COLUMNS && at[0] != at[1] && row % ROWS != missing; i++)
            text_format(&cells, "%s%" PRId64, cells.length ? "," : "", 1 + at[i]);
    }
    Row columns = blemished(b, x);
    const char *line = arena_format(&b->arena, "constraint gecode_table_int(%s,[%s]);", literal(b, &columns),
                                    text_string(&cells));
    VEC_PUSH(&b->constraints, line);
    text_free(&cells);
    return (Scene){x, x, GOAL_SATISFY, false};
}

/* Whether the row has the value; by hazard, whether all but its last place do. */
static Value row_has(Builder *b, const Row *row, int64_t value) {
    Row places = {0};
    for (size_t i = 0; i < row->count - hazard(b); i++)
        row_add(&places, compare(b, "eq", row->at[i], 0, constant(b, value), false));
    return connect(b, "or", &places);
}

/* Two machines with slots for types, of which some clash, some need another, and each has a price. */
Scene machines(Builder *b) {
    enum { TYPES = 3 };
    size_t slots = (size_t)pick(b, 2, 3);
    Row x = decide_row(b, TYPE_INT, (Range){1, TYPES}, 2 * slots, slots);
    Scene scene = {x, {.count = 0}, GOAL_MINIMIZE, false};
    Row totals = {0};
    for (size_t m = 0; m < 2; m++) {
        Row row = row_slice(&x, m * slots, 1, slots);
        Value first = row_has(b, &row, pick(b, 1, TYPES));
        Value second = row_has(b, &row, pick(b, 1, TYPES));
        int64_t needed = chance(b, 50) ? 0 : pick(b, 1, 2);
        post(b, "bool_clause([%s%s%s%s%s])", needed ? "" : "],[", first.text, needed == 1 ? "],[" : ",",
             second.text, needed == 2 ? "],[" : "");
        Row prices = {0};
        while (prices.count < TYPES)
            row_add(&prices, constant(b, pick(b, 0, 4)));
        Row own = {0};
        for (size_t i = 0; i < slots; i++)
            row_add(&own, element(b, row.at[i], 1, &prices));
        row_add(&scene.costs, sum_of(b, &own));
        if (chance(b, 30))
            row_add(&scene.costs, first);
    }
    for (size_t i = 0; i < x.count && (i < slots || b->native); i++)
        row_add(&totals, compare(b, "eq", x.at[i], 0, constant(b, 1), false));
    Row weights = ones(b, totals.count);
    post_linear(b, pick_word(b, "eq le ne"), &weights, &totals, pick(b, 1, 2));
    return scene;
}

/* Half reifications that are counted both ways, or whose conditions always hold, so that they stay decisions.
 */
Scene implications(Builder *b) {
    Row x = decide_row(b, TYPE_INT, (Range){0, pick(b, 1, 2)}, 3, 0);
    Row controls = {0};
    int64_t bound = pick(b, 0, 2);
    for (size_t i = 0; i < x.count; i++)
        row_add(&controls,
                define(b, TYPE_BOOL, BOOLEAN, "int_le_imp(%s,%" PRId64 ",@)", x.at[i].text, bound));
    Row weights = ones(b, x.count);
    post_linear(b, pick_word(b, "eq ne le"), &weights, &controls, pick(b, 1, 2));
    return (Scene){x, chance(b, 50) ? x : controls, GOAL_MAXIMIZE, false};
}

/* A channel whose far side is declared too wide to be small, and has a table on it. */
Scene wide_channel(Builder *b) {
    Row x = decide_row(b, TYPE_INT, (Range){1, 2}, 2, 0);
    Row y = {0};
    while (y.count < x.count)
        row_add(&y, declare(b, TYPE_INT, (Range){-300, 2}, "{-300,1,2}", " :: output_var"));
    output_row(b, &y);
    post(b, "inverse_offsets(%s,1,%s,1)", list(b, &x), list(b, &y));
    post(b, "gecode_regular(%s,%s)", literal(b, &y), automaton_over(b));
    return (Scene){x, x, GOAL_SATISFY, false};
}
