/* Runs the families in stages, each within a budget. What a stage posts is taken into account by the next. */
#include "rewrite/plan.h"

#include "rewrite/candidates.h"
#include "rewrite/derive/start.h"
#include "rewrite/routes/routes.h"
#include "rewrite/select/limits.h"
#include "rewrite/select/probing.h"

#include <assert.h>

static const Family SYMMETRIES[] = {FAMILY_VAR_SWAP, FAMILY_VAL_PERM,     FAMILY_ROW_SWAP,
                                    FAMILY_COL_SWAP, FAMILY_FLIP_SUB_SEQ, FAMILY_SHIFT_SUB_SEQ,
                                    FAMILY_REFLECT,  FAMILY_VAR_PERM};
static const Family STEPS[] = {FAMILY_SHIFT_VAL};
static const Family SINGLE_MOVES[] = {FAMILY_VALUE_MOVE};
static const Family REARRANGEMENTS[] = {FAMILY_FLIP_SUB_SEQ, FAMILY_SHIFT_SUB_SEQ, FAMILY_VAR_SWAP,
                                        FAMILY_VAL_PERM,     FAMILY_ROW_SWAP,      FAMILY_COL_SWAP,
                                        FAMILY_REFLECT,      FAMILY_VAR_PERM};

typedef struct {
    Evaluator evaluator;
    Proposer *proposer;
    Routes *routes;
    Tuning tuning;
    int64_t work_end;    /* of all families */
    size_t hinted;       /* the breakers that came of hints, which are the first */
    int64_t stall_limit; /* how much a family may spend without a result */
} Planner;

static void run_family(Planner *planner, Family family, bool symmetries_only) {
    const Settings *settings = planner->evaluator.settings;
    int64_t work = planner->evaluator.problem->store.work;
    /* Automorphisms give val_perm's candidates too. */
    unsigned served = 1U << family | (family == FAMILY_VAR_PERM ? 1U << FAMILY_VAL_PERM : 0);
    if (!(settings->families & served))
        return;
    int64_t left = planner->work_end - work;
    int64_t share = left / planner->tuning.symmetry_divisor;
    if (!symmetries_only)
        share = settings->families == 1U << family ? left : left / planner->tuning.family_divisor;
    evaluate_family(&planner->evaluator, planner->proposer,
                    (Request){.family = family,
                              .symmetries_only = symmetries_only,
                              .persistent = settings->families_given,
                              .work_end = work + share,
                              .stall_limit = planner->stall_limit,
                              .families = settings->families});
}

static void run_stage(Planner *planner, const Family *families, size_t count, bool symmetries_only) {
    for (size_t i = 0; i < count; i++)
        run_family(planner, families[i], symmetries_only);
    int64_t before = planner->evaluator.problem->store.work;
    selector_choose(&planner->evaluator.selector, &planner->evaluator.plan->breakers);
    planner->work_end += planner->evaluator.problem->store.work - before;
}

/* Whether the mapping, whose guard fixes the decisions that it moves, leads to what the search meets earlier.
 */
static bool goes_with_search(const Plan *plan, Store *store, const Mapping *mapping) {
    const Move *first = mapping->moves;
    for (const Move *move = first; move < mapping->moves + mapping->count; move++)
        first = plan->order.rank[move->decision] < plan->order.rank[first->decision] ? move : first;
    if (plan->order.rank[first->decision] == NO_INDEX)
        return false;
    const Branch *key = &plan->order.keys.items[plan->order.rank[first->decision]];
    VALUES_EACH (v, store_at(store, first->decision)->domain) {
        const Term *is_value = term_between(store, store_at(store, first->decision)->term, v, v);
        if (branch_rank(key, v) < branch_rank(key, first->image->constant) &&
            term_and(store, mapping->guard, is_value) != store->zero)
            return false;
    }
    return true;
}

