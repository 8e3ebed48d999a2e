#include "parser/json_items.h"

static bool push_value(Reader *reader, const json_t *value, uint32_t offset);

static const char *string_field(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

/* The position of `word` in `words`, or `count`. */
static size_t find_word(const char *const *words, size_t count, const char *word) {
    size_t at = 0;
    while (at < count && strcmp(words[at], word) != 0)
        at++;
    return at;
}

/* Like the text form, JSON has no use for the one integer that cannot be negated. */
static bool read_integer(Reader *reader, const json_t *value, uint32_t offset, int64_t *integer) {
    *integer = json_integer_value(value);
    return *integer != INT64_MIN ||
           reader_fail(reader, offset, "an integer is beyond the limit of +-9223372036854775807");
}

static bool read_bound(Reader *reader, const json_t *value, uint32_t offset, int64_t *bound) {
    *bound = json_is_true(value);
    return json_is_boolean(value) || (json_is_number(value) && read_integer(reader, value, offset, bound));
}

/* `*set` becomes NULL for a set of floats. In a set of Booleans, false is 0 and true is 1. */
static bool read_ranges(Reader *reader, const json_t *ranges, uint32_t offset, const Expr **set) {
    bool fine = json_is_array(ranges);
    bool integers = true;
    for (size_t i = 0; fine && i < json_array_size(ranges); i++) {
        const json_t *pair = json_array_get(ranges, i);
        const json_t *lo = json_array_get(pair, 0);
        const json_t *hi = json_array_get(pair, 1);
        Range range = {0};
        fine = json_array_size(pair) == 2 && read_bound(reader, lo, offset, &range.lo) &&
               read_bound(reader, hi, offset, &range.hi);
        integers = integers && !json_is_real(lo) && !json_is_real(hi);
        VEC_PUSH(&reader->ranges, range);
    }
    const Expr *taken = reader_take_set(reader);
    *set = integers ? taken : NULL;
    return fine || reader_fail(reader, offset, "a set or domain must be a list of [low, high] pairs");
}

// NOLINTBEGIN(misc-no-recursion): reader_nest limits the depth.
static bool push_all(Reader *reader, const json_t *list, const char *key, uint32_t offset) {
    if (!json_is_array(list))
        return reader_fail(reader, offset, "\"%s\" must be a list", key);
    bool fine = reader_nest(reader, offset);
    for (size_t i = 0; fine && i < json_array_size(list); i++)
        fine = push_value(reader, json_array_get(list, i), offset);
    reader->depth--;
    return fine;
}

static bool push_object(Reader *reader, const json_t *object, uint32_t offset) {
    const json_t *ranges = json_object_get(object, "set");
    const json_t *string = json_object_get(object, "string");
    const char *id = string_field(object, "id");
    size_t start = reader->stack.count;
    if (ranges) {
        const Expr *set;
        if (!read_ranges(reader, ranges, offset, &set))
            return false;
        reader_push(reader, set ? *set : (Expr){.kind = EXPR_FLOAT_SET});
    } else if (json_is_string(string)) {
        char *text =
            arena_string(reader_arena(reader), json_string_value(string), json_string_length(string));
        reader_push(reader, (Expr){.kind = EXPR_STRING, .text = text});
    } else if (!*id) {
        return reader_fail(reader, offset, "an object as a value needs \"set\", \"string\" or \"id\"");
    } else if (push_all(reader, json_object_get(object, "args"), "args", offset)) {
        reader_push_call(reader, name_of(id), start);
    } else {
        return false;
    }
    return true;
}

static bool push_value(Reader *reader, const json_t *value, uint32_t offset) {
    size_t start = reader->stack.count;
    if (json_is_object(value))
        return push_object(reader, value, offset);
    if (json_is_integer(value)) {
        reader_push(reader, (Expr){.kind = EXPR_INT});
        return read_integer(reader, value, offset, &VEC_LAST(&reader->stack).value);
    }
    if (json_is_string(value))
        reader_push_name(reader, name_of(json_string_value(value)), offset);
    else if (json_is_boolean(value))
        reader_push(reader, (Expr){.kind = EXPR_BOOL, .value = json_is_true(value)});
    else if (json_is_real(value))
        reader_push(reader, (Expr){.kind = EXPR_FLOAT, .real = json_real_value(value)});
    else if (json_is_array(value) && push_all(reader, value, "", offset))
        reader_push_array(reader, start);
    else
        return reader_fail(reader, offset, "null is not a FlatZinc value");
    return true;
}
// NOLINTEND(misc-no-recursion)

static bool read_annotation(Reader *reader, const json_t *annotation, uint32_t offset) {
    const char *name =
        json_is_string(annotation) ? json_string_value(annotation) : string_field(annotation, "id");
    const json_t *args = json_object_get(annotation, "args");
    if (!*name)
        return json_object_get(annotation, "string") ||
               reader_fail(reader, offset, "an annotation must be a name or an object with \"id\"");
    size_t start = reader->stack.count;
    if (!reader_open_annotation(reader, offset) || (args && !push_all(reader, args, "args", offset)))
        return false;
    reader_close_annotation(reader, name_of(name), start);
    return true;
}

static bool read_annotations(Reader *reader, JsonMember member) {
    const json_t *list = json_object_get(member.value, "ann");
    if (list && !json_is_array(list))
        return reader_fail(reader, member.offset, "\"ann\" must be a list");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_annotation(reader, json_array_get(list, i), member.offset))
            return false;
    return true;
}

