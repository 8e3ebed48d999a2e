/* `fzndom register` and `unregister`: the files in the user's MiniZinc folder. */
#include "cli/commands/commands.h"

#include "base/arena.h"
#include "cli/minizinc/solver_config.h"
#include "cli/os/files.h"
#include "cli/os/message.h"
#include "cli/os/words.h"

#include <ctype.h>
#include <unistd.h>

typedef struct {
    Arena arena;
    const Options *options;
    MiniZinc minizinc;
    const char *name; /* as in `minizinc --solver NAME` */
} Registry;

/* The name that the user typed, without a version, with the suffix once, and in lower case, as tags are. */
static const char *wrapper_name(Arena *arena, const char *typed) {
    char *name = arena_string(arena, typed, strcspn(typed, "@"));
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return ends_with(name, SOLVER_SUFFIX) ? name : arena_format(arena, "%s" SOLVER_SUFFIX, name);
}

/* An id may hold any character, a slash too. */
static const char *config_path(Registry *registry, const char *id) {
    Text name = {0};
    for (; *id; id++)
        text_format(&name, isalnum((unsigned char)*id) || strchr("._-", *id) ? "%c" : "%%%02X",
                    (unsigned char)*id);
    const char *path =
        arena_format(&registry->arena, "%s/%s.msc", registry->minizinc.user_solvers, text_string(&name));
    text_free(&name);
    return path;
}

/* The folder of fzndom.mzn, found from the program's place in an installation or a checkout; or NULL. */
static const char *include_folder(Arena *arena, const char *program) {
    static const char *const places[] = {"../share/fzndom", "../share/minizinc"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        char *real =
            realpath(arena_format(arena, "%.*s%s", (int)folder_length(program), program, places[i]), NULL);
        const char *folder = real ? arena_format(arena, "%s", real) : NULL;
        free(real);
        if (folder && access(arena_format(arena, "%s/fzndom.mzn", folder), R_OK) == 0)
            return folder;
    }
    return NULL;
}

static bool may_replace(const char *path) {
    json_t *old = json_load_file(path, 0, NULL);
    bool allowed = access(path, F_OK) != 0 || is_wrapper(old);
    json_decref(old);
    return allowed;
}

static Status install_config(Registry *registry, const json_t *config, const char *program, Text *error) {
    const char *id = string_at(config, "id");
    const char *path = config_path(registry, id);
    if (!may_replace(path))
        return fail(error, STATUS_FAILURE, "%s exists, and fzndom did not write it", path);
    Status status =
        minizinc_set_includes(&registry->minizinc, id, include_folder(&registry->arena, program), error);
    if (status == STATUS_DONE)
        status = save_json(path, config, error);
    if (status == STATUS_DONE && !registry->options->quiet)
        say("wrote %s; run minizinc --solver %s", path, registry->name);
    return status;
}

static Status unknown_solver(const Registry *registry, Text *error) {
    Text known = {0};
    size_t i;
    json_t *solver;
    json_array_foreach (registry->minizinc.solvers, i, solver)
        if (!is_wrapper(solver))
            text_format(&known, "%s%s", known.length ? ", " : "", solver_short_name(solver));
    Status status = fail(error, STATUS_BAD_USAGE, "MiniZinc has no solver '%s'; it has %s",
                         registry->options->operands[0], known.length ? known.bytes : "none");
    text_free(&known);
    return status;
}

static Status register_solver(Registry *registry, Text *error) {
    const json_t *solver = minizinc_find(&registry->minizinc, registry->options->operands[0]);
    if (!solver)
        return unknown_solver(registry, error);
    char *program = realpath("/proc/self/exe", NULL);
    if (!program)
        return fail_system(error, "find", "fzndom's own path");
    json_t *config;
    Status status = wrap_solver(&config, solver, program, registry->name, registry->options, error);
    if (status == STATUS_DONE) {
        status = install_config(registry, config, program, error);
        json_decref(config);
    }
    free(program);
    return status;
}

static Status unregister_solver(Registry *registry, Text *error) {
    const json_t *config = minizinc_find(&registry->minizinc, registry->name);
    if (!is_wrapper(config))
        return fail(error, STATUS_BAD_USAGE, "fzndom has not registered %s", registry->name);
    const char *path = string_at(json_object_get(config, "extraInfo"), "configFile");
    if (unlink(path) != 0)
        return fail_system(error, "remove", path);
    if (!registry->options->quiet)
        say("removed %s", path);
    return minizinc_set_includes(&registry->minizinc, string_at(config, "id"), NULL, error);
}

static Status with_registry(const Options *options, Status (*change)(Registry *, Text *), Text *error) {
    Registry registry = {.options = options};
    registry.name = wrapper_name(&registry.arena, options->operands[0]);
    Status status = minizinc_ask(&registry.minizinc, options->minizinc, error);
    if (status == STATUS_DONE)
        status = change(&registry, error);
    minizinc_free(&registry.minizinc);
    arena_free(&registry.arena);
    return status;
}

Status command_register(const Options *options, Text *error) {
    return with_registry(options, register_solver, error);
}

Status command_unregister(const Options *options, Text *error) {
    return with_registry(options, unregister_solver, error);
}
