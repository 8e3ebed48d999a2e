#include "verify/proof/smt.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { READ_BYTES = 4096, TICK = 20, WALL_SHARE = 16 };

static const char PREAMBLE[] = "(set-option :produce-models true)(set-logic ALL)\n";

static int64_t milliseconds(clockid_t clock) {
    struct timespec time = {0};
    clock_gettime(clock, &time);
    return time.tv_nsec / 1000000 + 1000 * (int64_t)time.tv_sec;
}

int64_t smt_clock(void) {
    return milliseconds(CLOCK_MONOTONIC);
}

/* By the solver's own clock, so that a busy machine does not make it start over and over. A wrapper script
 * uses no time itself, so a share of the time that has passed counts too. */
static int64_t time_used(const Smt *smt) {
    clockid_t clock;
    return smt_clock() / WALL_SHARE + (clock_getcpuclockid(smt->pid, &clock) == 0 ? milliseconds(clock) : 0);
}

static bool start(Smt *smt) {
    int ends[2];
    pid_t parent = getpid();
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
            dup2(ends[1], stream);
        if (getppid() == parent)
            execvp(smt->command[0], (char *const *)smt->command);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return false;
    }
    smt->pid = pid;
    smt->socket = ends[0];
    return send(smt->socket, PREAMBLE, strlen(PREAMBLE), MSG_NOSIGNAL) == (ssize_t)strlen(PREAMBLE);
}

static void end_process(Smt *smt) {
    if (!smt->pid)
        return;
    close(smt->socket);
    kill(smt->pid, SIGKILL);
    waitpid(smt->pid, NULL, 0);
    smt->pid = 0;
}

void smt_stop(Smt *smt) {
    end_process(smt);
    text_free(&smt->reply);
}

static bool is_complete(const Text *reply) {
    int64_t depth = 0;
    for (size_t i = 0; i < reply->length; i++)
        depth += (reply->bytes[i] == '(') - (reply->bytes[i] == ')');
    return depth <= 0 && reply->length && reply->bytes[reply->length - 1] == '\n';
}

/* Reads while it writes, so that neither side waits for the other. */
static SmtAnswer exchange(Smt *smt, const Text *commands, int64_t patience) {
    int64_t deadline = time_used(smt) + patience;
    size_t sent = 0;
    while (!is_complete(&smt->reply)) {
        struct pollfd watch = {smt->socket, (short)(POLLIN | (sent < commands->length ? POLLOUT : 0)), 0};
        if (poll(&watch, 1, TICK) <= 0) {
            if (time_used(smt) > deadline)
                return SMT_UNKNOWN;
            continue;
        }
        char bytes[READ_BYTES];
        bool writes = watch.revents == POLLOUT;
        ssize_t moved = writes ? send(smt->socket, commands->bytes + sent, commands->length - sent,
                                      MSG_NOSIGNAL | MSG_DONTWAIT)
                               : read(smt->socket, bytes, sizeof bytes);
        if (moved == 0 || (moved < 0 && errno != EAGAIN && errno != EINTR))
            return SMT_BROKEN;
        if (moved > 0 && writes)
            sent += (size_t)moved;
        else if (moved > 0)
            text_append(&smt->reply, bytes, (size_t)moved);
    }
    const char *reply = text_string(&smt->reply);
    if (sent < commands->length)
        return SMT_BROKEN;
    if (strcmp(reply, "sat\n") == 0 || strncmp(reply, "((", 2) == 0)
        return SMT_SAT;
    return strcmp(reply, "unsat\n") == 0     ? SMT_UNSAT
           : strcmp(reply, "unknown\n") == 0 ? SMT_UNKNOWN
                                             : SMT_BROKEN;
}

SmtAnswer smt_ask(Smt *smt, const Text *commands, int64_t patience) {
    text_clear(&smt->reply);
    SmtAnswer answer = smt->pid || start(smt) ? exchange(smt, commands, patience) : SMT_BROKEN;
    if (answer == SMT_UNKNOWN || answer == SMT_BROKEN)
        end_process(smt);
    return answer;
}
