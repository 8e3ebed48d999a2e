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

typedef struct {
    Arena arena;
    VEC(NewArray) arrays;
    VEC(NewVariable) variables;
    VEC(NewConstraint) constraints;
} Additions;

static inline void additions_free(Additions *additions) {
    VEC_FREE(&additions->arrays);
    VEC_FREE(&additions->variables);
    VEC_FREE(&additions->constraints);
    arena_free(&additions->arena);
}

#endif
