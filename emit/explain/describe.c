/* The moves fall into exchanges of two variables, permutations of values, and other assignments. Each kind
 * has its own clause, and all clauses act at once. */
#include "emit/explain/describe.h"

#include <inttypes.h>

enum {
    LISTED_VALUES = 3, /* a reflection of more values is shorter as a formula */
    SIDE_BYTES = 40,   /* longer lists of variables do not read as things that are exchanged */
    SCOPE_BYTES = 100,
};

typedef VEC(const Move *) Moves;

typedef struct {
    int64_t from, to;
} Change;

typedef VEC(Change) Changes;

typedef struct {
    Place place;
    const Term *variable, *partner;
} Placed;

typedef VEC(Placed) Placings;

typedef struct {
    Printer *printer;
    Terms swapped[2]; /* in the order of their arrays */
    Moves values, others;
    bool started;
} Description;

static void start_clause(Description *description, const char *words) {
    print_text(description->printer, description->started ? "; " : "");
    print_text(description->printer, words);
    description->started = true;
}

static int compare_moves(const void *left, const void *right) {
    return compare64(((const Move *)left)->decision, ((const Move *)right)->decision);
}

static bool is_swap(const Mapping *mapping, const Move *move) {
    if (move->image->op != OP_VAR)
        return false;
    Move key = {.decision = (uint32_t)move->image->constant};
    const Move *back = bsearch(&key, mapping->moves, mapping->count, sizeof(Move), compare_moves);
    return back && back->image->op == OP_VAR && back->image->constant == move->decision;
}

/* Whether the image is a shift or a reflection of the decision itself, and reads better so than value by
 * value. */
static bool is_formula(const Store *store, const Move *move) {
    const Term *image = move->image;
    if (image->op != OP_SUM || image->count != 1 ||
        term_part(image, 0) != store_at(store, move->decision)->term)
        return false;
    return image->parts[0].coef == 1 || range_span(image->bounds) > LISTED_VALUES;
}

static bool is_value_change(const Store *store, const Mapping *mapping, const Move *move) {
    if (is_formula(store, move))
        return mapping->count > 1;
    return term_is_unary(store, move->image) && move->image->support[0] == move->decision;
}

static Placed placed_of(const Printer *printer, const Term *variable, const Term *partner) {
    uint32_t decl = naming_decl(&printer->names, variable);
    return (Placed){decl == NO_DECL ? (Place){0} : printer->names.places[decl], variable, partner};
}

static int compare_places(const void *left, const void *right) {
    const Placed *a = left;
    const Placed *b = right;
    int order = compare64(a->place.entity, b->place.entity);
    order = order ? order : compare64(a->place.position, b->place.position);
    return order ? order : compare64(a->variable->constant, b->variable->constant);
}

static Description description_of(Printer *printer, const Mapping *mapping) {
    Description description = {.printer = printer};
    Placings swaps = {0};
    for (size_t i = 0; i < mapping->count; i++) {
        const Move *move = &mapping->moves[i];
        if (!is_swap(mapping, move)) {
            bool changes_value = is_value_change(&printer->problem->store, mapping, move);
            Moves *moves = changes_value ? &description.values : &description.others;
            VEC_PUSH(moves, move);
            continue;
        }
        Placed own = placed_of(printer, problem_variable(printer->problem, move->decision), move->image);
        Placed partner = placed_of(printer, move->image, NULL);
        if (compare_places(&own, &partner) < 0)
            VEC_PUSH(&swaps, own);
    }
    VEC_SORT(&swaps, compare_places);
    VEC_EACH (swap, &swaps) {
        VEC_PUSH(&description.swapped[0], swap->variable);
        VEC_PUSH(&description.swapped[1], swap->partner);
    }
    VEC_FREE(&swaps);
    return description;
}

static void description_free(Description *description) {
    VEC_FREE(&description->swapped[0]);
    VEC_FREE(&description->swapped[1]);
    VEC_FREE(&description->values);
    VEC_FREE(&description->others);
}

