/* The wrapper that a registered solver runs. The file is filtered in a child, so that no fault there can
 * cost the user the solve. Then this process becomes the solver, which therefore gets each signal exactly
 * once and reports its own exit status. */
#include "cli/commands/commands.h"

#include "base/checked.h"
#include "cli/commands/filter.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/os/process.h"
#include "cli/os/scratch.h"
#include "emit/write/output.h"
#include "parser/parse.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Options options;
    Words command;       /* the solver's, without fzndom's flags */
    size_t file;         /* the model's place in `command` */
    size_t limit_place;  /* of the value of -t, or 0 */
    int64_t limit;       /* milliseconds */
    bool statistics;     /* -s */
    bool several;        /* more than one solution is asked for */
    bool several_optima; /* the same, of an optimisation model */
    int64_t started;
    Scratch scratch;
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

/* Whether `word` is one of the flags in `list`, alone or as FLAG=VALUE. */
static bool is_flag(const char *word, const char *list) {
    size_t length = strcspn(word, "=");
    for (const char *flag = list; *flag; flag += strspn(flag, " ")) {
        size_t flag_length = strcspn(flag, " ");
        if (flag_length == length && strncmp(flag, word, length) == 0)
            return true;
        flag += flag_length;
    }
    return false;
}

static void note_solver_flag(Wrapper *wrapper, size_t place) {
    const char *word = wrapper->command.items[place];
    const char *next = place + 1 < wrapper->command.count ? wrapper->command.items[place + 1] : "";
    const char *value = strchr(word, '=') ? strchr(word, '=') + 1 : next;
    bool just_one = strcmp(value, "1") == 0;
    bool attached_count = starts_with(word, "-n") && word[2] >= '0' && word[2] <= '9';
    wrapper->statistics |= is_flag(word, "-s --statistics");
    wrapper->several |= is_flag(word, "-a --all --all-solutions --all_solutions --all-satisfaction") ||
                        (is_flag(word, "-n --num-solutions --num_solutions --n-of-solutions") && !just_one) ||
                        (attached_count && strcmp(word, "-n1") != 0);
    wrapper->several_optima |=
        is_flag(word, "-a-o --all-opt --all-optimal") || (is_flag(word, "-n-o --num-optimal") && !just_one);
    char *end;
    int64_t limit = strtoll(next, &end, 10);
    if (strcmp(word, "-t") == 0 && !*end && limit > 0 && !is_infinite(limit)) {
        wrapper->limit = limit;
        wrapper->limit_place = place + 1;
    }
}

/* MiniZinc puts the model last, except that "--paths FILE" may follow it. */
static size_t find_model(const Words *command) {
    size_t last = command->count - 1;
    return last > 2 && strcmp(command->items[last - 1], "--paths") == 0 ? last - 2 : last;
}

static Status read_command(Wrapper *wrapper, Text *error) {
    Status status = STATUS_DONE;
    for (char **next = wrapper->options.operands; *next && status == STATUS_DONE;)
        if (starts_with(*next, WRAPPED_PREFIX))
            status = take_own_flag(wrapper, &next, error);
        else
            VEC_PUSH(&wrapper->command, *next++);
    return status;
}

/* On an optimisation model -a and -n ask only for the improving solutions on the way to one optimum. */
static Status keep_wanted_solutions(const Wrapper *wrapper, Run *run, Text *error) {
    if (wrapper->several_optima)
        run->settings.mode = MODE_STRICT;
    if (!wrapper->several || run->settings.mode == MODE_STRICT)
        return STATUS_DONE;
    Model model = {0};
    Status status = model_parse(&model, &run->source, error);
    if (model.solve.goal == GOAL_SATISFY)
        run->settings.mode = MODE_STRICT;
    model_free(&model);
    return status;
}

static void write_statistics(Text *out, const Run *run, int64_t elapsed) {
    text_format(out, "%%%%%%mzn-stat: domPosted=%zu\n", run->posted);
    text_format(out, "%%%%%%mzn-stat: domConstraints=%zu\n", run->additions.constraints.count);
    text_format(out, "%%%%%%mzn-stat: domVariables=%zu\n", run->additions.variables.count);
    text_format(out, "%%%%%%mzn-stat: domTime=%.3f\n", (double)elapsed / 1000);
    text_add(out, "%%%mzn-stat-end\n");
}

