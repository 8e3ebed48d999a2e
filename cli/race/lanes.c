#include "cli/race/lanes.h"

#include "base/checked.h"
#include "cli/os/cores.h"
#include "cli/os/files.h"
#include "cli/os/message.h"

#include <math.h>
#include <unistd.h>

/* In milliseconds. */
enum {
    /* On one core the original runs alone at first, and then for one part in seven. So the race takes 7/6 of
     * the filtered run and the head start, or 7 times the original, whichever is less. */
    HEAD_START = 300,
    FILTERED_TURN = 120,
    ORIGINAL_TURN = 20,
    /* A run that is no longer needed may be at its own limit, and about to print its best solution. After
     * that it is asked for it by SIGINT. The sum is within the second that MiniZinc allows. */
    TIME_TO_END = 150,
    TIME_TO_PRINT = 500,
    /* MiniZinc 2.6 kills a solver 200 ms after it asks it to end, which must not cost a held solution. */
    TIME_TO_FLUSH = 100,
    /* A solver that refuses a flag says so within this time, even on a Java machine. */
    TRIAL = 5000,
    /* Printing FLOOD solutions in this time shows that the flag would slow the original down. */
    FLOOD_TIME = 80,
};

enum { FLOOD = 400, KEPT_ERROR_BYTES = 1 << 16 };

static bool is_running(const Lane *lane) {
    return lane->group.id != 0;
}

static bool has_failed(const Race *race, Side side) {
    const Lane *lane = &race->lanes[side];
    return race->stream.runs[side].answer.verdict == VERDICT_ERROR ||
           (!lane->stopped && outcome_exit_status(&lane->outcome) != 0);
}

static void warn(const char *what, const Lane *lane) {
    Text why = {0};
    outcome_describe(&why, &lane->outcome);
    say("warning: %s: %s", what, text_string(&why));
    text_free(&why);
}

static Status start_lane(Race *race, Side side, Text *error) {
    Lane *lane = &race->lanes[side];
    group_close(&lane->group);
    outcome_free(&lane->outcome);
    *lane = (Lane){.entrant = lane->entrant, .interrupt_at = NO_DEADLINE, .kill_at = NO_DEADLINE};
    stream_restart(&race->stream, side);
    Status status =
        group_start(&lane->group, side == SIDE_ORIGINAL ? run_original : run_filtered, &lane->entrant, error);
    lane->outcome.wait_status = status == STATUS_DONE ? 0 : exit_wait_status(status);
    return status;
}

static void restart_original(Race *race) {
    Text error = {0};
    start_lane(race, SIDE_ORIGINAL, &error);
    fputs(text_string(&error), stderr);
    text_free(&error);
}

static void withdraw_flag(Race *race) {
    race->trial_end = 0;
    race->lanes[SIDE_ORIGINAL].entrant.changes.flag = NULL;
    restart_original(race);
}

static bool is_flooded(const Race *race, int64_t now) {
    const Lane *lane = &race->lanes[SIDE_ORIGINAL];
    return lane->entrant.changes.flag && is_running(lane) && !race->signalled && !race->proved &&
           now - race->started < FLOOD_TIME && race->stream.runs[SIDE_ORIGINAL].solutions >= FLOOD;
}

/* The flag that makes the original print each better solution, of which the filtered run gets its bound. */
static const char *progress_flag(const RaceSetup *setup) {
    const Solver *solver = chosen_solver(setup->options);
    const char *const flags[] = {[PROGRESS_AUTO] = *solver->name ? solver->intermediate : "-a",
                                 [PROGRESS_A] = "-a",
                                 [PROGRESS_I] = "-i",
                                 [PROGRESS_NONE] = NULL};
    return setup->objective->is_integer && !setup->call->intermediate ? flags[setup->options->progress]
                                                                      : NULL;
}

