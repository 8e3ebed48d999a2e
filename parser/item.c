/* Adding declarations, constraints and the solve item to the model. */
#include "parser/reader.h"

/* A few bytes can declare any number of variables, so memory is tied to the size of the file: it may imply
 * this many, and one more for each of its bytes. A long name counts once for every NAME_BYTES. */
enum { FREE_IMPLIED_VARIABLES = 1000000, NAME_BYTES = 64 };

static bool afford_elements(Reader *reader, const Decl *array, int64_t length) {
    size_t limit = FREE_IMPLIED_VARIABLES + reader->source->text.length;
    size_t cost = 1 + strlen(array->name) / NAME_BYTES;
    if ((uint64_t)length > (limit - reader->implied_variables) / cost)
        return reader_fail(reader, array->offset,
                           "arrays without a right side pass the limit of %zu variables for this file",
                           limit);
    reader->implied_variables += (size_t)length * cost;
    return true;
}

static const Expr *declare_elements(Reader *reader, const Decl *array, uint32_t length) {
    Model *model = reader->model;
    Expr *items = ARENA_NEW(&model->arena, Expr, length);
    Decl element = *array;
    element.is_array = element.output = false;
    element.shape = NULL;
    Text name = {0};
    for (uint32_t i = 0; i < length; i++) {
        text_clear(&name);
        text_add(&name, array->name);
        text_add(&name, "[");
        text_add_int(&name, i + 1);
        text_add(&name, "]");
        element.name = arena_string(&model->arena, name.bytes, name.length);
        items[i] = (Expr){.kind = EXPR_DECL, .decl = (uint32_t)model->decls.count};
        VEC_PUSH(&model->decls, element);
    }
    text_free(&name);
    Expr value = {.kind = EXPR_ARRAY, .count = length, .items = items};
    return arena_copy(&model->arena, &value, 1, sizeof value);
}

static void apply_notes(Reader *reader, Decl *decl) {
    decl->introduced |= reader->notes.introduced;
    decl->defined |= reader->notes.defined;
    decl->output |= reader->notes.output;
    decl->path = reader->notes.path;
    decl->shape = decl->is_array ? reader->notes.shape : NULL;
    reader_forget_notes(reader);
}

bool reader_declare(Reader *reader, Name name, Decl decl, int64_t length) {
    Model *model = reader->model;
    decl.name = name.bytes = arena_string(&model->arena, name.bytes, name.length);
    apply_notes(reader, &decl);
    if (names_find(&reader->decls, name) != NO_DECL)
        return reader_fail(reader, decl.offset, "'%.100s' is declared twice", decl.name);
    if (!decl.value && !decl.is_var)
        return reader_fail(reader, decl.offset, "the parameter '%.100s' has no value", decl.name);
    if (!decl.value && decl.is_array) {
        if (length == UNKNOWN_LENGTH)
            return reader_fail(reader, decl.offset, "the array '%.100s' has no length", decl.name);
        if (!afford_elements(reader, &decl, length))
            return false;
        decl.value = declare_elements(reader, &decl, (uint32_t)length);
    }
    uint32_t index = (uint32_t)model->decls.count;
    if (length != UNKNOWN_LENGTH)
        VEC_PUSH(&reader->lengths, (DeclaredLength){index, length});
    VEC_PUSH(&model->decls, decl);
    names_add(&reader->decls, name, index);
    return true;
}

static uint32_t intern_predicate(Reader *reader, Name name) {
    Model *model = reader->model;
    uint32_t index = names_find(&reader->predicates, name);
    if (index != NO_DECL)
        return index;
    index = (uint32_t)model->predicates.count;
    name.bytes = arena_string(&model->arena, name.bytes, name.length);
    VEC_PUSH(&model->predicates, name.bytes);
    names_add(&reader->predicates, name, index);
    return index;
}

void reader_constrain(Reader *reader, Name predicate, size_t offset, size_t start) {
    Model *model = reader->model;
    ConstraintItem constraint = {
        .label = reader->notes.label,
        .path = reader->notes.path,
        .count = (uint32_t)(reader->stack.count - start),
        .predicate = intern_predicate(reader, predicate),
        .defines = reader->notes.defines,
        .offset = (uint32_t)offset,
    };
    constraint.args = reader_take(reader, start);
    if (reader->notes.defines_later)
        VEC_PUSH(&reader->late_definitions,
                 (LateDefinition){(uint32_t)model->constraints.count, reader->notes.defines_later});
    VEC_PUSH(&model->constraints, constraint);
    reader_forget_notes(reader);
}

bool reader_open_solve(Reader *reader, size_t offset) {
    if (reader->has_solve)
        return reader_fail(reader, offset, "a second solve item; a model has exactly one");
    reader->has_solve = reader->in_solve = true;
    reader->model->solve.offset = (uint32_t)offset;
    return true;
}

void reader_close_solve(Reader *reader, Goal goal) {
    Solve *solve = &reader->model->solve;
    solve->goal = goal;
    if (goal != GOAL_SATISFY)
        solve->objective = VEC_POP(&reader->stack);
    reader_push_array(reader, 0);
    solve->annotations = VEC_POP(&reader->stack);
    reader->in_solve = false;
}
