/* Starting from a MiniZinc model: flattening it for the solver of --for, which is Gecode by default. */
#ifndef CLI_MINIZINC_FLATTEN_H
#define CLI_MINIZINC_FLATTEN_H

#include "cli/options.h"
#include "cli/pipeline.h"

/* By the ending of the name. */
bool is_model_file(const char *path);
bool is_data_file(const char *path);
/* Whether any of the paths, which end with NULL, is a model. */
bool names_a_model(char *const *paths);

/* Adds a borrowed path to the files, of which the first model comes first. */
void origin_add(Origin *origin, const char *path);

/* From `run->origin.files`, -D, -I and the further assignment `define`, which may be NULL, fills in the
 * source and the rest of the origin, and sets the solver. MiniZinc's warnings go to standard error, unless
 * `define` is given or this is a batch, and its errors to `error`, both as they are. */
Status flatten(Run *run, const Options *options, const char *define, Text *error);

#endif