/* Whether several swaps reverse a stretch of a one-dimensional array; `stretch` gets its indices. */
static const Entity *reversed_array(const Description *description, Shape *stretch) {
    const Printer *printer = description->printer;
    size_t count = description->swapped[0].count;
    Place first = placed_of(printer, description->swapped[0].items[0], NULL).place;
    Place last = placed_of(printer, description->swapped[1].items[0], NULL).place;
    const Entity *entity =
        naming_entity(&printer->names, naming_decl(&printer->names, description->swapped[0].items[0]));
    if (count < 2 || !entity || entity->shape.count != 1 || entity->type == TYPE_SET || entity->is_members ||
        (last.position - first.position + 1) / 2 != count)
        return NULL;
    for (uint32_t i = 0; i < count; i++) {
        Place left = placed_of(printer, description->swapped[0].items[i], NULL).place;
        Place right = placed_of(printer, description->swapped[1].items[i], NULL).place;
        if (left.entity != first.entity || right.entity != first.entity ||
            left.position != first.position + i || right.position != last.position - i)
            return NULL;
    }
    *stretch = (Shape){
        1, {{shape_index(&entity->shape, first.position, 0), shape_index(&entity->shape, last.position, 0)}}};
    return entity;
}

static void describe_swaps(Description *description) {
    Printer *printer = description->printer;
    const Terms *sides = description->swapped;
    Shape stretch;
    const Entity *reversed = reversed_array(description, &stretch);
    start_clause(description, reversed ? "reverse " : "swap ");
    if (reversed) {
        print_indexed(printer, reversed,
                      shape_size(&stretch) < shape_size(&reversed->shape) ? &stretch : NULL);
    } else if (is_slice(printer, &sides[0]) && is_slice(printer, &sides[1])) {
        print_list(printer, &sides[0], false);
        print_text(printer, " <-> ");
        print_list(printer, &sides[1], false);
    } else {
        for (size_t i = 0; i < sides->count; i++) {
            print_text(printer, i ? ", " : "");
            print_value(printer, sides[0].items[i], BIND_COMPARISON);
            print_text(printer, " <-> ");
            print_value(printer, sides[1].items[i], BIND_COMPARISON);
        }
    }
}

static int64_t changed_to(const Changes *changes, int64_t value) {
    VEC_EACH (change, changes)
        if (change->from == value)
            return change->to;
    return value;
}

/* Whether the move makes just these changes to the values in its domain. With `define`, they become its own.
 */
static bool makes_changes(Store *store, const Move *move, Changes *changes, bool define) {
    int64_t images[SMALL_SPAN];
    const Decision *decision = store_at(store, move->decision);
    if (!move_values(store, move, images))
        return false;
    VALUES_EACH (value, decision->domain) {
        int64_t image = images[value - decision->term->bounds.lo];
        if (define && image != value)
            VEC_PUSH(changes, (Change){value, image});
        else if (!define && image != changed_to(changes, value))
            return false;
    }
    return true;
}

/* One function of values, and the decisions that it is applied to. Its owner frees the vectors. */
typedef struct {
    const Term *formula; /* an image that states it; if NULL, `changes` lists it */
    Changes changes;
    Indices decisions; /* in the order of their arrays, so that a whole array is seen to be one */
    const Enumeration *members;
} ValueChange;

static bool agrees(Store *store, ValueChange *change, const Move *move, bool is_first) {
    if (!change->formula)
        return makes_changes(store, move, &change->changes, is_first);
    return is_formula(store, move) && move->image->constant == change->formula->constant &&
           move->image->parts[0].coef == change->formula->parts[0].coef;
}

/* Removes the first change of values with all that agree with it. */
static ValueChange take_values(Description *description) {
    Printer *printer = description->printer;
    Store *store = &printer->problem->store;
    Moves *moves = &description->values;
    ValueChange change = {.formula = is_formula(store, moves->items[0]) ? moves->items[0]->image : NULL};
    Placings placed = {0};
    size_t kept = 0;
    VEC_EACH (move, moves)
        if (agrees(store, &change, *move, !placed.count))
            VEC_PUSH(&placed,
                     placed_of(printer, problem_variable(printer->problem, (*move)->decision), NULL));
        else
            moves->items[kept++] = *move;
    moves->count = kept;
    VEC_SORT(&placed, compare_places);
    VEC_EACH (each, &placed) {
        const Enumeration *own = enumeration_of(printer, each->variable);
        change.members = each == placed.items || own == change.members ? own : NULL;
        VEC_PUSH(&change.decisions, each->variable->support[0]);
    }
    VEC_FREE(&placed);
    return change;
}

