#include "cli/minizinc/flatten.h"

#include "cli/minizinc/library.h"
#include "cli/minizinc/minizinc.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/os/process.h"
#include "cli/os/scratch.h"

#include <unistd.h>

typedef struct {
    Arena arena;
    Words words;
    Scratch fzn, ozn;
} Compilation;

bool is_model_file(const char *path) {
    return ends_with(path, ".mzn");
}

bool is_data_file(const char *path) {
    return ends_with(path, ".dzn") || (ends_with(path, ".json") && !ends_with(path, ".fzn.json"));
}

bool names_a_model(char *const *paths) {
    while (*paths && !is_model_file(*paths))
        paths++;
    return *paths != NULL;
}

void origin_add(Origin *origin, const char *path) {
    Words *files = &origin->files;
    VEC_PUSH(files, path);
    if (is_model_file(path) && !is_model_file(files->items[0])) {
        VEC_LAST(files) = files->items[0];
        files->items[0] = path;
    }
}

static void add_flag(Compilation *compilation, const char *flag, const char *value) {
    VEC_PUSH(&compilation->words, flag);
    if (value)
        VEC_PUSH(&compilation->words, value);
}

static Status add_solver(Compilation *compilation, const Solver *solver, const Options *options,
                         Text *error) {
    json_t *folders = NULL;
    bool is_gecode = solver == solver_named("gecode");
    Status status =
        is_gecode ? minizinc_query(&folders, options->minizinc, "--config-dirs", NULL, error) : STATUS_DONE;
    const char *library =
        folders ? gecode_library(&compilation->arena, string_at(folders, "mznStdlibDir")) : NULL;
    add_flag(compilation, "--solver",
             library ? arena_format(&compilation->arena, "%s.msc", library) : solver->name);
    json_decref(folders);
    return status;
}

static Status add_files(Compilation *compilation, const Words *files, Text *error) {
    VEC_EACH (file, files) {
        if (!is_model_file(*file) && !is_data_file(*file))
            return fail(error, STATUS_BAD_USAGE, "%s is neither a .mzn model nor data in .dzn or .json",
                        *file);
        if (access(*file, R_OK) != 0)
            return fail_system(error, "read", *file);
        VEC_PUSH(&compilation->words,
                 **file == '-' ? arena_format(&compilation->arena, "./%s", *file) : *file);
    }
    return STATUS_DONE;
}

static void add_options(Compilation *compilation, const Options *options, const char *define) {
    VEC_EACH (data, &options->defines)
        add_flag(compilation, "-D", *data);
    if (define)
        add_flag(compilation, "-D", define);
    VEC_EACH (folder, &options->include_folders)
        add_flag(compilation, "-I", *folder);
    /* Reasons name the model's lines, and explanations need a name for every variable. */
    if (options->command == COMMAND_EXPLAIN || options->report) {
        add_flag(compilation, "--keep-paths", NULL);
        add_flag(compilation, "--output-paths-to-file", "/dev/null"); /* or it goes beside the model */
    }
    if (options->command == COMMAND_EXPLAIN)
        add_flag(compilation, "--output-mode", "dzn");
    add_flag(compilation, "--fzn", compilation->fzn.path.bytes);
    add_flag(compilation, "--ozn", compilation->ozn.path.bytes);
}

/* Only a model that asks for fzndom.mzn gets its folder, which a MiniZinc in a sandbox cannot see. */
static Status compile(Outcome *outcome, Compilation *compilation, Text *error) {
    Status status = run_program(outcome, &compilation->words, NO_DEADLINE, error);
    const char *folder = include_folder(&compilation->arena);
    if (status != STATUS_DONE || outcome_exit_status(outcome) == 0 || !folder ||
        !strstr(text_string(&outcome->err), "fzndom.mzn"))
        return status;
    outcome_free(outcome);
    add_flag(compilation, "-I", folder);
    return run_program(outcome, &compilation->words, NO_DEADLINE, error);
}

/* A batch has one line for the error of a file. */
static Status judge(const Outcome *outcome, const Options *options, bool shows_warnings, Text *error) {
    int exit_status = outcome_exit_status(outcome);
    if (exit_status == 0) {
        if (shows_warnings)
            fprintf(stderr, "%s%s", text_string(&outcome->out), text_string(&outcome->err));
        return STATUS_DONE;
    }
    size_t start = error->length;
    text_add(error, text_string(&outcome->err));
    for (size_t i = start; options->command == COMMAND_BATCH && i + 1 < error->length; i++)
        error->bytes[i] = (char)(error->bytes[i] == '\n' ? ' ' : error->bytes[i]);
    if (exit_status > 0 && outcome->err.length)
        return starts_with(outcome->err.bytes, ERROR_PREFIX) ? STATUS_FAILURE : STATUS_BAD_INPUT;
    Text why = {0};
    outcome_describe(&why, outcome);
    Status status = fail(error, STATUS_FAILURE, "%s failed: %s", options->minizinc, why.bytes);
    text_free(&why);
    return status;
}

/* The line names the temporary files, which would make each output differ from the last. */
static void drop_invocation(Text *flat) {
    char *line =
        flat->length && *flat->bytes == '%' ? strstr(flat->bytes, "\n% Command line invocation:") : NULL;
    char *next = line ? strchr(line + 1, '\n') : NULL;
    if (!next)
        return;
    memmove(line, next, strlen(next) + 1);
    flat->length -= (size_t)(next - line);
}

static Status read_results(Run *run, const Compilation *compilation, Text *error) {
    Origin *origin = &run->origin;
    text_format(&origin->name, "%s (flattened)", origin->files.items[0]);
    Status status = source_read(&run->source, compilation->fzn.path.bytes, error);
    run->source.name = origin->name.bytes;
    drop_invocation(&run->source.text);
    if (status == STATUS_DONE && !read_file(compilation->ozn.path.bytes, &origin->ozn))
        return fail_system(error, "read", compilation->ozn.path.bytes);
    return status;
}

Status flatten(Run *run, const Options *options, const char *define, Text *error) {
    const Solver *solver = options->settings.solver ? chosen_solver(options) : solver_named("gecode");
    run->settings.solver = solver_choice(solver);
    Compilation compilation = {0};
    Outcome outcome = {0};
    add_flag(&compilation, options->minizinc, "-c");
    Status status = add_files(&compilation, &run->origin.files, error);
    if (status == STATUS_DONE)
        status = add_solver(&compilation, solver, options, error);
    if (status == STATUS_DONE)
        status = scratch_create(&compilation.fzn, false, error);
    if (status == STATUS_DONE)
        status = scratch_create(&compilation.ozn, false, error);
    if (status == STATUS_DONE) {
        add_options(&compilation, options, define);
        status = compile(&outcome, &compilation, error);
    }
    if (status == STATUS_DONE)
        status = judge(&outcome, options, !define && options->command != COMMAND_BATCH, error);
    if (status == STATUS_DONE)
        status = read_results(run, &compilation, error);
    outcome_free(&outcome);
    scratch_remove(&compilation.ozn);
    scratch_remove(&compilation.fzn);
    VEC_FREE(&compilation.words);
    arena_free(&compilation.arena);
    return status;
}
