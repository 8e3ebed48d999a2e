/* How each operator and global is drawn. What has no drawing of its own keeps its operands in their places.
 */
#include "ir/term/automaton.h"
#include "ir/term/globals.h"
#include "ir/term/value_map.h"
#include "mappings/automorphism/drawing.h"

static bool has_listed_parts(const Drawing *drawing, const Term *term) {
    for (size_t i = 0; i < term->count; i++)
        if (!is_listed(drawing, term_part(term, i)))
            return false;
    return true;
}

static void draw_operand(Drawing *drawing, uint32_t vertex, const Term *operand, uint64_t role,
                         bool unordered) {
    if (operand->op != OP_LIST) {
        join(drawing, vertex, operand, true, role, 0);
        return;
    }
    uint32_t list = graph_vertex(drawing->graph, tagged(ROLE_ITEM, role));
    graph_edge(drawing->graph, vertex, list, role);
    for (size_t i = 0; i < operand->count && !drawing_is_full(drawing); i++)
        draw_operand(drawing, list, term_part(operand, i), unordered ? ROLE_ITEM : ROLE_PLACE + i, false);
}

static void draw_in_place(Drawing *drawing, const Term *term, Poles poles) {
    uint64_t kind = tagged(tagged(term->op, (uint64_t)term->constant), term->data ? term->data->id : 0);
    tint(drawing, poles.at[1], ROLE_OPERATOR, kind);
    for (size_t i = 0; i < term->count; i++)
        draw_operand(drawing, poles.at[1], term_part(term, i), ROLE_PLACE + (term->op == OP_TIMES ? 0 : i),
                     term->op == OP_GLOBAL && global_properties(term)->unordered);
}

static void draw_sum(Drawing *drawing, const Term *sum, Poles poles) {
    for (size_t i = 0; i < sum->count; i++)
        for (int side = 0; side < 2; side++)
            join_scaled(drawing, poles.at[side], term_part(sum, i), side == (sum->parts[i].coef > 0),
                        tagged(ROLE_ADDEND, (uint64_t)abs64(sum->parts[i].coef)));
}

static void draw_extremum(Drawing *drawing, const Term *term, Poles poles) {
    bool positive = term->op != OP_MIN;
    tint(drawing, poles.at[positive], ROLE_MAXIMUM, 0);
    for (size_t i = 0; i < term->count; i++)
        join(drawing, poles.at[positive], term_part(term, i), positive, ROLE_MAXIMUM, centre_of(term));
    if (term->op == OP_ABS)
        join(drawing, poles.at[1], term_part(term, 0), false, ROLE_MAXIMUM, -centre_of(term));
}

/* Of the four ways to say it, with either pole of the comparison and of its subject, those with the least
 * hash are drawn. */
static void draw_membership(Drawing *drawing, const Term *term, Poles poles) {
    const Term *subject = term_part(term, 0);
    Arena *scratch = &drawing->store->scratch;
    ArenaMark mark = arena_mark(scratch);
    const IntSet sets[] = {intset_complement(scratch, term_set(term), subject->bounds),
                           intset_intersect(scratch, term_set(term), (IntSet){&subject->bounds, 1})};
    uint64_t labels[4];
    uint64_t least = UINT64_MAX;
    for (size_t way = 0; way < 4; way++) {
        labels[way] = hash_centred(sets[way / 2], centre_of(subject), way % 2);
        least = labels[way] < least ? labels[way] : least;
    }
    arena_rewind(scratch, mark);
    for (size_t way = 0; way < 4; way++) {
        if (labels[way] != least)
            continue;
        tint(drawing, poles.at[way / 2], ROLE_MEMBER, 0);
        join_scaled(drawing, poles.at[way / 2], subject, way % 2, tagged(ROLE_MEMBER, least));
    }
}

static void draw_comparison(Drawing *drawing, const Term *term, Poles poles) {
    const Term *sides = term_part(term, 0);
    bool equal;
    if (is_variable_equation(term, &equal) && is_label(drawing, term_part(sides, 0)) &&
        is_label(drawing, term_part(sides, 1)))
        draw_equation(drawing, sides, poles.at[equal]);
    else
        draw_membership(drawing, term, poles);
}

