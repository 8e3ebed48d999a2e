/* The decomposition that checks the load at every time. The fullest check names most tasks, and those that
 * agree with it name the rest. */
#include "ir/recover/globals/resource.h"

enum { HORIZON_LIMIT = 4096, FAILED_GUESSES = 12, WORK_LIMIT = 8000000 };

/* A task that runs at the check's time if it starts within `starts`. */
typedef struct {
    const Term *start;
    Range starts;
    int64_t demand;
} Load;

typedef struct {
    uint32_t constraint;
    size_t first, count; /* its loads */
    int64_t capacity;
} Check;

typedef struct {
    const KnownConstraints *known;
    Store *store;
    VEC(Load) loads;
    VEC(Check) checks;
    int64_t *durations; /* per decision: the longest that any check suggests */
} Finder;

/* The values of its decision at which a Boolean is true, if they are a range. */
static bool true_range(Store *store, const Term *flag, Range *range) {
    if (flag->op == OP_IN && term_part(flag, 0)->op == OP_VAR) {
        *range = range_meet(term_set(flag).ranges[0], term_part(flag, 0)->bounds);
        return term_set(flag).count == 1 && range_finite(term_part(flag, 0)->bounds);
    }
    if (!term_is_unary(store, flag))
        return false;
    Range bounds = decision_bounds(store, flag->support[0]);
    int64_t values[SMALL_SPAN];
    term_values(store, flag, flag->support[0], values);
    *range = (Range){INFINITE, -INFINITE};
    int64_t count = 0;
    for (int64_t v = bounds.lo; v <= bounds.hi; v++) {
        count += values[v - bounds.lo];
        *range = values[v - bounds.lo] ? range_hull(*range, (Range){v, v}) : *range;
    }
    return count == range_span(*range);
}

static bool read_load(Finder *finder, Check *check, Part part, int sign) {
    if (!term_is_bool(part.term) || part.term->arity != 1 || part.term->op == OP_VAR)
        return false;
    int64_t coef = sign * part.coef;
    Load load = {store_at(finder->store, part.term->support[0])->term, {0, 0}, abs64(coef)};
    check->capacity = checked_add(check->capacity, -min64(coef, 0));
    if (!true_range(finder->store, coef > 0 ? part.term : term_not(finder->store, part.term), &load.starts))
        return false;
    VEC_PUSH(&finder->loads, load);
    return true;
}

static void read_check(Finder *finder, uint32_t index) {
    const Term *constraint = finder->known->recovery->problem->constraints.items[index].term;
    int sign = constraint->op == OP_IN ? -term_monotonicity(constraint, 0) : 0;
    const Term *sum = sign ? term_part(constraint, 0) : NULL;
    if (!sum || sum->op != OP_SUM || sum->count > TASK_LIMIT)
        return;
    Check check = {index, finder->loads.count, sum->count,
                   sign > 0 ? term_set(constraint).ranges[0].hi : -term_set(constraint).ranges[0].lo};
    int64_t time = -INFINITE;
    for (size_t i = 0; i < sum->count; i++) {
        if (!read_load(finder, &check, sum->parts[i], sign)) {
            finder->loads.count = check.first;
            return;
        }
        time = max64(time, VEC_LAST(&finder->loads).starts.hi);
    }
    for (size_t i = check.first; i < finder->loads.count; i++) {
        const Load *load = &finder->loads.items[i];
        int64_t *duration = &finder->durations[load->start->support[0]];
        *duration = max64(*duration, time - load->starts.lo + 1);
    }
    VEC_PUSH(&finder->checks, check);
}

static const Task *task_of(const Resource *resource, const Term *start) {
    for (size_t i = 0; i < resource->count; i++)
        if (resource->tasks[i].start == start)
            return &resource->tasks[i];
    return NULL;
}

/* Takes in the tasks of a check that has the resource's capacity, and the same demands for two or more. */
static void extend(Finder *finder, Resource *resource, const Check *check) {
    const Load *loads = finder->loads.items + check->first;
    size_t shared = resource->count ? 0 : check->count;
    for (size_t i = 0; i < check->count && check->capacity == resource->capacity; i++) {
        const Task *task = task_of(resource, loads[i].start);
        if (task && task->demand != loads[i].demand)
            return;
        shared += task != NULL;
    }
    finder->store->work += (int64_t)(check->count * resource->count) / 4;
    for (size_t i = 0; i < check->count && shared >= 2 && resource->count < TASK_LIMIT; i++)
        if (!task_of(resource, loads[i].start))
            resource->tasks[resource->count++] =
                (Task){loads[i].start, finder->durations[loads[i].start->support[0]], loads[i].demand};
}

/* With durations of 1 alone, the checks count values, and are better left as they are. */
static bool try_resource(Finder *finder, const Check *seed) {
    Resource resource = {.capacity = seed->capacity};
    extend(finder, &resource, seed);
    VEC_EACH (check, &finder->checks)
        extend(finder, &resource, check);
    Range horizon = {INFINITE, -INFINITE};
    int64_t longest = 0;
    for (size_t i = 0; i < resource.count; i++) {
        horizon = range_hull(horizon, resource.tasks[i].start->bounds);
        longest = max64(longest, resource.tasks[i].duration);
    }
    if (longest < 2 || range_span(horizon) > HORIZON_LIMIT)
        return false;
    Terms times = {0};
    for (int64_t time = horizon.lo; time < horizon.hi + min64(longest, HORIZON_LIMIT); time++) {
        const Term *constant = term_const(finder->store, time);
        VEC_PUSH(&times, constant);
    }
    bool accepted =
        resource_accept(finder->known, &resource,
                        (Times){times.items, times.count, (size_t)range_span(horizon)}, seed->constraint);
    VEC_FREE(&times);
    return accepted;
}

static int compare_checks(const void *left, const void *right) {
    const Check *a = left;
    const Check *b = right;
    return a->count != b->count ? compare64((int64_t)b->count, (int64_t)a->count)
                                : compare64(a->constraint, b->constraint);
}

bool resources_by_time(const KnownConstraints *known) {
    const Constraints *constraints = &known->recovery->problem->constraints;
    Store *store = known->recovery->store;
    Finder finder = {
        .known = known, .store = store, .durations = heap_array(store->decisions.count, sizeof(int64_t))};
    finder.loads.items = heap_array(finder.loads.capacity = TASK_LIMIT, sizeof(Load));
    int64_t work_end = store->work + WORK_LIMIT;
    for (uint32_t i = 0; i < constraints->count && store->work < work_end; i++)
        read_check(&finder, i);
    VEC_SORT(&finder.checks, compare_checks);
    bool any = false;
    for (size_t i = 0, failed = 0;
         i < finder.checks.count && failed < FAILED_GUESSES && store->work < work_end; i++) {
        if (constraints->items[finder.checks.items[i].constraint].term->op != OP_IN)
            continue;
        bool accepted = try_resource(&finder, &finder.checks.items[i]);
        any |= accepted;
        failed += !accepted;
    }
    VEC_FREE(&finder.loads);
    VEC_FREE(&finder.checks);
    free(finder.durations);
    return any;
}
