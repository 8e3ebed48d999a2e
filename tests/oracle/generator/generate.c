/* A model is a scenario, a few more constraints that disturb its symmetry, an objective and a search. */
#include "tests/oracle/generator/generate.h"

#include "tests/oracle/generator/calls.h"
#include "tests/oracle/generator/hints.h"
#include "tests/oracle/generator/scenarios.h"

static void disturb(Builder *b, const Row *variables) {
    Row some = *variables;
    if (chance(b, 50)) {
        shuffle(b, &some);
        some.count = (size_t)pick(b, 1, min64(3, (int64_t)some.count));
    }
    int64_t kind = pick(b, 0, 3);
    if (kind == 0) {
        int64_t gap = chance(b, 20);
        for (size_t i = 1; i < some.count && i < 3; i++)
            post_before(b, some.at[i], gap, some.at[i - 1]);
    } else if (kind == 1) {
        some = as_ints(b, &some);
        post_random_call(b, &some);
    } else {
        post_over(b, &some, chance(b, 50) ? OVER_ALL : (Pattern)pick(b, 0, OVER_COUNT - 1));
    }
}

/* The objective is only bounded by the sum, and by hazard has no domain of its own. */
static Value bounded_sum(Builder *b, Row weights, Row terms, int sign) {
    Range bounds = {0, 0};
    terms.count = weights.count = (size_t)min64((int64_t)terms.count, ROW_LIMIT - 1);
    for (size_t i = 0; i < terms.count; i++) {
        bounds = range_add(bounds, range_scale(terms.at[i].bounds, weights.at[i].bounds.lo));
        weights.at[i] = constant(b, sign * weights.at[i].bounds.lo);
    }
    bool open = hazard(b) && range_within(bounds, (Range){-8, 8});
    Value objective = declare(b, TYPE_INT, bounds, open ? NULL : domain_for(b, bounds), " :: output_var");
    row_add(&weights, constant(b, -sign));
    row_add(&terms, objective);
    post_linear(b, "le", &weights, &terms, 0);
    return objective;
}

static Value objective_of(Builder *b, const Scene *scene, Goal goal) {
    int sign = goal == GOAL_MINIMIZE ? 1 : -1;
    Row terms = scene->costs;
    if (scene->peak) {
        Value peak = chance(b, 45)   ? envelope(b, &terms, hazard(b) ? -sign : sign)
                     : chance(b, 80) ? maximum(b, &terms)
                                     : minimum(b, &terms);
        terms = (Row){{peak}, 1};
    }
    for (size_t i = 0; i < b->results.count && terms.count < 12; i++)
        if (chance(b, 60))
            row_add(&terms, b->results.at[i]);
    if (chance(b, 10))
        row_add(&terms, shaped_int(b, &scene->variables, 1));
    if (terms.count == 1 && chance(b, 80))
        return as_int(b, terms.at[0]);
    Row weights = chance(b, 35) ? ones(b, terms.count) : constants(b, terms.count, chance(b, 20) ? -2 : 1, 5);
    for (size_t i = 0; i < weights.count && b->hazards > 5 && range_within(hull_of(&terms), (Range){-9, 9});
         i++)
        if (chance(b, 10))
            weights.at[i] = constant(b, pick(b, 1000, 3000000));
    if (chance(b, 15) && range_span(hull_of(&weights)) < 10 && range_span(hull_of(&terms)) * b->space < 1000)
        return bounded_sum(b, weights, terms, sign);
    return weighted_sum(b, &weights, &terms, 0);
}

static const char *search_over(Builder *b, const Row *row) {
    Row order = {0};
    bool reversed = chance(b, 25);
    for (size_t i = 0; i < row->count; i++) {
        Value next = row->at[reversed ? row->count - 1 - i : i];
        if (next.type == row->at[0].type && !hazard(b))
            row_add(&order, next);
    }
    if (chance(b, 20))
        shuffle(b, &order);
    const char *variable = pick_word(b, "input_order input_order first_fail smallest largest dom_w_deg");
    const char *value = pick_word(b, "indomain_min indomain_min indomain_max indomain_max indomain "
                                     "indomain_split indomain_reverse_split indomain_median indomain_random");
    return arena_format(&b->arena, "%s_search(%s,%s,%s,complete)",
                        row->at[0].type == TYPE_BOOL ? "bool" : "int", list(b, &order), variable, value);
}

static const char *search_of(Builder *b, const Scene *scene) {
    int64_t kind = pick(b, 0, 9);
    if (kind <= 1)
        return "";
    if (kind > 4)
        return arena_format(&b->arena, ":: %s ", search_over(b, &scene->variables));
    Row first = kind == 2 ? scene->costs : row_slice(&scene->variables, 0, 2, ROW_LIMIT);
    const char *head = search_over(b, &first);
    const char *tail = search_over(b, b->integers.count ? &b->integers : &scene->variables);
    return arena_format(&b->arena, ":: seq_search([%s,%s]) ", head, tail);
}

