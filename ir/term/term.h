/* Terms over the decisions, interned in a normal form, so that equal terms are the same pointer.
 *
 * Booleans are terms with the values 0 and 1: `and` is a minimum, `or` a maximum, `not b` the sum 1 - b.
 * Every term is total, and equals what it stands for whenever each decision is inside its domain. The
 * store owns all terms. Constructors may return any equivalent term, such as a constant. */
#ifndef IR_TERM_TERM_H
#define IR_TERM_TERM_H

#include "base/checked.h"
#include "base/hash.h"
#include "base/vec.h"

enum {
    SMALL_SPAN = 256,         /* a term over one decision with at most this span becomes a table */
    SMALL_AREA = 4096,        /* and some over two decisions whose spans have at most this product */
    SUPPORT_MANY = 3,         /* Term.arity of a term over more than two decisions */
    SOLVER_LIMIT = 499999999, /* the largest magnitude that every solver can hold */
};

/* For Store.bytes, with what later passes keep for each. They are fixed, so that limits fall alike on every
 * machine. */
enum {
    BYTES_PER_TERM = 128,
    BYTES_PER_PART = 22,
    BYTES_PER_DECISION = 130,
    BYTES_PER_DATA = 80,
    BYTES_PER_VALUE = 8
};

typedef enum {
    OP_CONST,   /* constant */
    OP_VAR,     /* the decision numbered `constant` */
    OP_SUM,     /* constant + the sum of coef * term; no part is a sum or a constant */
    OP_IN,      /* parts[0] is in term_set(), whose ends may be infinite; covers <=, >=, = and != */
    OP_MIN,     /* of the parts */
    OP_MAX,     /* of the parts */
    OP_TABLE,   /* data[parts[0] - constant], the index clamped to the table */
    OP_TABLE2,  /* data[(x - lo(x)) * span(y) + y - lo(y)] for the decisions x, y in parts */
    OP_ELEMENT, /* parts[1 + parts[0] - constant], the index clamped */
    OP_TIMES,
    OP_DIV, /* truncating; 0 for a divisor of 0 */
    OP_MOD, /* with the sign of the dividend; 0 for a divisor of 0 */
    OP_POW, /* 0 for a negative exponent */
    OP_ABS,
    OP_INDEX,  /* from 1, of the first part that is true; only made where on every solution just one is */
    OP_GLOBAL, /* a Boolean; `constant` says which, and the parts are as ir/term/globals.h describes */
    OP_LIST,   /* an array or tuple inside a global; has no value */
    OP_OPAQUE, /* a float, set or array constant inside a global; has no value */
} Op;

typedef struct Term Term;

typedef struct {
    const Term *term;
    int64_t coef; /* 1 outside sums */
} Part;

typedef VEC(Part) Parts;
typedef VEC(const Term *) Terms;

/* An interned array of integers. */
typedef struct {
    UT_hash_handle hh;
    uint32_t id;
    uint32_t count;
    int64_t values[];
} Data;

struct Term {
    Range bounds;
    uint32_t id;         /* from 0; greater than the ids of the parts */
    uint32_t support[2]; /* the decisions under it in ascending order, if arity < SUPPORT_MANY */
    uint16_t depth;
    uint8_t size; /* nodes when written as a tree; UINT8_MAX if more, or if it cannot be evaluated exactly */
    uint8_t arity : 2;       /* the number of decisions under it, at most SUPPORT_MANY */
    bool is_expressible : 1; /* builtins can express it, within every solver's range, and so that it never
                                fails */
    Op op : 5;               /* this and the fields after `hash` are the term's identity */
    uint32_t hash;
    uint32_t count;
    int64_t constant;
    const Data *data;
    Part parts[];
};

typedef enum {
    DECISION_INT,
    DECISION_BOOL,
    DECISION_MEMBER, /* whether `member` is in a set variable */
    DECISION_OPAQUE, /* a float, or a set with a large universe */
} DecisionKind;

typedef struct {
    const Term *term;
    IntSet domain;
    int32_t member;
    uint32_t decl;
    uint8_t kind;
    bool movable; /* it has finite bounds within the solvers' range, and is not opaque or retired */
    bool retired; /* it turned out to stand for a term, and no longer occurs in the problem */
    /* It is the Boolean of a half reification. Solvers differ in which of its values they keep, so no term
     * over it is expressible. */
    bool half_reified;
} Decision;

typedef struct TermSlot TermSlot;

