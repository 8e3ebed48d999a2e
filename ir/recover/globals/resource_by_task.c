/* The decomposition that checks the load whenever a task starts. Two such checks name all the tasks. */
#include "ir/recover/globals/resource.h"

enum { GUESSES = 16 };

/* The other tasks that run when `centre` starts use at most `room`. */
typedef struct {
    uint32_t constraint;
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
    const Term *constraint = recovery->problem->constraints.items[index].term;
    const Term *load =
        constraint->op == OP_IN && term_monotonicity(constraint, 0) < 0 ? term_part(constraint, 0) : NULL;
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
                     term_set(constraint).ranges[0].hi,
                     hash_mix(centre->id, 0)};
    for (size_t i = 0; i < load->count; i++)
        if (!read_task(check, load->parts[i]))
            return false;
    return true;
}

static bool try_resource(const KnownConstraints *known, const Check *check, const Check *other) {
    Resource resource = {.count = check->count};
    const Term *starts[TASK_LIMIT];
    for (size_t i = 0; i < check->count; i++)
        resource.tasks[i] = check->others[i];
    for (size_t i = 0; i < other->count && resource.count == check->count; i++)
        if (other->others[i].start == check->centre)
            resource.tasks[resource.count++] = other->others[i];
    for (size_t i = 0; i < resource.count; i++)
        starts[i] = resource.tasks[i].start;
    resource.capacity = checked_add(check->room, resource.tasks[resource.count - 1].demand);
    return resource.count > check->count &&
           resource_accept(known, &resource, (Times){starts, resource.count, resource.count},
                           check->constraint);
}

static int compare_checks(const void *left, const void *right) {
    const Check *a = left;
    const Check *b = right;
    return a->members != b->members ? (a->members < b->members ? -1 : 1)
                                    : compare64(a->constraint, b->constraint);
}

bool resources_by_task(const KnownConstraints *known) {
    Recovery *recovery = known->recovery;
    const Constraints *constraints = &recovery->problem->constraints;
    VEC(Check) checks = {0};
    for (uint32_t i = 0; i < constraints->count; i++) {
        Check check;
        if (read_check(recovery, i, &check))
            VEC_PUSH(&checks, check);
    }
    VEC_SORT(&checks, compare_checks);
    bool any = false;
    for (size_t i = 0; i < checks.count && recovery_continues(recovery); i++) {
        const Check *check = &checks.items[i];
        for (size_t k = i + 1;
             k < checks.count && k <= i + GUESSES && checks.items[k].members == check->members; k++)
            any |= constraints->items[check->constraint].term->op == OP_IN &&
                   try_resource(known, check, &checks.items[k]);
    }
    VEC_FREE(&checks);
    return any;
}
