/* The work of the two processes of a race. Each ends by becoming the solver. */
#ifndef CLI_RACE_ENTRANTS_H
#define CLI_RACE_ENTRANTS_H

#include "cli/race/race.h"
#include "cli/race/stream.h"

#include <stdatomic.h>

#define NO_OBJECTIVE INT64_MIN

/* Memory that the wrapper shares with both processes. */
typedef struct {
    _Atomic int64_t best;            /* the best integer objective so far, or NO_OBJECTIVE */
    atomic_bool solving[SIDE_COUNT]; /* the process has become the solver */
    atomic_bool filtered;            /* the filter has finished, and the fields below are set */
    int64_t bound;                   /* what the filtered run has to beat, or NO_OBJECTIVE */
    FilterFigures figures;
} Shared;

/* NULL, with errno set, on failure. */
Shared *shared_create(void);
void shared_free(Shared *shared);

typedef struct {
    const RaceSetup *setup;
    Shared *shared;
    CallChanges changes;
    int messages; /* the wrapper's own standard error */
} Entrant;

/* Jobs whose context is an Entrant. The second ends with STATUS_DONE if there is nothing to add. */
Status run_original(const void *context, Text *out, Text *error);
Status run_filtered(const void *context, Text *out, Text *error);

#endif
