/* Problems of no particular kind. */
#include "tests/oracle/generator/calls.h"
#include "tests/oracle/generator/scenarios.h"

#include <inttypes.h>

/* fzndom keeps a table whole from some number of cells on. */
enum { LONG_TABLE_CELLS = 2100 };

static Row small_row(Builder *b, int64_t least) {
    int64_t lo = pick(b, -2, 1);
    int64_t count = pick(b, least, 4);
    return decide_row(b, TYPE_INT, (Range){lo, lo + pick(b, 1, 3)}, (size_t)count, 0);
}

static void post_long_table(Builder *b, const Row *x) {
    Range values = hull_of(x);
    Text rows = {0};
    Text cells = {0};
    int64_t count = pick(b, 3, 30) * (int64_t)x->count;
    for (int64_t i = 0; i < count; i++)
        text_format(&rows, ",%" PRId64, pick(b, values.lo, min64(values.hi, values.lo + 3)));
    int64_t total = 0;
    for (; total < LONG_TABLE_CELLS; total += count)
        text_add(&cells, text_string(&rows));
    const char *line = arena_format(&b->arena, "array [1..%" PRId64 "] of int: rows = [%s];", total,
                                    text_string(&cells) + 1);
    VEC_PUSH(&b->declarations, line);
    post(b, "gecode_table_int(%s,rows)", list(b, x));
    text_free(&rows);
    text_free(&cells);
}

/* The third column is a function of the others, which is mostly defined, and by hazard not quite one. */
static void post_function_table(Builder *b, const Row *x) {
    Range values = hull_of(x);
    values.hi = min64(values.hi, values.lo + 3);
    Text rows = {0};
    for (int64_t u = values.lo; u <= values.hi; u++)
        for (int64_t v = values.lo; v <= values.hi; v++)
            for (int copies = chance(b, 85) + hazard(b); copies > 0; copies--)
                text_format(&rows, "%s%" PRId64 ",%" PRId64 ",%" PRId64, rows.length ? "," : "", u, v,
                            pick(b, 0, 3));
    Value result = x->count > 2 && chance(b, 30) ? x->at[2] : decide(b, TYPE_INT, (Range){0, 3});
    post(b, "gecode_table_int([%s,%s,%s],[%s])", x->at[0].text, x->at[1].text, result.text,
         text_string(&rows));
    row_add(&b->results, result);
    text_free(&rows);
}

/* One element for each column, on a row number that by hazard is used elsewhere too. */
static void post_decomposed_table(Builder *b, const Row *x) {
    Range values = hull_of(x);
    Range numbers = {1, pick(b, 2, 9)};
    Value number = declare(b, TYPE_INT, numbers, domain_for(b, numbers), " :: var_is_introduced");
    for (size_t i = 0; i < x->count; i++) {
        Row column = {0};
        for (int64_t row = hazard(b); row < numbers.hi; row++)
            row_add(&column, constant(b, pick(b, values.lo, min64(values.hi, values.lo + 3))));
        post(b, "array_int_element(%s,%s,%s)", number.text, literal(b, &column), x->at[i].text);
    }
    if (hazard(b))
        row_add(&b->results, number);
    if (chance(b, 20))
        combine(b, number, pick(b, 0, 1), x->at[0], 1);
}

/* Variables without a domain, which only linear constraints bound. */
static Row unbounded_row(Builder *b) {
    Row x = {0};
    Row weights = constants(b, (size_t)pick(b, 2, 3), 1, 3);
    int64_t sign = chance(b, 70) ? 1 : -1;
    for (size_t i = 0; i < weights.count; i++) {
        Range bounds = range_scale((Range){0, 6}, sign);
        row_add(&x, declare(b, TYPE_INT, bounds, NULL, " :: output_var"));
        row_add(&b->integers, x.at[i]);
        post(b, "int_lin_le([%" PRId64 "],[%s],0)", -sign, x.at[i].text);
        weights.at[i] = constant(b, sign * weights.at[i].bounds.lo);
    }
    post_linear(b, chance(b, 75) ? "le" : "eq", &weights, &x, pick(b, 3, 6));
    b->space = 100;
    return x;
}

Scene mixture(Builder *b) {
    Row x = chance(b, 8) ? unbounded_row(b) : small_row(b, 2);
    if (chance(b, 2))
        post_long_table(b, &x);
    else if (chance(b, 6))
        post_function_table(b, &x);
    else if (chance(b, 12))
        for (size_t width = (size_t)pick(b, 1, 3), i = 0; i + width <= x.count; i++)
            post_decomposed_table(b, &(Row){{x.at[i], x.at[i + 1], x.at[i + 2]}, width});
    else if (chance(b, 60))
        post_random_call(b, &x);
    else
        post_over(b, &x, (Pattern)pick(b, 0, OVER_COUNT - 1));
    Row costs = chance(b, 40) ? x : terms_over(b, &x, (Pattern)pick(b, 0, OVER_COUNT - 1));
    return (Scene){x, costs, GOAL_MINIMIZE, chance(b, 25)};
}

