/* Each worker goes through the obligations again and again, and takes those that are free. The solver gets
 * more time for an obligation at each attempt, so the hard ones do not hold up the rest. */
#define _DEFAULT_SOURCE /* NOLINT: for MAP_ANONYMOUS */
#include "verify/proof/workers.h"

#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FIRST_PATIENCE = 1000,
    PATIENCE_GROWTH = 2,
    MOST_ATTEMPTS = 15,
    TICK = 200,
    ASSIGNMENT_BYTES = 1 << 24
};

typedef struct {
    atomic_bool taken; /* it is being tried, or is finished */
    _Atomic Verdict verdict;
    int attempts;
    Failure failure;
} Ticket;

/* In memory that the processes share. */
typedef struct {
    atomic_size_t shown; /* 1 + the obligation that `assignment` refutes, or 0 */
    char assignment[ASSIGNMENT_BYTES];
    Ticket tickets[];
} Board;

static void attempt(Board *board, Prover *prover, size_t obligation) {
    Ticket *ticket = &board->tickets[obligation];
    int64_t patience = (int64_t)FIRST_PATIENCE << (PATIENCE_GROWTH * ticket->attempts++);
    Verdict verdict = prove_obligation(prover, obligation, patience);
    size_t none = 0;
    if (verdict == VERDICT_REFUTED && atomic_compare_exchange_strong(&board->shown, &none, obligation + 1))
        snprintf(board->assignment, ASSIGNMENT_BYTES, "%s", text_string(&prover->query.assignment));
    ticket->failure = prover->failure;
    ticket->verdict = verdict;
    ticket->taken = verdict != VERDICT_SLOW || ticket->attempts == MOST_ATTEMPTS;
}

static _Noreturn void work(Board *board, Claims *claims, const Effort *effort) {
    Smt smt = {.command = effort->command};
    Prover prover;
    prover_init(&prover, claims, &smt);
    for (int round = 0; round < MOST_ATTEMPTS; round++) {
        for (size_t i = 0; i < obligation_count(claims); i++) {
            if (atomic_exchange(&board->tickets[i].taken, true))
                continue;
            if (board->tickets[i].attempts <= round)
                attempt(board, &prover, i);
            else
                board->tickets[i].taken = false;
        }
    }
    prover_free(&prover);
    smt_stop(&smt);
    _exit(EXIT_SUCCESS);
}

static void show_progress(Board *board, size_t count, const Effort *effort) {
    size_t done = 0;
    size_t refuted = 0;
    for (size_t i = 0; i < count; i++) {
        done += board->tickets[i].verdict != VERDICT_SLOW;
        refuted += board->tickets[i].verdict == VERDICT_REFUTED;
    }
    effort->progress(done, count, refuted);
}

/* The workers hold the other end, so it closes when the last of them ends. */
static void await_workers(Board *board, size_t count, int lifeline, const Effort *effort) {
    for (int64_t left; (left = effort->deadline - smt_clock()) > 0;) {
        if (poll(&(struct pollfd){lifeline, POLLIN, 0}, 1, (int)min64(left, TICK)) > 0)
            return;
        if (effort->progress)
            show_progress(board, count, effort);
    }
}

static bool run_workers(Board *board, Claims *claims, const Effort *effort) {
    size_t count = obligation_count(claims);
    int lifeline[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, lifeline) != 0)
        return false;
    VEC(pid_t) workers = {0};
    pid_t parent = getpid();
    for (pid_t pid; workers.count < effort->workers && workers.count < count && (pid = fork()) >= 0;) {
        if (pid == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
            _exit(EXIT_FAILURE);
        if (pid == 0)
            work(board, claims, effort);
        VEC_PUSH(&workers, pid);
    }
    bool started = workers.count > 0 || count == 0;
    close(lifeline[1]);
    await_workers(board, count, lifeline[0], effort);
    close(lifeline[0]);
    VEC_EACH (pid, &workers) {
        kill(*pid, SIGKILL);
        waitpid(*pid, NULL, 0);
    }
    VEC_FREE(&workers);
    return started;
}

bool prove_all(Results *results, Claims *claims, const Effort *effort) {
    size_t count = obligation_count(claims);
    size_t bytes = sizeof(Board) + count * sizeof(Ticket);
    *results =
        (Results){heap_array(count, sizeof(Verdict)), heap_array(count, sizeof(Failure)), SIZE_MAX, {0}};
    Board *board = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED)
        return false;
    for (size_t i = 0; i < count; i++)
        board->tickets[i].verdict = VERDICT_SLOW;
    bool started = run_workers(board, claims, effort);
    for (size_t i = 0; i < count; i++) {
        results->verdicts[i] = board->tickets[i].verdict;
        results->failures[i] = board->tickets[i].failure;
    }
    results->shown = board->shown - 1;
    text_add(&results->assignment, board->assignment);
    munmap(board, bytes);
    return started;
}

void results_free(Results *results) {
    free(results->verdicts);
    free(results->failures);
    text_free(&results->assignment);
}
