/* The tuned numbers, as the passes above this folder take them. */
#ifndef REWRITE_SELECT_LIMITS_H
#define REWRITE_SELECT_LIMITS_H

#include "rewrite/nogoods/nogoods.h"
#include "rewrite/select/tuning.h"

/* The numbers for the settings' effort, with their overrides. */
Tuning tuning_of_settings(const Settings *settings);
/* Cuts the budgets of work to those of the next lower effort. */
void tuning_ease(Tuning *tuning, const Settings *settings);
NogoodLimits nogood_limits(const Problem *problem, const Settings *settings, const Tuning *given);

#endif
