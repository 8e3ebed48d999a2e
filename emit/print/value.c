/* Terms as numbers. MiniZinc reads a condition among numbers as 0 or 1. */
#include "emit/print/print.h"

#include "ir/term/globals.h"

enum {
    INLINE_ENTRIES = 8, /* a longer table gets a name */
    SHORTEST_RUN = 4,   /* of variables that is shortened to its ends */
};

/* The term's index is clamped to the array, so a pasted one must be too if it can leave it. */
static void print_subscript(Printer *printer, Subscript subscript, Range axis, const Enumeration *members) {
    const Term *term = subscript.term;
    if (!term) {
        print_member(printer, members, subscript.shift);
        return;
    }
    bool clamped = printer->pasting &&
                   !range_within(range_add(term->bounds, (Range){subscript.shift, subscript.shift}), axis);
    print_text(printer, clamped ? "min(max(" : "");
    if (term->op == OP_SUM && naming_decl(&printer->names, term) == NO_DECL)
        print_sum(printer, term->parts, term->count, checked_add(term->constant, subscript.shift), BIND_NONE);
    else if (subscript.shift)
        print_sum(printer, &(Part){term, 1}, 1, subscript.shift, BIND_NONE);
    else
        print_value(printer, term, BIND_NONE);
    for (int end = 0; clamped && end < 2; end++) {
        print_text(printer, ", ");
        print_int(printer, end ? axis.hi : axis.lo);
        print_text(printer, ")");
    }
}

void print_lookup(Printer *printer, const Indexing *lookup) {
    const ConstantArray *array = &lookup->array;
    if (!array->name && array->axis_count == 1 && array->axes[0].lo == 1 &&
        array->axes[0].hi <= INLINE_ENTRIES)
        print_constants(printer, array);
    else
        print_array_name(printer, array);
    Typing typing = array->name && !printer->pasting
                        ? types_of(&printer->constants.outline->types, array->name)
                        : (Typing){0};
    for (size_t i = 0; i < array->axis_count; i++) {
        print_text(printer, i ? "," : "[");
        print_subscript(printer, lookup->subscripts[i], array->axes[i],
                        typing.axis_count == array->axis_count ? typing.axes[i].enumeration : NULL);
    }
    print_text(printer, "]");
}

static void print_parts(Printer *printer, const char *open, const Term *term, size_t from,
                        const char *close) {
    print_text(printer, open);
    for (size_t i = from; i < term->count && !printer->cut; i++) {
        print_text(printer, i > from ? ", " : "");
        print_value(printer, term_part(term, i), BIND_NONE);
    }
    print_text(printer, close);
}

/* Whether `next` is the item `distance` places after `decl` in one array. */
static bool follows(const Naming *names, uint32_t decl, uint32_t next, size_t distance) {
    const Entity *entity = naming_entity(names, decl);
    return entity && entity == naming_entity(names, next) && !entity->is_members &&
           entity->type != TYPE_SET &&
           names->places[next].position == names->places[decl].position + distance;
}

/* The first item of an element if all its items lie side by side along the last axis of one array. */
static uint32_t start_of_row(const Naming *names, const Term *element) {
    uint32_t first = naming_decl(names, term_part(element, 1));
    for (size_t i = 1; i < element->count; i++)
        if (!follows(names, first, naming_decl(names, term_part(element, i)), i - 1))
            return NO_DECL;
    const Shape *shape = &naming_entity(names, first)->shape;
    if (!shape->count)
        return NO_DECL;
    int64_t start = shape_index(shape, names->places[first].position, shape->count - 1);
    return start + element->count - 2 <= shape->axes[shape->count - 1].hi ? first : NO_DECL;
}

static void print_element(Printer *printer, const Term *element) {
    uint32_t first = start_of_row(&printer->names, element);
    int64_t start = 1;
    if (first == NO_DECL) {
        print_parts(printer, "[", element, 1, "][");
    } else {
        const Entity *entity = naming_entity(&printer->names, first);
        print_entity(printer, entity);
        print_text(printer, "[");
        for (uint32_t axis = 0; axis < entity->shape.count; axis++) {
            start = shape_index(&entity->shape, printer->names.places[first].position, axis);
            if (axis + 1 < entity->shape.count) {
                print_member(printer, printer->pasting ? NULL : entity->axes[axis], start);
                print_text(printer, ",");
            }
        }
    }
    Subscript index = {term_part(element, 0), checked_add(start, -element->constant)};
    print_subscript(printer, index, (Range){start, start + element->count - 2}, NULL);
    print_text(printer, "]");
}

/* Whether a flag says that a decision has one value; if so, which decision and value. */
static bool is_equation(Store *store, const Term *flag, uint32_t *decision, int64_t *value) {
    if (!term_is_unary(store, flag))
        return false;
    *decision = flag->support[0];
    int64_t values[SMALL_SPAN];
    size_t count = 0;
    term_values(store, flag, *decision, values);
    VALUES_EACH (each, store_at(store, *decision)->domain)
        if (values[each - decision_bounds(store, *decision).lo]) {
            *value = each;
            count++;
        }
    return count == 1;
}

