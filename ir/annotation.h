/* What the solve item tells the solver, over the problem's terms. All of it is in the store's arena. */
#ifndef IR_ANNOTATION_H
#define IR_ANNOTATION_H

#include "ir/term/term.h"

typedef enum {
    PICK_BY_FAILURES, /* dom_w_deg, and whatever a solver does by its own rule */
    PICK_IN_ORDER,
    PICK_FIRST_FAIL,
    PICK_MOST_CONSTRAINED,
    PICK_ANTI_FIRST_FAIL,
    PICK_SMALLEST,
    PICK_LARGEST,
    PICK_OCCURRENCE,
    PICK_MAX_REGRET,
} VariableChoice;

typedef enum { TRY_MIN, TRY_MAX, TRY_LOWER_HALF, TRY_UPPER_HALF, TRY_MEDIAN, TRY_RANDOM } ValueChoice;

typedef struct {
    const Term *const *terms;
    size_t count;
    VariableChoice variable;
    ValueChoice value;
} Branching;

typedef struct {
    const Term *term;
    int64_t value;
} StartValue;

typedef struct {
    const Branching *branchings; /* in turn; the last have the decisions that the annotation leaves out */
    size_t branching_count;
    const StartValue *start; /* from warm starts, and from the start of a neighbourhood search */
    size_t start_count;
    bool has_start;          /* even if none of its variables has a term, so that `start` is empty */
    bool has_neighbourhoods; /* the solver fixes parts of a solution and searches the rest */
} Annotation;

#define BRANCHINGS_EACH(branching, annotation)                    \
    for (const Branching *(branching) = (annotation)->branchings; \
         (branching) < (annotation)->branchings + (annotation)->branching_count; (branching)++)

#endif
