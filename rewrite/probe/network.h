/* The terms of a problem as a network of propagators, with backtrackable domains. Every term has bounds, and
 * a decision with a small span has a set of values too. It only imitates a solver, to estimate what one would
 * do: nothing that is posted relies on it. */
#ifndef REWRITE_PROBE_NETWORK_H
#define REWRITE_PROBE_NETWORK_H

#include "ir/problem.h"

enum { SET_SPAN = 1024, SET_BITS = 64 };

/* What happened to a domain. Each implies those before it. */
typedef enum { EVENT_VALUE, EVENT_BOUND, EVENT_FIXED } Event;

typedef struct {
    uint32_t term : 30;
    Event event : 2; /* the least that wakes it */
    /* The term asks whether its part is in lo..hi, or outside, and sleeps while both are possible. Any other
     * has lo > hi. */
    int32_t lo, hi;
} Watch;

/* Cheap propagators run first, so that a wide one sees many changes at once. */
typedef enum { QUEUE_CHEAP, QUEUE_WIDE, QUEUE_GLOBAL, QUEUE_COUNT } QueueKind;

/* Of term ids, linked through Node.next. Term 0 is a constant, so 0 stands for none. */
typedef struct {
    uint32_t first, last;
} Queue;

typedef struct {
    int64_t *place;
    int64_t before;
} Undo;

/* Per term. */
typedef struct {
    int64_t *words;   /* of a decision its values, of a Boolean table those that make it true, of a global its
                         marks */
    int64_t size;     /* the number of those values of a decision */
    int64_t entailed; /* its propagator has nothing left to do */
    uint32_t first_watch;
    uint32_t next; /* in its queue */
    uint8_t queue; /* a QueueKind */
    bool is_live, is_queued;
} Node;

/* Its owner calls network_free. */
typedef struct {
    const Problem *problem;
    Arena arena;
    size_t count; /* of terms */
    Range *ranges;
    Node *nodes; /* and one more */
    Watch *watches;
    Queue queues[QUEUE_COUNT];
    VEC(Undo) trail;
    Integers scratch;
    const Term *running; /* the propagator, which stays here if it fails; else NULL */
    bool runs_extra;     /* the propagator that is running is not one of the problem's */
    int64_t extra_cuts;  /* how often such a one has failed, or narrowed a term of the problem */
    int64_t size;        /* the operands of all propagators */
    int64_t work;
} Network;

/* For the problem's constraints and `extra`, not yet propagated. False if it has a predicate, variable or
 * number that the network cannot hold. */
bool network_init(Network *network, const Problem *problem, const Terms *extra);
void network_free(Network *network);

/* These return false on failure, as do the propagators. */
bool network_narrow(Network *network, const Term *term, Range range);
/* Removes a value, as far as the domains at and below the term can say so. */
bool network_exclude(Network *network, const Term *term, int64_t value);
/* Runs to a fixpoint, or pauses once the work passes `work_end`. After a failure, call network_undo. */
bool network_propagate(Network *network, int64_t work_end);
/* Goes back to where the trail had this length. */
void network_undo(Network *network, size_t mark);

bool network_allows(Network *network, const Term *term, int64_t value);
/* The least value from `value` on that the term may have, or one past its upper bound. */
int64_t network_next(const Network *network, const Term *term, int64_t value);
/* Keeps the values of a decision with a set that are in `mask`, or with `flip` of -1 those that are not. */
bool network_mask(Network *network, const Term *decision, const int64_t *mask, int64_t flip);

/* Schedules the propagators that a change to the term concerns. */
void network_wake(Network *network, const Term *term, Event event);

/* operators.c and globals.c */
bool propagate_operator(Network *network, const Term *term);
bool propagate_global(Network *network, const Term *global);

static inline void network_set(Network *network, int64_t *place, int64_t value) {
    VEC_PUSH(&network->trail, (Undo){place, *place});
    *place = value;
}

static inline Range range_in(const Network *network, const Term *term) {
    return network->ranges[term->id];
}

static inline bool is_fixed_in(const Network *network, const Term *term) {
    return network->ranges[term->id].lo == network->ranges[term->id].hi;
}

static inline bool has_value_set(const Network *network, const Term *term) {
    return term->op == OP_VAR && network->nodes[term->id].words;
}

/* For a value within the bounds of a decision with a set. */
static inline bool set_has(const Network *network, const Term *decision, int64_t value) {
    size_t index = (size_t)(value - decision->bounds.lo);
    return (uint64_t)network->nodes[decision->id].words[index / SET_BITS] >> index % SET_BITS & 1;
}

static inline size_t set_words(const Term *decision) {
    return (size_t)(range_span(decision->bounds) + SET_BITS - 1) / SET_BITS;
}

static inline int64_t network_size_of(const Network *network, const Term *term) {
    return has_value_set(network, term) ? network->nodes[term->id].size : range_span(range_in(network, term));
}

/* Loops with `value` at each value that the term may have. The body may remove them. */
#define DOMAIN_EACH(value, network, term)                                                    \
    for (int64_t(value) = range_in(network, term).lo; (value) <= range_in(network, term).hi; \
         (value) = network_next(network, term, (value) + 1))

#endif
