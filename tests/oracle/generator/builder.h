/* Writing a small FlatZinc model piece by piece, in the many ways that a compiler might. Each piece may meet
 * a hazard: a domain that cuts, a mark that lies, a constant or an alias in place of a variable. Whatever
 * comes out is a valid model, and the checker alone says what it means. */
#ifndef TESTS_ORACLE_GENERATOR_BUILDER_H
#define TESTS_ORACLE_GENERATOR_BUILDER_H

#include "base/checked.h"
#include "base/rng.h"
#include "base/text.h"
#include "parser/ast.h"

enum { ROW_LIMIT = 40 };

/* A variable or a literal. */
typedef struct {
    const char *text;
    BaseType type;
    Range bounds;
} Value;

typedef struct {
    Value at[ROW_LIMIT];
    size_t count;
} Row;

typedef struct {
    Arena arena;
    Rng rng;
    Rng shape; /* chooses the form of expressions; set back to repeat one over other variables */
    VEC(const char *) declarations;
    VEC(const char *) constraints;
    int hazards;     /* percent */
    int holes;       /* percent of the free integers that lack some values */
    bool half_reify; /* `_imp` is written where it is enough */
    bool native;     /* globals are not decomposed */
    int64_t space;   /* assignments of the free variables so far */
    Row integers;    /* the free variables */
    Row booleans;
    Row results; /* of predicates, for the objective to use */
} Builder;

void builder_free(Builder *b);

int64_t pick(Builder *b, int64_t lo, int64_t hi);
bool chance(Builder *b, int percent);
bool hazard(Builder *b);
/* One of the words, which spaces separate. */
const char *pick_word(Builder *b, const char *words);
Value pick_value(Builder *b, const Row *row);
void shuffle(Builder *b, Row *row);

/* What does not fit is left out. */
void row_add(Row *row, Value value);
Row row_slice(const Row *row, size_t first, size_t step, size_t count);
Value constant(Builder *b, int64_t value);
Value truth(bool value);
/* Numbers in lo..hi of which many, often all, are equal. */
Row constants(Builder *b, size_t count, int64_t lo, int64_t hi);
const char *literal(Builder *b, const Row *row);
/* An array literal, or the name of a new array. */
const char *list(Builder *b, const Row *row);
/* A random subset, as a literal. */
const char *subset(Builder *b, Range within);

Value declare(Builder *b, BaseType type, Range bounds, const char *domain, const char *marks);
/* A free variable. For a set the bounds are its universe. */
Value decide(Builder *b, BaseType type, Range bounds);
/* An array of free variables for output, in rows of `columns`, or flat if that is 0. */
Row decide_row(Builder *b, BaseType type, Range bounds, size_t count, size_t columns);
/* The row, perhaps with a constant, an alias or a repeat in it. */
Row blemished(Builder *b, Row row);

__attribute__((format(printf, 2, 3))) void post(Builder *b, const char *format, ...);
/* Posts a constraint in which `@` is a new variable that it defines, with values within `bounds`. */
__attribute__((format(printf, 4, 5))) Value define(Builder *b, BaseType type, Range bounds,
                                                   const char *format, ...);
/* A domain for a variable with values within `bounds`: exact, loose, or one that cuts some off. */
const char *domain_for(Builder *b, Range bounds);

#endif
