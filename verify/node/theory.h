/* A set of facts, indexed from the variables upwards, and substitutions over it. */
#ifndef VERIFY_NODE_THEORY_H
#define VERIFY_NODE_THEORY_H

#include "verify/node/node.h"

typedef struct {
    uint32_t stamp;
    const Node *value;
} MemoEntry;

/* A map from nodes to nodes that is cleared in one step. A zeroed one is empty; its owner frees `entries`. */
typedef struct {
    VEC(MemoEntry) entries;
    uint32_t stamp;
} Memo;

void memo_set(Memo *memo, const Node *key, const Node *value);

static inline const Node *memo_get(const Memo *memo, const Node *key) {
    bool has = key->id < memo->entries.count && memo->entries.items[key->id].stamp == memo->stamp;
    return has ? memo->entries.items[key->id].value : NULL;
}

static inline void memo_clear(Memo *memo) {
    memo->stamp++;
}

/* Appends the node and those below it that are not yet in `seen`, operands first, and puts them there. */
void nodes_below(const Node *node, Memo *seen, Nodes *out);

typedef struct {
    const Node *node; /* a Boolean */
    uint32_t offset;  /* of the item in the output that it came from */
    bool implied;     /* it follows from the facts that are not, so a witness need not keep it */
} Fact;

typedef VEC(Fact) Facts;

/* Appends the conjuncts of the fact, unless it is plainly true. */
void facts_add(Facts *facts, Fact fact);

typedef struct {
    Facts facts;
    size_t indexed;      /* the ids of the nodes that existed when it was indexed are below this */
    uint32_t *fact_of;   /* per node: 1 + an index into `facts`, or 0 */
    bool *live;          /* per node: whether it is at or below a fact or another root */
    uint32_t *first_use; /* per node, and one more */
    const Node **uses;   /* the live nodes that have it as an operand */
} Theory;

/* Drops repeats from `theory->facts`, and fills in the rest. The owner calls theory_free. */
void theory_index(Theory *theory, const Dag *dag, const Nodes *roots);
void theory_free(Theory *theory);
/* NULL if the node is no fact. */
const Fact *theory_fact(const Theory *theory, const Node *node);
/* Appends the facts at or above the node that are not yet in `seen`, and puts there all that it passes. */
void theory_above(const Theory *theory, const Node *node, Memo *seen, Nodes *facts);
/* Appends the facts that have no other variables than these. `seen` is cleared first. */
void theory_within(const Theory *theory, const Nodes *variables, Memo *seen, Nodes *facts);

/* Replaces variables, all at once. The result is right only where each image is in its variable's domain.
 * The first two fields are set and the rest zeroed; its owner calls replacement_free. */
typedef struct {
    Dag *dag;
    const Theory *theory; /* if not NULL, the work is only that of the live nodes that change */
    Memo images, reached;
    Nodes facts; /* those of the theory that have a replaced variable */
} Replacement;

void replacement_clear(Replacement *replacement);
void replacement_free(Replacement *replacement);
/* All variables are bound before the first image is asked for. */
void replacement_bind(Replacement *replacement, const Node *variable, const Node *image);
/* False only if the node has no replaced variable. */
bool replacement_reaches(const Replacement *replacement, const Node *node);
const Node *replaced(Replacement *replacement, const Node *node);

#endif
