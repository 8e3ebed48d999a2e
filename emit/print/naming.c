/* A variable takes the first name that claims it. The claims come from the .ozn, then the FlatZinc's own
 * scalars, its output arrays, its other arrays, and last the output arrays that have lost their names. */
#include "emit/print/naming.h"

#include <string.h>

typedef struct {
    UT_hash_handle hh;
    const Decl *decl;
} Output;

typedef struct {
    Naming *names;
    const Model *model;
    const Outline *outline;
    Output *outputs; /* by name; an .ozn refers to nothing else */
    Arena arena;
} Namer;

bool name_is_generated(const char *name) {
    return name[0] == '_' || strncmp(name, "X_INTRODUCED_", strlen("X_INTRODUCED_")) == 0;
}

/* Gives the variable that `expr` stands for, if it has no name yet, a place in the newest entity. */
static void claim(Namer *namer, const Expr *expr, size_t position) {
    expr = model_resolve(namer->model, expr);
    if (expr->kind != EXPR_DECL || namer->names->places[expr->decl].entity != NO_INDEX)
        return;
    VEC_LAST(&namer->names->entities).type = namer->model->decls.items[expr->decl].type;
    namer->names->places[expr->decl] =
        (Place){(uint32_t)namer->names->entities.count - 1, (uint32_t)position};
}

static Expr reference(const Namer *namer, const Decl *decl) {
    return (Expr){.kind = EXPR_DECL, .decl = (uint32_t)(decl - namer->model->decls.items)};
}

static const Expr *items_of(const Namer *namer, const Decl *array) {
    return model_resolve(namer->model, array->value);
}

static Shape shape_of(const Namer *namer, const Decl *decl) {
    if (!decl->is_array)
        return (Shape){0};
    Shape flat = {1, {{1, items_of(namer, decl)->count}}};
    if (!decl->shape || !decl->shape->count || decl->shape->count > MOST_AXES)
        return flat;
    Shape shape = {.count = decl->shape->count};
    for (uint32_t i = 0; i < shape.count; i++) {
        const Expr *axis = &decl->shape->items[i];
        if (axis->kind != EXPR_SET || axis->count != 1)
            return flat;
        shape.axes[i] = axis->ranges[0];
    }
    return shape_size(&shape) == shape_size(&flat) ? shape : flat;
}

static void claim_decl(Namer *namer, const Decl *decl, Entity entity) {
    if (!entity.shape.count)
        entity.shape = shape_of(namer, decl);
    Expr itself = reference(namer, decl);
    const Expr *items = decl->is_array ? items_of(namer, decl)->items : &itself;
    uint32_t count = decl->is_array ? items_of(namer, decl)->count : 1;
    if (shape_size(&entity.shape) != count)
        return;
    VEC_PUSH(&namer->names->entities, entity);
    for (uint32_t i = 0; i < count; i++)
        claim(namer, &items[i], i);
}

static const Decl *find_output(const Namer *namer, const char *name) {
    Output *found = NULL;
    HASH_FIND(hh, namer->outputs, name, strlen(name), found);
    return found ? found->decl : NULL;
}

static void claim_listed(Namer *namer, const Declared *list, Entity entity) {
    if (shape_size(&entity.shape) != (int64_t)list->count)
        return;
    VEC_PUSH(&namer->names->entities, entity);
    for (size_t i = 0; i < list->count; i++) {
        const Decl *decl = list->names[i] ? find_output(namer, list->names[i]) : NULL;
        if (decl) {
            Expr item = reference(namer, decl);
            claim(namer, &item, i);
        }
    }
}

static void claim_declared(Namer *namer, const Declared *declared) {
    enum { MOST_STEPS = 4 };
    Entity entity = {declared->name, .is_modellers = true, .has_own_shape = true,
                     .is_members = declared->is_members};
    const char *name = declared->name;
    for (int step = 0; declared && step < MOST_STEPS; step++) {
        if (!entity.shape.count)
            entity.shape = declared->shape;
        if (declared->names) {
            claim_listed(namer, declared, entity);
            return;
        }
        if (!declared->source)
            break;
        name = declared->source;
        declared = outline_find(namer->outline, name);
    }
    const Decl *decl = find_output(namer, name);
    if (decl)
        claim_decl(namer, decl, entity);
}

static void claim_from_ozn(Namer *namer) {
    if (!namer->outline->declared.count)
        return;
    VEC_EACH (decl, &namer->model->decls)
        if (decl->output) {
            Output *output = ARENA_NEW(&namer->arena, Output, 1);
            output->decl = decl;
            HASH_ADD_KEYPTR(hh, namer->outputs, decl->name, strlen(decl->name), output);
        }
    VEC_EACH (declared, &namer->outline->declared)
        if ((*declared)->in_ozn && !name_is_generated((*declared)->name))
            claim_declared(namer, *declared);
    HASH_CLEAR(hh, namer->outputs);
}

typedef enum { CLAIM_SCALAR, CLAIM_OUTPUT, CLAIM_ARRAY, CLAIM_NAMELESS, CLAIM_NONE } Claim;

