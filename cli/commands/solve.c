/* The wrapper that a registered solver runs. It races the original model against the filtered one where it
 * can. Otherwise it filters, and then becomes the solver, which so gets each signal and reports its own exit
 * status. The model is only ever read in a child, so that no fault there can cost the user the solve. */
#include "cli/commands/commands.h"

#include "cli/commands/filter.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/os/process.h"
#include "cli/race/race.h"
#include "emit/write/output.h"
#include "parser/parse.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Options options;
    SolverCall call; /* without fzndom's flags */
    const char *path;
    Objective objective;
    Scratch filtered;
    Scratch shown; /* the original with its objective as an output variable */
} Wrapper;

static Status take_own_flag(Wrapper *wrapper, char ***next, Text *error) {
    const char *name = *(*next)++ + strlen(WRAPPED_PREFIX);
    size_t length = strcspn(name, "=");
    const Option *option = option_named(name, length);
    if (!option || !(option->commands & COMMAND_SOLVE))
        return fail(error, STATUS_BAD_USAGE, "unknown option '" WRAPPED_PREFIX "%s'", name);
    const char *value = name[length] ? name + length + 1 : NULL;
    if (!value && option->kind != VALUE_NONE && **next)
        value = *(*next)++;
    return option_set(&wrapper->options, option, value, error);
}

static Status read_command(Wrapper *wrapper, Text *error) {
    Status status = STATUS_DONE;
    for (char **next = wrapper->options.operands; *next && status == STATUS_DONE;)
        if (starts_with(*next, WRAPPED_PREFIX))
            status = take_own_flag(wrapper, &next, error);
        else
            VEC_PUSH(&wrapper->call.words, *next++);
    return status;
}

static void warn_unfiltered(const Outcome *outcome) {
    Text why = {0};
    outcome_describe(&why, outcome);
    say("warning: solving the original model: %s", text_string(&why));
    text_free(&why);
}

/* Returns whether the job succeeded, and else warns. The solver keeps at least half of the time. */
static bool prepare(const Wrapper *wrapper, Job *job, Text *out) {
    const SolverCall *call = &wrapper->call;
    int64_t deadline = call->limit.place ? call->started + call->limit.value / 2 : NO_DEADLINE;
    Outcome outcome;
    Text error = {0};
    Status status = run_job(&outcome, job, wrapper, deadline, &error);
    bool succeeded = status == STATUS_DONE && outcome_exit_status(&outcome) == STATUS_DONE;
    if (succeeded) {
        write_all(STDERR_FILENO, outcome.err.bytes, outcome.err.length);
        text_add(out, text_string(&outcome.out));
    } else {
        warn_unfiltered(status == STATUS_DONE ? &outcome : &(Outcome){.err = error});
    }
    outcome_free(&outcome);
    text_free(&error);
    return succeeded;
}

/* Prints the objective as three digits and its name. */
static Status objective_job(const void *context, Text *out, Text *error) {
    const Wrapper *wrapper = context;
    Run run = {0};
    Status status = source_read(&run.source, wrapper->path, error);
    if (status == STATUS_DONE)
        status = model_parse(&run.model, &run.source, error);
    Objective objective = status == STATUS_DONE ? objective_of(&run.model) : (Objective){0};
    text_format(out, "%d%d%d%s", objective.goal, objective.is_integer, objective.hidden,
                text_string(&objective.name));
    if (objective.hidden) {
        objective_show(&run.source.text, &run.model);
        status = scratch_write(&wrapper->shown, &run.source.text, error);
    }
    text_free(&objective.name);
    run_free(&run);
    return status;
}

static bool find_objective(Wrapper *wrapper) {
    Text out = {0};
    bool found = prepare(wrapper, objective_job, &out) && out.length >= 3;
    if (found)
        wrapper->objective =
            (Objective){(Goal)(out.bytes[0] - '0'), out.bytes[1] == '1', out.bytes[2] == '1', {0}};
    if (found && out.length > 3)
        text_add(&wrapper->objective.name, out.bytes + 3);
    text_free(&out);
    return found;
}

/* The scratch file stays empty when there is nothing to add. */
static Status save_run(const Wrapper *wrapper, const Run *run, Text *out, Text *error) {
    Text model = {0};
    if (run->posted)
        output_model(&model, &run->source, &run->model, &run->additions);
    Status status = scratch_write(&wrapper->filtered, &model, error);
    text_free(&model);
    if (status == STATUS_DONE)
        print_summary(run, &wrapper->options);
    if (status == STATUS_DONE && wrapper->call.statistics) {
        write_filter_figures(out, filter_figures(run, clock_now() - wrapper->call.started));
        text_add(out, STATISTICS_END);
    }
    return status;
}

