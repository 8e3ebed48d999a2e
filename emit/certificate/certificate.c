/* Each term is written once, before the first line that names it. */
#include "emit/certificate/certificate.h"

#include "ir/numbering.h"
#include "ir/term/globals.h"
#include "rewrite/plan.h"

typedef struct {
    Text *out;
    const Problem *problem;
    const Store *store;
    size_t labels;
    size_t *term_label, *data_label, *cell_label; /* 0 until written */
    bool *has_global;                             /* per term; the format has no globals */
    const Numbering **numbering_of;               /* per decision, or NULL */
    const Tour *tour;                             /* the latest that was written */
} Writer;

static void add_number(Text *out, int64_t number) {
    text_add(out, " ");
    text_add_int(out, number);
}

static void add_label(Text *out, size_t label) {
    text_add(out, " t");
    text_add_int(out, (int64_t)label);
}

static void add_word(Text *out, const char *word) {
    text_add(out, " ");
    for (; *word; word++) {
        if ((unsigned char)*word <= ' ' || *word == '%')
            text_format(out, "%%%02x", *word);
        else
            text_append(out, word, 1);
    }
}

static void add_set(Text *out, IntSet set) {
    for (size_t i = 0; i < 2 * set.count; i++) {
        int64_t end = i % 2 ? set.ranges[i / 2].hi : set.ranges[i / 2].lo;
        if (is_infinite(end))
            text_add(out, end < 0 ? " -inf" : " inf");
        else
            add_number(out, end);
    }
}

/* Starts the line of the next term, and returns its label. */
static size_t open_term(Writer *writer, const char *keyword) {
    text_format(writer->out, "t%zu %s", ++writer->labels, keyword);
    return writer->labels;
}

static size_t close_line(Writer *writer) {
    text_add(writer->out, "\n");
    return writer->labels;
}

static size_t write_variable(Writer *writer, const char *name) {
    open_term(writer, "var");
    add_word(writer->out, name);
    return close_line(writer);
}

static size_t write_cell(Writer *writer, uint32_t decl, size_t place) {
    const Decl *declared = &writer->problem->model->decls.items[decl];
    size_t *label = &writer->cell_label[writer->problem->first_cell[decl] + place];
    if (*label)
        return *label;
    if (declared->type != TYPE_SET)
        return *label = write_variable(writer, declared->name);
    open_term(writer, "member");
    add_number(writer->out, intset_nth(writer->problem->domains[decl], (int64_t)place));
    add_word(writer->out, declared->name);
    return *label = close_line(writer);
}

/* Which of its variable's cells the decision is. */
static size_t place_of(const Problem *problem, const Decision *decision) {
    size_t place = 0;
    while (decision->kind == DECISION_MEMBER &&
           intset_nth(problem->domains[decision->decl], (int64_t)place) < decision->member)
        place++;
    return place;
}

static size_t write_data(Writer *writer, const Data *data) {
    if (!writer->data_label[data->id]) {
        open_term(writer, "array");
        for (size_t i = 0; i < data->count; i++)
            add_number(writer->out, data->values[i]);
        writer->data_label[data->id] = close_line(writer);
    }
    return writer->data_label[data->id];
}

static size_t label_of(const Writer *writer, const Term *term, size_t part) {
    return writer->term_label[term_part(term, part)->id];
}

static size_t write_table(Writer *writer, const Term *term) {
    size_t index = label_of(writer, term, 0);
    int64_t first = term->constant;
    if (term->op == OP_TABLE2) {
        Range columns = term_part(term, 1)->bounds;
        open_term(writer, "sum");
        text_format(writer->out, " 0 %lld t%zu 1 t%zu", (long long)range_span(columns), index,
                    label_of(writer, term, 1));
        index = close_line(writer);
        first = term_part(term, 0)->bounds.lo * range_span(columns) + columns.lo;
    }
    size_t data = write_data(writer, term->data);
    open_term(writer, "table");
    text_format(writer->out, " t%zu %lld t%zu", index, (long long)first, data);
    return close_line(writer);
}

static size_t write_operator(Writer *writer, const Term *term) {
    static const char *const keywords[] = {
        [OP_CONST] = "sum", [OP_SUM] = "sum",         [OP_IN] = "in",       [OP_MIN] = "min",
        [OP_MAX] = "max",   [OP_ELEMENT] = "element", [OP_TIMES] = "times", [OP_DIV] = "div",
        [OP_MOD] = "mod",   [OP_POW] = "pow",         [OP_ABS] = "abs",     [OP_INDEX] = "first"};
    open_term(writer, keywords[term->op]);
    if (term->op == OP_CONST || term->op == OP_SUM)
        add_number(writer->out, term->constant);
    for (size_t i = 0; i < term->count; i++) {
        if (term->op == OP_SUM)
            add_number(writer->out, term->parts[i].coef);
        add_label(writer->out, label_of(writer, term, i));
        if (term->op == OP_ELEMENT && i == 0)
            add_number(writer->out, term->constant);
    }
    if (term->op == OP_IN)
        add_set(writer->out, term_set(term));
    return close_line(writer);
}

