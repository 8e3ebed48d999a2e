/* Two proofs by cases. If the constraints hold, the order rises along every arc but those into the origin, so
 * every cycle passes the origin. And on any tour they hold with the orders that a Numbering prescribes: each
 * is evaluated on a partly known tour, which is split on whatever the evaluation lacks. */
#include "ir/recover/globals/circuit.h"
#include "ir/term/globals.h"

#include <string.h>

enum { UNKNOWN = UINT8_MAX, CASE_WORK = 8 };

/* What is known of a tour. Places count from the origin; those from `length` on are outside it. */
typedef struct {
    uint8_t next[NODE_LIMIT], previous[NODE_LIMIT], place[NODE_LIMIT], node_at[NODE_LIMIT];
    size_t length;
} PartialTour;

typedef enum { ROLE_NONE, ROLE_SUCCESSOR, ROLE_ORDER, ROLE_LAST } DecisionRole;

typedef struct {
    DecisionRole role;
    size_t node;
} Meaning;

typedef struct {
    Store *store;
    const Numbering *numbering;
    const Terms *constraints;
    Meaning *meanings;       /* per decision */
    Range *ranges;           /* per term; without a tour, those of decisions are the assumptions */
    const PartialTour *tour; /* or NULL */
    const Term *open;        /* the first decision whose value the evaluation lacked */
    int64_t work_end;
} Prover;

static bool has_arc(const Prover *prover, size_t from, size_t to) {
    const Term *successor = prover->numbering->successors[from];
    int64_t label = prover->numbering->first + (int64_t)to;
    return successor->op == OP_CONST
               ? successor->constant == label
               : intset_contains(store_at(prover->store, successor->support[0])->domain, label);
}

static Range range_on_tour(const Prover *prover, const Term *decision) {
    const Numbering *numbering = prover->numbering;
    const PartialTour *tour = prover->tour;
    Meaning meaning = prover->meanings[decision->support[0]];
    uint8_t known = UNKNOWN;
    int64_t base = numbering->first;
    if (meaning.role == ROLE_SUCCESSOR) {
        known = tour->next[meaning.node];
    } else if (meaning.role == ROLE_LAST) {
        known = tour->node_at[tour->length - 1];
    } else if (meaning.role == ROLE_ORDER) {
        known = tour->place[meaning.node];
        base = numbering->order[numbering->origin]->constant - order_offset(numbering->order[meaning.node]);
    }
    return known == UNKNOWN ? decision->bounds : (Range){base + known, base + known};
}

/* An element looks only at the item that its index selects. */
static Range evaluate(Prover *prover, const Term *term) {
    const Term *open = prover->open;
    Range range = term->bounds;
    prover->store->work++;
    if (term->op == OP_VAR) {
        range = prover->tour ? range_on_tour(prover, term) : prover->ranges[term->id];
        prover->open = open ? open : term;
    } else if (term->op == OP_ELEMENT || term->op == OP_TABLE) {
        Range index = evaluate(prover, term_part(term, 0));
        if (index.lo == index.hi && term->op == OP_TABLE)
            range.lo = range.hi = term_compute(term, &index.lo);
        else if (index.lo == index.hi)
            range = evaluate(
                prover, term_part(term, 1 + (size_t)clamp64(index.lo - term->constant, 0, term->count - 2)));
    } else if (term->op < OP_GLOBAL && prover->store->work < prover->work_end) {
        for (size_t i = 0; i < term->count; i++)
            evaluate(prover, term_part(term, i));
        range = term_range(term, prover->ranges);
    }
    prover->open = range.lo == range.hi ? open : prover->open;
    return prover->ranges[term->id] = range;
}

/* ---- The constraints allow only tours ---- */

static bool assume(Prover *prover, const Term *term, Range range) {
    const Term *decision = order_decision(term);
    if (!decision)
        return range_within(term->bounds, range);
    Range *own = &prover->ranges[decision->id];
    *own = range_meet(*own, range_add(range, (Range){-order_offset(term), -order_offset(term)}));
    return own->lo <= own->hi;
}

static void forget(Prover *prover, const Term *term) {
    if (order_decision(term))
        prover->ranges[order_decision(term)->id] = order_decision(term)->bounds;
}

static bool breaks_any(Prover *prover, const Terms *constraints) {
    VEC_EACH (constraint, constraints)
        if (evaluate(prover, *constraint).hi == 0)
            return true;
    return false;
}

static bool order_rises(Prover *prover, const Terms *constraints, size_t from, size_t to) {
    const Numbering *numbering = prover->numbering;
    const Term *terms[] = {numbering->successors[from], numbering->order[from], numbering->order[to]};
    int64_t label = numbering->first + (int64_t)to;
    bool rises = true;
    for (int64_t value = terms[1]->bounds.lo; value <= terms[1]->bounds.hi && rises; value++) {
        rises = prover->store->work++ < prover->work_end &&
                (!assume(prover, terms[0], (Range){label, label}) ||
                 !assume(prover, terms[1], (Range){value, value}) ||
                 !assume(prover, terms[2], (Range){-INFINITE, value}) || breaks_any(prover, constraints));
        for (size_t i = 0; i < COUNT_OF(terms); i++)
            forget(prover, terms[i]);
    }
    return rises;
}

