/* `fzndom register` and `unregister`: the files in the user's MiniZinc folder. There is one configuration for
 * each version of a solver and each name that it is registered under. */
#include "cli/commands/commands.h"

#include "cli/minizinc/library.h"
#include "cli/minizinc/preferences.h"
#include "cli/minizinc/solver_config.h"
#include "cli/os/files.h"
#include "cli/os/message.h"

#include <ctype.h>
#include <strings.h>
#include <unistd.h>

typedef struct {
    Arena arena;
    const Options *options;
    MiniZinc minizinc;
    const char *typed;
    bool is_path;     /* of a .msc */
    const char *bare; /* what was typed, without a version, a folder or an ending */
    const char *name; /* as in `minizinc --solver NAME` */
} Registry;

/* In lower case, as tags are. */
static void read_name(Registry *registry) {
    const char *typed = registry->typed = registry->options->operands[0];
    registry->is_path = ends_with(typed, ".msc");
    typed += registry->is_path ? folder_length(typed) : 0;
    size_t length = strcspn(typed, "@");
    char *bare = arena_string(&registry->arena, typed,
                              registry->is_path && !typed[length] ? length - strlen(".msc") : length);
    for (char *letter = bare; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    registry->bare = bare;
    registry->name =
        ends_with(bare, SOLVER_SUFFIX) ? bare : arena_format(&registry->arena, "%s" SOLVER_SUFFIX, bare);
}

/* An id may hold any character, a slash too. */
static const char *user_file(Registry *registry, const char *id, const char *ending) {
    Text name = {0};
    for (; *id; id++)
        text_format(&name, isalnum((unsigned char)*id) || strchr("._-@", *id) ? "%c" : "%%%02X",
                    (unsigned char)*id);
    const char *path = arena_format(&registry->arena, "%s/%s%s", registry->minizinc.user_solvers,
                                    text_string(&name), ending);
    text_free(&name);
    return path;
}

static bool agree(const json_t *a, const json_t *b, const char *key) {
    return strcmp(string_at(a, key), string_at(b, key)) == 0;
}

/* The solver with this id and, unless `versioned` is NULL, with its version; other than `except`. Or NULL. */
static const json_t *listed(const Registry *registry, const char *id, const json_t *versioned,
                            const json_t *except) {
    size_t i;
    json_t *solver;
    json_array_foreach (registry->minizinc.solvers, i, solver)
        if (solver != except && strcmp(string_at(solver, "id"), id) == 0 &&
            (!versioned || agree(solver, versioned, "version")))
            return solver;
    return NULL;
}

/* MiniZinc also knows a solver by the last part of its id. So a tag gets an id that ends with it, and so does
 * a file if another has taken the plain one. */
static const char *wrapper_id(Registry *registry, const json_t *solver) {
    const char *id = string_at(solver, "id");
    const char *plain = arena_format(&registry->arena, "%s" SOLVER_SUFFIX, id);
    const json_t *taken = listed(registry, plain, solver, NULL);
    bool is_own_name =
        strcasecmp(registry->bare, id) == 0 || strcasecmp(registry->bare, solver_short_name(solver)) == 0;
    bool is_again = taken && solver_has_tag(taken, registry->name);
    if (is_again || is_own_name || (registry->is_path && !taken))
        return plain;
    return arena_format(&registry->arena, "%s.%s", id, registry->name);
}

/* Whether `old` was made for a version that the one of `config` has since replaced. */
static bool is_outdated(const Registry *registry, const json_t *old, const json_t *config,
                        const json_t *solver) {
    const char *program = wrapped_program(old);
    return !registry->is_path && !listed(registry, string_at(solver, "id"), old, NULL) &&
           (strcmp(program, wrapped_program(config)) == 0 || (*program == '/' && access(program, F_OK) != 0));
}

/* The first version is kept in ID.msc, and others in ID@VERSION.msc. NULL if someone else's file is there. */
static const char *config_path(Registry *registry, const json_t *config, const json_t *solver, Text *error) {
    const char *id = string_at(config, "id");
    const char *plain = user_file(registry, id, ".msc");
    const char *versioned = user_file(
        registry, arena_format(&registry->arena, "%s@%s", id, string_at(config, "version")), ".msc");
    json_t *old = json_load_file(plain, 0, NULL);
    bool keeps_other =
        is_wrapper(old) && !agree(old, config, "version") && !is_outdated(registry, old, config, solver);
    const char *path = keeps_other || access(versioned, F_OK) == 0 ? versioned : plain;
    json_decref(old);
    old = json_load_file(path, 0, NULL);
    bool allowed = access(path, F_OK) != 0 || is_wrapper(old);
    json_decref(old);
    if (!allowed)
        fail(error, STATUS_FAILURE, "%s exists, and fzndom did not write it", path);
    return allowed ? path : NULL;
}

static Defaults no_defaults(Registry *registry, const char *id) {
    return (Defaults){.id = id, .record = user_file(registry, id, ".defaults")};
}

static Status install_config(Registry *registry, const json_t *config, const json_t *solver, Text *error) {
    const char *path = config_path(registry, config, solver, error);
    if (!path)
        return STATUS_FAILURE;
    Defaults defaults = no_defaults(registry, string_at(config, "id"));
    defaults.original = string_at(solver, "id");
    defaults.includes = include_folder(&registry->arena);
    Status status = set_defaults(&registry->minizinc, defaults, error);
    if (status == STATUS_DONE)
        status = save_json(path, config, error);
    bool versioned = strcmp(path, user_file(registry, defaults.id, ".msc")) != 0;
    if (status == STATUS_DONE && !registry->options->quiet)
        say("wrote %s; run minizinc --solver %s%s%s", path, registry->name, versioned ? "@" : "",
            versioned ? string_at(config, "version") : "");
    return status;
}

static Status unknown_solver(const Registry *registry, Text *error) {
    Text known = {0};
    size_t i;
    json_t *solver;
    json_array_foreach (registry->minizinc.solvers, i, solver)
        if (!is_wrapper(solver))
            text_format(&known, "%s%s", known.length ? ", " : "", solver_short_name(solver));
    Status status = fail(error, STATUS_BAD_USAGE, "MiniZinc has no solver '%s'; it has %s", registry->typed,
                         known.length ? known.bytes : "none");
    text_free(&known);
    return status;
}

static Status wrap(Registry *registry, const json_t *solver, Text *error) {
    json_t *config;
    Wrapping wrapping = {&registry->minizinc, solver, wrapper_id(registry, solver), registry->name,
                         registry->options};
    Status status = wrap_solver(&config, wrapping, error);
    if (status == STATUS_DONE) {
        status = install_config(registry, config, solver, error);
        json_decref(config);
    }
    return status;
}

/* Given the full path, MiniZinc gives full paths for what the file names. */
static Status register_file(Registry *registry, Text *error) {
    char *real = realpath(registry->typed, NULL);
    if (!real)
        return fail_system(error, "read", registry->typed);
    json_t *solver;
    Status status = minizinc_query(&solver, registry->options->minizinc, "--solver-json", real, error);
    if (status == STATUS_DONE)
        status = wrap(registry, solver, error);
    json_decref(solver);
    free(real);
    return status;
}

static Status register_solver(Registry *registry, Text *error) {
    if (registry->is_path)
        return register_file(registry, error);
    const json_t *solver = minizinc_find(&registry->minizinc, registry->typed);
    return solver ? wrap(registry, solver, error) : unknown_solver(registry, error);
}

static Status unregister_solver(Registry *registry, Text *error) {
    const char *version = registry->is_path ? "" : registry->typed + strlen(registry->bare);
    const char *name = arena_format(&registry->arena, "%s%s", registry->name, version);
    const json_t *config = minizinc_find(&registry->minizinc, name);
    if (!is_wrapper(config))
        return fail(error, STATUS_BAD_USAGE, "fzndom has not registered %s", name);
    const char *path = solver_config_file(config);
    if (unlink(path) != 0)
        return fail_system(error, "remove", path);
    if (!registry->options->quiet)
        say("removed %s", path);
    /* The versions of a solver share their defaults. */
    const char *id = string_at(config, "id");
    return listed(registry, id, NULL, config)
               ? STATUS_DONE
               : set_defaults(&registry->minizinc, no_defaults(registry, id), error);
}

static Status with_registry(const Options *options, Status (*change)(Registry *, Text *), Text *error) {
    Registry registry = {.options = options};
    read_name(&registry);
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
