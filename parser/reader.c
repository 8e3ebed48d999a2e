#include "parser/reader.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_BYTES = 400 };

/* The message is shown later, when the scanner has let go of the text. */
bool reader_fail(Reader *reader, size_t offset, const char *format, ...) {
    if (reader->message.length)
        return false;
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_add(&reader->message, message);
    reader->message_offset = offset;
    return false;
}

void reader_free(Reader *reader) {
    text_free(&reader->message);
    names_free(&reader->decls);
    names_free(&reader->predicates);
    VEC_FREE(&reader->stack);
    VEC_FREE(&reader->ranges);
    VEC_FREE(&reader->lengths);
    VEC_FREE(&reader->late_definitions);
    arena_free(&reader->scratch);
}
