/* Finding `cumulative` in its decomposition by tasks, which checks the load whenever a task starts. The
 * resource is guessed from two such checks, and accepted only if every check that it implies is a root. */
#include "ir/globals.h"
#include "ir/recovery.h"

enum { TASK_LIMIT = 128, GUESSES = 16 };

typedef struct {
    const Term *start;
    int64_t duration, demand;
} Task;

/* The other tasks that run when `centre` starts use at most `room`. */
typedef struct {
    uint32_t root;
    const Term *centre;
    Task *others;
    size_t count;
    int64_t room;
    uint64_t members; /* a hash of all the starts */
} Check;

static const Term *difference_in(const Term *part) {
    const Term *sum = part->op == OP_IN && term_set(part).count == 1 ? term_part(part, 0) : NULL;
    bool fits =
        sum && sum->op == OP_SUM && sum->count == 2 && sum->parts[0].coef == 1 && sum->parts[1].coef == -1;
    return fits && term_part(sum, 0)->op == OP_VAR && term_part(sum, 1)->op == OP_VAR ? sum : NULL;
}

static bool read_task(Check *check, Part part) {
    const Term *sum = difference_in(part.term);
    bool leads = sum && term_part(sum, 0) == check->centre;
    if (!sum || part.coef < 0 || (!leads && term_part(sum, 1) != check->centre))
        return false;
    Range elapsed = range_scale(range_meet(term_set(part.term).ranges[0], sum->bounds), leads ? 1 : -1);
    check->others[check->count++] = (Task){term_part(sum, leads), elapsed.hi + 1, part.coef};
    check->members += hash_mix(term_part(sum, leads)->id, 0);
    return elapsed.hi >= 0 && range_finite(elapsed);
}

static bool read_check(Recovery *recovery, uint32_t index, Check *check) {
    const Term *root = recovery->problem->roots.items[index].term;
    const Term *load = root->op == OP_IN && term_monotonicity(root, 0) < 0 ? term_part(root, 0) : NULL;
    if (!load || load->op != OP_SUM || load->count >= TASK_LIMIT || !difference_in(term_part(load, 0)) ||
        !difference_in(term_part(load, 1)))
        return false;
    const Term *centre = term_part(difference_in(term_part(load, 0)), 0);
    const Term *second = difference_in(term_part(load, 1));
    if (centre != term_part(second, 0) && centre != term_part(second, 1))
        centre = term_part(difference_in(term_part(load, 0)), 1);
    *check = (Check){index,
                     centre,
                     ARENA_NEW(&recovery->arena, Task, load->count + 1),
                     0,
                     term_set(root).ranges[0].hi,
                     hash_mix(centre->id, 0)};
    for (size_t i = 0; i < load->count; i++)
        if (!read_task(check, load->parts[i]))
            return false;
    return true;
}

static const Term *check_of(Store *store, const Task *tasks, size_t count, size_t centre, int64_t capacity) {
    const Term *loads[TASK_LIMIT];
    for (size_t i = 0; i < count; i++) {
        const Term *elapsed = term_sub(store, tasks[centre].start, tasks[i].start);
        loads[i] =
            term_linear(store, tasks[i].demand, term_between(store, elapsed, 0, tasks[i].duration - 1), 0);
    }
    return term_between(store, term_total(store, loads, count), -INFINITE, capacity);
}

static const Term *cumulative_of(Store *store, const Task *tasks, size_t count, int64_t capacity) {
    const Term *items[TASK_LIMIT];
    for (size_t i = 0; i < count; i++) {
        const Term *fields[] = {tasks[i].start, term_const(store, tasks[i].duration),
                                term_const(store, tasks[i].demand)};
        items[i] = term_list(store, fields, COUNT_OF(fields));
    }
    const Term *parts[] = {term_list(store, items, count), term_const(store, capacity)};
    return term_global(store, GLOBAL_CUMULATIVE, parts, COUNT_OF(parts));
}

/* `root_of` has, for the first `known` terms, 1 + the index of a root that is or was that term. */
static bool try_resource(Recovery *recovery, const Check *check, const Check *other, const uint32_t *root_of,
                         size_t known) {
    Task *tasks = check->others;
    size_t count = check->count + 1;
    tasks[count - 1].start = NULL;
    for (size_t i = 0; i < other->count; i++)
        if (other->others[i].start == check->centre)
            tasks[count - 1] = other->others[i];
    if (!tasks[count - 1].start)
        return false;
    int64_t capacity = check->room + tasks[count - 1].demand;
    const Term *checks[TASK_LIMIT];
    for (size_t i = 0; i < count; i++) {
        checks[i] = check_of(recovery->store, tasks, count, i, capacity);
        if (checks[i] != recovery->store->one && (checks[i]->id >= known || !root_of[checks[i]->id]))
            return false;
    }
    Roots *roots = &recovery->problem->roots;
    uint32_t constraint = roots->items[check->root].constraint;
    const Term *cumulative = cumulative_of(recovery->store, tasks, count, capacity);
    for (size_t i = 0; i < count; i++)
        if (checks[i] != recovery->store->one)
            roots->items[root_of[checks[i]->id] - 1].term = recovery->store->one;
    VEC_PUSH(roots, (Root){cumulative, constraint, NO_DECL});
    return true;
}

static int compare_checks(const void *left, const void *right) {
    const Check *a = left;
    const Check *b = right;
    return a->members != b->members ? (a->members < b->members ? -1 : 1) : compare64(a->root, b->root);
}

void resources_recognise(Recovery *recovery) {
    Roots *roots = &recovery->problem->roots;
    VEC(Check) checks = {0};
    for (uint32_t i = 0; i < roots->count; i++) {
        Check check;
        if (read_check(recovery, i, &check))
            VEC_PUSH(&checks, check);
    }
    if (checks.count == 0)
        return;
    size_t known = recovery->store->terms.count;
    uint32_t *root_of = ARENA_NEW(&recovery->arena, uint32_t, known);
    for (uint32_t i = 0; i < roots->count; i++)
        root_of[roots->items[i].term->id] = i + 1;
    VEC_SORT(&checks, compare_checks);
    for (size_t i = 0; i < checks.count && recovery_continues(recovery); i++) {
        const Check *check = &checks.items[i];
        bool found = roots->items[check->root].term->op != OP_IN;
        for (size_t k = i + 1;
             !found && k < checks.count && k <= i + GUESSES && checks.items[k].members == check->members; k++)
            found = try_resource(recovery, check, &checks.items[k], root_of, known);
    }
    VEC_FREE(&checks);
    roots_split_again(recovery);
}
