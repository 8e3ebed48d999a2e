#include "cli/commands/batch_file.h"

#include "base/hash.h"
#include "cli/commands/compare.h"
#include "cli/minizinc/flatten.h"
#include "cli/os/files.h"
#include "emit/write/output.h"

#include <inttypes.h>

typedef struct {
    const Options *options;
    const char *input, *output, *record, *ozn;
    const char *certificate; /* or NULL */
    Run run;
    Text key; /* the record's first line */
} Item;

static void write_digest(Text *out, const Text *text) {
    uint64_t digest = 0;
    for (size_t at = 0; at < text->length; at += sizeof digest) {
        uint64_t word = 0;
        memcpy(&word, text->bytes + at, text->length - at < sizeof word ? text->length - at : sizeof word);
        digest = hash_mix(hash_mix(digest, word), at);
    }
    text_format(out, "%zu:%016" PRIx64 "\n", text->length, digest);
}

static void write_key(Item *item) {
    text_add(&item->key, "fzndom " FZNDOM_VERSION);
    show_settings(&item->key, item->options);
    if (item->options->check) {
        text_format(&item->key, " --check --time-limit %d --solver ", item->options->time_limit);
        show_solver(&item->key, item->options);
    }
    text_add(&item->key, item->certificate ? " --certificate " : " ");
    write_digest(&item->key, &item->run.source.text);
}

/* Appends the recorded figures if the record still holds. */
static bool recall(const Item *item, Text *out) {
    Text record = {0};
    Text output = {0};
    Text expected = {0};
    bool current = read_file(item->record, &record) && starts_with(text_string(&record), item->key.bytes) &&
                   read_file(item->output, &output);
    if (current) {
        text_add(&expected, item->key.bytes);
        write_digest(&expected, &output);
        text_clear(&output);
        if (item->certificate && read_file(item->certificate, &output))
            write_digest(&expected, &output);
        current = (!item->certificate || output.length) && starts_with(text_string(&record), expected.bytes);
    }
    if (current)
        text_format(out, "%c%s", MARK_CURRENT, record.bytes + expected.length);
    text_free(&record);
    text_free(&output);
    text_free(&expected);
    return current;
}

void write_figure_titles(Text *out, const Options *options) {
    text_add(out, ",constraints,posted,added_constraints,added_variables,seconds");
    for (int side = 0; options->check && side < 2; side++)
        for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
            text_format(out, ",%s_%s", side ? "fzndom" : "plain", figure_name(figure));
}

static Status add_comparison(const Item *item, Text *out, Text *error) {
    Comparison comparison;
    Status status = compare_run(&comparison, &item->run, item->options, error);
    for (int side = 0; side < 2; side++)
        for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
            text_add(out, ",");
            write_figure(out, side ? &comparison.dom : &comparison.plain, figure);
        }
    return status;
}

static Status place_file(const char *path, const Text *text, Text *error) {
    Status status = make_parents(path, error);
    return status == STATUS_DONE ? replace_file(path, text, error) : status;
}

/* The record is written last, so that a file which failed at any step is tried again. */
static Status save(Item *item, int64_t started, Text *out, Text *error) {
    const Run *run = &item->run;
    Text model = {0};
    output_model(&model, &run->source, &run->model, &run->additions);
    Status status = place_file(item->output, &model, error);
    Text record = {0};
    text_add(&record, item->key.bytes);
    write_digest(&record, &model);
    if (status == STATUS_DONE && item->certificate) {
        text_clear(&model);
        run_certificate(&model, run);
        status = place_file(item->certificate, &model, error);
        write_digest(&record, &model);
    }
    text_free(&model);
    text_format(out, "%c,%zu,%zu,%zu,%zu,%.3f", MARK_WRITTEN, run->model.constraints.count, run->posted,
                run->additions.constraints.count, run->additions.variables.count,
                (double)(clock_now() - started) / 1000);
    if (status == STATUS_DONE && item->options->check)
        status = add_comparison(item, out, error);
    text_add(&record, out->bytes + 1);
    if (status == STATUS_DONE)
        status = place_file(item->record, &record, error);
    text_free(&record);
    return status;
}

/* A model is flattened every time, since only that shows whether a file that it includes has changed. */
static Status load(Item *item, Text *error) {
    Run *run = &item->run;
    if (!run->origin.files.count)
        return source_read(&run->source, item->input, error);
    return flatten(run, item->options, NULL, error);
}

static Status save_ozn(const Item *item, Text *error) {
    const Origin *origin = &item->run.origin;
    Text old = {0};
    bool current = !origin->files.count ||
                   (read_file(item->ozn, &old) && strcmp(text_string(&old), text_string(&origin->ozn)) == 0);
    text_free(&old);
    return current ? STATUS_DONE : place_file(item->ozn, &origin->ozn, error);
}

static Status process_item(Item *item, Text *out, Text *error) {
    int64_t started = clock_now();
    Status status = load(item, error);
    if (status != STATUS_DONE)
        return status;
    write_key(item);
    if (!item->options->force && recall(item, out))
        return save_ozn(item, error);
    status = run_pipeline(&item->run, error);
    if (status == STATUS_DONE)
        status = save_ozn(item, error);
    return status == STATUS_DONE ? save(item, started, out, error) : status;
}

/* With its last letter changed, a record is no model to a search of OUT, and its name is no longer. */
static const char *record_path(Arena *arena, const char *folder, const char *path) {
    return arena_format(arena, "%s/.fzndom/%.*s_", folder, (int)strlen(path) - 1, path);
}

Status batch_file_job(const void *context, Text *out, Text *error) {
    const BatchFile *file = context;
    const Instance *instance = file->instance;
    const char *path = instance->path;
    Arena arena = {0};
    Item item = {
        .options = file->options,
        .input = arena_format(&arena, "%s/%s", file->options->operands[0], path),
        .output = arena_format(&arena, "%s/%s", file->out, path),
        .record = record_path(&arena, file->out, path),
        .ozn = arena_format(&arena, "%s/%.*sozn", file->out, (int)(strlen(path) - strlen("fzn")), path),
        .certificate = file->options->certificate
                           ? arena_format(&arena, "%s/%s.cert", file->options->certificate, path)
                           : NULL,
        .run = {.settings = file->options->settings},
    };
    if (instance->model)
        origin_add(&item.run.origin, instance->model);
    if (instance->data)
        origin_add(&item.run.origin, instance->data);
    Status status = process_item(&item, out, error);
    text_free(&item.key);
    run_free(&item.run);
    arena_free(&arena);
    return status;
}