/* The points along one axis of a table, and their strides in its data. A missing axis has one, of stride 0.
 */
typedef struct {
    uint32_t first, count;
    int64_t offsets[SMALL_SPAN];
} Axis;

static void find_axis(Drawing *drawing, const Term *table, size_t slot, Axis *axis) {
    axis->count = 1;
    axis->first = 0;
    axis->offsets[0] = 0;
    if (slot >= table->count)
        return;
    const Term *x = term_part(table, slot);
    int64_t stride = slot + 1 < table->count ? range_span(term_part(table, 1)->bounds) : 1;
    hub_of(drawing, x);
    axis->first = drawing->points->of[x->support[0]].first;
    axis->count = drawing->points->of[x->support[0]].count;
    for (uint32_t i = 0; i < axis->count; i++)
        axis->offsets[i] = (drawing->points->all.items[axis->first + i].value - x->bounds.lo) * stride;
}

/* A vertex for each point of the axis, which stands for its row or column in this table. */
static uint32_t draw_lines(Drawing *drawing, uint32_t pole, const Axis *axis) {
    uint32_t first = (uint32_t)drawing->graph->colours.count;
    for (uint32_t i = 0; i < axis->count; i++) {
        graph_edge(drawing->graph, graph_vertex(drawing->graph, ROLE_LINE), pole, ROLE_LINE);
        graph_edge(drawing->graph, first + i, axis->first + i, ROLE_LINE);
    }
    return first;
}

/* The entries that differ from `base`, one of the table's bounds. */
static void draw_entries(Drawing *drawing, const Term *table, const Axis *axes, uint32_t pole, int64_t base) {
    uint32_t rows = table->count == 2 ? draw_lines(drawing, pole, &axes[0]) : axes[0].first;
    uint32_t columns = table->count == 2 ? draw_lines(drawing, pole, &axes[1]) : pole;
    tint(drawing, pole, ROLE_ENTRY, 0);
    for (uint32_t r = 0; r < axes[0].count; r++) {
        for (uint32_t c = 0; c < axes[1].count; c++) {
            int64_t entry = table->data->values[axes[0].offsets[r] + axes[1].offsets[c]];
            if (entry != base)
                graph_edge(drawing->graph, rows + r, columns + c,
                           tagged(ROLE_ENTRY, (uint64_t)abs64(entry - base)));
        }
    }
}

/* From the bound that the entries are nearer to, or from both. */
static void draw_table(Drawing *drawing, const Term *table, Poles poles) {
    Axis axes[2];
    for (size_t slot = 0; slot < 2; slot++)
        find_axis(drawing, table, slot, &axes[slot]);
    int64_t balance = 0;
    for (uint32_t r = 0; r < axes[0].count; r++)
        for (uint32_t c = 0; c < axes[1].count; c++)
            balance += sign64(2 * table->data->values[axes[0].offsets[r] + axes[1].offsets[c]] -
                              table->bounds.lo - table->bounds.hi);
    if (balance <= 0)
        draw_entries(drawing, table, axes, poles.at[1], table->bounds.lo);
    if (balance >= 0)
        draw_entries(drawing, table, axes, poles.at[0], table->bounds.hi);
}

/* Terms stay different if all are mirrored or shifted alike. */
static void draw_all_different(Drawing *drawing, const Term *list, uint32_t vertex) {
    if (has_listed_parts(drawing, list)) {
        for (size_t i = 0; i < list->count; i++)
            join_compared(drawing, vertex, term_part(list, i), term_part(list, 0), ROLE_DIFFERENT);
        return;
    }
    for (int positive = 0; positive < 2; positive++) {
        int64_t origin = (int64_t)centre_of(term_part(list, 0));
        for (size_t i = 1; i < list->count; i++)
            origin = (positive ? min64 : max64)(origin, (int64_t)centre_of(term_part(list, i)));
        uint32_t side = graph_vertex(drawing->graph, ROLE_DIFFERENT);
        graph_edge(drawing->graph, vertex, side, ROLE_DIFFERENT);
        for (size_t i = 0; i < list->count; i++)
            join(drawing, side, term_part(list, i), positive, ROLE_DIFFERENT, (uint64_t)origin);
    }
}

