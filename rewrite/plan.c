/* Runs the families in turn, each within a budget, and judges their candidates. */
#include "rewrite/plan.h"

#include "mappings/propose.h"
#include "rewrite/derive.h"
#include "rewrite/nogoods.h"
#include "rewrite/select.h"

#include <string.h>

enum { TOTAL_WORK = 9000000, BARREN_WORK = 600000, IMPROVING_WORK = 400000, WORK_PER_EDGE = 8 };

/* Symmetries come first: they are cheap and sure, and the rest is then measured on what they leave. */
static const Family SYMMETRY_ORDER[] = {FAMILY_VAR_SWAP, FAMILY_VAL_PERM,     FAMILY_ROW_SWAP,
                                        FAMILY_COL_SWAP, FAMILY_FLIP_SUB_SEQ, FAMILY_SHIFT_SUB_SEQ,
                                        FAMILY_VAR_PERM};
static const Family DOMINANCE_ORDER[] = {FAMILY_SHIFT_VAL,     FAMILY_VALUE_MOVE, FAMILY_FLIP_SUB_SEQ,
                                         FAMILY_SHIFT_SUB_SEQ, FAMILY_VAR_SWAP,   FAMILY_VAL_PERM,
                                         FAMILY_ROW_SWAP,      FAMILY_COL_SWAP,   FAMILY_VAR_PERM};

typedef struct {
    Plan *plan;
    Problem *problem;
    const Settings *settings;
    Deriver deriver;
    Selector selector;
    Proposer *proposer;
    Request request;
    int64_t work_end;    /* of all families */
    int64_t barren_work; /* how much a family may spend without a result */
    int64_t barren_end;
    uint32_t *blocked; /* per root, for this family */
    Indices blockers;
    VEC(bool) posted; /* per term */
    bool hinted;      /* the candidates are the user's, and are posted even if they seem not to pay */
} Planner;

static bool *is_posted(Planner *planner, const Term *db) {
    while (planner->posted.count <= db->id)
        VEC_PUSH(&planner->posted, false);
    return &planner->posted.items[db->id];
}

static bool post(Planner *planner, const Breaker *breaker) {
    if (*is_posted(planner, breaker->db))
        return true;
    if (planner->settings->selection == SELECT_AUTO && !selector_admit(&planner->selector, breaker) &&
        !planner->hinted)
        return false;
    *is_posted(planner, breaker->db) = true;
    VEC_PUSH(&planner->plan->breakers, *breaker);
    planner->plan->families[breaker->mapping.family].posted++;
    return true;
}

static void note_blocker(Planner *planner, FamilyAccount *account) {
    uint32_t root = planner->deriver.blocker;
    if (root == NO_INDEX)
        return;
    if (planner->blocked[root]++ == 0)
        VEC_PUSH(&planner->blockers, root);
    if (planner->blocked[root] > account->blocked) {
        account->blocked = planner->blocked[root];
        account->blocker = root;
    }
}

/* Returns how many variants give a constraint. */
static size_t derive_variants(Planner *planner, Breaker *breakers) {
    Deriver *deriver = &planner->deriver;
    size_t count = derive(deriver, VARIANT_CHEAP, &breakers[0]);
    if (deriver->symmetries_only)
        return count && breakers[0].is_symmetry;
    if (deriver->variants_differ)
        count += derive(deriver, VARIANT_EXACT, &breakers[count]);
    return count;
}

static bool post_best(Planner *planner, const Breaker *breakers, size_t count) {
    const Breaker *best = NULL;
    int64_t most = planner->hinted ? INT64_MIN : 0;
    for (size_t i = 0; i < count; i++) {
        int64_t profit =
            selector_profit(&planner->selector, selector_appraise(&planner->selector, &breakers[i]));
        best = profit > most ? &breakers[i] : best;
        most = max64(most, profit);
    }
    return best && post(planner, best);
}

static Verdict judge(void *context, const Mapping *mapping, bool symmetries_only) {
    Planner *planner = context;
    planner->deriver.symmetries_only = symmetries_only;
    Store *store = &planner->problem->store;
    FamilyAccount *account = &planner->plan->families[mapping->family];
    if (store->work > planner->barren_end) {
        account->gave_up = true;
        return VERDICT_STOP;
    }
    if (!deriver_begin(&planner->deriver, mapping, planner->request.work_end)) {
        account->out_of_budget = true;
        return VERDICT_STOP;
    }
    account->tried++;
    Breaker breakers[2];
    size_t count = derive_variants(planner, breakers);
    account->derived += count;
    bool all = planner->settings->selection == SELECT_ALL;
    for (size_t i = 0; i < count && all; i++)
        post(planner, &breakers[i]);
    if (count == 0 || !(all || post_best(planner, breakers, count))) {
        note_blocker(planner, account);
        return VERDICT_USELESS;
    }
    planner->barren_end = store->work + planner->barren_work;
    return breakers[0].is_symmetry ? VERDICT_SYMMETRY : VERDICT_CONDITIONAL;
}

/* `before` is how many constraints had been posted when the round began. */
static void close_round(Planner *planner, size_t before) {
    while (planner->blockers.count)
        planner->blocked[VEC_POP(&planner->blockers)] = 0;
    if (planner->plan->breakers.count > before && planner->settings->selection == SELECT_AUTO)
        samples_improve(&planner->selector.samples, &planner->plan->breakers, IMPROVING_WORK);
}

