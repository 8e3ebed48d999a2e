/* A temporary file for a solver to read, which is removed however this process ends. A small process in a
 * group of its own waits for that moment, so even SIGKILL leaves nothing, and this process may exec. */
#ifndef CLI_OS_SCRATCH_H
#define CLI_OS_SCRATCH_H

#include "base/status.h"
#include "base/text.h"

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    Text folder;
    Text path;
    int descriptor;
    pid_t janitor;
} Scratch;

/* Makes an empty file in TMPDIR, with the ending by which solvers know text from JSON. On success the
 * caller calls scratch_remove, or execs. */
Status scratch_create(Scratch *scratch, bool json, Text *error);
Status scratch_write(const Scratch *scratch, const Text *text, Text *error);
/* Also of a zeroed Scratch, which is what it leaves. */
void scratch_remove(Scratch *scratch);

#endif
