#include "emit/explain/reasons.h"

#include "base/encoding.h"

#include <string.h>

enum { BLOCKER_BYTES = 120, WHOLE_SHARE = 100 };

/* The kinds that matter most come first. */
static int64_t weight_of(const char *kind) {
    static const char *const kinds[] = {"refusal", "no_families", "mode",         "unknown_predicates",
                                        "blocked", "budget",      "not_posted",   "immovable",
                                        "gave_up", "no_gain",     "no_candidates"};
    size_t rank = 0;
    while (rank < COUNT_OF(kinds) && strcmp(kinds[rank], kind) != 0)
        rank++;
    return (int64_t)(COUNT_OF(kinds) - rank) * (FAMILY_COUNT + 1) * WHOLE_SHARE;
}

static bool are_alike(const Reason *a, const Reason *b) {
    return strcmp(a->text, b->text) == 0 ||
           (a->model_file && b->model_file && a->model_line == b->model_line &&
            strcmp(a->model_file, b->model_file) == 0);
}

static const char *printable(Reasons *reasons, const char *text, size_t length) {
    Text safe = {0};
    text_add_printable(&safe, text, length);
    const char *copy = arena_string(&reasons->arena, text_string(&safe), safe.length);
    text_free(&safe);
    return copy;
}

/* Takes the text, which may hold any names from the model, and leaves it empty. A reason that another family
 * has given already is shared. */
static void add_reason(Reasons *reasons, Reason reason, Text *text) {
    reason.text = printable(reasons, text->bytes, text->length);
    text_free(text);
    VEC_EACH (earlier, &reasons->list)
        if (are_alike(earlier, &reason)) {
            earlier->families |= reason.families;
            earlier->weight += reason.weight;
            return;
        }
    reason.weight += weight_of(reason.kind);
    VEC_PUSH(&reasons->list, reason);
}

static void add_plain(Reasons *reasons, const char *kind, unsigned families, const char *words) {
    Text text = {0};
    text_add(&text, words);
    add_reason(reasons, (Reason){kind, .families = families}, &text);
}

static void add_unknown(Reasons *reasons, const Account *account) {
    const Indices *unknown = &account->problem->unknown;
    if (!unknown->count)
        return;
    Text text = {0};
    text_add(&text, "no mapping may change the arguments of a predicate that fzndom does not know: ");
    VEC_EACH (index, unknown)
        text_format(&text, "%s%s", index == unknown->items ? "" : ", ",
                    account->model->predicates.items[*index]);
    add_reason(reasons, (Reason){.kind = "unknown_predicates"}, &text);
}

static void add_immovable(Reasons *reasons, const Account *account) {
    Indices fixed = {0};
    const Store *store = &account->problem->store;
    for (uint32_t i = 0; i < store->decisions.count; i++)
        if (!store_at(store, i)->movable && !store_at(store, i)->retired)
            VEC_PUSH(&fixed, i);
    if (fixed.count) {
        Text text = {0};
        text_add(&text, "floats, large sets and integers without modest bounds are never moved: ");
        print_start(account->printer, &text, BLOCKER_BYTES);
        print_decisions(account->printer, fixed.items, fixed.count);
        add_reason(reasons, (Reason){.kind = "immovable"}, &text);
    }
    VEC_FREE(&fixed);
}

/* An mzn_path starts with the outermost expression, as "FILE|LINE|COLUMN|...". */
static void read_path(Reasons *reasons, Reason *reason, const char *path) {
    size_t length = path ? strcspn(path, "|") : 0;
    reason->model_line = length && path[length] ? strtoul(path + length + 1, NULL, 10) : 0;
    if (!reason->model_line)
        return;
    size_t start = length;
    while (start && !strchr("/\\", path[start - 1]))
        start--;
    reason->model_file = printable(reasons, path + start, length - start);
}

static void name_constraint(Reasons *reasons, Reason *reason, Text *text, const Account *account,
                            const Constraint *constraint) {
    const Model *model = account->model;
    if (constraint->item != NO_INDEX) {
        const ConstraintItem *item = &model->constraints.items[constraint->item];
        reason->line = source_line(account->source, item->offset);
        read_path(reasons, reason, item->path);
        if (item->label)
            text_format(text, "\"%s\", ", item->label);
        text_add(text, reason->model_file ? "the constraint" : model->predicates.items[item->predicate]);
    } else if (constraint->decl != NO_DECL) {
        reason->line = source_line(account->source, model->decls.items[constraint->decl].offset);
        read_path(reasons, reason, model->decls.items[constraint->decl].path);
        bool is_named = naming_entity(&account->printer->names, constraint->decl) || !reason->model_file;
        text_add(text, is_named ? "the domain of " : "the bounds of an expression");
        print_start(account->printer, text, BLOCKER_BYTES);
        if (is_named)
            print_variable(account->printer, constraint->decl);
    } else {
        text_add(text, "a constraint");
    }
    if (reason->model_file)
        text_format(text, " on line %zu of %s", reason->model_line, reason->model_file);
    else if (reason->line)
        text_format(text, " on line %zu", reason->line);
}

