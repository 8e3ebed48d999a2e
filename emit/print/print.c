#include "emit/print/print.h"

#include "base/encoding.h"

#include <string.h>

/* A set with more members is written as a union of ranges. */
enum { LISTED_MEMBERS = 12 };

void printer_make(Printer *printer, Problem *problem, const Outline *outline) {
    *printer = (Printer){.problem = problem, .constants = {.problem = problem, .outline = outline}};
    naming_make(&printer->names, problem, outline);
    printer->aliases = ARENA_NEW(&printer->arena, const char *, printer->names.entities.count);
}

void printer_free(Printer *printer) {
    HASH_CLEAR(hh, printer->legend);
    naming_free(&printer->names);
    constants_free(&printer->constants);
    arena_free(&printer->arena);
}

void print_start(Printer *printer, Text *out, size_t limit) {
    printer->out = out;
    printer->end = limit < SIZE_MAX - out->length ? out->length + limit : SIZE_MAX;
    printer->cut = printer->foreign = false;
}

/* The cut falls where an operand would start, so that no name is left half written. */
void print_text(Printer *printer, const char *text) {
    if (printer->cut)
        return;
    Text *out = printer->out;
    text_add(out, text);
    printer->cut = out->length > printer->end && *text && strchr(" ([", out->bytes[out->length - 1]);
    if (printer->cut)
        text_add(out, "...");
}

void print_int(Printer *printer, int64_t value) {
    if (is_infinite(value))
        print_text(printer, value < 0 ? "-infinity" : "infinity");
    else if (!printer->cut)
        text_add_int(printer->out, value);
}

void print_bracket(Printer *printer, Binding own, Binding around, const char *text) {
    if (own <= around)
        print_text(printer, text);
}

/* Names in JSON, and quoted ones, may hold any character. */
static void print_name(Printer *printer, const char *name) {
    if (!printer->cut)
        text_add_printable(printer->out, name, strlen(name));
}

void print_member(Printer *printer, const Enumeration *enumeration, int64_t value) {
    const char *member = enumeration_member(enumeration, value);
    if (member)
        print_name(printer, member);
    else
        print_int(printer, value);
}

const Enumeration *enumeration_of(const Printer *printer, const Term *term) {
    const Entity *entity = naming_entity(&printer->names, naming_decl(&printer->names, term));
    return entity && entity->type == TYPE_INT && !entity->is_members ? entity->values : NULL;
}

static void print_range(Printer *printer, const Enumeration *enumeration, Range range) {
    print_member(printer, enumeration, range.lo);
    print_text(printer, "..");
    print_member(printer, enumeration, range.hi);
}

void print_ranges(Printer *printer, const Range *ranges, size_t count) {
    for (size_t i = 0; i < count; i++) {
        print_text(printer, i ? ", " : "");
        print_range(printer, NULL, ranges[i]);
    }
}

void print_set(Printer *printer, const Enumeration *enumeration, IntSet set) {
    int64_t size = intset_size(set);
    if (size > LISTED_MEMBERS || (set.count == 1 && size > 2)) {
        for (size_t i = 0; i < set.count; i++) {
            print_text(printer, i ? " union " : "");
            print_range(printer, enumeration, set.ranges[i]);
        }
        return;
    }
    print_text(printer, "{");
    for (int64_t i = 0; i < size; i++) {
        print_text(printer, i ? "," : "");
        print_member(printer, enumeration, intset_nth(set, i));
    }
    print_text(printer, "}");
}

void print_constants(Printer *printer, const ConstantArray *array) {
    size_t size = constant_array_size(array);
    print_text(printer, "[");
    for (size_t i = 0; i < size && !printer->cut; i++) {
        print_text(printer, i ? ", " : "");
        print_int(printer, array->values[i]);
    }
    print_text(printer, "]");
}

void print_shaped(Printer *printer, const ConstantArray *array) {
    print_text(printer, array->axis_count == 1 ? "array1d(" : "array2d(");
    print_ranges(printer, array->axes, array->axis_count);
    print_text(printer, ", ");
    print_constants(printer, array);
    print_text(printer, ")");
}

static bool is_identifier(const char *name) {
    return !name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")];
}

/* `takes_indices` says that the model's own name will compile with what follows it. */
static void print_name_or_alias(Printer *printer, const Entity *entity, bool takes_indices) {
    size_t length = strlen(entity->name);
    bool is_quoted = entity->name[0] == '\'' && strchr(entity->name + 1, '\'') == entity->name + length - 1;
    bool is_known = entity->is_modellers && (is_quoted || is_identifier(entity->name));
    printer->foreign |= !is_known;
    if (!printer->pasting || !is_known || !entity->shape.count || takes_indices || entity->is_members) {
        print_name(printer, entity->name);
        return;
    }
    const char **alias = &printer->aliases[entity - printer->names.entities.items];
    if (!*alias)
        *alias = arena_format(&printer->arena, "%s" PASTED_PREFIX "%s", is_quoted ? "'" : "",
                              entity->name + is_quoted);
    print_name(printer, *alias);
}

void print_entity(Printer *printer, const Entity *entity) {
    print_name_or_alias(printer, entity, entity->takes_integers);
}

void print_indexed(Printer *printer, const Entity *entity, const Shape *indices) {
    print_name_or_alias(printer, entity, entity->takes_members);
    if (!indices || !indices->count || printer->cut)
        return;
    size_t end = printer->end;
    printer->end = SIZE_MAX;
    for (uint32_t i = 0; i < indices->count; i++) {
        const Enumeration *members = !printer->pasting || entity->takes_members ? entity->axes[i] : NULL;
        Range range = indices->axes[i];
        print_text(printer, i ? "," : "[");
        if (range.lo == range.hi)
            print_member(printer, members, range.lo);
        else if (range_within(entity->shape.axes[i], range))
            print_text(printer, "..");
        else
            print_range(printer, members, range);
    }
    print_text(printer, "]");
    printer->end = end;
}

void print_variable(Printer *printer, uint32_t decl) {
    const Entity *entity = naming_entity(&printer->names, decl);
    if (!entity) {
        printer->foreign = true;
        print_name(printer, decl == NO_DECL ? "_" : printer->problem->model->decls.items[decl].name);
        return;
    }
    Shape indices = entity->shape;
    for (uint32_t i = 0; i < indices.count; i++)
        indices.axes[i].lo = indices.axes[i].hi =
            shape_index(&entity->shape, printer->names.places[decl].position, i);
    print_indexed(printer, entity, &indices);
}

/* Pasted constraints bring their own tables: the model's may be indexed by enums, or from another start. */
void print_array_name(Printer *printer, const ConstantArray *array) {
    if (printer->cut || (array->name && !printer->pasting)) {
        print_name(printer, array->name ? array->name : "");
        return;
    }
    Legend *entry = NULL;
    HASH_FIND(hh, printer->legend, array, sizeof *array, entry);
    if (!entry) {
        entry = ARENA_NEW(&printer->arena, Legend, 1);
        entry->array = *array;
        entry->name = arena_format(&printer->arena, "%sT%u", printer->pasting ? PASTED_PREFIX : "",
                                   HASH_COUNT(printer->legend) + 1);
        HASH_ADD(hh, printer->legend, array, sizeof *array, entry);
    }
    print_text(printer, entry->name);
}
