/* Interning: one copy of each term and of each array of integers. */
#include "ir/term.h"

#include <stddef.h>
#include <string.h>

enum { NODE_WORK = 8 };

void store_init(Store *store) {
    *store = (Store){.tabulation_end = INT64_MAX};
    store->zero = store_node(store, OP_CONST, 0, NULL, NULL, 0);
    store->one = store_node(store, OP_CONST, 1, NULL, NULL, 0);
    store_data(store, NULL, 0);
}

void store_free(Store *store) {
    HASH_CLEAR(hh, store->index);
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
    return (StoreMark){arena_mark(&store->arena), store->terms.count, store->data.count};
}

void store_rewind(Store *store, StoreMark mark) {
    while (store->index && store->terms.count > mark.terms) {
        Term *term = VEC_POP(&store->terms);
        HASH_DELETE(hh, store->index, term);
    }
    while (store->data_index && store->data.count > mark.data) {
        Data *data = VEC_POP(&store->data);
        HASH_DELETE(hh, store->data_index, data);
    }
    arena_rewind(&store->arena, mark.arena);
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
    return data;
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

static void inherit_from_parts(Term *term) {
    size_t size = 1;
    term->is_plain = term->op < OP_GLOBAL && term->op != OP_POW &&
                     range_within(term->bounds, (Range){-SOLVER_LIMIT, SOLVER_LIMIT});
    if (term->op == OP_DIV || term->op == OP_MOD)
        term->is_plain &= term_part(term, 1)->bounds.lo > 0;
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        size += part->size;
        term->is_plain &= part->is_plain;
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

static unsigned hash_of(const Term *term) {
    uint64_t hash = hash_mix(term->op + (term->data ? (uint64_t)term->data->id << 8 : 0), 0);
    hash = hash_mix(hash, (uint64_t)term->constant);
    for (size_t i = 0; i < term->count; i++)
        hash = hash_mix(hash, term_part(term, i)->id + ((uint64_t)term->parts[i].coef << 32));
    return (unsigned)hash;
}

static size_t key_bytes(const Term *term) {
    return offsetof(Term, parts) - offsetof(Term, op) + term->count * sizeof(Part);
}

static void admit(Store *store, Term *term, unsigned hash) {
    term->id = (uint32_t)store->terms.count;
    inherit_from_parts(term);
    VEC_PUSH(&store->terms, term);
    /* Variables are only ever reached through their decision. */
    if (term->op != OP_VAR)
        HASH_ADD_KEYPTR_BYHASHVALUE(hh, store->index, &term->op, key_bytes(term), hash, term);
}

const Term *store_node(Store *store, Op op, int64_t constant, const Data *data, const Part *parts,
                       size_t count) {
    ArenaMark mark = arena_mark(&store->arena);
    Term *term = arena_array(&store->arena, 1, sizeof(Term) + count * sizeof(Part));
    term->op = op;
    term->count = (uint32_t)count;
    term->constant = constant;
    term->data = data;
    if (count)
        memcpy(term->parts, parts, count * sizeof(Part));
    store->work += NODE_WORK + (int64_t)count;
    unsigned hash = hash_of(term);
    Term *known = NULL;
    HASH_FIND_BYHASHVALUE(hh, store->index, &term->op, key_bytes(term), hash, known);
    if (known) {
        arena_rewind(&store->arena, mark);
        return known;
    }
    Range bounds = term->bounds = term_range(term, NULL);
    if (op != OP_CONST && bounds.lo == bounds.hi) {
        arena_rewind(&store->arena, mark);
        return store_node(store, OP_CONST, bounds.lo, NULL, NULL, 0);
    }
    admit(store, term, hash);
    return term;
}

const Term *store_decision(Store *store, Decision decision) {
    Term *term = arena_array(&store->arena, 1, sizeof(Term));
    term->op = OP_VAR;
    term->constant = (int64_t)store->decisions.count;
    term->bounds = range_sound(intset_bounds(decision.domain));
    term->support[0] = (uint32_t)store->decisions.count;
    term->arity = 1;
    admit(store, term, 0);
    decision.term = term;
    decision.movable =
        decision.kind != DECISION_OPAQUE && range_within(term->bounds, (Range){-SOLVER_LIMIT, SOLVER_LIMIT});
    VEC_PUSH(&store->decisions, decision);
    VEC_PUSH(&store->valuation, 0);
    return term;
}