/* `decl` gets the value on the stack, if there is one. */
static bool declare(Reader *reader, JsonMember member, Decl decl) {
    decl.value = reader->stack.count ? reader_take(reader, 0) : NULL;
    decl.offset = member.offset;
    decl.introduced = json_is_true(json_object_get(member.value, "introduced"));
    decl.defined = json_is_true(json_object_get(member.value, "defined"));
    return read_annotations(reader, member) &&
           reader_declare(reader, name_of(member.key), decl, UNKNOWN_LENGTH);
}

bool read_json_variable(Reader *reader, JsonMember member) {
    static const char *const types[] = {
        [TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_FLOAT] = "float", [TYPE_SET] = "set of int"};
    size_t type = find_word(types, COUNT_OF(types), string_field(member.value, "type"));
    if (type == COUNT_OF(types))
        return reader_fail(reader, member.offset, "\"type\" must be bool, int, float or set of int");
    Decl decl = {.type = (uint8_t)type, .is_var = true};
    const json_t *domain = json_object_get(member.value, "domain");
    if (domain && type != TYPE_FLOAT) {
        if (!read_ranges(reader, domain, member.offset, &decl.domain))
            return false;
        if (!decl.domain || type == TYPE_BOOL)
            return reader_fail(reader, member.offset, "the domain does not fit the type %s", types[type]);
    }
    const json_t *value = json_object_get(member.value, "rhs");
    return (!value || push_value(reader, value, member.offset)) && declare(reader, member, decl);
}

bool read_json_array(Reader *reader, JsonMember member) {
    if (!push_all(reader, json_object_get(member.value, "a"), "a", member.offset))
        return false;
    reader_push_array(reader, 0);
    return declare(reader, member, (Decl){.is_array = true});
}

bool read_json_constraint(Reader *reader, JsonMember member) {
    const char *id = string_field(member.value, "id");
    if (!*id)
        return reader_fail(reader, member.offset, "a constraint needs a name as its \"id\"");
    const json_t *defines = json_object_get(member.value, "defines");
    if (json_is_array(defines))
        defines = json_array_get(defines, 0);
    if (json_is_string(defines)) {
        reader_push_name(reader, name_of(json_string_value(defines)), member.offset);
        reader_note_defines(reader, &VEC_POP(&reader->stack));
    }
    if (!read_annotations(reader, member) ||
        !push_all(reader, json_object_get(member.value, "args"), "args", member.offset))
        return false;
    reader_constrain(reader, name_of(id), member.offset, 0);
    return true;
}

bool read_json_solve(Reader *reader, JsonMember member) {
    static const char *const methods[] = {
        [GOAL_SATISFY] = "satisfy", [GOAL_MINIMIZE] = "minimize", [GOAL_MAXIMIZE] = "maximize"};
    size_t goal = find_word(methods, COUNT_OF(methods), string_field(member.value, "method"));
    if (goal == COUNT_OF(methods))
        return reader_fail(reader, member.offset, "\"method\" must be satisfy, minimize or maximize");
    const json_t *objective = json_object_get(member.value, "objective");
    if (goal != GOAL_SATISFY && !objective)
        return reader_fail(reader, member.offset, "the method %s needs an \"objective\"", methods[goal]);
    if (!reader_open_solve(reader, member.offset) || !read_annotations(reader, member) ||
        (goal != GOAL_SATISFY && !push_value(reader, objective, member.offset)))
        return false;
    reader_close_solve(reader, (Goal)goal);
    return true;
}

/* What output_array says in the text form, where JSON keeps only the length. */
static const Expr *flat_shape(Reader *reader, uint32_t length) {
    VEC_PUSH(&reader->ranges, (Range){1, length});
    Expr shape = {.kind = EXPR_ARRAY, .count = 1, .items = reader_take_set(reader)};
    return arena_copy(&reader->model->arena, &shape, 1, sizeof shape);
}

bool read_json_output(Reader *reader, JsonMember member) {
    const char *name = json_string_value(member.value);
    if (!name)
        return reader_fail(reader, member.offset, "\"output\" must list names");
    uint32_t index = names_find(&reader->decls, name_of(name));
    if (index == NO_DECL)
        return reader_fail(reader, member.offset, "'%.100s' is not declared", name);
    Decl *decl = &reader->model->decls.items[index];
    decl->output = true;
    if (decl->is_array && !decl->shape)
        decl->shape = flat_shape(reader, decl->value->count);
    return true;
}
