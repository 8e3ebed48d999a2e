/* What an installed MiniZinc says about its solvers and folders. */
#ifndef CLI_MINIZINC_MINIZINC_H
#define CLI_MINIZINC_MINIZINC_H

#include "cli/minizinc/json_file.h"

/* Owns the JSON, and so every value and string that the functions below return. */
typedef struct {
    json_t *solvers;          /* --solvers-json */
    json_t *folders;          /* --config-dirs */
    const char *user_solvers; /* the folder for the user's configurations */
    const char *preferences;  /* the user's Preferences.json */
} MiniZinc;

/* The JSON that `program question subject` prints, which the caller owns. `subject` may be NULL. */
Status minizinc_query(json_t **answer, const char *program, const char *question, const char *subject,
                      Text *error);

/* The caller calls minizinc_free either way. */
Status minizinc_ask(MiniZinc *minizinc, const char *program, Text *error);
void minizinc_free(MiniZinc *minizinc);

/* The solver that `minizinc --solver NAME` means: by its id, the last part of that, a tag or its title,
 * with an optional @VERSION. NULL if there is none. */
const json_t *minizinc_find(const MiniZinc *minizinc, const char *name);

/* The last part of the solver's id, such as "gecode". */
const char *solver_short_name(const json_t *solver);
bool solver_has_tag(const json_t *solver, const char *tag);
/* "" for a solver inside MiniZinc. */
const char *solver_config_file(const json_t *solver);

#endif
