/* Checking declarations against their values, and the objective. JSON gives arrays no type, so there it is
 * inferred from the items first. */
#include "parser/reader.h"

enum { NO_TYPE = TYPE_SET + 1 };

static const char *const type_names[] = {"a bool", "an int", "a float", "a set"};

static uint8_t scalar_type(const Model *model, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_BOOL:
        return TYPE_BOOL;
    case EXPR_INT:
        return TYPE_INT;
    case EXPR_FLOAT:
        return TYPE_FLOAT;
    case EXPR_SET:
    case EXPR_FLOAT_SET:
        return TYPE_SET;
    case EXPR_DECL:
        return model->decls.items[expr->decl].is_array ? NO_TYPE : model->decls.items[expr->decl].type;
    default:
        return NO_TYPE;
    }
}

static bool is_variable(const Model *model, const Expr *expr) {
    return expr->kind == EXPR_DECL && model->decls.items[expr->decl].is_var;
}

static bool fits(const Model *model, const Decl *decl, const Expr *expr) {
    if (is_variable(model, expr))
        return decl->is_var && scalar_type(model, expr) == decl->type;
    uint8_t type = scalar_type(model, expr);
    return type == decl->type || (type == TYPE_INT && decl->type == TYPE_FLOAT);
}

static void infer_array_type(const Model *model, Decl *array) {
    array->type = TYPE_INT;
    for (uint32_t i = 0; i < array->value->count; i++) {
        const Expr *item = &array->value->items[i];
        uint8_t type = scalar_type(model, item);
        if (type != NO_TYPE && (i == 0 || (array->type == TYPE_INT && type == TYPE_FLOAT)))
            array->type = type;
        array->is_var |= is_variable(model, item);
    }
}

static bool check_decl(Reader *reader, const Decl *decl) {
    const Model *model = reader->model;
    const char *type = type_names[decl->type];
    const char *kind = decl->is_var ? "" : " constant";
    if (!decl->is_array)
        return !decl->value || fits(model, decl, decl->value) ||
               reader_fail(reader, decl->offset, "the value of '%.100s' must be %s%s", decl->name, type,
                           kind);
    for (uint32_t i = 0; i < decl->value->count; i++)
        if (!fits(model, decl, &decl->value->items[i]))
            return reader_fail(reader, decl->offset, "element %u of '%.100s' must be %s%s", i + 1, decl->name,
                               type, kind);
    return true;
}

static bool check_lengths(Reader *reader) {
    VEC_EACH (declared, &reader->lengths) {
        const Decl *array = &reader->model->decls.items[declared->decl];
        if (array->value->count != declared->length)
            return reader_fail(reader, array->offset, "'%.100s' is declared with %lld elements but has %u",
                               array->name, (long long)declared->length, array->value->count);
    }
    return true;
}

static bool check_objective(Reader *reader) {
    const Solve *solve = &reader->model->solve;
    uint8_t type = scalar_type(reader->model, &solve->objective);
    return solve->goal == GOAL_SATISFY || type == TYPE_INT || type == TYPE_FLOAT ||
           reader_fail(reader, solve->offset, "the objective must be an int or a float");
}

bool reader_check_types(Reader *reader) {
    Model *model = reader->model;
    VEC_EACH (decl, &model->decls) {
        if (decl->is_array && model->format == FORMAT_JSON)
            infer_array_type(model, decl);
        if (!check_decl(reader, decl))
            return false;
    }
    return check_lengths(reader) && check_objective(reader);
}
