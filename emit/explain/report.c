#include "emit/explain/report.h"

#include "base/encoding.h"
#include "emit/explain/reasons.h"

#include <string.h>

enum { TERM_BYTES = 10000 };

static json_t *printable(const char *string) {
    Text text = {0};
    text_add_printable(&text, string, strlen(string));
    json_t *value = json_string(text_string(&text));
    text_free(&text);
    return value;
}

static json_t *number(size_t count) {
    return json_integer((json_int_t)count);
}

static json_t *input_of(const Account *account) {
    static const char *const goals[] = {
        [GOAL_SATISFY] = "satisfy", [GOAL_MINIMIZE] = "minimize", [GOAL_MAXIMIZE] = "maximize"};
    const Model *model = account->model;
    json_t *unknown = json_array();
    for (size_t i = 0; account->problem && i < account->problem->unknown.count; i++)
        json_array_append_new(unknown,
                              printable(model->predicates.items[account->problem->unknown.items[i]]));
    return json_pack("{so ss ss so so}", "file", printable(account->source->name), "format",
                     model->format == FORMAT_JSON ? "json" : "text", "goal", goals[model->solve.goal],
                     "constraints", number(model->constraints.count), "unknown_predicates", unknown);
}

static json_t *summary_of(const Account *account) {
    const Plan *plan = account->plan;
    return json_pack("{so so so so sb sb}", "text", printable(account->summary), "posted",
                     number(account_posted(account)), "added_constraints",
                     number(account->additions->constraints.count), "added_variables",
                     number(account->additions->variables.count), "linear_only", plan && plan->linear_only,
                     "learning", plan && plan->learning);
}

static json_t *families_of(const Account *account) {
    json_t *families = json_object();
    for (Family family = 0; family < FAMILY_COUNT; family++) {
        FamilyAccount tally = account->plan ? account->plan->families[family] : (FamilyAccount){0};
        json_object_set_new(families, family_name(family),
                            json_pack("{so so so sb sb}", "tried", number(tally.tried), "derived",
                                      number(tally.derived), "posted", number(tally.posted), "out_of_budget",
                                      tally.out_of_budget, "gave_up", tally.gave_up));
    }
    return families;
}

static json_t *rules_of(const Account *account) {
    json_t *rules = json_object();
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        json_object_set_new(rules, rule_name(rule), number(account_rule_uses(account, rule)));
    return rules;
}

static json_t *order_of(const Account *account) {
    json_t *order = json_array();
    Levels levels = account->plan ? account_levels(account) : (Levels){0};
    VEC_EACH (level, &levels) {
        Text text = {0};
        account_level(&text, account, level, TERM_BYTES);
        json_array_append_new(order, json_pack("{ss ss ss}", "kind", level->kind, "better", level->better,
                                               "text", text_string(&text)));
        text_free(&text);
    }
    VEC_FREE(&levels);
    return order;
}

static json_t *constraint_of(const Account *account, const Breaker *breaker) {
    json_t *constraint = json_pack("{ss sb}", "family", family_name(breaker->mapping.family), "symmetry",
                                   breaker->is_symmetry);
    Text text = {0};
    for (Facet facet = 0; facet < FACET_COUNT; facet++) {
        text_clear(&text);
        account_facet(&text, account, breaker, facet, TERM_BYTES);
        json_object_set_new(constraint, facet_name(facet), json_string(text_string(&text)));
    }
    text_free(&text);
    json_t *rules = json_array();
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (breaker->rules >> rule & 1)
            json_array_append_new(rules, json_string(rule_name(rule)));
    json_object_set_new(constraint, "rules", rules);
    return constraint;
}

static json_t *constraints_of(const Account *account) {
    json_t *constraints = json_array();
    for (size_t i = 0; i < account_posted(account); i++)
        json_array_append_new(constraints, constraint_of(account, &account->plan->breakers.items[i]));
    return constraints;
}

static json_t *reasons_of(const Account *account) {
    json_t *list = json_array();
    Reasons reasons = reasons_find(account);
    VEC_EACH (reason, &reasons.list) {
        json_t *families = json_array();
        for (Family family = 0; family < FAMILY_COUNT; family++)
            if (reason->families >> family & 1)
                json_array_append_new(families, json_string(family_name(family)));
        json_array_append_new(list,
                              json_pack("{ss so so ss? so ss}", "kind", reason->kind, "families", families,
                                        "line", reason->line ? number(reason->line) : json_null(),
                                        "model_file", reason->model_file, "model_line",
                                        reason->model_file ? number(reason->model_line) : json_null(), "text",
                                        reason->text));
    }
    reasons_free(&reasons);
    return list;
}

static json_t *table_of(const ConstantArray *array) {
    json_t *axes = json_array();
    for (size_t i = 0; i < array->axis_count; i++)
        json_array_append_new(
            axes, json_pack("[II]", (json_int_t)array->axes[i].lo, (json_int_t)array->axes[i].hi));
    json_t *values = json_array();
    for (size_t i = 0; i < constant_array_size(array); i++)
        json_array_append_new(values, json_integer(array->values[i]));
    return json_pack("{so so}", "index_sets", axes, "values", values);
}

static json_t *tables_of(const Account *account) {
    json_t *tables = json_object();
    for (const Legend *entry = account->plan ? account->printer->legend : NULL; entry; entry = entry->hh.next)
        json_object_set_new(tables, entry->name, table_of(&entry->array));
    return tables;
}

static int append(const char *bytes, size_t length, void *out) {
    text_append(out, bytes, length);
    return 0;
}

void report_write(Text *out, const Account *account, json_t *settings) {
    /* The tables come last, since printing the others finds them. */
    static const struct {
        const char *key;
        json_t *(*make)(const Account *);
    } sections[] = {{"input", input_of},
                    {"summary", summary_of},
                    {"families", families_of},
                    {"rules", rules_of},
                    {"reasons", reasons_of},
                    {"order", order_of},
                    {"constraints", constraints_of},
                    {"tables", tables_of}};
    json_t *report = json_pack("{si ss so}", "format_version", REPORT_FORMAT, "fzndom", FZNDOM_VERSION,
                               "settings", settings);
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        json_object_set_new(report, sections[i].key, sections[i].make(account));
    json_dump_callback(report, append, out, JSON_INDENT(2));
    text_add(out, "\n");
    json_decref(report);
}
