#include "rewrite/select/probing.h"

/* Breakers are kept or dropped by kind: each family's orderings, and its other constraints. */
typedef uint32_t Kinds;

_Static_assert(2 * FAMILY_COUNT < 32, "Kinds has two bits for each family");

static const Kinds ORDERINGS = (1U << FAMILY_COUNT) - 1;

static Kinds kind_of(const Breaker *breaker) {
    const Mapping *mapping = &breaker->mapping;
    /* A step of a Boolean is a value move, which is not offered a second time. */
    bool is_flip = mapping->family == FAMILY_SHIFT_VAL && mapping->count == 1 &&
                   range_span(mapping->moves[0].image->bounds) <= 2;
    return 1U << ((is_flip ? FAMILY_VALUE_MOVE : mapping->family) +
                  (breaker->is_ordering ? 0 : FAMILY_COUNT));
}

typedef struct {
    const Probing *probing;
    const Breakers *breakers;
    size_t first;
    int64_t work_left;
} Comparison;

static Prober *prober_with(const Comparison *comparison, Kinds kinds) {
    Terms extra = {0};
    for (size_t i = 0; i < comparison->breakers->count; i++)
        if (i < comparison->first || (kind_of(&comparison->breakers->items[i]) & kinds))
            VEC_PUSH(&extra, comparison->breakers->items[i].db);
    Prober *prober = prober_new(comparison->probing->problem, &extra);
    VEC_FREE(&extra);
    return prober;
}

static Probe search_with(Comparison *comparison, Kinds kinds, int64_t work) {
    Prober *prober = prober_with(comparison, kinds);
    Probe probe = prober_advance(prober, work);
    prober_free(prober);
    comparison->work_left -= probe.work + probe.size;
    return probe;
}

static double progress_of(const Probe *probe) {
    return (probe->finished ? 1 : probe->explored) / (double)(probe->work + 1);
}

static bool cuts_failures(const Tuning *tuning, const Probe *with, const Probe *without) {
    return with->failures * CERTAIN < without->failures * (CERTAIN - tuning->least_cut);
}

/* The plain search is over at once, so there is little to gain, and no risk is worth taking. */
static bool helps_easy_search(const Probing *probing, const Probe *with, const Probe *plain) {
    const Tuning *tuning = probing->tuning;
    bool is_small = with->size - plain->size <= tuning->idle_size || !probing->drop_idle;
    return with->finished && (cuts_failures(tuning, with, plain) ||
                              (is_small && with->failures <= plain->failures + tuning->harmless_failures));
}

/* Whether the solver tries values in the order that breaks ties, and with `variables` takes those in it too.
 */
static bool follows_order(const Problem *problem, bool variables) {
    const Branching *first = problem->annotation.branchings;
    return problem->annotation.branching_count && first->value != TRY_MEDIAN && first->value != TRY_RANDOM &&
           (!variables || first->variable == PICK_IN_ORDER);
}

static bool is_much_faster(const Tuning *tuning, const Probe *with, const Probe *plain) {
    return with->explored > plain->explored * (double)tuning->clear_speedup;
}

static bool keeps_pace(const Tuning *tuning, const Probe *with, const Probe *plain) {
    return with->explored * (double)tuning->lag_slowdown >= plain->explored * CERTAIN;
}

static bool is_cheap(const Tuning *tuning, const Probe *with, const Probe *plain) {
    return with->nodes * (CERTAIN + tuning->blind_overhead) >= plain->nodes * CERTAIN;
}

/* Neither has found a solution. A static search can lose only the time that its nodes take. Any other may be
 * led away from the solutions that are left, which only much faster progress makes up for. */
static bool helps_blind_search(const Probing *probing, const Probe *with, const Probe *plain) {
    const Tuning *tuning = probing->tuning;
    if (is_much_faster(tuning, with, plain))
        return true;
    return follows_order(probing->problem, true) && keeps_pace(tuning, with, plain) &&
           (with->extra_cuts * CERTAIN >= with->nodes * tuning->active_share ||
            is_cheap(tuning, with, plain));
}

