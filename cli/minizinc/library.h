/* The MiniZinc files that come with fzndom. They are found from the program's place in an installation or a
 * checkout. The arena owns the results. */
#ifndef CLI_MINIZINC_LIBRARY_H
#define CLI_MINIZINC_LIBRARY_H

#include "base/arena.h"

/* The path of this program, or NULL with errno set. */
const char *own_path(Arena *arena);

/* The folder of fzndom.mzn, or NULL. */
const char *include_folder(Arena *arena);

/* Gecode 6.2's library, which Debian ships with MiniZinc 2.6, has file names that MiniZinc no longer looks
 * for: globals.mzn fails with it, and some globals are decomposed. If the library under `standard_folder` is
 * that one, returns the folder of a library to use instead; with ".msc" it names a configuration. Or NULL. */
const char *gecode_library(Arena *arena, const char *standard_folder);

#endif
