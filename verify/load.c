/* The certificate only chooses: which variables are free, what the others become, the order, the witnesses.
 * Each choice is either harmless, or turned into a claim here. */
#include "base/hash.h"
#include "parser/parse.h"
#include "verify/loader.h"
#include "verify/model/extension.h"

#include <string.h>

#define STATEMENTS_EACH(entry, loader) VEC_EACH (entry, &(loader)->loaded->certificate.statements)

static void note_statements(Loader *loader) {
    Cells *cells = loader->cells;
    loader->given = ARENA_NEW(&loader->arena, const Entry *, cells->first[cells->model->decls.count]);
    STATEMENTS_EACH(entry, loader) {
        uint32_t decl;
        bool gives =
            entry->keyword == KEY_VALUE || entry->keyword == KEY_DEFINED || entry->keyword == KEY_EXISTS;
        const Node **cell = gives ? terms_cell(&loader->terms, entry->fields[0], &decl) : NULL;
        loader->has_quantifier |= entry->keyword == KEY_EXISTS;
        if (cell)
            loader->given[cell - cells->nodes] = entry;
    }
}

static void declare_open(Loader *loader, bool also_defined) {
    Cells *cells = loader->cells;
    for (uint32_t decl = 0; decl < cells->model->decls.count; decl++) {
        if (loader->is_new[decl] || !cells_is_open(cells, decl))
            continue;
        const Entry *given = loader->given[cells->first[decl]];
        if (also_defined || !given || given->keyword == KEY_EXISTS)
            cells_declare(cells, decl);
    }
}

static bool is_given(const Loader *loader, uint32_t decl, Keyword keyword) {
    const Entry *given = loader->given[loader->cells->first[decl]];
    return given && given->keyword == keyword;
}

/* A column of a decomposed table would be defined by the row number, which nothing else may read. Declared,
 * it is settled to its value instead. */
static void declare_columns(Loader *loader) {
    Indices results = {0};
    Indices needs = {0};
    for (uint32_t i = 0; loader->has_quantifier && i < loader->loaded->input.constraints.count; i++) {
        results.count = needs.count = 0;
        constraint_variables(&loader->translator, i, &results, &needs);
        bool reads_row = false;
        VEC_EACH (decl, &needs)
            reads_row |= is_given(loader, *decl, KEY_EXISTS);
        VEC_EACH (decl, &results)
            if (reads_row && is_given(loader, *decl, KEY_VALUE) && cells_is_open(loader->cells, *decl))
                cells_declare(loader->cells, *decl);
    }
    VEC_FREE(&results);
    VEC_FREE(&needs);
}

static void read_model(Loader *loader) {
    Claims *claims = loader->claims;
    const Model *model = loader->cells->model;
    declare_columns(loader);
    declare_open(loader, false);
    if (!loader->has_quantifier)
        claims->any_time =
            dag_variable(loader->dag, intset_range(&loader->cells->arena, -INFINITE, INFINITE), NULL);
    loader->translator.any_time = claims->any_time;
    translate_model(&loader->translator, (uint32_t)loader->loaded->input.constraints.count,
                    &claims->written.facts);
    loader->translator.any_time = NULL;
    declare_open(loader, true);
    const Expr *goal =
        model->solve.goal == GOAL_SATISFY ? NULL : model_resolve(model, &model->solve.objective);
    claims->objective = loader->dag->zero;
    if (goal && goal->kind == EXPR_DECL)
        claims->objective = node_affine(loader->dag, model->solve.goal == GOAL_MAXIMIZE ? -1 : 1,
                                        loader->cells->nodes[loader->cells->first[goal->decl]], 0);
    theory_index(&claims->written, loader->dag, &(Nodes){&claims->objective, 1, 1});
}

static IntSet domain_of(const Dag *dag, const Node *variable) {
    return dag->variables.items[variable->constant].domain;
}

/* That the value is in the variable's domain. Where it may pass a bound, the likely reason is spelled out
 * too: the old value is beyond it. */