typedef struct {
    Arena arena;
    Arena scratch;   /* for temporaries, which their maker rewinds */
    TermSlot *slots; /* the index of the terms */
    size_t slot_count;
    Data *data_index;
    VEC(Term *) terms;
    VEC(Data *) data;
    VEC(Decision) decisions;
    Integers valuation; /* one slot per decision, for tabulating */
    Parts stack;        /* operands under construction */
    const Term *zero, *one;
    int64_t work;           /* counts what all operations on the store have cost; budgets are limits on it */
    int64_t tabulation_end; /* no two-dimensional table is made once the work passes this */
    int64_t bytes;          /* an estimate of the memory that its contents take in all passes together */
    int64_t byte_limit;
    int64_t work_limit; /* with `is_capped` */
    bool is_capped;     /* the constructors themselves keep to the limits; see store_is_exhausted */
    bool overflow; /* a coefficient was out of range, or a cap was met: terms made since are meaningless */
} Store;

typedef struct {
    ArenaMark arena;
    size_t terms, data;
    int64_t bytes;
} StoreMark;

/* ---- The store (store.c) ---- */

void store_init(Store *store);
void store_free(Store *store);
/* Rewinding deletes the terms made since the mark, and clears `overflow`. Decisions cannot be rewound. */
StoreMark store_mark(const Store *store);
void store_rewind(Store *store, StoreMark mark);
const Data *store_data(Store *store, const int64_t *values, size_t count);
IntSet store_intersection(Store *store, IntSet a, IntSet b);
/* Adds a decision, of which `term` and `movable` are filled in. The domain is not empty, and is borrowed. */
const Term *store_decision(Store *store, Decision decision);
/* Interns a node as it is given. Only constructors call this. */
const Term *store_node(Store *store, Op op, int64_t constant, const Data *data, const Part *parts,
                       size_t count);

/* ---- Sums (sum.c) ---- */

/* A sum under construction. Sums nest like a stack: finish the inner one before adding to the outer. */
typedef struct {
    Store *store;
    size_t base;
    int64_t constant;
} Sum;

/* term = scale * core + offset, where a core that is a sum has no constant, no common factor, and a
 * positive first coefficient. */
typedef struct {
    const Term *core;
    int64_t scale, offset;
} Affine;

Sum sum_begin(Store *store);
void sum_add(Sum *sum, int64_t coef, const Term *term);
const Term *sum_end(Sum *sum);
const Term *term_const(Store *store, int64_t value);
const Term *term_linear(Store *store, int64_t scale, const Term *term, int64_t offset);
const Term *term_add(Store *store, const Term *a, const Term *b);
const Term *term_sub(Store *store, const Term *a, const Term *b);
const Term *term_total(Store *store, const Term *const *terms, size_t count);
Affine term_affine(Store *store, const Term *term);

/* ---- Comparisons (compare.c), and connectives, minimum and maximum (extremum.c) ---- */

const Term *term_in(Store *store, const Term *term, IntSet set);
const Term *term_between(Store *store, const Term *term, int64_t lo, int64_t hi);
const Term *term_le(Store *store, const Term *a, const Term *b);
const Term *term_lt(Store *store, const Term *a, const Term *b);
const Term *term_eq(Store *store, const Term *a, const Term *b);
const Term *term_ne(Store *store, const Term *a, const Term *b);
const Term *term_not(Store *store, const Term *term);
/* `op` is OP_MIN or OP_MAX. Of no terms these are true and false. */
const Term *term_extremum(Store *store, Op op, const Term *const *terms, size_t count);
const Term *term_and(Store *store, const Term *a, const Term *b);
const Term *term_or(Store *store, const Term *a, const Term *b);
/* Appends the operands of a Boolean read as an `and` (OP_MIN) or an `or` (OP_MAX). */
void term_operands(Store *store, Op op, const Term *term, Terms *out);

/* ---- Tables (table.c) ---- */

/* The function of a small decision that has `values[v - lo]` at v. Entries at holes are ignored, and the
 * array is overwritten. */
const Term *term_tabulated(Store *store, uint32_t decision, int64_t *values);
/* The same for two small decisions with at most SMALL_AREA pairs of values, x indexing the rows. */
const Term *term_tabulated2(Store *store, const Term *x, const Term *y, int64_t *values);
/* The reverse of term_tabulated, for a term that is a constant or unary in `decision`. Holes get arbitrary
 * values. */
void term_values(Store *store, const Term *term, uint32_t decision, int64_t *values);
/* values[index - first], the index clamped. */
const Term *term_lookup(Store *store, const Term *index, int64_t first, const Data *values);
/* The OP_TABLE2 `table` at other arguments. */
const Term *term_lookup2(Store *store, const Term *table, const Term *row, const Term *column);
/* The term as a table if it is over one small decision, or over two with `pairs` or a two-dimensional
 * table among its parts; else itself. */