static const char *warm_start(Builder *b, const Row *variables) {
    Row some = as_ints(b, variables);
    Row values = {0};
    some.count = (size_t)pick(b, 1, (int64_t)some.count);
    for (size_t i = 0; i < some.count; i++)
        row_add(&values, constant(b, pick(b, some.at[i].bounds.lo, some.at[i].bounds.hi)));
    return arena_format(&b->arena, ":: warm_start(%s,%s) ", list(b, &some), literal(b, &values));
}

static void write_items(Builder *b, Text *out, bool shuffled) {
    for (size_t i = 1; i < b->constraints.count && shuffled; i++) {
        size_t j = rng_below(&b->rng, i + 1);
        const char *moved = b->constraints.items[i];
        b->constraints.items[i] = b->constraints.items[j];
        b->constraints.items[j] = moved;
    }
    VEC_EACH (line, &b->declarations)
        text_format(out, "%s\n", *line);
    VEC_EACH (line, &b->constraints)
        text_format(out, "%s\n", *line);
}

static Builder builder_from(uint64_t seed) {
    const int hazards[] = {0, 0, 0, 2, 2, 5, 5, 15};
    Rng mixer = {seed};
    Builder b = {.rng = {rng_next(&mixer)}, .space = 1};
    b.shape.state = rng_next(&mixer);
    b.hazards = hazards[rng_below(&b.rng, COUNT_OF(hazards))];
    b.half_reify = chance(&b, 30);
    b.native = chance(&b, 50);
    return b;
}

void generate_model(Text *out, uint64_t seed) {
    Scenario *const scenarios[] = {knapsack,
                                   knapsack,
                                   packing,
                                   colouring,
                                   set_family,
                                   permutation,
                                   permutation,
                                   permutation,
                                   matrix,
                                   matrix,
                                   sequence,
                                   schedule,
                                   schedule,
                                   mixture,
                                   mixture,
                                   mixture,
                                   tangle,
                                   tangle,
                                   slack,
                                   boxes,
                                   pairing,
                                   running_order,
                                   running_order,
                                   running_order,
                                   running_order,
                                   tabled_costs,
                                   crowded_resource,
                                   bare_channel,
                                   signs,
                                   ruler,
                                   strip,
                                   strip,
                                   words,
                                   due_orders,
                                   sites,
                                   points,
                                   implications,
                                   wide_channel,
                                   tour,
                                   tour,
                                   giant_tour,
                                   labels,
                                   lessons,
                                   long_table,
                                   machines,
                                   branching_costs,
                                   price_list,
                                   round_table,
                                   giant_tour};
    Builder b = builder_from(seed);
    b.holes = chance(&b, 8) ? 40 : 0;
    Scene scene = scenarios[rng_below(&b.rng, COUNT_OF(scenarios))](&b);
    while (chance(&b, 25))
        disturb(&b, &scene.variables);
    Goal goal = chance(&b, 65) ? scene.goal : (Goal)pick(&b, GOAL_SATISFY, GOAL_MAXIMIZE);
    const char *objective = goal == GOAL_SATISFY ? "" : objective_of(&b, &scene, goal).text;
    const char *search = search_of(&b, &scene);
    if (b.integers.count && chance(&b, 35))
        search = arena_format(&b.arena, "%s:: %s ", search, random_hints(&b, &b.integers, &scene.costs));
    if (b.integers.count && chance(&b, 5))
        search = arena_format(&b.arena, "%s%s", search, warm_start(&b, &b.integers));
    write_items(&b, out, chance(&b, 50));
    const char *const goals[] = {"satisfy", "minimize ", "maximize "};
    text_format(out, "solve %s%s%s;\n", search, goals[goal], objective);
    builder_free(&b);
}

void generate_call(Text *out, const Meaning *meaning, const char *name, Form form, uint64_t seed) {
    Builder b = builder_from(seed);
    const int64_t counts[] = {3, 2, 3, 1, 3, 0, 2, 3};
    int64_t count = counts[seed % COUNT_OF(counts)];
    int64_t lo = pick(&b, -1, 2);
    Row row = {0};
    b.hazards = 0;
    for (int64_t i = 0; i < count; i++)
        row_add(&row, decide(&b, TYPE_INT, (Range){lo, lo + 2}));
    post_call(&b, meaning, name, form, &row);
    write_items(&b, out, false);
    text_add(out, "solve satisfy;\n");
    builder_free(&b);
}
