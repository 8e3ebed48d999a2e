#include "emit/explain/reasons.h"

#include "base/encoding.h"

#include <string.h>

enum { BLOCKER_BYTES = 120 };

/* Takes the text, which may hold any names from the model, and leaves it empty. A reason that another family
 * has given already is shared. */
static void add_reason(Reasons *reasons, Reason reason, Text *text) {
    Text safe = {0};
    text_add_printable(&safe, text->bytes, text->length);
    text_free(text);
    reason.text = arena_string(&reasons->arena, safe.bytes, safe.length);
    text_free(&safe);
    VEC_EACH (earlier, &reasons->list)
        if (strcmp(earlier->text, reason.text) == 0) {
            earlier->families |= reason.families;
            return;
        }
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

/* Returns its line, or 0. */
static size_t name_constraint(Text *text, const Account *account, const Constraint *constraint) {
    const Model *model = account->model;
    size_t line = 0;
    if (constraint->item != NO_INDEX) {
        const ConstraintItem *item = &model->constraints.items[constraint->item];
        line = source_line(account->source, item->offset);
        if (item->label)
            text_format(text, "\"%s\", ", item->label);
        text_format(text, "%s on line %zu", model->predicates.items[item->predicate], line);
    } else if (constraint->decl != NO_DECL) {
        line = source_line(account->source, model->decls.items[constraint->decl].offset);
        text_add(text, "the domain of ");
        naming_write(text, &account->printer->names, constraint->decl);
        text_format(text, " on line %zu", line);
    } else {
        text_add(text, "a constraint");
    }
    return line;
}

static void add_blocker(Reasons *reasons, const Account *account, Family family) {
    const FamilyAccount *tally = &account->plan->families[family];
    const Constraint *constraint = &account->problem->constraints.items[tally->blocker];
    Text text = {0};
    text_format(&text, "%zu of %zu mappings were ruled out by ", tally->blocked, tally->tried);
    size_t line = name_constraint(&text, account, constraint);
    text_add(&text, ": ");
    print_start(account->printer, &text, BLOCKER_BYTES);
    print_truth(account->printer, constraint->term, true, BIND_NONE);
    add_reason(reasons, (Reason){"blocked", .families = 1U << family, .line = line}, &text);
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
        add_plain(
            reasons, "not_posted", own,
            account->settings->selection == SELECT_AUTO
                ? "constraints that are implied or unlikely to pay were left out; --select all posts them"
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
    add_unknown(&reasons, account);
    add_immovable(&reasons, account);
    for (Family family = 0; family < FAMILY_COUNT; family++)
        if (account->settings->families >> family & 1)
            add_family(&reasons, account, family);
    return reasons;
}

void reasons_free(Reasons *reasons) {
    VEC_FREE(&reasons->list);
    arena_free(&reasons->arena);
}
