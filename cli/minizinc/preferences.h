/* The default flags of a registered solver. They are rows of solverDefaults in the user's Preferences.json:
 * an id, a flag and its value. A file beside the configuration lists the rows that fzndom put there, so that
 * the user's own are never touched. */
#ifndef CLI_MINIZINC_PREFERENCES_H
#define CLI_MINIZINC_PREFERENCES_H

#include "cli/minizinc/minizinc.h"

typedef struct {
    const char *id;       /* of the registered solver */
    const char *record;   /* the path of the file that lists the rows */
    const char *original; /* the id whose defaults, MiniZinc's and the user's, are copied; or NULL */
    const char *includes; /* a folder to search for included files, or NULL */
} Defaults;

/* Replaces the rows that were put there before. The rest of the preferences is kept. */
Status set_defaults(const MiniZinc *minizinc, Defaults defaults, Text *error);

#endif
