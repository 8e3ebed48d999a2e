#include "cli/race/objective.h"

#include <ctype.h>
#include <jansson.h>
#include <string.h>

typedef struct {
    const char *start;
    size_t length; /* 0 at the end of the text */
} Token;

static const Decl *variable_of(const Model *model) {
    if (model->solve.goal == GOAL_SATISFY)
        return NULL;
    const Expr *objective = model_resolve(model, &model->solve.objective);
    return objective->kind == EXPR_DECL ? &model->decls.items[objective->decl] : NULL;
}

/* An element of an array without a right side has no declaration to annotate. */
static bool needs_alias(const Model *model, const Decl *variable) {
    return model->format == FORMAT_TEXT && strchr(variable->name, '[');
}

static bool is_declared(const Model *model, const char *name) {
    VEC_EACH (decl, &model->decls)
        if (strcmp(decl->name, name) == 0)
            return true;
    return false;
}

Objective objective_of(const Model *model) {
    Objective objective = {.goal = model->solve.goal};
    const Decl *variable = variable_of(model);
    if (!variable)
        return objective;
    objective.is_integer = variable->type == TYPE_INT;
    objective.hidden = !variable->output || needs_alias(model, variable);
    text_add(&objective.name, needs_alias(model, variable) ? "shown_objective" : variable->name);
    while (needs_alias(model, variable) && is_declared(model, objective.name.bytes))
        text_add(&objective.name, "_");
    return objective;
}

/* The word, string or other character that follows `last`, in text or JSON that is known to parse. */
static Token token_after(Token last) {
    const char *start = last.start + last.length;
    while (isspace((unsigned char)*start) || *start == '%')
        start += *start == '%' ? strcspn(start, "\n") : 1;
    const char *end = start;
    while (isalnum((unsigned char)*end) || *end == '_')
        end++;
    if (*start == '"')
        for (end++; *end && *end != '"';)
            end += *end == '\\' && end[1] ? 2 : 1;
    return (Token){start, (size_t)(end - start) + (*end && (end == start || *start == '"'))};
}

static bool token_is(Token token, const char *word) {
    return strlen(word) == token.length && memcmp(token.start, word, token.length) == 0;
}

/* An alias would do for any variable, but Gecode branches on it, which changes the search. */
static const char *place_in_text(Text *insertion, const char *text, const Decl *variable, const char *shown) {
    bool is_alias = strcmp(shown, variable->name) != 0;
    if (is_alias)
        text_format(insertion, "var %s: %s :: output_var = %s;\n",
                    variable->type == TYPE_FLOAT ? "float" : "int", shown, variable->name);
    else
        text_add(insertion, " :: output_var");
    Token token = token_after((Token){text, 0});
    for (Token first = token; token.length; token = token_after(token)) {
        if (is_alias && (token_is(token, "constraint") || token_is(token, "solve")))
            break;
        if (token_is(token, variable->name) && token_is(first, "var"))
            return token.start + token.length;
        if (*token.start == ';')
            first = token_after(token);
    }
    return token.start;
}

static const char *place_in_json(Text *insertion, const char *text, const char *name) {
    json_t *string = json_string(name);
    char *quoted = json_dumps(string, JSON_ENCODE_ANY);
    Token root = token_after((Token){text, 0});
    Token list = root;
    int depth = 1;
    for (Token token = token_after(root); token.length && list.start == root.start;
         token = token_after(token)) {
        depth += (strchr("[{", *token.start) != NULL) - (strchr("]}", *token.start) != NULL);
        if (depth == 1 && token_is(token, "\"output\"") && token_is(token_after(token), ":"))
            list = token_after(token_after(token));
    }
    if (list.start == root.start)
        text_format(insertion, "\"output\": [%s],", quoted);
    else
        text_format(insertion, "%s%s", quoted, token_is(token_after(list), "]") ? "" : ", ");
    free(quoted);
    json_decref(string);
    return list.start + 1;
}

void objective_show(Text *text, const Model *model) {
    Objective objective = objective_of(model);
    if (objective.hidden) {
        Text insertion = {0};
        const char *name = objective.name.bytes;
        const char *place = model->format == FORMAT_JSON
                                ? place_in_json(&insertion, text->bytes, name)
                                : place_in_text(&insertion, text->bytes, variable_of(model), name);
        size_t offset = (size_t)(place - text->bytes);
        size_t rest = text->length - offset;
        text_add(text, insertion.bytes);
        memmove(text->bytes + offset + insertion.length, text->bytes + offset, rest);
        memcpy(text->bytes + offset, insertion.bytes, insertion.length);
        text_free(&insertion);
    }
    text_free(&objective.name);
}

/* As int_lin_le, which every solver has. */
void objective_bound(Additions *additions, const Model *model, int64_t value) {
    int64_t sign = model->solve.goal == GOAL_MINIMIZE ? 1 : -1;
    Expr *items = ARENA_NEW(&additions->arena, Expr, 2);
    Expr *args = ARENA_NEW(&additions->arena, Expr, 3);
    items[0] = (Expr){EXPR_INT, .value = sign};
    items[1] = *model_resolve(model, &model->solve.objective);
    args[0] = (Expr){EXPR_ARRAY, 1, .items = &items[0]};
    args[1] = (Expr){EXPR_ARRAY, 1, .items = &items[1]};
    args[2] = (Expr){EXPR_INT, .value = sign * value - 1};
    VEC_PUSH(&additions->constraints, (NewConstraint){.predicate = "int_lin_le",
                                                      .args = args,
                                                      .count = 3,
                                                      .comment = "better than the best solution so far"});
}
