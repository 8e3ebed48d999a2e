/* Solving a model with and without its additions. */
#ifndef CLI_COMMANDS_COMPARE_H
#define CLI_COMMANDS_COMPARE_H

#include "cli/options.h"
#include "cli/pipeline.h"
#include "cli/race/answer.h"

typedef struct {
    Answer plain;
    Answer dom;
} Comparison;

/* Appends the solver's command: --solver, or its default. */
void show_solver(Text *out, const Options *options);

/* Runs --solver on both. Returns STATUS_CONTRADICTION, with `comparison` filled, if the answers cannot both
 * be right, and STATUS_FAILURE if the solver failed; `error` then gets a line. */
Status compare_run(Comparison *comparison, const Run *run, const Options *options, Text *error);

#endif
