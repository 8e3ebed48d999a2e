#include "rewrite/candidates.h"

enum { SHORT_PERMUTATION = 14 };
enum { LONGEST_REACH = 20, DEEP_SEARCH = 100 }; /* bits of search */

void court_init(Court *court, Plan *plan, Problem *problem, const Settings *settings) {
    *court = (Court){.plan = plan,
                     .problem = problem,
                     .settings = settings,
                     .blocked = heap_array(problem->roots.count, sizeof(uint32_t))};
    deriver_init(&court->deriver, problem, &plan->order, settings->effort);
    court->deriver.is_frugal = settings->selection == SELECT_AUTO;
    selector_init(&court->selector, problem, settings->effort, plan->learning);
}

void court_free(Court *court) {
    selector_free(&court->selector);
    deriver_free(&court->deriver);
    free(court->blocked);
    VEC_FREE(&court->blockers);
    VEC_FREE(&court->known);
}

static void take(Court *court, const Breaker *breaker) {
    while (court->known.count <= breaker->db->id)
        VEC_PUSH(&court->known, false);
    if (court->known.items[breaker->db->id])
        return;
    court->known.items[breaker->db->id] = true;
    if (court->settings->selection == SELECT_ALL || court->hinted)
        VEC_PUSH(&court->plan->breakers, *breaker);
    else
        selector_offer(&court->selector, breaker);
}

static void note_blocker(Court *court, FamilyAccount *account) {
    uint32_t root = court->deriver.blocker;
    if (root == NO_INDEX)
        return;
    if (court->blocked[root]++ == 0)
        VEC_PUSH(&court->blockers, root);
    if (court->blocked[root] > account->blocked) {
        account->blocked = court->blocked[root];
        account->blocker = root;
    }
}

static bool is_like_a_nogood(const Court *court, const Term *db) {
    const Store *store = &court->problem->store;
    return court->has_nogoods && db->arity == 2 && range_span(decision_bounds(store, db->support[0])) == 2 &&
           range_span(decision_bounds(store, db->support[1])) == 2;
}

/* Where the objective is simple over the inverse of an array, the sequence is in the array's values. */
static bool has_wrong_view(const Court *court, const Mapping *mapping) {
    bool is_sequence = mapping->family == FAMILY_FLIP_SUB_SEQ || mapping->family == FAMILY_SHIFT_SUB_SEQ;
    return is_sequence && court->deriver.viewpoint.form_is_invented && !mapping_moves_values(mapping);
}

static bool is_on_long_permutation(Problem *problem, const Move *moves) {
    return intset_size(store_at(&problem->store, moves[0].decision)->domain) > SHORT_PERMUTATION &&
           problem_distinct(problem, moves[0].decision, moves[1].decision);
}

/* Rearrangements together ask for a local optimum, and a deep search may find none, although no single
 * constraint is a trap (Table 8). So they let the first solution pass. On a permutation, where each choice
 * takes a value from all later ones, they must not reach far either, and any reach may be far if the search's
 * order is not fixed. False if nothing is left of the constraint. */
static bool keep_first_solution(Court *court, Variant variant, Breaker *breaker) {
    Samples *samples = &court->selector.samples;
    const Mapping *mapping = &breaker->mapping;
    if (!court->problem->objective || mapping->count < 2)
        return true;
    bool is_long = is_on_long_permutation(court->problem, mapping->moves);
    if (is_long && samples_reach(samples, breaker) >
                       (samples_first_moved(samples, mapping)->dynamic ? 0 : LONGEST_REACH))
        return false;
    if (is_long || samples->deepest > DEEP_SEARCH)
        court->deriver.proviso = samples_proviso(samples, breaker);
    return !court->deriver.proviso || derive(&court->deriver, variant, breaker);
}

/* Derives one variant, and holds it to the search's order if it could delay the first solution. Returns its
 * profit, which is positive if there is a constraint worth keeping. */