/* On a solution just one flag is true, so the weighted sum is its position. */
static void print_index(Printer *printer, const Term *term) {
    Indices decisions = {0};
    int64_t sought = 0;
    for (size_t i = 0; i < term->count && !printer->pasting; i++) {
        uint32_t decision;
        int64_t value = 0;
        if (!is_equation(&printer->problem->store, term_part(term, i), &decision, &value) ||
            (i && value != sought))
            break;
        sought = value;
        VEC_PUSH(&decisions, decision);
    }
    if (decisions.count && decisions.count == term->count) {
        print_text(printer, "position(");
        print_member(printer, enumeration_of(printer, problem_variable(printer->problem, decisions.items[0])),
                     sought);
        print_text(printer, " in ");
        print_decisions(printer, decisions.items, decisions.count);
    }
    for (size_t i = 0; decisions.count < term->count && i < term->count && !printer->cut; i++) {
        print_text(printer, i ? " + " : "(");
        print_int(printer, (int64_t)i + 1);
        print_text(printer, "*");
        print_value(printer, term_part(term, i), BIND_PRODUCT);
    }
    print_text(printer, ")");
    VEC_FREE(&decisions);
}

/* Where MiniZinc's operator is undefined, the term is 0. */
static void print_binary(Printer *printer, const Term *term, Binding around) {
    const Term *second = term_part(term, 1);
    bool divides = term->op == OP_DIV || term->op == OP_MOD;
    bool partial = divides ? second->bounds.lo <= 0 && second->bounds.hi >= 0
                           : term->op == OP_POW && second->bounds.lo < 0;
    if (partial) {
        print_text(printer, "if ");
        print_value(printer, second, BIND_COMPARISON);
        print_text(printer, divides ? " = 0 then 0 else " : " < 0 then 0 else ");
    }
    if (term->op == OP_POW) {
        print_parts(printer, "pow(", term, 0, ")");
    } else {
        print_bracket(printer, BIND_PRODUCT, around, "(");
        print_value(printer, term_part(term, 0), BIND_PRODUCT);
        print_text(printer, !divides ? "*" : term->op == OP_DIV ? " div " : " mod ");
        print_value(printer, second, BIND_PRODUCT);
        print_bracket(printer, BIND_PRODUCT, around, ")");
    }
    print_text(printer, partial ? " endif" : "");
}

/* The parts are in the term's own normal form, not as MiniZinc's global takes them. */
static void print_global(Printer *printer, const Term *term) {
    const Model *model = printer->problem->model;
    printer->foreign = true;
    print_text(printer, term->constant < GLOBAL_UNKNOWN
                            ? global_properties(term)->name
                            : model->predicates.items[term->constant - GLOBAL_UNKNOWN]);
    print_parts(printer, "(", term, 0, ")");
}

static void print_operator(Printer *printer, const Term *term, Binding around) {
    switch (term->op) {
    case OP_CONST:
        print_sum(printer, NULL, 0, term->constant, term->constant < 0 ? around : BIND_NONE);
        break;
    case OP_SUM:
        print_sum(printer, term->parts, term->count, term->constant, around);
        break;
    case OP_TABLE:
    case OP_TABLE2:
        print_sum(printer, &(Part){term, 1}, 1, 0, around);
        break;
    case OP_MIN:
    case OP_MAX:
        print_text(printer, term->op == OP_MIN ? "min" : "max");
        print_parts(printer, term->count == 2 ? "(" : "([", term, 0, term->count == 2 ? ")" : "])");
        break;
    case OP_ELEMENT:
        print_element(printer, term);
        break;
    case OP_ABS:
        print_parts(printer, "abs(", term, 0, ")");
        break;
    case OP_INDEX:
        print_index(printer, term);
        break;
    case OP_LIST:
        print_parts(printer, "[", term, 0, "]");
        break;
    case OP_GLOBAL:
        print_global(printer, term);
        break;
    case OP_OPAQUE:
        print_text(printer, "_");
        break;
    default:
        print_binary(printer, term, around);
    }
}

void print_value(Printer *printer, const Term *term, Binding around) {
    if (printer->cut || print_named(printer, term, around))
        return;
    if (prints_as_truth(printer, term))
        print_truth(printer, term, true, around);
    else
        print_operator(printer, term, around);
}

void print_decisions(Printer *printer, const uint32_t *decisions, size_t count) {
    const Naming *names = &printer->names;
    for (size_t i = 0, run; i < count && !printer->cut; i += run) {
        uint32_t first = naming_decl(names, problem_variable(printer->problem, decisions[i]));
        for (run = 1; i + run < count; run++)
            if (!follows(names, first,
                         naming_decl(names, problem_variable(printer->problem, decisions[i + run])), run))
                break;
        print_text(printer, i ? ", " : "");
        if (run > 1 && (int64_t)run == shape_size(&naming_entity(names, first)->shape)) {
            print_entity(printer, naming_entity(names, first));
            continue;
        }
        run = run < SHORTEST_RUN ? 1 : run;
        print_value(printer, problem_variable(printer->problem, decisions[i]), BIND_NONE);
        if (run > 1) {
            print_text(printer, ", ..., ");
            print_value(printer, problem_variable(printer->problem, decisions[i + run - 1]), BIND_NONE);
        }
    }
}
