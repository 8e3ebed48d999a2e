#include "verify/terms.h"

#include <string.h>

void terms_mismatch(TermReader *reader, const Entry *entry, const char *message) {
    if (!reader->mismatched)
        source_error(reader->certificate->source, entry->offset, reader->error,
                     "the certificate does not fit the model: %s", message);
    reader->mismatched = true;
}

const Node **terms_cell(TermReader *reader, int64_t term, uint32_t *decl) {
    const Entry *entry = &reader->certificate->terms.items[term];
    const Cells *cells = reader->cells;
    const Node **cell = NULL;
    *decl = names_find(reader->names, (Name){entry->word, strlen(entry->word)});
    if (*decl != NO_DECL && cells->first[*decl] < cells->first[*decl + 1] && !cells_is_opaque(cells, *decl) &&
        (cells->model->decls.items[*decl].type == TYPE_SET) == (entry->keyword == KEY_MEMBER))
        cell = entry->keyword == KEY_MEMBER ? cells_member(cells, *decl, entry->fields[0])
                                            : &cells->nodes[cells->first[*decl]];
    if (!cell)
        terms_mismatch(reader, entry, "it has no such variable");
    return cell;
}

IntSet terms_set(TermReader *reader, const Entry *entry) {
    Arena *arena = &reader->cells->arena;
    return intset_of_ranges(arena, arena_copy(arena, entry->fields + 1, entry->count / 2, sizeof(Range)),
                            entry->count / 2);
}

static const Node *variable_node(TermReader *reader, int64_t term) {
    uint32_t decl;
    const Node **cell = terms_cell(reader, term, &decl);
    return cell ? *cell : NULL;
}

static const Node *sum_node(TermReader *reader, const Entry *entry) {
    Total total = {.constant = entry->fields[0]};
    for (size_t i = 1; i < entry->count; i += 2)
        total_add(reader->cells->dag, &total, entry->fields[i], terms_node(reader, entry->fields[i + 1]));
    return total_end(reader->cells->dag, &total);
}

/* From 1, the place of the first that is true; of the last if none is. */
static const Node *first_true(Dag *dag, const Nodes *flags) {
    Nodes places = {0};
    for (size_t i = 0; i < flags->count; i++) {
        int64_t behind = (int64_t)(flags->count - 1 - i);
        const Node *place =
            node_affine(dag, -behind, node_all(dag, &flags->items[i], 1), (int64_t)flags->count);
        VEC_PUSH(&places, place);
    }
    const Node *result = node_extremum(dag, -1, places.items, places.count);
    VEC_FREE(&places);
    return result;
}

static const Node *operator_node(Dag *dag, const Entry *entry, const Nodes *operands) {
    const Node *a = operands->items[0];
    const Node *b = VEC_LAST(operands);
    switch (entry->keyword) {
    case KEY_MIN:
    case KEY_MAX:
        return node_extremum(dag, entry->keyword == KEY_MIN ? -1 : 1, operands->items, operands->count);
    case KEY_ELEMENT:
        return node_element(dag, a, entry->fields[1], operands->items + 1, operands->count - 1);
    case KEY_TIMES:
        return node_times(dag, a, b);
    case KEY_DIV:
        return node_div(dag, a, b);
    case KEY_MOD:
        return node_times(dag, node_not(dag, node_eq(dag, b, dag->zero)), node_mod(dag, a, b));
    case KEY_POW:
        return node_pow(dag, a, b);
    case KEY_ABS:
        return node_abs(dag, a);
    default:
        return first_true(dag, operands);
    }
}

static const Node *build(TermReader *reader, int64_t term) {
    const Entry *entry = &reader->certificate->terms.items[term];
    Dag *dag = reader->cells->dag;
    switch (entry->keyword) {
    case KEY_VAR:
    case KEY_MEMBER:
        return variable_node(reader, term);
    case KEY_ARRAY:
        return dag_data(dag, entry->fields, entry->count);
    case KEY_SUM:
        return sum_node(reader, entry);
    case KEY_IN:
        return node_in(dag, terms_node(reader, entry->fields[0]), terms_set(reader, entry));
    case KEY_TABLE:
        return node_table(dag, terms_node(reader, entry->fields[0]), entry->fields[1],
                          terms_node(reader, entry->fields[2]));
    default:
        break;
    }
    Nodes operands = {0};
    for (size_t i = 0; i < entry->count; i += entry->keyword == KEY_ELEMENT && i == 0 ? 2 : 1) {
        const Node *operand = terms_node(reader, entry->fields[i]);
        VEC_PUSH(&operands, operand);
    }
    const Node *node = operands.count ? operator_node(dag, entry, &operands) : NULL;
    VEC_FREE(&operands);
    return node;
}

const Node *terms_node(TermReader *reader, int64_t term) {
    if (!reader->nodes[term])
        reader->nodes[term] = build(reader, term);
    if (!reader->nodes[term]) {
        terms_mismatch(reader, &reader->certificate->terms.items[term], "this has no value here");
        reader->nodes[term] = reader->cells->dag->zero;
    }
    return reader->nodes[term];
}
