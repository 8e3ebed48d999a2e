/* The checker's terms. Each is a total function from the variables to the integers; a Boolean is 0 or 1.
 * Constructors simplify, so that most terms that are equal become one pointer. What they return equals what
 * was asked for wherever each variable is inside its domain. The Dag owns all nodes. */
#ifndef VERIFY_NODE_NODE_H
#define VERIFY_NODE_NODE_H

#include "base/checked.h"
#include "base/vec.h"

enum {
    DEEPEST_NODE = 3000, /* so that recursion over nodes is safe */
    MANY_VARIABLES = 3,  /* Node.arity of a node over more than two variables */
};

typedef enum {
    NODE_CONST,   /* constant */
    NODE_VAR,     /* the variable numbered `constant` */
    NODE_SUM,     /* constant + the sum of coef * node; `not b` is 1 - b */
    NODE_IN,      /* the operand is in node_set(), whose last end may be infinite */
    NODE_AND,     /* of the operands */
    NODE_MAX,     /* of the operands */
    NODE_TABLE,   /* data[operand - constant], the index clamped */
    NODE_ELEMENT, /* operands[1 + operands[0] - constant], the index clamped */
    NODE_TIMES,
    NODE_DIV,     /* truncating; 0 for a divisor of 0 */
    NODE_UNKNOWN, /* a Boolean function of the operands, of which only its name `data` is known */
    NODE_DATA,    /* no term: `length` integers at `values` */
    NODE_CLASS,   /* no term: stands for the functions of two variables with the hash `constant` */
} NodeKind;

typedef struct Node Node;

typedef struct {
    const Node *node;
    int64_t coef; /* 1 outside sums */
} Operand;

typedef VEC(Operand) Operands;
typedef VEC(const Node *) Nodes;

struct Node {
    NodeKind kind; /* from here to `operands`, the identity */
    uint32_t count, length;
    int64_t constant;
    const Node *data;
    const int64_t *values;
    const Operand *operands;

    uint32_t id; /* greater than those of the operands */
    uint32_t hash, depth;
    uint32_t longest_table;     /* among the nodes at or below it */
    uint32_t size;              /* when written as a tree, or UINT32_MAX if that is more */
    bool is_computable;         /* node_value can evaluate it in 64 bits */
    uint32_t arity, support[2]; /* its variables, ascending, if they are fewer than MANY_VARIABLES */
    Range bounds;
    const Node *normal; /* what constructors return for it */
    Node *next;         /* in its hash bucket */
};

typedef struct {
    const Node *node;
    IntSet domain;
    const char *name; /* NULL if it stands for nothing in the model */
} Variable;

typedef struct {
    Arena arena;
    VEC(Node *) nodes;
    VEC(Node *) buckets;
    VEC(Variable) variables;
    Integers valuation; /* one slot for each variable, for tabulating */
    const Node *zero, *one;
    bool failed; /* a number or a depth was out of range: the nodes made since are meaningless */
} Dag;

typedef struct {
    ArenaMark arena;
    size_t nodes, variables;
} DagMark;

/* ---- Interning (dag.c) ---- */

void dag_init(Dag *dag);
void dag_free(Dag *dag);
/* Rewinding deletes the nodes and variables made since the mark, and clears `failed`. */
DagMark dag_mark(const Dag *dag);
void dag_rewind(Dag *dag, DagMark mark);
/* The node with this identity, as it is given. `*is_new`, unless NULL, says whether it was just made. */
Node *dag_intern(Dag *dag, Node identity, bool *is_new);
/* The number if there is room to compute with it. Otherwise the Dag fails. */
int64_t dag_number(Dag *dag, int64_t number);
const Node *dag_data(Dag *dag, const int64_t *values, size_t length);
/* A new variable, or a constant for a domain of one value. The domain is not empty; both are borrowed. */
const Node *dag_variable(Dag *dag, IntSet domain, const char *name);

/* ---- Sums and comparisons (linear.c) ---- */

/* A sum under construction. It starts zeroed, and total_end frees it. */
typedef struct {
    Operands operands;
    int64_t constant;
} Total;

