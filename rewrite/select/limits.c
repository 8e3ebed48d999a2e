#include "rewrite/select/limits.h"

static Tuning overridden(int effort, const Settings *settings) {
    Tuning tuning = tuning_for(effort);
    Text ignored = {0};
    tuning_override(&tuning, settings->tune, &ignored);
    text_free(&ignored);
    return tuning;
}

Tuning tuning_of_settings(const Settings *settings) {
    return overridden(settings->effort, settings);
}

void tuning_ease(Tuning *tuning, const Settings *settings) {
    Tuning less = overridden(settings->effort ? settings->effort - 1 : 0, settings);
    tuning->total_work = less.total_work;
    tuning->nogood_work = less.nogood_work;
    tuning->nogood_stall = less.nogood_stall;
}

NogoodLimits nogood_limits(const Problem *problem, const Settings *settings, const Tuning *given) {
    Tuning tuning = problem->is_crowded ? overridden(0, settings) : *given;
    return (NogoodLimits){.longest = settings->mode == MODE_SYM ? 0 : (size_t)tuning.nogood_length,
                          .atoms = (size_t)tuning.nogood_atoms,
                          .nogoods = (size_t)tuning.nogood_count,
                          .domains = {(uint32_t)tuning.pair_domain, (uint32_t)tuning.pair_domain,
                                      (uint32_t)tuning.triple_domain, (uint32_t)tuning.quadruple_domain},
                          .step_work = tuning.step_work,
                          .work = tuning.nogood_work,
                          .stall_limit = settings->families_given ? tuning.nogood_work : tuning.nogood_stall,
                          .reward = tuning.nogood_stall / tuning.reward_divisor,
                          .savings = settings->families_given ? tuning.nogood_work : tuning.nogood_savings,
                          .volume = tuning.nogood_volume,
                          .selective = settings->selection == SELECT_AUTO};
}
