/* What becomes of each candidate mapping: it is derived in the variants that make sense, and the best of them
 * is offered for selection. */
#ifndef REWRITE_CANDIDATES_H
#define REWRITE_CANDIDATES_H

#include "mappings/propose.h"
#include "rewrite/derive/derive.h"
#include "rewrite/plan.h"
#include "rewrite/select/select.h"

/* Its owner calls evaluator_free. */
typedef struct {
    Plan *plan;
    Problem *problem;
    const Settings *settings;
    Deriver deriver;
    Selector selector;
    Request request;
    int64_t stall_end;
    bool hinted;
    bool has_nogoods;  /* they cover what a mapping can say of two two-valued decisions */
    uint32_t *blocked; /* per constraint, for this request */
    Indices blockers;
    VEC(bool) known; /* per term: whether it was posted or offered */
} Evaluator;

void evaluator_init(Evaluator *evaluator, Plan *plan, Problem *problem, const Settings *settings,
                    const Tuning *tuning);
void evaluator_free(Evaluator *evaluator);

/* Evaluates the candidates of one family. The request needs no callback. */
void evaluate_family(Evaluator *evaluator, Proposer *proposer, Request request);
/* Evaluates the user's candidates, which are posted even if they seem not to pay. */
void evaluate_hints(Evaluator *evaluator, Proposer *proposer, int64_t work_end);

#endif
