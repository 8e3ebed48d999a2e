#include "cli/commands/filter.h"

#include "base/encoding.h"
#include "cli/commands/commands.h"
#include "cli/commands/inspection.h"
#include "cli/minizinc/flatten.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "emit/write/output.h"
#include "rewrite/plan.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void describe_run(Text *out, const Run *run) {
    if (!run->posted) {
        text_add(out, "nothing added");
        const char *why = run->plan ? run->plan->held_back : run->refusal;
        if (why) {
            text_add(out, ": ");
            text_add_printable(out, why, strlen(why));
        }
        return;
    }
    size_t constraints = run->additions.constraints.count;
    size_t variables = run->additions.variables.count;
    text_format(out, "added %zu dominance breaking constraint%s (%zu FlatZinc constraint%s, %zu variable%s)",
                run->posted, plural(run->posted), constraints, plural(constraints), variables,
                plural(variables));
    if (run->model.solve.goal == GOAL_SATISFY && run->settings.mode != MODE_STRICT)
        text_add(out, "; symmetric solutions are lost, --mode strict keeps all");
}

static void print_details(const Run *run, const Options *options) {
    Text settings = {0};
    show_settings(&settings, options);
    say("settings:%s", text_string(&settings));
    say("%s: %zu bytes, %zu declarations, %zu constraints", run->source.name, run->source.text.length,
        run->model.decls.count, run->model.constraints.count);
    text_free(&settings);
}

void print_summary(const Run *run, const Options *options) {
    if (options->quiet)
        return;
    if (options->verbose)
        print_details(run, options);
    Text summary = {0};
    describe_run(&summary, run);
    say("%s", text_string(&summary));
    text_free(&summary);
}

/* Whoever reads only the start of an explanation has what they wanted. */
static Status write_result(const Text *out, const Options *options, Text *error) {
    Text trouble = {0};
    Status status = write_output(options->output, out, &trouble);
    if (status != STATUS_DONE && errno == EPIPE && options->command == COMMAND_EXPLAIN)
        status = STATUS_DONE;
    else
        text_add(error, text_string(&trouble));
    text_free(&trouble);
    return status;
}

static Status save_certificate(const Run *run, const Options *options, Text *error) {
    if (!options->certificate)
        return STATUS_DONE;
    Text certificate = {0};
    run_certificate(&certificate, run);
    Status status = write_output(options->certificate, &certificate, error);
    text_free(&certificate);
    return status;
}

static Status present_run(const Run *run, const Options *options, Presenter *present, Text *error) {
    Text out = {0};
    Status verdict = present(&out, run, options, error);
    Status status = verdict;
    /* The report goes first, so that its failure leaves the output, which may be the input, as it was. */
    if (verdict == STATUS_DONE || verdict == STATUS_CONTRADICTION)
        status = write_report(run, options, error);
    if (status == STATUS_DONE && run->origin.files.count && options->ozn)
        status = write_output(options->ozn, &run->origin.ozn, error);
    if (status == STATUS_DONE)
        status = save_certificate(run, options, error);
    if (status == STATUS_DONE)
        status = write_result(&out, options, error);
    if (status == STATUS_DONE)
        print_summary(run, options);
    text_free(&out);
    return status == STATUS_DONE ? verdict : status;
}

static bool is_same_place(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return strcmp(path, other) == 0 || (stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
                                        a.st_dev == b.st_dev && a.st_ino == b.st_ino);
}

static bool would_replace_model(const char *path, const Options *options) {
    const char *input = options->operands[0];
    return path && (is_same_place(path, options->output ? options->output : "-") ||
                    (input && strcmp(input, "-") != 0 && is_same_place(path, input)));
}

/* FlatZinc may be filtered in place, but nothing may replace what it is made from. */
static Status check_places(const Options *options, Text *error) {
    const char *written[] = {options->output ? options->output : "-", options->ozn, options->report,
                             options->certificate};
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        for (char **input = options->operands; written[i] && *input; input++)
            if (is_same_place(written[i], *input))
                return fail(error, STATUS_BAD_USAGE, "%s is an input, and would be replaced", written[i]);
        if (i != 1 && written[i] && options->ozn && is_same_place(written[i], options->ozn))
            return fail(error, STATUS_BAD_USAGE, "--ozn needs a place of its own");
    }
    return STATUS_DONE;
}

Status load_run(Run *run, const Options *options, Text *error) {
    if (!names_a_model(options->operands))
        return source_read(&run->source, options->operands[0], error);
    for (char **file = options->operands; *file; file++)
        origin_add(&run->origin, *file);
    Status status = check_places(options, error);
    return status == STATUS_DONE ? flatten(run, options, NULL, error) : status;
}

Status present_file(const Options *options, Presenter *present, Text *error) {
    if (would_replace_model(options->certificate, options) ||
        (options->certificate && options->report && is_same_place(options->certificate, options->report)))
        return fail(error, STATUS_BAD_USAGE,
                    "--certificate needs a place apart from the input, the output and the report");
    if (would_replace_model(options->report, options))
        return fail(error, STATUS_BAD_USAGE, "--report needs a place apart from the input and the output");
    if (!options->operands[0] && isatty(STDIN_FILENO))
        return fail(error, STATUS_BAD_USAGE, "no input: name a model, or pipe FlatZinc in; see --help");
    Run run = {.settings = options->settings};
    Status status = load_run(&run, options, error);
    if (status == STATUS_DONE)
        status = run_pipeline(&run, error);
    if (status == STATUS_DONE)
        status = present_run(&run, options, present, error);
    run_free(&run);
    return status;
}

static Status present_model(Text *out, const Run *run, const Options *options, Text *error) {
    (void)options, (void)error;
    output_model(out, &run->source, &run->model, &run->additions);
    return STATUS_DONE;
}

Status command_filter(const Options *options, Text *error) {
    return present_file(options, present_model, error);
}

static bool wants_colour(const Options *options) {
    if (options->colour != SWITCH_AUTO)
        return options->colour == SWITCH_YES;
    const char *refused = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    if ((refused && *refused) || (terminal && strcmp(terminal, "dumb") == 0))
        return false;
    return (!options->output || strcmp(options->output, "-") == 0) && isatty(STDOUT_FILENO);
}

static Status present_diff(Text *out, const Run *run, const Options *options, Text *error) {
    (void)error;
    output_diff(out, &run->source, &run->model, &run->additions, wants_colour(options));
    return STATUS_DONE;
}

Status command_diff(const Options *options, Text *error) {
    return present_file(options, present_diff, error);
}
