/* What the text and JSON readers share while they build a Model. Private to parser/.
 *
 * Expressions are built on a stack. A name may be used before it is declared, so until reader_resolve it can
 * be an EXPR_NAME whose count is its offset, and `x[3]` can be an EXPR_CALL with an empty name, whose two
 * arguments are such an EXPR_NAME and the index.
 *
 * A function that returns bool returns false once it has recorded an error. */
#ifndef PARSER_READER_H
#define PARSER_READER_H

#include "base/source.h"
#include "parser/ast.h"
#include "parser/names.h"

#include <string.h>

enum {
    NESTING_LIMIT = 256,
    SET_CACHE_SIZE = 1024,
    UNKNOWN_LENGTH = -1,
};

/* What the annotations of the current item say. */
typedef struct {
    bool introduced, defined, output;
    const Expr *shape;
    const char *label, *path;
    const char *defines_later; /* the argument of defines_var, if it is not declared yet */
    uint32_t defines;
} Notes;

typedef struct {
    uint32_t decl;
    int64_t length;
} DeclaredLength;

typedef struct {
    uint32_t constraint;
    const char *name;
} LateDefinition;

typedef struct {
    Model *model;
    Source *source;
    Text message; /* the first error */
    size_t message_offset;

    Names decls, predicates;
    VEC(Expr) stack;
    VEC(Range) ranges;                /* of the set being read */
    const Expr *sets[SET_CACHE_SIZE]; /* recent sets: most variables share their domain with others */
    Arena scratch;                    /* annotations, of which only the solve item's are kept */
    unsigned depth;                   /* open brackets and annotations */
    unsigned annotation_depth;
    bool in_solve, has_solve;
    Notes notes;

    VEC(DeclaredLength) lengths;
    VEC(LateDefinition) late_definitions;
    size_t implied_variables; /* elements of arrays without a right side */
} Reader;

static inline Name name_of(const char *string) {
    return (Name){string, strlen(string)};
}

/* reader.c */
__attribute__((format(printf, 3, 4))) bool reader_fail(Reader *reader, size_t offset, const char *format,
                                                       ...);
void reader_free(Reader *reader);

/* expression.c. `start` is the height that the stack had before the first item or argument. */
static inline void reader_push(Reader *reader, Expr expr) {
    VEC_PUSH(&reader->stack, expr);
}
/* Where the parts of the current expression go. */
Arena *reader_arena(Reader *reader);
/* Enters a bracket or annotation; the caller decrements `depth` on leaving. */
bool reader_nest(Reader *reader, size_t offset);
/* Takes the top of the stack, from `start`, into the current arena. */
const Expr *reader_take(Reader *reader, size_t start);
void reader_push_array(Reader *reader, size_t start);
void reader_push_call(Reader *reader, Name name, size_t start);
void reader_push_name(Reader *reader, Name name, size_t offset);
void reader_push_element(Reader *reader, Name name, size_t offset, int64_t index);
/* The union of `ranges`, which it empties. */
const Expr *reader_take_set(Reader *reader);

static inline bool is_element_access(const Expr *expr) {
    return expr->kind == EXPR_CALL && !expr->call->name[0];
}

/* annotation.c. An annotation is a bare name, or a name with the arguments from `start`. */
bool reader_open_annotation(Reader *reader, size_t offset);
void reader_close_annotation(Reader *reader, Name name, size_t start);
void reader_note_defines(Reader *reader, const Expr *variable);
void reader_forget_notes(Reader *reader);

/* item.c. Each item takes the notes made since the item before. */
bool reader_declare(Reader *reader, Name name, Decl decl, int64_t length);
void reader_constrain(Reader *reader, Name predicate, size_t offset, size_t start);
bool reader_open_solve(Reader *reader, size_t offset);
/* The annotations are on the stack, with the objective, if there is one, on top. */
void reader_close_solve(Reader *reader, Goal goal);

/* The passes, in order: one of the first two, then the others. */
bool reader_read_text(Reader *reader);
bool reader_read_json(Reader *reader);
bool reader_resolve(Reader *reader);
bool reader_check_types(Reader *reader);
void reader_summarise_values(Reader *reader);

#endif
