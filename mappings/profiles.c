/* Cheap signs of which things are alike. A signature ignores all that the normal form of a term may turn
 * round under a symmetry: signs, the order of parts, and the order of a table's entries. */
#include "ir/term/globals.h"
#include "mappings/proposer.h"

/* Over more terms than this, footprints are left empty: so few bits would tell little for their memory. */
enum { FOOTPRINT_BITS = 256, FOOTPRINT_TERMS = 1 << 19 };

static uint64_t scrambled(int64_t value) {
    return hash_mix(hash_mix(0, (uint64_t)value), 0);
}

static uint64_t shape_of(const Term *term, const uint64_t *shapes) {
    uint64_t parts = 0;
    for (size_t i = 0; i < term->count; i++)
        parts += hash_mix(shapes[term_part(term, i)->id], (uint64_t)abs64(term->parts[i].coef));
    uint64_t own = hash_mix(term->op, (uint64_t)range_span(term->bounds));
    if (term->op == OP_GLOBAL || term->op == OP_CONST)
        own = hash_mix(own, (uint64_t)term->constant);
    return hash_mix(own, parts);
}

static void add_footprint(Footprint *to, const Footprint *from) {
    for (size_t i = 0; i < COUNT_OF(to->words); i++)
        to->words[i] |= from->words[i];
}

static void set_bit(Footprint *footprint, uint64_t bit) {
    footprint->words[bit % FOOTPRINT_BITS / 64] |= UINT64_C(1) << bit % 64;
}

/* The labels of a channel tell its members apart, although the channel is symmetric in them. */
static bool is_labelled_pair(const Problem *problem, const Term *term) {
    return term->op == OP_LIST && term->count == 2 && term_part(term, 0)->op == OP_VAR &&
           term_part(term, 1)->op == OP_CONST && problem->partners[term_part(term, 0)->support[0]].channel;
}

static void compute_signatures(Proposer *proposer) {
    Problem *problem = proposer->problem;
    uint64_t *shapes = heap_array(problem->term_count, sizeof(uint64_t));
    uint64_t *signatures = proposer->signatures = ARENA_NEW(&proposer->arena, uint64_t, problem->term_count);
    for (size_t id = 0; id < problem->term_count; id++)
        if (!is_labelled_pair(problem, proposer->store->terms.items[id]))
            shapes[id] = shape_of(proposer->store->terms.items[id], shapes);
    for (size_t id = problem->term_count; id-- > 0;) {
        uint64_t above = problem->constraint_of[id] != NO_INDEX;
        USES_EACH (use, problem, id)
            above +=
                hash_mix(signatures[use->parent],
                         (uint64_t)abs64(proposer->store->terms.items[use->parent]->parts[use->slot].coef));
        signatures[id] = hash_mix(shapes[id], above);
    }
    free(shapes);
}

static void compute_footprints(Proposer *proposer) {
    Problem *problem = proposer->problem;
    proposer->footprints = heap_array(proposer->store->decisions.count, sizeof(Footprint));
    if (problem->term_count > FOOTPRINT_TERMS || problem->is_crowded)
        return;
    Footprint *footprints = heap_array(problem->term_count, sizeof(Footprint));
    for (size_t id = problem->term_count; id-- > 0;) {
        if (problem->constraint_of[id] != NO_INDEX)
            set_bit(&footprints[id], problem->constraint_of[id]);
        USES_EACH (use, problem, id)
            add_footprint(&footprints[id], &footprints[use->parent]);
        if (proposer->store->terms.items[id]->op == OP_VAR)
            proposer->footprints[proposer->store->terms.items[id]->support[0]] = footprints[id];
    }
    free(footprints);
}

void profiles_compute(Proposer *proposer) {
    compute_signatures(proposer);
    compute_footprints(proposer);
}

Profile profile_of_members(const Proposer *proposer, const uint32_t *members, size_t count) {
    Profile profile = {.rank = UINT64_MAX};
    for (size_t i = 0; i < count; i++) {
        if (members[i] == NO_INDEX)
            continue;
        profile.signature +=
            scrambled((int64_t)proposer->signatures[problem_variable(proposer->problem, members[i])->id]);
        add_footprint(&profile.footprint, &proposer->footprints[members[i]]);
        profile.rank = proposer->rank[members[i]] < profile.rank ? proposer->rank[members[i]] : profile.rank;
    }
    proposer->store->work += (int64_t)count;
    return profile;
}

/* Hashes what a table has at a value of its part `slot`: as a multiset, and in order. */
static void hash_entries(const Term *table, uint32_t slot, int64_t value, uint64_t *hashes) {
    size_t at = (size_t)(value - term_part(table, slot)->bounds.lo);
    size_t columns = table->op == OP_TABLE2 ? (size_t)range_span(term_part(table, 1)->bounds) : 1;
    size_t count = slot ? table->data->count / columns : columns;
    hashes[0] = hashes[1] = 0;
    for (size_t i = 0; i < count; i++) {
        int64_t entry = table->data->values[slot ? i * columns + at : at * columns + i];
        hashes[0] += (uint64_t)entry * ((uint64_t)entry + 3);
        hashes[1] = hashes[1] * 0x100000001b3U + (uint64_t)entry;
    }
}

/* Two values have the same footprint if no table tells them apart. */
Profile profile_of_value(Proposer *proposer, const uint32_t *members, size_t count, int64_t value) {
    enum { MEMBERS_READ = 6 };
    Profile profile = {.rank = (uint64_t)(value + SOLVER_LIMIT)};
    uint64_t exact = 0;
    for (size_t i = count / 2 / MEMBERS_READ; i < count; i += count / MEMBERS_READ + 1) {
        if (members[i] == NO_INDEX || !decision_is_small(store_at(proposer->store, members[i])) ||
            !intset_contains(store_at(proposer->store, members[i])->domain, value))
            continue;
        USES_EACH (use, proposer->problem, problem_variable(proposer->problem, members[i])->id) {
            const Term *parent = proposer->store->terms.items[use->parent];
            proposer->store->work += parent->op == OP_TABLE2 ? 8 : 1;
            if (parent->op != OP_TABLE && parent->op != OP_TABLE2)
                continue;
            uint64_t hashes[2];
            hash_entries(parent, use->slot, value, hashes);
            profile.signature += hash_mix(proposer->signatures[parent->id], hashes[0]);
            exact += hash_mix(parent->id, hashes[1]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(profile.footprint.words); i++)
        profile.footprint.words[i] = hash_mix(exact, i);
    return profile;
}

void profile_costs(Proposer *proposer, uint32_t decision, int64_t *costs) {
    const Problem *problem = proposer->problem;
    const Term *x = problem_variable(problem, decision);
    const Term *objective = problem->objective;
    size_t span = (size_t)range_span(x->bounds);
    for (size_t v = 0; v < span; v++)
        costs[v] = 0;
    for (size_t i = 0; objective && i < (objective->op == OP_SUM ? objective->count : 1); i++) {
        Part part = objective->op == OP_SUM ? objective->parts[i] : (Part){objective, 1};
        if (!term_is_unary(proposer->store, part.term) || part.term->support[0] != decision)
            continue;
        int64_t values[SMALL_SPAN];
        term_values(proposer->store, part.term, decision, values);
        for (size_t v = 0; v < span; v++)
            costs[v] = checked_add(costs[v], checked_mul(part.coef, values[v]));
    }
    proposer->store->work += objective ? objective->count / 4 : 0;
}
