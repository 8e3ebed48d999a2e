#include "cli/commands/compare.h"

#include "cli/os/message.h"
#include "cli/os/process.h"
#include "cli/os/scratch.h"
#include "cli/race/objective.h"
#include "emit/write/output.h"

#include <unistd.h>

/* A solver does not count all of its loading against -t, so it gets this many milliseconds more. */
enum { OVERTIME = 2000 };

typedef struct {
    Arena arena;
    const Run *run;
    const Options *options;
    Objective objective;
} Trial;

static bool is_gecode(const Options *options) {
    return !options->settings.solver || chosen_solver(options) == solver_named("gecode");
}

void show_solver(Text *out, const Options *options) {
    if (options->solver || is_gecode(options))
        text_add(out, options->solver ? options->solver : "fzn-gecode");
    else
        text_format(out, "%s --solver %s", options->minizinc, chosen_solver(options)->name);
}

/* Words are separated by spaces, unless the whole is the path of a program. */
static void add_words(Words *command, Arena *arena, const char *solver) {
    const char *separators = access(solver, X_OK) == 0 ? "" : " ";
    for (solver += strspn(solver, separators); *solver; solver += strspn(solver, separators)) {
        size_t length = strcspn(solver, separators);
        VEC_PUSH(command, arena_string(arena, solver, length));
        solver += length;
    }
}

static Words solver_command(Trial *trial, const char *path) {
    const Options *options = trial->options;
    Words command = {0};
    if (options->solver || is_gecode(options)) {
        add_words(&command, &trial->arena, options->solver ? options->solver : "fzn-gecode");
    } else {
        VEC_PUSH(&command, options->minizinc);
        VEC_PUSH(&command, "--solver");
        VEC_PUSH(&command, chosen_solver(options)->name);
    }
    VEC_PUSH(&command, "-s");
    VEC_PUSH(&command, "-t");
    VEC_PUSH(&command, arena_format(&trial->arena, "%d000", trial->options->time_limit));
    VEC_PUSH(&command, path);
    return command;
}

static Status judge(Answer *answer, const Outcome *outcome, const Trial *trial, const char *which,
                    Text *error) {
    *answer = read_answer(text_string(&outcome->out), trial->objective.goal, trial->objective.name.bytes);
    if (answer->verdict != VERDICT_ERROR && (outcome->timed_out || outcome_exit_status(outcome) == 0))
        return STATUS_DONE;
    Text why = {0};
    outcome_describe(&why, outcome);
    Status status = fail(error, STATUS_FAILURE, "the solver failed on the %s model: %s", which, why.bytes);
    text_free(&why);
    return status;
}

static Status solve_file(Answer *answer, Trial *trial, const char *path, const char *which, Text *error) {
    Words command = solver_command(trial, path);
    Outcome outcome;
    int64_t started = clock_now();
    int64_t deadline = started + (int64_t)trial->options->time_limit * 1000 + OVERTIME;
    Status status = run_program(&outcome, &command, deadline, error);
    int64_t elapsed = clock_now() - started;
    if (status == STATUS_DONE)
        status = judge(answer, &outcome, trial, which, error);
    answer->milliseconds = elapsed;
    outcome_free(&outcome);
    VEC_FREE(&command);
    return status;
}

static Status solve_with(Answer *answer, Trial *trial, const Additions *additions, const char *which,
                         Text *error) {
    const Run *run = trial->run;
    Scratch scratch;
    Status status = scratch_create(&scratch, run->model.format == FORMAT_JSON, error);
    if (status != STATUS_DONE)
        return status;
    Text text = {0};
    output_model(&text, &run->source, &run->model, additions);
    objective_show(&text, &run->model);
    status = scratch_write(&scratch, &text, error);
    text_free(&text);
    if (status == STATUS_DONE)
        status = solve_file(answer, trial, scratch.path.bytes, which, error);
    scratch_remove(&scratch);
    return status;
}

Status compare_run(Comparison *comparison, const Run *run, const Options *options, Text *error) {
    *comparison = (Comparison){0};
    Trial trial = {.run = run, .options = options, .objective = objective_of(&run->model)};
    Status status = solve_with(&comparison->plain, &trial, &(Additions){0}, "original", error);
    if (status == STATUS_DONE)
        status = solve_with(&comparison->dom, &trial, &run->additions, "filtered", error);
    arena_free(&trial.arena);
    text_free(&trial.objective.name);
    if (status != STATUS_DONE)
        return status;
    const char *why = answers_contradict(&comparison->plain, &comparison->dom, run->model.solve.goal);
    return why ? fail(error, STATUS_CONTRADICTION, "the answers contradict each other: %s", why)
               : STATUS_DONE;
}
