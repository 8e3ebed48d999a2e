/* Backtracking in a fixed order. Linear constraints bound each of their variables, and a failure jumps back
 * to the latest variable that it depends on; without these the auxiliary variables of an output would make
 * the search hopeless. */
#include "tests/oracle/checker/enumerate.h"

#include <string.h>

static uint64_t *conflict_at(const Search *search, size_t step) {
    return search->conflicts + step * search->schedule.words;
}

static void blame(const Search *search, size_t step, const uint64_t *steps) {
    for (size_t i = 0; i < search->schedule.words; i++)
        conflict_at(search, step)[i] |= steps[i];
}

/* The values of the step's variable for which sign * (sum - bound) <= 0 can still hold. */
static Range allowed_by(const Search *search, size_t step, const Check *check, int sign, Range range) {
    const Instance *instance = search->instance;
    Wide own = 0;
    Wide room = 0;
    for (size_t i = 0; i <= check->args[0].count; i++) {
        bool is_bound = i == check->args[0].count;
        uint32_t slot = is_bound ? check->args[2].slots[0] : check->args[1].slots[i];
        Wide coef = (Wide)sign * (is_bound ? -1 : instance->values.items[check->args[0].slots[i]]);
        size_t position = search->schedule.position[slot];
        if (position <= step) {
            room -= coef * instance->values.items[slot];
        } else if (position == step + 1) {
            own += coef;
        } else {
            Range bounds = intset_bounds(instance->domains[slot]);
            room -= coef * (coef > 0 ? bounds.lo : bounds.hi);
        }
    }
    if (own * (own > 0 ? range.lo : range.hi) > room)
        return (Range){1, 0};
    if (own * (own > 0 ? range.hi : range.lo) <= room)
        return range;
    Wide size = own > 0 ? own : -own;
    int64_t most = (int64_t)(room / size - (room % size < 0));
    return own > 0 ? (Range){range.lo, most} : (Range){-most, range.hi};
}

static Range candidates(const Search *search, size_t step) {
    const Step *at = &search->schedule.steps[step];
    Range range = intset_bounds(search->instance->domains[at->slot]);
    if (at->definition) {
        int64_t value = check_evaluate(search->instance, at->definition->check);
        blame(search, step, at->definition->scope);
        return value == UNDEFINED ? (Range){1, 0} : (Range){value, value};
    }
    for (const Duty *sum = at->sums; sum && range.lo <= range.hi; sum = sum->next) {
        Range before = range;
        range = allowed_by(search, step, sum->check, 1, range);
        if (sum->check->meaning->variant == IS_EQ && range.lo <= range.hi)
            range = allowed_by(search, step, sum->check, -1, range);
        if (range.lo != before.lo || range.hi != before.hi)
            blame(search, step, sum->scope);
    }
    if (range.lo < -NO_BOUND / 1024)
        range.lo = -WINDOW;
    if (range.hi > NO_BOUND / 1024)
        range.hi = WINDOW;
    return range;
}

static const Duty *first_failure(const Search *search, const Duty *tests) {
    while (tests && check_holds(search->instance, tests->check))
        tests = tests->next;
    return tests;
}

static SearchEnd record(Search *search) {
    for (size_t i = 0; search->found && i < search->instance->model->decls.count; i++)
        VEC_PUSH(search->found, search->instance->values.items[i]);
    memset(conflict_at(search, search->schedule.count), 0xff, search->schedule.words * sizeof(uint64_t));
    return --search->wanted ? SEARCH_EXHAUSTED : SEARCH_STOPPED;
}

static SearchEnd descend(Search *search, size_t step) {
    if (step == search->schedule.count)
        return record(search);
    const Step *at = &search->schedule.steps[step];
    size_t bytes = search->schedule.words * sizeof(uint64_t);
    memset(conflict_at(search, step), 0, bytes);
    Range range = candidates(search, step);
    IntSet domain = search->instance->domains[at->slot];
    for (const Range *part = domain.ranges; part < domain.ranges + domain.count; part++) {
        int64_t value = part->lo > range.lo ? part->lo : range.lo;
        for (; value <= part->hi && value <= range.hi; value++) {
            if (search->nodes_left-- <= 0)
                return SEARCH_TOO_LONG;
            search->instance->values.items[at->slot] = value;
            const Duty *failed = first_failure(search, at->tests);
            SearchEnd end = failed ? SEARCH_EXHAUSTED : descend(search, step + 1);
            const uint64_t *reason = failed ? failed->scope : conflict_at(search, step + 1);
            blame(search, step, reason);
            if (end != SEARCH_EXHAUSTED || !(reason[step / 64] >> step % 64 & 1))
                return end;
        }
    }
    return SEARCH_EXHAUSTED;
}

Search search_prepare(Instance *instance, size_t pinned, int64_t nodes) {
    Schedule schedule = schedule_make(instance, pinned);
    uint64_t *conflicts = ARENA_NEW(&instance->arena, uint64_t, (schedule.count + 1) * schedule.words);
    return (Search){instance, schedule, conflicts, nodes, NULL, 0};
}

SearchEnd search_run(Search *search, Integers *found, size_t wanted) {
    search->found = found;
    search->wanted = wanted;
    if (search->instance->contradictory || first_failure(search, search->schedule.tests))
        return SEARCH_EXHAUSTED;
    return descend(search, 0);
}
