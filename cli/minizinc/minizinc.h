/* What an installed MiniZinc says about its solvers and folders, and the user's preferences for them. */
#ifndef CLI_MINIZINC_MINIZINC_H
#define CLI_MINIZINC_MINIZINC_H

#include "base/status.h"
#include "base/text.h"

#include <jansson.h>
#include <stdbool.h>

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

/* Makes MiniZinc search `folder` for includes whenever it compiles for the solver `id`, in place of the
 * folder that was set before; NULL only takes that one away. The rest of the preferences is kept. */
Status minizinc_set_includes(const MiniZinc *minizinc, const char *id, const char *folder, Text *error);

/* The string under `key`, or "". */
const char *string_at(const json_t *object, const char *key);
/* Whether an array holds `string`, in either case. */
bool list_has(const json_t *list, const char *string);
/* The last part of the solver's id, such as "gecode". */
const char *solver_short_name(const json_t *solver);
bool solver_has_tag(const json_t *solver, const char *tag);

/* Writes `value` to a file, making the folders above it. */
Status save_json(const char *path, const json_t *value, Text *error);

#endif
