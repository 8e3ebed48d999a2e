#include "cli/minizinc/solver_config.h"

#include "cli/minizinc/built_in_flags.h"
#include "cli/minizinc/library.h"
#include "cli/os/message.h"
#include "cli/os/words.h"

#define DESCRIPTION "Adds dominance breaking constraints with fzndom, then solves"

/* The first string that JSON cannot hold, which is any that is not UTF-8, makes `valid` false. */
typedef struct {
    json_t *words;
    bool valid;
} Invocation;

bool is_wrapper(const json_t *config) {
    return strcmp(string_at(config, "description"), DESCRIPTION) == 0;
}

const char *wrapped_program(const json_t *config) {
    const json_t *words = json_object_get(config, "executable");
    for (size_t i = 0; i < json_array_size(words); i++)
        if (strcmp(string_in(words, i), "--") == 0)
            return string_in(words, i + 1);
    return "";
}

/* extraInfo has the paths that MiniZinc resolved against the solver's own configuration file. */
static const char *resolved(const json_t *solver, const char *key) {
    const char *path = string_at(json_object_get(solver, "extraInfo"), key);
    return *path ? path : string_at(solver, key);
}

static bool is_built_in(const json_t *solver) {
    return !*resolved(solver, "executable");
}

/* The library decides which predicates the solver reads, so it counts where the id is not known. */
static const Solver *row_of(const json_t *solver) {
    const Solver *rows[] = {solver_named(string_at(solver, "id")), solver_named(solver_short_name(solver)),
                            solver_named(resolved(solver, "mznlib")),
                            solver_of_program(resolved(solver, "executable"))};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (*rows[i]->name)
            return rows[i];
    return solver_named(solver_has_tag(solver, "mip") && !solver_has_tag(solver, "cp") ? "mip" : "");
}

static ProgressFlag progress_of(const json_t *solver, const Solver *row) {
    const json_t *flags = json_object_get(solver, "stdFlags");
    if (list_has(flags, "-i"))
        return row->intermediate && strcmp(row->intermediate, "-i") == 0 ? PROGRESS_AUTO : PROGRESS_I;
    return list_has(flags, "-a") ? PROGRESS_AUTO : PROGRESS_NONE;
}

static Options options_for(const json_t *solver, const Options *given) {
    Options options = *given;
    Settings *settings = &options.settings;
    if (!settings->solver)
        settings->solver = solver_choice(row_of(solver));
    const Solver *row = chosen_solver(&options);
    if (settings->learning == SWITCH_AUTO && !row->learns && solver_has_tag(solver, "lcg"))
        settings->learning = SWITCH_YES;
    options.progress = progress_of(solver, row);
    return options;
}

static void add_word(Invocation *invocation, const char *word) {
    invocation->valid &= json_array_append_new(invocation->words, json_string(word)) == 0;
}

/* --solvers-json leaves out the fixed arguments of an executable that is given as a list. */
static Status add_fixed_arguments(Invocation *invocation, const json_t *solver, Text *error) {
    json_t *config;
    Status status = load_json(&config, solver_config_file(solver), error);
    const json_t *words = json_object_get(config, "executable");
    for (size_t i = 1; i < json_array_size(words); i++)
        json_array_append(invocation->words, json_array_get(words, i));
    json_decref(config);
    return status;
}

static Status add_solver(Invocation *invocation, json_t *flags, Wrapping wrapping, Text *error) {
    const char *id = string_at(wrapping.solver, "id");
    const char *minizinc = wrapping.options->minizinc;
    add_word(invocation, "--");
    if (!is_built_in(wrapping.solver)) {
        add_word(invocation, resolved(wrapping.solver, "executable"));
        return add_fixed_arguments(invocation, wrapping.solver, error);
    }
    char *real = strchr(minizinc, '/') ? realpath(minizinc, NULL) : NULL;
    add_word(invocation, real ? real : minizinc);
    add_word(invocation, "--solver");
    add_word(invocation, id);
    free(real);
    return add_built_in_flags(flags, minizinc, id, error);
}

static json_t *flag_type(const Option *option) {
    if (option->kind == VALUE_NUMBER)
        return json_sprintf("int:%d:%d", option->least, option->most);
    if (option->kind != VALUE_CHOICE)
        return json_string(option->kind == VALUE_NONE ? "bool" : "string");
    Text type = {0};
    text_format(&type, "opt:%s", option->value);
    for (char *bar = type.bytes; (bar = strchr(bar, '|'));)
        *bar = ':';
    json_t *result = json_string(type.bytes);
    text_free(&type);
    return result;
}

static void offer_flag(json_t *flags, const Option *option, const char *value) {
    json_array_append_new(
        flags, json_pack("[s+sos]", WRAPPED_PREFIX, option->name, option->help, flag_type(option), value));
}

