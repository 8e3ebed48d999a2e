/* Value moves: σ replaces one assignment of a few decisions by another, and leaves all else alone. If that
 * keeps every solution a solution and improves f' whatever the other decisions are, then the replaced
 * assignment is a nogood (Lee and Zhong, JAIR 78, 2023). Lengths are searched in turn, each on top of what
 * the shorter nogoods exclude. */
#include "rewrite/nogoods/nogoods.h"

#include "rewrite/nogoods/search.h"

static void assume_known(NogoodSet *set, Problem *problem, const Breakers *earlier) {
    size_t decisions = problem->store.decisions.count;
    uint32_t *first_of = heap_array(decisions, sizeof(uint32_t));
    int64_t *values = heap_array(decisions, sizeof(int64_t));
    VEC_EACH (atom, &set->steps->atoms)
        first_of[atom->decision] = atom->first + 1;
    VEC_EACH (constraint, &problem->constraints)
        nogood_set_assume(set, constraint->term, first_of, values);
    VEC_EACH (breaker, earlier) {
        const Term *db = breaker->db;
        for (size_t i = 0; i < (db->op == OP_MIN ? db->count : 1); i++)
            nogood_set_assume(set, db->op == OP_MIN ? term_part(db, i) : db, first_of, values);
    }
    free(first_of);
    free(values);
}

static int compare_moves(const void *left, const void *right) {
    return compare64(((const Move *)left)->decision, ((const Move *)right)->decision);
}

/* An atom as a term, and its negation. */
typedef struct {
    const Term *holds, *fails;
} AtomTerms;

static Breaker breaker_of(Store *store, const Atom *atoms, AtomTerms *terms, const Nogood *nogood) {
    const Term *holding[LONGEST_NOGOOD];
    const Term *failing[LONGEST_NOGOOD];
    Move *moves = ARENA_NEW(&store->arena, Move, nogood->length);
    size_t count = 0;
    for (size_t i = 0; i < nogood->length; i++) {
        const Atom *atom = &atoms[nogood->from[i]];
        AtomTerms *known = &terms[nogood->from[i]];
        if (!known->holds) {
            known->holds =
                term_between(store, store_at(store, atom->decision)->term, atom->value, atom->value);
            known->fails = term_not(store, known->holds);
        }
        holding[i] = known->holds;
        failing[i] = known->fails;
        if (nogood->to[i] != nogood->from[i])
            moves[count++] = (Move){atom->decision, term_const(store, atoms[nogood->to[i]].value)};
    }
    sort_items(moves, count, sizeof(Move), compare_moves);
    const Term *guard = term_extremum(store, OP_MIN, holding, nogood->length);
    RuleSet rules = (RuleSet)1 << RULE_VALUE_MOVE;
    if (nogood->gain != GAIN_OBJECTIVE)
        rules |= (RuleSet)1 << (nogood->gain == GAIN_LEX ? RULE_LEX : RULE_TIE_BREAK);
    return (Breaker){.mapping = {.family = FAMILY_VALUE_MOVE, .moves = moves, .count = count, .guard = guard},
                     .scond = guard,
                     .ocond = store->one,
                     .db = term_extremum(store, OP_MAX, failing, nogood->length),
                     .rules = rules};
}

static void add_breakers(Breakers *out, Store *store, const NogoodSet *set) {
    AtomTerms *terms = heap_array(set->steps->atoms.count, sizeof(AtomTerms));
    VEC_EACH (nogood, &set->kept) {
        Breaker breaker = breaker_of(store, set->steps->atoms.items, terms, nogood);
        VEC_PUSH(out, breaker);
    }
    free(terms);
}

static void search_lengths(NogoodSet *set, MoveChecker *checker, FamilyAccount *account,
                           const NogoodLimits *budget) {
    Nogoods found = {0};
    bool full = false;
    for (size_t length = 1; length <= budget->longest && !full; length++) {
        size_t shorter = set->kept.count;
        SearchLimits limits = {
            .work = budget->work - checker->cone->work,
            .stall_limit =
                min64(budget->stall_limit + budget->reward * (int64_t)set->kept.count, budget->savings),
            .savings = budget->savings,
            .reward = budget->reward,
            .volume = budget->volume,
            .domain = budget->domains[length - 1]};
        found.count = 0;
        SearchEnd end = nogood_search(&found, checker, set, length, limits);
        int64_t limit = budget->work / 2;
        nogood_set_add(set, &found, length, limit);
        full = nogood_set_trim(set, shorter, budget->nogoods);
        account->derived += found.count;
        account->gave_up |= end == SEARCH_GAVE_UP;
        account->out_of_budget |= full || end == SEARCH_OUT_OF_BUDGET || set->work > limit;
    }
    VEC_FREE(&found);
}

static void note_blocker(FamilyAccount *account, const MoveChecker *checker, size_t constraints) {
    for (uint32_t constraint = 0; constraint < constraints; constraint++) {
        if (checker->blocked[constraint] > account->blocked) {
            account->blocker = constraint;
            account->blocked = checker->blocked[constraint];
        }
    }
}

void nogoods_find(Breakers *out, FamilyAccount *account, Problem *problem, const Order *order,
                  const NogoodLimits *budget, const Breakers *earlier) {
    *account = (FamilyAccount){.posted = account->posted, .blocker = NO_INDEX};
    if (!order->objective && order->keys.count == 0)
        return;
    Cone cone;
    Steps steps;
    NogoodSet set;
    MoveChecker checker;
    cone_init(&cone, problem);
    steps_build(&steps, &cone, order,
                (StepLimits){budget->atoms, budget->domains[0], budget->step_work, budget->selective});
    nogood_set_init(&set, &steps, budget->selective);
    assume_known(&set, problem, earlier);
    move_checker_init(&checker, &steps, order, &cone);
    search_lengths(&set, &checker, account, budget);
    account->tried = checker.tried;
    account->out_of_budget |= steps.truncated;
    note_blocker(account, &checker, problem->constraints.count);
    add_breakers(out, &problem->store, &set);
    move_checker_free(&checker);
    nogood_set_free(&set);
    steps_free(&steps);
    cone_free(&cone);
}
