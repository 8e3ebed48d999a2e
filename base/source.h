/* The text of an input file, and errors that point into it. */
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include "base/status.h"
#include "base/text.h"

#include <stdbool.h>

/* The most bytes that an input may have, before and after decoding. Offsets therefore fit 32 bits. */
#define SOURCE_LIMIT ((size_t)1 << 30)

typedef struct {
    const char *name; /* for messages; borrowed */
    Text text;        /* UTF-8 without a byte-order mark; owned */
} Source;

/* Reads the file at `path`, or standard input if it is NULL or "-", and decodes it. On failure `error`
 * gets a message of whole lines. The caller calls source_free either way. */
Status source_read(Source *source, const char *path, Text *error);
/* The same for bytes in memory, which are copied. */
Status source_from_bytes(Source *source, const char *name, const char *bytes, size_t length, Text *error);
void source_free(Source *source);

/* Appends "name:line:column: error: message", the line, and a caret under the byte at `offset`. */
__attribute__((format(printf, 4, 5))) void source_error(const Source *source, size_t offset, Text *error,
                                                        const char *format, ...);
/* The line, from 1, of the byte at `offset`. */
size_t source_line(const Source *source, size_t offset);

#endif