static void run_family(Planner *planner, Family family, bool symmetries_only) {
    Store *store = &planner->problem->store;
    FamilyAccount *account = &planner->plan->families[family];
    /* Automorphisms give val_perm's candidates too. */
    unsigned served = 1U << family | (family == FAMILY_VAR_PERM ? 1U << FAMILY_VAL_PERM : 0);
    if (!(planner->settings->families & served))
        return;
    int64_t left = planner->work_end - store->work;
    bool is_last = planner->settings->families == 1U << family && !symmetries_only;
    planner->request = (Request){family,
                                 {judge, planner},
                                 symmetries_only,
                                 planner->settings->families_given,
                                 store->work + (is_last           ? left
                                                : symmetries_only ? left / 3
                                                                  : left * 2 / 3),
                                 planner->barren_work,
                                 planner->settings->families};
    planner->barren_end = store->work + planner->barren_work;
    size_t before = planner->plan->breakers.count;
    bool exhausted = propose(planner->proposer, planner->request);
    account->gave_up |= !exhausted && !symmetries_only;
    account->out_of_budget |= store->work > planner->request.work_end;
    close_round(planner, before);
}

static void add_nogoods(Planner *planner) {
    Plan *plan = planner->plan;
    Breakers nogoods = {0};
    FamilyAccount own = {.blocker = NO_INDEX};
    nogoods_find(&nogoods, &own, planner->problem, &plan->order, planner->settings, &plan->breakers);
    VEC_EACH (nogood, &nogoods)
        VEC_PUSH(&plan->breakers, *nogood);
    FamilyAccount *account = &plan->families[FAMILY_VALUE_MOVE];
    own.tried += account->tried;
    own.derived += account->derived;
    own.posted = account->posted + nogoods.count;
    *account = own;
    if (nogoods.count && planner->settings->selection == SELECT_AUTO)
        samples_improve(&planner->selector.samples, &plan->breakers, IMPROVING_WORK);
    VEC_FREE(&nogoods);
}

static void group_by_family(Plan *plan) {
    Breakers grouped = {0};
    for (Family family = 0; family < FAMILY_COUNT; family++)
        VEC_EACH (breaker, &plan->breakers)
            if (breaker->mapping.family == family)
                VEC_PUSH(&grouped, *breaker);
    VEC_FREE(&plan->breakers);
    plan->breakers = grouped;
}

static bool names_learning_solver(const char *text) {
    static const char *const marks[] = {"chuffed", "ortools", "cp-sat", "pumpkin", "huub", "bool_sum_"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strstr(text, marks[i]))
            return true;
    return false;
}

static bool solver_learns(const Model *model, const Settings *settings) {
    bool learns = names_learning_solver(model->header);
    VEC_EACH (name, &model->predicates)
        learns |= names_learning_solver(*name);
    return settings->learning == SWITCH_AUTO ? learns : settings->learning == SWITCH_YES;
}

static void run_hints(Planner *planner) {
    int64_t work = planner->problem->store.work;
    planner->request = (Request){.judge = {judge, planner},
                                 .symmetries_only = planner->settings->mode == MODE_SYM,
                                 .work_end = planner->work_end,
                                 .families = planner->settings->families};
    int64_t barren_work = planner->barren_work;
    planner->barren_work = planner->barren_end = INFINITE;
    planner->hinted = true;
    propose_hints(planner->proposer, planner->request);
    planner->hinted = false;
    planner->barren_work = barren_work;
    planner->work_end += planner->problem->store.work - work;
    close_round(planner, 0);
}

static void run_families(Planner *planner) {
    Mode mode = planner->settings->mode;
    run_hints(planner);
    for (size_t i = 0; i < COUNT_OF(SYMMETRY_ORDER) && mode != MODE_STRICT; i++)
        run_family(planner, SYMMETRY_ORDER[i], true);
    if (mode == MODE_SYM || (mode == MODE_STRICT && !planner->problem->objective))
        return;
    for (size_t i = 0; i < COUNT_OF(DOMINANCE_ORDER); i++) {
        run_family(planner, DOMINANCE_ORDER[i], false);
        if (DOMINANCE_ORDER[i] == FAMILY_VALUE_MOVE && planner->settings->families >> FAMILY_VALUE_MOVE & 1)
            add_nogoods(planner);
    }
}

Plan *plan_make(Problem *problem, const Settings *settings) {
    Plan *plan = heap_array(1, sizeof(Plan));
    plan->linear_only = settings->target == TARGET_AUTO ? problem->is_linear : settings->target == TARGET_MIP;
    plan->learning = solver_learns(problem->model, settings);
    for (size_t i = 0; i < FAMILY_COUNT; i++)
        plan->families[i].blocker = NO_INDEX;
    order_choose(&plan->order, problem, settings);
    int64_t scale = INT64_C(1) << 2 * settings->effort;
    Planner planner = {.plan = plan,
                       .problem = problem,
                       .settings = settings,
                       .proposer = proposer_new(problem, settings->effort),
                       .blocked = heap_array(problem->roots.count, sizeof(uint32_t))};
    deriver_init(&planner.deriver, problem, &plan->order, settings->effort);
    selector_init(&planner.selector, problem, settings, plan->learning);
    int64_t by_size = WORK_PER_EDGE * (int64_t)problem->edge_count;
    planner.work_end = problem->store.work + (TOTAL_WORK + by_size) * scale / 4;
    planner.barren_work = settings->families_given ? INFINITE : (BARREN_WORK + by_size / 8) * scale / 4;
    run_families(&planner);
    group_by_family(plan);
    selector_free(&planner.selector);
    deriver_free(&planner.deriver);
    proposer_free(planner.proposer);
    free(planner.blocked);
    VEC_FREE(&planner.blockers);
    VEC_FREE(&planner.posted);
    return plan;
}

void plan_free(Plan *plan) {
    if (!plan)
        return;
    order_free(&plan->order);
    VEC_FREE(&plan->breakers);
    free(plan);
}
