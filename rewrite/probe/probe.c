#include "rewrite/probe/probe.h"

#include "base/rng.h"
#include "rewrite/probe/network.h"

enum { NODE_WORK = 16, WEIGHT_DEPTH = 2 };

/* The left branch narrows `term` to `left`, and the right one takes that away. */
typedef struct {
    const Term *term;
    Range left;
    size_t mark;
    double right_share; /* of the whole search space */
} Choice;

typedef struct {
    Network network;
    const Problem *problem;
    int64_t work_end;
    int64_t bound; /* on the objective, which must be below it */
    Rng rng;
    int64_t *weights; /* per term: its propagators, and how often they failed */
    VEC(Choice) choices;
    double share; /* of the search space, below the current node */
    Probe result;
} Search;

static double score_of(Search *search, const Term *term, VariableChoice choice) {
    const Network *network = &search->network;
    Range range = range_in(network, term);
    double size = (double)network_size_of(network, term);
    double degree = network->nodes[term->id + 1].first_watch - network->nodes[term->id].first_watch;
    switch (choice) {
    case PICK_FIRST_FAIL:
        return -size;
    case PICK_MOST_CONSTRAINED:
        return -size - 1 / (degree + 2);
    case PICK_ANTI_FIRST_FAIL:
        return size;
    case PICK_SMALLEST:
        return (double)-range.lo;
    case PICK_LARGEST:
        return (double)range.hi;
    case PICK_OCCURRENCE:
        return degree;
    case PICK_MAX_REGRET:
        return (double)(network_next(network, term, range.lo + 1) - range.lo);
    default:
        return (double)search->weights[term->id] / size;
    }
}

static const Term *pick_variable(Search *search, const Branching *branching) {
    const Term *best = NULL;
    double best_score = 0;
    for (size_t i = 0; i < branching->count; i++) {
        const Term *term = branching->terms[i];
        if (is_fixed_in(&search->network, term))
            continue;
        search->network.work += 2;
        if (branching->variable == PICK_IN_ORDER)
            return term;
        double score = score_of(search, term, branching->variable);
        if (!best || score > best_score) {
            best = term;
            best_score = score;
        }
    }
    search->network.work += (int64_t)branching->count / 4;
    return best;
}

static Range pick_values(Search *search, const Term *term, ValueChoice choice) {
    const Network *network = &search->network;
    Range range = range_in(network, term);
    int64_t middle = floor_div(range.lo + range.hi, 2);
    if (choice == TRY_LOWER_HALF || choice == TRY_UPPER_HALF)
        return choice == TRY_LOWER_HALF ? (Range){range.lo, middle} : (Range){middle + 1, range.hi};
    if (choice == TRY_MIN || choice == TRY_MAX)
        return choice == TRY_MIN ? (Range){range.lo, range.lo} : (Range){range.hi, range.hi};
    if (!has_value_set(network, term))
        return (Range){range.lo, middle};
    int64_t size = network_size_of(network, term);
    int64_t value = range.lo;
    for (int64_t skip = choice == TRY_MEDIAN ? (size - 1) / 2
                                             : (int64_t)rng_below(&search->rng, (uint64_t)size);
         skip > 0; skip--)
        value = network_next(network, term, value + 1);
    return (Range){value, value};
}

/* False if all is fixed. */
static bool choose(Search *search, Choice *choice) {
    BRANCHINGS_EACH (branching, &search->problem->annotation) {
        const Term *term = pick_variable(search, branching);
        if (!term)
            continue;
        Range left = pick_values(search, term, branching->value);
        double part = left.lo == left.hi ? 1 / (double)network_size_of(&search->network, term) : 0.5;
        *choice = (Choice){term, left, search->network.trail.count, search->share * (1 - part)};
        search->share *= part;
        return true;
    }
    return false;
}

static void add_weight(Search *search, const Term *term, int depth) {
    search->weights[term->id]++;
    search->network.work++;
    for (size_t i = 0; i < term->count && depth > 0; i++)
        add_weight(search, term_part(term, i), depth - (term->op != OP_LIST));
}

static void weigh_by_degree(Search *search) {
    const Network *network = &search->network;
    for (size_t id = 0; id < network->count; id++)
        search->weights[id] = network->nodes[id + 1].first_watch - network->nodes[id].first_watch;
}

static bool settle(Search *search) {
    const Term *objective = search->problem->objective;
    Network *network = &search->network;
    search->result.nodes++;
    network->work += NODE_WORK;
    if (objective && !network_narrow(network, objective, (Range){-INFINITE, search->bound - 1}))
        return false;
    if (network_propagate(network, search->work_end))
        return true;
    add_weight(search, network->failed, WEIGHT_DEPTH);
    return false;
}

static bool take_right(Search *search) {
    Network *network = &search->network;
    Choice choice = VEC_POP(&search->choices);
    network_undo(network, choice.mark);
    search->share = choice.right_share;
    if (choice.left.lo == choice.left.hi)
        return network_exclude(network, choice.term, choice.left.lo);
    bool was_lower = choice.left.lo == range_in(network, choice.term).lo;
    return network_narrow(network, choice.term,
                          was_lower ? (Range){choice.left.hi + 1, INFINITE}
                                    : (Range){-INFINITE, choice.left.lo - 1});
}

static void record_solution(Search *search) {
    const Problem *problem = search->problem;
    Probe *result = &search->result;
    result->best = search->bound = problem->objective ? range_in(&search->network, problem->objective).lo : 0;
    if (result->solutions++ == 0)
        result->first_work = search->network.work;
}

static void explore(Search *search, bool consistent) {
    Network *network = &search->network;
    while (true) {
        consistent = consistent && settle(search);
        Choice choice;
        if (network->work > search->work_end)
            return;
        if (consistent && choose(search, &choice)) {
            VEC_PUSH(&search->choices, choice);
            consistent = network_narrow(network, choice.term, choice.left);
            continue;
        }
        if (consistent)
            record_solution(search);
        search->result.failures += !consistent;
        search->result.explored += search->share;
        search->result.finished = search->choices.count == 0 || (consistent && !search->problem->objective);
        if (search->result.finished)
            return;
        consistent = take_right(search);
    }
}

Probe probe_run(const Problem *problem, const Terms *extra, int64_t work) {
    Search search = {
        .problem = problem, .work_end = work, .bound = INFINITE, .share = 1, .result.best = INFINITE};
    Network *network = &search.network;
    search.result.ran = network_init(network, problem, extra);
    if (search.result.ran) {
        bool consistent = true;
        VEC_EACH (constraint, &problem->constraints)
            consistent &= network_narrow(network, constraint->term, (Range){1, 1});
        VEC_EACH (term, extra)
            consistent &= network_narrow(network, *term, (Range){1, 1});
        search.weights = ARENA_NEW(&network->arena, int64_t, network->count);
        weigh_by_degree(&search);
        explore(&search, consistent);
    }
    search.result.work = network->work;
    search.result.extra_cuts = network->extra_cuts;
    search.result.size = network->size;
    VEC_FREE(&search.choices);
    network_free(network);
    return search.result;
}
