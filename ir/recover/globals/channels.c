/* Finding `inverse` in its decompositions, and noting each decision's place in a channel.
 *
 * A link says x = a -> y = b. Let every value of each x in X have a link, to a y in Y that has that value as
 * its label, and with the label of x as b. If labels are distinct and X is as large as Y, the links force a
 * bijection: they say exactly what `inverse` does. */
#include "ir/recover/recovery.h"
#include "ir/term/globals.h"

typedef struct {
    uint32_t x, y;
    int64_t a, b;
    uint32_t constraint;
} Link;

typedef struct {
    Recovery *recovery;
    VEC(Link) links;     /* sorted by x, then a */
    uint32_t *first;     /* per decision, and one more */
    uint32_t *component; /* per decision: from 1 once visited */
    uint8_t *side;
    int64_t *label;
    Indices members[2];
} Finder;

/* Whether scale * term + offset is 1 at just one value of a decision, and 0 elsewhere. */
static bool is_indicator(Store *store, const Term *term, int64_t scale, int64_t offset, int64_t *value) {
    if (!term_is_unary(store, term))
        return false;
    const Decision *x = store_at(store, term->support[0]);
    int64_t values[SMALL_SPAN];
    term_values(store, term, term->support[0], values);
    size_t ones = 0;
    VALUES_EACH (v, x->domain) {
        int64_t flag = checked_add(checked_mul(scale, values[v - x->term->bounds.lo]), offset);
        ones += flag == 1 ? 1 : flag == 0 ? 0 : 2;
        *value = flag == 1 ? v : *value;
    }
    return ones == 1;
}

/* (x = a) = (y = b). Over two values an indicator is the variable itself, and could mean either. */
static void read_equivalence(Finder *finder, const Term *sum, int64_t constant, uint32_t constraint) {
    Store *store = finder->recovery->store;
    Link link = {term_part(sum, 0)->support[0], term_part(sum, 1)->support[0], 0, 0, constraint};
    if (constant == 0 && term_part(sum, 0)->op == OP_TABLE && term_part(sum, 1)->op == OP_TABLE &&
        is_indicator(store, term_part(sum, 0), sum->parts[0].coef, 0, &link.a) &&
        is_indicator(store, term_part(sum, 1), -sum->parts[1].coef, 0, &link.b)) {
        VEC_PUSH(&finder->links, link);
        VEC_PUSH(&finder->links, (Link){link.y, link.x, link.b, link.a, constraint});
    }
}

/* y[x] = b. A value that selects another constant is ruled out by both forms, and gets a link to nowhere. */
static void read_element(Finder *finder, const Term *element, int64_t b, uint32_t constraint) {
    const Term *x = term_part(element, 0);
    if (x->op != OP_VAR || !term_is_unary(finder->recovery->store, x))
        return;
    size_t before = finder->links.count;
    VALUES_EACH (a, store_at(finder->recovery->store, x->support[0])->domain) {
        const Term *y = term_part(element, 1 + (size_t)(a - element->constant));
        if (y->op != OP_VAR && (y->op != OP_CONST || y->constant == b)) {
            finder->links.count = before;
            return;
        }
        VEC_PUSH(&finder->links,
                 (Link){x->support[0], y->op == OP_VAR ? y->support[0] : NO_INDEX, a, b, constraint});
    }
}

static int compare_links(const void *left, const void *right) {
    const Link *a = left;
    const Link *b = right;
    int order = compare64(a->x, b->x);
    order = order ? order : compare64(a->a, b->a);
    return order ? order : compare64(a->constraint, b->constraint);
}

static void read_links(Finder *finder) {
    const Constraints *constraints = &finder->recovery->problem->constraints;
    for (uint32_t i = 0; i < constraints->count; i++) {
        const Term *constraint = constraints->items[i].term;
        if (constraint->op != OP_IN)
            continue;
        const Term *core = term_part(constraint, 0);
        IntSet set = term_set(constraint);
        Range range = range_meet(intset_bounds(set), core->bounds);
        if (set.count != 1 || range.lo != range.hi)
            continue;
        if (core->op == OP_SUM && core->count == 2)
            read_equivalence(finder, core, range.lo, i);
        else if (core->op == OP_ELEMENT)
            read_element(finder, core, range.lo, i);
    }
    VEC_SORT(&finder->links, compare_links);
}

/* False if the decision already has another place. */
static bool place(Finder *finder, uint32_t decision, uint32_t component, uint8_t side, int64_t label) {
    if (finder->component[decision])
        return finder->component[decision] == component && finder->side[decision] == side &&
               finder->label[decision] == label;
    finder->component[decision] = component;
    finder->side[decision] = side;
    finder->label[decision] = label;
    VEC_PUSH(&finder->members[side], decision);
    return true;
}

static bool follow_links(Finder *finder, uint32_t decision) {
    bool consistent = true;
    for (uint32_t i = finder->first[decision]; i < finder->first[decision + 1]; i++) {
        const Link *link = &finder->links.items[i];
        consistent &= link->b == finder->label[decision];
        if (link->y != NO_INDEX)
            consistent &=
                place(finder, link->y, finder->component[decision], !finder->side[decision], link->a);
    }
    return consistent;
}

static bool has_label(const Finder *finder, uint8_t side, int64_t label) {
    VEC_EACH (member, &finder->members[side])
        if (finder->label[*member] == label)
            return true;
    return false;
}

