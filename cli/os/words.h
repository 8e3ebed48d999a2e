/* Strings, and lists of them such as the arguments of a program. A list borrows its strings. */
#ifndef CLI_OS_WORDS_H
#define CLI_OS_WORDS_H

#include "base/vec.h"

#include <stdbool.h>
#include <string.h>

typedef VEC(const char *) Words;

static inline bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    return length >= strlen(suffix) && strcmp(text + length - strlen(suffix), suffix) == 0;
}

#endif
