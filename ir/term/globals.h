/* The global constraints that stay whole as terms; all others are expanded into simpler terms. Each has one
 * row of properties, and one normal form, so that a permuted copy is the same term. */
#ifndef IR_TERM_GLOBALS_H
#define IR_TERM_GLOBALS_H

#include "ir/term/term.h"

/* Term.constant of an OP_GLOBAL. Square brackets in the parts are OP_LIST terms. */
typedef enum {
    GLOBAL_ALL_DIFFERENT, /* [x...] */
    GLOBAL_INVERSE,       /* [[x, label]...], [[y, label]...]: each x is the label of a y that is its label */
    GLOBAL_CUMULATIVE,    /* [[start, duration, demand]...], capacity */
    GLOBAL_DISJUNCTIVE,   /* [[start, duration]...]: no task starts strictly inside another */
    GLOBAL_NO_OVERLAP,    /* [[x, width, y, height]...] */
    GLOBAL_CIRCUIT,       /* [[successor, label]...] */
    GLOBAL_SUBCIRCUIT,    /* the same; a node that is its own successor is left out */
    GLOBAL_TABLE,         /* [x...], an OP_OPAQUE with the rows */
    GLOBAL_REGULAR,       /* [x...], an OP_OPAQUE with Q, S, q0, Q * S transitions and Q accepting flags */
    GLOBAL_BELOW_LIMIT,   /* x: the solver can hold x, however far up its range goes */
    GLOBAL_ABOVE_LIMIT,   /* x: the same downwards */
    GLOBAL_FROZEN,        /* any parts, in a relation that is not known */
    GLOBAL_UNKNOWN,       /* GLOBAL_UNKNOWN + i is Model.predicates[i] with its arguments as written */
} GlobalKind;

typedef struct {
    const char *name;
    bool unordered; /* the items of each list part may be permuted */
    /* For each field of an item, then after a '/' for each further part: '+' if raising it never breaks the
     * constraint, '-' if lowering it never does, '=' otherwise. What is not listed is '='. */
    const char *monotonicity;
    /* Its normal form absorbs a permutation of the values of all its variables, or of its axes; else NULL. */
    void (*absorb_values)(Store *store, const Term **parts);
    bool (*holds)(const Term *global, const int64_t *values); /* NULL if it cannot be evaluated */
} GlobalProperties;

const GlobalProperties *global_properties(const Term *global);
/* The monotonicity, as +1, -1 or 0, of the scalar part `slot`, or of `field` in the items of a list. */
int global_direction(const Term *global, size_t slot, size_t field);
const Term *term_global(Store *store, int64_t kind, const Term *const *parts, size_t count);
const Term *term_opaque(Store *store, int64_t tag, const int64_t *values, size_t count);

static inline bool term_is_global(const Term *term, GlobalKind kind) {
    return term->op == OP_GLOBAL && term->constant == kind;
}

/* Field `field` of item `item` of a list of tuples. */
static inline const Term *list_field(const Term *list, size_t item, size_t field) {
    return term_part(term_part(list, item), field);
}

/* The variable that has this label in a list of [variable, label] pairs, or NULL. */
static inline const Term *list_labelled(const Term *list, int64_t label) {
    for (size_t i = 0; i < list->count; i++)
        if (list_field(list, i, 1)->constant == label)
            return list_field(list, i, 0);
    return NULL;
}

#endif
