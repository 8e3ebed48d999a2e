/* A growable string. A zeroed Text is empty; its owner calls text_free. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *bytes; /* NUL-terminated once anything was appended */
    size_t length;
    size_t capacity;
} Text;

void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_int(Text *text, int64_t value);
__attribute__((format(printf, 2, 3))) void text_format(Text *text, const char *format, ...);

/* The contents, "" when empty. Valid until the next change. */
const char *text_string(const Text *text);
void text_clear(Text *text);
void text_free(Text *text);

#endif
