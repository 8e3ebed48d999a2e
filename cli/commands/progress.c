#include "cli/commands/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

bool progress_possible(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void progress_draw(size_t done, size_t total, size_t failed) {
    char bar[BAR_WIDTH + 1] = {0};
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = (i + 1) * total <= done * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %zu/%zu", bar, done, total);
    if (failed)
        fprintf(stderr, ", %zu failed", failed);
}

void progress_erase(void) {
    fputs("\r\033[K", stderr);
}
