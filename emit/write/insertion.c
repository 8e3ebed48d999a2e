#include "emit/write/insertion.h"

#include <string.h>

static const char *newline_of(const Text *text) {
    const char *bytes = text_string(text);
    const char *first = strchr(bytes, '\n');
    return first && first > bytes && first[-1] == '\r' ? "\r\n" : "\n";
}

static bool starts_line(const char *bytes, size_t offset) {
    return offset == 0 || bytes[offset - 1] == '\n';
}

/* Moves a slot that has only indentation before it to the start of its line. */
static Slot before_indentation(const char *bytes, Slot slot) {
    uint32_t start = slot.offset;
    while (start > 0 && (bytes[start - 1] == ' ' || bytes[start - 1] == '\t'))
        start--;
    return starts_line(bytes, start) ? (Slot){slot.kind, start} : slot;
}

/* The first of the sections still to be written, or SECTION_COUNT. */
static Section next_section(const Slot *slots, const bool *pending) {
    Section next = SECTION_COUNT;
    for (Section section = 0; section < SECTION_COUNT; section++)
        if (pending[section] && (next == SECTION_COUNT || slots[section].offset < slots[next].offset))
            next = section;
    return next;
}

static bool model_uses(const Model *model, const char *predicate) {
    VEC_EACH (name, &model->predicates)
        if (strcmp(*name, predicate) == 0)
            return true;
    return false;
}

static void find_undeclared(LineWriter *writer) {
    VEC(const char *) seen = {0};
    VEC_EACH (constraint, &writer->additions->constraints) {
        bool is_new = true;
        VEC_EACH (name, &seen)
            is_new = is_new && strcmp(*name, constraint->predicate) != 0;
        if (!is_new)
            continue;
        VEC_PUSH(&seen, constraint->predicate);
        const Native *native = native_named(constraint->predicate);
        if (native && !model_uses(writer->model, native->name))
            VEC_PUSH(&writer->undeclared, native);
    }
    VEC_FREE(&seen);
}

Insertions insertions_make(const Source *source, const Model *model, const Additions *additions) {
    const char *bytes = text_string(&source->text);
    LineWriter writer = {.model = model, .additions = additions, .newline = newline_of(&source->text)};
    if (model->format == FORMAT_TEXT)
        find_undeclared(&writer);
    Slot slots[] = {model->slots.predicates, model->slots.arrays, model->slots.variables,
                    model->slots.constraints};
    bool pending[SECTION_COUNT];
    for (Section section = 0; section < SECTION_COUNT; section++) {
        slots[section] = before_indentation(bytes, slots[section]);
        pending[section] = section_size(&writer, section) > 0;
    }
    Insertions insertions = {0};
    for (Section section; (section = next_section(slots, pending)) != SECTION_COUNT;
         pending[section] = false) {
        size_t offset = slots[section].offset;
        if (!insertions.count || insertions.items[insertions.count - 1].offset != offset) {
            insertions.items[insertions.count].offset = offset;
            writer.out = &insertions.items[insertions.count++].text;
            text_add(writer.out, starts_line(bytes, offset) ? "" : writer.newline);
        }
        if (model->format == FORMAT_JSON)
            write_json_section(&writer, section, slots[section].kind);
        else
            write_text_section(&writer, section);
    }
    VEC_FREE(&writer.undeclared);
    return insertions;
}

void insertions_free(Insertions *insertions) {
    for (size_t i = 0; i < insertions->count; i++)
        text_free(&insertions->items[i].text);
}

void insertions_apply(Text *out, const Source *source, size_t from, size_t to, const Insertion *insertions,
                      size_t count) {
    /* Growing in steps would ask for half as much again as a large model needs. */
    size_t length = out->length + (to - from);
    for (size_t i = 0; i < count; i++)
        length += insertions[i].text.length;
    out->bytes = vec_grow(out->bytes, &out->capacity, length + 1, 1);

    const char *bytes = text_string(&source->text);
    for (size_t i = 0; i < count; i++) {
        text_append(out, bytes + from, insertions[i].offset - from);
        text_append(out, insertions[i].text.bytes, insertions[i].text.length);
        from = insertions[i].offset;
    }
    text_append(out, bytes + from, to - from);
}