Status lanes_start(Race *race, int messages, Text *error) {
    const RaceSetup *setup = race->setup;
    const SolverCall *call = setup->call;
    int cores = usable_cores();
    int64_t threads = call->threads.place && !call->threads.value ? cores : call->threads.value;
    race->takes_turns = cores == 1 || threads == 1;
    threads = race->takes_turns ? 0 : threads;
    race->started = clock_now();
    race->flush_at = NO_DEADLINE;
    race->trial_end = progress_flag(setup) ? race->started + TRIAL : 0;
    race->stream = (Stream){setup->objective, call->intermediate, .most_solutions = call->most_solutions};
    race->lanes[SIDE_ORIGINAL].entrant =
        (Entrant){setup, race->shared, {setup->original, threads / 2, progress_flag(setup)}, messages};
    race->lanes[SIDE_FILTERED].entrant =
        (Entrant){setup, race->shared, {setup->filtered->path.bytes, threads - threads / 2, NULL}, messages};
    Status status = start_lane(race, SIDE_ORIGINAL, error);
    if (status == STATUS_DONE && start_lane(race, SIDE_FILTERED, error) != STATUS_DONE) {
        warn("solving the original model", &(Lane){.outcome.err = *error});
        text_clear(error);
    }
    return status;
}

static void pass_errors(Lane *lane) {
    write_all(STDERR_FILENO, lane->outcome.err.bytes, lane->outcome.err.length);
    text_clear(&lane->outcome.err);
}

static bool has_answered(const Transcript *run) {
    return run->solutions || (run->ending.length && run->answer.verdict != VERDICT_ERROR);
}

/* Returns whether there was anything. */
static bool read_lane(Race *race, Side side) {
    Lane *lane = &race->lanes[side];
    Text *out = &lane->outcome.out;
    Text *err = &lane->outcome.err;
    bool any = group_read(&lane->group, PIPE_OUT, out);
    stream_read(&race->stream, side, text_string(out), out->length);
    text_clear(out);
    any |= group_read(&lane->group, PIPE_ERR, err);
    if (side == SIDE_ORIGINAL && (has_answered(&race->stream.runs[side]) || clock_now() >= race->trial_end))
        race->trial_end = 0;
    if (side == SIDE_ORIGINAL && !race->trial_end)
        pass_errors(lane);
    if (side == SIDE_FILTERED && err->length > KEPT_ERROR_BYTES)
        err->bytes[err->length = KEPT_ERROR_BYTES] = '\0';
    const Answer *best = &race->stream.best;
    if (race->setup->objective->is_integer && best->has_objective && !best->inexact &&
        fabsl(best->objective) < (long double)INT64_MAX / 2)
        race->shared->best = (int64_t)best->objective;
    return any;
}

static void signal_lane(Race *race, Side side, int signal_number) {
    Lane *lane = &race->lanes[side];
    read_lane(race, side);
    lane->doubted |= is_running(lane) && !stream_has_proof(&race->stream, side);
    group_signal(&lane->group, signal_number);
}

static void wind_down(Race *race, Side side, int64_t now) {
    Lane *lane = &race->lanes[side];
    if (lane->kill_at != NO_DEADLINE)
        return;
    bool solving = race->shared->solving[side];
    lane->interrupt_at = solving ? now + TIME_TO_END : NO_DEADLINE;
    lane->kill_at = solving ? lane->interrupt_at + TIME_TO_PRINT : now;
}

/* Returns false, with a warning, if a solution shows that the proof is wrong. */
static bool accept_proof(Race *race, Side side) {
    const int64_t *bound = &race->shared->bound;
    const char *why =
        stream_refutes(&race->stream, side, side == SIDE_FILTERED && *bound != NO_OBJECTIVE ? bound : NULL);
    if (why)
        say("warning: the runs on the original and the filtered model contradict each other: %s; keeping "
            "the solution",
            why);
    race->proved = !why;
    race->winner = side;
    return !why;
}

/* The original takes over the threads of the other run, unless it would lose more time than is left. */
static void regain_threads(Race *race) {
    Lane *original = &race->lanes[SIDE_ORIGINAL];
    int64_t now = clock_now();
    if (!original->entrant.changes.threads || !is_running(original) || race->signalled ||
        race->stream.most_solutions || race->stream.original_only ||
        stream_has_proof(&race->stream, SIDE_ORIGINAL) ||
        call_deadline(race->setup->call) - now < now - race->started)
        return;
    original->entrant.changes.threads = 0;
    restart_original(race);
}

