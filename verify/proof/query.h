/* Proving one goal from a theory, with as few of its facts as will do. */
#ifndef VERIFY_PROOF_QUERY_H
#define VERIFY_PROOF_QUERY_H

#include "verify/proof/smt.h"

typedef enum {
    VERDICT_PROVED,
    VERDICT_SLOW,    /* the solver needs more time */
    VERDICT_STUCK,   /* more time will not help */
    VERDICT_REFUTED, /* some assignment satisfies the premise and every fact, but not the goal */
} Verdict;

/* The fields up to `focus` are set, and may change between goals; the rest start zeroed. The owner calls
 * query_free. */
typedef struct {
    Dag *dag;
    Smt *smt;
    int64_t patience; /* milliseconds for each call of the solver */
    const Theory *theory;
    const Node *premise;
    const Memo *focus; /* the live nodes above the variables that matter most, or NULL */
    bool may_hide; /* whether to try first with free variables in place of large nodes outside the focus */
    Memo seen, above, hidden, focused, asked;
    Text commands;
    Text assignment; /* after VERDICT_REFUTED, a line for each variable */
} Query;

/* Whether the premise and the facts imply the goal. `hints` are facts that are likely to be needed. Unless
 * `thorough`, only facts near the goal are tried, and nothing is refuted. */
Verdict query_prove(Query *query, const Node *goal, const Nodes *hints, bool thorough);
void query_free(Query *query);

#endif
