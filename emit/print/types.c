/* A type is kept as the first name in it, and looked up when it is asked for, since a model may use a name
 * before it declares it. An .ozn declares every enum as a set of int, and shows the truth only in the names
 * of the functions and arrays that it prints with. */
#include "emit/print/types.h"

#include "base/hash.h"

struct Typed {
    UT_hash_handle hh;
    const char *values;
    const char *axes[MOST_AXES];
    uint32_t axis_count;
    bool is_enum;
    Enumeration listed; /* the names in its value, if that is a set of names */
};

static const char INTEGER[] = "int";

static Typed *find(const Types *types, const char *name, size_t length) {
    Typed *found = NULL;
    HASH_FIND(hh, types->index, name, length, found);
    return found;
}

static Typed *entry_of(Types *types, const char *name, size_t length) {
    Typed *typed = find(types, name, length);
    if (!typed) {
        const char *key = arena_string(&types->arena, name, length);
        typed = ARENA_NEW(&types->arena, Typed, 1);
        HASH_ADD_KEYPTR(hh, types->index, key, length, typed);
    }
    return typed;
}

/* Of a type that is a name, or a range or a list that starts with a name or a number; else NULL. */
static const char *type_name(Types *types, const MznToken *token) {
    token += mzn_token_is(token, "{");
    if (token->kind == MZN_NUMBER)
        return INTEGER;
    bool is_plain = token->kind == MZN_WORD && token[1].kind == MZN_OTHER &&
                    (mzn_token_is(token + 1, "..") || strchr(",]:", *token[1].start));
    return is_plain ? arena_string(&types->arena, token->start, token->length) : NULL;
}

/* From the `[` of an array's type to past its `]`. */
static const MznToken *read_axes(Types *types, const MznToken *token, Typed *typed) {
    for (size_t depth = 0; token->kind != MZN_END; token++) {
        bool is_mark = token->kind == MZN_OTHER;
        depth += is_mark && strchr("([{", *token->start);
        if (is_mark && depth == 1 && strchr("[,", *token->start) && typed->axis_count++ < MOST_AXES)
            typed->axes[typed->axis_count - 1] = type_name(types, token + 1);
        if (is_mark && strchr(")]}", *token->start) && depth && --depth == 0)
            return token + 1;
    }
    return token;
}

static bool is_identifier(const char *text, size_t length) {
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") >= length &&
           !strchr("0123456789_", *text);
}

/* A name, or a string that holds one; else NULL. */
static const char *member_name(Types *types, const MznToken *token) {
    if (token->kind == MZN_WORD)
        return arena_string(&types->arena, token->start, token->length);
    if (token->length < 3 || *token->start != '"' || strcspn(token->start, "\\'") < token->length)
        return NULL;
    const char *quote = is_identifier(token->start + 1, token->length - 2) ? "" : "'";
    return arena_format(&types->arena, "%s%.*s%s", quote, (int)token->length - 2, token->start + 1, quote);
}

/* `token` is the `=` before `{a, b}` or `["a", "b"]`. */
static void read_members(Types *types, const MznToken *token, const char *open, Typed *typed) {
    if (typed->listed.count || !mzn_token_is(token, "=") || !mzn_token_is(token + 1, open))
        return;
    VEC(const char *) members = {0};
    const char *member;
    for (token += 2; (member = member_name(types, token)); token += 1 + mzn_token_is(token + 1, ","))
        VEC_PUSH(&members, member);
    if (members.count && (mzn_token_is(token, "}") || mzn_token_is(token, "]")))
        typed->listed = (Enumeration){
            arena_copy(&types->arena, (const void *)members.items, members.count, sizeof member),
            members.count};
    VEC_FREE(&members);
}

static size_t prefix_length(const MznToken *token, const char *prefix) {
    size_t length = strlen(prefix);
    return token->length > length && strncmp(token->start, prefix, length) == 0 ? length : 0;
}

