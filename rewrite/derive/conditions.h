/* The parts of a derivation. Each returns a Boolean term that builtins can express.
 *
 * A rule is a function named rule_NAME, under a comment with its pattern and its result. If the pattern does
 * not fit, a rule that derives returns NULL, and one that simplifies returns its argument. Otherwise it notes
 * its name in Deriver.rules, and whoever discards its result restores that set. */
#ifndef REWRITE_DERIVE_CONDITIONS_H
#define REWRITE_DERIVE_CONDITIONS_H

#include "rewrite/derive/derive.h"

static inline void use_rule(Deriver *deriver, Rule rule) {
    deriver->rules |= (RuleSet)1 << rule;
}

static inline const Term *by_rule(Deriver *deriver, Rule rule, const Term *result) {
    use_rule(deriver, rule);
    return result;
}

static inline bool is_narrow(const Deriver *deriver, const Term *term) {
    return term->is_expressible && deriver->strategy.is_narrow(&deriver->strategy, term);
}

/* monotone.c: a condition under which σ(term) >= term for a direction of +1, <= for -1, and = for 0. */
const Term *monotone_condition(Deriver *deriver, const Term *term, int direction);
/* The same for an argument of a constraint or function, with the name of the rule noted. */
const Term *argument_condition(Deriver *deriver, const Term *argument, int direction);
/* The `and` of the terms, whose vector is freed. */
const Term *conjunction_of(Store *store, Terms *conjuncts);

/* global_rules.c: monotone_condition for a global. */
const Term *global_condition(Deriver *deriver, const Term *global, int direction);

/* contents.c: for a mapping with row changes; else NULL. */
const Term *rule_row_contents(Deriver *deriver, const Term *constraint);

/* overlap.c: notes the values that the conditions so far leave to the moved decisions. */
void overlap_begin(Deriver *deriver);

/* True if, on those values, the image of the constraint is a constraint; else NULL. */
const Term *rule_within_domains(Deriver *deriver, const Term *constraint);

/* Whether that rule was needed, and the domains gave the only conditions. */
bool overlap_keeps_all(const Deriver *deriver);

/* Whether all constraints were kept so, and the objective is its own image on those values too. */
bool overlap_keeps_objective(Deriver *deriver);

/* Whether no solution is its own image. Ends the use of the overlap. */
bool overlap_rules_out_tie(Deriver *deriver);

/* scond.c: fills `conditions`. False if they cannot hold, or are too many. */
bool scond_collect(Deriver *deriver);

/* ocond.c. `same_objective` is set if σ never changes f, and `by_keys_alone` if ocond is only the keys. */
const Term *ocond_of(Deriver *deriver, bool *same_objective, bool *by_keys_alone);

/* facts.c: a condition that is the same on every solution. */
const Term *simplified_by_facts(Deriver *deriver, const Term *condition);
/* The constant that a sum is on every solution, or else the sum. */
const Term *rule_known_value(Deriver *deriver, const Term *term);

/* x < y for x <= y, where the two are never equal; else the literal itself. */
const Term *rule_distinct_strict(Deriver *deriver, const Term *literal);
/* Drops the conjuncts that follow from the others on every solution. False if they contradict. */
bool rule_transitivity(Deriver *deriver, Terms *conjuncts);

/* tabulate.c: a term that is the same as db on every solution, and that is smaller or propagates more. */
const Term *rule_tabulation(Deriver *deriver, const Term *db);

#endif