/* Nogoods have a budget of their own, and come chosen. */
static void add_nogoods(Planner *planner) {
    Evaluator *evaluator = &planner->evaluator;
    Plan *plan = evaluator->plan;
    Store *store = &evaluator->problem->store;
    int64_t work = store->work;
    size_t before = plan->breakers.count;
    Breakers nogoods = {0};
    FamilyAccount own = {.blocker = NO_INDEX};
    NogoodLimits limits = nogood_limits(evaluator->problem, evaluator->settings, &planner->tuning);
    nogoods_find(&nogoods, &own, evaluator->problem, &plan->order, &limits, &plan->breakers);
    VEC_EACH (nogood, &nogoods)
        if (evaluator->settings->protect_first != SWITCH_YES ||
            goes_with_search(plan, store, &nogood->mapping))
            VEC_PUSH(&plan->breakers, *nogood);
    FamilyAccount *account = &plan->families[FAMILY_VALUE_MOVE];
    own.tried += account->tried;
    own.derived += account->derived;
    *account = own;
    evaluator->has_nogoods = nogoods.count > 0 && !own.gave_up;
    if (evaluator->settings->selection == SELECT_AUTO)
        selector_note(&evaluator->selector, &plan->breakers, before);
    planner->work_end += (store->work - work) / 2;
    VEC_FREE(&nogoods);
}

/* No dive is a tour, so these are left to the search that follows. */
static void add_routes(Planner *planner) {
    Evaluator *evaluator = &planner->evaluator;
    Plan *plan = evaluator->plan;
    const Settings *settings = evaluator->settings;
    Deriver *deriver = &evaluator->deriver;
    deriver->guard = NULL;
    deriver->with_search_only = false;
    deriver->symmetries_only = settings->mode == MODE_SYM;
    if (settings->families >> FAMILY_VAL_PERM & 1)
        routes_exchange(planner->routes, deriver, &plan->breakers, &plan->families[FAMILY_VAL_PERM]);
    /* Which vehicle serves a node is known late, so that 2-opt within its route costs more than it cuts. */
    ReversalLimits limits = {settings->mode == MODE_SYM, settings->selection == SELECT_ALL,
                             planner->tuning.reversal_cells};
    if (settings->families >> FAMILY_FLIP_SUB_SEQ & 1)
        routes_reverse(planner->routes, &plan->order, limits, &plan->breakers,
                       &plan->families[FAMILY_FLIP_SUB_SEQ]);
}

static void run_stages(Planner *planner) {
    const Settings *settings = planner->evaluator.settings;
    const Annotation *annotation = &planner->evaluator.problem->annotation;
    if (annotation->has_start && !annotation->start_count) {
        planner->evaluator.plan->held_back =
            "the start is given only on variables that no constraint can name, so any could cut it";
        return;
    }
    evaluate_hints(&planner->evaluator, planner->proposer, planner->work_end);
    planner->hinted = planner->evaluator.plan->breakers.count;
    if (annotation->has_neighbourhoods && settings->selection == SELECT_AUTO && !settings->families_given) {
        planner->evaluator.plan->held_back =
            "a cut could empty a neighbourhood of relax_and_reconstruct; --mappings all overrides this";
        return;
    }
    if (settings->mode != MODE_STRICT)
        run_stage(planner, SYMMETRIES, COUNT_OF(SYMMETRIES), true);
    if (settings->mode == MODE_SYM ||
        (settings->mode == MODE_STRICT && !planner->evaluator.problem->objective))
        return;
    run_stage(planner, STEPS, COUNT_OF(STEPS), false);
    run_stage(planner, SINGLE_MOVES, COUNT_OF(SINGLE_MOVES), false);
    if (settings->families >> FAMILY_VALUE_MOVE & 1)
        add_nogoods(planner);
    run_stage(planner, REARRANGEMENTS, COUNT_OF(REARRANGEMENTS), false);
}

/* A search by propagation says nothing of a solver that works on the linear relaxation. */
static bool may_probe(const Evaluator *evaluator) {
    return evaluator->settings->selection != SELECT_ALL && !evaluator->plan->solver->linear &&
           !evaluator->problem->is_crowded;
}

