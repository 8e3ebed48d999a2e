/* A model made ready for brute force. Every scalar has a slot: that of a variable is the index of its Decl,
 * and constants follow. An Instance owns its memory and borrows the Model. */
#ifndef TESTS_ORACLE_CHECKER_INSTANCE_H
#define TESTS_ORACLE_CHECKER_INSTANCE_H

#include "parser/ast.h"
#include "tests/oracle/checker/meaning.h"

/* The ends of the domain of a variable that was declared without one. */
#define NO_BOUND (INT64_C(1) << 52)

typedef struct {
    const Meaning *meaning;
    const Argument *args; /* in the evaluator's order */
    size_t count;
    Form form;
    uint32_t control; /* the slot of the Boolean of a `_reif` or `_imp` */
} Check;

typedef struct {
    const Model *model;
    Reading reading;
    Arena arena;
    Integers values;   /* per slot */
    IntSet *domains;   /* per Decl */
    VEC(Check) checks; /* one for each constraint from `first_constraint` on */
    uint32_t objective;
    bool contradictory;      /* a constant is outside a domain that was declared for it */
    const char *unsupported; /* the name of something that the checker cannot evaluate, or NULL */
} Instance;

void instance_init(Instance *instance, const Model *model, size_t first_constraint, Reading reading);
void instance_free(Instance *instance);

int64_t check_evaluate(const Instance *instance, const Check *check);
bool check_holds(const Instance *instance, const Check *check);

static inline bool is_variable(const Model *model, size_t slot) {
    return slot < model->decls.count && !model->decls.items[slot].value;
}

#endif
