/* What the checker takes each predicate to mean. These files are trusted, and share nothing with ir/. */
#ifndef VERIFY_MODEL_MEANING_H
#define VERIFY_MODEL_MEANING_H

#include "verify/model/cells.h"

enum { MOST_ARGUMENTS = 7, LARGEST_EXPANSION = 1 << 21 };

typedef enum { IS_EQ, IS_NE, IS_LE, IS_LT, IS_GE, IS_GT } Comparison;

/* An open variable has NULL as its node. Only results can be open. */
typedef struct {
    const Expr *expr; /* resolved */
    const Node *node; /* of an integer or a Boolean */
    const Node **items;
    size_t count; /* of an array */
} Argument;

typedef struct {
    const Node **cell; /* still open */
    const Node *value;
    IntSet domain;
} Assignment;

/* A constraint under translation. It holds if all of `conditions` do, and each cell has its value. */
typedef struct {
    Cells *cells;
    Dag *dag;
    Arena *scratch;
    Argument args[MOST_ARGUMENTS];
    size_t count;
    int variant;
    const Node
        *any_time; /* if not NULL, a condition may have this variable, and then holds for all its values */
    Nodes conditions;
    Nodes implied; /* these follow from the conditions, and may spare the SMT solver a search */
    VEC(Assignment) assignments;
} Reading;

/* False if the arguments are not understood. The constraint then counts as unknown. */
typedef bool Meaning(Reading *reading);

enum { NO_RESULT = -1, ANY_RESULT = -2 };

typedef struct {
    const char *names; /* separated by spaces */
    /* A letter for each argument: i, an integer or Boolean; s, a set; c and k, constants of these; o, a first
     * index as a constant or a range. A capital is an array, after '=' as long as the array before it. */
    const char *signature;
    /* The place in the constraint of each of `args`, or T, F or M for the constant 1, 0 or -1. NULL if they
     * are as written. */
    const char *order;
    Meaning *meaning;
    int variant;
    int result; /* which of `args` is a function of the rest; ANY_RESULT: any one variable may be */
} Row;

/* The rows end with one that has no names. */
const Row *builtin_rows(void);
const Row *global_rows(void);

void reading_require(Reading *reading, const Node *condition);
/* Says that the integer or Boolean `result` equals the value. */
void reading_equate(Reading *reading, const Expr *result, const Node *value);
const Node *reading_compare(const Reading *reading, Comparison comparison, const Node *a, const Node *b);
const Node **reading_list(const Reading *reading, size_t count);
/* Of an argument with the letter o. */
int64_t reading_first(const Reading *reading, size_t argument);

#endif
