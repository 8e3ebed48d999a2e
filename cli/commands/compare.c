#include "cli/commands/compare.h"

#include "cli/os/message.h"
#include "cli/os/process.h"
#include "cli/os/scratch.h"
#include "emit/write/output.h"
#include "parser/parse.h"

#include <jansson.h>
#include <unistd.h>

/* A solver does not count all of its loading against -t, so it gets this many milliseconds more. */
enum { OVERTIME = 2000 };

typedef struct {
    Arena arena;
    const Run *run;
    const Options *options;
    const Decl *objective; /* NULL unless it is a variable */
    const char *shown;     /* the name under which the solver prints it */
} Trial;

static bool is_declared(const Model *model, const char *name) {
    VEC_EACH (decl, &model->decls)
        if (strcmp(decl->name, name) == 0)
            return true;
    return false;
}

static void find_objective(Trial *trial) {
    const Model *model = &trial->run->model;
    if (model->solve.goal == GOAL_SATISFY)
        return;
    const Expr *objective = model_resolve(model, &model->solve.objective);
    if (objective->kind != EXPR_DECL)
        return;
    trial->objective = &model->decls.items[objective->decl];
    trial->shown = trial->objective->name;
    if (trial->objective->output || model->format == FORMAT_JSON)
        return;
    trial->shown = "checked_objective";
    while (is_declared(model, trial->shown))
        trial->shown = arena_format(&trial->arena, "%s_", trial->shown);
}

static void show_in_json(Text *text, const char *name) {
    json_t *root = json_loadb(text->bytes, text->length, 0, NULL);
    if (!json_is_array(json_object_get(root, "output")))
        json_object_set_new(root, "output", json_array());
    json_array_append_new(json_object_get(root, "output"), json_string(name));
    char *dumped = json_dumps(root, JSON_COMPACT);
    if (dumped) {
        text_clear(text);
        text_add(text, dumped);
    }
    free(dumped);
    json_decref(root);
}

static Status show_in_text(Text *text, const Trial *trial, Text *error) {
    static const char *const types[] = {[TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_FLOAT] = "float"};
    Source source = {trial->run->source.name, *text};
    Model model = {0};
    Status status = model_parse(&model, &source, error);
    if (status == STATUS_DONE) {
        size_t place = model.constraints.count ? model.constraints.items[0].offset : model.solve.offset;
        *text = (Text){0};
        text_append(text, source.text.bytes, place);
        text_format(text, "var %s: %s :: output_var = %s;\n", types[trial->objective->type], trial->shown,
                    trial->objective->name);
        text_append(text, source.text.bytes + place, source.text.length - place);
        source_free(&source);
    }
    model_free(&model);
    return status;
}

/* Solvers print only output variables, and MiniZinc seldom makes the objective one. */
static Status show_objective(Text *text, const Trial *trial, Text *error) {
    if (!trial->objective || trial->objective->output)
        return STATUS_DONE;
    if (trial->run->model.format == FORMAT_TEXT)
        return show_in_text(text, trial, error);
    show_in_json(text, trial->shown);
    return STATUS_DONE;
}

/* Words are separated by spaces, unless the whole is the path of a program. */
static Words solver_command(Trial *trial, const char *path) {
    Words command = {0};
    const char *solver = trial->options->solver;
    const char *separators = access(solver, X_OK) == 0 ? "" : " ";
    for (solver += strspn(solver, separators); *solver; solver += strspn(solver, separators)) {
        size_t length = strcspn(solver, separators);
        VEC_PUSH(&command, arena_string(&trial->arena, solver, length));
        solver += length;
    }
    VEC_PUSH(&command, "-s");
    VEC_PUSH(&command, "-t");
    VEC_PUSH(&command, arena_format(&trial->arena, "%d000", trial->options->time_limit));
    VEC_PUSH(&command, path);
    return command;
}

static Status judge(Answer *answer, const Outcome *outcome, const Trial *trial, const char *which,
                    Text *error) {
    *answer = read_answer(text_string(&outcome->out), trial->run->model.solve.goal, trial->shown);
    if (answer->verdict != VERDICT_ERROR && (outcome->timed_out || outcome_exit_status(outcome) == 0))
        return STATUS_DONE;
    Text why = {0};
    outcome_describe(&why, outcome);
    Status status = fail(error, STATUS_FAILURE, "the solver failed on the %s model: %s", which, why.bytes);
    text_free(&why);
    return status;
}

static Status solve_file(Answer *answer, Trial *trial, const char *path, const char *which, Text *error) {
    Words command = solver_command(trial, path);
    Outcome outcome;
    int64_t started = clock_now();
    int64_t deadline = started + (int64_t)trial->options->time_limit * 1000 + OVERTIME;
    Status status = run_program(&outcome, &command, deadline, error);
    int64_t elapsed = clock_now() - started;
    if (status == STATUS_DONE)
        status = judge(answer, &outcome, trial, which, error);
    answer->milliseconds = elapsed;
    outcome_free(&outcome);
    VEC_FREE(&command);
    return status;
}

static Status solve_with(Answer *answer, Trial *trial, const Additions *additions, const char *which,
                         Text *error) {
    const Run *run = trial->run;
    Scratch scratch;
    Status status = scratch_create(&scratch, run->model.format == FORMAT_JSON, error);
    if (status != STATUS_DONE)
        return status;
    Text text = {0};
    output_model(&text, &run->source, &run->model, additions);
    status = show_objective(&text, trial, error);
    if (status == STATUS_DONE)
        status = scratch_write(&scratch, &text, error);
    text_free(&text);
    if (status == STATUS_DONE)
        status = solve_file(answer, trial, scratch.path.bytes, which, error);
    scratch_remove(&scratch);
    return status;
}

Status compare_run(Comparison *comparison, const Run *run, const Options *options, Text *error) {
    *comparison = (Comparison){0};
    Trial trial = {.run = run, .options = options};
    find_objective(&trial);
    Status status = solve_with(&comparison->plain, &trial, &(Additions){0}, "original", error);
    if (status == STATUS_DONE)
        status = solve_with(&comparison->dom, &trial, &run->additions, "filtered", error);
    arena_free(&trial.arena);
    if (status != STATUS_DONE)
        return status;
    const char *why = answers_contradict(&comparison->plain, &comparison->dom, run->model.solve.goal);
    return why ? fail(error, STATUS_CONTRADICTION, "the answers contradict each other: %s", why)
               : STATUS_DONE;
}