static const Node *stays_in_domain(Dag *dag, const Node *variable, const Node *value) {
    const Node *inside = node_in(dag, value, domain_of(dag, variable));
    if (inside == dag->one || domain_of(dag, variable).count > 1)
        return inside;
    return node_and(
        dag,
        node_or(dag, node_between(dag, value, variable->bounds.lo, INFINITE), node_le(dag, variable, value)),
        node_or(dag, node_between(dag, value, -INFINITE, variable->bounds.hi),
                node_le(dag, value, variable)));
}

static void settle_cell(Loader *loader, const Node *variable, const Entry *given, uint32_t offset) {
    Claims *claims = loader->claims;
    claims->is_partial |= given->keyword == KEY_DEFINED;
    if (given->keyword == KEY_EXISTS)
        VEC_PUSH(&loader->chosen, variable);
    if (given->keyword != KEY_VALUE)
        return;
    const Node *value = terms_node(&loader->terms, given->fields[1]);
    replacement_bind(&claims->settling, variable, value);
    facts_add(&claims->side_conditions, (Fact){stays_in_domain(loader->dag, variable, value), offset, false});
    facts_add(&claims->settled.facts,
              (Fact){node_in(loader->dag, value, domain_of(loader->dag, variable)), offset, false});
}

static void narrow_cell(Loader *loader, const Entry *entry) {
    uint32_t decl;
    const Node **cell = terms_cell(&loader->terms, entry->fields[0], &decl);
    if (!cell || !*cell || (*cell)->kind != NODE_VAR)
        return;
    Variable wide = loader->dag->variables.items[(*cell)->constant];
    IntSet domain = intset_intersect(&loader->cells->arena, wide.domain, terms_set(&loader->terms, entry));
    if (domain.count == 0 || intset_bounds(domain).lo == INFINITE || intset_bounds(domain).hi == -INFINITE) {
        terms_mismatch(&loader->terms, entry, "the variable has none of these values");
        return;
    }
    const Node *settled = replaced(&loader->claims->settling, *cell);
    if (settled != *cell || memo_get(&loader->claims->settling.images, *cell))
        return;
    uint32_t offset = loader->cells->model->decls.items[decl].offset;
    facts_add(&loader->claims->side_conditions, (Fact){node_in(loader->dag, *cell, domain), offset, false});
    replacement_bind(&loader->narrowing, *cell, dag_variable(loader->dag, domain, wide.name));
}

static void read_settling(Loader *loader) {
    const Cells *cells = loader->cells;
    for (uint32_t decl = 0; decl < cells->model->decls.count; decl++)
        for (uint32_t cell = cells->first[decl]; cells->declared[decl] && cell < cells->first[decl + 1];
             cell++)
            if (loader->given[cell] && cells->nodes[cell]->kind == NODE_VAR)
                settle_cell(loader, cells->nodes[cell], loader->given[cell],
                            cells->model->decls.items[decl].offset);
    STATEMENTS_EACH(entry, loader)
    if (entry->keyword == KEY_DOMAIN)
        narrow_cell(loader, entry);
}

/* The node's value in a settled solution. */
static const Node *settle(Loader *loader, const Node *node) {
    node = replaced(&loader->claims->settling, node);
    return loader->narrowing.images.entries.count ? replaced(&loader->narrowing, node) : node;
}

/* A new variable is what the first constraint on it makes it, or else what the certificate says, or else any
 * value that fits. All three are ways to choose it, so none needs a proof. */
static void choose_new(Loader *loader, uint32_t decl, uint32_t offset, Nodes *open) {
    Cells *cells = loader->cells;
    const Node **cell = &cells->nodes[cells->first[decl]];
    const Entry *given = loader->given[cells->first[decl]];
    if (*cell)
        return;
    if (given && given->keyword == KEY_VALUE) {
        *cell = terms_node(&loader->terms, given->fields[1]);
        facts_add(&loader->additions,
                  (Fact){node_in(loader->dag, *cell, cells->domains[decl]), offset, false});
    } else {
        cells_declare(cells, decl);
        VEC_PUSH(open, *cell);
    }
}

