/* What the .ozn, .mzn and .dzn files say of the names and shapes that flattening has lost. Only plain
 * declarations and assignments are understood, and the rest is skipped. A zeroed Outline is empty; it owns
 * its contents and does not point into the texts. */
#ifndef EMIT_PRINT_OUTLINE_H
#define EMIT_PRINT_OUTLINE_H

#include "base/hash.h"
#include "base/intset.h"
#include "emit/print/types.h"

/* The index sets of an array, whose last index runs fastest. A scalar has none. */
typedef struct {
    uint32_t count;
    Range axes[MOST_AXES];
} Shape;

typedef struct {
    UT_hash_handle hh;
    const char *name;
    bool in_ozn;           /* so the names in its value are those of the FlatZinc */
    bool is_array;         /* declared or written as one */
    bool is_members;       /* it is the set of the indices at which the array `source` is true */
    Shape shape;           /* as its value gives it; of `source` without arrayNd it is empty */
    const char *source;    /* the name that it equals, or reshapes; or NULL */
    const char **names;    /* per item of a literal: the name, or NULL for a number */
    const int64_t *values; /* the items, if all are numbers */
    size_t count;
    const Range *range; /* the value of an integer or of a range; or NULL */
} Declared;

typedef struct {
    Arena arena;
    Declared *index;
    VEC(Declared *) declared; /* the first with a value, of each name */
    Types types;
} Outline;

void outline_read(Outline *outline, const char *text, bool is_ozn);
const Declared *outline_find(const Outline *outline, const char *name);
void outline_free(Outline *outline);

/* The number of items, or INFINITE. */
int64_t shape_size(const Shape *shape);

#endif
