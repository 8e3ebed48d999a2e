#include "cli/minizinc/solver_config.h"

#include "cli/os/message.h"
#include "cli/os/words.h"

#include <strings.h>

#define DESCRIPTION "Adds dominance breaking constraints with fzndom, then solves"

/* The first string that JSON cannot hold, which is any that is not UTF-8, makes `valid` false. */
typedef struct {
    json_t *words;
    bool valid;
} Invocation;

bool is_wrapper(const json_t *config) {
    return strcmp(string_at(config, "description"), DESCRIPTION) == 0;
}

static bool learns_nogoods(const json_t *solver) {
    static const char *const learners[] = {"chuffed", "cp-sat",   "cpsat",   "sat",
                                           "ortools", "or-tools", "pumpkin", "huub"};
    for (size_t i = 0; i < COUNT_OF(learners); i++)
        if (strcasecmp(solver_short_name(solver), learners[i]) == 0)
            return true;
    return solver_has_tag(solver, "lcg");
}

static bool is_mip(const json_t *solver) {
    return starts_with(string_at(solver, "mznlib"), "-Glinear") ||
           (solver_has_tag(solver, "mip") && !solver_has_tag(solver, "cp"));
}

static Options options_for(const json_t *solver, const Options *given) {
    Options options = *given;
    if (options.settings.learning == SWITCH_AUTO && learns_nogoods(solver))
        options.settings.learning = SWITCH_YES;
    if (options.settings.target == TARGET_AUTO && is_mip(solver))
        options.settings.target = TARGET_MIP;
    return options;
}

/* extraInfo has the paths that MiniZinc resolved against the solver's own configuration file. */
static const char *resolved(const json_t *solver, const char *key) {
    const char *path = string_at(json_object_get(solver, "extraInfo"), key);
    return *path ? path : string_at(solver, key);
}

static bool is_built_in(const json_t *solver) {
    return !*resolved(solver, "executable");
}

static void add_word(Invocation *invocation, const char *word) {
    invocation->valid &= json_array_append_new(invocation->words, json_string(word)) == 0;
}

/* --solvers-json leaves out the fixed arguments of an executable that is given as a list. */
static void add_fixed_arguments(Invocation *invocation, const json_t *solver) {
    json_t *config = json_load_file(resolved(solver, "configFile"), 0, NULL);
    const json_t *words = json_object_get(config, "executable");
    for (size_t i = 1; i < json_array_size(words); i++)
        json_array_append(invocation->words, json_array_get(words, i));
    json_decref(config);
}

static void add_solver(Invocation *invocation, const json_t *solver, const Options *options) {
    add_word(invocation, "--");
    if (!is_built_in(solver)) {
        add_word(invocation, resolved(solver, "executable"));
        add_fixed_arguments(invocation, solver);
        return;
    }
    char *real = strchr(options->minizinc, '/') ? realpath(options->minizinc, NULL) : NULL;
    add_word(invocation, real ? real : options->minizinc);
    add_word(invocation, "--solver");
    add_word(invocation, string_at(solver, "id"));
    free(real);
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

/* Each setting is offered as an extra flag, and passed on the command line if it is not fzndom's default. */
static void add_settings(Invocation *invocation, json_t *flags, const Options *options) {
    Options defaults = default_options();
    for (const Option *option = option_table(); option->name; option++) {
        if (!option_is_setting(option) && strcmp(option->name, "race") != 0)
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

Status wrap_solver(json_t **config, const json_t *solver, const char *program, const char *tag,
                   const Options *options, Text *error) {
    const char *id = string_at(solver, "id");
    if (is_wrapper(solver))
        return fail(error, STATUS_BAD_USAGE, "%s already runs fzndom", id);
    if (!reads_flatzinc(solver))
        return fail(error, STATUS_BAD_USAGE, "%s does not read FlatZinc", id);
    Options chosen = options_for(solver, options);
    Invocation invocation = {json_array(), true};
    json_t *flags = copy_of_list(solver, "extraFlags");
    add_word(&invocation, program);
    add_word(&invocation, "solve");
    add_settings(&invocation, flags, &chosen);
    add_solver(&invocation, solver, options);
    /* The solver's own tags are left out, so that `--solver cp` keeps its meaning. */
    *config = json_pack("{s:s+, s:s+, s:s, s:s, s:o, s:s, s:[s], s:o, s:o}", "id", id, SOLVER_SUFFIX, "name",
                        string_at(solver, "name"), " with fzndom", "version", string_at(solver, "version"),
                        "description", DESCRIPTION, "executable", invocation.words, "mznlib",
                        resolved(solver, "mznlib"), "tags", tag, "stdFlags", standard_flags(solver),
                        "extraFlags", flags);
    if (!*config || !invocation.valid) {
        json_decref(*config);
        return fail(error, STATUS_BAD_INPUT, "a solver configuration can only hold paths that are UTF-8");
    }
    copy_traits(*config, solver);
    return STATUS_DONE;
}
