/* What is told of a run, in the words that the explanation and the report share. An Account borrows all
 * that it points to. Functions append to `out`. */
#ifndef EMIT_EXPLAIN_ACCOUNT_H
#define EMIT_EXPLAIN_ACCOUNT_H

#include "base/source.h"
#include "emit/additions.h"
#include "emit/print/print.h"
#include "rewrite/plan.h"

typedef struct {
    const Source *source;
    const Settings *settings;
    const Model *model;
    const Additions *additions;
    const char *summary;
    const Problem *problem; /* NULL if no family was selected */
    const Plan *plan;       /* NULL then too, and after a refusal */
    Printer *printer;       /* set with the plan */
} Account;

/* The four things that are said of a constraint. */
typedef enum { FACET_DB, FACET_MAPPING, FACET_SCOND, FACET_OCOND, FACET_COUNT } Facet;

const char *facet_name(Facet facet);
/* `limit` is in bytes, as for print_start. */
void account_facet(Text *out, const Account *account, const Breaker *breaker, Facet facet, size_t limit);

/* The order f' has levels, which are compared in turn: the objective, each tie-breaking sum, and each run of
 * decisions with one direction. */
typedef struct {
    const char *kind;    /* "objective", "sum" or "decisions" */
    const char *better;  /* "larger", "smaller", or "preferred" for values that are listed best first */
    const Term *term;    /* NULL for decisions */
    size_t first, count; /* of Order.keys */
} Level;

typedef VEC(Level) Levels;

/* The caller frees the vector. */
Levels account_levels(const Account *account);
void account_level(Text *out, const Account *account, const Level *level, size_t limit);

/* How many posted constraints used the rule. */
size_t account_rule_uses(const Account *account, Rule rule);

static inline size_t account_posted(const Account *account) {
    return account->plan ? account->plan->breakers.count : 0;
}

#endif
