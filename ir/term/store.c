/* Interning: one copy of each term and of each array of integers. */
#include "ir/term/term.h"

#include <assert.h>
#include <string.h>

enum { NODE_WORK = 8, FIRST_SLOT_COUNT = 1024 };

/* Open addressing with linear probing. A handle of uthash would double the size of a term. Terms leave in the
 * reverse order of their arrival, so no probe ever runs through the slot of one that leaves. */
struct TermSlot {
    uint32_t hash; /* 0 in an empty slot */
    uint32_t id;
};

static size_t next_slot(const Store *store, size_t at) {
    return (at + 1) & (store->slot_count - 1);
}

/* The term's slot, or the empty one where it belongs. */
static TermSlot *slot_of(const Store *store, const Term *term) {
    size_t at = term->hash & (store->slot_count - 1);
    while (store->slots[at].hash && store->slots[at].id != term->id)
        at = next_slot(store, at);
    return &store->slots[at];
}

/* Variables are only ever reached through their decision, and are not in the index. */
static void resize_index(Store *store, size_t slot_count) {
    free(store->slots);
    store->slots = heap_array(slot_count, sizeof(TermSlot));
    store->slot_count = slot_count;
    VEC_EACH (term, &store->terms)
        if ((*term)->op != OP_VAR)
            *slot_of(store, *term) = (TermSlot){(*term)->hash, (*term)->id};
}

void store_init(Store *store) {
    *store = (Store){.tabulation_end = INT64_MAX, .byte_limit = INT64_MAX, .work_limit = INT64_MAX};
    resize_index(store, FIRST_SLOT_COUNT);
    store->zero = store_node(store, OP_CONST, 0, NULL, NULL, 0);
    store->one = store_node(store, OP_CONST, 1, NULL, NULL, 0);
    store_data(store, NULL, 0);
}

void store_free(Store *store) {
    free(store->slots);
    HASH_CLEAR(hh, store->data_index);
    VEC_FREE(&store->terms);
    VEC_FREE(&store->data);
    VEC_FREE(&store->decisions);
    VEC_FREE(&store->valuation);
    VEC_FREE(&store->stack);
    arena_free(&store->arena);
    arena_free(&store->scratch);
}

StoreMark store_mark(const Store *store) {
    return (StoreMark){arena_mark(&store->arena), store->terms.count, store->data.count, store->bytes};
}

void store_rewind(Store *store, StoreMark mark) {
    assert(mark.terms <= store->terms.count && mark.data <= store->data.count); /* marks nest */
    while (store->terms.count > mark.terms) {
        assert(VEC_LAST(&store->terms)->op != OP_VAR);
        TermSlot *slot = slot_of(store, VEC_POP(&store->terms));
        assert(slot->hash); /* every term is found through the index */
        slot->hash = 0;
    }
    while (store->data_index && store->data.count > mark.data) {
        Data *data = VEC_POP(&store->data);
        HASH_DELETE(hh, store->data_index, data);
    }
    arena_rewind(&store->arena, mark.arena);
    store->bytes = mark.bytes;
    store->overflow = false;
}

const Data *store_data(Store *store, const int64_t *values, size_t count) {
    uint64_t lanes[2] = {count, 0};
    for (size_t i = 0; i < count; i++)
        lanes[i & 1] = lanes[i & 1] * 0x100000001b3U + (uint64_t)values[i];
    unsigned hash = (unsigned)hash_mix(hash_mix(1, lanes[0]), lanes[1]);
    size_t bytes = count * sizeof(int64_t);
    store->work += NODE_WORK + (int64_t)count / 4;
    Data *data = NULL;
    HASH_FIND_BYHASHVALUE(hh, store->data_index, count ? values : &store->work, bytes, hash, data);
    if (data)
        return data;
    data = arena_array(&store->arena, 1, sizeof(Data) + bytes);
    data->id = (uint32_t)store->data.count;
    data->count = (uint32_t)count;
    if (count)
        memcpy(data->values, values, bytes);
    HASH_ADD_KEYPTR_BYHASHVALUE(hh, store->data_index, data->values, bytes, hash, data);
    VEC_PUSH(&store->data, data);
    store->bytes += BYTES_PER_DATA + BYTES_PER_VALUE * (int64_t)count;
    return data;
}

IntSet store_intersection(Store *store, IntSet a, IntSet b) {
    store->bytes += (int64_t)(a.count + b.count) * 2 * BYTES_PER_VALUE;
    return intset_intersect(&store->arena, a, b);
}