/* Only the plain search has found a solution. That may be chance, or the other may be nearer to its proof,
 * unless it has been through more failures already. */
static bool is_worth_waiting(const Tuning *tuning, const Probe *with, const Probe *plain) {
    bool nears_proof = with->explored * (double)tuning->near_proof > 1 && with->failures <= plain->failures;
    return (nears_proof && with->explored > plain->explored) ||
           (is_much_faster(tuning, with, plain) && plain->first_work * tuning->first_delay > with->work);
}

/* It has met a solution a little sooner, in an order that the solver will not follow. */
static bool is_lucky(const Probing *probing, const Probe *with, const Probe *plain) {
    const Problem *problem = probing->problem;
    return with->solutions && !problem->objective &&
           plain->work < with->work * probing->tuning->clear_speedup &&
           (!follows_order(problem, false) || problem->annotation.branchings->variable == PICK_BY_FAILURES);
}

bool probing_prefers(const Probing *probing, const Probe *with, const Probe *plain, bool only_orderings) {
    if (plain->finished)
        return helps_easy_search(probing, with, plain);
    const Tuning *tuning = probing->tuning;
    if (!probing->protect_first)
        return true;
    if (with->finished)
        return !is_lucky(probing, with, plain) || is_much_faster(tuning, with, plain);
    /* A proof has to pass all symmetric copies. */
    bool shortens_proof =
        only_orderings && probing->problem->objective && follows_order(probing->problem, false);
    /* Dominance gains as the search goes on, so a slow start with as good a solution is no loss. */
    if (with->solutions)
        return with->best < plain->best || keeps_pace(tuning, with, plain) ||
               (with->best == plain->best && (shortens_proof || !is_much_faster(tuning, plain, with)));
    if (plain->solutions)
        return is_worth_waiting(tuning, with, plain);
    return shortens_proof || helps_blind_search(probing, with, plain);
}

/* Takes away each kind without which the search fails about as seldom. */
static Kinds without_idle(Comparison *comparison, Kinds kinds, Probe with, const Probe *plain) {
    const Tuning *tuning = comparison->probing->tuning;
    for (Kinds kind = 1U << (2 * FAMILY_COUNT - 1); kind && comparison->work_left > with.work; kind >>= 1) {
        if (!(kinds & kind) || kinds == kind || with.size - plain->size <= tuning->idle_size)
            continue;
        Probe fewer = search_with(comparison, kinds & ~kind, with.work + with.work / 2);
        if (fewer.finished && !cuts_failures(tuning, &with, &fewer)) {
            kinds &= ~kind;
            with = fewer;
        }
    }
    return kinds;
}

static bool is_large(const Comparison *comparison, Kinds kind, Kinds kinds) {
    int64_t own = 0;
    int64_t all = 0;
    VEC_EACH (breaker, comparison->breakers) {
        own += kind_of(breaker) & kind ? breaker->db->size : 0;
        all += kind_of(breaker) & kinds ? breaker->db->size : 0;
    }
    return own * CERTAIN >= all * comparison->probing->tuning->large_kind;
}

/* Takes away each large kind without which a hard search gets on clearly faster. */
static Kinds without_slow(Comparison *comparison, Kinds kinds, Probe with, const Probe *plain) {
    const Tuning *tuning = comparison->probing->tuning;
    for (Kinds kind = ORDERINGS + 1; kind <= kinds && comparison->work_left > with.work / 2; kind <<= 1) {
        if (!(kinds & kind) || kinds == kind || with.finished || !is_large(comparison, kind, kinds) ||
            with.size - plain->size <= tuning->idle_size)
            continue;
        Probe fewer = search_with(comparison, kinds & ~kind, with.work);
        if (fewer.best <= with.best &&
            progress_of(&fewer) * CERTAIN > progress_of(&with) * (double)tuning->idle_speedup) {
            kinds &= ~kind;
            with = fewer;
        }
    }
    return kinds;
}

static Kinds refined(Comparison *comparison, Kinds kinds, const Probe *with, const Probe *plain) {
    if (!comparison->probing->drop_idle)
        return kinds;
    return (plain->finished ? without_idle : without_slow)(comparison, kinds, *with, plain);
}

