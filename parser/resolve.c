/* Resolving the names and array elements that were used before their declaration, and refusing cycles.
 * Chains may be millions long, so they are followed in loops; recursion only follows brackets, whose depth
 * is limited. The const in the AST is for its users: all of it lies in the model's own arena. */
#include "parser/reader.h"

/* Each name of an array is checked item by item, so their total is tied to the size of the file. */
enum { FREE_ALIASED_ITEMS = 10000000, ALIASED_ITEMS_PER_BYTE = 4 };

typedef enum { UNSEEN, ON_PATH, SETTLED } Visit;

static Decl *decl_at(const Reader *reader, uint32_t index) {
    return &reader->model->decls.items[index];
}

static bool resolve_name(Reader *reader, Expr *expr) {
    uint32_t decl = names_find(&reader->decls, name_of(expr->text));
    if (decl == NO_DECL)
        return reader_fail(reader, expr->count, "'%.100s' is not declared", expr->text);
    *expr = (Expr){.kind = EXPR_DECL, .decl = decl};
    return true;
}

/* The item that an access names, which may be an access itself; NULL after an error. */
static Expr *accessed_item(Reader *reader, const Expr *access) {
    Expr name = access->call->args[0];
    size_t offset = name.count;
    int64_t index = access->call->args[1].value;
    if (!resolve_name(reader, &name))
        return NULL;
    const Decl *array = decl_at(reader, name.decl);
    if (!array->is_array)
        reader_fail(reader, offset, "'%.100s' is not an array", array->name);
    else if (index < 1 || index > array->value->count)
        reader_fail(reader, offset, "the index %lld is outside 1..%u, the range of '%.100s'",
                    (long long)index, array->value->count, array->name);
    else
        return (Expr *)&array->value->items[index - 1];
    return NULL;
}

/* Finds the end of a chain of accesses, then stores it all along the chain. A cycle is found by Brent's
 * method: the walk meets the item that it was on when its length last was a power of two. */
static bool resolve_access(Reader *reader, Expr *expr) {
    size_t offset = expr->call->args[0].count;
    Expr *end = expr;
    const Expr *landmark = expr;
    for (size_t steps = 1; is_element_access(end); steps++) {
        end = accessed_item(reader, end);
        if (!end)
            return false;
        if (end == landmark)
            return reader_fail(reader, offset, "this element is defined as itself");
        if ((steps & (steps - 1)) == 0)
            landmark = end;
    }
    if (end->kind == EXPR_NAME && !resolve_name(reader, end))
        return false;
    if (end->kind == EXPR_ARRAY || end->kind == EXPR_CALL)
        return reader_fail(reader, offset, "this element is neither a literal nor a name");
    while (expr && expr != end) {
        Expr *next = accessed_item(reader, expr);
        *expr = *end;
        expr = next;
    }
    return true;
}

static bool resolve_scalar(Reader *reader, Expr *expr, size_t offset) {
    if (expr->kind == EXPR_NAME)
        return resolve_name(reader, expr);
    if (is_element_access(expr))
        return resolve_access(reader, expr);
    if (expr->kind == EXPR_CALL)
        return reader_fail(reader, offset,
                           "'%.100s(...)' is a call; FlatZinc has only literals and names here",
                           expr->call->name);
    return true;
}

static bool resolve_value(Reader *reader, const Expr *value, size_t offset) {
    if (value->kind != EXPR_ARRAY)
        return resolve_scalar(reader, (Expr *)value, offset);
    for (uint32_t i = 0; i < value->count; i++) {
        Expr *item = (Expr *)&value->items[i];
        if (!resolve_scalar(reader, item, offset))
            return false;
        if (item->kind == EXPR_ARRAY || (item->kind == EXPR_DECL && decl_at(reader, item->decl)->is_array))
            return reader_fail(reader, offset, "an array cannot hold an array");
    }
    return true;
}

/* In an annotation a name that is not declared stands for itself. */
static bool resolve_annotation(Reader *reader, Expr *expr) { // NOLINT(misc-no-recursion)
    if (is_element_access(expr))
        return resolve_access(reader, expr);
    if (expr->kind == EXPR_NAME) {
        if (expr->count && names_find(&reader->decls, name_of(expr->text)) != NO_DECL)
            return resolve_name(reader, expr);
        expr->count = 0;
    }
    if (expr->kind != EXPR_ARRAY && expr->kind != EXPR_CALL)
        return true;
    Expr *parts = (Expr *)(expr->kind == EXPR_ARRAY ? expr->items : expr->call->args);
    for (uint32_t i = 0; i < expr->count; i++)
        if (!resolve_annotation(reader, &parts[i]))
            return false;
    return true;
}

static uint32_t aliased(const Reader *reader, uint32_t index) {
    const Expr *value = decl_at(reader, index)->value;
    return value && value->kind == EXPR_DECL ? value->decl : NO_DECL;
}

