/* The solver configuration (.msc) that puts `fzndom solve` in front of one of MiniZinc's solvers. */
#ifndef CLI_MINIZINC_SOLVER_CONFIG_H
#define CLI_MINIZINC_SOLVER_CONFIG_H

#include "cli/minizinc/minizinc.h"
#include "cli/options.h"

#define SOLVER_SUFFIX "-dom"

typedef struct {
    const MiniZinc *minizinc;
    const json_t *solver;   /* as --solvers-json lists it */
    const char *id, *tag;   /* of the new solver */
    const Options *options; /* the settings become its defaults */
} Wrapping;

/* On success the caller owns `*config`. */
Status wrap_solver(json_t **config, Wrapping wrapping, Text *error);

/* The program that a configuration of wrap_solver runs, or "". */
const char *wrapped_program(const json_t *config);

/* Whether wrap_solver made this configuration. */
bool is_wrapper(const json_t *config);

#endif