static bool cuts_nothing(const Tuning *tuning, const Probe *with) {
    return !with->extra_cuts && with->nodes >= tuning->idle_nodes;
}

/* Constraints are often slow to show their gain, so falling behind does not end the searches early. */
static bool is_decided(const Probing *probing, const Probe *with, const Probe *plain) {
    const Tuning *tuning = probing->tuning;
    if (!with->ran || plain->nodes <= 1)
        return true;
    if (with->finished || plain->finished)
        return with->finished && (plain->finished || plain->work > tuning->clear_speedup * with->work);
    return (cuts_nothing(tuning, with) && is_cheap(tuning, with, plain)) ||
           (with->best <= plain->best && with->explored > plain->explored &&
            probing_prefers(probing, with, plain, false));
}

/* Runs the searches with and without the constraints in turns. */
static void search_both(Comparison *comparison, Kinds all, Probe *with, Probe *plain) {
    const Probing *probing = comparison->probing;
    const Tuning *tuning = probing->tuning;
    Prober *probers[] = {prober_with(comparison, all), prober_with(comparison, 0)};
    for (int64_t turn = 1; turn <= tuning->probe_turns; turn++) {
        int64_t work = probing->work * turn / tuning->probe_turns;
        *with = prober_advance(probers[0], work);
        *plain = prober_advance(probers[1],
                                with->finished ? min64(work, tuning->clear_speedup * with->work) : work);
        if (is_decided(probing, with, plain))
            break;
    }
    prober_free(probers[0]);
    prober_free(probers[1]);
    comparison->work_left -= with->work + with->size + plain->work + plain->size;
}

/* Where all of them do harm, the orderings alone may not, or the rest alone. */
static Kinds choose_kinds(Comparison *comparison, Kinds all) {
    const Probing *probing = comparison->probing;
    const Tuning *tuning = probing->tuning;
    Probe with = {0};
    Probe plain = {0};
    search_both(comparison, all, &with, &plain);
    if (!with.ran)
        return all;
    /* An ordering is never idle, since it may first cut far from where the search starts. */
    bool is_idle = probing->drop_idle && (all & ~ORDERINGS) && !with.finished &&
                   cuts_nothing(tuning, &with) && with.size - plain.size > tuning->idle_size;
    /* Where one dive takes all the budget, the search shows no more than that. */
    if (!plain.finished && !plain.solutions && plain.failures < tuning->fewest_failures)
        return is_idle ? all & ORDERINGS : all;
    if (!is_idle && probing_prefers(probing, &with, &plain, !(all & ~ORDERINGS)))
        return refined(comparison, all, &with, &plain);
    const Kinds parts[] = {all & ORDERINGS, all & ~ORDERINGS};
    for (size_t i = 0; i < COUNT_OF(parts) - is_idle && parts[0] && parts[1]; i++) {
        with = search_with(comparison, parts[i], probing->work);
        if (probing_prefers(probing, &with, &plain, i == 0))
            return refined(comparison, parts[i], &with, &plain);
    }
    return 0;
}

static bool is_worth_beginning(const Problem *problem, const Tuning *tuning, int64_t work) {
    return (int64_t)problem->edge_count * tuning->fewest_rounds < work;
}

bool probing_finds_easy(const Problem *problem, const Tuning *tuning) {
    return is_worth_beginning(problem, tuning, tuning->easy_work) &&
           probe_run(problem, &(Terms){0}, tuning->easy_work).finished;
}

void probing_filter(const Probing *probing, Breakers *breakers, size_t first) {
    Kinds all = 0;
    for (size_t i = first; i < breakers->count; i++)
        all |= kind_of(&breakers->items[i]);
    if (!all || !is_worth_beginning(probing->problem, probing->tuning, probing->work))
        return;
    Kinds kept = choose_kinds(&(Comparison){probing, breakers, first, 4 * probing->work}, all);
    size_t count = first;
    for (size_t i = first; i < breakers->count; i++)
        if (kind_of(&breakers->items[i]) & kept)
            breakers->items[count++] = breakers->items[i];
    breakers->count = count;
}
