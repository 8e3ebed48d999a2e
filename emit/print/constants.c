#include "emit/print/constants.h"

#include "emit/print/naming.h"

#include <math.h>
#include <string.h>

/* Entries compared, after which the remaining tables are shown as they are. */
enum { MATCHING_WORK = 50000000 };

static void add_array(Constants *constants, ConstantArray array) {
    size_t size = constant_array_size(&array);
    for (size_t i = 0; i < size; i++)
        if (abs64(saturate(array.values[i])) > SOLVER_LIMIT)
            return;
    if (size)
        VEC_PUSH(&constants->arrays, array);
}

static void add_decl(Constants *constants, const Decl *decl, const char *name) {
    const Model *model = constants->problem->model;
    const Expr *list = model_resolve(model, decl->value);
    int64_t *values = ARENA_NEW(&constants->arena, int64_t, list->count);
    for (uint32_t i = 0; i < list->count; i++) {
        const Expr *item = model_resolve(model, &list->items[i]);
        if (item->kind != EXPR_INT && item->kind != EXPR_BOOL)
            return;
        values[i] = item->value;
    }
    add_array(constants, (ConstantArray){name, values, {{1, list->count}}, 1});
}

/* Of the arrays without a name only those of element constraints count; most others are coefficients. */
static void add_indexed_decls(Constants *constants) {
    const Model *model = constants->problem->model;
    bool *seen = heap_array(model->decls.count, sizeof(bool));
    VEC_EACH (constraint, &model->constraints) {
        if (!strstr(model->predicates.items[constraint->predicate], "element"))
            continue;
        for (const Expr *arg = constraint->args; arg < constraint->args + constraint->count; arg++) {
            if (arg->kind != EXPR_DECL || seen[arg->decl])
                continue;
            seen[arg->decl] = true;
            const Decl *decl = &model->decls.items[arg->decl];
            if (decl->is_array && name_is_generated(decl->name))
                add_decl(constants, decl, NULL);
        }
    }
    free(seen);
}

static void collect(Constants *constants) {
    constants->collected = true;
    VEC_EACH (each, &constants->outline->declared) {
        const Declared *declared = *each;
        const Shape *shape = &declared->shape;
        if (declared->values && shape->count <= 2 && !name_is_generated(declared->name))
            add_array(constants,
                      (ConstantArray){
                          declared->name, declared->values, {shape->axes[0], shape->axes[1]}, shape->count});
    }
    VEC_EACH (decl, &constants->problem->model->decls)
        if (decl->is_array && !decl->is_var && !name_is_generated(decl->name))
            add_decl(constants, decl, decl->name);
    add_indexed_decls(constants);
}

/* The first pair of entries, and what the later ones have shown of the line through all. */
typedef struct {
    bool started;
    int64_t entry, value, scale;
} Fit;

static bool fit_point(Fit *fit, int64_t entry, int64_t value) {
    if (!fit->started)
        *fit = (Fit){true, entry, value, 0};
    if (entry == fit->entry)
        return value == fit->value;
    if (!fit->scale)
        fit->scale = (value - fit->value) / (entry - fit->entry);
    return fit->scale && value - fit->value == fit->scale * (entry - fit->entry);
}

/* The array's value where the first subscript of the table's `own` form is x, and the second y. */
static int64_t value_at(const Indexing *lookup, const Indexing *own, int64_t x, int64_t y) {
    int64_t position = 0;
    for (size_t i = 0; i < lookup->array.axis_count; i++) {
        Subscript subscript = lookup->subscripts[i];
        int64_t index = subscript.shift + (!subscript.term                             ? 0
                                           : subscript.term == own->subscripts[0].term ? x
                                                                                       : y);
        position = position * range_span(lookup->array.axes[i]) + index - lookup->array.axes[i].lo;
    }
    return lookup->array.values[position];
}

static bool stays_inside(const Indexing *lookup) {
    for (size_t i = 0; i < lookup->array.axis_count; i++) {
        Subscript subscript = lookup->subscripts[i];
        Range shift = {subscript.shift, subscript.shift};
        if (!range_within(subscript.term ? range_add(subscript.term->bounds, shift) : shift,
                          lookup->array.axes[i]))
            return false;
    }
    return true;
}

static IntSet values_of(const Constants *constants, const Term *part) {
    const Store *store = &constants->problem->store;
    return part->op == OP_VAR ? store_at(store, (uint32_t)part->constant)->domain
                              : (IntSet){&part->bounds, 1};
}

/* Whether the array under these subscripts is an image of the table, which then fills in scale and offset. */
static bool fits(Constants *constants, const Indexing *own, Indexing *lookup) {
    if (++constants->work > MATCHING_WORK || !stays_inside(lookup))
        return false;
    Range none = {0, 0};
    IntSet rows = values_of(constants, own->subscripts[0].term);
    IntSet columns =
        own->array.axis_count == 2 ? values_of(constants, own->subscripts[1].term) : (IntSet){&none, 1};
    Fit fit = {0};
    VALUES_EACH (x, rows)
        VALUES_EACH (y, columns) {
            constants->work++;
            if (!fit_point(&fit, value_at(own, own, x, y), value_at(lookup, own, x, y)))
                return false;
        }
    lookup->scale = fit.scale;
    lookup->offset = fit.value - fit.scale * fit.entry;
    return fit.scale != 0;
}

