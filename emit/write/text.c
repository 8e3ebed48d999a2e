/* The additions as FlatZinc text. */
#include "base/encoding.h"
#include "emit/write/insertion.h"

#include <string.h>

static void write_range(Text *out, Range range) {
    text_add_int(out, range.lo);
    text_add(out, "..");
    text_add_int(out, range.hi);
}

/* FlatZinc has no union of ranges, so a set with holes lists its members. */
static void write_set(Text *out, IntSet set) {
    if (set.count == 1) {
        write_range(out, set.ranges[0]);
        return;
    }
    text_add(out, "{");
    for (size_t i = 0; i < set.count; i++) {
        text_add(out, i ? "," : "");
        for (int64_t value = set.ranges[i].lo; value < set.ranges[i].hi; value++) {
            text_add_int(out, value);
            text_add(out, ",");
        }
        text_add_int(out, set.ranges[i].hi);
    }
    text_add(out, "}");
}

static void write_scalar(const LineWriter *writer, const Expr *expr) {
    if (expr->kind == EXPR_BOOL)
        text_add(writer->out, expr->value ? "true" : "false");
    else if (expr->kind == EXPR_INT)
        text_add_int(writer->out, expr->value);
    else if (expr->kind == EXPR_SET)
        write_set(writer->out, expr_set(expr));
    else
        text_add(writer->out, addition_name(writer->model, expr));
}

static void write_argument(const LineWriter *writer, const Expr *expr) {
    if (expr->kind != EXPR_ARRAY) {
        write_scalar(writer, expr);
        return;
    }
    text_add(writer->out, "[");
    for (uint32_t i = 0; i < expr->count; i++) {
        text_add(writer->out, i ? "," : "");
        write_scalar(writer, &expr->items[i]);
    }
    text_add(writer->out, "]");
}

static const char *parameter_type(char letter, bool is_boolean) {
    if (letter == 'x' || letter == 'y')
        return is_boolean ? "array [int] of var bool" : "array [int] of var int";
    return letter == 'c' || letter == 'r'   ? "array [int] of int"
           : letter == 's' || letter == 't' ? "int"
                                            : "bool";
}

static void write_predicate(Text *out, const Native *native) {
    text_format(out, "predicate %s(", native->name);
    for (const char *letter = native->arguments; *letter; letter++)
        text_format(out, "%s%s: %c", letter == native->arguments ? "" : ",",
                    parameter_type(*letter, strstr(native->name, "bool") != NULL), *letter);
    text_add(out, ")");
}

static void write_array(const LineWriter *writer, const NewArray *array) {
    text_format(writer->out, "array [1..%u] of int: %s = ", array->values.count, array->name);
    write_argument(writer, &array->values);
}

static void write_variable(Text *out, const NewVariable *variable) {
    text_add(out, variable->is_bool ? "var bool" : "var ");
    if (!variable->is_bool)
        write_range(out, variable->bounds);
    text_add(out, ": ");
    text_add(out, variable->name);
    text_add(out, " :: var_is_introduced");
}

static void write_constraint(const LineWriter *writer, const NewConstraint *constraint) {
    Text *out = writer->out;
    if (constraint->comment) {
        text_add(out, "% ");
        text_add_printable(out, constraint->comment, strlen(constraint->comment));
        text_add(out, writer->newline);
    }
    text_add(out, "constraint ");
    text_add(out, constraint->predicate);
    text_add(out, "(");
    for (uint32_t i = 0; i < constraint->count; i++) {
        text_add(out, i ? "," : "");
        write_argument(writer, &constraint->args[i]);
    }
    text_add(out, ")");
    if (constraint->strength)
        text_format(out, " :: %s", constraint->strength);
}

void write_text_section(const LineWriter *writer, Section section) {
    const Additions *additions = writer->additions;
    for (size_t i = 0; i < section_size(writer, section); i++) {
        if (section == SECTION_PREDICATES)
            write_predicate(writer->out, writer->undeclared.items[i]);
        else if (section == SECTION_ARRAYS)
            write_array(writer, &additions->arrays.items[i]);
        else if (section == SECTION_VARIABLES)
            write_variable(writer->out, &additions->variables.items[i]);
        else
            write_constraint(writer, &additions->constraints.items[i]);
        text_add(writer->out, ";");
        text_add(writer->out, writer->newline);
    }
}
