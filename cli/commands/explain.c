/* `fzndom explain`. */
#include "emit/explain/explain.h"
#include "cli/commands/commands.h"
#include "cli/commands/filter.h"
#include "cli/commands/inspection.h"
#include "cli/os/message.h"
#include "emit/explain/focus.h"

static Status explain(Text *out, const Account *account, const Options *options, Text *error) {
    Indices chosen = {0};
    size_t missing = 0;
    bool found = focus_on(&chosen, account, options->variable);
    if (found && options->format == EXPLAIN_MZN)
        missing = explain_mzn(out, account, &chosen);
    else if (found && options->format == EXPLAIN_PROBLEM)
        explain_problem(out, account);
    else if (found)
        explain_text(out, account, &chosen, !options->all && !options->variable);
    VEC_FREE(&chosen);
    if (missing)
        say("warning: left out %zu constraint%s on variables that have no name here; flatten with "
            "--output-mode dzn, and keep the .ozn",
            missing, plural(missing));
    return found ? STATUS_DONE
                 : fail(error, STATUS_BAD_USAGE, "the model has no variable '%s'", options->variable);
}

static Status present_explanation(Text *out, const Run *run, const Options *options, Text *error) {
    Inspection inspection;
    Status status = inspection_open(&inspection, run, options, error);
    if (status == STATUS_DONE)
        status = explain(out, &inspection.account, options, error);
    inspection_free(&inspection);
    return status;
}

/* The explanation starts with the summary, which a terminal would otherwise show twice. */
Status command_explain(const Options *options, Text *error) {
    Options own = *options;
    own.quiet |= !options->output && !options->verbose;
    return present_file(&own, present_explanation, error);
}