static void read_additions(Loader *loader) {
    const Model *model = loader->cells->model;
    Nodes open = {0};
    for (uint32_t i = (uint32_t)loader->loaded->input.constraints.count; i < model->constraints.count; i++) {
        if (translate_constraint(&loader->translator, i, &loader->additions))
            continue;
        Indices decls = {0};
        constraint_variables(&loader->translator, i, &decls, &decls);
        VEC_EACH (decl, &decls)
            choose_new(loader, *decl, model->constraints.items[i].offset, &open);
        VEC_FREE(&decls);
        translate_constraint(&loader->translator, i, &loader->additions);
    }
    eliminate_variables(loader->dag, &open, &loader->additions);
    VEC_FREE(&open);
}

/* In strict mode every best solution must survive, and not only the settled ones. */
static void settle_facts(Loader *loader) {
    Claims *claims = loader->claims;
    Dag *dag = loader->dag;
    Facts domains = claims->settled.facts;
    claims->settled.facts = (Facts){0};
    VEC_EACH (fact, &domains)
        facts_add(&claims->settled.facts,
                  (Fact){replaced(&loader->narrowing, fact->node), fact->offset, false});
    VEC_FREE(&domains);
    VEC_EACH (fact, &claims->written.facts)
        facts_add(&claims->settled.facts, (Fact){settle(loader, fact->node), fact->offset, fact->implied});
    VEC_EACH (fact, &loader->additions) {
        if (fact->implied)
            continue;
        facts_add(&claims->additions, (Fact){settle(loader, fact->node), fact->offset, false});
        const Node *image = replaced(&claims->settling, fact->node);
        if (claims->is_strict && image != fact->node)
            facts_add(&claims->side_conditions,
                      (Fact){node_or(dag, node_not(dag, image), fact->node), fact->offset, false});
    }
    VEC_EACH (variable, &loader->chosen)
        *variable = settle(loader, *variable);
    size_t wanted = loader->chosen.count;
    claims->has_choices = wanted > 0;
    eliminate_variables(dag, &loader->chosen, &claims->settled.facts);
    claims->is_partial |= loader->chosen.count < wanted;
    STATEMENTS_EACH(entry, loader)
    if (entry->keyword == KEY_NUMBERING && !loader->terms.mismatched)
        load_numbering(loader, entry);
}

const Node *loader_term(Loader *loader, int64_t term) {
    return settle(loader, terms_node(&loader->terms, term));
}

static void read_witness(Loader *loader, const Entry *entry, Memo *seen) {
    const Loaded *loaded = loader->loaded;
    size_t count = entry->keyword == KEY_WITNESS ? entry->count / 2 - 1 : 0;
    Change *changes = ARENA_NEW(&loader->cells->arena, Change, count);
    memo_clear(seen);
    for (size_t i = 0; i < count; i++) {
        changes[i] = (Change){loader_term(loader, entry->fields[2 * i + 2]),
                              loader_term(loader, entry->fields[2 * i + 3])};
        if (changes[i].variable->kind != NODE_VAR || memo_get(seen, changes[i].variable))
            terms_mismatch(&loader->terms, entry, "this changes a variable twice, or one that is not free");
        memo_set(seen, changes[i].variable, changes[i].variable);
    }
    if (entry->fields[0] < 1 || entry->fields[0] > loaded->certificate.added) {
        terms_mismatch(&loader->terms, entry, "no added constraint has this number");
        return;
    }
    const Node *condition = loader_term(loader, entry->fields[1]);
    condition = node_all(loader->dag, &condition, 1);
    uint32_t offset =
        loaded->output.constraints.items[loaded->input.constraints.count + (size_t)entry->fields[0] - 1]
            .offset;
    VEC_PUSH(
        &loader->claims->witnesses,
        (Witness){entry->word, offset, condition, node_not(loader->dag, condition), changes, count, 0, {0}});
    if (entry->keyword == KEY_REVERSAL)
        load_reversal(loader, entry, &VEC_LAST(&loader->claims->witnesses));
}

