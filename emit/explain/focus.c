#include "emit/explain/focus.h"

#include <string.h>

static bool equal_but_for_spaces(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static bool is_called(const Account *account, uint32_t decl, const char *name, Text *scratch) {
    const Naming *names = &account->printer->names;
    const Entity *entity = naming_entity(names, decl);
    text_clear(scratch);
    naming_write(scratch, names, decl);
    if (equal_but_for_spaces(scratch->bytes, name))
        return true;
    text_clear(scratch);
    print_start(account->printer, scratch, SIZE_MAX);
    print_variable(account->printer, decl);
    return equal_but_for_spaces(scratch->bytes, name) || (entity && strcmp(entity->name, name) == 0) ||
           strcmp(account->model->decls.items[decl].name, name) == 0;
}

/* Marks the terms that the variables of that name stand for. */
static bool mark_named(bool *marks, const Account *account, const char *name) {
    const Problem *problem = account->problem;
    Text scratch = {0};
    bool found = false;
    for (uint32_t decl = 0; decl < account->model->decls.count; decl++) {
        if (!is_called(account, decl, name, &scratch))
            continue;
        found = true;
        for (uint32_t cell = problem->first_cell[decl]; cell < problem->first_cell[decl + 1]; cell++)
            if (problem->cell_terms[cell])
                marks[problem->cell_terms[cell]->id] = true;
    }
    text_free(&scratch);
    return found;
}

/* Moves the marks down to the decisions, and from there up to every term over one of those. */
static void spread(bool *marks, const Store *store) {
    for (size_t id = store->terms.count; id-- > 0;) {
        const Term *term = store->terms.items[id];
        for (size_t i = 0; marks[id] && i < term->count; i++)
            marks[term_part(term, i)->id] = true;
        marks[id] &= term->op == OP_VAR;
    }
    VEC_EACH (term, &store->terms)
        for (size_t i = 0; i < (*term)->count; i++)
            marks[(*term)->id] |= marks[term_part(*term, i)->id];
}

static bool is_marked(const bool *marks, const Problem *problem, const Breaker *breaker) {
    for (size_t i = 0; i < breaker->mapping.count; i++)
        if (marks[problem_variable(problem, breaker->mapping.moves[i].decision)->id])
            return true;
    return marks[breaker->db->id];
}

bool focus_on(Indices *chosen, const Account *account, const char *name) {
    if (!account->plan)
        return true;
    const Store *store = &account->problem->store;
    bool *marks = heap_array(store->terms.count, sizeof(bool));
    bool found = !name || mark_named(marks, account, name);
    spread(marks, store);
    for (uint32_t i = 0; i < account_posted(account); i++)
        if (!name || is_marked(marks, account->problem, &account->plan->breakers.items[i]))
            VEC_PUSH(chosen, i);
    free(marks);
    return found;
}