static bool has_listed_items(const Drawing *drawing, const Term *global) {
    for (size_t side = 0; side < global->count; side++)
        for (size_t i = 0; i < term_part(global, side)->count; i++)
            if (!is_listed(drawing, list_field(term_part(global, side), i, 0)))
                return false;
    return true;
}

/* In an inverse or a circuit, a value stands for the item that has it as its label. */
static void draw_labelled(Drawing *drawing, const Term *global, uint32_t vertex) {
    for (size_t side = 0; side < global->count; side++) {
        const Term *items = term_part(global, side);
        const Term *others = term_part(global, global->count - 1 - side);
        for (size_t i = 0; i < items->count && !drawing_is_full(drawing); i++) {
            uint32_t label = graph_vertex(drawing->graph, tagged(ROLE_LABEL, side));
            graph_edge(drawing->graph, label, vertex, ROLE_LABEL);
            graph_edge(drawing->graph, label, hub_of(drawing, list_field(items, i, 0)), ROLE_ITEM);
            for (size_t k = 0; k < others->count; k++) {
                uint32_t point =
                    point_at(drawing->points, drawing->store, list_field(others, k, 0)->support[0],
                             list_field(items, i, 1)->constant);
                if (point != NO_INDEX)
                    graph_edge(drawing->graph, label, point, ROLE_VALUE);
            }
            drawing->limit -= drawing->limit > others->count ? others->count / 8 : 0;
        }
    }
}

/* What can be said of a symbol whatever the numbers of the states and of the other symbols are. */
static uint64_t symbol_signature(const Automaton *automaton, int64_t symbol) {
    uint64_t signature = 0;
    for (int64_t state = 1; state <= automaton->states; state++) {
        int64_t next = automaton_step(automaton, state, symbol);
        const bool traits[] = {
            state == automaton->start, automaton->accepting[state - 1] != 0,  next == 0, next == state,
            next == automaton->start,  next && automaton->accepting[next - 1]};
        uint64_t bits = 0;
        for (size_t i = 0; i < COUNT_OF(traits); i++)
            bits = 2 * bits + traits[i];
        signature += tagged(ROLE_ENTRY, bits);
    }
    return signature;
}

static void draw_letter(Drawing *drawing, uint32_t place, const Term *item, const Term *other,
                        const uint64_t *signatures, int64_t symbols) {
    Store *store = drawing->store;
    if (item->op == OP_CONST) {
        tint(drawing, place, ROLE_ENTRY, signatures[clamp64(item->constant, 0, symbols + 1)]);
        return;
    }
    const Decision *x = store_at(store, item->support[0]);
    int64_t letters[SMALL_SPAN];
    term_values(store, item, item->support[0], letters);
    join_compared(drawing, place, x->term, other, ROLE_ITEM);
    VALUES_EACH (v, x->domain)
        tint(drawing, point_at(drawing->points, store, item->support[0], v), ROLE_ENTRY,
             signatures[clamp64(letters[v - x->term->bounds.lo], 0, symbols + 1)]);
}

/* A path, with the marks of the automaton at one end and those of its reversal at the other. False if the
 * word is not over listed decisions, or the automaton is too large. */
