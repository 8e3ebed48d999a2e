/* `fzndom check`: the runs side by side. A model with symmetry breaking of its own also runs without it. */
#include "cli/commands/commands.h"
#include "cli/commands/compare.h"
#include "cli/commands/filter.h"
#include "cli/minizinc/flatten.h"

enum { PAIR = 2, MOST_COLUMNS = 2 * PAIR };

static const char *const titles[MOST_COLUMNS] = {"plain", "fzndom", "bare", "bare+fzndom"};

typedef struct {
    Answer answers[MOST_COLUMNS];
    int count;
} Table;

static Status add_pair(Table *table, const Run *run, const Options *options, Text *error) {
    Comparison comparison;
    Status status = compare_run(&comparison, run, options, error);
    table->answers[table->count++] = comparison.plain;
    table->answers[table->count++] = comparison.dom;
    return status;
}

/* The model has such constraints if ignoring them changes its FlatZinc. MiniZinc refuses the assignment if
 * the user has made it already. */
static Status add_bare_pair(Table *table, const Run *run, const Options *options, Text *error) {
    Run bare = {.settings = options->settings};
    VEC_EACH (file, &run->origin.files)
        origin_add(&bare.origin, *file);
    Text ignored = {0};
    Status status = STATUS_DONE;
    if (flatten(&bare, options, "mzn_ignore_symmetry_breaking_constraints=true", &ignored) == STATUS_DONE &&
        strcmp(text_string(&bare.source.text), text_string(&run->source.text)) != 0) {
        status = run_pipeline(&bare, error);
        if (status == STATUS_DONE)
            status = add_pair(table, &bare, options, error);
    }
    text_free(&ignored);
    run_free(&bare);
    return status;
}

static void write_table(Text *out, const Table *table) {
    text_format(out, "%-9s", "");
    for (int column = 0; column < table->count; column++)
        text_format(out, " %14s", titles[column]);
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        text_format(out, "\n%-9s", figure_name(figure));
        for (int column = 0; column < table->count; column++) {
            Text cell = {0};
            write_figure(&cell, &table->answers[column], figure);
            text_format(out, " %14s", cell.length ? cell.bytes : "-");
            text_free(&cell);
        }
    }
    text_add(out, "\n");
}

static bool is_settled(const Answer *answer, Goal goal) {
    return answer->verdict != VERDICT_UNKNOWN &&
           (answer->verdict != VERDICT_SATISFIED || goal == GOAL_SATISFY);
}

static bool own_constraints_change_answer(const Table *table, Goal goal) {
    bool changed = false;
    for (int own = 0; own < PAIR; own++)
        for (int bare = PAIR; bare < MOST_COLUMNS; bare++)
            changed |= answers_contradict(&table->answers[own], &table->answers[bare], goal) != NULL;
    return changed;
}

/* A run with a wrong answer is not the fastest. */
static void write_advice(Text *out, const Table *table, Goal goal) {
    bool changed = own_constraints_change_answer(table, goal);
    int fastest = -1;
    for (int column = changed ? PAIR : 0; column < MOST_COLUMNS; column++)
        if (is_settled(&table->answers[column], goal) &&
            (fastest < 0 || table->answers[column].milliseconds < table->answers[fastest].milliseconds))
            fastest = column;
    text_add(out, "\nbare: without the model's symmetry_breaking_constraint\n");
    if (changed)
        text_format(out, "The model's own symmetry breaking %s.\n",
                    goal == GOAL_SATISFY ? "removes every solution" : "changes the optimum");
    text_format(out, "fastest: %s\n", fastest < 0 ? "none finished" : titles[fastest]);
}

static Status present_comparison(Text *out, const Run *run, const Options *options, Text *error) {
    Table table = {0};
    Status status = add_pair(&table, run, options, error);
    if (status == STATUS_DONE && run->origin.files.count)
        status = add_bare_pair(&table, run, options, error);
    write_table(out, &table);
    if (status == STATUS_DONE && table.count > PAIR)
        write_advice(out, &table, run->model.solve.goal);
    return status;
}

Status command_check(const Options *options, Text *error) {
    return present_file(options, present_comparison, error);
}
