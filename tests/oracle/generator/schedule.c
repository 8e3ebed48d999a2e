/* Problems that place tasks in time. */
#include "tests/oracle/generator/scenarios.h"

static void post_disjunctions(Builder *b, const Row *starts, const Row *durations) {
    for (size_t i = 0; i < starts->count; i++) {
        for (size_t j = 0; j < i; j++) {
            Value first = compare(b, "le", starts->at[i], durations->at[i].bounds.lo, starts->at[j], true);
            Value second = compare(b, "le", starts->at[j], durations->at[j].bounds.lo, starts->at[i], true);
            require_any(b, &(Row){{first, second}, 2});
        }
    }
}

/* The load when each task starts, or at each time. */
static void post_loads(Builder *b, const Row *starts, const Row *durations, const Row *demands,
                       int64_t capacity) {
    bool by_tasks = chance(b, 50);
    size_t times = (size_t)min64(hull_of(starts).hi + pick(b, 0, 2), 8);
    for (size_t k = 0; k < (by_tasks ? starts->count : times); k++) {
        Value time = by_tasks ? starts->at[k] : constant(b, (int64_t)k);
        Row running = {0};
        Row weights = {0};
        for (size_t i = 0; i < starts->count; i++) {
            if (by_tasks && i == k)
                continue;
            Value begun = compare(b, "le", starts->at[i], hazard(b), time, false);
            Value unfinished =
                compare(b, "lt", time, hazard(b) - durations->at[i].bounds.lo, starts->at[i], false);
            row_add(&running, connect(b, "and", &(Row){{begun, unfinished}, 2}));
            row_add(&weights, demands->at[i]);
        }
        post_linear(b, "le", &weights, &running,
                    capacity - (by_tasks ? demands->at[k].bounds.lo : 0) + hazard(b));
    }
}

static void post_resource(Builder *b, const Row *starts, const Row *durations) {
    Row demands = constants(b, starts->count, chance(b, 60), 2);
    Value capacity = constant(b, pick(b, 2, 3));
    bool fixed = hull_of(durations).lo >= 0;
    for (size_t i = 0; i < durations->count; i++)
        fixed &= durations->at[i].text[0] != 'v';
    if (!b->native && chance(b, 50)) {
        post_loads(b, starts, durations, &demands, capacity.bounds.lo);
    } else if (!b->native) {
        post_disjunctions(b, starts, durations);
    } else if (chance(b, 35)) {
        const char *names = fixed ? "chuffed_disjunctive_strict gecode_schedule_unary fzn_disjunctive"
                                  : "fzn_disjunctive fzn_disjunctive_strict";
        post(b, "%s(%s,%s)", pick_word(b, names), list(b, starts), literal(b, durations));
    } else {
        const char *names = fixed ? "cumulatives chuffed_cumulative" : "cumulatives chuffed_cumulative_vars";
        if (chance(b, 10))
            demands.at[0] = declare(b, TYPE_INT, (Range){0, 2}, "0..2", "");
        if (chance(b, 10))
            row_add(&b->results, capacity = declare(b, TYPE_INT, (Range){1, 3}, "1..3", ""));
        fixed = demands.at[0].text[0] != 'v' && capacity.text[0] != 'v';
        post(b, "%s(%s,%s,%s,%s)", pick_word(b, fixed ? names : "cumulatives fzn_cumulative"),
             list(b, starts), literal(b, durations), literal(b, &demands), capacity.text);
    }
}

Scene schedule(Builder *b) {
    size_t n = (size_t)pick(b, 2, 4);
    Row starts = decide_row(b, TYPE_INT, (Range){0, pick(b, 3, n == 4 ? 4 : 6)}, n, 0);
    Row durations = constants(b, n, chance(b, 70), n == 4 ? 2 : 3);
    if (chance(b, 15))
        row_add(&b->results, durations.at[0] = declare(b, TYPE_INT, (Range){0, 2}, "0..2", ""));
    for (int64_t i = pick(b, 1, 2); i > 0; i--) {
        Row users = blemished(b, row_slice(&starts, 0, 1, n - (size_t)(i - 1)));
        Row lengths = row_slice(&durations, 0, 1, users.count);
        post_resource(b, &users, &lengths);
    }
    Scene scene = {starts, {.count = 0}, GOAL_MINIMIZE, chance(b, 75)};
    for (size_t i = 0; i < n; i++) {
        if (i + 1 < n && chance(b, 30))
            post_before(b, starts.at[i], durations.at[i].bounds.lo,
                        starts.at[pick(b, (int64_t)i + 1, (int64_t)n - 1)]);
        row_add(&scene.costs, combine(b, starts.at[i], 1, durations.at[i], 0));
    }
    return scene;
}
