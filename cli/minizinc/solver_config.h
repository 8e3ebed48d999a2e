/* The solver configuration (.msc) that puts `fzndom solve` in front of one of MiniZinc's solvers. */
#ifndef CLI_MINIZINC_SOLVER_CONFIG_H
#define CLI_MINIZINC_SOLVER_CONFIG_H

#include "cli/minizinc/minizinc.h"
#include "cli/options.h"

#define SOLVER_SUFFIX "-dom"

/* The configuration for `solver`, an entry of --solvers-json. `program` is fzndom's own path, and `tag` a
 * further name to answer to. The settings in `options` become the defaults. On success the caller owns
 * `*config`. */
Status wrap_solver(json_t **config, const json_t *solver, const char *program, const char *tag,
                   const Options *options, Text *error);

/* Whether wrap_solver made this configuration. */
bool is_wrapper(const json_t *config);

#endif