const Term *term_tabulate(Store *store, const Term *term, bool pairs);

/* ---- The other operators (operators.c) ---- */

const Term *term_element(Store *store, const Term *index, int64_t first, const Term *const *items,
                         size_t count);
/* `op` is OP_TIMES, OP_DIV, OP_MOD or OP_POW. */
const Term *term_binary(Store *store, Op op, const Term *a, const Term *b);
const Term *term_abs(Store *store, const Term *term);
const Term *term_index(Store *store, const Term *const *flags, size_t count);
const Term *term_list(Store *store, const Term *const *items, size_t count);
/* The term with `parts[i]` in place of its part i. */
const Term *term_rebuild(Store *store, const Term *term, const Term *const *parts);

/* ---- Evaluation (evaluate.c) ---- */

/* The value where decision d has `values[d]`. Walks the term as a tree. An unknown global counts as true. */
int64_t term_value(const Term *term, const int64_t *values);
/* The value of a term that is neither a decision nor a global, where part i has the value `operands[i]`. */
int64_t term_compute(const Term *term, const int64_t *operands);
/* Bounds of a term from bounds of its parts, which are at `ranges[part->id]`, or in the parts themselves
 * if `ranges` is NULL. Exact when the parts are fixed, except for globals. Not for OP_VAR. */
Range term_range(const Term *term, const Range *ranges);

/* +1 if raising part `slot` never lowers the term, -1 if it never raises it, else 0. */
int term_monotonicity(const Term *term, size_t slot);

static inline const Term *term_part(const Term *term, size_t i) {
    return term->parts[i].term;
}

static inline bool term_is_bool(const Term *term) {
    return term->bounds.lo >= 0 && term->bounds.hi <= 1;
}

static inline bool term_has_only_bools(const Term *term) {
    for (size_t i = 0; i < term->count; i++)
        if (!term_is_bool(term_part(term, i)))
            return false;
    return true;
}

static inline bool term_has_part(const Term *term, const Term *part) {
    for (size_t i = 0; i < term->count; i++)
        if (term_part(term, i) == part)
            return true;
    return false;
}

/* Whether a core (see Affine) is its first part less its second. */
static inline bool term_is_difference(const Term *core) {
    return core->op == OP_SUM && core->count == 2 && core->parts[0].coef == 1 && core->parts[1].coef == -1;
}

/* The b of a term 1 - b with b Boolean, or NULL. */
static inline const Term *term_negated(const Term *term) {
    bool is_not = term->op == OP_SUM && term->count == 1 && term->constant == 1 && term->parts[0].coef == -1;
    return is_not && term_is_bool(term_part(term, 0)) ? term_part(term, 0) : NULL;
}

static inline IntSet term_set(const Term *term) {
    return (IntSet){(const Range *)term->data->values, term->data->count / 2};
}

/* False for a term that was rewound, unless another has taken both its id and its address. */
static inline bool store_has(const Store *store, const Term *term) {
    return term->id < store->terms.count && store->terms.items[term->id] == term;
}

static inline const Decision *store_at(const Store *store, uint32_t decision) {
    return &store->decisions.items[decision];
}

static inline bool store_is_full(const Store *store) {
    return store->bytes > store->byte_limit;
}

/* Whether a capped store has passed a limit, counting `pending` operands of a term under construction. It
 * then overflows, and each constructor that may return a constant does so at once. So not even one constraint
 * can take more than the budget. */
static inline bool store_is_exhausted(Store *store, size_t pending) {
    if (!store->is_capped || (store->bytes + BYTES_PER_PART * (int64_t)pending <= store->byte_limit &&
                              store->work <= store->work_limit))
        return false;
    store->bytes = max64(store->bytes, store->byte_limit + 1);
    store->overflow = true;
    return true;
}

static inline Range decision_bounds(const Store *store, uint32_t decision) {
    return store_at(store, decision)->term->bounds;
}

static inline bool decision_is_small(const Decision *decision) {
    return range_span(decision->term->bounds) <= SMALL_SPAN;
}

/* Whether the term is a function of one small decision, `support[0]`, that is cheap to evaluate. */
static inline bool term_is_unary(const Store *store, const Term *term) {
    return term->arity == 1 && term->size <= 3 && decision_is_small(store_at(store, term->support[0]));
}

/* Loops with `value` at each member of a set with finite ends. `break` leaves only the current range. */
#define VALUES_EACH(value, set)                                                                          \
    for (size_t value##_range = 0; value##_range < (set).count; value##_range++)                         \
        for (int64_t(value) = (set).ranges[value##_range].lo; (value) <= (set).ranges[value##_range].hi; \
             (value)++)

#endif
