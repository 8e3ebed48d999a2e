/* The additions as whole lines in the format of the input, and the places where they go. */
#ifndef EMIT_WRITE_INSERTION_H
#define EMIT_WRITE_INSERTION_H

#include "base/source.h"
#include "emit/additions.h"
#include "ir/predicates/solvers.h"

typedef enum {
    SECTION_PREDICATES,
    SECTION_ARRAYS,
    SECTION_VARIABLES,
    SECTION_CONSTRAINTS,
    SECTION_COUNT
} Section;

typedef struct {
    size_t offset;
    Text text; /* whole lines, after a line break if the offset is inside a line */
} Insertion;

/* In the order of their offsets, which differ. The owner calls insertions_free. */
typedef struct {
    Insertion items[SECTION_COUNT];
    size_t count;
} Insertions;

Insertions insertions_make(const Source *source, const Model *model, const Additions *additions);
void insertions_free(Insertions *insertions);

/* Appends the bytes `from` to `to` of the source, with the `count` insertions that lie there. */
void insertions_apply(Text *out, const Source *source, size_t from, size_t to, const Insertion *insertions,
                      size_t count);

/* What the two formats are written with. */
typedef struct {
    Text *out;
    const Model *model;
    const Additions *additions;
    const char *newline;
    /* The solver's globals that the additions use and the model does not. MiniZinc passes a file on to the
     * solver only if it declares them. */
    VEC(const Native *) undeclared;
} LineWriter;

static inline size_t section_size(const LineWriter *writer, Section section) {
    const Additions *additions = writer->additions;
    const size_t sizes[] = {writer->undeclared.count, additions->arrays.count, additions->variables.count,
                            additions->constraints.count};
    return sizes[section];
}

/* The name that an EXPR_DECL or EXPR_NAME is written as. */
static inline const char *addition_name(const Model *model, const Expr *expr) {
    return expr->kind == EXPR_DECL ? model->decls.items[expr->decl].name : expr->text;
}

/* Append the lines of a section that is not empty. */
void write_text_section(const LineWriter *writer, Section section);
void write_json_section(const LineWriter *writer, Section section, SlotKind slot);

#endif