static size_t write_term(Writer *writer, const Term *term) {
    size_t *label = &writer->term_label[term->id];
    if (*label)
        return *label;
    for (size_t i = 0; i < term->count; i++)
        write_term(writer, term_part(term, i));
    if (term->op == OP_VAR) {
        const Decision *decision = store_at(writer->store, term->support[0]);
        return *label = write_cell(writer, decision->decl, place_of(writer->problem, decision));
    }
    return *label = term->op == OP_TABLE || term->op == OP_TABLE2 ? write_table(writer, term)
                                                                  : write_operator(writer, term);
}

static void write_value(Writer *writer, size_t variable, const Term *term) {
    if (writer->has_global[term->id])
        text_format(writer->out, "defined t%zu\n", variable);
    else
        text_format(writer->out, "value t%zu t%zu\n", variable, write_term(writer, term));
}

/* A decision that was retired without a replacement is the row number of a table, or numbers a circuit. The
 * format cannot say how a subcircuit is numbered. */
static void write_role(Writer *writer, uint32_t decl, size_t place) {
    const Problem *problem = writer->problem;
    const Term *term = problem->cell_terms[problem->first_cell[decl] + place];
    const Decision *decision = term->op == OP_VAR ? store_at(writer->store, term->support[0]) : NULL;
    if (!decision || decision->decl != decl || place_of(problem, decision) != place) {
        if (problem->model->decls.items[decl].type == TYPE_SET || intset_size(problem->domains[decl]) > 1)
            write_value(writer, write_cell(writer, decl, place), term);
    } else if (decision->retired) {
        const Numbering *numbering = writer->numbering_of[term->support[0]];
        if (!numbering || numbering->is_partial)
            text_format(writer->out, "%s t%zu\n", numbering ? "defined" : "exists",
                        write_cell(writer, decl, place));
    } else if (decision->kind == DECISION_INT && !intset_equal(decision->domain, problem->domains[decl])) {
        text_format(writer->out, "domain t%zu", write_cell(writer, decl, place));
        add_set(writer->out, decision->domain);
        close_line(writer);
    }
}

static size_t write_decision(Writer *writer, uint32_t decision) {
    return write_term(writer, problem_variable(writer->problem, decision));
}

/* Ends the line, which could not be written while its terms were, and frees it. */
static void write_line(Writer *writer, Text *line) {
    text_format(writer->out, "%s\n", line->bytes);
    text_free(line);
}

static void note_numbering(Writer *writer, const Numbering *numbering) {
    for (size_t i = 0; i < numbering->count; i++)
        if (numbering->order[i]->arity)
            writer->numbering_of[numbering->order[i]->support[0]] = numbering;
    if (numbering->last)
        writer->numbering_of[numbering->last->support[0]] = numbering;
}

static void write_numbering(Writer *writer, const Numbering *numbering) {
    Text line = {0};
    text_format(&line, "numbering %lld", (long long)numbering->first);
    for (size_t i = 0; i < numbering->count; i++) {
        add_label(&line, write_term(writer, numbering->successors[i]));
        add_label(&line, write_term(writer, numbering->order[i]));
    }
    write_line(writer, &line);
}

static void write_tour(Writer *writer, const Tour *tour) {
    const Term *list = term_part(tour->circuit, 0);
    int64_t first = INFINITE;
    for (size_t i = 0; i < list->count; i++)
        first = min64(first, list_field(list, i, 1)->constant);
    Text line = {0};
    text_format(&line, "%s %lld", term_is_global(tour->circuit, GLOBAL_CIRCUIT) ? "circuit" : "subcircuit",
                (long long)first);
    for (int64_t label = first; label < first + list->count; label++)
        add_label(&line, write_term(writer, list_labelled(list, label)));
    write_line(writer, &line);
    for (const TourNode *node = tour->nodes; node < tour->nodes + tour->count; node++) {
        size_t successor = write_decision(writer, node->successor);
        if (node->is_depot)
            text_format(writer->out, "depot t%zu\n", successor);
        if (node->predecessor != NO_INDEX)
            text_format(writer->out, "predecessor t%zu t%zu %lld\n", successor,
                        write_decision(writer, node->predecessor), (long long)node->exit);
    }
    writer->tour = tour;
}

