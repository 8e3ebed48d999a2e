/* `fzndom verify`: checks three files, or filters one and checks the result. */
#include "verify/verify.h"
#include "cli/commands/commands.h"
#include "cli/commands/filter.h"
#include "cli/commands/progress.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "emit/write/output.h"

#include <unistd.h>

/* The checker gets only the text of the output and of the certificate, as it would from files. */
static Status derive(Source *files, const Options *options, Text *error) {
    Run run = {.source = files[0], .settings = options->settings};
    Status status = run_pipeline(&run, error);
    if (status == STATUS_DONE) {
        files[1].name = "output";
        files[2].name = "certificate";
        output_model(&files[1].text, &run.source, &run.model, &run.additions);
        run_certificate(&files[2].text, &run);
        print_summary(&run, options);
    }
    run.source = (Source){0};
    run_free(&run);
    return status;
}

static Status check_files(Source *files, const Options *options, Text *error) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    Verification verification = {
        .input = &files[0],
        .output = &files[1],
        .certificate = &files[2],
        .strict = options->settings.mode == MODE_STRICT,
        .solver = (SmtSolver)options->smt,
        .jobs = (size_t)(options->jobs ? options->jobs
                         : cores > 0   ? cores
                                       : 1),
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
    Source files[3] = {0};
    if (options->operand_count == 2)
        return fail(error, STATUS_BAD_USAGE, "verify needs FILE alone, or FILE OUTPUT CERTIFICATE");
    Status status = STATUS_DONE;
    for (int i = 0; i < options->operand_count && status == STATUS_DONE; i++)
        status = source_read(&files[i], options->operands[i], error);
    if (status == STATUS_DONE && options->operand_count == 1)
        status = derive(files, options, error);
    if (status == STATUS_DONE)
        status = check_files(files, options, error);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        source_free(&files[i]);
    return status;
}
