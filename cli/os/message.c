#include "cli/os/message.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Room for two paths and a sentence. */
enum { LONGEST_MESSAGE = 9000 };

Status fail(Text *error, Status status, const char *format, ...) {
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_format(error, ERROR_PREFIX "%s\n", message);
    return status;
}

Status fail_system(Text *error, const char *action, const char *path) {
    return fail(error, STATUS_FAILURE, "cannot %s %s: %s", action, path, strerror(errno));
}

void say(const char *format, ...) {
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "fzndom: %s\n", message);
}
