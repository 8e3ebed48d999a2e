/* The functions that the predicate table points to. Each comment lists the roles. */
#ifndef IR_PREDICATES_MEANINGS_H
#define IR_PREDICATES_MEANINGS_H

#include "ir/predicates/arguments.h"

typedef enum { RELATION_EQ, RELATION_NE, RELATION_LE, RELATION_LT, RELATION_GE, RELATION_GT } Relation;
typedef enum { SET_UNION, SET_INTERSECT, SET_DIFF, SET_SYMDIFF } SetOperation;
/* Where a predicate's roles say that an array starts. */
typedef enum { FIRST_IS_ONE, FIRST_GIVEN } First;
typedef enum { COVER_OPEN, COVER_CLOSED, COVER_BY_FLAG } Cover;

/* Longer arrays would give terms that are too deep, or too many. */
enum { CHAIN_LIMIT = 90, EXPANSION_LIMIT = 1 << 22 };

typedef const Term *Condition(const Arguments *arguments);
typedef const Term *Value(const Arguments *arguments, int64_t result);

const Term *term_related(Store *store, Relation relation, const Term *a, const Term *b);
/* That one of `first` holds before any of `second` does. Overwrites `second`. */
const Term *term_precedes(Store *store, const Term **first, const Term **second, size_t count);
/* Whether the terms are one of the rows. Leaves temporaries in the scratch arena. */
const Term *term_table(Store *store, const Term **x, size_t width, const Data *rows);

/* ---- meaning_builtins.c ---- */
Condition holds_comparison; /* a, b; the variant is the Relation */
Condition holds_linear;     /* coefficients, x, bound */
Value value_solved;         /* the same, solved for x[result] */
Condition holds_bool_sum;   /* x, bound */
Condition holds_clause;     /* positive, negative */
Condition holds_connective; /* x; or a, b; the variant is OP_MIN or OP_MAX */
Condition holds_parity;     /* x */
Value value_same;           /* a, result */
Value value_not;            /* a, result */
Value value_abs;            /* a, result */
Value value_binary;         /* a, b, result; the variant is the Op */
Condition defined_binary;
Value value_extremum; /* x, result */
Value value_element;  /* index, x, [first], result; the variant is a First */
Condition defined_element;
Value value_element2d; /* row, column, x, rows, columns, [how many rows, columns], result */
Condition defined_element2d;
Value value_if_then_else;  /* conditions, x, result */
Value value_arg_max;       /* x, first, 1 or for the minimum -1, result */
Condition holds_indicator; /* x, b: x <= 0 unless b is 1 */

/* ---- meaning_sets.c ---- */
Condition holds_set_in;       /* x, set */
Condition holds_set_relation; /* a, b */
Value value_set_card;         /* set, result */
Value value_set_operation;    /* a, b, result */
Value value_set_element;      /* index, sets, result */
Value value_set_selection;    /* indices, sets, result: the union of those sets */
Condition holds_set_selection;
Condition holds_set_of_flags;  /* flags, first, set */
Condition holds_disjoint;      /* sets, [their union] */
Condition holds_distinct_sets; /* sets */
Condition holds_set_precede;   /* sets, s, t */
Condition holds_set_channel;   /* x or sets, first of them, sets, first of them: j is in the i-th iff i is in
                                  the j-th */

/* ---- meaning_linear.c: globals that are systems of equations ---- */
Value value_knapsack;     /* weights, profits, x, the two totals */
Condition holds_knapsack; /* the same */
Condition holds_flow;     /* flows, arcs, balances, first node, [weights, cost] */
Value value_flow_cost;    /* the same */

/* ---- meaning_counting.c: globals that are sums or connectives ---- */
Value value_count;              /* x, value, result */
Value value_among;              /* x, set, result */
Condition holds_count_bound;    /* x, value, bound */
Value value_cardinality;        /* x, cover, counts */
Condition holds_closed;         /* x, cover */
Condition holds_low_up;         /* x, cover, low, up, [closed]; the variant is a Cover */
Value value_load;               /* bins, weights, first, loads */
Condition holds_bins_in_range;  /* the same */
Condition holds_bin_capacity;   /* bins, weights, capacity */
Condition holds_bin_capacities; /* bins, weights, first, capacities */
Condition holds_distinct_but_0; /* x */
Condition holds_sorted;         /* x, y */
Condition holds_among_seq;      /* x, set or Boolean, window, least, most */
Value value_nvalue;             /* x, result */
Condition holds_member;         /* x, value */
Condition holds_chain;          /* x; the variant relates neighbours */
Condition holds_lex;            /* x, y, strict */
Condition holds_precede;        /* x, s, t */
Condition holds_precede_chain;  /* x, values */
Condition holds_seq_precede;    /* x */

/* ---- meaning_globals.c: globals that stay whole ---- */
Condition holds_all_different;  /* x */
Condition holds_inverse;        /* f, first of f, g, first of g */
Condition holds_circuit;        /* x, first; the variant says whether nodes may be left out */
Value value_tour_cost;          /* x, first, costs, total */
Condition holds_costed_circuit; /* the same, then the cost at each node */
Value value_arc_cost;
Condition holds_cumulative;     /* starts, durations, demands, capacity */
Condition holds_cumulatives;    /* the same, for Gecode; may set the problem's refusal */
Condition holds_disjunctive;    /* starts, durations, strict */
Condition holds_optional_tasks; /* starts, durations, present, capacity, [demands] */
Condition holds_no_overlap;     /* x, widths, y, heights, strict */
Condition holds_table;          /* x, rows */
Condition holds_regular;        /* x, Q, S, d, q0, F */

#endif
