/* `fzndom verify`: checks three files, or filters one and checks the result. */
#include "verify/verify.h"
#include "cli/commands/commands.h"
#include "cli/commands/filter.h"
#include "cli/commands/progress.h"
#include "cli/minizinc/flatten.h"
#include "cli/os/cores.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "emit/write/output.h"

/* The checker gets only the text of the output and of the certificate, as it would from files. */
static Status derive(Run *run, Source *output, Source *certificate, const Options *options, Text *error) {
    Status status = load_run(run, options, error);
    if (status == STATUS_DONE)
        status = run_pipeline(run, error);
    if (status != STATUS_DONE)
        return status;
    output_model(&output->text, &run->source, &run->model, &run->additions);
    run_certificate(&certificate->text, run);
    print_summary(run, options);
    return STATUS_DONE;
}

static Status check_files(Source *const *files, const Options *options, Text *error) {
    Verification verification = {
        .input = files[0],
        .output = files[1],
        .certificate = files[2],
        .strict = options->settings.mode == MODE_STRICT,
        .solver = (SmtSolver)options->smt,
        .jobs = (size_t)(options->jobs ? options->jobs : usable_cores()),
        .time_limit = options->time_limit,
        .progress = !options->quiet && progress_possible() ? progress_draw : NULL,
    };
    Text out = {0};
    Status verdict = verify(&verification, &out, error);
    if (verification.progress)
        progress_erase();
    Status status = write_output(NULL, &out, error);
    text_free(&out);
    return status == STATUS_DONE ? verdict : status;
}

Status command_verify(const Options *options, Text *error) {
    bool derives = options->operand_count == 1 || names_a_model(options->operands);
    if (!derives && options->operand_count == 2)
        return fail(error, STATUS_BAD_USAGE, "verify needs FILE alone, or FILE OUTPUT CERTIFICATE");
    Run run = {.settings = options->settings};
    Source output = {.name = "output"};
    Source certificate = {.name = "certificate"};
    Source *files[] = {&run.source, &output, &certificate};
    Status status = derives ? derive(&run, &output, &certificate, options, error) : STATUS_DONE;
    for (size_t i = 0; !derives && i < COUNT_OF(files) && status == STATUS_DONE; i++)
        status = source_read(files[i], options->operands[i], error);
    if (status == STATUS_DONE)
        status = check_files(files, options, error);
    source_free(&output);
    source_free(&certificate);
    run_free(&run);
    return status;
}