static void describe_formula(Printer *printer, int64_t coef, int64_t constant) {
    if (printer->cut)
        return;
    text_add(printer->out, "v -> ");
    if (coef == -1)
        text_format(printer->out, "%" PRId64 " - v", constant);
    else if (coef == 1)
        text_format(printer->out, "v %c %" PRId64, constant < 0 ? '-' : '+', abs64(constant));
    else
        text_format(printer->out, "%" PRId64 " + %" PRId64 "*v", constant, coef);
}

static void describe_values(Description *description) {
    Printer *printer = description->printer;
    ValueChange values = take_values(description);
    start_clause(description, "values ");
    if (values.formula)
        describe_formula(printer, values.formula->parts[0].coef, values.formula->constant);
    VEC_EACH (change, &values.changes) {
        bool mutual = changed_to(&values.changes, change->to) == change->from;
        if (mutual && change->from > change->to)
            continue;
        print_text(printer, change == values.changes.items ? "" : ", ");
        print_member(printer, values.members, change->from);
        print_text(printer, mutual ? " <-> " : " -> ");
        print_member(printer, values.members, change->to);
    }
    print_text(printer, " in ");
    print_decisions(printer, values.decisions.items, values.decisions.count);
    VEC_FREE(&values.changes);
    VEC_FREE(&values.decisions);
}

static void describe_image(Printer *printer, const Move *move) {
    const Term *variable = problem_variable(printer->problem, move->decision);
    if (move->image->op == OP_CONST && is_proposition(printer, variable))
        print_truth(printer, move->image, true, BIND_COMPARISON);
    else if (move->image->op == OP_CONST)
        print_member(printer, enumeration_of(printer, variable), move->image->constant);
    else
        print_value(printer, move->image, BIND_COMPARISON);
}

/* Plain images stand in one list. Others stand beside their decisions, so that a text that is cut has some.
 */
static void describe_assignments(Description *description) {
    Printer *printer = description->printer;
    const Moves *moves = &description->others;
    bool are_plain = true;
    VEC_EACH (move, moves)
        are_plain &= (*move)->image->count == 0;
    for (size_t first = 0, count = are_plain ? moves->count : 1; first < moves->count; first += count) {
        start_clause(description, "");
        for (size_t i = first; i < first + count; i++) {
            print_text(printer, i > first ? ", " : "");
            print_value(printer, problem_variable(printer->problem, moves->items[i]->decision),
                        BIND_COMPARISON);
        }
        for (size_t i = first; i < first + count; i++) {
            print_text(printer, i > first ? ", " : " := ");
            describe_image(printer, moves->items[i]);
        }
    }
}

static const Term *arc_of(const Printer *printer, const Reversal *reversal, uint32_t node) {
    return problem_variable(printer->problem, reversal->tour->nodes[node].successor);
}

static void describe_reversal(Printer *printer, const Reversal *reversal) {
    print_text(printer, "reverse the tour between the arcs ");
    print_value(printer, arc_of(printer, reversal, reversal->a), BIND_COMPARISON);
    print_text(printer, " and ");
    print_value(printer, arc_of(printer, reversal, reversal->c), BIND_COMPARISON);
}

static void describe_row_changes(Printer *printer, const RowChange *changes) {
    for (const RowChange *change = changes; change < changes + ROW_CHANGES; change++) {
        const Enumeration *members =
            enumeration_of(printer, problem_variable(printer->problem, change->row[0]));
        Terms row = {0};
        for (size_t i = 0; i < change->count; i++)
            VEC_PUSH(&row, problem_variable(printer->problem, change->row[i]));
        print_text(printer, change == changes ? "one " : ", and one ");
        print_member(printer, members, change->from);
        print_text(printer, " in ");
        print_list(printer, &row, false);
        print_text(printer, " becomes ");
        print_member(printer, members, change->to);
        VEC_FREE(&row);
    }
}

void describe_mapping(Printer *printer, const Mapping *mapping) {
    if (mapping->row_changes) {
        describe_row_changes(printer, mapping->row_changes);
        return;
    }
    if (mapping->reversal)
        describe_reversal(printer, mapping->reversal);
    Description description = description_of(printer, mapping);
    if (description.swapped->count)
        describe_swaps(&description);
    while (description.values.count && !printer->cut)
        describe_values(&description);
    describe_assignments(&description);
    if (mapping->guard && mapping->guard != printer->problem->store.one) {
        print_text(printer, " when ");
        print_truth(printer, mapping->guard, true, BIND_NONE);
    }
    description_free(&description);
}

