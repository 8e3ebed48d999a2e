/* Racing a solver on the original model against the same solver on the filtered one. The original starts at
 * once and is never held up for the filter, so the race costs cores but no answer. The first proof wins. */
#ifndef CLI_RACE_RACE_H
#define CLI_RACE_RACE_H

#include "cli/options.h"
#include "cli/os/scratch.h"
#include "cli/race/call.h"
#include "cli/race/figures.h"
#include "cli/race/objective.h"

/* All of it is borrowed. */
typedef struct {
    const Options *options;
    const SolverCall *call;
    const Objective *objective;
    const char *original;    /* the model with its objective shown, or NULL if the given file does that */
    const Scratch *filtered; /* empty */
    void (*announce)(const Run *run, const Options *options); /* says what the filter added */
} RaceSetup;

/* Prints the answer, leaves no process, and sets the status, as waitpid gives it, with which the wrapper is
 * to end. Fails only if no solver was started; `error` then gets a line. */
Status race(const RaceSetup *setup, int *wait_status, Text *error);

#endif
