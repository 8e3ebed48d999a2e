#include "tests/oracle/judge/trial.h"

#include "tests/oracle/checker/enumerate.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { NODE_LIMIT = 150000, SOLUTION_LIMIT = 3000, MESSAGE_LIMIT = 512 };

int64_t cell_value(const Trial *trial, const Solution *solution, uint32_t decl, int64_t member) {
    int64_t value = solution->values[decl];
    return trial->run->model.decls.items[decl].type == TYPE_SET ? mask_has(value, member) : value;
}

Point *trial_find(const Trial *trial, const int64_t *decisions) {
    Point *point = NULL;
    HASH_FIND(hh, trial->index, decisions, trial->width * sizeof(int64_t), point);
    return point;
}

static void project(Trial *trial, Solution *solution) {
    size_t bytes = trial->width * sizeof(int64_t);
    Point *point = arena_array(&trial->arena, 1, sizeof(Point) + bytes);
    for (uint32_t d = 0; d < trial->width; d++) {
        const Decision *decision = store_at(&trial->run->problem->store, d);
        if (!decision->retired)
            point->values[d] = cell_value(trial, solution, decision->decl, decision->member);
    }
    solution->point = trial_find(trial, point->values);
    if (!solution->point) {
        solution->point = point;
        point->cost = solution->cost;
        HASH_ADD_KEYPTR(hh, trial->index, point->values, bytes, point);
        VEC_PUSH(&trial->points, point);
    }
    solution->point->cost = min64(solution->point->cost, solution->cost);
}

static void collect(Trial *trial, const Instance *instance, size_t count) {
    const Model *model = instance->model;
    VEC_PUSH(&trial->found, 0); /* so that there is a block, even without variables */
    for (size_t i = 0; i < count; i++) {
        Solution solution = {.values = trial->found.items + i * model->decls.count};
        bool variable = instance->objective < model->decls.count;
        int64_t objective = (variable ? solution.values : instance->values.items)[instance->objective];
        solution.cost = model->solve.goal == GOAL_MAXIMIZE ? -objective : objective;
        project(trial, &solution);
        VEC_PUSH(&trial->solutions, solution);
    }
}

Outcome trial_enumerate(Trial *trial) {
    Instance instance;
    instance_init(&instance, &trial->run->model, 0, trial->reading);
    trial->width = trial->run->plan ? trial->run->problem->store.decisions.count : 0;
    Outcome outcome = OUTCOME_TOO_LARGE;
    if (instance.unsupported) {
        outcome = trial_fail(trial, FAULT_UNREADABLE, "the checker cannot evaluate %s", instance.unsupported);
    } else {
        Search search = search_prepare(&instance, 0, NODE_LIMIT);
        if (search_run(&search, &trial->found, SOLUTION_LIMIT) == SEARCH_EXHAUSTED) {
            collect(trial, &instance, SOLUTION_LIMIT - search.wanted);
            outcome = OUTCOME_SOUND;
        }
    }
    instance_free(&instance);
    return outcome;
}

void trial_free(Trial *trial) {
    HASH_CLEAR(hh, trial->index);
    VEC_FREE(&trial->found);
    VEC_FREE(&trial->solutions);
    VEC_FREE(&trial->points);
    arena_free(&trial->arena);
}

void trial_show(const Trial *trial, const char *label, const int64_t *decisions) {
    text_format(trial->why, "%s:", label);
    for (uint32_t d = 0; d < trial->width; d++) {
        const Decision *decision = store_at(&trial->run->problem->store, d);
        if (decision->retired)
            continue;
        text_format(trial->why, " %s", trial->run->model.decls.items[decision->decl].name);
        if (decision->kind == DECISION_MEMBER)
            text_format(trial->why, "{%" PRId32 "}", decision->member);
        text_format(trial->why, "=%" PRId64, decisions[d]);
    }
    text_add(trial->why, "\n");
}

Outcome trial_fail(const Trial *trial, Outcome fault, const char *format, ...) {
    char message[MESSAGE_LIMIT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_format(trial->why, "%s\n", message);
    return fault;
}
