#include "cli/os/scratch.h"

#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/os/process.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static void remove_files(const Scratch *scratch) {
    unlink(text_string(&scratch->path));
    rmdir(text_string(&scratch->folder));
}

/* The janitor holds standard output open, so whoever reads it to the end finds the files gone. */
static _Noreturn void be_janitor(const Scratch *scratch, pid_t owner) {
    await_end_of(owner);
    remove_files(scratch);
    _exit(0);
}

/* Called with every signal blocked, which the janitor keeps. */
static bool make_files(Scratch *scratch, bool json) {
    if (!mkdtemp(scratch->folder.bytes))
        return false;
    text_format(&scratch->path, "%s/model.fzn%s", scratch->folder.bytes, json ? ".json" : "");
    scratch->descriptor = open(scratch->path.bytes, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (scratch->descriptor < 0)
        return false;
    pid_t owner = getpid();
    scratch->janitor = fork_bound(SIGUSR1);
    if (scratch->janitor == 0)
        be_janitor(scratch, owner);
    return scratch->janitor > 0 && setpgid(scratch->janitor, scratch->janitor) == 0;
}

Status scratch_create(Scratch *scratch, bool json, Text *error) {
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    *scratch = (Scratch){.descriptor = -1};
    text_format(&scratch->folder, "%s/fzndom-XXXXXX", parent);
    sigset_t before = block_signals();
    Status status = STATUS_DONE;
    if (!make_files(scratch, json)) {
        status = fail_system(error, "make a temporary file in", parent);
        scratch_remove(scratch);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return status;
}

Status scratch_write(const Scratch *scratch, const Text *text, Text *error) {
    if (write_all(scratch->descriptor, text->bytes, text->length))
        return STATUS_DONE;
    return fail_system(error, "write", scratch->path.bytes);
}

void scratch_remove(Scratch *scratch) {
    if (scratch->path.length && scratch->descriptor >= 0)
        close(scratch->descriptor);
    if (scratch->path.length)
        remove_files(scratch);
    if (scratch->janitor > 0) {
        kill(scratch->janitor, SIGKILL);
        waitpid(scratch->janitor, NULL, 0);
    }
    text_free(&scratch->folder);
    text_free(&scratch->path);
    *scratch = (Scratch){0};
}
