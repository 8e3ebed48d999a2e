#include "cli/os/files.h"

#include "base/arena.h"
#include "cli/os/message.h"
#include "cli/os/words.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, READ_SIZE = 1 << 16 };

size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

bool write_all(int descriptor, const char *bytes, size_t length) {
    while (length) {
        ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            bytes += written;
            length -= (size_t)written;
        }
    }
    return true;
}

bool read_all(int descriptor, Text *text) {
    char buffer[READ_SIZE];
    for (;;) {
        ssize_t length = read(descriptor, buffer, sizeof buffer);
        if (length > 0)
            text_append(text, buffer, (size_t)length);
        else if (length == 0 || errno != EINTR)
            return length == 0;
    }
}

/* Closes the descriptor. Returns whether that and the work before it succeeded, with the first errno. */
static bool close_after(int descriptor, bool succeeded) {
    int cause = errno;
    bool closed = close(descriptor) == 0;
    if (!succeeded)
        errno = cause;
    return succeeded && closed;
}

bool read_file(const char *path, Text *text) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, read_all(descriptor, text));
}

sigset_t block_signals(void) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool fill_replacement(int descriptor, const char *path, const Text *text) {
    struct stat old;
    bool replaces = lstat(path, &old) == 0 && S_ISREG(old.st_mode);
    /* Some file systems have no permissions, which is no reason to lose the output. */
    (void)fchmod(descriptor, replaces ? old.st_mode & 0777 : new_file_mode());
    /* Old contents must not give way to data that a power cut could still lose. */
    return write_all(descriptor, text->bytes, text->length) && (!replaces || fsync(descriptor) == 0);
}

static bool write_and_rename(char *temporary, const char *path, const Text *text) {
    int descriptor = mkstemp(temporary);
    if (descriptor < 0)
        return false;
    if (close_after(descriptor, fill_replacement(descriptor, path, text)) && rename(temporary, path) == 0)
        return true;
    int cause = errno;
    unlink(temporary);
    errno = cause;
    return false;
}

Status replace_file(const char *path, const Text *text, Text *error) {
    Text temporary = {0};
    text_format(&temporary, "%.*s.fzndom-XXXXXX", (int)folder_length(path), path);
    /* Signals wait until the temporary file is gone. */
    sigset_t before = block_signals();
    bool written = write_and_rename(temporary.bytes, path, text);
    Status status = written ? STATUS_DONE : fail_system(error, "write", path);
    sigprocmask(SIG_SETMASK, &before, NULL);
    text_free(&temporary);
    return status;
}

/* The open descriptor that `path` is a name for, or -1. Opening such a name would lose the position in a
 * redirected file, and replacing it would lose the file. */
static int descriptor_named(const char *path) {
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    if (!starts_with(path, "/dev/fd/") && !starts_with(path, "/proc/self/fd/"))
        return -1;
    const char *digits = path + folder_length(path);
    char *end;
    long number = strtol(digits, &end, 10);
    return end > digits && !*end && number >= 0 && number <= INT_MAX ? (int)number : -1;
}

/* Where the links at `path` lead, which need not exist yet; NULL if they go round in a circle. */
static const char *follow_links(Arena *arena, const char *path) {
    for (int links = 0; links < MOST_LINKS; links++) {
        char target[PATH_MAX];
        ssize_t length = descriptor_named(path) < 0 ? readlink(path, target, sizeof target) : -1;
        if (length <= 0)
            return path;
        int kept = target[0] == '/' ? 0 : (int)folder_length(path);
        path = arena_format(arena, "%.*s%.*s", kept, path, (int)length, target);
    }
    errno = ELOOP;
    return NULL;
}

static bool write_in_place(const char *path, const Text *text) {
    int descriptor = descriptor_named(path);
    if (descriptor >= 0)
        return write_all(descriptor, text->bytes, text->length);
    descriptor = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, write_all(descriptor, text->bytes, text->length));
}

static Status write_target(const char *path, const Text *text, Text *error) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (descriptor_named(path) >= 0 || (exists && !S_ISREG(old.st_mode)))
        return write_in_place(path, text) ? STATUS_DONE : fail_system(error, "write", path);
    if (exists && access(path, W_OK) != 0)
        return fail_system(error, "write", path);
    return replace_file(path, text, error);
}

Status write_output(const char *path, const Text *text, Text *error) {
    if (!path || strcmp(path, "-") == 0) {
        bool written = write_all(STDOUT_FILENO, text->bytes, text->length);
        return written ? STATUS_DONE : fail_system(error, "write", "standard output");
    }
    Arena arena = {0};
    const char *target = follow_links(&arena, path);
    Status status = target ? write_target(target, text, error) : fail_system(error, "write", path);
    arena_free(&arena);
    return status;
}

static bool make_folder(const char *path) {
    struct stat found;
    if (mkdir(path, 0777) == 0)
        return true;
    int cause = errno;
    bool exists = stat(path, &found) == 0;
    errno = exists ? ENOTDIR : cause;
    return exists && S_ISDIR(found.st_mode);
}

static Status make_prefixes(const char *path, size_t length, Text *error) {
    Text prefix = {0};
    Status status = STATUS_DONE;
    for (size_t end = 1; end <= length && status == STATUS_DONE; end++) {
        if (end < length && path[end] != '/')
            continue;
        text_append(&prefix, path + prefix.length, end - prefix.length);
        if (!make_folder(prefix.bytes))
            status = fail_system(error, "make the folder", prefix.bytes);
    }
    text_free(&prefix);
    return status;
}

Status make_folders(const char *path, Text *error) {
    return make_prefixes(path, strlen(path), error);
}

Status make_parents(const char *path, Text *error) {
    return make_prefixes(path, folder_length(path), error);
}
