/* The moves fall into exchanges of two variables, permutations of values, and other assignments. Each kind
 * has its own clause, and all clauses act at once. */
#include "emit/explain/describe.h"

typedef VEC(const Move *) Moves;

typedef struct {
    int64_t from, to;
} Change;

typedef VEC(Change) Changes;

typedef struct {
    Printer *printer;
    const Mapping *mapping;
    Moves swaps, values, others;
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

static bool is_value_change(const Store *store, const Move *move) {
    const Term *image = move->image;
    bool is_shift = image->op == OP_SUM && term_part(image, 0)->op == OP_VAR && image->parts[0].coef == 1;
    return term_is_unary(store, image) && image->support[0] == move->decision && !is_shift;
}

static void sort_moves(Description *description) {
    const Mapping *mapping = description->mapping;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        if (is_swap(mapping, move)) {
            if (move->decision < move->image->constant)
                VEC_PUSH(&description->swaps, move);
        } else if (is_value_change(&description->printer->problem->store, move)) {
            VEC_PUSH(&description->values, move);
        } else {
            VEC_PUSH(&description->others, move);
        }
    }
}

/* Whether the swaps exchange two whole slices across `axis`, such as two rows; `ends` gets their indices. */
static bool swaps_slices(const Description *description, const Entity *entity, uint32_t axis, int64_t *ends) {
    const Printer *printer = description->printer;
    const Shape *shape = &entity->shape;
    if ((int64_t)description->swaps.count * range_span(shape->axes[axis]) != shape_size(shape))
        return false;
    VEC_EACH (move, &description->swaps) {
        uint32_t a = naming_decl(&printer->names, problem_variable(printer->problem, (*move)->decision));
        uint32_t b = naming_decl(&printer->names, (*move)->image);
        if (naming_entity(&printer->names, a) != entity || naming_entity(&printer->names, b) != entity)
            return false;
        for (uint32_t i = 0; i < shape->count; i++) {
            int64_t first = shape_index(shape, printer->names.places[a].position, i);
            int64_t second = shape_index(shape, printer->names.places[b].position, i);
            if (i == axis && move == description->swaps.items)
                ends[0] = first, ends[1] = second;
            if (i == axis ? first != ends[0] || second != ends[1] : first != second)
                return false;
        }
    }
    return true;
}

static bool describe_slices(const Description *description) {
    Printer *printer = description->printer;
    const Entity *entity =
        naming_entity(&printer->names, naming_decl(&printer->names, description->swaps.items[0]->image));
    for (uint32_t axis = 0; entity && entity->shape.count > 1 && axis < entity->shape.count; axis++) {
        int64_t ends[2] = {0};
        if (entity->type == TYPE_SET || !swaps_slices(description, entity, axis, ends))
            continue;
        for (int side = 0; side < 2; side++) {
            print_entity(printer, entity);
            for (uint32_t i = 0; i < entity->shape.count; i++) {
                print_text(printer, i ? "," : "[");
                if (i == axis)
                    print_int(printer, ends[side]);
                else
                    print_text(printer, "..");
            }
            print_text(printer, side ? "]" : "] <-> ");
        }
        return true;
    }
    return false;
}

static void describe_swaps(Description *description) {
    Printer *printer = description->printer;
    start_clause(description, "swap ");
    if (describe_slices(description))
        return;
    VEC_EACH (move, &description->swaps) {
        print_text(printer, move == description->swaps.items ? "" : ", ");
        print_value(printer, problem_variable(printer->problem, (*move)->decision), BIND_COMPARISON);
        print_text(printer, " <-> ");
        print_value(printer, (*move)->image, BIND_COMPARISON);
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
    term_values(store, move->image, move->decision, images);
    VALUES_EACH (value, decision->domain) {
        int64_t image = images[value - decision->term->bounds.lo];
        if (define && image != value)
            VEC_PUSH(changes, (Change){value, image});
        else if (!define && image != changed_to(changes, value))
            return false;
    }
    return true;
}

static void describe_changes(Printer *printer, const Changes *changes) {
    VEC_EACH (change, changes) {
        bool mutual = changed_to(changes, change->to) == change->from;
        if (mutual && change->from > change->to)
            continue;
        print_text(printer, change == changes->items ? "" : ", ");
        print_int(printer, change->from);
        print_text(printer, mutual ? " <-> " : " -> ");
        print_int(printer, change->to);
    }
}

typedef struct {
    Place place;
    uint32_t decision;
} Placed;

static int compare_places(const void *left, const void *right) {
    const Placed *a = left;
    const Placed *b = right;
    int order = compare64(a->place.entity, b->place.entity);
    order = order ? order : compare64(a->place.position, b->place.position);
    return order ? order : compare64(a->decision, b->decision);
}

/* In the order of their arrays, so that a whole array is seen to be one. */
static void print_sorted(Printer *printer, Indices *decisions) {
    VEC(Placed) placed = {0};
    VEC_EACH (decision, decisions) {
        uint32_t decl = naming_decl(&printer->names, problem_variable(printer->problem, *decision));
        VEC_PUSH(&placed, (Placed){decl == NO_DECL ? (Place){0} : printer->names.places[decl], *decision});
    }
    VEC_SORT(&placed, compare_places);
    for (size_t i = 0; i < placed.count; i++)
        decisions->items[i] = placed.items[i].decision;
    print_decisions(printer, decisions->items, decisions->count);
    VEC_FREE(&placed);
}

/* Describes the first change of values with all that agree with it, and removes them. */
static void describe_values(Description *description) {
    Store *store = &description->printer->problem->store;
    Moves *moves = &description->values;
    Changes changes = {0};
    Indices decisions = {0};
    size_t kept = 0;
    VEC_EACH (move, moves)
        if (makes_changes(store, *move, &changes, !decisions.count))
            VEC_PUSH(&decisions, (*move)->decision);
        else
            moves->items[kept++] = *move;
    moves->count = kept;
    start_clause(description, "values ");
    describe_changes(description->printer, &changes);
    print_text(description->printer, " in ");
    print_sorted(description->printer, &decisions);
    VEC_FREE(&changes);
    VEC_FREE(&decisions);
}

static void describe_assignment(Description *description) {
    Printer *printer = description->printer;
    start_clause(description, "");
    for (int side = 0; side < 2; side++)
        VEC_EACH (move, &description->others) {
            print_text(printer, move != description->others.items ? ", " : side ? " := " : "");
            const Term *variable = problem_variable(printer->problem, (*move)->decision);
            if (side && (*move)->image->op == OP_CONST && is_proposition(printer, variable))
                print_truth(printer, (*move)->image, true, BIND_COMPARISON);
            else
                print_value(printer, side ? (*move)->image : variable, BIND_COMPARISON);
        }
}

void describe_mapping(Printer *printer, const Mapping *mapping) {
    Description description = {.printer = printer, .mapping = mapping};
    sort_moves(&description);
    if (description.swaps.count)
        describe_swaps(&description);
    while (description.values.count && !printer->cut)
        describe_values(&description);
    if (description.others.count)
        describe_assignment(&description);
    if (mapping->guard && mapping->guard != printer->problem->store.one) {
        print_text(printer, " when ");
        print_truth(printer, mapping->guard, true, BIND_NONE);
    }
    VEC_FREE(&description.swaps);
    VEC_FREE(&description.values);
    VEC_FREE(&description.others);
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
