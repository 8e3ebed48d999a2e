/* Building the network, and running its queue. */
#include "rewrite/probe/network.h"

#include "ir/term/globals.h"

/* Sums and differences of numbers below this cannot overflow. */
#define LARGEST (INT64_C(1) << 45)

enum { PROPAGATOR_WORK = 4, CHEAP_WIDTH = 4 };

static bool has_value(const Term *term) {
    return term->op != OP_LIST && term->op != OP_OPAQUE;
}

static bool is_propagator(const Term *term) {
    return has_value(term) && term->count > 0;
}

static bool can_hold(const Term *term) {
    if (term->op == OP_GLOBAL)
        return term->constant < GLOBAL_FROZEN;
    return !has_value(term) || range_within(term->bounds, (Range){-LARGEST, LARGEST});
}

static Event event_for(const Term *parent) {
    if (term_is_global(parent, GLOBAL_ALL_DIFFERENT) || term_is_global(parent, GLOBAL_INVERSE) ||
        term_is_global(parent, GLOBAL_CIRCUIT) || term_is_global(parent, GLOBAL_SUBCIRCUIT))
        return EVENT_FIXED;
    bool reads_values = parent->op == OP_IN || parent->op == OP_TABLE || parent->op == OP_TABLE2 ||
                        parent->op == OP_ELEMENT || term_is_global(parent, GLOBAL_TABLE) ||
                        term_is_global(parent, GLOBAL_REGULAR);
    return reads_values ? EVENT_VALUE : EVENT_BOUND;
}

static int32_t in_32_bits(int64_t value) {
    return (int32_t)clamp64(value, INT32_MIN, INT32_MAX);
}

static Watch watch_for(const Term *parent) {
    Range asked = {1, 0};
    IntSet set = parent->op == OP_IN && parent->is_expressible ? term_set(parent) : (IntSet){0};
    if (set.count == 1)
        asked = set.ranges[0];
    if (set.count == 2 && is_infinite(set.ranges[0].lo) && is_infinite(set.ranges[1].hi))
        asked = (Range){set.ranges[0].hi + 1, set.ranges[1].lo - 1};
    return (Watch){parent->id, event_for(parent), in_32_bits(asked.lo), in_32_bits(asked.hi)};
}

static QueueKind queue_for(const Term *term) {
    if (term->op == OP_GLOBAL)
        return event_for(term) == EVENT_FIXED ? QUEUE_WIDE : QUEUE_GLOBAL;
    bool scans = term->op == OP_TABLE2 || (term->op == OP_TABLE && !term_is_bool(term));
    return scans || term->count > CHEAP_WIDTH ? QUEUE_WIDE : QUEUE_CHEAP;
}

/* Counts the watches of `parent` on what is in `term`, or once there is room writes them from the back. */
static void add_watches(Network *network, const Term *parent, const Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        uint32_t *first = &network->nodes[part->id].first_watch;
        if (part->op == OP_LIST)
            add_watches(network, parent, part);
        else if (network->watches)
            network->watches[--*first] = watch_for(parent);
        else
            ++*first;
    }
}

static void add_all_watches(Network *network) {
    const Store *store = &network->problem->store;
    for (size_t id = 0; id < network->count; id++)
        if (network->nodes[id].is_live && is_propagator(store->terms.items[id]))
            add_watches(network, store->terms.items[id], store->terms.items[id]);
}

static void add_to_set(int64_t *words, int64_t index) {
    words[index / SET_BITS] |= (int64_t)(UINT64_C(1) << index % SET_BITS);
}

static void prepare_node(Network *network, const Term *term) {
    Node *node = &network->nodes[term->id];
    if (term->op == OP_VAR && range_span(term->bounds) <= SET_SPAN) {
        IntSet domain = store_at(&network->problem->store, term->support[0])->domain;
        node->words = ARENA_NEW(&network->arena, int64_t, set_words(term));
        node->size = intset_size(domain);
        VALUES_EACH (value, domain)
            add_to_set(node->words, value - term->bounds.lo);
    } else if (term->op == OP_TABLE && term_is_bool(term) && has_value_set(network, term_part(term, 0))) {
        Range bounds = term_part(term, 0)->bounds;
        node->words = ARENA_NEW(&network->arena, int64_t, set_words(term_part(term, 0)));
        for (int64_t value = bounds.lo; value <= bounds.hi; value++)
            if (term_compute(term, &value))
                add_to_set(node->words, value - bounds.lo);
    } else if (term->op == OP_TABLE2 && term_is_bool(term) &&
               range_span(term_part(term, 0)->bounds) <= SET_BITS &&
               range_span(term_part(term, 1)->bounds) <= SET_BITS) {
        int64_t columns = range_span(term_part(term, 1)->bounds);
        node->words = ARENA_NEW(&network->arena, int64_t, (size_t)range_span(term_part(term, 0)->bounds));
        for (int64_t i = 0; i < term->data->count; i++)
            if (term->data->values[i])
                add_to_set(node->words + i / columns, i % columns);
    } else if (term->op == OP_GLOBAL && event_for(term) == EVENT_FIXED) {
        node->words = ARENA_NEW(&network->arena, int64_t, (size_t)term->count * term_part(term, 0)->count);
    }
}

