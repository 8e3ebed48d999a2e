/* `fzndom batch`: a worker process for each file, a few at a time, and a summary of them all. */
#include "cli/commands/commands.h"

#include "base/checked.h"
#include "cli/commands/batch_file.h"
#include "cli/commands/csv.h"
#include "cli/commands/progress.h"
#include "cli/minizinc/flatten.h"
#include "cli/os/cores.h"
#include "cli/os/files.h"
#include "cli/os/message.h"

#include <sys/stat.h>
#include <sys/wait.h>

typedef enum { RESULT_WRITTEN, RESULT_CURRENT, RESULT_FAILED, RESULT_CONTRADICTION, RESULT_COUNT } Result;

static const char *const result_names[RESULT_COUNT] = {"written", "up-to-date", "failed", "contradiction"};

typedef struct {
    Instance instance;
    Text row;
} Member;

typedef struct {
    Child child;
    Member *member;
} Worker;

typedef struct {
    const Options *options;
    const char *out;
    VEC(Member) members; /* of this shard */
    VEC(Worker) workers;
    Text blanks; /* the cells of a file without figures */
    size_t done;
    size_t results[RESULT_COUNT];
    bool has_bar;
} Batch;

static void draw_progress(const Batch *batch) {
    if (batch->has_bar)
        progress_draw(batch->done, batch->members.count,
                      batch->results[RESULT_FAILED] + batch->results[RESULT_CONTRADICTION]);
}

/* `figures` and `message` may be NULL. */
static void conclude(Batch *batch, Member *member, Result result, const char *figures, const char *message) {
    csv_path(&member->row, member->instance.path);
    text_format(&member->row, ",%s%s,", result_names[result], figures ? figures : batch->blanks.bytes);
    if (message)
        csv_text(&member->row, message);
    text_add(&member->row, "\n");
    batch->results[result]++;
    batch->done++;
    if (message || batch->options->verbose) {
        if (batch->has_bar)
            progress_erase();
        say("%s%s: %s", message ? "error: " : "", member->instance.path,
            message ? message : result_names[result]);
    }
    draw_progress(batch);
}

static void conclude_outcome(Batch *batch, Member *member, const Outcome *outcome) {
    int status = outcome_exit_status(outcome);
    const char *figures = outcome->out.length ? outcome->out.bytes + 1 : NULL;
    if (status == STATUS_DONE && figures) {
        conclude(batch, member, outcome->out.bytes[0] == MARK_CURRENT ? RESULT_CURRENT : RESULT_WRITTEN,
                 figures, NULL);
        return;
    }
    Text why = {0};
    outcome_describe(&why, outcome);
    if (status == STATUS_CONTRADICTION)
        conclude(batch, member, RESULT_CONTRADICTION, figures, why.bytes);
    else
        conclude(batch, member, RESULT_FAILED, NULL, why.bytes);
    text_free(&why);
}

static void await_worker(Batch *batch) {
    int wait_status = 0;
    pid_t pid = wait(&wait_status);
    for (size_t i = 0; i < batch->workers.count; i++) {
        Worker worker = batch->workers.items[i];
        if (worker.child.pid != pid)
            continue;
        batch->workers.items[i] = VEC_POP(&batch->workers);
        Outcome outcome = child_finish(&worker.child, wait_status);
        conclude_outcome(batch, worker.member, &outcome);
        outcome_free(&outcome);
        return;
    }
}

/* A start that fails for want of processes or descriptors is tried again after a worker has ended. */
static void start_worker(Batch *batch, Member *member) {
    Worker worker = {.member = member};
    BatchFile file = {batch->options, batch->out, &member->instance};
    Text error = {0};
    Status status;
    while ((status = child_start(&worker.child, batch_file_job, &file, &error)) != STATUS_DONE &&
           batch->workers.count) {
        text_clear(&error);
        await_worker(batch);
    }
    if (status == STATUS_DONE)
        VEC_PUSH(&batch->workers, worker);
    else
        conclude_outcome(batch, member, &(Outcome){.err = error});
    text_free(&error);
}

static void run_members(Batch *batch) {
    int64_t jobs = batch->options->jobs ? batch->options->jobs : usable_cores();
    size_t most_workers = (size_t)clamp64(jobs, 1, MOST_JOBS);
    draw_progress(batch);
    VEC_EACH (member, &batch->members) {
        while (batch->workers.count >= most_workers)
            await_worker(batch);
        if (member->instance.trouble)
            conclude(batch, member, RESULT_FAILED, NULL, member->instance.trouble);
        else
            start_worker(batch, member);
    }
    while (batch->workers.count)
        await_worker(batch);
    if (batch->has_bar)
        progress_erase();
}

