/* The passes that recover a Problem, and what they share. */
#ifndef IR_RECOVER_RECOVERY_H
#define IR_RECOVER_RECOVERY_H

#include "ir/predicates/arguments.h"

/* No term is deeper, so recursion over terms is safe. A variable past it stays a decision. */
enum { DEPTH_LIMIT = 200 };

typedef struct {
    uint32_t constraint; /* NO_INDEX if the variable is a decision */
    uint32_t result;     /* which of the constraint's results it is */
    Range implied;       /* its values, if the variables that it depends on are inside their domains */
    bool marked;         /* by defines_var */
} Definition;

typedef struct {
    Problem *problem;
    Store *store;
    const Model *model;
    Matcher matcher;
    Arena arena;
    const Data **constants;  /* for Arguments */
    Definition *definitions; /* per Decl */
    VEC(Branch) annotated;   /* the search annotation, with a Decl in place of each decision */
    uint32_t *position;      /* per Decl: its index in `annotated`, or NO_INDEX */
    uint32_t objective_decl; /* or NO_DECL */
    bool *half_reified;      /* per Decl: as in Decision */
    VEC(bool) split;         /* per term: whether the constraints that it splits into have been added */
    int64_t inlining_left;   /* how many more parts definitions may copy from one another */

} Recovery;

/* ---- The passes, in the order in which recover.c runs them ---- */

/* budget.c: sets the limits on work and memory for the recovery. */
void budget_open(Recovery *recovery, int effort);
/* cells.c: aliases, domains and the layout of cells. */
void cells_lay_out(Recovery *recovery);
/* search.c: reads the search annotation. */
void search_read(Recovery *recovery);
/* definitions.c: gives every cell its term. */
void definitions_build(Recovery *recovery);
/* items.c: adds what each constraint item of the file says. */
void items_read(Recovery *recovery);

/* globals/: decompositions that are found before variables are replaced. */
void gates_recognise(Recovery *recovery);
void row_indices_remove(Recovery *recovery);
void channels_recognise(Recovery *recovery);

/* narrowing.c, elimination.c and loosening.c, in rounds. True if anything was replaced. */
bool narrow_domains(Recovery *recovery);
bool eliminate_by_equations(Recovery *recovery);
bool loosen_bounded(Recovery *recovery);

/* globals/: decompositions that are found afterwards. */
void cliques_recognise(Recovery *recovery);
void circuits_recognise(Recovery *recovery);
void resources_recognise(Recovery *recovery);
/* cases.c: after the circuits, whose numberings have cases too. */
void eliminate_by_cases(Recovery *recovery);

/* search.c: fills Problem.search. */
void search_order(Recovery *recovery);
/* weights.c: in a finished problem, puts the heaviest first among neighbours that are picked by failures. */
void search_weigh(Problem *problem);
/* annotation.c: fills Problem.annotation. */
void annotation_read(Problem *problem);
/* globals/channels.c: fills Problem.partners. */
void channels_index(Problem *problem);
/* budget.c: sets the limits for all that follows the recovery. */
void budget_hand_over(Recovery *recovery);

/* ---- What the passes share ---- */

/* Whether there is room to make every term once more, as a pass that only improves the problem may. */
bool budget_allows_rewriting(const Recovery *recovery);
void cells_decide(Recovery *recovery, uint32_t decl);
/* Whether a term is small enough to stand for a variable whose definition has `written` operands. */
bool definition_is_affordable(Recovery *recovery, const Term *term, size_t written);
const Term *item_condition(Recovery *recovery, const Arguments *arguments, uint32_t index);
/* "" for an expression that is no annotation. */
const char *annotation_name(const Expr *expr);
bool is_branching(const Expr *annotation);
/* Sets the refusal if a predicate or annotation of this name changes what is solved. */
void refuse_if_changing(Problem *problem, const char *name);
/* Whether the term is over one decision that the compiler introduced and the search leaves out. */
bool may_be_row_index(const Recovery *recovery, const Term *term);

/* constraint_set.c: adding a constraint splits it into the smallest that say the same. */
void constraints_add(Recovery *recovery, Constraint constraint);
/* What the other constraints say of the term is `implied`, and needs no constraint. */
void constraints_add_domain(Recovery *recovery, const Term *term, uint32_t decl, IntSet domain,
                            Range implied);
void constraints_drop_repeats(Recovery *recovery);
/* Leaves the problem without constraints, so that they can be added anew. The caller frees the result. */
Constraints constraints_take(Recovery *recovery);
/* After constraints were overwritten in place. */
void constraints_split_again(Recovery *recovery);

/* substitution.c: replaces decisions by terms everywhere, except where that would form a cycle. */
typedef struct {
    const Term **replacements; /* per decision, or NULL */
    uint32_t *owners;          /* per constraint: the decision whose replacement makes it true, or NO_INDEX */
    size_t count;              /* of `replacements`; later decisions have none */
    bool exact;                /* a replaced variable always equals its term */
} Substitution;

void substitution_begin(Substitution *substitution, const Recovery *recovery, bool exact);
/* Frees the substitution. True if anything was replaced. */
bool substitution_finish(Substitution *substitution, Recovery *recovery);

static inline const Decl *decision_decl(const Recovery *recovery, uint32_t decision) {
    return &recovery->model->decls.items[store_at(recovery->store, decision)->decl];
}

/* The sum that a condition equates with a constant, or NULL. */
static inline const Term *equated_sum(const Term *condition) {
    if (condition->op != OP_IN || term_part(condition, 0)->op != OP_SUM)
        return NULL;
    return intset_size(term_set(condition)) == 1 ? term_part(condition, 0) : NULL;
}

/* Whether the model has a search annotation that leaves the variable out. */
static inline bool is_unsearched(const Recovery *recovery, uint32_t decl) {
    return recovery->annotated.count && recovery->position[decl] == NO_INDEX;
}

/* Whether to go on. Sets the refusal if the numbers, the work or the memory have grown too large. */
static inline bool recovery_continues(Recovery *recovery) {
    if (!recovery->problem->refusal && store_is_exhausted(recovery->store, 0))
        recovery->problem->refusal = "the model is too large for this --effort";
    if (!recovery->problem->refusal && recovery->store->overflow)
        recovery->problem->refusal = "the model has numbers too large to reason about";
    return !recovery->problem->refusal;
}

#define NO_SOLUTION "the model plainly has no solution"

#endif