/* Flattening shifts every index set to start at 1. */
static bool fits_shifted(Constants *constants, const Indexing *own, Indexing *lookup) {
    if (fits(constants, own, lookup))
        return true;
    for (size_t i = 0; i < lookup->array.axis_count; i++)
        if (lookup->subscripts[i].term)
            lookup->subscripts[i].shift = lookup->array.axes[i].lo - lookup->subscripts[i].term->bounds.lo;
    return fits(constants, own, lookup);
}

static bool fits_line(Constants *constants, const Indexing *own, const ConstantArray *array,
                      Indexing *lookup) {
    *lookup = (Indexing){*array, .subscripts = {{own->subscripts[0].term, 0}}};
    if (array->axis_count == 1)
        return fits_shifted(constants, own, lookup);
    for (size_t fixed = 0; fixed < 2; fixed++)
        for (int64_t at = array->axes[fixed].lo; at <= array->axes[fixed].hi; at++) {
            lookup->subscripts[fixed] = (Subscript){NULL, at};
            lookup->subscripts[1 - fixed] = (Subscript){own->subscripts[0].term, 0};
            if (fits(constants, own, lookup))
                return true;
        }
    return false;
}

/* A flat array may be a matrix that is square, or as wide as the domain of its second index. */
static bool fits_matrix(Constants *constants, const Indexing *own, const ConstantArray *array,
                        Indexing *lookup) {
    int64_t size = (int64_t)constant_array_size(array);
    for (size_t attempt = 0; attempt < (array->axis_count == 2 ? 2 : 4); attempt++) {
        const Term *column = own->subscripts[1 - attempt % 2].term;
        *lookup = (Indexing){*array, .subscripts = {{own->subscripts[attempt % 2].term, 0}, {column, 0}}};
        int64_t width = attempt < 2 ? llround(sqrt((double)size)) : range_span(column->bounds);
        if (array->axis_count == 1)
            lookup->array = (ConstantArray){array->name, array->values, {{1, size / width}, {1, width}}, 2};
        if ((int64_t)constant_array_size(&lookup->array) == size && fits_shifted(constants, own, lookup))
            return true;
    }
    return false;
}

/* Reads a table at `width * row + column` as a matrix, if the two ranges cover it exactly. */
static void unflatten(Indexing *own) {
    const Term *index = own->subscripts[0].term;
    for (size_t i = 0; i < 2 && index->op == OP_SUM && index->count == 2; i++) {
        const Term *row = term_part(index, i);
        const Term *column = term_part(index, 1 - i);
        if (index->parts[1 - i].coef == 1 && index->parts[i].coef == range_span(column->bounds) &&
            index->bounds.lo == own->array.axes[0].lo && index->bounds.hi == own->array.axes[0].hi) {
            own->array = (ConstantArray){NULL, own->array.values, {row->bounds, column->bounds}, 2};
            own->subscripts[0].term = row;
            own->subscripts[1].term = column;
            return;
        }
    }
}

Indexing constants_literal(const Term *table) {
    const Term *first = term_part(table, 0);
    Indexing lookup = {{NULL, table->data->values, {first->bounds}, 1}, {{first, 0}}, .scale = 1};
    if (table->op == OP_TABLE) {
        lookup.array.axes[0] = (Range){table->constant, table->constant + table->data->count - 1};
        unflatten(&lookup);
    } else {
        lookup.array.axes[lookup.array.axis_count++] = term_part(table, 1)->bounds;
        lookup.subscripts[1].term = term_part(table, 1);
    }
    return lookup;
}

static Indexing search(Constants *constants, const Term *table) {
    Indexing own = constants_literal(table);
    if (!stays_inside(&own) || !range_within(table->bounds, (Range){-SOLVER_LIMIT, SOLVER_LIMIT}))
        return own;
    if (!constants->collected)
        collect(constants);
    Indexing lookup;
    VEC_EACH (array, &constants->arrays) {
        if (constants->work > MATCHING_WORK)
            break;
        if ((own.array.axis_count == 1 ? fits_line : fits_matrix)(constants, &own, array, &lookup))
            return lookup;
    }
    return own;
}

Indexing constants_lookup(Constants *constants, const Term *table) {
    while (constants->found.count <= table->id)
        VEC_PUSH(&constants->found, NULL);
    if (!constants->found.items[table->id]) {
        Indexing lookup = search(constants, table);
        constants->found.items[table->id] = arena_copy(&constants->arena, &lookup, 1, sizeof lookup);
    }
    return *constants->found.items[table->id];
}

void constants_free(Constants *constants) {
    VEC_FREE(&constants->arrays);
    VEC_FREE(&constants->found);
    arena_free(&constants->arena);
}