static void end_filtered(Race *race) {
    const Lane *lane = &race->lanes[SIDE_FILTERED];
    bool solved = race->shared->solving[SIDE_FILTERED];
    bool failed = has_failed(race, SIDE_FILTERED);
    /* A solution of a satisfy model is its own proof, whatever became of the solver. */
    bool satisfied = race->stream.runs[SIDE_FILTERED].answer.verdict == VERDICT_SATISFIED;
    if (stream_has_proof(&race->stream, SIDE_FILTERED) && (satisfied || (!failed && !lane->doubted)))
        accept_proof(race, SIDE_FILTERED);
    else if (failed && !race->signalled && is_running(&race->lanes[SIDE_ORIGINAL]))
        warn(solved ? "the solver failed on the filtered model" : "solving the original model", lane);
    if (!solved)
        regain_threads(race);
}

static void end_original(Race *race) {
    Lane *lane = &race->lanes[SIDE_ORIGINAL];
    bool may_go_on = race->shared->solving[SIDE_ORIGINAL] && !race->signalled && !lane->stopped;
    if (race->trial_end && may_go_on && clock_now() < call_deadline(race->setup->call)) {
        withdraw_flag(race);
        return;
    }
    pass_errors(lane);
    bool claims = stream_has_proof(&race->stream, SIDE_ORIGINAL);
    race->contradicted = claims && !accept_proof(race, SIDE_ORIGINAL);
    if (claims || !may_go_on || !has_failed(race, SIDE_ORIGINAL))
        wind_down(race, SIDE_FILTERED, clock_now());
}

static void note_end(Race *race, Side side) {
    Lane *lane = &race->lanes[side];
    if (race->proved || !group_has_ended(&lane->group, &lane->outcome.wait_status))
        return;
    group_signal(&lane->group, SIGKILL);
    /* Both pipes hold one read's worth, unless the solver made them larger. */
    for (int reads = 0; reads < 64 && read_lane(race, side);)
        reads++;
    stream_end(&race->stream, side);
    group_close(&lane->group);
    read_lane(race, side == SIDE_ORIGINAL ? SIDE_FILTERED : SIDE_ORIGINAL);
    if (side == SIDE_ORIGINAL)
        end_original(race);
    else if (!race->contradicted)
        end_filtered(race);
}

/* Returns when the turn ends. Once a run has an answer or is to end, none is held up. */
static int64_t take_turns(Race *race, int64_t now) {
    bool paired = race->takes_turns && !race->signalled;
    for (Side side = 0; side < SIDE_COUNT; side++)
        paired &= is_running(&race->lanes[side]) && race->lanes[side].kill_at == NO_DEADLINE &&
                  !stream_has_proof(&race->stream, side);
    int64_t since = now - race->started - HEAD_START;
    int64_t phase = since < 0 ? since : since % (FILTERED_TURN + ORIGINAL_TURN);
    bool filtered_turn = phase >= 0 && phase < FILTERED_TURN;
    group_pause(&race->lanes[SIDE_ORIGINAL].group, paired && filtered_turn);
    group_pause(&race->lanes[SIDE_FILTERED].group, paired && !filtered_turn);
    if (!paired)
        return NO_DEADLINE;
    return now - phase + (phase < 0 ? 0 : FILTERED_TURN + (filtered_turn ? 0 : ORIGINAL_TURN));
}

static int64_t stop_when_due(Race *race, Side side, int64_t now) {
    Lane *lane = &race->lanes[side];
    if (!is_running(lane))
        return NO_DEADLINE;
    if (now >= min64(lane->interrupt_at, lane->kill_at)) {
        lane->stopped = true;
        lane->interrupt_at = NO_DEADLINE;
        signal_lane(race, side, now >= lane->kill_at ? SIGKILL : SIGINT);
    }
    return now >= lane->kill_at ? NO_DEADLINE : min64(lane->interrupt_at, lane->kill_at);
}

