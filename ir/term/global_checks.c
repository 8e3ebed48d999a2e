#include "ir/term/global_checks.h"
#include "ir/term/automaton.h"

static int64_t field_value(const Term *list, size_t item, size_t field, const int64_t *values) {
    return term_value(list_field(list, item, field), values);
}

bool all_different_holds(const Term *global, const int64_t *values) {
    const Term *list = term_part(global, 0);
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < i; j++)
            if (term_value(term_part(list, i), values) == term_value(term_part(list, j), values))
                return false;
    return true;
}

bool inverse_holds(const Term *global, const int64_t *values) {
    for (size_t side = 0; side < 2; side++) {
        const Term *from = term_part(global, side);
        const Term *to = term_part(global, 1 - side);
        for (size_t i = 0; i < from->count; i++) {
            const Term *other = list_labelled(to, field_value(from, i, 0, values));
            if (!other || term_value(other, values) != list_field(from, i, 1)->constant)
                return false;
        }
    }
    return true;
}

static int64_t end_of(const Term *list, size_t item, size_t field, const int64_t *values) {
    return checked_add(field_value(list, item, field, values), field_value(list, item, field + 1, values));
}

bool cumulative_holds(const Term *global, const int64_t *values) {
    const Term *tasks = term_part(global, 0);
    for (size_t i = 0; i < tasks->count; i++) {
        int64_t time = field_value(tasks, i, 0, values);
        int64_t load = 0;
        for (size_t j = 0; j < tasks->count; j++)
            if (field_value(tasks, j, 0, values) <= time && time < end_of(tasks, j, 0, values))
                load = checked_add(load, field_value(tasks, j, 2, values));
        if (load > term_value(term_part(global, 1), values))
            return false;
    }
    return true;
}

static bool are_apart(const Term *boxes, size_t i, size_t j, const int64_t *values) {
    for (size_t axis = 0; axis < term_part(boxes, i)->count; axis += 2)
        if (end_of(boxes, i, axis, values) <= field_value(boxes, j, axis, values) ||
            end_of(boxes, j, axis, values) <= field_value(boxes, i, axis, values))
            return true;
    return false;
}

bool boxes_hold(const Term *global, const int64_t *values) {
    const Term *boxes = term_part(global, 0);
    for (size_t i = 0; i < boxes->count; i++)
        for (size_t j = 0; j < i; j++)
            if (!are_apart(boxes, i, j, values))
                return false;
    return true;
}

/* The nodes that are not their own successors form one cycle. */
bool circuit_holds(const Term *global, const int64_t *values) {
    const Term *nodes = term_part(global, 0);
    size_t length = 0;
    size_t first = 0;
    for (size_t i = nodes->count; i-- > 0;) {
        bool is_in = field_value(nodes, i, 0, values) != list_field(nodes, i, 1)->constant;
        length += is_in;
        first = is_in ? i : first;
    }
    const Term *successor = list_field(nodes, first, 0);
    for (size_t steps = 1; steps <= length; steps++) {
        int64_t label = term_value(successor, values);
        successor = list_labelled(nodes, label);
        if (!successor || (label == list_field(nodes, first, 1)->constant) != (steps == length))
            return false;
    }
    return length == nodes->count || term_is_global(global, GLOBAL_SUBCIRCUIT);
}

bool table_holds(const Term *global, const int64_t *values) {
    const Term *list = term_part(global, 0);
    const Data *rows = term_part(global, 1)->data;
    for (size_t start = 0; start + list->count <= rows->count; start += list->count) {
        size_t i = 0;
        while (i < list->count && term_value(term_part(list, i), values) == rows->values[start + i])
            i++;
        if (i == list->count)
            return true;
    }
    return false;
}

bool regular_holds(const Term *global, const int64_t *values) {
    const Term *word = term_part(global, 0);
    Automaton automaton = automaton_of(term_part(global, 1)->data);
    int64_t state = automaton.start;
    for (size_t i = 0; i < word->count && state; i++)
        state = automaton_step(&automaton, state, term_value(term_part(word, i), values));
    return state && automaton.accepting[state - 1];
}
