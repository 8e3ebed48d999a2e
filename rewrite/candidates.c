#include "rewrite/candidates.h"

#include "rewrite/select/forms.h"

#include <assert.h>

void evaluator_init(Evaluator *evaluator, Plan *plan, Problem *problem, const Settings *settings,
                    const Tuning *tuning) {
    *evaluator = (Evaluator){.plan = plan,
                             .problem = problem,
                             .settings = settings,
                             .blocked = heap_array(problem->constraints.count, sizeof(uint32_t))};
    deriver_init(&evaluator->deriver, problem, &plan->order,
                 forms_strategy(tuning, settings->selection == SELECT_AUTO));
    selector_init(&evaluator->selector, problem, tuning, plan->learning);
}

void evaluator_free(Evaluator *evaluator) {
    selector_free(&evaluator->selector);
    deriver_free(&evaluator->deriver);
    free(evaluator->blocked);
    VEC_FREE(&evaluator->blockers);
    VEC_FREE(&evaluator->known);
}

static void take(Evaluator *evaluator, const Breaker *breaker) {
    while (evaluator->known.count <= breaker->db->id)
        VEC_PUSH(&evaluator->known, false);
    if (evaluator->known.items[breaker->db->id])
        return;
    evaluator->known.items[breaker->db->id] = true;
    if (evaluator->settings->selection == SELECT_ALL || evaluator->hinted)
        VEC_PUSH(&evaluator->plan->breakers, *breaker);
    else
        selector_offer(&evaluator->selector, breaker);
}

static void note_blocker(Evaluator *evaluator, FamilyAccount *account) {
    uint32_t constraint = evaluator->deriver.blocker;
    if (constraint == NO_INDEX)
        return;
    if (evaluator->blocked[constraint]++ == 0)
        VEC_PUSH(&evaluator->blockers, constraint);
    if (evaluator->blocked[constraint] > account->blocked) {
        account->blocked = evaluator->blocked[constraint];
        account->blocker = constraint;
    }
}

static bool is_like_a_nogood(const Evaluator *evaluator, const Term *db) {
    const Store *store = &evaluator->problem->store;
    return evaluator->has_nogoods && db->arity == 2 &&
           range_span(decision_bounds(store, db->support[0])) == 2 &&
           range_span(decision_bounds(store, db->support[1])) == 2;
}

/* Where the objective is simple over the inverse of an array, the sequence is in the array's values. */
static bool has_wrong_view(const Evaluator *evaluator, const Mapping *mapping) {
    bool is_sequence = mapping->family == FAMILY_FLIP_SUB_SEQ || mapping->family == FAMILY_SHIFT_SUB_SEQ;
    return is_sequence && evaluator->deriver.viewpoint.form_is_invented && !mapping_moves_values(mapping);
}

static bool is_on_long_permutation(Problem *problem, const Tuning *tuning, const Move *moves) {
    return intset_size(store_at(&problem->store, moves[0].decision)->domain) > tuning->short_permutation &&
           problem_distinct(problem, moves[0].decision, moves[1].decision);
}

/* Rearrangements together ask for a local optimum, and a deep search may find none (Table 8). So they let the
 * first solution pass. On a permutation, where each choice takes a value from all later ones, they must not
 * reach far either, and any reach may be far if the search's order is not fixed. False if nothing is left of
 * the constraint. */
static bool keep_first_solution(Evaluator *evaluator, Variant variant, Breaker *breaker) {
    Samples *samples = &evaluator->selector.samples;
    const Mapping *mapping = &breaker->mapping;
    if (!evaluator->problem->objective || mapping->count < 2)
        return true;
    const Tuning *tuning = evaluator->selector.tuning;
    bool is_long = is_on_long_permutation(evaluator->problem, tuning, mapping->moves);
    if (is_long && samples_reach(samples, breaker) >
                       (samples_first_moved(samples, mapping)->dynamic ? 0 : tuning->longest_reach))
        return false;
    if (is_long || samples->deepest > tuning->deep_search)
        evaluator->deriver.guard = samples_guard(samples, breaker);
    return !evaluator->deriver.guard || derive(&evaluator->deriver, variant, breaker);
}