/* Each option of solve is offered as an extra flag, and passed on the command line if it is not fzndom's
 * default. */
static void add_settings(Invocation *invocation, json_t *flags, const Options *options) {
    Options defaults = default_options();
    for (const Option *option = option_table(); option->name; option++) {
        if (!(option->commands & COMMAND_SOLVE) || option->kind == VALUE_NONE)
            continue;
        Text value = {0};
        Text usual = {0};
        option_show(&value, options, option);
        option_show(&usual, &defaults, option);
        offer_flag(flags, option, value.bytes);
        if (strcmp(value.bytes, usual.bytes) != 0)
            json_array_append_new(invocation->words, json_sprintf("--%s=%s", option->name, value.bytes));
        text_free(&value);
        text_free(&usual);
    }
    offer_flag(flags, option_named("quiet", strlen("quiet")), "false");
}

static json_t *copy_of_list(const json_t *solver, const char *key) {
    const json_t *list = json_object_get(solver, key);
    return json_is_array(list) ? json_deep_copy(list) : json_array();
}

static json_t *standard_flags(const json_t *solver) {
    json_t *flags = copy_of_list(solver, "stdFlags");
    /* MiniZinc itself takes -t for the solvers inside it, which do not all say so. */
    if (is_built_in(solver) && !list_has(flags, "-t"))
        json_array_append_new(flags, json_string("-t"));
    return flags;
}

static void copy_traits(json_t *config, const json_t *solver) {
    static const char *const keys[] = {"mznlibVersion",  "needsSolns2Out", "needsMznExecutable",
                                       "needsStdlibDir", "needsPathsFile", "isGUIApplication",
                                       "requiredFlags"};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (json_object_get(solver, keys[i]))
            json_object_set(config, keys[i], json_object_get(solver, keys[i]));
    /* Text is the default, and an older MiniZinc that shares the folder rejects the key. */
    if (strcmp(string_at(solver, "inputType"), "JSON") == 0)
        json_object_set_new(config, "inputType", json_string("JSON"));
}

static bool reads_flatzinc(const json_t *solver) {
    const char *type = string_at(solver, "inputType");
    if (*type)
        return strcmp(type, "FZN") == 0 || strcmp(type, "JSON") == 0;
    return !json_is_false(json_object_get(solver, "supportsFzn"));
}

static const char *library_of(Wrapping wrapping, Arena *arena) {
    const char *own = resolved(wrapping.solver, "mznlib");
    const char *standard_folder = string_at(wrapping.minizinc->folders, "mznStdlibDir");
    const char *mended = strcmp(own, "-Ggecode") == 0 ? gecode_library(arena, standard_folder) : NULL;
    return mended ? mended : own;
}

static Status make_config(json_t **config, Wrapping wrapping, Arena *arena, Text *error) {
    const json_t *solver = wrapping.solver;
    const char *program = own_path(arena);
    if (!program)
        return fail_system(error, "find", "fzndom's own path");
    Options chosen = options_for(solver, wrapping.options);
    Invocation invocation = {json_array(), true};
    json_t *flags = copy_of_list(solver, "extraFlags");
    add_word(&invocation, program);
    add_word(&invocation, "solve");
    add_settings(&invocation, flags, &chosen);
    Status status = add_solver(&invocation, flags, wrapping, error);
    /* The solver's own tags are left out, so that `--solver cp` keeps its meaning. */
    *config = json_pack("{s:s, s:s+, s:s, s:s, s:o, s:s, s:[s], s:o, s:o}", "id", wrapping.id, "name",
                        string_at(solver, "name"), " with fzndom", "version", string_at(solver, "version"),
                        "description", DESCRIPTION, "executable", invocation.words, "mznlib",
                        library_of(wrapping, arena), "tags", wrapping.tag, "stdFlags", standard_flags(solver),
                        "extraFlags", flags);
    if (status == STATUS_DONE && (!*config || !invocation.valid))
        status = fail(error, STATUS_BAD_INPUT, "a solver configuration can only hold paths that are UTF-8");
    if (status == STATUS_DONE)
        copy_traits(*config, solver);
    else
        json_decref(*config);
    return status;
}

Status wrap_solver(json_t **config, Wrapping wrapping, Text *error) {
    const char *id = string_at(wrapping.solver, "id");
    if (is_wrapper(wrapping.solver))
        return fail(error, STATUS_BAD_USAGE, "%s already runs fzndom", id);
    if (!reads_flatzinc(wrapping.solver))
        return fail(error, STATUS_BAD_USAGE, "%s does not read FlatZinc", id);
    Arena arena = {0};
    Status status = make_config(config, wrapping, &arena, error);
    arena_free(&arena);
    return status;
}
