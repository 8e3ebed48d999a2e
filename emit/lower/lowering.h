/* What the files of the lowering share. Every function that gives a term a variable posts only constraints
 * that define new variables, and these hold for some value of them whatever the decisions are. Once
 * `refused` is set, results are meaningless, and the breaker is taken back whole. */
#ifndef EMIT_LOWER_LOWERING_H
#define EMIT_LOWER_LOWERING_H

#include "emit/additions.h"
#include "ir/predicates/solvers.h"
#include "ir/problem.h"

/* The variables known for one term. A zeroed Expr is none. */
typedef struct {
    Expr integer;        /* equal to the term */
    Expr boolean;        /* true exactly where the term is 1 */
    const Term *through; /* of a core: an affine function of it that has an `integer` */
    uint32_t anchored;   /* 1 + the index of the latest Anchor on this term, or 0 */
} View;

typedef struct {
    uint32_t term;
    View before;
} Change;

/* A wide sum that has a variable in the model, listed under one of its parts. */
typedef struct {
    const Term *sum;
    int64_t coef; /* of that part */
    uint32_t next;
} Anchor;

typedef struct {
    Additions *out;
    Store *store;
    const Solver *solver;
    const char *prefix;
    bool linear_only;
    bool reifies_clauses; /* the solver reads bool_clause_reif */
    bool sums_booleans;   /* and bool_lin_le */
    bool refused;
    VEC(View) views;
    Indices view_at; /* by term id: 1 + the index in `views`, or 0 */
    VEC(Change) journal;
    VEC(Anchor) anchors;
    Indices array_of;   /* by Data id: 1 + the index in out->arrays, or 0 */
    Indices array_data; /* the reverse */
} Lowering;

typedef struct {
    ArenaMark arena;
    size_t arrays, variables, constraints;
} LoweringMark;

typedef struct {
    int64_t coef;
    Expr variable;
    Range bounds;
} Summand;

/* Its owner frees `summands`. */
typedef struct {
    VEC(Summand) summands;
    int64_t constant;
} Linear;

typedef enum { RELATION_LE, RELATION_EQ, RELATION_NE } Relation;

typedef struct {
    Expr variable;
    bool negated;
} Literal;

/* `subject` is in `set`. */
typedef struct {
    const Term *subject;
    IntSet set;
} Membership;

static inline bool is_variable(Expr expr) {
    return expr.kind == EXPR_DECL || expr.kind == EXPR_NAME;
}

static inline Expr int_literal(int64_t value) {
    return (Expr){.kind = EXPR_INT, .value = value};
}

static inline Expr bool_literal(bool value) {
    return (Expr){.kind = EXPR_BOOL, .value = value};
}

static inline Literal negation(Literal literal) {
    return (Literal){literal.variable, !literal.negated};
}

/* Returns a stand-in for the result that could not be made. */
static inline Expr lower_refuse(Lowering *lowering) {
    lowering->refused = true;
    return int_literal(0);
}

/* ---- Known variables (views.c) ---- */

void lowering_init(Lowering *lowering, Additions *out, Problem *problem, const Solver *solver,
                   bool linear_only);
void lowering_free(Lowering *lowering);
/* Starts a breaker. Only the latest mark can be rewound to. */
LoweringMark lowering_mark(Lowering *lowering);
void lowering_rewind(Lowering *lowering, LoweringMark mark);
View view_of(const Lowering *lowering, const Term *term);
void view_set_integer(Lowering *lowering, const Term *term, Expr variable);
void view_set_boolean(Lowering *lowering, const Term *term, Expr variable);
/* For an OP_IN, an `and` or an `or`: its negation as a term of the same or the dual kind. Else NULL. */
const Term *term_opposite(Store *store, const Term *term);

/* ---- Lines (lines.c) ---- */

/* A new variable is an EXPR_NAME whose `count` is its number, from 1. */
Expr new_boolean(Lowering *lowering);
Expr new_integer(Lowering *lowering, Range bounds);
/* Sets NewVariable.term, if the variable is new and has none. */
void new_meaning(Lowering *lowering, Expr variable, const Term *term);
Expr new_constant(Lowering *lowering, int64_t value);
Expr new_range(Lowering *lowering, Range range);
/* An array literal, whose items the caller fills in through `*items`. */
Expr new_list(Lowering *lowering, size_t count, Expr **items);
Expr new_shared_array(Lowering *lowering, const Data *values);
void new_constraint(Lowering *lowering, const char *predicate, const Expr *args, size_t count);