/* It is no surprise that something stops a change of a few values, so that counts for less. */
static void add_blocker(Reasons *reasons, const Account *account, Family family) {
    const FamilyAccount *tally = &account->plan->families[family];
    const Constraint *constraint = &account->problem->constraints.items[tally->blocker];
    int64_t share =
        WHOLE_SHARE * (int64_t)tally->blocked / max64((int64_t)tally->blocked, (int64_t)tally->tried);
    bool is_local = family == FAMILY_SHIFT_VAL || family == FAMILY_VALUE_MOVE;
    Reason reason = {"blocked", .families = 1U << family, .weight = is_local ? share / 8 : share};
    Text text = {0};
    text_add(&text, "mappings were ruled out by ");
    name_constraint(reasons, &reason, &text, account, constraint);
    text_add(&text, ": ");
    print_start(account->printer, &text, BLOCKER_BYTES);
    print_truth(account->printer, constraint->term, true, BIND_NONE);
    add_reason(reasons, reason, &text);
}

static void add_family(Reasons *reasons, const Account *account, Family family) {
    const FamilyAccount *tally = &account->plan->families[family];
    unsigned own = 1U << family;
    bool is_blocked = tally->blocked && tally->blocker != NO_INDEX;
    if (is_blocked)
        add_blocker(reasons, account, family);
    if (tally->out_of_budget)
        add_plain(reasons, "budget", own,
                  account->settings->effort < 3 ? "the work budget ran out; a higher --effort gives more"
                                                : "the work budget ran out");
    else if (tally->gave_up)
        add_plain(
            reasons, "gave_up", own,
            account->settings->families_given
                ? "the search stopped before all mappings were tried"
                : "the search stopped early for want of results; name the family in --mappings to go on");
    else if (!tally->tried && !tally->derived)
        add_plain(reasons, "no_candidates", own,
                  account->settings->mode == MODE_SYM ? "the model suggests no such symmetry"
                                                      : "the model suggests no such mapping");
    else if (!tally->derived && !is_blocked)
        add_plain(reasons, "no_gain", own, "no mapping was shown to take a solution to a better one");
    if (tally->posted < tally->derived)
        add_plain(reasons, "not_posted", own,
                  account->settings->selection == SELECT_AUTO
                      ? "constraints were left out as implied, unlikely to pay, or slower in a short search; "
                        "--select all posts them"
                      : "constraints that are repeated, or that the target cannot express, were left out");
}

static void add_mode(Reasons *reasons, const Account *account) {
    if (account->settings->mode == MODE_SYM)
        add_plain(reasons, "mode", 0, "--mode sym breaks only full symmetries");
    else if (account->settings->mode == MODE_STRICT)
        add_plain(reasons, "mode", 0,
                  account->model->solve.goal == GOAL_SATISFY
                      ? "--mode strict keeps every solution of a satisfy model"
                      : "--mode strict keeps every optimum, so ties are not broken");
}

static int compare_reasons(const void *left, const void *right) {
    const Reason *a = left;
    const Reason *b = right;
    return a->weight != b->weight ? compare64(b->weight, a->weight) : strcmp(a->text, b->text);
}

Reasons reasons_find(const Account *account) {
    Reasons reasons = {0};
    if (!account->plan) {
        if (account->problem && account->problem->refusal)
            add_plain(&reasons, "refusal", 0, account->problem->refusal);
        else
            add_plain(&reasons, "no_families", 0, "--mappings selects no family");
        return reasons;
    }
    add_mode(&reasons, account);
    if (account->settings->mode == MODE_STRICT && account->model->solve.goal == GOAL_SATISFY)
        return reasons;
    if (account->plan->held_back) {
        add_plain(&reasons, "held_back", 0, account->plan->held_back);
        return reasons;
    }
    add_unknown(&reasons, account);
    add_immovable(&reasons, account);
    for (Family family = 0; family < FAMILY_COUNT; family++)
        if (account->settings->families >> family & 1)
            add_family(&reasons, account, family);
    VEC_SORT(&reasons.list, compare_reasons);
    return reasons;
}

void reasons_free(Reasons *reasons) {
    VEC_FREE(&reasons->list);
    arena_free(&reasons->arena);
}