/* Whether each value has a link, and none that leads nowhere is a label. */
static bool is_covered(const Finder *finder, uint32_t decision) {
    int64_t values = 0;
    for (uint32_t i = finder->first[decision]; i < finder->first[decision + 1]; i++) {
        const Link *link = &finder->links.items[i];
        values += i == finder->first[decision] || link[-1].a != link->a;
        if (link->y == NO_INDEX && has_label(finder, !finder->side[decision], link->a))
            return false;
    }
    return values == intset_size(store_at(finder->recovery->store, decision)->domain);
}

/* The side as a list for `inverse`; NULL if a label repeats. */
static const Term *side_list(Finder *finder, uint8_t side) {
    Store *store = finder->recovery->store;
    const Indices *members = &finder->members[side];
    const Term **pairs = scratch_terms(store, members->count);
    for (size_t i = 0; i < members->count; i++) {
        int64_t label = finder->label[members->items[i]];
        for (size_t j = 0; j < i; j++)
            if (finder->label[members->items[j]] == label)
                return NULL;
        pairs[i] = term_list(
            store, (const Term *[]){store_at(store, members->items[i])->term, term_const(store, label)}, 2);
    }
    return term_list(store, pairs, members->count);
}

static bool gather(Finder *finder, uint32_t start) {
    finder->members[0].count = finder->members[1].count = 0;
    bool consistent = place(finder, start, start + 1, 0, finder->links.items[finder->first[start]].b);
    /* Links may run one way only, so the rest of X is found by its links into Y. */
    for (size_t done[2] = {0, 0}, size = 0;
         consistent && size < finder->members[0].count + finder->members[1].count;) {
        size = finder->members[0].count + finder->members[1].count;
        for (size_t side = 0; side < 2; side++)
            while (done[side] < finder->members[side].count)
                consistent &= follow_links(finder, finder->members[side].items[done[side]++]);
        if (finder->members[0].count >= finder->members[1].count)
            continue;
        finder->recovery->store->work += (int64_t)finder->links.count;
        VEC_EACH (link, &finder->links)
            if (link->y != NO_INDEX && finder->component[link->y] == start + 1 && finder->side[link->y] == 1)
                consistent &= place(finder, link->x, start + 1, 0, link->b);
    }
    size_t count = finder->members[0].count;
    consistent &= count == finder->members[1].count && count <= SMALL_SPAN;
    for (size_t i = 0; consistent && i < count; i++)
        consistent = is_covered(finder, finder->members[0].items[i]);
    for (size_t i = 0; consistent && i < count; i++) {
        uint32_t y = finder->members[1].items[i];
        for (uint32_t k = finder->first[y]; k < finder->first[y + 1]; k++)
            consistent &=
                finder->links.items[k].y != NO_INDEX || !has_label(finder, 0, finder->links.items[k].a);
    }
    return consistent;
}

static void replace_links(Finder *finder) {
    Store *store = finder->recovery->store;
    const Term *lists[] = {side_list(finder, 0), side_list(finder, 1)};
    if (!lists[0] || !lists[1])
        return;
    const Term *inverse = term_global(store, GLOBAL_INVERSE, lists, 2);
    for (size_t side = 0; side < 2; side++)
        VEC_EACH (member, &finder->members[side])
            for (uint32_t i = finder->first[*member]; i < finder->first[*member + 1]; i++)
                finder->recovery->problem->constraints.items[finder->links.items[i].constraint].term =
                    inverse;
}

void channels_recognise(Recovery *recovery) {
    size_t count = recovery->store->decisions.count;
    Finder finder = {.recovery = recovery};
    read_links(&finder);
    if (finder.links.count == 0) {
        VEC_FREE(&finder.links);
        return;
    }
    finder.first = ARENA_NEW(&recovery->arena, uint32_t, count + 1);
    finder.component = ARENA_NEW(&recovery->arena, uint32_t, count);
    finder.side = ARENA_NEW(&recovery->arena, uint8_t, count);
    finder.label = ARENA_NEW(&recovery->arena, int64_t, count);
    VEC_EACH (link, &finder.links)
        finder.first[link->x + 1]++;
    for (size_t i = 0; i < count; i++)
        finder.first[i + 1] += finder.first[i];
    int64_t work_end = recovery->store->work + 64 * (int64_t)finder.links.count;
    for (uint32_t i = 0; i < count && recovery->store->work < work_end; i++)
        if (!finder.component[i] && finder.first[i] < finder.first[i + 1] && gather(&finder, i))
            replace_links(&finder);
    constraints_drop_repeats(recovery);
    VEC_FREE(&finder.links);
    VEC_FREE(&finder.members[0]);
    VEC_FREE(&finder.members[1]);
}

/* Whether the inverse is over distinct decisions that no other channel has. If so they are noted. */
static void note_channel(Problem *problem, const Term *inverse) {
    size_t count = term_part(inverse, 0)->count;
    size_t noted = 0;
    for (; noted < 2 * count; noted++) {
        const Term *pair = term_part(term_part(inverse, noted / count), noted % count);
        const Term *x = term_part(pair, 0);
        if (x->op != OP_VAR || problem->partners[x->support[0]].channel)
            break;
        problem->partners[x->support[0]] =
            (Partner){inverse, term_part(inverse, 1 - noted / count), term_part(pair, 1)->constant};
    }
    for (size_t i = 0; noted < 2 * count && i < noted; i++)
        problem->partners[list_field(term_part(inverse, i / count), i % count, 0)->support[0]] = (Partner){0};
}

void channels_index(Problem *problem) {
    problem->partners = heap_array(problem->store.decisions.count, sizeof(Partner));
    VEC_EACH (constraint, &problem->constraints)
        if (term_is_global(constraint->term, GLOBAL_INVERSE))
            note_channel(problem, constraint->term);
}
