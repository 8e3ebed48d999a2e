/* Problems that choose or group items. */
#include "tests/oracle/generator/calls.h"
#include "tests/oracle/generator/scenarios.h"

#include <inttypes.h>

static int64_t total_of(const Row *numbers) {
    int64_t total = 0;
    for (size_t i = 0; i < numbers->count; i++)
        total += numbers->at[i].bounds.lo;
    return total;
}

static void post_capacity(Builder *b, const Row *taken) {
    Row weights = constants(b, taken->count, hazard(b) ? -3 : 1, 6);
    int64_t capacity = total_of(&weights) * pick(b, 3, 7) / 10;
    int64_t scale = chance(b, 20) ? -1 : hazard(b) ? INT64_C(1) << pick(b, 18, 57) : 1;
    if (scale == 1 && chance(b, 20)) {
        post_before(b, weighted_sum(b, &weights, taken, 0), 0, constant(b, capacity));
        return;
    }
    for (size_t i = 0; i < weights.count; i++)
        weights.at[i] = constant(b, weights.at[i].bounds.lo * scale + (scale > 1 ? pick(b, 0, 2) : 0));
    post_linear(b, chance(b, 10) ? "eq" : "le", &weights, taken, capacity * scale);
}

static Value some_taken(Builder *b, const Row *taken, bool positive) {
    Row covering = {0};
    for (int64_t i = pick(b, 1, 3); i > 0; i--) {
        Value x = pick_value(b, taken);
        row_add(&covering, x.type == TYPE_BOOL ? x : compare(b, "le", constant(b, 1), 0, x, positive));
    }
    return connect(b, "or", &covering);
}

Scene knapsack(Builder *b) {
    int64_t most = chance(b, 20) ? 2 : 1;
    BaseType type = most == 1 && chance(b, 35) ? TYPE_BOOL : TYPE_INT;
    Row taken = decide_row(b, type, (Range){0, most}, (size_t)pick(b, 3, most == 1 ? 7 : 4), 0);
    for (int64_t i = pick(b, 1, 2); i > 0; i--)
        post_capacity(b, &taken);
    Row two = ones(b, 2);
    while (chance(b, 25))
        post_linear(b, "le", &two, &(Row){{pick_value(b, &taken), pick_value(b, &taken)}, 2}, most);
    Scene scene = {taken, taken, GOAL_MAXIMIZE, false};
    scene.costs.count = chance(b, 70) ? taken.count : 0;
    for (int64_t i = scene.costs.count && chance(b, 70) ? 0 : pick(b, 2, 5); i > 0; i--) {
        Value x = pick_value(b, &taken);
        Value y = pick_value(b, &taken);
        int64_t kind = pick(b, 0, 3);
        row_add(&scene.costs, kind == 0   ? product(b, x, y)
                              : kind == 1 ? compare(b, "ne", x, 0, y, true)
                                          : some_taken(b, &taken, true));
    }
    return scene;
}

static Row indicators(Builder *b, const Row *bins, int64_t bin) {
    Row row = {0};
    for (size_t i = 0; i < bins->count; i++)
        row_add(&row, compare(b, "eq", bins->at[i], 0, constant(b, bin), false));
    return row;
}

static Row loads_of(Builder *b, const Row *bins, Range range) {
    Row weights = constants(b, bins->count, !hazard(b), 3);
    Range room = {0, total_of(&weights) * pick(b, 6, 10) / 10};
    Row loads = {0};
    for (int64_t bin = range.lo; bin <= range.hi; bin++) {
        if (b->native) {
            row_add(&loads, declare(b, TYPE_INT, room, domain_for(b, room), ""));
            continue;
        }
        Row inside = indicators(b, bins, bin);
        row_add(&loads, weighted_sum(b, &weights, &inside, 0));
        post_before(b, loads.at[loads.count - 1], 0, constant(b, room.hi - hazard(b)));
    }
    if (b->native)
        post(b, "gecode_bin_packing_load(%s,%s,%s,%" PRId64 ")", list(b, &loads), list(b, bins),
             literal(b, &weights), range.lo);
    return loads;
}

