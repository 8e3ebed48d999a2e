/* The two outer levels of a FlatZinc-JSON model. Jansson reads each member of a section on its own, because
 * a tree of the whole file would take many times its size and would hold no positions, which both errors
 * and insertion need. */
#include "parser/json_items.h"

typedef struct {
    Reader *reader;
    uint32_t at;
    uint32_t output_at; /* of the output list, which is read last; 0 if there is none */
} Cursor;

typedef bool ReadMember(Reader *reader, JsonMember member);

static char peek(Cursor *cursor) {
    const char *bytes = cursor->reader->source->text.bytes;
    cursor->at += (uint32_t)strspn(bytes + cursor->at, " \t\r\n");
    return bytes[cursor->at];
}

static bool accept(Cursor *cursor, char byte) {
    if (peek(cursor) != byte)
        return false;
    cursor->at++;
    return true;
}

static bool expect(Cursor *cursor, char byte) {
    return accept(cursor, byte) ||
           reader_fail(cursor->reader, cursor->at, "invalid JSON: '%c' expected", byte);
}

/* The next value, which the caller releases; NULL after an error. */
static json_t *load(Cursor *cursor) {
    const Text *text = &cursor->reader->source->text;
    json_error_t error;
    json_t *value = json_loadb(text->bytes + cursor->at, text->length - cursor->at,
                               JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &error);
    if (!value && (!error.text[0] || json_error_code(&error) == json_error_out_of_memory))
        out_of_memory();
    cursor->at += (uint32_t)error.position;
    if (!value)
        reader_fail(cursor->reader, cursor->at - 1, "invalid JSON: %s", error.text);
    return value;
}

static json_t *load_key(Cursor *cursor) {
    if (peek(cursor) != '"') {
        reader_fail(cursor->reader, cursor->at, "invalid JSON: a key in double quotes expected");
        return NULL;
    }
    json_t *key = load(cursor);
    if (key && expect(cursor, ':'))
        return key;
    json_decref(key);
    return NULL;
}

/* With `read` NULL the value is only checked to be JSON. */
static bool read_value(Cursor *cursor, ReadMember *read, const char *key, uint32_t offset) {
    json_t *value = load(cursor);
    bool fine = value && (!read || read(cursor->reader, (JsonMember){key, value, offset}));
    json_decref(value);
    return fine;
}

static bool read_member(Cursor *cursor, bool has_key, ReadMember *read) {
    peek(cursor);
    uint32_t offset = cursor->at;
    json_t *key = has_key ? load_key(cursor) : NULL;
    bool fine = (key || !has_key) && read_value(cursor, read, json_string_value(key), offset);
    json_decref(key);
    return fine;
}

static bool read_section(Cursor *cursor, const char *brackets, ReadMember *read, Slot *slot) {
    if (slot->kind != SLOT_MISSING)
        return reader_fail(cursor->reader, cursor->at, "this section appears twice");
    if (!expect(cursor, brackets[0]))
        return false;
    slot->kind = peek(cursor) == brackets[1] ? SLOT_OPEN : SLOT_FOLLOWS;
    for (bool more = slot->kind == SLOT_FOLLOWS; more; more = accept(cursor, ','))
        if (!read_member(cursor, brackets[0] == '{', read))
            return false;
    slot->offset = cursor->at;
    return expect(cursor, brackets[1]);
}

static bool read_field(Cursor *cursor, const char *key, uint32_t offset) {
    Slots *slots = &cursor->reader->model->slots;
    if (strcmp(key, "variables") == 0)
        return read_section(cursor, "{}", read_json_variable, &slots->variables);
    if (strcmp(key, "arrays") == 0)
        return read_section(cursor, "{}", read_json_array, &slots->arrays);
    if (strcmp(key, "constraints") == 0)
        return read_section(cursor, "[]", read_json_constraint, &slots->constraints);
    if (strcmp(key, "output") == 0) {
        cursor->output_at = cursor->at;
        return read_section(cursor, "[]", NULL, &(Slot){.kind = SLOT_MISSING});
    }
    return read_value(cursor, strcmp(key, "solve") == 0 ? read_json_solve : NULL, key, offset);
}

static bool read_fields(Cursor *cursor) {
    for (bool more = peek(cursor) != '}'; more; more = accept(cursor, ',')) {
        peek(cursor);
        uint32_t offset = cursor->at;
        json_t *key = load_key(cursor);
        bool fine = key && read_field(cursor, json_string_value(key), offset);
        json_decref(key);
        if (!fine)
            return false;
    }
    return expect(cursor, '}') &&
           (!peek(cursor) || reader_fail(cursor->reader, cursor->at, "invalid JSON: text after the model"));
}

bool reader_read_json(Reader *reader) {
    Model *model = reader->model;
    Cursor cursor = {.reader = reader};
    if (!expect(&cursor, '{'))
        return false;
    peek(&cursor);
    Slot first = {SLOT_MISSING, cursor.at};
    model->slots = (Slots){.arrays = first, .variables = first, .constraints = first};
    if (!read_fields(&cursor))
        return false;
    if (!reader->has_solve)
        return reader_fail(reader, first.offset,
                           "this JSON has no \"solve\", so it is not FlatZinc; if it is a model's data, run "
                           "`minizinc -c --solver SOLVER model.mzn data.json` and filter the .fzn file");
    if (model->slots.constraints.kind == SLOT_MISSING)
        model->slots.constraints.offset = model->solve.offset;
    cursor.at = cursor.output_at;
    return !cursor.at || read_section(&cursor, "[]", read_json_output, &first);
}