void describe_arrays(Printer *printer, const Mapping *mapping, size_t most) {
    const Naming *names = &printer->names;
    VEC(const Entity *) seen = {0};
    const Reversal *reversal = mapping->reversal;
    for (size_t i = 0; i < (reversal ? 1 : mapping->count) && seen.count <= most; i++) {
        const Term *moved = reversal ? arc_of(printer, reversal, reversal->a)
                                     : problem_variable(printer->problem, mapping->moves[i].decision);
        const Entity *entity = naming_entity(names, naming_decl(names, moved));
        bool is_new = entity && entity->is_modellers;
        VEC_EACH (earlier, &seen)
            is_new &= *earlier != entity;
        if (is_new)
            VEC_PUSH(&seen, entity);
    }
    for (size_t i = 0; i < seen.count; i++) {
        print_text(printer, i == 0 ? "" : i + 1 < seen.count ? ", " : " and ");
        if (i < most)
            print_indexed(printer, seen.items[i], NULL);
        else
            print_text(printer, "others");
    }
    print_text(printer, seen.count ? "" : "its variables");
    VEC_FREE(&seen);
}

static bool exchanges_values(Description *description, Exchange *exchange) {
    Printer *printer = description->printer;
    ValueChange values = take_values(description);
    const Change *changes = values.changes.items;
    bool is_exchange =
        values.changes.count == 2 && changes[0].to == changes[1].from && changes[1].to == changes[0].from;
    for (size_t side = 0; is_exchange && side < 2; side++) {
        print_start(printer, &exchange->sides[side], SIDE_BYTES);
        print_member(printer, values.members, exchange->order[side] = changes[side].from);
    }
    print_start(printer, &exchange->scope, SCOPE_BYTES);
    print_decisions(printer, values.decisions.items, values.decisions.count);
    exchange->moves_others = description->values.count || description->swapped->count;
    VEC_FREE(&values.changes);
    VEC_FREE(&values.decisions);
    return is_exchange;
}

static bool exchanges_variables(const Description *description, Exchange *exchange) {
    Printer *printer = description->printer;
    Shape stretch;
    bool is_exchange = description->swapped->count && !reversed_array(description, &stretch);
    for (size_t side = 0; is_exchange && side < 2; side++) {
        const Terms *items = &description->swapped[side];
        print_start(printer, &exchange->sides[side], SIDE_BYTES);
        if (items->count == 1)
            print_value(printer, items->items[0], BIND_COMPARISON);
        else
            print_list(printer, items, false);
        exchange->order[side] = items->items[0]->constant;
        is_exchange = !printer->cut;
    }
    return is_exchange;
}

bool describe_exchange(Printer *printer, const Mapping *mapping, Exchange *exchange) {
    Description description = description_of(printer, mapping);
    bool is_exchange =
        !description.others.count && (description.values.count ? exchanges_values(&description, exchange)
                                                               : exchanges_variables(&description, exchange));
    description_free(&description);
    return is_exchange;
}

void exchange_free(Exchange *exchange) {
    text_free(&exchange->sides[0]);
    text_free(&exchange->sides[1]);
    text_free(&exchange->scope);
}

void describe_groups(Additions *additions, Problem *problem, const Plan *plan) {
    enum { COMMENT_BYTES = 100 };
    Printer printer;
    Outline none = {0};
    printer_make(&printer, problem, &none);
    Text comment = {0};
    VEC_EACH (group, &additions->groups) {
        NewConstraint *constraint = &additions->constraints.items[group->first];
        text_clear(&comment);
        text_add(&comment, constraint->comment);
        text_add(&comment, ": ");
        print_start(&printer, &comment, COMMENT_BYTES);
        /* A guard would only repeat the lines below, and there may be tens of thousands. */
        Mapping moves = plan->breakers.items[group->breakers[0]].mapping;
        moves.guard = NULL;
        describe_mapping(&printer, &moves);
        if (group->count > 1)
            text_format(&comment, ", and %zu more on these variables", group->count - 1);
        constraint->comment = arena_string(&additions->arena, comment.bytes, comment.length);
    }
    text_free(&comment);
    printer_free(&printer);
}
