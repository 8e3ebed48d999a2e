#include "emit/explain/explain.h"

#include "base/encoding.h"
#include "emit/explain/overview.h"
#include "emit/explain/reasons.h"

#include <string.h>

enum {
    FOLDED_BYTES = 240,
    UNFOLDED_BYTES = 10000,
    SHOWN_OF_A_KIND = 1,
    SHOWN_KINDS = 3, /* of a family */
    SHOWN_LEVELS = 8,
    SHOWN_REASONS = 2,
    NAMED_FAMILIES = 3,   /* of a reason */
    FEW_CONSTRAINTS = 10, /* with this many, the reasons for not adding more are left to --all */
};

typedef struct {
    Text *out;
    const Account *account;
    bool fold;
    size_t limit;
    RuleSet rules; /* those shown so far */
    bool foreign;  /* a variable was shown that has no name in the model */
} Page;

static void write_families(const Page *page) {
    const char *heading = "\nfamily              tried    derived     posted\n";
    for (Family family = 0; family < FAMILY_COUNT; family++) {
        const FamilyAccount *tally = &page->account->plan->families[family];
        if (!tally->tried && !tally->derived)
            continue;
        text_format(page->out, "%s%-14s %10zu %10zu %10zu\n", heading, family_name(family), tally->tried,
                    tally->derived, tally->posted);
        heading = "";
    }
}

static void write_order(const Page *page) {
    Levels levels = account_levels(page->account);
    size_t shown = page->fold && levels.count > SHOWN_LEVELS ? SHOWN_LEVELS : levels.count;
    text_add(page->out, levels.count ? "\nOrder f': of two solutions, the first difference decides\n" : "");
    for (size_t i = 0; i < shown; i++) {
        const Level *level = &levels.items[i];
        text_format(page->out, "  %zu. %s ", i + 1, level->better);
        text_add(page->out, level->term ? level->kind : level->count > 1 ? "values, in turn" : "value");
        text_add(page->out, ": ");
        account_level(page->out, page->account, level, page->limit);
        text_add(page->out, "\n");
    }
    if (shown < levels.count)
        text_format(page->out, "  ... %zu more\n", levels.count - shown);
    VEC_FREE(&levels);
}

static void write_breaker(Page *page, uint32_t index) {
    const Breaker *breaker = &page->account->plan->breakers.items[index];
    text_format(page->out, "\n#%u %s%s\n", index + 1, family_name(breaker->mapping.family),
                breaker->is_symmetry ? ", a symmetry" : "");
    for (Facet facet = 0; facet < FACET_COUNT; facet++) {
        text_format(page->out, "  %-8s ", facet_name(facet));
        account_facet(page->out, page->account, breaker, facet, page->limit);
        text_add(page->out, "\n");
        page->foreign |= facet == FACET_MAPPING && page->account->printer->foreign;
    }
    const char *before = "  rules    ";
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (breaker->rules >> rule & 1) {
            text_format(page->out, "%s%s", before, rule_name(rule));
            before = ", ";
        }
    text_add(page->out, breaker->rules ? "\n" : "");
    page->rules |= breaker->rules;
}

static bool are_alike(const Breaker *a, const Breaker *b) {
    bool same_length = a->mapping.count == b->mapping.count || a->mapping.family != FAMILY_VALUE_MOVE;
    return a->rules == b->rules && a->is_symmetry == b->is_symmetry && same_length;
}

/* Shows the first that are like `rest[0]`, and removes all of them from `rest`. */
static void write_kind(Page *page, Indices *rest) {
    const Breaker *breakers = page->account->plan->breakers.items;
    const Breaker *first = &breakers[rest->items[0]];
    size_t kept = 0;
    size_t alike = 0;
    uint32_t last = 0;
    VEC_EACH (index, rest) {
        if (!are_alike(first, &breakers[*index])) {
            rest->items[kept++] = *index;
            continue;
        }
        last = *index;
        if (alike++ < SHOWN_OF_A_KIND)
            write_breaker(page, last);
    }
    rest->count = kept;
    if (alike == SHOWN_OF_A_KIND + 1)
        write_breaker(page, last);
    else if (alike > SHOWN_OF_A_KIND)
        text_format(page->out, "\n... %zu more like it; --all shows them\n", alike - SHOWN_OF_A_KIND);
}

