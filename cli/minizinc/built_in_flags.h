/* The options of a solver inside MiniZinc, such as --relGap. Only its help lists them. */
#ifndef CLI_MINIZINC_BUILT_IN_FLAGS_H
#define CLI_MINIZINC_BUILT_IN_FLAGS_H

#include "cli/minizinc/json_file.h"

/* Appends those that `minizinc --help ID` shows, as entries of extraFlags, unless `flags` has them. */
Status add_built_in_flags(json_t *flags, const char *minizinc, const char *id, Text *error);

#endif
