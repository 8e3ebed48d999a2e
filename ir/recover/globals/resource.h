/* Finding `cumulative` in its decompositions. A resource is guessed from some checks of its load, and
 * accepted only if every check that it implies is a constraint. */
#ifndef IR_RECOVER_GLOBALS_RESOURCE_H
#define IR_RECOVER_GLOBALS_RESOURCE_H

#include "ir/recover/recovery.h"

enum { TASK_LIMIT = 128 };

typedef struct {
    const Term *start;
    int64_t duration, demand;
} Task;

typedef struct {
    Task tasks[TASK_LIMIT];
    size_t count;
    int64_t capacity;
} Resource;

/* The constraints as they were when the search for resources began. */
typedef struct {
    Recovery *recovery;
    uint32_t *constraint_of; /* per term: 1 + the index of the constraint, or 0 */
    size_t count;
} KnownConstraints;

typedef struct {
    const Term *const *all;
    size_t count;
    size_t required; /* these come first, and include every time at which a task can start */
} Times;

/* If the check of the load at each required time is true or a constraint, replaces all checks that are
 * constraints. `origin` is one of them. */
bool resource_accept(const KnownConstraints *known, const Resource *resource, Times times, uint32_t origin);

/* These are true if they accepted any. */
bool resources_by_task(const KnownConstraints *known);
bool resources_by_time(const KnownConstraints *known);

#endif
