#include "cli/os/process.h"

#include "cli/os/files.h"
#include "cli/os/message.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* How long a child that was asked to end may take to print what it has. */
enum { GRACE = 1000 };

int64_t clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

pid_t fork_bound(int signal_number) {
    pid_t parent = getpid();
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, signal_number);
        if (getppid() != parent)
            raise(signal_number);
    }
    return pid;
}

void await_end_of(pid_t parent) {
    sigset_t all;
    sigfillset(&all);
    int received;
    while (getppid() == parent)
        sigwait(&all, &received);
}

static void close_outputs(Child *child) {
    if (child->out)
        fclose(child->out);
    if (child->err)
        fclose(child->err);
    *child = (Child){0};
}

static FILE *open_collector(void) {
    FILE *file = tmpfile();
    if (file)
        fcntl(fileno(file), F_SETFD, FD_CLOEXEC);
    return file;
}

_Noreturn void become_job(Job *job, const void *context, int out, int err) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    Text printed = {0};
    Text error = {0};
    Status status = job(context, &printed, &error);
    if (write_output(NULL, &printed, &error) != STATUS_DONE)
        status = STATUS_FAILURE;
    write_all(STDERR_FILENO, error.bytes, error.length);
    _exit((int)status);
}

Status child_start(Child *child, Job *job, const void *context, Text *error) {
    *child = (Child){.out = open_collector(), .err = open_collector()};
    child->pid = child->out && child->err ? fork_bound(SIGTERM) : -1;
    if (child->pid == 0)
        become_job(job, context, fileno(child->out), fileno(child->err));
    if (child->pid > 0)
        return STATUS_DONE;
    Status status = fail_system(error, "start", "a process");
    close_outputs(child);
    return status;
}

static void collect(FILE *file, Text *text) {
    lseek(fileno(file), 0, SEEK_SET);
    read_all(fileno(file), text);
}

Outcome child_finish(Child *child, int wait_status) {
    Outcome outcome = {.wait_status = wait_status};
    collect(child->out, &outcome.out);
    collect(child->err, &outcome.err);
    close_outputs(child);
    return outcome;
}

sigset_t awaited_signals(void) {
    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&set, endings[i]);
    }
    return set;
}

/* Leaves the child unreaped, which keeps its process group's number from being reused. */
static bool has_ended(pid_t pid) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == pid;
}

/* Returns SIGCHLD once the child has ended, another signal of `set` if it comes first, or 0 at the deadline.
 */
static int await(pid_t pid, const sigset_t *set, int64_t deadline) {
    while (!has_ended(pid)) {
        int64_t left = deadline - clock_now();
        if (left <= 0)
            return 0;
        struct timespec timeout = {.tv_sec = left / 1000, .tv_nsec = left % 1000 * 1000000};
        int received = sigtimedwait(set, NULL, deadline == NO_DEADLINE ? NULL : &timeout);
        if (received > 0 && received != SIGCHLD)
            return received;
    }
    return SIGCHLD;
}

static Outcome supervise(Child *child, const sigset_t *set, int64_t deadline) {
    int event = await(child->pid, set, deadline);
    bool timed_out = event == 0;
    if (event != SIGCHLD) {
        kill(-child->pid, SIGTERM);
        int later = await(child->pid, set, clock_now() + GRACE);
        event = timed_out ? later : event;
    }
    kill(-child->pid, SIGKILL);
    int wait_status = 0;
    waitpid(child->pid, &wait_status, 0);
    /* The signal was only put off; it ends this process as soon as it is unblocked. */
    if (event && event != SIGCHLD)
        raise(event);
    Outcome outcome = child_finish(child, wait_status);
    outcome.timed_out = timed_out;
    return outcome;
}

typedef struct {
    Job *job;
    const void *context;
} Task;

static Status lead_group(const void *context, Text *out, Text *error) {
    const Task *task = context;
    setpgid(0, 0);
    return task->job(task->context, out, error);
}

Status run_job(Outcome *outcome, Job *job, const void *context, int64_t deadline, Text *error) {
    *outcome = (Outcome){0};
    sigset_t set = awaited_signals();
    sigset_t before;
    sigprocmask(SIG_BLOCK, &set, &before);
    Child child;
    Status status = child_start(&child, lead_group, &(Task){job, context}, error);
    if (status == STATUS_DONE) {
        setpgid(child.pid, child.pid);
        *outcome = supervise(&child, &set, deadline);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return status;
}

Status exec_program(const Words *command, Text *error) {
    char **argv = heap_array(command->count + 1, sizeof *argv);
    memcpy(argv, command->items, command->count * sizeof *argv);
    /* An ignored signal would stay ignored in the program. */
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    execvp(argv[0], argv);
    Status status = fail_system(error, "run", argv[0]);
    free(argv);
    return status;
}

static Status exec_without_input(const void *command, Text *out, Text *error) {
    (void)out;
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (nothing >= 0)
        dup2(nothing, STDIN_FILENO);
    return exec_program(command, error);
}

Status run_program(Outcome *outcome, const Words *command, int64_t deadline, Text *error) {
    return run_job(outcome, exec_without_input, command, deadline, error);
}

_Noreturn void end_as(int wait_status) {
    if (WIFSIGNALED(wait_status)) {
        /* The child has left the core dump that matters. */
        prctl(PR_SET_DUMPABLE, 0);
        signal(WTERMSIG(wait_status), SIG_DFL);
        raise(WTERMSIG(wait_status));
    }
    exit(WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : STATUS_FAILURE);
}

int outcome_exit_status(const Outcome *outcome) {
    return WIFEXITED(outcome->wait_status) ? WEXITSTATUS(outcome->wait_status) : -1;
}

void outcome_describe(Text *out, const Outcome *outcome) {
    const char *said = text_string(&outcome->err);
    said += strspn(said, " \r\n");
    said += starts_with(said, ERROR_PREFIX) ? strlen(ERROR_PREFIX) : 0;
    if (outcome->timed_out)
        text_add(out, "out of time");
    else if (WIFSIGNALED(outcome->wait_status))
        text_format(out, "ended by signal %d (%s)", WTERMSIG(outcome->wait_status),
                    strsignal(WTERMSIG(outcome->wait_status)));
    else if (*said)
        text_append(out, said, strcspn(said, "\r\n"));
    else
        text_format(out, "exit status %d", outcome_exit_status(outcome));
}

void outcome_free(Outcome *outcome) {
    text_free(&outcome->out);
    text_free(&outcome->err);
}
