/* What each variable of a model stands for. A cell is a scalar variable, or one possible member of a set. */
#ifndef VERIFY_MODEL_CELLS_H
#define VERIFY_MODEL_CELLS_H

#include "parser/ast.h"
#include "verify/node/theory.h"

enum { LARGEST_UNIVERSE = 256 };

typedef struct {
    Dag *dag;
    const Model *model;
    Arena arena;
    IntSet *domains;    /* per Decl, cut down by those of its aliases and arrays */
    uint32_t *first;    /* per Decl, and one more: its cells end where the next one's start */
    const Node **nodes; /* per cell; NULL until it is known */
    bool *declared;     /* per Decl: whether cells_declare gave it its nodes */
} Cells;

/* The owner calls cells_free. */
void cells_init(Cells *cells, Dag *dag, const Model *model);
void cells_free(Cells *cells);
/* A float or a large set: one cell, whose value only unknown predicates read. */
bool cells_is_opaque(const Cells *cells, uint32_t decl);
/* Whether the variable's cells have no nodes yet. */
bool cells_is_open(const Cells *cells, uint32_t decl);
IntSet cells_domain(const Cells *cells, uint32_t decl);
/* The cell of a member of a set variable that is not opaque; NULL if it cannot have that member. */
const Node **cells_member(const Cells *cells, uint32_t decl, int64_t member);
/* Makes each cell of the variable a variable of the Dag. */
void cells_declare(Cells *cells, uint32_t decl);
/* Appends the open variables in an argument, once for each time that they occur. */
void cells_list_open(const Cells *cells, const Expr *argument, Indices *out);

#endif
