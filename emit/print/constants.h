/* Tables as the modeller wrote them. A table in a term is scaled, shifted and cut to the domains; this finds
 * a constant array of the model of which it is an image. Constants borrows the problem and the outline, and
 * owns the lookups; its owner calls constants_free. */
#ifndef EMIT_PRINT_CONSTANTS_H
#define EMIT_PRINT_CONSTANTS_H

#include "emit/print/outline.h"
#include "ir/problem.h"

/* An array with one or two axes. */
typedef struct {
    const char *name; /* the modeller's, or NULL */
    const int64_t *values;
    Range axes[2];
    size_t axis_count;
} ConstantArray;

/* term + shift, or just shift if the term is NULL. */
typedef struct {
    const Term *term;
    int64_t shift;
} Subscript;

/* array[subscripts] = scale * table + offset. */
typedef struct {
    ConstantArray array;
    Subscript subscripts[2];
    int64_t scale, offset;
} Indexing;

typedef struct {
    const Problem *problem;
    const Outline *outline;
    Arena arena;
    VEC(ConstantArray) arrays;   /* those with names first; collected on first use */
    VEC(const Indexing *) found; /* per term */
    int64_t work;
    bool collected;
} Constants;

/* For an OP_TABLE or OP_TABLE2. If no array fits, the result is that of constants_literal. */
Indexing constants_lookup(Constants *constants, const Term *table);
/* The table's own entries. */
Indexing constants_literal(const Term *table);
void constants_free(Constants *constants);

static inline size_t constant_array_size(const ConstantArray *array) {
    return (size_t)(range_span(array->axes[0]) * (array->axis_count == 2 ? range_span(array->axes[1]) : 1));
}

#endif
