#include "tests/oracle/generator/hints.h"

#include "tests/oracle/generator/expressions.h"

#include <string.h>

static const char *hint(Builder *b, const char *kind, const Row *operands, const Row *parts) {
    return arena_format(&b->arena,
                        "int_search([],input_order,indomain_min,"
                        "int_search(%s,doc_comment(\"fzndom %s\"),indomain_min,seq_search(%s)))",
                        literal(b, operands), kind, literal(b, parts));
}

static void append(Row *row, const Row *more) {
    for (size_t i = 0; i < more->count; i++)
        row_add(row, more->at[i]);
}

static Row some_of(Builder *b, Row row, int64_t least) {
    shuffle(b, &row);
    row.count = (size_t)min64((int64_t)row.count, pick(b, least, chance(b, 60) ? 3 : 6));
    return row;
}

static Row values_of(Builder *b, const Row *variables) {
    Row values = {0};
    for (size_t i = 0; i < variables->count; i++) {
        Range bounds = variables->at[i].bounds;
        row_add(&values, constant(b, pick(b, bounds.lo, min64(bounds.hi, bounds.lo + 4))));
    }
    return values;
}

static Row value_map(Builder *b, const Row *variables) {
    Range hull = hull_of(variables);
    Row old = {0};
    for (int64_t value = hull.lo; value <= min64(hull.hi + chance(b, 10), hull.lo + 4); value++)
        row_add(&old, constant(b, value));
    old = some_of(b, old, 2);
    Row operands = {{constant(b, (int64_t)old.count)}, 1};
    append(&operands, &old);
    for (size_t i = 0; i < old.count; i++)
        row_add(&operands, chance(b, 90) ? old.at[(i + 1) % old.count] : pick_value(b, &old));
    append(&operands, variables);
    return operands;
}

static const char *mapping_hint(Builder *b, const Row *all, const Row *costs) {
    Row chosen = some_of(b, *all, 1);
    Row operands = chosen;
    const char *kind =
        pick_word(b, "var_perm var_swap flip_sub_seq val_perm val_perm shift_val value_move reflect");
    if (strcmp(kind, "val_perm") == 0) {
        operands = value_map(b, chance(b, 50) ? all : &chosen);
    } else if (strcmp(kind, "shift_val") == 0) {
        operands = (Row){{constant(b, chance(b, 70) ? -1 : pick(b, -2, 2))}, 1};
        append(&operands, chance(b, 30) ? all : &chosen);
    } else if (strcmp(kind, "reflect") == 0) {
        Range hull = hull_of(&chosen);
        Value about = chance(b, 50) ? constant(b, hull.lo + hull.hi - hazard(b))
                                    : pick_value(b, chance(b, 50) ? all : costs);
        for (size_t i = 0; i < chosen.count; i++)
            row_add(&operands, about);
    } else if (strcmp(kind, "value_move") == 0) {
        for (int side = 0; side < 2; side++) {
            Row values = values_of(b, &chosen);
            append(&operands, &values);
        }
    } else {
        for (size_t i = 0; i < chosen.count; i++)
            row_add(&operands, chosen.count > 1 && chance(b, 85)
                                   ? chosen.at[(i + 1) % chosen.count]
                                   : pick_value(b, chance(b, 60) ? all : costs));
    }
    return hint(b, kind, &operands, &(Row){.count = 0});
}

static const char *order_hint(Builder *b, const Row *variables, const Row *costs) {
    Row operands = some_of(b, *variables, 1);
    if (chance(b, 50)) {
        Row weights = constants(b, operands.count, -2, 3);
        operands = (Row){{weighted_sum(b, &weights, &operands, 0)}, 1};
        row_add(&operands, as_int(b, pick_value(b, chance(b, 50) ? variables : costs)));
        return hint(b, "tie_break", &operands, &(Row){.count = 0});
    }
    Row larger = constants(b, operands.count, 0, 1);
    append(&operands, &larger);
    return hint(b, "order", &operands, &(Row){.count = 0});
}

const char *random_hints(Builder *b, const Row *variables, const Row *costs) {
    Row hints = {0};
    if (chance(b, 40))
        row_add(&hints, (Value){.text = order_hint(b, variables, costs)});
    for (int64_t i = pick(b, 2, 10); i > 0; i--) {
        Row factors = {{{.text = mapping_hint(b, variables, costs)}}, 1};
        while (chance(b, 25))
            row_add(&factors, (Value){.text = mapping_hint(b, variables, costs)});
        row_add(&hints, factors.count == 1
                            ? factors.at[0]
                            : (Value){.text = hint(b, "product", &(Row){.count = 0}, &factors)});
    }
    return hint(b, "all", &(Row){.count = 0}, &hints);
}