static Claim claim_of(const Decl *decl) {
    if (!decl->is_var)
        return CLAIM_NONE;
    if (decl->introduced || name_is_generated(decl->name))
        return decl->is_array && decl->output ? CLAIM_NAMELESS : CLAIM_NONE;
    if (decl->is_array)
        return decl->output ? CLAIM_OUTPUT : CLAIM_ARRAY;
    return strchr(decl->name, '[') ? CLAIM_NONE : CLAIM_SCALAR;
}

static void claim_from_model(Namer *namer) {
    for (Claim turn = 0; turn < CLAIM_NONE; turn++)
        VEC_EACH (decl, &namer->model->decls)
            if (claim_of(decl) == turn)
                claim_decl(namer, decl,
                           (Entity){decl->name, .is_modellers = turn != CLAIM_NAMELESS,
                                    .has_own_shape = turn != CLAIM_ARRAY});
}

static void type_entity(Entity *entity, const Types *types) {
    Typing typing = entity->is_modellers ? types_of(types, entity->name) : (Typing){0};
    entity->values = typing.values.enumeration;
    if (typing.axis_count != entity->shape.count)
        return;
    entity->takes_integers = entity->takes_members = true;
    for (uint32_t i = 0; i < typing.axis_count; i++) {
        const Enumeration *members = typing.axes[i].enumeration;
        Range axis = entity->shape.axes[i];
        bool is_integer = typing.axes[i].is_integer && entity->has_own_shape;
        if (enumeration_member(members, axis.lo) && enumeration_member(members, axis.hi) &&
            (entity->has_own_shape || range_span(axis) == (int64_t)members->count))
            entity->axes[i] = members;
        entity->takes_integers &= is_integer;
        entity->takes_members &= is_integer || entity->axes[i];
    }
}

static bool is_modellers(const Naming *names, uint32_t decl) {
    return naming_entity(names, decl) && naming_entity(names, decl)->is_modellers;
}

static void name_terms(Naming *names) {
    const Problem *problem = names->problem;
    names->term_count = problem->store.terms.count;
    names->decl_of_term = heap_array(names->term_count, sizeof(uint32_t));
    memset(names->decl_of_term, 0xff, names->term_count * sizeof(uint32_t));
    for (uint32_t decl = 0; !problem->refusal && decl < problem->model->decls.count; decl++) {
        uint32_t cell = problem->first_cell[decl];
        if (cell == problem->first_cell[decl + 1] || problem->model->decls.items[decl].type > TYPE_INT)
            continue;
        const Term *term = problem->cell_terms[cell];
        if (term && term->op != OP_CONST && problem->cell_exact[cell] && is_modellers(names, decl) &&
            names->decl_of_term[term->id] == NO_DECL)
            names->decl_of_term[term->id] = decl;
    }
}

void naming_make(Naming *names, const Problem *problem, const Outline *outline) {
    size_t count = problem->model->decls.count;
    *names = (Naming){.problem = problem, .places = heap_array(count, sizeof(Place))};
    memset(names->places, 0xff, count * sizeof(Place));
    Namer namer = {.names = names, .model = problem->model, .outline = outline};
    claim_from_ozn(&namer);
    claim_from_model(&namer);
    VEC_EACH (entity, &names->entities)
        type_entity(entity, &outline->types);
    arena_free(&namer.arena);
    name_terms(names);
}

void naming_free(Naming *names) {
    VEC_FREE(&names->entities);
    free(names->places);
    free(names->decl_of_term);
}

uint32_t naming_decl(const Naming *names, const Term *term) {
    uint32_t equal = term->id < names->term_count ? names->decl_of_term[term->id] : NO_DECL;
    if (term->op != OP_VAR)
        return equal;
    uint32_t own = store_at(&names->problem->store, (uint32_t)term->constant)->decl;
    return equal == NO_DECL || is_modellers(names, own) ? own : equal;
}

const Entity *naming_entity(const Naming *names, uint32_t decl) {
    bool placed = decl != NO_DECL && names->places[decl].entity != NO_INDEX;
    return placed ? &names->entities.items[names->places[decl].entity] : NULL;
}

int64_t shape_index(const Shape *shape, uint32_t position, uint32_t axis) {
    int64_t rest = position;
    for (uint32_t later = axis + 1; later < shape->count; later++)
        rest /= range_span(shape->axes[later]);
    return shape->axes[axis].lo + rest % range_span(shape->axes[axis]);
}

static void shape_write_indices(Text *out, const Shape *shape, uint32_t position) {
    for (uint32_t axis = 0; axis < shape->count; axis++) {
        text_add(out, axis ? "," : "[");
        text_add_int(out, shape_index(shape, position, axis));
    }
    text_add(out, shape->count ? "]" : "");
}

void naming_write(Text *out, const Naming *names, uint32_t decl) {
    const Entity *entity = naming_entity(names, decl);
    text_add(out, entity ? entity->name : names->problem->model->decls.items[decl].name);
    if (entity)
        shape_write_indices(out, &entity->shape, names->places[decl].position);
}
