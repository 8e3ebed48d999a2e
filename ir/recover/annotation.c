/* The solve item's branchings, start values and neighbourhoods, once every cell has its term. */
#include "ir/recover/recovery.h"

#include <string.h>

typedef struct {
    Problem *problem;
    VEC(Branching) branchings;
    VEC(StartValue) start;
    Terms terms; /* of the branching being read */
} Reader;

typedef struct {
    const char *name;
    int choice;
} Named;

static const Named VARIABLE_CHOICES[] = {{"input_order", PICK_IN_ORDER},
                                         {"first_fail", PICK_FIRST_FAIL},
                                         {"most_constrained", PICK_MOST_CONSTRAINED},
                                         {"anti_first_fail", PICK_ANTI_FIRST_FAIL},
                                         {"smallest", PICK_SMALLEST},
                                         {"largest", PICK_LARGEST},
                                         {"occurrence", PICK_OCCURRENCE},
                                         {"max_regret", PICK_MAX_REGRET},
                                         {NULL, PICK_BY_FAILURES}};

static const Named VALUE_CHOICES[] = {{"indomain_max", TRY_MAX},
                                      {"outdomain_min", TRY_MAX},
                                      {"indomain_split", TRY_LOWER_HALF},
                                      {"indomain_interval", TRY_LOWER_HALF},
                                      {"indomain_reverse_split", TRY_UPPER_HALF},
                                      {"indomain_median", TRY_MEDIAN},
                                      {"indomain_middle", TRY_MEDIAN},
                                      {"indomain_random", TRY_RANDOM},
                                      {NULL, TRY_MIN}};

static int choice_named(const Named *choices, const Expr *expr) {
    while (choices->name && strcmp(choices->name, annotation_name(expr)) != 0)
        choices++;
    return choices->choice;
}

static void end_branching(Reader *reader, VariableChoice variable, ValueChoice value) {
    Store *store = &reader->problem->store;
    const Terms *terms = &reader->terms;
    if (terms->count)
        VEC_PUSH(&reader->branchings, (Branching){arena_copy(&store->arena, (const void *)terms->items,
                                                             terms->count, sizeof(const Term *)),
                                                  terms->count, variable, value});
    store->bytes += BYTES_PER_VALUE * (int64_t)terms->count;
    reader->terms.count = 0;
}

static void read_branching(Reader *reader, const Expr *args, bool on_sets) {
    const Problem *problem = reader->problem;
    const Expr *variables = problem_resolve(problem, &args[0]);
    for (size_t i = 0; variables->kind == EXPR_ARRAY && i < variables->count; i++) {
        const Expr *variable = problem_resolve(problem, &variables->items[i]);
        const uint32_t *cells = variable->kind == EXPR_DECL ? &problem->first_cell[variable->decl] : NULL;
        for (uint32_t cell = cells ? cells[0] : 0; cells && cell < cells[1]; cell++)
            if (problem->cell_terms[cell]->op != OP_CONST)
                VEC_PUSH(&reader->terms, problem->cell_terms[cell]);
    }
    if (on_sets)
        end_branching(reader, PICK_IN_ORDER,
                      strncmp(annotation_name(&args[2]), "in", 2) == 0 ? TRY_MAX : TRY_MIN);
    else
        end_branching(reader, choice_named(VARIABLE_CHOICES, &args[1]),
                      choice_named(VALUE_CHOICES, &args[2]));
}

/* A variable that is only bounded by its term need not have that value in the start, and says nothing. */
static void add_start_value(Reader *reader, uint32_t cell, int64_t value) {
    const Term *term = reader->problem->cell_terms[cell];
    reader->problem->annotation.has_start |= term->op != OP_CONST || !reader->problem->cell_exact[cell];
    if (reader->problem->cell_exact[cell] && term->is_expressible && term->op != OP_CONST &&
        !is_infinite(value))
        VEC_PUSH(&reader->start, (StartValue){term, value});
}

static void read_start_of(Reader *reader, uint32_t decl, const Expr *value) {
    const Problem *problem = reader->problem;
    BaseType type = problem->model->decls.items[decl].type;
    uint32_t cell = problem->first_cell[decl];
    if ((type == TYPE_INT || type == TYPE_BOOL) && (value->kind == EXPR_INT || value->kind == EXPR_BOOL))
        add_start_value(reader, cell, value->value);
    if (type == TYPE_SET && value->kind == EXPR_SET && universe_is_small(problem->domains[decl]))
        VALUES_EACH (member, problem->domains[decl])
            add_start_value(reader, cell++, intset_contains(expr_set(value), member));
}

static void read_start(Reader *reader, const Expr *variables, const Expr *values) {
    const Problem *problem = reader->problem;
    variables = problem_resolve(problem, variables);
    values = problem_resolve(problem, values);
    if (variables->kind != EXPR_ARRAY || values->kind != EXPR_ARRAY)
        return;
    for (size_t i = 0; i < variables->count && i < values->count; i++) {
        const Expr *variable = problem_resolve(problem, &variables->items[i]);
        if (variable->kind == EXPR_DECL)
            read_start_of(reader, variable->decl, problem_resolve(problem, &values->items[i]));
    }
}

/* The reader of the file limits how deeply annotations nest. */
static void read_annotation(Reader *reader, const Expr *annotation) {
    if (annotation->kind != EXPR_CALL && annotation->kind != EXPR_ARRAY)
        return;
    const char *name = annotation_name(annotation);
    const Expr *args = annotation->kind == EXPR_CALL ? annotation->call->args : annotation->items;
    if (is_branching(annotation)) {
        read_branching(reader, args, name[0] == 's');
    } else if (strstr(name, "warm_start") && annotation->count == 2) {
        read_start(reader, &args[0], &args[1]);
    } else if (strstr(name, "relax_and_reconstruct")) {
        reader->problem->annotation.has_neighbourhoods = true;
        if (annotation->count == 3)
            read_start(reader, &args[0], &args[2]);
    } else {
        for (size_t i = 0; i < annotation->count; i++)
            read_annotation(reader, &args[i]);
    }
}

/* Solvers take the model's own variables first, and of each sort the integers before the Booleans and sets.
 */
static void add_rest(Reader *reader, bool introduced, DecisionKind kind) {
    const Problem *problem = reader->problem;
    VEC_EACH (decision, &problem->store.decisions)
        if (!decision->retired && decision->kind == kind &&
            problem->model->decls.items[decision->decl].introduced == introduced)
            VEC_PUSH(&reader->terms, decision->term);
    end_branching(reader, PICK_BY_FAILURES, kind == DECISION_MEMBER ? TRY_MAX : TRY_MIN);
}

void annotation_read(Problem *problem) {
    Reader reader = {.problem = problem};
    read_annotation(&reader, &problem->model->solve.annotations);
    for (int introduced = 0; introduced < 2; introduced++)
        for (DecisionKind kind = DECISION_INT; kind < DECISION_OPAQUE; kind++)
            add_rest(&reader, introduced, kind);
    Annotation *annotation = &problem->annotation;
    Arena *arena = &problem->store.arena;
    annotation->branching_count = reader.branchings.count;
    annotation->branchings =
        arena_copy(arena, reader.branchings.items, reader.branchings.count, sizeof(Branching));
    annotation->start_count = reader.start.count;
    annotation->start = arena_copy(arena, reader.start.items, reader.start.count, sizeof(StartValue));
    VEC_FREE(&reader.branchings);
    VEC_FREE(&reader.start);
    VEC_FREE(&reader.terms);
}
