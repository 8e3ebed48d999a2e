#include "cli/commands/inspection.h"

#include "cli/commands/filter.h"
#include "cli/os/files.h"
#include "cli/os/words.h"
#include "emit/explain/report.h"

#include <sys/stat.h>

static Status read_outline(Outline *outline, const char *path, bool is_ozn, Text *error) {
    Source source = {0};
    Status status = source_read(&source, path, error);
    if (status == STATUS_DONE)
        outline_read(outline, text_string(&source.text), is_ozn);
    source_free(&source);
    return status;
}

/* A file that the user did not name is only a help, so one that cannot be read is no error. */
static void read_beside(Outline *outline, const char *input, const char *ending) {
    if (!input || strcmp(input, "-") == 0)
        return;
    Text path = {0};
    Text ignored = {0};
    text_append(&path, input, strlen(input) - (ends_with(input, ".json") ? strlen(".json") : 0));
    path.length -= ends_with(path.bytes, ".fzn") ? strlen(".fzn") : 0;
    text_add(&path, ending);
    struct stat found;
    if (stat(path.bytes, &found) == 0 && S_ISREG(found.st_mode))
        read_outline(outline, path.bytes, strcmp(ending, ".ozn") == 0, &ignored);
    text_free(&path);
    text_free(&ignored);
}

/* MiniZinc has read these files already, so one that is gone by now is no error. */
static void read_origin(Outline *outline, const Origin *origin) {
    Text ignored = {0};
    outline_read(outline, text_string(&origin->ozn), true);
    VEC_EACH (path, &origin->files)
        if (!ends_with(*path, ".json"))
            read_outline(outline, *path, false, &ignored);
    text_free(&ignored);
}

static Status read_outlines(Outline *outline, const Run *run, const Options *options, Text *error) {
    if (run->origin.files.count) {
        read_origin(outline, &run->origin);
        return options->data ? read_outline(outline, options->data, false, error) : STATUS_DONE;
    }
    const char *input = options->operands[0];
    Status status = STATUS_DONE;
    if (options->ozn)
        status = read_outline(outline, options->ozn, true, error);
    else
        read_beside(outline, input, ".ozn");
    if (options->data && status == STATUS_DONE)
        status = read_outline(outline, options->data, false, error);
    read_beside(outline, input, ".mzn");
    read_beside(outline, input, ".dzn");
    return status;
}

Status inspection_open(Inspection *inspection, const Run *run, const Options *options, Text *error) {
    *inspection = (Inspection){0};
    describe_run(&inspection->summary, run);
    inspection->account =
        (Account){&run->source, &run->settings, &run->model, &run->additions, inspection->summary.bytes,
                  run->problem, run->plan,      NULL};
    Status status = read_outlines(&inspection->outline, run, options, error);
    if (status == STATUS_DONE && run->plan) {
        printer_make(&inspection->printer, run->problem, &inspection->outline);
        inspection->account.printer = &inspection->printer;
    }
    return status;
}

void inspection_free(Inspection *inspection) {
    printer_free(&inspection->printer);
    outline_free(&inspection->outline);
    text_free(&inspection->summary);
}

static json_t *settings_of(const Options *options) {
    json_t *settings = json_object();
    for (const Option *option = option_table(); option->name; option++) {
        if (!option_is_setting(option))
            continue;
        Text value = {0};
        option_show(&value, options, option);
        json_object_set_new(settings, option->name, json_string(text_string(&value)));
        text_free(&value);
    }
    return settings;
}

Status write_report(const Run *run, const Options *options, Text *error) {
    if (!options->report)
        return STATUS_DONE;
    Inspection inspection;
    Text report = {0};
    Status status = inspection_open(&inspection, run, options, error);
    if (status == STATUS_DONE) {
        report_write(&report, &inspection.account, settings_of(options));
        status = write_output(options->report, &report, error);
    }
    inspection_free(&inspection);
    text_free(&report);
    return status;
}
