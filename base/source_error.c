/* Positions in a source, and the excerpt that an error shows. */
#include "base/source.h"

#include "base/encoding.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A model may be one line of many megabytes, so only this many bytes are shown on each side. */
enum { CONTEXT_BYTES = 80, MESSAGE_BYTES = 512 };

static bool is_break(char byte) {
    return byte == '\n' || byte == '\r';
}

size_t source_line(const Source *source, size_t offset) {
    const char *bytes = text_string(&source->text);
    size_t line = 1;
    for (size_t i = 0; i < offset && i < source->text.length; i++)
        line += bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n');
    return line;
}

static size_t count_characters(const char *from, const char *to) {
    size_t count = 0;
    for (; from < to; from++)
        count += !utf8_continues(*from);
    return count;
}

static void add_excerpt(Text *error, const char *line, const char *at, const char *end) {
    const char *from = at - line > CONTEXT_BYTES ? at - CONTEXT_BYTES : line;
    while (from < at && utf8_continues(*from))
        from++;
    const char *to = at;
    while (to < end && !is_break(*to) && (to - at < CONTEXT_BYTES || utf8_continues(*to)))
        to++;
    text_add(error, from > line ? "..." : "");
    text_add_printable(error, from, (size_t)(to - from));
    text_add(error, to < end && !is_break(*to) ? "...\n" : "\n");
    text_add(error, from > line ? "   " : "");
    for (; from < at; from++)
        if (!utf8_continues(*from))
            text_add(error, *from == '\t' ? "\t" : " ");
    text_add(error, "^\n");
}

void source_error(const Source *source, size_t offset, Text *error, const char *format, ...) {
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    const char *bytes = text_string(&source->text);
    const char *end = bytes + source->text.length;
    const char *at = offset < source->text.length ? bytes + offset : end;
    const char *line = at;
    while (line > bytes && !is_break(line[-1]))
        line--;
    text_add_printable(error, source->name, strlen(source->name));
    text_format(error, ":%zu:%zu: error: ", source_line(source, offset), count_characters(line, at) + 1);
    text_add_printable(error, message, strlen(message));
    text_add(error, "\n");
    add_excerpt(error, line, at, end);
}