#define POST(lowering, predicate, ...)                               \
    new_constraint(lowering, predicate, (const Expr[]){__VA_ARGS__}, \
                   sizeof((const Expr[]){__VA_ARGS__}) / sizeof(Expr))

/* ---- Linear expressions (linear.c) ---- */

void linear_add(Lowering *lowering, Linear *linear, int64_t coef, const Term *term);
void linear_add_variable(Linear *linear, int64_t coef, Expr variable, Range bounds);
void linear_add_linear(Linear *linear, int64_t coef, const Linear *other);
Range linear_bounds(const Linear *linear);
/* Posts `linear relation 0`, reified by `control` unless that is NULL, and frees the expression. */
void linear_post(Lowering *lowering, Linear *linear, Relation relation, const Expr *control);
/* Posts `sign * sum <= bound` without bool2int, if the solver and the parts allow. False if it posts nothing.
 */
bool flags_post(Lowering *lowering, int sign, const Term *sum, int64_t bound);
/* A variable or constant equal to the expression, which is freed. */
Expr linear_variable(Lowering *lowering, Linear *linear, Range bounds);

/* ---- Integer terms (integer.c) ---- */

/* A variable or constant equal to the term. */
Expr lower_integer(Lowering *lowering, const Term *term);
/* Gives a core that is not a sum a variable, through which linear_add then reaches it. */
void lower_define(Lowering *lowering, const Term *core);

/* ---- Tables and elements (tables.c) ---- */

/* values[index - first], the index clamped. */
typedef struct {
    const Term *index;
    int64_t first;
    const Data *values;
} Lookup;

/* Of an OP_TABLE or an OP_TABLE2. */
Lookup table_lookup(Lowering *lowering, const Term *table);
/* A variable equal to an affine function of the index, with the same holes where that is cheap. */
void lower_index(Lowering *lowering, const Term *index);
Expr lower_table(Lowering *lowering, const Term *table);
Expr lower_element(Lowering *lowering, const Term *element);
/* Looks the subject up in an array of Booleans. Returns the result: a variable if `reified`, else true. */
Expr lower_listing(Lowering *lowering, Membership membership, bool reified);

/* ---- Memberships (membership.c) ---- */

/* A Boolean term as a condition on the term below it. The set is in the store's scratch arena. */
Membership membership_of(Lowering *lowering, const Term *term);
/* Whether the membership is `sign * subject <= bound`. */
bool membership_is_bound(Lowering *lowering, Membership membership, int *sign, int64_t *bound);
Literal membership_literal(Lowering *lowering, Membership membership);
void membership_post(Lowering *lowering, Membership membership);

/* ---- Boolean terms (boolean.c) ---- */

/* Whether the term or its negation has a Boolean variable already. */
bool literal_known(Lowering *lowering, const Term *term, Literal *literal);
Literal lower_literal(Lowering *lowering, const Term *term);
/* Whether the core is most cheaply defined as a Boolean. */
bool term_is_logical(const Store *store, const Term *core);
void post_literals(Lowering *lowering, const Literal *literals, size_t count);

/* ---- Conditions that must hold (clauses.c) ---- */

void condition_post(Lowering *lowering, const Term *term);

/* ---- The solver's own globals (natives.c) ---- */

bool native_exists(const Lowering *lowering, NativeKind kind);
/* The solver has NATIVE_TABLE_INT. */
void table_post(Lowering *lowering, const Expr *variables, size_t count, const Integers *rows);
/* Posts a lexicographic order or a value precedence as one constraint. False if it posts nothing. */
bool ordering_post(Lowering *lowering, const Term *db);

/* ---- Relations on two decisions (pairs.c) ---- */

bool is_on_a_pair(const Store *store, const Term *db);
/* These two take conditions that are all on the same pair. Whether one relation is cheaper than they are. */
bool pair_pays(const Lowering *lowering, const Terms *dbs);
void pair_post(Lowering *lowering, const Terms *dbs);

/* ---- One of several values (choice.c) ---- */

/* Posts the clause if enough of its operands give the decision `x` a value. False if it posts nothing. */
bool choice_post(Lowering *lowering, const Term *clause, const Term *x);

/* ---- Linear constraints only (mip.c) ---- */

/* A variable equal to a core that is not a sum. */
Expr mip_define(Lowering *lowering, const Term *core);
void mip_post_clause(Lowering *lowering, const Term *const *operands, size_t count);

#endif