static int64_t try_variant(Court *court, Variant variant, Breaker *breaker) {
    Deriver *deriver = &court->deriver;
    const Settings *settings = court->settings;
    deriver->proviso = NULL;
    deriver->with_search_only = settings->protect_first == SWITCH_YES;
    if (!derive(deriver, variant, breaker) ||
        (deriver->symmetries_only &&
         !(settings->mode == MODE_SYM ? breaker->is_symmetry : breaker->is_ordering)))
        return 0;
    court->plan->families[breaker->mapping.family].derived++;
    if (settings->selection == SELECT_ALL)
        return 1;
    if (court->hinted)
        return CERTAIN + max64(1 - CERTAIN, selector_appraise(&court->selector, breaker));
    if (is_like_a_nogood(court, breaker->db) ||
        (!breaker->is_ordering && has_wrong_view(court, &breaker->mapping)))
        return 0;
    int64_t profit = selector_appraise(&court->selector, breaker);
    if (profit <= 0 || breaker->is_ordering || settings->protect_first != SWITCH_AUTO)
        return profit;
    if (!keep_first_solution(court, variant, breaker))
        return 0;
    if (!samples_show_trap(&court->selector.samples, breaker))
        return profit;
    deriver->with_search_only = true;
    return derive(deriver, variant, breaker) ? selector_appraise(&court->selector, breaker) : 0;
}

static Verdict decide(Court *court) {
    Breaker breakers[2];
    int64_t profits[2] = {try_variant(court, VARIANT_CHEAP, &breakers[0]), 0};
    if (court->deriver.variants_differ && !court->deriver.symmetries_only)
        profits[1] = try_variant(court, VARIANT_EXACT, &breakers[1]);
    size_t best = profits[1] > profits[0];
    if (profits[best] <= 0)
        return VERDICT_USELESS;
    take(court, &breakers[best]);
    if (court->settings->selection == SELECT_ALL && profits[!best] > 0)
        take(court, &breakers[!best]);
    return breakers[best].is_ordering ? VERDICT_SYMMETRY : VERDICT_CONDITIONAL;
}

static Verdict judge(void *context, const Mapping *mapping, bool symmetries_only) {
    Court *court = context;
    Store *store = &court->problem->store;
    FamilyAccount *account = &court->plan->families[mapping->family];
    court->deriver.symmetries_only = symmetries_only;
    if (store->work > court->barren_end) {
        account->gave_up = true;
        return VERDICT_STOP;
    }
    if (!deriver_begin(&court->deriver, mapping, court->request.work_end)) {
        account->out_of_budget = true;
        return VERDICT_STOP;
    }
    account->tried++;
    Verdict verdict = decide(court);
    if (verdict == VERDICT_USELESS)
        note_blocker(court, account);
    else
        court->barren_end = store->work + court->request.barren_work;
    return verdict;
}

static void open_hearing(Court *court, Request request) {
    court->request = request;
    court->request.judge = (Judge){judge, court};
    court->barren_end = court->problem->store.work + request.barren_work;
    while (court->blockers.count)
        court->blocked[VEC_POP(&court->blockers)] = 0;
}

void court_hear(Court *court, Proposer *proposer, Request request) {
    Store *store = &court->problem->store;
    FamilyAccount *account = &court->plan->families[request.family];
    open_hearing(court, request);
    bool exhausted = propose(proposer, court->request);
    account->gave_up |= !exhausted && !request.symmetries_only;
    account->out_of_budget |= store->work > request.work_end;
}

void court_hear_hints(Court *court, Proposer *proposer, int64_t work_end) {
    open_hearing(court, (Request){.symmetries_only = court->settings->mode == MODE_SYM,
                                  .work_end = work_end,
                                  .barren_work = INFINITE,
                                  .families = court->settings->families});
    court->hinted = true;
    propose_hints(proposer, court->request);
    court->hinted = false;
    if (court->settings->selection == SELECT_AUTO)
        selector_note(&court->selector, &court->plan->breakers, 0);
}