static Status filter_job(const void *context, Text *out, Text *error) {
    const Wrapper *wrapper = context;
    Run run = {.settings = wrapper->options.settings};
    Status status = source_read(&run.source, wrapper->path, error);
    if (status == STATUS_DONE)
        status = run_pipeline(&run, error);
    if (status == STATUS_DONE)
        status = save_run(wrapper, &run, out, error);
    run_free(&run);
    return status;
}

/* Whether the scratch file now holds a model with additions. */
static bool filter_into_scratch(const Wrapper *wrapper) {
    Text statistics = {0};
    bool filtered = prepare(wrapper, filter_job, &statistics);
    write_all(STDOUT_FILENO, statistics.bytes, statistics.length);
    text_free(&statistics);
    struct stat written;
    return filtered && fstat(wrapper->filtered.descriptor, &written) == 0 && written.st_size > 0;
}

static bool make_scratch(const Wrapper *wrapper, Scratch *scratch) {
    struct stat found;
    Text error = {0};
    /* What was read from a pipe could not be handed on after a failure. */
    Status status = stat(wrapper->path, &found) == 0 && S_ISREG(found.st_mode)
                        ? scratch_create(scratch, ends_with(wrapper->path, ".json"), &error)
                        : fail(&error, STATUS_FAILURE, "%s is not a regular file", wrapper->path);
    if (status != STATUS_DONE)
        warn_unfiltered(&(Outcome){.err = error});
    text_free(&error);
    return status == STATUS_DONE;
}

static void wrapper_free(Wrapper *wrapper) {
    scratch_remove(&wrapper->shown);
    scratch_remove(&wrapper->filtered);
    text_free(&wrapper->objective.name);
    VEC_FREE(&wrapper->call.words);
}

/* Returns only if the race could not start. */
static void run_race(Wrapper *wrapper) {
    RaceSetup setup = {
        .options = &wrapper->options,
        .call = &wrapper->call,
        .objective = &wrapper->objective,
        .original = wrapper->objective.hidden ? wrapper->shown.path.bytes : NULL,
        .filtered = &wrapper->filtered,
        .announce = print_summary,
    };
    Text error = {0};
    int wait_status;
    if (race(&setup, &wait_status, &error) == STATUS_DONE) {
        wrapper_free(wrapper);
        end_as(wait_status);
    }
    warn_unfiltered(&(Outcome){.err = error});
    text_free(&error);
}

/* Runs the race, or returns whether the solver is to read the filtered model. */
static bool race_or_filter(Wrapper *wrapper) {
    const SolverCall *call = &wrapper->call;
    Settings *settings = &wrapper->options.settings;
    bool may_race = wrapper->options.race == RACE_YES && settings->families && !call->other_output;
    if (!make_scratch(wrapper, &wrapper->filtered))
        return false;
    if ((may_race || call->several) && !(make_scratch(wrapper, &wrapper->shown) && find_objective(wrapper)))
        return false;
    /* On an optimisation model -a and -n ask only for the improving solutions on the way to one optimum. */
    if (call->several && wrapper->objective.goal == GOAL_SATISFY) {
        settings->families = 0;
    } else if (call->several_optima) {
        settings->mode = MODE_STRICT;
    } else if (may_race) {
        run_race(wrapper);
        return false;
    }
    return filter_into_scratch(wrapper);
}

static Status run_solver(Wrapper *wrapper, Text *error) {
    SolverCall *call = &wrapper->call;
    if (call->words.count < 2)
        return fail(error, STATUS_BAD_USAGE, "solve needs a program and a file");
    call_read(call);
    wrapper->path = call->words.items[call->file];
    if (!wrapper->options.settings.solver)
        wrapper->options.settings.solver = solver_choice(solver_of_program(call->words.items[0]));
    bool added = race_or_filter(wrapper);
    scratch_remove(&wrapper->shown);
    if (!added)
        scratch_remove(&wrapper->filtered);
    return call_exec(call, (CallChanges){.path = added ? wrapper->filtered.path.bytes : NULL}, error);
}

Status command_solve(const Options *options, Text *error) {
    Wrapper wrapper = {.options = *options, .call.started = clock_now()};
    Status status = read_command(&wrapper, error);
    if (status == STATUS_DONE)
        status = run_solver(&wrapper, error);
    wrapper_free(&wrapper);
    return status;
}
