#include "ir/recover/globals/resource.h"

#include "ir/term/globals.h"

static const Term *check_at(Store *store, const Resource *resource, const Term *time) {
    const Term *loads[TASK_LIMIT];
    for (size_t i = 0; i < resource->count; i++) {
        const Task *task = &resource->tasks[i];
        const Term *running = term_between(store, term_sub(store, time, task->start), 0, task->duration - 1);
        loads[i] = term_linear(store, task->demand, running, 0);
    }
    return term_between(store, term_total(store, loads, resource->count), -INFINITE, resource->capacity);
}

static const Term *cumulative_of(Store *store, const Resource *resource) {
    const Term *items[TASK_LIMIT];
    for (size_t i = 0; i < resource->count; i++) {
        const Task *task = &resource->tasks[i];
        const Term *fields[] = {task->start, term_const(store, task->duration),
                                term_const(store, task->demand)};
        items[i] = term_list(store, fields, COUNT_OF(fields));
    }
    const Term *parts[] = {term_list(store, items, resource->count), term_const(store, resource->capacity)};
    return term_global(store, GLOBAL_CUMULATIVE, parts, COUNT_OF(parts));
}

bool resource_accept(const KnownConstraints *known, const Resource *resource, Times times, uint32_t origin) {
    Store *store = known->recovery->store;
    Constraints *constraints = &known->recovery->problem->constraints;
    Indices checks = {0};
    bool holds = resource->capacity >= 0;
    for (size_t i = 0; i < times.count && holds; i++) {
        const Term *check = check_at(store, resource, times.all[i]);
        bool is_constraint = check->id < known->count && known->constraint_of[check->id];
        holds = is_constraint || check == store->one || i >= times.required;
        if (is_constraint)
            VEC_PUSH(&checks, known->constraint_of[check->id] - 1);
    }
    if (holds) {
        VEC_EACH (check, &checks)
            constraints->items[*check].term = store->one;
        Constraint cumulative = {cumulative_of(store, resource), constraints->items[origin].item, NO_DECL};
        VEC_PUSH(constraints, cumulative);
    }
    VEC_FREE(&checks);
    return holds;
}

void resources_recognise(Recovery *recovery) {
    const Constraints *constraints = &recovery->problem->constraints;
    KnownConstraints known = {recovery, heap_array(recovery->store->terms.count, sizeof(uint32_t)),
                              recovery->store->terms.count};
    for (uint32_t i = 0; i < constraints->count; i++)
        known.constraint_of[constraints->items[i].term->id] = i + 1;
    bool found = resources_by_task(&known);
    if (resources_by_time(&known) || found)
        constraints_split_again(recovery);
    free(known.constraint_of);
}
