/* What becomes of each candidate mapping: it is derived in the variants that make sense, and the best of them
 * is offered for selection. */
#ifndef REWRITE_CANDIDATES_H
#define REWRITE_CANDIDATES_H

#include "mappings/propose.h"
#include "rewrite/derive/derive.h"
#include "rewrite/select/select.h"

/* Its owner calls court_free. */
typedef struct {
    Plan *plan;
    Problem *problem;
    const Settings *settings;
    Deriver deriver;
    Selector selector;
    Request request;
    int64_t barren_end;
    bool hinted;
    bool has_nogoods;  /* they cover what a mapping can say of two two-valued decisions */
    uint32_t *blocked; /* per root, for this request */
    Indices blockers;
    VEC(bool) known; /* per term: whether it was posted or offered */
} Court;

void court_init(Court *court, Plan *plan, Problem *problem, const Settings *settings);
void court_free(Court *court);

/* Judges the candidates of one family. The request needs no judge. */
void court_hear(Court *court, Proposer *proposer, Request request);
/* Judges the user's candidates, which are posted even if they seem not to pay. */
void court_hear_hints(Court *court, Proposer *proposer, int64_t work_end);

#endif