/* Whether the decision is in the term, other than as an item of an element. */
static bool reads(Prover *prover, const Term *term, const Term *decision) {
    size_t count = term->op == OP_ELEMENT ? 1 : term->op == OP_GLOBAL ? 0 : term->count;
    for (size_t i = 0; i < count && prover->store->work++ < prover->work_end; i++)
        if (reads(prover, term_part(term, i), decision))
            return true;
    return term == decision;
}

static bool allows_only_tours(Prover *prover, bool *is_partial) {
    const Numbering *numbering = prover->numbering;
    Terms own = {0};
    bool proved = !has_arc(prover, numbering->origin, numbering->origin);
    for (size_t from = 0; from < numbering->count && proved; from++) {
        const Term *successor = numbering->successors[from];
        own.count = 0;
        VEC_EACH (constraint, prover->constraints)
            if (reads(prover, *constraint,
                      successor->op == OP_VAR ? successor : order_decision(numbering->order[from])))
                VEC_PUSH(&own, *constraint);
        for (size_t to = 0; to < numbering->count && proved; to++) {
            if (to == numbering->origin || !has_arc(prover, from, to) || order_rises(prover, &own, from, to))
                continue;
            *is_partial |= to == from;
            proved = to == from;
        }
    }
    VEC_FREE(&own);
    return proved;
}

/* ---- Every tour meets the constraints ---- */

static bool put(const Prover *prover, PartialTour *tour, size_t node, size_t place);

/* These two are false if no tour has it. */
static bool join(const Prover *prover, PartialTour *tour, size_t from, size_t to) {
    if (tour->next[from] != UNKNOWN || tour->previous[to] != UNKNOWN)
        return tour->next[from] == to;
    if (!has_arc(prover, from, to) || (from == to && tour->length == prover->numbering->count))
        return false;
    tour->next[from] = (uint8_t)to;
    tour->previous[to] = (uint8_t)from;
    size_t known = tour->place[from] != UNKNOWN ? tour->place[from] : tour->place[to];
    if (known == UNKNOWN)
        return true;
    if (from == to || known >= tour->length)
        return from == to && known >= tour->length;
    return tour->place[from] != UNKNOWN ? put(prover, tour, to, (known + 1) % tour->length)
                                        : put(prover, tour, from, (known + tour->length - 1) % tour->length);
}

static bool put(const Prover *prover, PartialTour *tour, size_t node, size_t place) {
    if (tour->place[node] != UNKNOWN || tour->node_at[place] != UNKNOWN)
        return tour->place[node] == place;
    tour->place[node] = (uint8_t)place;
    tour->node_at[place] = (uint8_t)node;
    if (place >= tour->length)
        return join(prover, tour, node, node);
    size_t after = (place + 1) % tour->length;
    size_t before = (place + tour->length - 1) % tour->length;
    return (tour->next[node] == UNKNOWN || put(prover, tour, tour->next[node], after)) &&
           (tour->previous[node] == UNKNOWN || put(prover, tour, tour->previous[node], before)) &&
           (tour->node_at[after] == UNKNOWN || join(prover, tour, node, tour->node_at[after])) &&
           (tour->node_at[before] == UNKNOWN || join(prover, tour, tour->node_at[before], node));
}

static bool take_case(const Prover *prover, PartialTour *tour, Meaning meaning, size_t k) {
    prover->store->work += CASE_WORK;
    if (meaning.role == ROLE_SUCCESSOR)
        return join(prover, tour, meaning.node, k);
    return meaning.role == ROLE_ORDER ? put(prover, tour, meaning.node, k)
                                      : put(prover, tour, k, tour->length - 1);
}

static bool holds_on_all(Prover *prover, const PartialTour *tour, const Term *constraint) {
    prover->tour = tour;
    prover->open = NULL;
    if (evaluate(prover, constraint).lo == 1)
        return true;
    Meaning meaning = prover->open ? prover->meanings[prover->open->support[0]] : (Meaning){0};
    bool holds = meaning.role != ROLE_NONE && prover->store->work < prover->work_end;
    for (size_t k = 0; k < prover->numbering->count && holds; k++) {
        PartialTour refined = *tour;
        holds = !take_case(prover, &refined, meaning, k) || holds_on_all(prover, &refined, constraint);
    }
    return holds;
}

static bool fits_domain(Prover *prover, const PartialTour *tour, const Term *decision) {
    for (size_t k = 0; decision && k < prover->numbering->count; k++) {
        PartialTour refined = *tour;
        prover->tour = &refined;
        if (take_case(prover, &refined, prover->meanings[decision->support[0]], k) &&
            !intset_contains(store_at(prover->store, decision->support[0])->domain,
                             range_on_tour(prover, decision).lo))
            return false;
    }
    prover->tour = NULL;
    return true;
}

