/* Finding `cumulative` in its decompositions. A resource is guessed from some checks of its load, and
 * accepted only if every check that it implies is a root. */
#ifndef IR_RESOURCE_H
#define IR_RESOURCE_H

#include "ir/recovery.h"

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

/* The roots as they were when the search for resources began. */
typedef struct {
    Recovery *recovery;
    uint32_t *root_of; /* per term: 1 + the index of the root, or 0 */
    size_t count;
} KnownRoots;

/* If the check of the load at each time is true or a root, replaces those roots. The times must include every
 * start. `origin` is one of the roots. */
bool resource_accept(const KnownRoots *known, const Resource *resource, const Term *const *times,
                     size_t count, uint32_t origin);

/* These are true if they accepted any. */
bool resources_by_task(const KnownRoots *known);
bool resources_by_time(const KnownRoots *known);

#endif
