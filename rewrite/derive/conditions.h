/* The parts of a derivation. Each returns a Boolean term that builtins can express. */
#ifndef REWRITE_DERIVE_CONDITIONS_H
#define REWRITE_DERIVE_CONDITIONS_H

#include "rewrite/derive/derive.h"

/* monotone.c: a condition under which σ(term) >= term for a direction of +1, <= for -1, and = for 0. */
const Term *keeps(Deriver *deriver, const Term *term, int direction);
/* Whether a term is small enough to be written out in a cheap condition. */
bool is_narrow(const Term *term);

/* global_rules.c: the same for a global. */
const Term *global_keeps(Deriver *deriver, const Term *global, int direction);

/* scond.c: fills `conditions`. False if they cannot hold, or are too many. */
bool scond_collect(Deriver *deriver);

/* ocond.c. `same_objective` is set if σ never changes f, and `by_keys_alone` if ocond is only the keys. */
const Term *ocond_of(Deriver *deriver, bool *same_objective, bool *by_keys_alone);

/* facts.c: a condition that is the same on every solution. */
const Term *simplified_by_facts(Deriver *deriver, const Term *condition);
/* x < y for x <= y, where the two are never equal; else the literal itself. */
const Term *made_strict(Deriver *deriver, const Term *literal);
/* Drops the conjuncts that follow from the others on every solution. False if they contradict. */
bool drop_transitive(Deriver *deriver, Terms *conjuncts);

/* tabulate.c: a term that is the same as db on every solution, and that is smaller or propagates more. */
const Term *tabulated_db(Deriver *deriver, const Term *db);

#endif