/* Terms too deep and wide to be tabulated, with or without a global on top. */
Scene tangle(Builder *b) {
    Row x = small_row(b, 3);
    Row terms = {0};
    for (int64_t i = pick(b, 2, 3); i > 0; i--)
        row_add(&terms, as_int(b, shaped_int(b, &x, (int)pick(b, 1, 3))));
    int64_t kind = pick(b, 0, 4);
    if (kind == 0 && range_within(hull_of(&terms), (Range){LEAST_MEMBER + 1, GREATEST_MEMBER})) {
        post_random_call(b, &terms);
    } else if (kind == 1) {
        Value index = x.at[0];
        Row items = row_slice(&x, 1, 1, 2);
        for (size_t i = 0; i < terms.count; i++)
            row_add(&items, terms.at[i]);
        Value chosen = element(b, index, index.bounds.lo, &items);
        post_before(b, chosen, pick(b, -2, 1), chance(b, 50) ? shaped_int(b, &x, 2) : constant(b, 0));
    } else if (kind == 2) {
        post(b, "all_different_int(%s)", list(b, &terms));
    } else {
        require_any(b, &(Row){{shaped_bool(b, &x, 3, true)}, 1});
    }
    return (Scene){x, chance(b, 50) ? x : terms, GOAL_MINIMIZE, chance(b, 25)};
}

static Value sign_operand(Builder *b, Value value, const Row *x) {
    switch (pick(b, 0, 14)) {
    case 0:
        return combine(b, constant(b, pick(b, 0, 1)), -1, value, 0);
    case 1:
        return product(b, value, pick_value(b, x));
    case 2:
        return (chance(b, 50) ? maximum : minimum)(b, &(Row){{value, pick_value(b, x)}, 2});
    case 3:
        return as_int(b, compare(b, "le", value, pick(b, 0, 1), pick_value(b, x), false));
    default:
        return value;
    }
}

static void post_fixed_extremum(Builder *b, const Row *x) {
    bool greatest = chance(b, 60);
    Row operands = *x;
    shuffle(b, &operands);
    operands.count = b->native && x->count > 2 && chance(b, 50) ? 3 : 2;
    for (size_t i = 0; i < operands.count; i++)
        operands.at[i] = sign_operand(b, operands.at[i], x);
    int64_t result = chance(b, 60) ? greatest : pick(b, -1, 1);
    if (operands.count == 2)
        post(b, "int_%s(%s,%s,%" PRId64 ")", greatest ? "max" : "min", operands.at[0].text,
             operands.at[1].text, result);
    else
        post(b, "array_int_%s(%" PRId64 ",%s)", greatest ? "maximum" : "minimum", result, list(b, &operands));
}

/* Minima and maxima that are 0 or 1 like a conjunction or a clause, of operands that need not be. */
Scene signs(Builder *b) {
    const Range others[] = {{-1, 1}, {-1, 1}, {-1, 1}, {-2, 1}, {-1, 0}, {0, 2}};
    Row x = {0};
    for (int64_t i = pick(b, 2, 4); i > 0; i--)
        row_add(&x, decide(b, TYPE_INT, i % 2 ? BOOLEAN : others[rng_below(&b->rng, COUNT_OF(others))]));
    do
        post_fixed_extremum(b, &x);
    while (chance(b, 25));
    /* An operand that the search leaves out is taken for a consequence of the others. */
    Row searched = chance(b, 50) ? x : row_slice(&x, (size_t)pick(b, 0, 1), 2, x.count);
    return (Scene){searched, x, chance(b, 70) ? GOAL_MINIMIZE : GOAL_MAXIMIZE, chance(b, 15)};
}

/* Variables that others only bound, in chains and under conditions, and for the objective or against it. */
Scene slack(Builder *b) {
    Row x = decide_row(b, TYPE_INT, (Range){0, pick(b, 1, 2)}, (size_t)pick(b, 2, 3), 0);
    Row all = x;
    Scene scene = {x, {{x.at[0]}, 1}, GOAL_MINIMIZE, chance(b, 20)};
    for (int64_t i = pick(b, 1, 3); i > 0; i--) {
        Range bounds = {0, pick(b, 1, 3)};
        const char *domain = domain_for(b, bounds);
        Value loose = declare(b, TYPE_INT, bounds, domain, chance(b, 50) ? " :: var_is_introduced" : "");
        row_add(chance(b, 75) ? &scene.costs : &scene.variables, loose);
        row_add(&all, loose);
    }
    for (int64_t i = pick(b, 2, 5); i > 0; i--) {
        Value upper = all.at[pick(b, (int64_t)x.count, (int64_t)all.count - 1)];
        Value lower = pick_value(b, chance(b, 60) ? &x : &all);
        int64_t gap = pick(b, -1, 1);
        if (chance(b, 25))
            lower = combine(b, lower, pick(b, -1, 1), pick_value(b, &all), 0);
        if (chance(b, 60)) {
            post_before(b, lower, gap, upper);
        } else {
            Value bounded = compare(b, "le", lower, gap, upper, true);
            require_any(b, &(Row){{bounded, shaped_bool(b, chance(b, 70) ? &x : &all, 0, true)}, 2});
        }
    }
    return scene;
}

Scene boxes(Builder *b) {
    size_t n = (size_t)pick(b, 2, 3);
    Row corners = decide_row(b, TYPE_INT, (Range){0, n == 2 ? 3 : 2}, 2 * n, 2);
    Row axes[] = {row_slice(&corners, 0, 2, n), row_slice(&corners, 1, 2, n)};
    Row widths = constants(b, n, chance(b, 70), 2);
    Row heights = constants(b, n, chance(b, 70), 2);
    post(b, "gecode_nooverlap(%s,%s,%s,%s)", literal(b, &axes[0]), literal(b, &widths), literal(b, &axes[1]),
         literal(b, &heights));
    return (Scene){corners, chance(b, 50) ? axes[0] : corners, GOAL_MINIMIZE, chance(b, 60)};
}