/* The scratch file stays empty when there is nothing to add. */
static Status save_run(const Wrapper *wrapper, const Run *run, Text *out, Text *error) {
    Text model = {0};
    if (run->posted)
        output_model(&model, &run->source, &run->model, &run->additions);
    Status status = scratch_write(&wrapper->scratch, &model, error);
    text_free(&model);
    if (status == STATUS_DONE)
        print_summary(run, &wrapper->options);
    if (status == STATUS_DONE && wrapper->statistics)
        write_statistics(out, run, clock_now() - wrapper->started);
    return status;
}

static Status filter_job(const void *context, Text *out, Text *error) {
    const Wrapper *wrapper = context;
    Run run = {.settings = wrapper->options.settings};
    Status status = source_read(&run.source, wrapper->command.items[wrapper->file], error);
    if (status == STATUS_DONE)
        status = keep_wanted_solutions(wrapper, &run, error);
    if (status == STATUS_DONE)
        status = run_pipeline(&run, error);
    if (status == STATUS_DONE)
        status = save_run(wrapper, &run, out, error);
    run_free(&run);
    return status;
}

static void warn_unfiltered(const Outcome *outcome) {
    Text why = {0};
    outcome_describe(&why, outcome);
    say("warning: solving the original model: %s", text_string(&why));
    text_free(&why);
}

/* Whether the scratch file now holds a model with additions. */
static bool filter_into_scratch(const Wrapper *wrapper) {
    /* The solver keeps at least half of the time. */
    int64_t deadline = wrapper->limit ? wrapper->started + wrapper->limit / 2 : NO_DEADLINE;
    Outcome outcome;
    Text error = {0};
    Status status = run_job(&outcome, filter_job, wrapper, deadline, &error);
    bool filtered = status == STATUS_DONE && outcome_exit_status(&outcome) == STATUS_DONE;
    if (filtered) {
        write_all(STDERR_FILENO, outcome.err.bytes, outcome.err.length);
        write_all(STDOUT_FILENO, outcome.out.bytes, outcome.out.length);
    } else {
        warn_unfiltered(status == STATUS_DONE ? &outcome : &(Outcome){.err = error});
    }
    outcome_free(&outcome);
    text_free(&error);
    struct stat written;
    return filtered && fstat(wrapper->scratch.descriptor, &written) == 0 && written.st_size > 0;
}

/* Whether the solver is to read the scratch file, which exists only then. */
static bool prepare_model(Wrapper *wrapper) {
    const char *path = wrapper->command.items[wrapper->file];
    struct stat found;
    Text error = {0};
    Status status = STATUS_DONE;
    /* What was read from a pipe could not be handed on after a failure. */
    if (stat(path, &found) != 0 || !S_ISREG(found.st_mode))
        status = fail(&error, STATUS_FAILURE, "%s is not a regular file", path);
    else
        status = scratch_create(&wrapper->scratch, ends_with(path, ".json"), &error);
    if (status != STATUS_DONE)
        warn_unfiltered(&(Outcome){.err = error});
    text_free(&error);
    bool added = status == STATUS_DONE && filter_into_scratch(wrapper);
    if (status == STATUS_DONE && !added)
        scratch_remove(&wrapper->scratch);
    return added;
}

static Status become_solver(Wrapper *wrapper, Text *error) {
    if (wrapper->command.count < 2)
        return fail(error, STATUS_BAD_USAGE, "solve needs a program and a file");
    wrapper->file = find_model(&wrapper->command);
    for (size_t place = 1; place < wrapper->file; place++)
        note_solver_flag(wrapper, place);
    bool added = prepare_model(wrapper);
    if (added)
        wrapper->command.items[wrapper->file] = wrapper->scratch.path.bytes;
    char left[24];
    if (wrapper->limit) {
        /* To solvers 0 means no limit. */
        snprintf(left, sizeof left, "%" PRId64, max64(1, wrapper->limit - (clock_now() - wrapper->started)));
        wrapper->command.items[wrapper->limit_place] = left;
    }
    Status status = exec_program(&wrapper->command, error);
    if (added)
        scratch_remove(&wrapper->scratch);
    return status;
}

Status command_solve(const Options *options, Text *error) {
    Wrapper wrapper = {.options = *options, .started = clock_now()};
    Status status = read_command(&wrapper, error);
    if (status == STATUS_DONE)
        status = become_solver(&wrapper, error);
    VEC_FREE(&wrapper.command);
    return status;
}
