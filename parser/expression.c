/* Building expressions on the reader's stack. */
#include "base/hash.h"
#include "parser/reader.h"

Arena *reader_arena(Reader *reader) {
    return reader->annotation_depth && !reader->in_solve ? &reader->scratch : &reader->model->arena;
}

bool reader_nest(Reader *reader, size_t offset) {
    return ++reader->depth <= NESTING_LIMIT ||
           reader_fail(reader, offset, "nesting is deeper than the limit of %d levels", NESTING_LIMIT);
}

/* A long list moves in pieces, and the stack shrinks behind it, so that it is never in memory twice. */
const Expr *reader_take(Reader *reader, size_t start) {
    enum { PIECE = 1 << 16 };
    size_t count = reader->stack.count - start;
    Expr *items = arena_take(reader_arena(reader), count, sizeof(Expr));
    if (!reader->annotation_depth) {
        reader->model->expr_count += count;
        if (count > reader->model->longest_list)
            reader->model->longest_list = count;
    }
    for (; count > PIECE; count -= PIECE) {
        reader->stack.capacity = start + count - PIECE;
        memcpy(items + count - PIECE, reader->stack.items + reader->stack.capacity, PIECE * sizeof(Expr));
        reader->stack.items = heap_resize(reader->stack.items, reader->stack.capacity, sizeof(Expr));
    }
    for (size_t i = 0; i < count; i++)
        items[i] = reader->stack.items[start + i];
    reader->stack.count = start;
    return items;
}

void reader_push_array(Reader *reader, size_t start) {
    Expr array = {.kind = EXPR_ARRAY, .count = (uint32_t)(reader->stack.count - start)};
    array.items = reader_take(reader, start);
    reader_push(reader, array);
}

void reader_push_call(Reader *reader, Name name, size_t start) {
    Call *call = ARENA_NEW(reader_arena(reader), Call, 1);
    Expr expr = {.kind = EXPR_CALL, .count = (uint32_t)(reader->stack.count - start), .call = call};
    call->name = arena_string(reader_arena(reader), name.bytes, name.length);
    call->args = reader_take(reader, start);
    reader_push(reader, expr);
}

static void push_unresolved(Reader *reader, Name name, size_t offset) {
    const char *text = arena_string(reader_arena(reader), name.bytes, name.length);
    reader_push(reader, (Expr){.kind = EXPR_NAME, .count = (uint32_t)offset, .text = text});
}

/* Arrays mostly list variables in the order of their declaration, and trying the next one first saves a
 * cache miss in the table. */
static uint32_t find_listed(const Reader *reader, Name name) {
    const Expr *last = reader->stack.count ? &VEC_LAST(&reader->stack) : NULL;
    if (last && last->kind == EXPR_DECL && last->decl + 1 < reader->model->decls.count &&
        names_has_at(&reader->decls, last->decl + 1, name))
        return last->decl + 1;
    return names_find(&reader->decls, name);
}

void reader_push_name(Reader *reader, Name name, size_t offset) {
    uint32_t decl = find_listed(reader, name);
    if (decl == NO_DECL)
        push_unresolved(reader, name, offset);
    else
        reader_push(reader, (Expr){.kind = EXPR_DECL, .decl = decl});
}

static const Expr *known_element(const Reader *reader, Name name, int64_t index) {
    uint32_t decl = names_find(&reader->decls, name);
    const Expr *array = decl == NO_DECL ? NULL : reader->model->decls.items[decl].value;
    if (!array || array->kind != EXPR_ARRAY || index < 1 || index > array->count)
        return NULL;
    const Expr *element = &array->items[index - 1];
    /* A copy of a wrongly nested array could nest without limit. */
    return element->kind == EXPR_ARRAY || element->kind == EXPR_CALL ? NULL : element;
}

void reader_push_element(Reader *reader, Name name, size_t offset, int64_t index) {
    const Expr *element = known_element(reader, name, index);
    if (element) {
        reader_push(reader, *element);
        return;
    }
    size_t start = reader->stack.count;
    push_unresolved(reader, name, offset);
    reader_push(reader, (Expr){.kind = EXPR_INT, .value = index});
    reader_push_call(reader, name_of(""), start);
}

const Expr *reader_take_set(Reader *reader) {
    Arena *arena = &reader->model->arena;
    ArenaMark mark = arena_mark(arena);
    IntSet set = intset_of_ranges(arena, reader->ranges.items, reader->ranges.count);
    reader->ranges.count = 0;
    uint64_t hash = 0;
    for (size_t i = 0; i < set.count; i++)
        hash = hash_mix(hash_mix(hash, (uint64_t)set.ranges[i].lo), (uint64_t)set.ranges[i].hi);
    const Expr **cached = &reader->sets[hash % SET_CACHE_SIZE];
    if (*cached && intset_equal(expr_set(*cached), set)) {
        arena_rewind(arena, mark);
        return *cached;
    }
    Expr expr = {.kind = EXPR_SET, .count = (uint32_t)set.count, .ranges = set.ranges};
    return *cached = arena_copy(arena, &expr, 1, sizeof expr);
}