/* The original keeps its time limit by itself, unless it was paused, since it may count only its own time. */
static int64_t keep_limit(Race *race, int64_t now) {
    int64_t deadline = call_deadline(race->setup->call);
    if (now < deadline)
        return deadline;
    bool rival = race->shared->solving[SIDE_FILTERED] || is_running(&race->lanes[SIDE_FILTERED]);
    if (race->takes_turns && rival && deadline - race->started > HEAD_START)
        wind_down(race, SIDE_ORIGINAL, now);
    if (race->takes_turns || !race->shared->solving[SIDE_FILTERED])
        wind_down(race, SIDE_FILTERED, now);
    return NO_DEADLINE;
}

int64_t lanes_advance(Race *race) {
    for (Side side = 0; side < SIDE_COUNT; side++) {
        read_lane(race, side);
        note_end(race, side);
    }
    int64_t now = clock_now();
    if (is_flooded(race, now))
        withdraw_flag(race);
    Lane *filtered = &race->lanes[SIDE_FILTERED];
    if (race->stream.original_only)
        filtered->kill_at = min64(filtered->kill_at, now);
    if (stream_has_proof(&race->stream, SIDE_FILTERED))
        filtered->kill_at = min64(filtered->kill_at, now + TIME_TO_PRINT);
    if (now >= race->flush_at) {
        stream_flush(&race->stream);
        race->flush_at = NO_DEADLINE;
    }
    int64_t next = min64(keep_limit(race, now), race->flush_at);
    next = min64(next, take_turns(race, now));
    for (Side side = 0; side < SIDE_COUNT; side++)
        next = min64(next, stop_when_due(race, side, now));
    return race->trial_end && is_running(&race->lanes[SIDE_ORIGINAL]) ? min64(next, race->trial_end) : next;
}

void lanes_signal(Race *race, int signal_number) {
    int64_t now = clock_now();
    race->signalled = true;
    race->flush_at = min64(race->flush_at, now + TIME_TO_FLUSH);
    for (Side side = 0; side < SIDE_COUNT; side++)
        signal_lane(race, side, signal_number);
    if (!is_running(&race->lanes[SIDE_ORIGINAL]))
        wind_down(race, SIDE_FILTERED, now);
}

bool lanes_done(const Race *race) {
    return race->proved ||
           (!is_running(&race->lanes[SIDE_ORIGINAL]) && !is_running(&race->lanes[SIDE_FILTERED]));
}

static void write_statistics(Race *race, Side winner) {
    Stream *stream = &race->stream;
    const Text *own = &stream->runs[winner].statistics;
    if (!race->setup->call->statistics && !own->length)
        return;
    text_add(&stream->out, text_string(own));
    if (race->shared->filtered)
        write_filter_figures(&stream->out, race->shared->figures);
    text_format(&stream->out, "%%%%%%mzn-stat: domWinner=\"%s\"\n%s",
                winner == SIDE_ORIGINAL ? "original" : "filtered", STATISTICS_END);
}

int lanes_conclude(Race *race) {
    Stream *stream = &race->stream;
    const Lane *original = &race->lanes[SIDE_ORIGINAL];
    bool stands_in = !race->signalled && has_failed(race, SIDE_ORIGINAL) &&
                     race->shared->solving[SIDE_FILTERED] && !has_failed(race, SIDE_FILTERED) &&
                     !stream->original_only && has_answered(&stream->runs[SIDE_FILTERED]);
    Side side = race->proved ? race->winner : stands_in ? SIDE_FILTERED : SIDE_ORIGINAL;
    if (side == SIDE_FILTERED && !is_running(original) && !race->signalled && has_failed(race, SIDE_ORIGINAL))
        warn("the solver failed on the original model", original);
    stream_conclude(stream, side, race->proved);
    if (side == SIDE_ORIGINAL && original->stopped && !stream->passed && !stream->runs[side].ending.length)
        text_add(&stream->out, "=====UNKNOWN=====\n");
    write_statistics(race, !race->proved && stream->passed ? stream->best_side : side);
    return side == SIDE_FILTERED || original->stopped ? 0 : original->outcome.wait_status;
}

void lanes_free(Race *race) {
    for (Side side = 0; side < SIDE_COUNT; side++) {
        group_close(&race->lanes[side].group);
        outcome_free(&race->lanes[side].outcome);
    }
    stream_free(&race->stream);
}
