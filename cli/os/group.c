#include "cli/os/group.h"

#include "cli/os/files.h"
#include "cli/os/message.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* What a pipe holds on Linux. */
enum { PIPE_BYTES = 1 << 16 };

/* The owner's end is signalled by SIGCONT, since no other signal reaches a paused group. */
static pid_t start_guard(void) {
    pid_t owner = getpid();
    sigset_t before = block_signals();
    pid_t guard = fork_bound(SIGCONT);
    if (guard == 0) {
        setpgid(0, 0);
        await_end_of(owner);
        kill(0, SIGKILL);
    }
    if (guard > 0)
        setpgid(guard, guard);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return guard;
}

static bool open_pipe(int *reader, int *writer) {
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    *reader = ends[0];
    *writer = ends[1];
    return fcntl(*reader, F_SETFD, FD_CLOEXEC) == 0 && fcntl(*writer, F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(*reader, F_SETFL, O_NONBLOCK) == 0;
}

static void close_pipe(int *end) {
    if (*end >= 0)
        close(*end);
    *end = -1;
}

Status group_start(Group *group, Job *job, const void *context, Text *error) {
    /* The child's orphans then come to this process, which can wait for them. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t guard = start_guard();
    *group = (Group){.id = guard > 0 ? guard : 0, .child = -1, .pipes = {-1, -1}};
    int writers[PIPE_COUNT] = {-1, -1};
    if (group->id && open_pipe(&group->pipes[PIPE_OUT], &writers[PIPE_OUT]) &&
        open_pipe(&group->pipes[PIPE_ERR], &writers[PIPE_ERR]))
        group->child = fork_bound(SIGKILL);
    if (group->child >= 0)
        setpgid(group->child, guard);
    if (group->child == 0)
        become_job(job, context, writers[PIPE_OUT], writers[PIPE_ERR]);
    Status status = group->child > 0 ? STATUS_DONE : fail_system(error, "start", "a process");
    close_pipe(&writers[PIPE_OUT]);
    close_pipe(&writers[PIPE_ERR]);
    if (status != STATUS_DONE)
        group_close(group);
    return status;
}

void group_pause(Group *group, bool paused) {
    if (group->id && group->paused != paused)
        kill(-group->id, paused ? SIGSTOP : SIGCONT);
    group->paused = paused;
}

/* A child that has left the group, as setsid and timeout do, gets the signal by itself. */
void group_signal(Group *group, int signal_number) {
    if (!group->id)
        return;
    if (group->child > 0 && getpgid(group->child) != group->id)
        kill(getpgid(group->child) == group->child ? -group->child : group->child, signal_number);
    kill(-group->id, signal_number);
    group_pause(group, false);
}

bool group_read(Group *group, int pipe, Text *text) {
    char buffer[PIPE_BYTES];
    if (!group->id || group->pipes[pipe] < 0)
        return false;
    ssize_t length = read(group->pipes[pipe], buffer, sizeof buffer);
    if (length > 0)
        text_append(text, buffer, (size_t)length);
    else if (length == 0 || (errno != EAGAIN && errno != EINTR))
        close_pipe(&group->pipes[pipe]);
    return length > 0;
}

bool group_has_ended(Group *group, int *wait_status) {
    if (!group->id || group->child <= 0 || waitpid(group->child, wait_status, WNOHANG) <= 0)
        return false;
    group->child = -1;
    return true;
}

void group_close(Group *group) {
    if (!group->id)
        return;
    group_signal(group, SIGKILL);
    if (group->child > 0)
        waitpid(group->child, NULL, 0);
    while (waitpid(-group->id, NULL, 0) > 0)
        continue;
    close_pipe(&group->pipes[PIPE_OUT]);
    close_pipe(&group->pipes[PIPE_ERR]);
    *group = (Group){0};
}