static Status write_summary(const Batch *batch, Text *error) {
    const Options *options = batch->options;
    Text path = {0};
    text_format(&path, "%s/summary", batch->out);
    if (options->shard.count > 1)
        text_format(&path, "-%d-of-%d", options->shard.index, options->shard.count);
    text_add(&path, ".csv");
    Text table = {0};
    text_add(&table, "file,result");
    write_figure_titles(&table, options);
    text_add(&table, ",message\n");
    VEC_EACH (member, &batch->members)
        text_add(&table, text_string(&member->row));
    Status status =
        options->csv ? write_output(options->csv, &table, error) : replace_file(path.bytes, &table, error);
    text_free(&table);
    text_free(&path);
    return status;
}

static Status report(const Batch *batch, Text *error) {
    const size_t *results = batch->results;
    if (!batch->options->quiet)
        say("%zu file%s: %zu written, %zu up to date, %zu failed", batch->done, plural(batch->done),
            results[RESULT_WRITTEN], results[RESULT_CURRENT],
            results[RESULT_FAILED] + results[RESULT_CONTRADICTION]);
    Status status = write_summary(batch, error);
    if (status != STATUS_DONE)
        return status;
    if (results[RESULT_CONTRADICTION])
        return STATUS_CONTRADICTION;
    return results[RESULT_FAILED] ? STATUS_BAD_INPUT : STATUS_DONE;
}

static void make_blanks(Batch *batch) {
    Text titles = {0};
    write_figure_titles(&titles, batch->options);
    for (const char *comma = titles.bytes; comma; comma = strchr(comma + 1, ','))
        text_add(&batch->blanks, ",");
    text_free(&titles);
}

static Status run_instances(const Options *options, const char *out, const Instances *instances,
                            Text *error) {
    Batch batch = {options, out, .has_bar = !options->quiet && progress_possible()};
    make_blanks(&batch);
    /* Dealing the sorted files in turn spreads each folder's hard instances over the shards. */
    for (size_t i = (size_t)options->shard.index - 1; i < instances->list.count;
         i += (size_t)options->shard.count)
        VEC_PUSH(&batch.members, (Member){.instance = instances->list.items[i]});
    if (!instances->list.count)
        say("warning: no file under %s %s", options->operands[0],
            options->pair ? "is a .mzn model" : "ends in .fzn or .fzn.json; for .mzn models, give --pair");
    run_members(&batch);
    Status status = report(&batch, error);
    VEC_EACH (member, &batch.members)
        text_free(&member->row);
    VEC_FREE(&batch.members);
    VEC_FREE(&batch.workers);
    text_free(&batch.blanks);
    return status;
}

static Status list_between(Instances *instances, const Options *options, const char *in, const char *out,
                           Text *error) {
    if (path_within(in, out))
        return fail(error, STATUS_BAD_USAGE,
                    "IN must not be OUT or lie inside it: outputs could replace inputs");
    if (options->pair)
        instances_of_models(instances, options->operands[0], in, out);
    else
        instances_of_flatzinc(instances, in, out);
    return STATUS_DONE;
}

static Status list_folder(Instances *instances, const Options *options, Text *error) {
    char *const *folders = options->operands;
    struct stat found;
    if (stat(folders[0], &found) != 0)
        return fail_system(error, "read", folders[0]);
    if (!S_ISDIR(found.st_mode))
        return fail(error, STATUS_BAD_USAGE, "%s is not a folder", folders[0]);
    Status status = make_folders(folders[1], error);
    if (status != STATUS_DONE)
        return status;
    char *in = realpath(folders[0], NULL);
    char *out = in ? realpath(folders[1], NULL) : NULL;
    status = out ? list_between(instances, options, in, out, error)
                 : fail_system(error, "find", folders[in ? 1 : 0]);
    free(in);
    free(out);
    return status;
}

static Status list_files(Instances *instances, const Options *options, const char *out, Text *error) {
    if (is_model_file(out) || is_data_file(out))
        return fail(error, STATUS_BAD_USAGE, "the last argument must be the folder OUT, not %s", out);
    Status status = instances_of_files(instances, options->operands, options->operand_count - 1, error);
    return status == STATUS_DONE ? make_folders(out, error) : status;
}

Status command_batch(const Options *options, Text *error) {
    const char *out = options->operands[options->operand_count - 1];
    Instances instances = {0};
    Status status = names_a_model(options->operands) ? list_files(&instances, options, out, error)
                                                     : list_folder(&instances, options, error);
    if (status == STATUS_DONE)
        status = run_instances(options, out, &instances, error);
    instances_free(&instances);
    return status;
}
