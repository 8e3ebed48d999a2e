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

struct Prober {
    Network network;
    const Problem *problem;
    bool consistent; /* the current node, as far as it is propagated */
    int64_t bound;   /* on the objective, which must be below it */
    Rng rng;
    int64_t *weights; /* per term: its propagators, and how often they failed */
    VEC(Choice) choices;
    double share; /* of the search space, below the current node */
    Probe result;
};

static double score_of(Prober *prober, const Term *term, VariableChoice choice) {
    const Network *network = &prober->network;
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
        return (double)prober->weights[term->id] / size;
    }
}

static const Term *pick_variable(Prober *prober, const Branching *branching) {
    const Term *best = NULL;
    double best_score = 0;
    for (size_t i = 0; i < branching->count; i++) {
        const Term *term = branching->terms[i];
        if (is_fixed_in(&prober->network, term))
            continue;
        prober->network.work += 2;
        if (branching->variable == PICK_IN_ORDER)
            return term;
        double score = score_of(prober, term, branching->variable);
        if (!best || score > best_score) {
            best = term;
            best_score = score;
        }
    }
    prober->network.work += (int64_t)branching->count / 4;
    return best;
}

static Range pick_values(Prober *prober, const Term *term, ValueChoice choice) {
    const Network *network = &prober->network;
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
                                             : (int64_t)rng_below(&prober->rng, (uint64_t)size);
         skip > 0; skip--)
        value = network_next(network, term, value + 1);
    return (Range){value, value};
}

/* False if all is fixed. */
static bool choose(Prober *prober, Choice *choice) {
    BRANCHINGS_EACH (branching, &prober->problem->annotation) {
        const Term *term = pick_variable(prober, branching);
        if (!term)
            continue;
        Range left = pick_values(prober, term, branching->value);
        double part = left.lo == left.hi ? 1 / (double)network_size_of(&prober->network, term) : 0.5;
        *choice = (Choice){term, left, prober->network.trail.count, prober->share * (1 - part)};
        prober->share *= part;
        return true;
    }
    return false;
}

static void add_weight(Prober *prober, const Term *term, int depth) {
    prober->weights[term->id]++;
    prober->network.work++;
    for (size_t i = 0; i < term->count && depth > 0; i++)
        add_weight(prober, term_part(term, i), depth - (term->op != OP_LIST));
}

static void weigh_by_degree(Prober *prober) {
    const Network *network = &prober->network;
    for (size_t id = 0; id < network->count; id++)
        prober->weights[id] = network->nodes[id + 1].first_watch - network->nodes[id].first_watch;
}

static void enter_node(Prober *prober, bool consistent) {
    const Term *objective = prober->problem->objective;
    prober->result.nodes += consistent;
    prober->network.work += NODE_WORK;
    prober->consistent = consistent && (!objective || network_narrow(&prober->network, objective,
                                                                     (Range){-INFINITE, prober->bound - 1}));
}

static bool take_right(Prober *prober) {
    Network *network = &prober->network;
    Choice choice = VEC_POP(&prober->choices);
    network_undo(network, choice.mark);
    prober->share = choice.right_share;
    if (choice.left.lo == choice.left.hi)
        return network_exclude(network, choice.term, choice.left.lo);
    bool was_lower = choice.left.lo == range_in(network, choice.term).lo;
    return network_narrow(network, choice.term,
                          was_lower ? (Range){choice.left.hi + 1, INFINITE}
                                    : (Range){-INFINITE, choice.left.lo - 1});
}

static void record_solution(Prober *prober) {
    const Problem *problem = prober->problem;
    Probe *result = &prober->result;
    result->best = prober->bound = problem->objective ? range_in(&prober->network, problem->objective).lo : 0;
    if (result->solutions++ == 0)
        result->first_work = prober->network.work;
}

/* From a node that has failed, or has nothing left to propagate. */
static void leave_node(Prober *prober) {
    Network *network = &prober->network;
    Choice choice;
    if (prober->consistent && choose(prober, &choice)) {
        VEC_PUSH(&prober->choices, choice);
        enter_node(prober, network_narrow(network, choice.term, choice.left));
        return;
    }
    if (prober->consistent)
        record_solution(prober);
    else if (network->running)
        add_weight(prober, network->running, WEIGHT_DEPTH);
    prober->result.failures += !prober->consistent;
    prober->result.explored += prober->share;
    prober->result.finished =
        prober->choices.count == 0 || (prober->consistent && !prober->problem->objective);
    if (!prober->result.finished)
        enter_node(prober, take_right(prober));
}

Prober *prober_new(const Problem *problem, const Terms *extra) {
    Prober *prober = heap_array(1, sizeof(Prober));
    *prober = (Prober){.problem = problem, .bound = INFINITE, .share = 1, .result.best = INFINITE};
    Network *network = &prober->network;
    prober->result.ran = network_init(network, problem, extra);
    if (!prober->result.ran)
        return prober;
    bool consistent = true;
    VEC_EACH (constraint, &problem->constraints)
        consistent &= network_narrow(network, constraint->term, (Range){1, 1});
    VEC_EACH (term, extra)
        consistent &= network_narrow(network, *term, (Range){1, 1});
    prober->weights = ARENA_NEW(&network->arena, int64_t, network->count);
    weigh_by_degree(prober);
    enter_node(prober, consistent);
    return prober;
}

Probe prober_advance(Prober *prober, int64_t work) {
    Network *network = &prober->network;
    while (prober->result.ran && !prober->result.finished && network->work <= work) {
        prober->consistent = prober->consistent && network_propagate(network, work);
        if (network->work <= work)
            leave_node(prober);
    }
    prober->result.work = network->work;
    prober->result.extra_cuts = network->extra_cuts;
    prober->result.size = network->size;
    return prober->result;
}

void prober_free(Prober *prober) {
    VEC_FREE(&prober->choices);
    network_free(&prober->network);
    free(prober);
}

Probe probe_run(const Problem *problem, const Terms *extra, int64_t work) {
    Prober *prober = prober_new(problem, extra);
    Probe probe = prober_advance(prober, work);
    prober_free(prober);
    return probe;
}