static void add_support(Term *term, uint32_t decision) {
    for (size_t i = 0; i < term->arity; i++)
        if (term->support[i] == decision)
            return;
    if (term->arity == 1 && decision < term->support[0]) {
        term->support[1] = term->support[0];
        term->support[0] = decision;
    } else if (term->arity < 2) {
        term->support[term->arity] = decision;
    }
    term->arity++;
}

static void inherit_from_parts(const Store *store, Term *term) {
    size_t size = 1;
    term->is_expressible = term->op < OP_GLOBAL && term->op != OP_POW &&
                           range_within(term->bounds, (Range){-SOLVER_LIMIT, SOLVER_LIMIT});
    if (term->op == OP_DIV || term->op == OP_MOD)
        term->is_expressible &= term_part(term, 1)->bounds.lo > 0;
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        assert(store_has(store, part));
        size += part->size;
        term->is_expressible &= part->is_expressible;
        if (part->depth >= term->depth && part->depth < UINT16_MAX)
            term->depth = (uint16_t)(part->depth + 1);
        if (part->arity == SUPPORT_MANY)
            term->arity = SUPPORT_MANY;
        for (size_t j = 0; j < part->arity && term->arity < SUPPORT_MANY; j++)
            add_support(term, part->support[j]);
    }
    bool exact = term->op < OP_GLOBAL && range_finite(term->bounds);
    term->size = exact && size < UINT8_MAX ? (uint8_t)size : UINT8_MAX;
}

static uint32_t hash_of(Op op, int64_t constant, const Data *data, const Part *parts, size_t count) {
    uint64_t hash = hash_mix(hash_mix(op + (data ? (uint64_t)data->id << 8 : 0), 0), (uint64_t)constant);
    for (size_t i = 0; i < count; i++)
        hash = hash_mix(hash, parts[i].term->id + ((uint64_t)parts[i].coef << 32));
    return (uint32_t)(hash_mix(hash, 0) >> 32) | 1U << 31;
}

static bool has_parts(const Term *term, const Part *parts, size_t count) {
    bool same = term->count == count;
    for (size_t i = 0; same && i < count; i++)
        same = term->parts[i].term == parts[i].term && term->parts[i].coef == parts[i].coef;
    return same;
}

static void admit(Store *store, Term *term) {
    term->id = (uint32_t)store->terms.count;
    inherit_from_parts(store, term);
    VEC_PUSH(&store->terms, term);
    store->bytes += BYTES_PER_TERM + BYTES_PER_PART * (int64_t)term->count;
}

const Term *store_node(Store *store, Op op, int64_t constant, const Data *data, const Part *parts,
                       size_t count) {
    store->work += NODE_WORK + (int64_t)count;
    uint32_t hash = hash_of(op, constant, data, parts, count);
    size_t at = hash & (store->slot_count - 1);
    for (; store->slots[at].hash; at = next_slot(store, at)) {
        const Term *known = store->slots[at].hash == hash ? store->terms.items[store->slots[at].id] : NULL;
        if (known && known->op == op && known->constant == constant && known->data == data &&
            has_parts(known, parts, count))
            return known;
    }
    ArenaMark mark = arena_mark(&store->arena);
    Term *term = arena_take(&store->arena, 1, sizeof(Term) + count * sizeof(Part));
    *term = (Term){.op = op, .hash = hash, .count = (uint32_t)count, .constant = constant, .data = data};
    for (size_t i = 0; i < count; i++)
        term->parts[i] = parts[i];
    Range bounds = term->bounds = term_range(term, NULL);
    if (op != OP_CONST && bounds.lo == bounds.hi) {
        arena_rewind(&store->arena, mark);
        return store_node(store, OP_CONST, bounds.lo, NULL, NULL, 0);
    }
    assert(!data || (data->id < store->data.count && store->data.items[data->id] == data));
    admit(store, term);
    store->slots[at] = (TermSlot){hash, term->id};
    if (8 * (store->terms.count - store->decisions.count) > 5 * store->slot_count)
        resize_index(store, 2 * store->slot_count);
    return term;
}

const Term *store_decision(Store *store, Decision decision) {
    Term *term = arena_array(&store->arena, 1, sizeof(Term));
    term->op = OP_VAR;
    term->constant = (int64_t)store->decisions.count;
    term->bounds = range_sound(intset_bounds(decision.domain));
    term->support[0] = (uint32_t)store->decisions.count;
    term->arity = 1;
    admit(store, term);
    term->is_expressible &= !decision.half_reified;
    store->bytes += BYTES_PER_DECISION;
    decision.term = term;
    decision.movable =
        decision.kind != DECISION_OPAQUE && range_within(term->bounds, (Range){-SOLVER_LIMIT, SOLVER_LIMIT});
    VEC_PUSH(&store->decisions, decision);
    VEC_PUSH(&store->valuation, 0);
    return term;
}
