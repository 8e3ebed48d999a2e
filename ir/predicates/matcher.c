/* Finding a constraint's row by name, arity and types. */
#include "ir/predicates/predicates.h"

#include <string.h>

static bool has_name(const char *names, const char *name, size_t length) {
    for (const char *at = names; *at; at += strspn(at, " ")) {
        size_t word = strcspn(at, " ");
        if (word == length && memcmp(at, name, length) == 0)
            return true;
        at += word;
    }
    return false;
}

static uint32_t arity_of(const Predicate *predicate) {
    uint32_t arity = 0;
    for (const char *letter = predicate->signature; *letter; letter++)
        arity += *letter != '=';
    return arity;
}

static bool add_rows(Matcher *matcher, const char *name, size_t length, Form form) {
    size_t before = matcher->overloads.count;
    for (const Predicate *row = predicate_table(); row->names; row++) {
        if (!has_name(row->names, name, length))
            continue;
        Form own = form == FORM_PLAIN && (row->traits & TRAIT_REIFIED) ? FORM_REIF : form;
        VEC_PUSH(&matcher->overloads, (Overload){{row, own}, arity_of(row) + (own != FORM_PLAIN)});
    }
    return matcher->overloads.count > before;
}

static bool ends_with(const char *name, size_t length, const char *suffix) {
    return length > strlen(suffix) && strcmp(name + length - strlen(suffix), suffix) == 0;
}

static bool add_forms(Matcher *matcher, const char *name) {
    size_t length = strlen(name);
    if (ends_with(name, length, "_reif"))
        return add_rows(matcher, name, length - strlen("_reif"), FORM_REIF);
    if (ends_with(name, length, "_imp"))
        return add_rows(matcher, name, length - strlen("_imp"), FORM_IMP);
    return add_rows(matcher, name, length, FORM_PLAIN);
}

void matcher_init(Matcher *matcher, const Model *model) {
    *matcher = (Matcher){.model = model};
    matcher->overloads.items =
        heap_array(matcher->overloads.capacity = model->predicates.count + 1, sizeof(Overload));
    VEC_EACH (name, &model->predicates) {
        VEC_PUSH(&matcher->first, (uint32_t)matcher->overloads.count);
        /* Gecode takes each of its names with either prefix. */
        bool prefixed =
            strncmp(*name, "gecode_", strlen("gecode_")) == 0 || strncmp(*name, "fzn_", strlen("fzn_")) == 0;
        if (!add_forms(matcher, *name) && prefixed)
            add_forms(matcher, strchr(*name, '_') + 1);
    }
    VEC_PUSH(&matcher->first, (uint32_t)matcher->overloads.count);
}

void matcher_free(Matcher *matcher) {
    VEC_FREE(&matcher->overloads);
    VEC_FREE(&matcher->first);
}

static BaseType type_of(char letter) {
    return letter == 'b'                    ? TYPE_BOOL
           : letter == 'f'                  ? TYPE_FLOAT
           : letter == 's' || letter == 'k' ? TYPE_SET
                                            : TYPE_INT;
}

static bool is_constant(char letter) {
    return letter == 'c' || letter == 'k';
}

static bool scalar_fits(const Model *model, const Expr *expr, char letter) {
    BaseType type = type_of(letter);
    if (expr->kind == EXPR_DECL) {
        const Decl *decl = &model->decls.items[expr->decl];
        if (decl->is_array ||
            (decl->type != type && (type != TYPE_FLOAT || decl->type != TYPE_INT || decl->is_var)))
            return false;
        return !is_constant(letter) || !decl->is_var || model_resolve(model, expr)->kind != EXPR_DECL;
    }
    static const ExprKind literals[] = {
        [TYPE_BOOL] = EXPR_BOOL, [TYPE_INT] = EXPR_INT, [TYPE_FLOAT] = EXPR_FLOAT, [TYPE_SET] = EXPR_SET};
    return expr->kind == literals[type] || (type == TYPE_FLOAT && expr->kind == EXPR_INT);
}