static void mark_moved(const Mapping *mapping, bool *is_moved) {
    for (size_t i = 0; i < mapping->count; i++)
        is_moved[mapping->moves[i].decision] = true;
    for (size_t i = 0; mapping->reversal && i < mapping->reversal->tour->count; i++) {
        const TourNode *node = &mapping->reversal->tour->nodes[i];
        is_moved[node->successor] = true;
        if (node->predecessor != NO_INDEX)
            is_moved[node->predecessor] = true;
    }
}

/* A decision that no witness moves decides nothing, and is left out. */
static void write_order(Writer *writer, const Plan *plan) {
    bool *is_moved = heap_array(writer->store->decisions.count, sizeof(bool));
    VEC_EACH (breaker, &plan->breakers)
        mark_moved(&breaker->mapping, is_moved);
    VEC_EACH (sum, &plan->order.sums)
        text_format(writer->out, "level t%zu\n", write_term(writer, *sum));
    VEC_EACH (key, &plan->order.keys) {
        if (!is_moved[key->decision])
            continue;
        size_t level = write_term(writer, key->preference ? key->preference
                                                          : problem_variable(writer->problem, key->decision));
        if (!key->preference && key->descending) {
            open_term(writer, "sum 0 -1");
            add_label(writer->out, level);
            level = close_line(writer);
        }
        text_format(writer->out, "level t%zu\n", level);
    }
    free(is_moved);
}

static void write_witness(Writer *writer, const Breaker *breaker, size_t first_constraint) {
    Text line = {0};
    const Reversal *reversal = breaker->mapping.reversal;
    if (reversal && (!writer->tour || reversal->tour != writer->tour))
        write_tour(writer, reversal->tour);
    size_t kept = write_term(writer, breaker->db);
    open_term(writer, "sum 1 -1");
    add_label(writer->out, kept);
    text_format(&line, "%s %s %zu t%zu", reversal ? "reversal" : "witness",
                family_name(breaker->mapping.family), first_constraint + 1, close_line(writer));
    for (size_t i = 0; reversal && i < 2; i++)
        add_label(&line,
                  write_decision(writer, reversal->tour->nodes[i ? reversal->c : reversal->a].successor));
    for (size_t i = 0; i < breaker->mapping.count; i++) {
        add_label(&line, write_decision(writer, breaker->mapping.moves[i].decision));
        add_label(&line, write_term(writer, breaker->mapping.moves[i].image));
    }
    write_line(writer, &line);
}

static void write_body(Text *out, const Additions *additions, const Problem *problem, const Plan *plan) {
    const Store *store = &problem->store;
    Arena arena = {0};
    Writer writer = {out,
                     problem,
                     store,
                     0,
                     ARENA_NEW(&arena, size_t, store->terms.count),
                     ARENA_NEW(&arena, size_t, store->data.count),
                     ARENA_NEW(&arena, size_t, problem_cell_count(problem)),
                     ARENA_NEW(&arena, bool, store->terms.count),
                     ARENA_NEW(&arena, const Numbering *, store->decisions.count),
                     NULL};
    for (const Numbering *numbering = problem->numberings; numbering; numbering = numbering->next) {
        note_numbering(&writer, numbering);
        if (!numbering->is_partial)
            write_numbering(&writer, numbering);
    }
    VEC_EACH (term, &store->terms) {
        writer.has_global[(*term)->id] = (*term)->op >= OP_GLOBAL;
        for (size_t i = 0; i < (*term)->count; i++)
            writer.has_global[(*term)->id] |= writer.has_global[term_part(*term, i)->id];
    }
    for (uint32_t decl = 0; decl < problem->model->decls.count; decl++)
        for (size_t i = 0; i < problem->first_cell[decl + 1] - problem->first_cell[decl]; i++)
            write_role(&writer, decl, i);
    VEC_EACH (variable, &additions->variables)
        if (variable->term && !variable->is_bool)
            write_value(&writer, write_variable(&writer, variable->name), variable->term);
    write_order(&writer, plan);
    VEC_EACH (group, &additions->groups)
        for (size_t i = 0; i < group->count; i++)
            write_witness(&writer, &plan->breakers.items[group->breakers[i]], group->first);
    arena_free(&arena);
}

void write_certificate(Text *out, const Source *source, const Additions *additions, const Problem *problem,
                       const Plan *plan, Mode mode) {
    unsigned hash;
    HASH_FNV(text_string(&source->text), source->text.length, hash);
    text_format(out, "fzndom certificate 1\ninput %zu %u\nadded %zu\n%s", source->text.length, hash,
                additions->constraints.count, mode == MODE_STRICT ? "strict\n" : "");
    if (additions->constraints.count)
        write_body(out, additions, problem, plan);
    text_add(out, "end\n");
}
