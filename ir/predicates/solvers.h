/* The one table of solvers: how to recognise a file that was flattened for each, and what it takes. */
#ifndef IR_PREDICATES_SOLVERS_H
#define IR_PREDICATES_SOLVERS_H

#include "parser/ast.h"

/* The values of --for: "auto", then the names of the table's rows, in their order. */
#define SOLVER_CHOICES "auto|gecode|chuffed|cp-sat|pumpkin|huub"

typedef struct {
    const char *name;  /* "" where the solver is not known */
    const char *marks; /* words in a file's header or predicates that only this solver has, between spaces */
    bool learns;       /* nogoods */
} Solver;

/* The solver that `choice` names in SOLVER_CHOICES, or for 0 the one that the file shows. Never NULL. */
const Solver *solver_for(const Model *model, int choice);

#endif