static bool mark_live(Network *network, const Terms *extra) {
    const Problem *problem = network->problem;
    VEC_EACH (constraint, &problem->constraints)
        network->nodes[constraint->term->id].is_live = true;
    VEC_EACH (term, extra)
        network->nodes[(*term)->id].is_live = true;
    BRANCHINGS_EACH (branching, &problem->annotation)
        for (size_t i = 0; i < branching->count; i++)
            network->nodes[branching->terms[i]->id].is_live = true;
    if (problem->objective)
        network->nodes[problem->objective->id].is_live = true;
    for (size_t id = network->count; id-- > 0;) {
        const Term *term = problem->store.terms.items[id];
        if (!network->nodes[id].is_live)
            continue;
        if (!can_hold(term))
            return false;
        for (size_t i = 0; i < term->count; i++)
            network->nodes[term_part(term, i)->id].is_live = true;
        network->size += term->count;
    }
    return true;
}

static inline void schedule(Network *network, uint32_t id) {
    Node *node = &network->nodes[id];
    if (node->is_queued || node->entailed)
        return;
    Queue *queue = &network->queues[node->queue];
    *(queue->first ? &network->nodes[queue->last].next : &queue->first) = id;
    queue->last = id;
    node->next = 0;
    node->is_queued = true;
}

/* 0 if all queues are empty. */
static inline uint32_t take_next(Network *network) {
    Queue *queue = network->queues;
    while (!queue->first && queue < network->queues + QUEUE_COUNT - 1)
        queue++;
    uint32_t id = queue->first;
    queue->first = network->nodes[id].next;
    network->nodes[id].is_queued = false;
    return id;
}

bool network_init(Network *network, const Problem *problem, const Terms *extra) {
    size_t count = problem->store.terms.count;
    *network = (Network){.problem = problem, .count = count};
    network->nodes = ARENA_NEW(&network->arena, Node, count + 1);
    network->ranges = ARENA_NEW(&network->arena, Range, count);
    if (!mark_live(network, extra))
        return false;
    add_all_watches(network);
    for (size_t id = 0; id < count; id++)
        network->nodes[id + 1].first_watch += network->nodes[id].first_watch;
    network->watches = ARENA_NEW(&network->arena, Watch, network->nodes[count].first_watch + 1);
    add_all_watches(network);
    for (uint32_t id = 0; id < count; id++) {
        const Term *term = problem->store.terms.items[id];
        if (!network->nodes[id].is_live)
            continue;
        network->ranges[id] = term->bounds;
        network->nodes[id].queue = (uint8_t)queue_for(term);
        prepare_node(network, term);
        if (is_propagator(term))
            schedule(network, id);
    }
    return true;
}

void network_free(Network *network) {
    VEC_FREE(&network->trail);
    VEC_FREE(&network->scratch);
    arena_free(&network->arena);
}

static bool sleeps(Network *network, const Watch *watch, const Term *term, Range range) {
    if (watch->lo > watch->hi || range.hi < watch->lo || range.lo > watch->hi ||
        (range.lo >= watch->lo && range.hi <= watch->hi))
        return false;
    if (watch->lo == watch->hi && !(has_value_set(network, term) && set_has(network, term, watch->lo)))
        return false;
    return network->ranges[watch->term].lo < network->ranges[watch->term].hi;
}

void network_wake(Network *network, const Term *term, Event event) {
    const Node *node = &network->nodes[term->id];
    Range range = range_in(network, term);
    const Watch *end = network->watches + node[1].first_watch;
    for (const Watch *watch = network->watches + node[0].first_watch; watch < end; watch++)
        if (watch->event <= event && !sleeps(network, watch, term, range))
            schedule(network, watch->term);
    network->work += 1 + (node[1].first_watch - node[0].first_watch) / 2;
    network->extra_cuts += network->runs_extra && term->id < network->problem->term_count;
    if (term->count && term != network->running)
        schedule(network, term->id);
}

bool network_propagate(Network *network, int64_t work_end) {
    bool consistent = true;
    for (uint32_t id; consistent && network->work <= work_end && (id = take_next(network));) {
        if (network->nodes[id].entailed)
            continue;
        const Term *term = network->running = network->problem->store.terms.items[id];
        network->work += PROPAGATOR_WORK + term->count;
        network->runs_extra = id >= network->problem->term_count;
        consistent =
            term->op == OP_GLOBAL ? propagate_global(network, term) : propagate_operator(network, term);
    }
    network->extra_cuts += !consistent && network->runs_extra;
    network->runs_extra = false;
    network->running = consistent ? NULL : network->running;
    return consistent;
}

void network_undo(Network *network, size_t mark) {
    network->running = NULL;
    while (take_next(network))
        continue;
    while (network->trail.count > mark) {
        Undo undo = VEC_POP(&network->trail);
        *undo.place = undo.before;
    }
}