/* Where the solver will be done at once, the filter's own time is all that can be saved. */
static void set_budgets(Planner *planner) {
    const Settings *settings = planner->evaluator.settings;
    const Problem *problem = planner->evaluator.problem;
    Tuning *tuning = &planner->tuning;
    if (may_probe(&planner->evaluator) && !settings->families_given && probing_finds_easy(problem, tuning))
        tuning_ease(tuning, settings);
    int64_t by_size = tuning->work_per_edge * (int64_t)problem->edge_count;
    planner->work_end = problem->store.work + tuning->total_work + by_size;
    planner->stall_limit =
        settings->families_given ? INFINITE : tuning->stall_limit + by_size / tuning->stall_divisor;
}

/* It gets less work where much has been `spent` already. */
static void filter_by_probing(Planner *planner, int64_t spent) {
    const Evaluator *evaluator = &planner->evaluator;
    const Settings *settings = evaluator->settings;
    if (!may_probe(evaluator))
        return;
    const Tuning *tuning = &planner->tuning;
    Probing probing = {.problem = evaluator->problem,
                       .tuning = tuning,
                       .work = max64(tuning->probe_work * tuning->least_share / CERTAIN,
                                     tuning->probe_work - spent / tuning->busy_divisor),
                       .protect_first = settings->protect_first != SWITCH_NO,
                       .drop_idle = !settings->families_given};
    probing_filter(&probing, &evaluator->plan->breakers, planner->hinted);
}

static bool breaker_is_live(const Store *store, const Breaker *breaker) {
    bool live =
        store_has(store, breaker->db) && store_has(store, breaker->scond) && store_has(store, breaker->ocond);
    for (size_t i = 0; i < breaker->mapping.count; i++)
        live &= store_has(store, breaker->mapping.moves[i].image);
    return live;
}

static void group_by_family(Plan *plan) {
    Breakers grouped = {0};
    for (Family family = 0; family < FAMILY_COUNT; family++) {
        size_t before = grouped.count;
        VEC_EACH (breaker, &plan->breakers)
            if (breaker->mapping.family == family)
                VEC_PUSH(&grouped, *breaker);
        plan->families[family].posted = grouped.count - before;
    }
    VEC_FREE(&plan->breakers);
    plan->breakers = grouped;
}

Plan *plan_make(Problem *problem, const Settings *settings) {
    Plan *plan = heap_array(1, sizeof(Plan));
    plan->solver = solver_for(problem->model, settings->solver);
    Settings narrowed = *settings;
    narrowed.mode = MODE_SYM;
    if (plan->solver->wants_only_symmetries && settings->mode == MODE_DOM &&
        settings->selection == SELECT_AUTO && !settings->families_given)
        settings = &narrowed;
    plan->linear_only = settings->target == TARGET_AUTO
                            ? plan->solver->linear || (problem->is_linear && !*plan->solver->name)
                            : settings->target == TARGET_MIP;
    plan->learning =
        settings->learning == SWITCH_AUTO ? plan->solver->learns : settings->learning == SWITCH_YES;
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        plan->families[i].blocker = NO_INDEX;
    order_choose(&plan->order, problem, settings);
    Planner planner = {.proposer = proposer_new(problem, settings->effort),
                       .tuning = tuning_of_settings(settings)};
    /* A reversal leads to a solution that the search may meet anywhere. */
    if ((settings->families & (1U << FAMILY_FLIP_SUB_SEQ | 1U << FAMILY_VAL_PERM)) &&
        settings->protect_first != SWITCH_YES) {
        planner.routes = routes_read(problem);
        routes_lead(planner.routes, &plan->order);
    }
    evaluator_init(&planner.evaluator, plan, problem, settings, &planner.tuning);
    set_budgets(&planner);
    run_stages(&planner);
    if (planner.routes && !plan->held_back)
        add_routes(&planner);
    start_spare(problem, &plan->breakers);
    filter_by_probing(&planner, problem->store.work);
    VEC_EACH (breaker, &plan->breakers)
        assert(breaker_is_live(&problem->store, breaker));
    if (settings == &narrowed && !plan->breakers.count && !plan->held_back)
        plan->held_back =
            "a MIP solver gains only from symmetries, and none pays; --mappings all overrides this";
    group_by_family(plan);
    evaluator_free(&planner.evaluator);
    routes_free(planner.routes);
    proposer_free(planner.proposer);
    return plan;
}