/* Whether a node's order is its place on every tour, also where it shares its decision with an earlier node.
 */
static bool order_is_place(Prover *prover, const PartialTour *tour, size_t node) {
    const Numbering *numbering = prover->numbering;
    const Term *order = numbering->order[node];
    int64_t first = numbering->order[numbering->origin]->constant;
    if (order->op == OP_CONST)
        return tour->place[node] != UNKNOWN && order->constant == first + tour->place[node];
    size_t owner = prover->meanings[order->support[0]].node;
    int64_t gap = order_offset(order) - order_offset(numbering->order[owner]);
    for (size_t place = 0; place < numbering->count && owner != node; place++) {
        PartialTour refined = *tour;
        if (put(prover, &refined, owner, place) &&
            (refined.place[node] == UNKNOWN || refined.place[node] != (int64_t)place + gap))
            return false;
    }
    return true;
}

/* The node whose order plus `shift` is the term; the count of nodes if there is none. */
static size_t node_with_order(const Prover *prover, const Term *term, int64_t shift) {
    const Numbering *numbering = prover->numbering;
    size_t node = 0;
    while (node < numbering->count && (order_decision(numbering->order[node]) != order_decision(term) ||
                                       order_offset(numbering->order[node]) + shift != order_offset(term)))
        node++;
    prover->store->work += (int64_t)node / 8;
    return node;
}

static bool are_shifted_orders(Prover *prover, const PartialTour *tour, const Term *list, int64_t shift) {
    bool seen[NODE_LIMIT] = {false};
    for (size_t i = 0; i < list->count; i++) {
        size_t node =
            is_order(term_part(list, i)) ? node_with_order(prover, term_part(list, i), shift) : NODE_LIMIT;
        if (node >= prover->numbering->count || seen[node] || !order_is_place(prover, tour, node))
            return false;
        seen[node] = true;
    }
    return true;
}

/* Each item is the order of another node, but for one shift. */
static bool are_distinct_orders(Prover *prover, const PartialTour *tour, const Term *list) {
    const Term *item = term_part(list, 0);
    for (size_t node = 0; node < prover->numbering->count && is_order(item); node++) {
        const Term *order = prover->numbering->order[node];
        if (order_decision(order) == order_decision(item) &&
            are_shifted_orders(prover, tour, list, order_offset(item) - order_offset(order)))
            return true;
    }
    return false;
}

static bool holds_on_length(Prover *prover, size_t length) {
    const Numbering *numbering = prover->numbering;
    PartialTour tour;
    memset(&tour, UNKNOWN, sizeof tour);
    tour.length = length;
    bool possible = put(prover, &tour, numbering->origin, 0);
    for (size_t i = 0; i < numbering->count && possible; i++)
        if (numbering->successors[i]->op == OP_CONST)
            possible =
                join(prover, &tour, i, (size_t)(numbering->successors[i]->constant - numbering->first));
    if (!possible)
        return true;
    bool holds = fits_domain(prover, &tour, numbering->last);
    for (size_t i = 0; i < numbering->count && holds; i++)
        holds = fits_domain(prover, &tour, order_decision(numbering->order[i]));
    for (size_t i = 0; i < prover->constraints->count && holds; i++) {
        const Term *constraint = prover->constraints->items[i];
        holds = term_is_global(constraint, GLOBAL_ALL_DIFFERENT)
                    ? are_distinct_orders(prover, &tour, term_part(constraint, 0))
                    : holds_on_all(prover, &tour, constraint);
    }
    prover->tour = NULL;
    return holds;
}

static void assign_meanings(Prover *prover) {
    const Numbering *numbering = prover->numbering;
    for (size_t i = numbering->count; i-- > 0;) {
        if (numbering->successors[i]->op == OP_VAR)
            prover->meanings[numbering->successors[i]->support[0]] = (Meaning){ROLE_SUCCESSOR, i};
        if (order_decision(numbering->order[i]))
            prover->meanings[numbering->order[i]->support[0]] = (Meaning){ROLE_ORDER, i};
    }
    if (numbering->last)
        prover->meanings[numbering->last->support[0]] = (Meaning){ROLE_LAST, 0};
}

bool numbering_is_exact(Store *store, Numbering *numbering, const Terms *constraints, int64_t work_end) {
    Prover prover = {.store = store,
                     .numbering = numbering,
                     .constraints = constraints,
                     .meanings = heap_array(store->decisions.count, sizeof(Meaning)),
                     .ranges = heap_array(store->terms.count, sizeof(Range)),
                     .work_end = work_end};
    VEC_EACH (decision, &store->decisions)
        prover.ranges[decision->term->id] = decision->term->bounds;
    store->work += (int64_t)store->decisions.count;
    assign_meanings(&prover);
    bool exact = allows_only_tours(&prover, &numbering->is_partial);
    for (size_t length = numbering->is_partial ? 2 : numbering->count; length <= numbering->count && exact;
         length++)
        exact = holds_on_length(&prover, length);
    free(prover.meanings);
    free(prover.ranges);
    return exact && store->work < work_end;
}