static void write_folded(Page *page, const Indices *chosen, Family family) {
    Indices rest = {0};
    VEC_EACH (index, chosen)
        if (page->account->plan->breakers.items[*index].mapping.family == family)
            VEC_PUSH(&rest, *index);
    for (size_t kinds = 0; rest.count && kinds < SHOWN_KINDS; kinds++)
        write_kind(page, &rest);
    if (rest.count)
        text_format(page->out, "\n... %zu more of other kinds from %s; --all shows them\n", rest.count,
                    family_name(family));
    VEC_FREE(&rest);
}

static void write_breakers(Page *page, const Indices *chosen) {
    size_t posted = account_posted(page->account);
    if (chosen->count < posted)
        text_format(page->out, "\nOn this variable: %zu of the %zu\n", chosen->count, posted);
    if (chosen->count)
        text_add(page->out,
                 "\nWhere scond and ocond hold, the mapping gives a better solution. db forbids that.\n");
    for (Family family = 0; page->fold && family < FAMILY_COUNT; family++)
        write_folded(page, chosen, family);
    for (size_t i = 0; !page->fold && i < chosen->count; i++)
        write_breaker(page, chosen->items[i]);
}

static void write_family_names(const Page *page, unsigned families) {
    size_t count = 0;
    for (Family family = 0; family < FAMILY_COUNT; family++)
        count += families >> family & 1;
    if (page->fold && count > NAMED_FAMILIES) {
        text_format(page->out, "%zu families: ", count);
        return;
    }
    for (Family family = 0; family < FAMILY_COUNT; family++)
        if (families >> family & 1)
            text_format(page->out, "%s%s", family_name(family), families >> family > 1 ? ", " : ": ");
}

static void write_reasons(const Page *page) {
    size_t posted = account_posted(page->account);
    if (page->fold && posted >= FEW_CONSTRAINTS)
        return;
    Reasons reasons = reasons_find(page->account);
    if (reasons.list.count)
        text_add(page->out, posted ? "\nWhy no more was added\n" : "\nWhy nothing was added\n");
    if (page->fold && reasons.list.count > SHOWN_REASONS)
        reasons.list.count = SHOWN_REASONS;
    VEC_EACH (reason, &reasons.list) {
        text_add(page->out, "  ");
        write_family_names(page, reason->families);
        text_format(page->out, "%s\n", reason->text);
    }
    reasons_free(&reasons);
}

static void write_legend(const Page *page) {
    Printer *printer = page->account->printer;
    if (strstr(page->out->bytes, "lex("))
        text_add(page->out, "\nIn lex(a < b, c < d, e) the first comparison whose sides differ decides; if "
                            "none does, e decides.\n");
    text_add(page->out, printer->legend ? "\nTables\n" : "");
    for (const Legend *entry = printer->legend; entry; entry = entry->hh.next) {
        text_format(page->out, "  %s = ", entry->name);
        print_start(printer, page->out, page->limit);
        print_shaped(printer, &entry->array);
        text_add(page->out, "\n");
    }
    text_add(page->out,
             page->rules ? "\nRules (tables, sections and examples are those of Chu and Stuckey)\n" : "");
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (page->rules >> rule & 1)
            text_format(page->out, "  %-15s %s\n", rule_name(rule), rule_description(rule));
    if (page->foreign)
        text_add(page->out,
                 "\nSome variables have no name here. Flatten with --output-mode dzn, and keep the .ozn.\n");
}

void explain_text(Text *out, const Account *account, const Indices *chosen, bool fold) {
    Page page = {out, account, fold, .limit = fold ? FOLDED_BYTES : UNFOLDED_BYTES};
    text_add_printable(out, account->source->name, strlen(account->source->name));
    text_format(out, ": %s\n", account->summary);
    if (chosen->count) {
        text_add(out, "\n");
        overview_write(out, account, chosen);
    }
    write_reasons(&page);
    if (account->plan) {
        write_families(&page);
        write_order(&page);
        write_breakers(&page, chosen);
        write_legend(&page);
    }
}
