/* The named rules by which scond and ocond are derived and db is simplified. */
#ifndef REWRITE_DERIVE_RULES_H
#define REWRITE_DERIVE_RULES_H

#include <stdint.h>

typedef enum {
    RULE_UNCHANGED,
    RULE_SUBSUMED,
    RULE_DOMAIN,
    RULE_IMAGE,
    RULE_LINEAR,
    RULE_MONOTONE,
    RULE_ELEMENT,
    RULE_ALL_DIFFERENT,
    RULE_RESOURCE_SHIFT,
    RULE_SAME_ARGUMENTS,
    RULE_CANCELLATION,
    RULE_PIECEWISE,
    RULE_TIE_BREAK,
    RULE_LEX,
    RULE_CHANNEL,
    RULE_DISTINCT,
    RULE_BOUNDS,
    RULE_TRANSITIVITY,
    RULE_TABULATION,
    RULE_VALUE_MOVE,
    RULE_OBJECTIVE_BOUND,
    RULE_DUAL_OBJECTIVE,
    RULE_PREFIX_COUNT,
    RULE_WITHIN_DOMAINS,
    RULE_LOST_LITERAL,
    RULE_RESOURCE_MIRROR,
    RULE_START,
    RULE_REVERSAL,
    RULE_ROUTE_EXCHANGE,
    RULE_SAME_ROWS,
    RULE_ROW_CONTENTS,
    RULE_COUNT,
} Rule;

/* Has bit `1 << rule` for each rule in it. */
typedef uint64_t RuleSet;
_Static_assert(RULE_COUNT < 64, "a RuleSet has a bit for each rule");

const char *rule_name(Rule rule);
/* One line for a reader who has the paper at hand. */
const char *rule_description(Rule rule);

#endif