/* A level without a lower bound could fall for ever, and then no solution would be the first. */
static void read_order_and_witnesses(Loader *loader) {
    Claims *claims = loader->claims;
    Memo seen = {0};
    const Node *objective = settle(loader, claims->objective);
    VEC_PUSH(&claims->order, objective);
    STATEMENTS_EACH(entry, loader) {
        if (entry->keyword == KEY_WITNESS || entry->keyword == KEY_REVERSAL)
            read_witness(loader, entry, &seen);
        if (entry->keyword >= KEY_CIRCUIT)
            load_tour(loader, entry);
        if (entry->keyword != KEY_LEVEL || claims->is_strict)
            continue;
        const Node *level = loader_term(loader, entry->fields[0]);
        if (is_infinite(level->bounds.lo))
            terms_mismatch(&loader->terms, entry, "this level has no lower bound");
        VEC_PUSH(&claims->order, level);
    }
    VEC_FREE(&seen.entries);
}

/* The facts no longer say what such a variable is, so nothing else may read it. */
static void check_chosen(Loader *loader) {
    Claims *claims = loader->claims;
    Memo seen = {0};
    Nodes read = {0};
    VEC_EACH (level, &claims->order)
        nodes_below(*level, &seen, &read);
    VEC_EACH (fact, &claims->additions)
        nodes_below(fact->node, &seen, &read);
    VEC_EACH (witness, &claims->witnesses) {
        nodes_below(witness->condition, &seen, &read);
        for (size_t i = 0; i < witness->count; i++)
            nodes_below(witness->changes[i].image, &seen, &read);
    }
    VEC_EACH (tour, &claims->tours)
        VEC_EACH (stop, &tour->stops) {
            nodes_below(stop->next, &seen, &read);
            nodes_below(stop->previous ? stop->previous : stop->next, &seen, &read);
        }
    VEC_EACH (variable, &loader->chosen)
        if (memo_get(&seen, *variable))
            terms_mismatch(
                &loader->terms, &(Entry){0},
                "a variable under 'exists' or 'numbering' is read outside the input's constraints");
    VEC_FREE(&seen.entries);
    VEC_FREE(&read);
}

static int compare_witnesses(const void *left, const void *right) {
    const Witness *a = left;
    const Witness *b = right;
    return a->offset != b->offset ? compare64(a->offset, b->offset)
                                  : compare64(a->condition->id, b->condition->id);
}

static void index_theories(Loader *loader) {
    Claims *claims = loader->claims;
    VEC_SORT(&claims->witnesses, compare_witnesses);
    theory_index(&claims->settled, loader->dag, &claims->order);
    VEC_EACH (fact, &claims->settled.facts)
        VEC_PUSH(&claims->posted.facts, *fact);
    VEC_EACH (witness, &claims->witnesses)
        facts_add(&claims->posted.facts, (Fact){witness->negation, witness->offset, false});
    theory_index(&claims->posted, loader->dag, &(Nodes){0});
    size_t kept = 0;
    VEC_EACH (fact, &claims->additions)
        if (!theory_fact(&claims->posted, fact->node))
            claims->additions.items[kept++] = *fact;
    claims->additions.count = kept;
}