void total_add(Dag *dag, Total *total, int64_t coef, const Node *node);
const Node *total_end(Dag *dag, Total *total);
const Node *node_const(Dag *dag, int64_t value);
const Node *node_affine(Dag *dag, int64_t scale, const Node *node, int64_t offset);
/* a + scale * b */
const Node *node_plus(Dag *dag, const Node *a, int64_t scale, const Node *b);
/* The sum without a constant or a common factor for which node = *scale * core + *offset. */
const Node *node_core(Dag *dag, const Node *node, int64_t *scale, int64_t *offset);
/* The ends of the set may be infinite. */
const Node *node_in(Dag *dag, const Node *node, IntSet set);
const Node *node_between(Dag *dag, const Node *node, int64_t lo, int64_t hi);
const Node *node_le(Dag *dag, const Node *a, const Node *b);
const Node *node_eq(Dag *dag, const Node *a, const Node *b);
const Node *node_not(Dag *dag, const Node *node);
/* By variable if there is just one, then by id. */
int compare_operands(const void *left, const void *right);

/* ---- The other operators (operators.c) ---- */

/* The operands of these are read as true if positive. */
const Node *node_all(Dag *dag, const Node *const *nodes, size_t count);
const Node *node_any(Dag *dag, const Node *const *nodes, size_t count);
const Node *node_and(Dag *dag, const Node *a, const Node *b);
const Node *node_or(Dag *dag, const Node *a, const Node *b);
/* The maximum if `sign` is 1, and the minimum if it is -1, of at least one node. */
const Node *node_extremum(Dag *dag, int sign, const Node *const *nodes, size_t count);
const Node *node_abs(Dag *dag, const Node *node);
/* Neither the data nor the items are empty. */
const Node *node_table(Dag *dag, const Node *index, int64_t first, const Node *data);
const Node *node_element(Dag *dag, const Node *index, int64_t first, const Node *const *items, size_t count);
const Node *node_times(Dag *dag, const Node *a, const Node *b);
const Node *node_div(Dag *dag, const Node *a, const Node *b);
const Node *node_mod(Dag *dag, const Node *a, const Node *b);
/* 0 for a negative exponent. NULL if the result may be too large. */
const Node *node_pow(Dag *dag, const Node *base, const Node *exponent);
const Node *node_unknown(Dag *dag, const Node *name, const Node *const *nodes, size_t count);
/* The first of the differences that is not 0 is negative. `if_equal` where all are 0. */
const Node *node_lex(Dag *dag, const Node *const *differences, size_t count, bool if_equal);
/* The node with other operands. */
const Node *node_rebuild(Dag *dag, const Node *node, const Node *const *operands);

/* ---- Functions of one or two small variables (tabulate.c) ---- */

/* All pairs of values within the bounds of two variables, row by row. A hole counts as the value before it.
 * Over one variable there is one row. */
typedef struct {
    const Variable *row, *column;
    size_t width, area;
} Grid;

/* False unless the node is over few variables with few values, and is cheap to evaluate. */
bool grid_of(const Dag *dag, const Node *node, Grid *grid);
/* The node's value in each cell. The caller frees the result. */
int64_t *grid_values(Dag *dag, Grid grid, const Node *node);
/* Interns a node, and returns the simplest or the earliest node that is known to equal it. */
const Node *node_finish(Dag *dag, Node identity);
/* The value where variable v has `values[v]`. The node is computable. */
int64_t node_value(const Node *node, const int64_t *values);

static inline const Node *node_operand(const Node *node, size_t i) {
    return node->operands[i].node;
}

static inline bool node_is_bool(const Node *node) {
    return node->bounds.lo >= 0 && node->bounds.hi <= 1;
}

static inline IntSet node_set(const Node *node) {
    return (IntSet){(const Range *)node->data->values, node->data->length / 2};
}

/* Whether it says that its operand is at least some number. */
static inline bool node_is_threshold(const Node *node) {
    return node->kind == NODE_IN && is_infinite(node_set(node).ranges[0].hi);
}

/* A Boolean as a conjunction, of one node if it is no NODE_AND. */
static inline size_t conjunct_count(const Node *node) {
    return node->kind == NODE_AND ? node->count : 1;
}

static inline const Node *conjunct(const Node *node, size_t i) {
    return node->kind == NODE_AND ? node_operand(node, i) : node;
}

#endif