static bool draw_regular(Drawing *drawing, const Term *global, uint32_t vertex) {
    Store *store = drawing->store;
    const Term *word = term_part(global, 0);
    const Term *some = NULL;
    for (size_t i = 0; i < word->count; i++) {
        const Term *item = term_part(word, i);
        if (item->op != OP_CONST &&
            (!term_is_unary(store, item) || !is_listed(drawing, term_decision(store, item))))
            return false;
        some = item->op == OP_CONST ? some : term_decision(store, item);
    }
    Automaton forward = automaton_of(term_part(global, 1)->data);
    Automaton backward = forward;
    if (!some || !automaton_reverse(store, &backward))
        return false;
    uint64_t *signatures = ARENA_NEW(&store->scratch, uint64_t, (size_t)forward.symbols + 2);
    uint64_t ends[2] = {0, 0};
    for (int64_t symbol = 1; symbol <= forward.symbols; symbol++) {
        for (size_t side = 0; side < 2; side++) {
            uint64_t signature = tagged(ROLE_LINE, symbol_signature(side ? &backward : &forward, symbol));
            ends[side] += signature;
            signatures[symbol] += signature;
        }
    }
    uint32_t last = vertex;
    for (size_t i = 0; i < word->count; i++) {
        uint32_t place = graph_vertex(drawing->graph, ROLE_LINE);
        graph_edge(drawing->graph, place, last, i ? ROLE_NEXT : tagged(ROLE_LINE, ends[0]));
        if (i + 1 == word->count)
            graph_edge(drawing->graph, place, vertex, tagged(ROLE_LINE, ends[1]));
        last = place;
        draw_letter(drawing, place, term_part(word, i), some, signatures, forward.symbols);
    }
    return true;
}

/* Either axis may be the first. */
static void draw_boxes(Drawing *drawing, const Term *boxes, uint32_t vertex) {
    uint32_t axes[2];
    for (size_t axis = 0; axis < 2; axis++) {
        axes[axis] = graph_vertex(drawing->graph, ROLE_LINE);
        graph_edge(drawing->graph, vertex, axes[axis], ROLE_LINE);
    }
    for (size_t i = 0; i < boxes->count && !drawing_is_full(drawing); i++) {
        uint32_t box = graph_vertex(drawing->graph, ROLE_ITEM);
        for (size_t axis = 0; axis < 2; axis++) {
            uint32_t side = graph_vertex(drawing->graph, ROLE_ENTRY);
            graph_edge(drawing->graph, side, box, ROLE_ITEM);
            graph_edge(drawing->graph, side, axes[axis], ROLE_LINE);
            for (size_t field = 0; field < 2; field++)
                join(drawing, side, list_field(boxes, i, 2 * axis + field), true, ROLE_PLACE + field, 0);
        }
    }
}

static void draw_global(Drawing *drawing, const Term *global, Poles poles) {
    bool is_labelled = term_is_global(global, GLOBAL_INVERSE) || term_is_global(global, GLOBAL_CIRCUIT);
    ArenaMark mark = arena_mark(&drawing->store->scratch);
    tint(drawing, poles.at[1], ROLE_OPERATOR, (uint64_t)global->constant);
    if (term_is_global(global, GLOBAL_ALL_DIFFERENT))
        draw_all_different(drawing, term_part(global, 0), poles.at[1]);
    else if (is_labelled && has_listed_items(drawing, global))
        draw_labelled(drawing, global, poles.at[1]);
    else if (term_is_global(global, GLOBAL_NO_OVERLAP))
        draw_boxes(drawing, term_part(global, 0), poles.at[1]);
    else if (!term_is_global(global, GLOBAL_REGULAR) || !draw_regular(drawing, global, poles.at[1]))
        draw_in_place(drawing, global, poles);
    arena_rewind(&drawing->store->scratch, mark);
}

void draw_term(Drawing *drawing, const Term *term, Poles poles) {
    if (term->op == OP_SUM)
        draw_sum(drawing, term, poles);
    else if ((term->op == OP_IN || term->op == OP_TABLE) && term_part(term, 0)->op == OP_ELEMENT &&
             is_label(drawing, term_part(term, 0)))
        draw_function_of_label(drawing, term, poles);
    else if (term->op == OP_IN)
        draw_comparison(drawing, term, poles);
    else if (term->op == OP_MIN || term->op == OP_MAX || term->op == OP_ABS)
        draw_extremum(drawing, term, poles);
    else if ((term->op == OP_TABLE || term->op == OP_TABLE2) && has_listed_parts(drawing, term))
        draw_table(drawing, term, poles);
    else if (has_listed_index(drawing, term))
        draw_element(drawing, term, poles);
    else if (term->op == OP_GLOBAL)
        draw_global(drawing, term, poles);
    else
        draw_in_place(drawing, term, poles);
}
