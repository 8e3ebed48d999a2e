#include "verify/model/cells.h"

static const Range EVERY_INTEGER = {-INFINITE, INFINITE};
static const Range TRUTH_VALUES = {0, 1};

static void gather_domains(Cells *cells) {
    const Model *model = cells->model;
    for (size_t i = 0; i < model->decls.count; i++) {
        const Decl *decl = &model->decls.items[i];
        cells->domains[i] = (IntSet){decl->type == TYPE_BOOL ? &TRUTH_VALUES : &EVERY_INTEGER, 1};
        if (!decl->domain)
            continue;
        cells->domains[i] = expr_set(decl->domain);
        for (size_t k = 0; decl->is_var && k < decl->domain->count; k++) {
            dag_number(cells->dag, decl->domain->ranges[k].lo);
            dag_number(cells->dag, decl->domain->ranges[k].hi);
        }
    }
    VEC_EACH (decl, &model->decls) {
        const Expr *value =
            decl->is_var && decl->value && decl->domain ? model_resolve(model, decl->value) : NULL;
        for (size_t k = 0; value && k < (decl->is_array ? value->count : 1); k++) {
            const Expr *item = model_resolve(model, decl->is_array ? &value->items[k] : value);
            if (item->kind == EXPR_DECL)
                cells->domains[item->decl] =
                    intset_intersect(&cells->arena, cells->domains[item->decl], expr_set(decl->domain));
        }
    }
}

bool cells_is_opaque(const Cells *cells, uint32_t decl) {
    BaseType type = cells->model->decls.items[decl].type;
    return type == TYPE_FLOAT || (type == TYPE_SET && intset_size(cells->domains[decl]) > LARGEST_UNIVERSE);
}

static bool has_members(const Cells *cells, uint32_t decl) {
    return cells->model->decls.items[decl].type == TYPE_SET && !cells_is_opaque(cells, decl);
}

void cells_init(Cells *cells, Dag *dag, const Model *model) {
    size_t count = model->decls.count;
    *cells = (Cells){.dag = dag, .model = model};
    cells->domains = ARENA_NEW(&cells->arena, IntSet, count);
    cells->first = ARENA_NEW(&cells->arena, uint32_t, count + 1);
    cells->declared = ARENA_NEW(&cells->arena, bool, count);
    gather_domains(cells);
    for (uint32_t i = 0; i < count; i++) {
        const Decl *decl = &model->decls.items[i];
        int64_t own = !decl->is_var || decl->value ? 0
                      : has_members(cells, i)      ? intset_size(cells->domains[i])
                                                   : 1;
        cells->first[i + 1] = cells->first[i] + (uint32_t)own;
    }
    cells->nodes = ARENA_NEW(&cells->arena, const Node *, cells->first[count]);
}

void cells_free(Cells *cells) {
    arena_free(&cells->arena);
}

bool cells_is_open(const Cells *cells, uint32_t decl) {
    return cells->first[decl] < cells->first[decl + 1] && !cells->nodes[cells->first[decl]];
}

IntSet cells_domain(const Cells *cells, uint32_t decl) {
    if (cells_is_opaque(cells, decl))
        return (IntSet){&EVERY_INTEGER, 1};
    return has_members(cells, decl) ? (IntSet){&TRUTH_VALUES, 1} : cells->domains[decl];
}

const Node **cells_member(const Cells *cells, uint32_t decl, int64_t member) {
    const Node **cell = &cells->nodes[cells->first[decl]];
    for (size_t i = 0; i < cells->domains[decl].count; i++) {
        Range range = cells->domains[decl].ranges[i];
        if (member <= range.hi)
            return member >= range.lo ? cell + (member - range.lo) : NULL;
        cell += range.hi - range.lo + 1;
    }
    return NULL;
}

/* With an empty domain the model has no solution, so any value will do. */
void cells_declare(Cells *cells, uint32_t decl) {
    IntSet domain = cells_domain(cells, decl);
    cells->declared[decl] = true;
    for (uint32_t i = 0; i < cells->first[decl + 1] - cells->first[decl]; i++) {
        const char *name = cells->model->decls.items[decl].name;
        if (has_members(cells, decl))
            name = arena_format(&cells->arena, "(%lld in %s)", (long long)intset_nth(cells->domains[decl], i),
                                name);
        cells->nodes[cells->first[decl] + i] =
            domain.count && !cells->dag->failed ? dag_variable(cells->dag, domain, name) : cells->dag->zero;
    }
}

void cells_list_open(const Cells *cells, const Expr *argument, Indices *out) {
    if (argument->kind == EXPR_DECL && cells->model->decls.items[argument->decl].is_fixed)
        return;
    argument = model_resolve(cells->model, argument);
    if (argument->kind == EXPR_DECL && cells_is_open(cells, argument->decl))
        VEC_PUSH(out, argument->decl);
    for (size_t i = 0; argument->kind == EXPR_ARRAY && i < argument->count; i++)
        cells_list_open(cells, &argument->items[i], out);
}