/* Checks the chain of aliases from `start`. An array on it gets the items at its end as its value. */
static bool settle_chain(Reader *reader, uint8_t *visits, uint32_t start) {
    uint32_t end = start;
    for (; visits[end] == UNSEEN && aliased(reader, end) != NO_DECL; end = aliased(reader, end))
        visits[end] = ON_PATH;
    const Decl *last = decl_at(reader, end);
    if (visits[end] == ON_PATH)
        return reader_fail(reader, last->offset, "'%.100s' is defined as itself", last->name);
    for (uint32_t at = start; at != end;) {
        Decl *alias = decl_at(reader, at);
        visits[at] = SETTLED;
        at = aliased(reader, at);
        if (alias->is_array)
            alias->value = last->value;
    }
    return true;
}

static bool settle_aliases(Reader *reader, bool arrays) {
    size_t count = reader->model->decls.count;
    uint8_t *visits = heap_array(count, 1);
    bool fine = true;
    for (uint32_t i = 0; fine && i < count; i++)
        fine = decl_at(reader, i)->is_array != arrays || settle_chain(reader, visits, i);
    free(visits);
    return fine;
}

static bool afford_array_aliases(Reader *reader) {
    uint64_t limit = FREE_ALIASED_ITEMS + ALIASED_ITEMS_PER_BYTE * (uint64_t)reader->source->text.length;
    uint64_t items = 0;
    VEC_EACH (decl, &reader->model->decls) {
        items += decl->is_alias ? decl->value->count : 0;
        if (items > limit)
            return reader_fail(reader, decl->offset,
                               "arrays that name other arrays pass the limit of %llu elements for this file",
                               (unsigned long long)limit);
    }
    return true;
}

/* Arrays come first, because an access needs their items. */
static bool resolve_arrays(Reader *reader) {
    VEC_EACH (decl, &reader->model->decls) {
        Expr *value = (Expr *)decl->value;
        if (!decl->is_array || value->kind == EXPR_ARRAY)
            continue;
        if (value->kind == EXPR_NAME && !resolve_name(reader, value))
            return false;
        if (value->kind != EXPR_DECL || !decl_at(reader, value->decl)->is_array)
            return reader_fail(reader, decl->offset, "the value of '%.100s' must be an array", decl->name);
        decl->is_alias = true;
    }
    return settle_aliases(reader, true) && afford_array_aliases(reader);
}

static bool resolve_decls(Reader *reader) {
    VEC_EACH (decl, &reader->model->decls) {
        if (!decl->value || decl->is_alias)
            continue;
        if (!resolve_value(reader, decl->value, decl->offset))
            return false;
    }
    return settle_aliases(reader, false);
}

static bool resolve_constraints(Reader *reader) {
    Model *model = reader->model;
    VEC_EACH (late, &reader->late_definitions) {
        model->constraints.items[late->constraint].defines = names_find(&reader->decls, name_of(late->name));
    }
    VEC_EACH (constraint, &model->constraints) {
        for (uint32_t i = 0; i < constraint->count; i++)
            if (!resolve_value(reader, &constraint->args[i], constraint->offset))
                return false;
        const Decl *defined = constraint->defines == NO_DECL ? NULL : decl_at(reader, constraint->defines);
        if (defined && (defined->is_array || !defined->is_var))
            constraint->defines = NO_DECL;
    }
    return true;
}

bool reader_resolve(Reader *reader) {
    Solve *solve = &reader->model->solve;
    return resolve_arrays(reader) && resolve_decls(reader) && resolve_constraints(reader) &&
           resolve_value(reader, &solve->objective, solve->offset) &&
           resolve_annotation(reader, &solve->annotations);
}

static void shorten_chain(Reader *reader, uint32_t start) {
    const Expr *last = decl_at(reader, start)->value;
    while (aliased(reader, last->decl) != NO_DECL)
        last = decl_at(reader, last->decl)->value;
    for (uint32_t at = start; at != last->decl;) {
        Decl *alias = decl_at(reader, at);
        at = aliased(reader, at);
        alias->value = last;
    }
}

/* After this, no question about a name costs more than a step or two, however often it is asked. */
void reader_summarise_values(Reader *reader) {
    Model *model = reader->model;
    for (uint32_t i = 0; i < model->decls.count; i++)
        if (aliased(reader, i) != NO_DECL)
            shorten_chain(reader, i);
    VEC_EACH (decl, &model->decls) {
        decl->is_fixed = decl->is_array;
        for (uint32_t i = 0; decl->is_fixed && decl->is_var && i < decl->value->count; i++)
            decl->is_fixed = model_resolve(model, &decl->value->items[i])->kind != EXPR_DECL;
    }
}