static Status build_claims(Loader *loader, Text *error) {
    static void (*const steps[])(Loader *) = {note_statements, read_model,     read_settling,
                                              read_additions,  settle_facts,   read_order_and_witnesses,
                                              check_chosen,    index_theories, load_tour_lemmas};
    Loaded *loaded = loader->loaded;
    dag_init(loader->dag);
    cells_init(loader->cells, loader->dag, &loaded->output);
    translator_init(&loader->translator, loader->cells);
    loader->terms = (TermReader){&loaded->certificate,
                                 &loader->names,
                                 loader->cells,
                                 error,
                                 ARENA_NEW(&loader->arena, const Node *, loaded->certificate.terms.count),
                                 false};
    loader->narrowing = (Replacement){.dag = loader->dag};
    loader->claims->settling = (Replacement){.dag = loader->dag, .theory = &loader->claims->written};
    for (size_t i = 0; i < COUNT_OF(steps) && !loader->terms.mismatched; i++)
        steps[i](loader);
    loaded->is_unknown = loader->translator.is_unknown;
    translator_free(&loader->translator);
    replacement_free(&loader->narrowing);
    VEC_FREE(&loader->chosen);
    VEC_FREE(&loader->additions);
    return loader->terms.mismatched && !loader->dag->failed ? STATUS_BAD_INPUT : STATUS_DONE;
}

static Status check_files(Loader *loader, const Source *input, const Source *output, Text *error) {
    const Loaded *loaded = loader->loaded;
    const Certificate *certificate = &loaded->certificate;
    unsigned hash;
    HASH_FNV(text_string(&input->text), input->text.length, hash);
    if (certificate->input_length != (int64_t)input->text.length || certificate->input_hash != hash) {
        source_error(certificate->source, 0, error, "this certificate was written for another input than %s",
                     input->name);
        return STATUS_BAD_INPUT;
    }
    if (!is_extension((Parsed){input, &loaded->input}, (Parsed){output, &loaded->output}, &loader->names,
                      loader->is_new, error))
        return STATUS_CONTRADICTION;
    size_t added = loaded->output.constraints.count - loaded->input.constraints.count;
    if (certificate->added == (int64_t)added)
        return STATUS_DONE;
    source_error(output, loaded->output.solve.offset, error,
                 "the number of added constraints is %zu, but the certificate accounts for %lld", added,
                 (long long)certificate->added);
    return STATUS_CONTRADICTION;
}

Status load_claims(Loaded *loaded, Source *input, Source *output, const Source *certificate, bool strict,
                   Text *error) {
    Status status = model_parse(&loaded->input, input, error);
    if (status == STATUS_DONE)
        status = model_parse(&loaded->output, output, error);
    if (status == STATUS_DONE)
        status = certificate_read(&loaded->certificate, certificate, error);
    if (status != STATUS_DONE)
        return status;
    Loader loader = {.loaded = loaded,
                     .claims = &loaded->claims,
                     .dag = &loaded->claims.dag,
                     .cells = &loaded->cells,
                     .names = {.model = &loaded->output}};
    loaded->claims.is_strict = strict || loaded->certificate.strict;
    loader.is_new = ARENA_NEW(&loader.arena, bool, loaded->output.decls.count);
    for (uint32_t i = 0; i < loaded->output.decls.count; i++) {
        const char *name = loaded->output.decls.items[i].name;
        names_add(&loader.names, (Name){name, strlen(name)}, i);
    }
    status = check_files(&loader, input, output, error);
    if (status == STATUS_DONE && (loaded->certificate.added || loaded->certificate.statements.count))
        status = build_claims(&loader, error);
    names_free(&loader.names);
    arena_free(&loader.arena);
    return status;
}

void loaded_free(Loaded *loaded) {
    Claims *claims = &loaded->claims;
    theory_free(&claims->written);
    theory_free(&claims->settled);
    theory_free(&claims->posted);
    VEC_EACH (theory, &claims->theories)
        theory_free(*theory);
    VEC_EACH (tour, &claims->tours)
        tour_free(tour);
    VEC_FREE(&claims->theories);
    VEC_FREE(&claims->tours);
    VEC_FREE(&claims->lemmas);
    replacement_free(&claims->settling);
    VEC_FREE(&claims->side_conditions);
    VEC_FREE(&claims->order);
    VEC_FREE(&claims->witnesses);
    VEC_FREE(&claims->additions);
    dag_free(&claims->dag);
    cells_free(&loaded->cells);
    certificate_free(&loaded->certificate);
    model_free(&loaded->input);
    model_free(&loaded->output);
}
