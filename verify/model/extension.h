/* Whether one model is another with items inserted. */
#ifndef VERIFY_MODEL_EXTENSION_H
#define VERIFY_MODEL_EXTENSION_H

#include "base/source.h"
#include "parser/names.h"

typedef struct {
    const Source *source;
    const Model *model;
} Parsed;

/* True if the output has each item of the input in the same words, its other constraints come last, and its
 * other declarations restrict and print nothing. `names` has the output's declarations; `is_new` gets a flag
 * for each of them. Otherwise `why` gets a message. */
bool is_extension(Parsed input, Parsed output, const Names *names, bool *is_new, Text *why);

#endif
