/* The one table of solvers: how to recognise each, what it takes, and its flags. All results are static. */
#ifndef IR_PREDICATES_SOLVERS_H
#define IR_PREDICATES_SOLVERS_H

#include "parser/ast.h"

/* The values of --for: "auto", then the names of the table's rows, in their order. */
#define SOLVER_CHOICES "auto|gecode|chuffed|cp-sat|pumpkin|huub|choco|jacop|yuck|scip|highs|mip"

/* The globals that may be written. Each comment gives the letters that stand for their arguments. */
typedef enum {
    NATIVE_LEX_LESSEQ_INT,      /* x, y: arrays of one length */
    NATIVE_LEX_LESS_INT,        /* x, y */
    NATIVE_LEX_LESSEQ_BOOL,     /* x, y */
    NATIVE_LEX_LESS_BOOL,       /* x, y */
    NATIVE_VALUE_PRECEDE,       /* s, t, x: no t in x before the first s */
    NATIVE_VALUE_PRECEDE_CHAIN, /* c, x: value_precede for each two neighbours of the constants c */
    NATIVE_TABLE_INT,           /* x, r: the rows, concatenated */
    NATIVE_COUNT,
} NativeKind;

typedef struct {
    const char *name;      /* NULL unless every version that the row covers has it */
    const char *arguments; /* their letters in order; T and F are the literals true and false */
} Native;

/* A list is of patterns for fnmatch, between spaces. */
typedef struct {
    const char *name;         /* "" where the solver is not known */
    const char *ids;          /* a list of MiniZinc's ids for it; the first is plain, and good for --solver */
    const char *programs;     /* a list of the file names of its executable */
    const char *libraries;    /* a list of the folder names of its MiniZinc library */
    const char *predicates;   /* a list of names that only its library writes */
    const char *lacks;        /* a list of the integer and Boolean builtins that it does not read */
    const char *time_limit;   /* the flag, which takes milliseconds; NULL if there is none */
    const char *intermediate; /* the flag that prints each better solution; NULL if there is none */
    bool learns;              /* nogoods */
    bool linear;              /* it takes only linear constraints over integers */
    bool wants_only_symmetries; /* by default, since dominance constraints were measured to slow it down */
    Native natives[NATIVE_COUNT];
} Solver;

/* The solver that `choice` names in SOLVER_CHOICES, or for 0 the one that the file shows. These three return
 * a row without a name, never NULL, if no solver fits. */
const Solver *solver_for(const Model *model, int choice);
/* By its name, one of its ids, or its library as a path or as -Gname. Case does not matter. */
const Solver *solver_named(const char *name);
/* By the path of its executable. */
const Solver *solver_of_program(const char *path);

/* Its position in SOLVER_CHOICES. */
int solver_choice(const Solver *solver);

/* Whether it reads the builtin. A solver that is not known reads what all that are not linear read. */
bool solver_takes(const Solver *solver, const char *builtin);

/* The global that some solver has under this name, or NULL. */
const Native *native_named(const char *name);

#endif
