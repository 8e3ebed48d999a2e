/* The recovered problem against the model. A mistake here may not cost an optimum in this run, but it would
 * in another. */
#include "base/rng.h"
#include "ir/term/globals.h"
#include "tests/oracle/checker/enumerate.h"
#include "tests/oracle/judge/trial.h"

#include <inttypes.h>
#include <string.h>

/* With more assignments than this, those near a solution are sampled. */
enum { ASSIGNMENT_LIMIT = 1500, SAMPLES = 300 };

static const Constraint *broken_constraint(const Problem *problem, const int64_t *values) {
    VEC_EACH (constraint, &problem->constraints)
        if (!term_value(constraint->term, values))
            return constraint;
    return NULL;
}

/* Whether the terms have one meaning that can be evaluated. */
static bool is_evaluable(const Trial *trial) {
    const Problem *problem = trial->run->problem;
    for (size_t id = 0; id < problem->term_count; id++) {
        const Term *term = problem->store.terms.items[id];
        bool used =
            problem_has_constraint(problem, term) || problem->first_use[id] < problem->first_use[id + 1];
        bool disputed = term_is_global(term, GLOBAL_CUMULATIVE) && trial->reading != READING_STANDARD;
        if (used && term->op == OP_GLOBAL && (disputed || !global_properties(term)->holds))
            return false;
    }
    VEC_EACH (decision, &problem->store.decisions)
        if (!decision->retired && !decision->movable)
            return false;
    return true;
}

static Outcome judge_point(const Trial *trial, const Point *point) {
    const Problem *problem = trial->run->problem;
    const Constraint *constraint = broken_constraint(problem, point->values);
    int64_t cost = problem->objective ? term_value(problem->objective, point->values) : point->cost;
    if (!constraint && cost == point->cost)
        return OUTCOME_SOUND;
    trial_show(trial, "solution", point->values);
    if (constraint)
        return trial_fail(trial, FAULT_RECOVERY, "breaks the constraint of constraint %d, declaration %d",
                          (int)constraint->item, (int)constraint->decl);
    return trial_fail(trial, FAULT_RECOVERY, "costs %" PRId64 ", but f is %" PRId64, point->cost, cost);
}

static Outcome judge_cells(const Trial *trial, const Solution *solution) {
    const Problem *problem = trial->run->problem;
    for (uint32_t i = 0; i < problem->model->decls.count; i++) {
        const Decl *decl = &problem->model->decls.items[i];
        uint32_t cell = problem->first_cell[i];
        if (decl->value || decl->type > TYPE_INT || cell == problem->first_cell[i + 1] ||
            !problem->cell_exact[cell])
            continue;
        int64_t value = term_value(problem->cell_terms[cell], solution->point->values);
        if (value != solution->values[i]) {
            trial_show(trial, "solution", solution->point->values);
            return trial_fail(trial, FAULT_RECOVERY, "has %s = %" PRId64 ", but its exact term is %" PRId64,
                              decl->name, solution->values[i], value);
        }
    }
    return OUTCOME_SOUND;
}

/* Assignment number `index`; false past the last. */
static bool nth_assignment(const Trial *trial, int64_t index, int64_t *values) {
    for (uint32_t d = 0; d < trial->width; d++) {
        const Decision *decision = store_at(&trial->run->problem->store, d);
        if (decision->retired)
            continue;
        values[d] = intset_nth(decision->domain, index % intset_size(decision->domain));
        index /= intset_size(decision->domain);
    }
    return index == 0;
}

static void sample_assignment(const Trial *trial, Rng *rng, int64_t *values) {
    if (trial->points.count)
        memcpy(values, trial->points.items[rng_below(rng, trial->points.count)]->values,
               trial->width * sizeof(int64_t));
    for (uint64_t changes = 1 + rng_below(rng, 4); changes > 0; changes--) {
        uint32_t d = (uint32_t)rng_below(rng, trial->width);
        const Decision *decision = store_at(&trial->run->problem->store, d);
        if (!decision->retired)
            values[d] = intset_nth(decision->domain,
                                   (int64_t)rng_below(rng, (uint64_t)intset_size(decision->domain)));
    }
}

static Outcome judge_other_assignments(Trial *trial) {
    int64_t *values = ARENA_NEW(&trial->arena, int64_t, trial->width);
    bool sampled = nth_assignment(trial, ASSIGNMENT_LIMIT, values);
    Rng rng = {0};
    for (int64_t i = 0; sampled ? i < SAMPLES : nth_assignment(trial, i, values); i++) {
        if (sampled)
            sample_assignment(trial, &rng, values);
        if (!trial_find(trial, values) && !broken_constraint(trial->run->problem, values)) {
            trial_show(trial, "assignment", values);
            return trial_fail(trial, FAULT_RECOVERY, "satisfies every constraint, but is no solution");
        }
    }
    return OUTCOME_SOUND;
}

Outcome judge_problem(Trial *trial) {
    Outcome outcome = OUTCOME_SOUND;
    for (size_t i = 0; i < trial->points.count && !outcome; i++)
        outcome = judge_point(trial, trial->points.items[i]);
    for (size_t i = 0; i < trial->solutions.count && !outcome; i += 1 + trial->solutions.count / 32)
        outcome = judge_cells(trial, &trial->solutions.items[i]);
    return outcome || !is_evaluable(trial) ? outcome : judge_other_assignments(trial);
}
