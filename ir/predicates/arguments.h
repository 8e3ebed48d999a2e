/* The arguments of one constraint, by role, as terms and constants. Arrays of terms that are returned live in
 * the store's scratch arena. */
#ifndef IR_PREDICATES_ARGUMENTS_H
#define IR_PREDICATES_ARGUMENTS_H

#include "ir/predicates/predicates.h"
#include "ir/problem.h"

/* Sets with more possible members than this are not taken apart. */
enum { UNIVERSE_LIMIT = 256 };

struct Arguments {
    Problem *problem;
    Store *store;
    const ConstraintItem *constraint;
    Match match;
    const Expr *roles[MAX_ROLES]; /* as written */
    size_t count;
    const Data **constants; /* per Decl: a cache for argument_data */
};

Arguments arguments_of(Problem *problem, const ConstraintItem *constraint, Match match,
                       const Data **constants);

const Term *argument_term(const Arguments *arguments, size_t role);
const Term **argument_terms(const Arguments *arguments, size_t role);
/* The items of an array, or NULL if one is a variable. */
const Data *argument_data(const Arguments *arguments, size_t role);
/* Where an array of `length` items starts, from a role that is that index or the index set. False if the set
 * does not fit. */
bool argument_first(const Arguments *arguments, size_t role, size_t length, int64_t *first);
/* The values that any set among the arguments may hold. False if a set is opaque or they are too many. */
bool arguments_universe(const Arguments *arguments, IntSet *universe);
/* Whether a set that is not opaque holds the value. */
const Term *set_member(Problem *problem, const Expr *set, int64_t value);

static inline const Expr *argument(const Arguments *arguments, size_t role) {
    return problem_resolve(arguments->problem, arguments->roles[role]);
}

static inline size_t argument_length(const Arguments *arguments, size_t role) {
    return argument(arguments, role)->count;
}

static inline int argument_variant(const Arguments *arguments) {
    return arguments->match.predicate->variant;
}

static inline bool universe_is_small(IntSet universe) {
    return intset_size(universe) <= UNIVERSE_LIMIT &&
           (universe.count == 0 ||
            range_within(intset_bounds(universe), (Range){-SOLVER_LIMIT, SOLVER_LIMIT}));
}

/* Room for terms that lasts until the constraint has been read. */
static inline const Term **scratch_terms(Store *store, size_t count) {
    return ARENA_NEW(&store->scratch, const Term *, count);
}

#endif
