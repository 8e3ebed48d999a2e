/* From the constraints of a model to facts. */
#ifndef VERIFY_MODEL_TRANSLATE_H
#define VERIFY_MODEL_TRANSLATE_H

#include "verify/model/meaning.h"

typedef enum { AS_WRITTEN, REIFIED, HALF_REIFIED } Reification;

typedef struct {
    const Row *row;
    Reification reification;
} Candidate;

typedef struct {
    Cells *cells;
    const Node *any_time; /* for Reading; a fact that has it must not be put under another quantifier */
    bool *is_unknown; /* per name of a predicate: whether some use of it was not understood. In the arena of
                         the cells */
    Arena scratch;
    VEC(Candidate) candidates;
    Indices first; /* per name of a predicate, and one more */
} Translator;

/* The owner calls translator_free. */
void translator_init(Translator *translator, Cells *cells);
void translator_free(Translator *translator);

/* Appends the facts that the constraint amounts to. Its open variables, if it has any, get the terms that it
 * gives them, and their domains become facts. If it gives them none, nothing changes and the result is false.
 */
bool translate_constraint(Translator *translator, uint32_t constraint, Facts *facts);

/* Translates the first `count` constraints, and gives each open variable in them a term in the same way.
 * Those for which that fails become variables of the Dag. */
void translate_model(Translator *translator, uint32_t count, Facts *facts);

/* Appends the open variables of the constraint that it may define, and those that it needs for that. Returns
 * how many of the latter may stay open. */
size_t constraint_variables(const Translator *translator, uint32_t constraint, Indices *results,
                            Indices *needs);

/* Replaces the facts that have one of the variables by the fact that they hold for some value of it. A
 * variable with too many values stays, and is dropped from the list. */
void eliminate_variables(Dag *dag, Nodes *variables, Facts *facts);

#endif
