/* The additions as FlatZinc-JSON. They go at the end of their section, and the comma that joins them to the
 * member before starts their line, so that no line of the input changes. */
#include "emit/write/insertion.h"

typedef struct {
    const char *open, *close;
} Brackets;

static void write_string(Text *out, const char *string) {
    text_add(out, "\"");
    while (*string) {
        size_t plain = 0;
        while ((unsigned char)string[plain] >= ' ' && string[plain] != '"' && string[plain] != '\\')
            plain++;
        text_append(out, string, plain);
        string += plain;
        if (*string)
            text_format(out, "\\u%04x", (unsigned)*string++);
    }
    text_add(out, "\"");
}

static void write_ranges(Text *out, IntSet set) {
    text_add(out, "[");
    for (size_t i = 0; i < set.count; i++)
        text_format(out, "%s[%lld, %lld]", i ? ", " : "", (long long)set.ranges[i].lo,
                    (long long)set.ranges[i].hi);
    text_add(out, "]");
}

static void write_scalar(const LineWriter *writer, const Expr *expr) {
    Text *out = writer->out;
    switch (expr->kind) {
    case EXPR_BOOL:
        text_add(out, expr->value ? "true" : "false");
        break;
    case EXPR_INT:
        text_add_int(out, expr->value);
        break;
    case EXPR_SET:
        text_add(out, "{ \"set\" : ");
        write_ranges(out, expr_set(expr));
        text_add(out, " }");
        break;
    default:
        write_string(out, addition_name(writer->model, expr));
    }
}

/* Arrays hold no arrays, so this recurses once at most. */
static void write_list(const LineWriter *writer, const Expr *items,
                       uint32_t count) { // NOLINT(misc-no-recursion)
    text_add(writer->out, "[");
    for (uint32_t i = 0; i < count; i++) {
        text_add(writer->out, i ? ", " : "");
        if (items[i].kind == EXPR_ARRAY)
            write_list(writer, items[i].items, items[i].count);
        else
            write_scalar(writer, &items[i]);
    }
    text_add(writer->out, "]");
}

static void write_array(const LineWriter *writer, const NewArray *array) {
    write_string(writer->out, array->name);
    text_add(writer->out, " : { \"a\" : ");
    write_list(writer, array->values.items, array->values.count);
}

static void write_variable(Text *out, const NewVariable *variable) {
    write_string(out, variable->name);
    text_add(out, variable->is_bool ? " : { \"type\" : \"bool\"" : " : { \"type\" : \"int\", \"domain\" : ");
    if (!variable->is_bool)
        write_ranges(out, (IntSet){&variable->bounds, 1});
    text_add(out, ", \"introduced\" : true");
}

static void write_constraint(const LineWriter *writer, const NewConstraint *constraint) {
    text_add(writer->out, "{ \"id\" : ");
    write_string(writer->out, constraint->predicate);
    text_add(writer->out, ", \"args\" : ");
    write_list(writer, constraint->args, constraint->count);
    if (constraint->strength)
        text_format(writer->out, ", \"ann\" : [\"%s\"]", constraint->strength);
}

static void write_member(const LineWriter *writer, Section section, size_t index) {
    switch (section) {
    case SECTION_ARRAYS:
        write_array(writer, &writer->additions->arrays.items[index]);
        break;
    case SECTION_VARIABLES:
        write_variable(writer->out, &writer->additions->variables.items[index]);
        break;
    default:
        write_constraint(writer, &writer->additions->constraints.items[index]);
    }
    text_add(writer->out, " }");
}

void write_json_section(const LineWriter *writer, Section section, SlotKind slot) {
    static const Brackets sections[] = {[SECTION_ARRAYS] = {"\"arrays\": {", "}"},
                                        [SECTION_VARIABLES] = {"\"variables\": {", "}"},
                                        [SECTION_CONSTRAINTS] = {"\"constraints\": [", "]"}};
    if (slot == SLOT_MISSING)
        text_format(writer->out, "  %s%s", sections[section].open, writer->newline);
    for (size_t i = 0; i < section_size(writer, section); i++) {
        text_add(writer->out, i || slot == SLOT_FOLLOWS ? "  , " : "    ");
        write_member(writer, section, i);
        text_add(writer->out, writer->newline);
    }
    if (slot == SLOT_MISSING)
        text_format(writer->out, "  %s,%s", sections[section].close, writer->newline);
}
