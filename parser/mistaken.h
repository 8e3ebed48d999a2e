/* Recognising MiniZinc's other files, which are easily given in place of the .fzn. */
#ifndef PARSER_MISTAKEN_H
#define PARSER_MISTAKEN_H

#include "base/source.h"

/* For a text that failed to parse: if its name or content shows a .mzn, .dzn or .ozn file, appends a note
 * that says so and what to run. The source's text is the same afterwards. */
void note_mistaken_file(Source *source, Text *error);

#endif
