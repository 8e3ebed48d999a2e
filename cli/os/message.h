/* Messages for standard error, each a whole line that names the program. */
#ifndef CLI_OS_MESSAGE_H
#define CLI_OS_MESSAGE_H

#include "base/status.h"
#include "base/text.h"

#define ERROR_PREFIX "fzndom: error: "

/* Appends ERROR_PREFIX and the message to `error` and returns `status`. */
__attribute__((format(printf, 3, 4))) Status fail(Text *error, Status status, const char *format, ...);
/* The same for a failed system call: "cannot ACTION PATH: " and errno's text. Returns STATUS_FAILURE. */
Status fail_system(Text *error, const char *action, const char *path);
/* Prints "fzndom: ..." at once. */
__attribute__((format(printf, 1, 2))) void say(const char *format, ...);

/* The ending of a regular plural. */
static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
