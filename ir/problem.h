/* The problem (V, D, C, f) behind a FlatZinc file. V and D are the store's decisions that are not retired.
 * An assignment to them satisfies C exactly if the other variables of the file can complete it to a
 * solution, and f is the best objective value among those completions. A Problem borrows its Model. */
#ifndef IR_PROBLEM_H
#define IR_PROBLEM_H

#include "ir/annotation.h"
#include "ir/numbering.h"
#include "parser/ast.h"

#define NO_INDEX UINT32_MAX

/* A member of C, with where it came from. */
typedef struct {
    const Term *term;
    uint32_t item; /* index into Model.constraints, or NO_INDEX */
    uint32_t decl; /* if it is the domain of a defined variable, or NO_DECL */
} Constraint;

typedef VEC(Constraint) Constraints;

/* A decision in the order in which the search takes them. */
typedef struct {
    uint32_t decision;
    bool descending;  /* large values come first */
    bool searched;    /* named by the search annotation, or by default if there is none */
    bool dynamic;     /* its place in the order is chosen during the search */
    bool by_failures; /* and by how often its constraints fail, so that its place in a list means little */
    bool earliest;    /* chosen by smallest bound, as in scheduling */
    /* If not NULL, it overrules `descending`: an injective table of the decision, least at the value that is
     * tried first. It is set where the search branches on a function of the decision before the decision. */
    const Term *preference;
} Branch;

/* Lower for a value of the domain that the search tries earlier. */
static inline int64_t branch_rank(const Branch *branch, int64_t value) {
    if (branch->preference)
        return branch->preference->data->values[value - branch->preference->constant];
    return branch->descending ? -value : value;
}

/* An edge from a term up to one that has it as a part. */
typedef struct {
    uint32_t parent; /* a term id */
    uint32_t slot;   /* the index of the part */
} Use;

/* A decision's place in a channel: it has the label of an item of `others` exactly if that item has `label`.
 */
typedef struct {
    const Term *channel; /* a GLOBAL_INVERSE constraint over plain decisions, or NULL */
    const Term *others;  /* the list on its other side */
    int64_t label;
} Partner;

/* The list that the decision itself is in. */
static inline const Term *partner_side(const Partner *partner) {
    return term_part(partner->channel, term_part(partner->channel, 0) == partner->others);
}

typedef struct Problem {
    const Model *model;
    Store store;
    Constraints constraints;
    const Term *objective; /* to be minimised, so negated for `maximize`; NULL for `satisfy` */
    VEC(Branch) search;    /* every decision that is not retired, once; hints overrule the annotation */
    Annotation annotation;
    const Numbering *numberings; /* a list, of the circuits that were decomposed */
    const char *refusal;         /* why nothing may be added, or NULL. If set, the rest is incomplete */
    Indices unknown;             /* the indices of Model.predicates that the predicate table lacks */
    bool is_crowded;             /* it leaves little of the memory that its effort allows */
    bool is_linear;              /* the file has only constraints that a MIP solver reads */

    /* The size of the file's own constraints. Sixteen entries of a constant array count as one operand. */
    struct {
        int64_t items, operands;
    } written;

    const Expr **resolved; /* per Decl: what model_resolve gives for it; NULL if that is itself */
    IntSet *domains;       /* per Decl: of a variable, cut down by those of its aliases and arrays */

    /* A cell is a scalar variable of the file, or one possible member of a set variable. */
    uint32_t *first_cell;    /* per Decl, and one more: its cells end where the next one's start */
    const Term **cell_terms; /* what each cell stands for */
    bool *cell_exact;        /* whether the variable always has that value, and is not just bounded by it */

    /* Indices on the terms under C and f, all of whose ids are below `term_count`. */
    size_t term_count;
    size_t edge_count;
    uint32_t *first_use; /* per term, and one more */
    Use *uses;
    uint32_t *constraint_of; /* per term: its index in `constraints`, or NO_INDEX */
    Partner *partners;       /* per decision */
} Problem;

void problem_free(Problem *problem);

/* What a scalar integer or Boolean expression of the model stands for; NULL for any other expression. */
const Term *problem_term(Problem *problem, const Expr *expr);

/* Whether two decisions never have the same value, by one constraint of the problem. */
bool problem_distinct(Problem *problem, uint32_t x, uint32_t y);

/* The same for a term of the problem and any other. */
bool problem_differ(Problem *problem, const Term *a, const Term *b);

static inline const Expr *problem_resolve(const Problem *problem, const Expr *expr) {
    return expr->kind == EXPR_DECL && problem->resolved[expr->decl] ? problem->resolved[expr->decl] : expr;
}

static inline size_t problem_cell_count(const Problem *problem) {
    return problem->first_cell[problem->model->decls.count];
}

static inline bool problem_has_constraint(const Problem *problem, const Term *term) {
    return term->id < problem->term_count && problem->constraint_of[term->id] != NO_INDEX;
}

static inline const Term *problem_variable(const Problem *problem, uint32_t decision) {
    return store_at(&problem->store, decision)->term;
}

/* Loops with `use` pointing at each edge up from a term whose id is below `term_count`. */
#define USES_EACH(use, problem, id)                                     \
    for (const Use *(use) = (problem)->uses + (problem)->first_use[id]; \
         (use) < (problem)->uses + (problem)->first_use[(id) + 1]; (use)++)

#endif
