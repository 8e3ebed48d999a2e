#include "emit/print/outline.h"

#include "base/checked.h"
#include "emit/print/mzn_tokens.h"

/* Each read_ function moves on past what it understood, and never past the MZN_END. */
typedef struct {
    Outline *outline;
    const MznToken *at;
} Cursor;

int64_t shape_size(const Shape *shape) {
    int64_t size = 1;
    for (uint32_t i = 0; i < shape->count; i++)
        size = checked_mul(
            size, max64(0, checked_add(saturate(shape->axes[i].hi), 1 - saturate(shape->axes[i].lo))));
    return size;
}

static Declared *find(const Outline *outline, const char *name, size_t length) {
    Declared *found = NULL;
    HASH_FIND(hh, outline->index, name, length, found);
    return found;
}

const Declared *outline_find(const Outline *outline, const char *name) {
    return find(outline, name, strlen(name));
}

static bool accept(Cursor *cursor, const char *spelling) {
    bool found = mzn_token_is(cursor->at, spelling);
    cursor->at += found;
    return found;
}

static const char *read_name(Cursor *cursor) {
    if (cursor->at->kind != MZN_WORD)
        return NULL;
    const MznToken *token = cursor->at++;
    return arena_string(&cursor->outline->arena, token->start, token->length);
}

static bool read_number(Cursor *cursor, int64_t *value) {
    *value = accept(cursor, "true");
    if (*value || accept(cursor, "false"))
        return true;
    if (cursor->at->kind != MZN_NUMBER)
        return false;
    char *end;
    *value = strtoll(cursor->at->start, &end, 10);
    bool valid = end == cursor->at->start + cursor->at->length && !is_infinite(*value);
    cursor->at += valid;
    return valid;
}

/* A number, or the name of an integer or range that came earlier. */
static bool read_bound(Cursor *cursor, Range *range) {
    if (read_number(cursor, &range->lo)) {
        range->hi = range->lo;
        return true;
    }
    const Declared *known = find(cursor->outline, cursor->at->start, cursor->at->length);
    if (!known || !known->range)
        return false;
    *range = *known->range;
    cursor->at++;
    return true;
}

static bool read_range(Cursor *cursor, Range *range) {
    if (!read_bound(cursor, range))
        return false;
    Range upper = *range;
    bool valid = !accept(cursor, "..") || read_bound(cursor, &upper);
    range->hi = upper.hi;
    return valid;
}

/* `[a, b]` or `[| a, b | c, d |]`. */
static bool read_literal(Cursor *cursor, Declared *declared) {
    size_t room = 1;
    for (const MznToken *token = cursor->at; token->kind != MZN_END; token++)
        room += token->kind != MZN_OTHER;
    int64_t *values = ARENA_NEW(&cursor->outline->arena, int64_t, room);
    declared->names = ARENA_NEW(&cursor->outline->arena, const char *, room);
    declared->values = values;
    bool is_matrix = accept(cursor, "|");
    int64_t rows = 0;
    while (!accept(cursor, "]")) {
        if (!read_number(cursor, &values[declared->count])) {
            declared->values = NULL;
            declared->names[declared->count] = read_name(cursor);
            if (!declared->names[declared->count])
                return false;
        }
        declared->count++;
        bool separated = accept(cursor, ",");
        if (accept(cursor, "|"))
            rows++;
        else if (!separated && !mzn_token_is(cursor->at, "]"))
            return false;
    }
    int64_t count = (int64_t)declared->count;
    declared->is_array = true;
    if (!declared->shape.count)
        declared->shape =
            is_matrix && rows ? (Shape){2, {{1, rows}, {1, count / rows}}} : (Shape){1, {{1, count}}};
    return shape_size(&declared->shape) == count;
}

static bool read_contents(Cursor *cursor, Declared *declared) {
    if (accept(cursor, "["))
        return read_literal(cursor, declared);
    declared->source = read_name(cursor);
    return declared->source != NULL;
}

/* The N of a call of arrayNd, or 0. */
static uint32_t reshaping_axes(const MznToken *token) {
    bool is_call = token->length == strlen("arrayNd") && strncmp(token->start, "array", 5) == 0 &&
                   token->start[6] == 'd' && mzn_token_is(token + 1, "(");
    return is_call && token->start[5] > '0' && token->start[5] <= '0' + MOST_AXES
               ? (uint32_t)(token->start[5] - '0')
               : 0;
}

static bool read_value(Cursor *cursor, Declared *declared) {
    const MznToken *start = cursor->at;
    Range range;
    if (read_range(cursor, &range)) {
        declared->range = arena_copy(&cursor->outline->arena, &range, 1, sizeof range);
        return true;
    }
    cursor->at = start;
    declared->shape.count = reshaping_axes(start);
    /* This is how MiniZinc's library restores a set variable that it replaced by Booleans. */
    declared->is_members = mzn_token_is(start, "reverse_map_ab2si") && mzn_token_is(start + 1, "(");
    if (!declared->shape.count && !declared->is_members)
        return read_contents(cursor, declared);
    cursor->at += 2;
    for (uint32_t i = 0; i < declared->shape.count; i++)
        if (!read_range(cursor, &declared->shape.axes[i]) || !accept(cursor, ","))
            return false;
    declared->is_array |= !declared->is_members;
    return read_contents(cursor, declared) && accept(cursor, ")");
}

/* Moves to the name in `TYPE: NAME` or `NAME = ...`. */
static bool read_type(Cursor *cursor, Declared *declared) {
    static const char *const others[] = {"constraint", "solve", "output", "function", "predicate", "test"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (mzn_token_is(cursor->at, others[i]))
            return false;
    if (cursor->at->kind == MZN_WORD && mzn_token_is(cursor->at + 1, "="))
        return true;
    declared->is_array = accept(cursor, "array");
    for (; cursor->at->kind != MZN_END; cursor->at++)
        if (accept(cursor, ":"))
            return true;
    return false;
}

static bool read_declaration(Cursor *cursor, Declared *declared) {
    if (!read_type(cursor, declared))
        return false;
    declared->name = read_name(cursor);
    if (!declared->name || outline_find(cursor->outline, declared->name))
        return false;
    while (accept(cursor, "::") && cursor->at->kind == MZN_WORD)
        cursor->at++;
    if (cursor->at->kind == MZN_END)
        return declared->in_ozn;
    return accept(cursor, "=") && read_value(cursor, declared) && cursor->at->kind == MZN_END;
}

void outline_read(Outline *outline, const char *text, bool is_ozn) {
    MznTokens tokens = {0};
    while (*text) {
        text = mzn_read_item(&tokens, text);
        types_read(&outline->types, tokens.items, is_ozn);
        ArenaMark mark = arena_mark(&outline->arena);
        Declared *declared = ARENA_NEW(&outline->arena, Declared, 1);
        declared->in_ozn = is_ozn;
        if (read_declaration(&(Cursor){outline, tokens.items}, declared)) {
            HASH_ADD_KEYPTR(hh, outline->index, declared->name, strlen(declared->name), declared);
            VEC_PUSH(&outline->declared, declared);
        } else {
            arena_rewind(&outline->arena, mark);
        }
    }
    VEC_FREE(&tokens);
}

void outline_free(Outline *outline) {
    HASH_CLEAR(hh, outline->index);
    VEC_FREE(&outline->declared);
    types_free(&outline->types);
    arena_free(&outline->arena);
}
