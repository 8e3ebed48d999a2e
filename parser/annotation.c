/* Annotations. Those of the solve item are kept whole. Of the others only a few facts are noted, and one
 * that is malformed is ignored like one that is unknown, since all of them are hints. */
#include "parser/reader.h"

static bool is_named(Name name, const char *word) {
    return name.length == strlen(word) && memcmp(name.bytes, word, name.length) == 0;
}

static void note_flag(Notes *notes, Name name) {
    notes->introduced |= is_named(name, "var_is_introduced");
    notes->defined |= is_named(name, "is_defined_var");
    notes->output |= is_named(name, "output_var");
}

static void note_shape(Reader *reader, Expr shape) {
    reader->notes.output = true;
    if (shape.kind != EXPR_ARRAY)
        return;
    for (uint32_t i = 0; i < shape.count; i++)
        if (shape.items[i].kind != EXPR_SET)
            return;
    shape.items = arena_copy(&reader->model->arena, shape.items, shape.count, sizeof(Expr));
    reader->notes.shape = arena_copy(&reader->model->arena, &shape, 1, sizeof shape);
}

static const char *keep_text(Reader *reader, const Expr *expr) {
    return arena_string(&reader->model->arena, expr->text, strlen(expr->text));
}

void reader_note_defines(Reader *reader, const Expr *variable) {
    if (variable->kind == EXPR_DECL)
        reader->notes.defines = variable->decl;
    else if (variable->kind == EXPR_NAME)
        reader->notes.defines_later = keep_text(reader, variable);
}

static void note_call(Reader *reader, Name name, const Expr *argument) {
    if (is_named(name, "defines_var"))
        reader_note_defines(reader, argument);
    else if (is_named(name, "output_array"))
        note_shape(reader, *argument);
    else if (is_named(name, "mzn_constraint_name") && argument->kind == EXPR_STRING)
        reader->notes.label = keep_text(reader, argument);
    else if (is_named(name, "mzn_path") && argument->kind == EXPR_STRING && !reader->notes.path)
        reader->notes.path = keep_text(reader, argument);
}

static void keep_annotation(Reader *reader, Name name, size_t start) {
    if (reader->stack.count > start) {
        reader_push_call(reader, name, start);
        return;
    }
    const char *text = arena_string(&reader->model->arena, name.bytes, name.length);
    reader_push(reader, (Expr){.kind = EXPR_NAME, .text = text});
}

bool reader_open_annotation(Reader *reader, size_t offset) {
    reader->annotation_depth++;
    return reader_nest(reader, offset);
}

void reader_close_annotation(Reader *reader, Name name, size_t start) {
    reader->annotation_depth--;
    bool on_item = --reader->depth == 0;
    if (on_item && reader->in_solve) {
        keep_annotation(reader, name, start);
        return;
    }
    if (on_item && reader->stack.count == start)
        note_flag(&reader->notes, name);
    if (on_item && reader->stack.count == start + 1)
        note_call(reader, name, &reader->stack.items[start]);
    reader->stack.count = start;
}

void reader_forget_notes(Reader *reader) {
    reader->notes = (Notes){.defines = NO_DECL};
    arena_rewind(&reader->scratch, (ArenaMark){0});
}