/* Derives one variant. Returns its profit, which is positive if there is a constraint worth keeping. */
static int64_t try_variant(Evaluator *evaluator, Variant variant, Breaker *breaker) {
    Deriver *deriver = &evaluator->deriver;
    const Settings *settings = evaluator->settings;
    deriver->guard = NULL;
    deriver->with_search_only = settings->protect_first == SWITCH_YES;
    if (!derive(deriver, variant, breaker) ||
        (deriver->symmetries_only &&
         !(settings->mode == MODE_SYM ? breaker->is_symmetry : breaker->is_ordering)))
        return 0;
    evaluator->plan->families[breaker->mapping.family].derived++;
    if (settings->selection == SELECT_ALL)
        return 1;
    if (evaluator->hinted)
        return CERTAIN + max64(1 - CERTAIN, selector_appraise(&evaluator->selector, breaker));
    if (is_like_a_nogood(evaluator, breaker->db) ||
        (!breaker->is_ordering && has_wrong_view(evaluator, &breaker->mapping)))
        return 0;
    int64_t profit = selector_appraise(&evaluator->selector, breaker);
    if (profit <= 0 || breaker->is_ordering || settings->protect_first != SWITCH_AUTO)
        return profit;
    return keep_first_solution(evaluator, variant, breaker) ? profit : 0;
}

static Verdict decide(Evaluator *evaluator) {
    Breaker breakers[2];
    int64_t profits[2] = {try_variant(evaluator, VARIANT_CHEAP, &breakers[0]), 0};
    if (evaluator->deriver.variants_differ && !evaluator->deriver.symmetries_only)
        profits[1] = try_variant(evaluator, VARIANT_EXACT, &breakers[1]);
    size_t best = profits[1] > profits[0];
    if (profits[best] <= 0)
        return VERDICT_USELESS;
    take(evaluator, &breakers[best]);
    if (evaluator->settings->selection == SELECT_ALL && profits[!best] > 0)
        take(evaluator, &breakers[!best]);
    return breakers[best].is_ordering ? VERDICT_SYMMETRY : VERDICT_CONDITIONAL;
}

static Verdict evaluate(void *context, const Mapping *mapping, bool symmetries_only) {
    Evaluator *evaluator = context;
    Store *store = &evaluator->problem->store;
    FamilyAccount *account = &evaluator->plan->families[mapping->family];
    evaluator->deriver.symmetries_only = symmetries_only;
    if (store->work > evaluator->stall_end) {
        account->gave_up = true;
        return VERDICT_STOP;
    }
    if (!deriver_begin(&evaluator->deriver, mapping, evaluator->request.work_end)) {
        account->out_of_budget = true;
        return VERDICT_STOP;
    }
    account->tried++;
    size_t known = evaluator->known.count;
    Verdict verdict = decide(evaluator);
    /* The proposer rewinds a useless candidate, and the ids of its terms are used again. */
    assert(verdict != VERDICT_USELESS || evaluator->known.count == known);
    if (verdict == VERDICT_USELESS)
        note_blocker(evaluator, account);
    else
        evaluator->stall_end = store->work + evaluator->request.stall_limit;
    return verdict;
}

static void begin_request(Evaluator *evaluator, Request request) {
    evaluator->request = request;
    evaluator->request.evaluate = evaluate;
    evaluator->request.context = evaluator;
    evaluator->stall_end = evaluator->problem->store.work + request.stall_limit;
    while (evaluator->blockers.count)
        evaluator->blocked[VEC_POP(&evaluator->blockers)] = 0;
}

void evaluate_family(Evaluator *evaluator, Proposer *proposer, Request request) {
    Store *store = &evaluator->problem->store;
    FamilyAccount *account = &evaluator->plan->families[request.family];
    begin_request(evaluator, request);
    bool exhausted = propose(proposer, evaluator->request);
    account->gave_up |= !exhausted && !request.symmetries_only;
    account->out_of_budget |= store->work > request.work_end;
}

void evaluate_hints(Evaluator *evaluator, Proposer *proposer, int64_t work_end) {
    begin_request(evaluator, (Request){.symmetries_only = evaluator->settings->mode == MODE_SYM,
                                       .work_end = work_end,
                                       .stall_limit = INFINITE,
                                       .families = evaluator->settings->families});
    evaluator->hinted = true;
    propose_hints(proposer, evaluator->request);
    evaluator->hinted = false;
    if (evaluator->settings->selection == SELECT_AUTO)
        selector_note(&evaluator->selector, &evaluator->plan->breakers, 0);
}
