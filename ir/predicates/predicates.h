/* The one table of predicates: for each name and arity, its signature and what it means. */
#ifndef IR_PREDICATES_PREDICATES_H
#define IR_PREDICATES_PREDICATES_H

#include "base/source.h"
#include "ir/term/term.h"
#include "parser/ast.h"

enum { MAX_ROLES = 8 };

typedef struct Arguments Arguments;

typedef enum {
    TRAIT_BUILTIN = 1, /* part of FlatZinc, so that other arguments are an error */
    TRAIT_MIP = 2,     /* MIP solvers read it */
    TRAIT_REIFIED = 4, /* one more argument follows the signature, and is the truth of the condition */
    TRAIT_SOLVES = 8,  /* a weighted sum that may define any of its variables, with `value` */
} Trait;

/* A predicate holds if its condition does, and each result equals its value. The results are the last role:
 * a scalar, the items of an array, or the members of a set. Either function may be NULL, and either may
 * return NULL for arguments it does not understand. With neither, the meaning is unknown. */
typedef struct {
    const char *names; /* separated by spaces */
    /* One letter for each argument. b, i, s, f: a Boolean, integer, set or float; c, k: a constant integer or
     * set. A capital is an array of such, as long as the array before it if it follows a '='. */
    const char *signature;
    /* The position of each argument that the functions read; NULL for the same order. T, F and M are the
     * constants 1, 0 and -1. A small letter, from a for position 0, is an array of two neighbouring
     * arguments. */
    const char *roles;
    const Term *(*condition)(const Arguments *arguments);
    const Term *(*value)(const Arguments *arguments, int64_t result);
    int variant; /* for the functions */
    unsigned traits;
} Predicate;

typedef enum { FORM_PLAIN, FORM_REIF, FORM_IMP } Form;

typedef struct {
    const Predicate *predicate; /* NULL if there is no row for the name with these arguments */
    Form form;                  /* unless plain, the last argument is the control */
} Match;

typedef struct {
    Match match;
    uint32_t arity;
} Overload;

/* The rows for each of a model's predicate names. Its owner calls matcher_free. */
typedef struct {
    const Model *model;
    VEC(Overload) overloads;
    Indices first; /* per name, and one more */
} Matcher;

void matcher_init(Matcher *matcher, const Model *model);
void matcher_free(Matcher *matcher);
Match matcher_match(const Matcher *matcher, const ConstraintItem *constraint);

/* Checks the arguments of every builtin. On failure `error` gets the message. */
Status predicates_check(const Model *model, const Source *source, Text *error);

/* The rows; the last has no names. */
const Predicate *predicate_table(void);

#endif