/* An .ozn prints a variable x of the enum E by a call _toString_E(x... */
static void read_output(Types *types, const MznToken *token) {
    for (; token->kind != MZN_END; token++) {
        size_t skipped = prefix_length(token, "_toString_");
        if (!skipped || !mzn_token_is(token + 1, "(") || token[2].kind != MZN_WORD)
            continue;
        Typed *typed = entry_of(types, token[2].start, token[2].length);
        if (!typed->values)
            typed->values = arena_string(&types->arena, token->start + skipped, token->length - skipped);
    }
}

static bool is_one_of(const MznToken *token, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (mzn_token_is(token, words[i]))
            return true;
    return false;
}

static void read_declaration(Types *types, const MznToken *token, bool is_ozn) {
    static const char *const modifiers[] = {"of", "var", "par", "opt", "set"};
    Typed read = {0};
    if (mzn_token_is(token, "array"))
        token = read_axes(types, token + 1, &read);
    while (is_one_of(token, modifiers, COUNT_OF(modifiers)))
        token++;
    read.values = is_ozn ? NULL : type_name(types, token);
    while (token->kind != MZN_END && !mzn_token_is(token, ":"))
        token++;
    if (token->kind == MZN_END || (++token)->kind != MZN_WORD)
        return;
    size_t skipped = is_ozn ? prefix_length(token, "_enum_to_string_0_") : 0;
    Typed *typed = entry_of(types, token->start + skipped, token->length - skipped);
    if (skipped) {
        typed->is_enum = true;
        read_members(types, token + 1, "[", typed);
        return;
    }
    typed->values = typed->values ? typed->values : read.values;
    if (!typed->axis_count && read.axis_count <= MOST_AXES) {
        typed->axis_count = read.axis_count;
        memcpy((void *)typed->axes, (const void *)read.axes, sizeof read.axes);
    }
}

void types_read(Types *types, const MznToken *item, bool is_ozn) {
    static const char *const others[] = {"constraint", "solve", "function",
                                         "predicate",  "test",  "annotation"};
    bool is_enum = mzn_token_is(item, "enum");
    const MznToken *name = item + is_enum;
    if (mzn_token_is(item, "output")) {
        read_output(types, item);
    } else if (name->kind == MZN_WORD && (is_enum || mzn_token_is(name + 1, "="))) {
        Typed *typed = entry_of(types, name->start, name->length);
        typed->is_enum |= is_enum;
        read_members(types, name + 1, "{", typed);
    } else if (!is_one_of(item, others, COUNT_OF(others))) {
        read_declaration(types, item, is_ozn);
    }
}

static const Typed *enum_with(const Types *types, const char *member) {
    for (const Typed *typed = types->index; typed; typed = typed->hh.next)
        for (size_t i = 0; typed->is_enum && i < typed->listed.count; i++)
            if (strcmp(typed->listed.members[i], member) == 0)
                return typed;
    return NULL;
}

static Type resolve(const Types *types, const char *name) {
    enum { MOST_STEPS = 8 };
    for (int step = 0; name && step < MOST_STEPS; step++) {
        if (strcmp(name, INTEGER) == 0)
            return (Type){.is_integer = true};
        const Typed *typed = find(types, name, strlen(name));
        typed = typed ? typed : enum_with(types, name);
        if (typed && typed->is_enum)
            return (Type){.enumeration = typed->listed.count ? &typed->listed : NULL};
        name = typed ? typed->values : NULL;
    }
    return (Type){0};
}

Typing types_of(const Types *types, const char *name) {
    const Typed *typed = find(types, name, strlen(name));
    if (!typed)
        return (Typing){0};
    Typing typing = {resolve(types, typed->values), .axis_count = typed->axis_count};
    for (uint32_t i = 0; i < typed->axis_count; i++)
        typing.axes[i] = resolve(types, typed->axes[i]);
    return typing;
}

void types_free(Types *types) {
    HASH_CLEAR(hh, types->index);
    arena_free(&types->arena);
}
