/* Building the network, and running its queue. */
#include "rewrite/probe/network.h"

#include "ir/term/globals.h"

/* Sums and differences of numbers below this cannot overflow. */
#define LARGEST (INT64_C(1) << 45)

enum { PROPAGATOR_WORK = 4 };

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

/* Counts the watches of `parent` on what is in `term`, or once there is room writes them from the back. */
static void add_watches(Network *network, const Term *parent, const Term *term) {
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        uint32_t *first = &network->nodes[part->id].first_watch;
        if (part->op == OP_LIST)
            add_watches(network, parent, part);
        else if (network->watches)
            network->watches[--*first] = (Watch){parent->id, event_for(parent)};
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

static void schedule(Network *network, uint32_t id) {
    Node *node = &network->nodes[id];
    if (node->is_queued || node->entailed)
        return;
    node->is_queued = true;
    size_t at = network->head + network->queued++;
    network->queue[at < network->count ? at : at - network->count] = id;
}

bool network_init(Network *network, const Problem *problem, const Terms *extra) {
    size_t count = problem->store.terms.count;
    *network = (Network){.problem = problem, .count = count};
    network->nodes = ARENA_NEW(&network->arena, Node, count + 1);
    network->ranges = ARENA_NEW(&network->arena, Range, count);
    network->queue = ARENA_NEW(&network->arena, uint32_t, count);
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

void network_wake(Network *network, const Term *term, Event event) {
    const Node *node = &network->nodes[term->id];
    for (uint32_t i = node[0].first_watch; i < node[1].first_watch; i++)
        if (network->watches[i].event <= event)
            schedule(network, network->watches[i].term);
    network->work += 1 + (node[1].first_watch - node[0].first_watch) / 2;
    network->extra_cuts += network->runs_extra && term->op == OP_VAR;
    if (term->count)
        schedule(network, term->id);
}

bool network_propagate(Network *network, int64_t work_end) {
    network->failed = NULL;
    while (network->queued) {
        const Term *term = network->problem->store.terms.items[network->queue[network->head]];
        network->head = network->head + 1 < network->count ? network->head + 1 : 0;
        network->queued--;
        network->nodes[term->id].is_queued = false;
        if (network->failed || network->nodes[term->id].entailed)
            continue;
        network->work += PROPAGATOR_WORK + term->count;
        network->runs_extra = term->id >= network->problem->term_count;
        if (network->work > work_end ||
            !(term->op == OP_GLOBAL ? propagate_global(network, term) : propagate_operator(network, term)))
            network->failed = term;
    }
    network->extra_cuts += network->failed && network->runs_extra && network->work <= work_end;
    network->runs_extra = false;
    return !network->failed;
}

void network_undo(Network *network, size_t mark) {
    network_propagate(network, -1);
    while (network->trail.count > mark) {
        Undo undo = VEC_POP(&network->trail);
        *undo.place = undo.before;
    }
}
