#include "tests/oracle/samples.h"

#include "parser/parse.h"
#include "tests/oracle/checker/enumerate.h"
#include "tests/oracle/generator/generate.h"

#include <jansson.h>
#include <string.h>

static json_t *value_of(const Decl *decl, int64_t value) {
    if (decl->type != TYPE_SET)
        return json_integer(value);
    json_t *members = json_array();
    for (int64_t member = LEAST_MEMBER; member <= GREATEST_MEMBER; member++)
        if (mask_has(value, member))
            json_array_append_new(members, json_integer(member));
    return members;
}

static json_t *solutions_of(const Model *model, Reading reading) {
    Instance instance;
    instance_init(&instance, model, 0, reading);
    Search search = search_prepare(&instance, 0, INT64_MAX);
    Integers found = {0};
    search_run(&search, &found, SIZE_MAX);
    json_t *solutions = json_array();
    for (size_t s = 0; s < SIZE_MAX - search.wanted; s++) {
        json_t *solution = json_array();
        for (size_t i = 0; i < model->decls.count; i++)
            if (is_variable(model, i))
                json_array_append_new(
                    solution, value_of(&model->decls.items[i], found.items[s * model->decls.count + i]));
        json_array_append_new(solutions, solution);
    }
    VEC_FREE(&found);
    instance_free(&instance);
    return solutions;
}

static void print_sample(const Meaning *meaning, const char *name, Form form, uint64_t seed) {
    Source source = {.name = name};
    Model model = {0};
    Text error = {0};
    generate_call(&source.text, meaning, name, form, seed);
    if (model_parse(&model, &source, &error) != STATUS_DONE) {
        fputs(text_string(&error), stderr);
        exit(STATUS_FAILURE);
    }
    json_t *sample =
        json_pack("{ssss+sss[oo]}", "predicate", model.predicates.items[0], "signature", meaning->signature,
                  form == FORM_PLAIN ? "" : "b", "model", text_string(&source.text), "readings",
                  solutions_of(&model, READING_STANDARD), solutions_of(&model, READING_GECODE));
    json_dumpf(sample, stdout, JSON_COMPACT);
    putchar('\n');
    json_decref(sample);
    model_free(&model);
    source_free(&source);
}

/* These solvers reify few of their globals, so such forms are printed only on request. */
static bool is_rare(const char *name, Form form) {
    return form != FORM_PLAIN && has_word("choco huub jacop ortools pumpkin yuck", name, strcspn(name, "_"));
}

static void print_row(const Meaning *meaning, uint64_t count, const char *names) {
    Arena arena = {0};
    for (const char *word = meaning->names; *word; word += strspn(word, " ")) {
        const char *name = arena_string(&arena, word, strcspn(word, " "));
        for (Form form = FORM_PLAIN; form <= FORM_IMP; form++) {
            const char *whole = arena_format(&arena, "%s%s", name, form_suffix(form));
            bool wanted = meaning_has_form(meaning, form) &&
                          (names ? has_word(names, whole, strlen(whole)) : !is_rare(name, form));
            for (uint64_t seed = 0; seed < count && wanted; seed++)
                print_sample(meaning, name, form, seed);
        }
        word += strlen(name);
    }
    arena_free(&arena);
}

void samples_print(uint64_t count, const char *names) {
    for (size_t t = 0; t < MEANING_TABLES; t++) {
        Meanings table = meaning_table(t);
        for (const Meaning *row = table.rows; row < table.rows + table.count; row++)
            if (!strchr(row->signature, 'f'))
                print_row(row, count, names);
    }
}
