/* What each FlatZinc predicate means on fixed values, written from the solvers' definitions. Nothing in this
 * folder includes from ir/, mappings/ or rewrite/, so a mistake there cannot be repeated here by reuse. */
#ifndef TESTS_ORACLE_CHECKER_MEANING_H
#define TESTS_ORACLE_CHECKER_MEANING_H

#include "base/intset.h"

__extension__ typedef __int128 Wide;

/* A set is held as a mask with one bit for each possible member, and a float as twice its value. */
enum { LEAST_MEMBER = -8, GREATEST_MEMBER = 40 };

/* Solvers disagree on tasks of duration 0, negative exponents, bool_clause_imp and the order of sets. What
 * fzndom adds must be right under both readings. */
typedef enum { READING_STANDARD, READING_GECODE } Reading;

typedef struct {
    const uint32_t *slots; /* a scalar has one */
    size_t count;
    const IntSet *set; /* a constant set, which need not fit a mask; else NULL */
} Argument;

typedef enum { IS_EQ, IS_NE, IS_LE, IS_LT, IS_GE, IS_GT } Relation;

/* A predicate applied to values. */
typedef struct {
    const Argument *args; /* in the order that the evaluator expects */
    size_t count;
    const int64_t *values; /* per slot */
    int variant;
    Reading reading;
} Fact;

/* An evaluator returns a truth value. That of a function returns what its last argument must be. */
typedef int64_t Evaluator(const Fact *fact);
#define UNDEFINED INT64_MIN

/* A signature has a letter for each argument; arrays have capitals.
 *   i X  integer variables     b B  Boolean variables    s Z  set variables      f  float variable
 *   k K  integer constants     L    Boolean constants    v V  constant sets      r  an array's index set
 *   D    variables >= 0        W    constants >= 0       c    a capacity         o  a first index
 *   C    distinct values       N    a count for each     M, U least and greatest counts
 *   T, R rows of integers, of Booleans                   t    a Boolean constant
 *   q, a, A, z, F              an automaton's states, symbols, transitions, start and accepting states
 *   E    conditions, of which the last is true           O    a capacity for each of N's bins
 *   J, I the two ends of each arc, and each node's balance    Q  a cost for each pair of nodes
 *   g    the number of a grid's rows or columns          m    1 or -1
 *   Y, P integer and Boolean variables, of any number    G, H grids of each    h  an index set of one */
typedef struct {
    const char *names; /* separated by spaces */
    const char *signature;
    Evaluator *evaluate;
    int variant;
    bool is_function;
    /* For each argument of the evaluator, its written position, or 'T', 'F' or 'M' for a 1, 0 or -1 that is
     * not written. NULL if they are as written. */
    const char *order;
} Meaning;

typedef struct {
    const Meaning *rows;
    size_t count;
} Meanings;

typedef enum { FORM_PLAIN, FORM_REIF, FORM_IMP } Form;

Meanings builtin_meanings(void);
Meanings global_meanings(void);
Meanings set_global_meanings(void);

enum { MEANING_TABLES = 3 };

static inline Meanings meaning_table(size_t index) {
    return index == 0 ? builtin_meanings() : index == 1 ? global_meanings() : set_global_meanings();
}

/* NULL if the predicate is not known with that many arguments. */
const Meaning *meaning_find(const char *name, size_t arity, Form *form);
/* False for forms that no solver has and whose meaning would be a guess. */
bool meaning_has_form(const Meaning *meaning, Form form);
/* Whether a list of words, separated by spaces, has the first `length` bytes of `word`. */
bool has_word(const char *words, const char *word, size_t length);

bool related(int relation, int64_t a, int64_t b);
bool fact_has_member(const Fact *fact, size_t arg, int64_t member);
/* coefficients * variables, related to a bound */
Evaluator linear_holds;

static inline const char *form_suffix(Form form) {
    return form == FORM_PLAIN ? "" : form == FORM_REIF ? "_reif" : "_imp";
}

static inline int64_t item(const Fact *fact, size_t arg, size_t index) {
    return fact->values[fact->args[arg].slots[index]];
}

static inline int64_t scalar(const Fact *fact, size_t arg) {
    return item(fact, arg, 0);
}

static inline size_t length(const Fact *fact, size_t arg) {
    return fact->args[arg].count;
}

static inline bool is_position(const Fact *fact, size_t arg, int64_t position) {
    return position >= 0 && position < (int64_t)length(fact, arg);
}

/* A first index, given as a number or as the index set. */
static inline int64_t first_index(const Fact *fact, size_t arg) {
    const IntSet *set = fact->args[arg].set;
    return set && set->count ? set->ranges[0].lo : scalar(fact, arg);
}

static inline bool mask_has(int64_t mask, int64_t member) {
    return member >= LEAST_MEMBER && member <= GREATEST_MEMBER && (mask >> (member - LEAST_MEMBER) & 1);
}

#endif
