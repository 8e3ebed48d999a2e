/* The lines that fzndom adds to a model, independent of the output format. Arguments are AST expressions:
 * EXPR_DECL for the model's variables, EXPR_NAME for new variables and arrays, and the literals EXPR_BOOL,
 * EXPR_INT, EXPR_SET and EXPR_ARRAY. The arena owns all that the vectors point to. */
#ifndef EMIT_ADDITIONS_H
#define EMIT_ADDITIONS_H

#include "parser/ast.h"

/* Written with var_is_introduced. */
typedef struct {
    const char *name;
    bool is_bool;
    Range bounds; /* of an integer */
    /* What it equals on every solution. NULL for the open index of a choice, and perhaps where the first
     * constraint on it defines it. */
    const struct Term *term;
} NewVariable;

/* A constant array of integers. */
typedef struct {
    const char *name;
    Expr values;
} NewArray;

typedef struct {
    const char *predicate;
    const Expr *args;
    uint32_t count;
    const char *strength; /* the annotation "domain" or "bounds", or NULL */
    const char *comment;  /* if not NULL, a group starts here, under this comment; any characters */
} NewConstraint;

/* The constraints from `first` to the next group's say just what the db of these breakers say together. They
 * may use variables that earlier groups define. */
typedef struct {
    size_t first;
    uint32_t *breakers; /* ascending, and counted among those that are written; each is in one group */
    size_t count;
} NewGroup;

typedef struct {
    Arena arena;
    VEC(NewArray) arrays;
    VEC(NewVariable) variables;
    VEC(NewConstraint) constraints;
    VEC(NewGroup) groups;
} Additions;

static inline void additions_free(Additions *additions) {
    VEC_FREE(&additions->arrays);
    VEC_FREE(&additions->variables);
    VEC_FREE(&additions->constraints);
    VEC_FREE(&additions->groups);
    arena_free(&additions->arena);
}

#endif