static bool array_fits(const Model *model, const Expr *expr, char letter, uint32_t *length) {
    const Expr *array = model_resolve(model, expr);
    if (array->kind != EXPR_ARRAY)
        return false;
    *length = array->count;
    const Decl *decl = expr->kind == EXPR_DECL ? &model->decls.items[expr->decl] : NULL;
    if (decl && decl->type == type_of(letter))
        return decl->is_fixed || !is_constant(letter);
    if (decl && array->count)
        return type_of(letter) == TYPE_FLOAT && decl->type == TYPE_INT && decl->is_fixed;
    for (size_t i = 0; i < array->count; i++)
        if (!scalar_fits(model, &array->items[i], letter))
            return false;
    return true;
}

typedef struct {
    uint32_t position; /* of the first argument that does not fit; the arity if all do */
    char letter;       /* what was expected there; '=' for another length */
} Misfit;

static Misfit find_misfit(const Model *model, const ConstraintItem *constraint, const Overload *overload) {
    const char *letters = overload->match.predicate->signature;
    uint32_t length = 0;
    for (uint32_t i = 0; i < constraint->count; i++) {
        bool same_length = *letters == '=';
        letters += same_length;
        char letter = 'b';
        if (*letters)
            letter = *letters++;
        uint32_t before = length;
        if (letter >= 'a' ? !scalar_fits(model, &constraint->args[i], letter)
                          : !array_fits(model, &constraint->args[i], (char)(letter - 'A' + 'a'), &length))
            return (Misfit){i, letter};
        if (same_length && length != before)
            return (Misfit){i, '='};
    }
    return (Misfit){constraint->count, 0};
}

Match matcher_match(const Matcher *matcher, const ConstraintItem *constraint) {
    const uint32_t *first = &matcher->first.items[constraint->predicate];
    for (uint32_t i = first[0]; i < first[1]; i++) {
        const Overload *overload = &matcher->overloads.items[i];
        if (overload->arity == constraint->count && !find_misfit(matcher->model, constraint, overload).letter)
            return overload->match;
    }
    return (Match){NULL, FORM_PLAIN};
}

static const char *expected(char letter) {
    static const char letters[] = "bisfckBISFC=";
    static const char *const words[] = {"a Boolean",
                                        "an integer",
                                        "a set of integers",
                                        "a float",
                                        "a constant integer",
                                        "a constant set",
                                        "an array of Booleans",
                                        "an array of integers",
                                        "an array of sets",
                                        "an array of floats",
                                        "an array of constant integers",
                                        "as long as the array before it"};
    return words[strchr(letters, letter) - letters];
}

static Status report_misfit(const Matcher *matcher, const ConstraintItem *constraint, const Source *source,
                            Text *error) {
    const uint32_t *first = &matcher->first.items[constraint->predicate];
    const char *name = matcher->model->predicates.items[constraint->predicate];
    for (uint32_t i = first[0]; i < first[1]; i++) {
        if (matcher->overloads.items[i].arity != constraint->count)
            continue;
        Misfit misfit = find_misfit(matcher->model, constraint, &matcher->overloads.items[i]);
        source_error(source, constraint->offset, error, "argument %u of %s must be %s", misfit.position + 1,
                     name, expected(misfit.letter));
        return STATUS_BAD_INPUT;
    }
    source_error(source, constraint->offset, error, "%s takes %u arguments, not %u", name,
                 matcher->overloads.items[first[0]].arity, constraint->count);
    return STATUS_BAD_INPUT;
}

/* A solver's own name, with a prefix, may have a signature of its own. */
static bool is_builtin(const Matcher *matcher, uint32_t name) {
    const uint32_t *first = &matcher->first.items[name];
    const char *text = matcher->model->predicates.items[name];
    return first[0] < first[1] &&
           (matcher->overloads.items[first[0]].match.predicate->traits & TRAIT_BUILTIN) &&
           strncmp(text, "gecode_", strlen("gecode_")) != 0 && strncmp(text, "fzn_", strlen("fzn_")) != 0;
}

Status predicates_check(const Model *model, const Source *source, Text *error) {
    Matcher matcher;
    matcher_init(&matcher, model);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < model->constraints.count && status == STATUS_DONE; i++) {
        const ConstraintItem *constraint = &model->constraints.items[i];
        if (!matcher_match(&matcher, constraint).predicate && is_builtin(&matcher, constraint->predicate))
            status = report_misfit(&matcher, constraint, source, error);
    }
    matcher_free(&matcher);
    return status;
}