/* Items come in pairs of one colour, and a bin takes few colours. */
static void limit_colours(Builder *b, const Row *bins, Range range) {
    for (int64_t bin = range.lo; bin <= range.hi; bin++) {
        Row present = {0};
        for (size_t i = 0; i < bins->count; i += 2) {
            Row colour = row_slice(bins, i, 1, 2);
            colour = indicators(b, &colour, bin);
            row_add(&present, connect(b, "or", &colour));
        }
        Row weights = ones(b, present.count);
        post_linear(b, "le", &weights, &present, (int64_t)present.count - 1);
    }
}

Scene packing(Builder *b) {
    int64_t first = pick(b, 0, 1);
    Range range = {first, first + pick(b, 1, 2)};
    Row bins = decide_row(b, TYPE_INT, range, (size_t)pick(b, 3, b->native ? 4 : 5), 0);
    Scene scene = {bins, loads_of(b, &bins, range), GOAL_MINIMIZE, chance(b, 35)};
    if (chance(b, 35))
        limit_colours(b, &bins, range);
    Row waste = {0};
    for (int64_t load = 0; load <= scene.costs.at[0].bounds.hi; load++)
        row_add(&waste, constant(b, load ? pick(b, 0, 3) : 0));
    for (size_t i = 0; i < scene.costs.count && !scene.peak; i++)
        scene.costs.at[i] = element(b, scene.costs.at[i], 0, &waste);
    return scene;
}

Scene colouring(Builder *b) {
    Range range = {1, pick(b, 2, 4)};
    Row colours = decide_row(b, TYPE_INT, range, (size_t)pick(b, 3, range.hi == 4 ? 4 : 5), 0);
    Scene scene = {colours, {.count = 0}, GOAL_MINIMIZE, false};
    for (size_t i = 0; i < colours.count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (chance(b, 30))
                post(b, "int_ne(%s,%s)", colours.at[i].text, colours.at[j].text);
            else if (chance(b, 25))
                row_add(&scene.costs, compare(b, "eq", colours.at[i], 0, colours.at[j], false));
        }
    }
    if (chance(b, 25))
        post_named(b, "gecode_precede chuffed_value_precede among at_most_int count", 3, &colours);
    if (chance(b, 50))
        return (Scene){colours, colours, GOAL_MINIMIZE, true};
    for (int64_t colour = scene.costs.count ? range.hi + 1 : 1; colour <= range.hi; colour++) {
        Row users = indicators(b, &colours, colour);
        row_add(&scene.costs, connect(b, "or", &users));
    }
    return scene;
}

static Value size_of(Builder *b, Value set) {
    return define(b, TYPE_INT, (Range){0, range_span(set.bounds)}, "set_card(%s,@)", set.text);
}

Scene set_family(Builder *b) {
    Range universe = {1, pick(b, 2, 3)};
    Row sets = decide_row(b, TYPE_SET, universe, (size_t)pick(b, 2, 5 - universe.hi), 0);
    const char *operation = pick_word(b, "intersect intersect union diff symdiff");
    const char *relation = pick_word(b, "ne le lt subset");
    int64_t limit = pick(b, 0, 2);
    Scene scene = {.goal = GOAL_MAXIMIZE};
    for (size_t i = 0; i < sets.count; i++) {
        row_add(&scene.costs, size_of(b, sets.at[i]));
        Value member = chance(b, 15) ? decide(b, TYPE_INT, universe) : constant(b, pick(b, 1, universe.hi));
        if (chance(b, 50))
            row_add(&scene.costs, define(b, TYPE_BOOL, BOOLEAN, "set_in%s(%s,%s,@)", reification(b, true),
                                         member.text, sets.at[i].text));
        for (size_t j = 0; j < i; j++) {
            Value both =
                define(b, TYPE_SET, universe, "set_%s(%s,%s,@)", operation, sets.at[j].text, sets.at[i].text);
            post_before(b, size_of(b, both), 0, constant(b, limit));
            if (chance(b, 20))
                post(b, "set_%s(%s,%s)", relation, sets.at[j].text, sets.at[i].text);
        }
    }
    scene.variables = scene.costs;
    return scene;
}
