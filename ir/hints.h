/* The hints that share/minizinc/fzndom.mzn puts on the solve item. Nothing in them is trusted, and one that
 * is malformed is passed over. A Hint points into the model. */
#ifndef IR_HINTS_H
#define IR_HINTS_H

#include "ir/problem.h"

typedef struct {
    const char *kind;     /* the name of a family, "product", "tie_break" or "order" */
    const Expr *operands; /* variables and numbers, laid out as the kind requires */
    size_t count;
    const Expr *parts; /* the hints inside it */
    size_t part_count;
} Hint;

typedef VEC(Hint) Hints;

/* False if the annotation is no hint. */
bool hint_read(const Problem *problem, const Expr *annotation, Hint *hint);
/* All hints of the solve item, lists being opened but not products. The caller frees the vector. */
Hints hints_find(const Problem *problem);

/* False unless the operand is a number that every solver can hold. */
bool hint_number(Problem *problem, const Hint *hint, size_t operand, int64_t *number);
/* What the operand stands for, if that is expressible; else NULL. */
const Term *hint_term(Problem *problem, const Hint *hint, size_t operand);

/* The operand as a decision that can move, perhaps negated or shifted; else the core is NULL. */
Affine hint_variable(Problem *problem, const Hint *hint, size_t operand);

/* Moves the decisions that hints put in order to the front of Problem.search. */
void hints_reorder(Problem *problem);
/* Appends the hinted tie-breaks that are sums of decisions. False if there is no such hint. */
bool hints_tie_breaks(Problem *problem, Terms *sums);

#endif
