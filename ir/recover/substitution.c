/* Replacing decisions by terms. Replacements may refer to one another, in chains of any length, so the walk
 * keeps its own stack. */
#include "ir/recover/recovery.h"

typedef struct {
    const Term *term;
    uint32_t next; /* the operand to visit */
} Visit;

typedef struct {
    Recovery *recovery;
    const Term **replacements;
    const Term **images; /* per term; NULL until known */
    bool *open;
    VEC(Visit) stack;
    Terms operands;
} Walk;

void substitution_begin(Substitution *substitution, const Recovery *recovery, bool exact) {
    size_t constraints = recovery->problem->constraints.count;
    *substitution =
        (Substitution){heap_array(recovery->store->decisions.count, sizeof(const Term *)),
                       heap_array(constraints, sizeof(uint32_t)), recovery->store->decisions.count, exact};
    for (size_t i = 0; i < constraints; i++)
        substitution->owners[i] = NO_INDEX;
}

static const Term *operand(const Walk *walk, const Term *term, size_t i) {
    if (term->op == OP_VAR)
        return i == 0 ? walk->replacements[term->constant] : NULL;
    return i < term->count ? term_part(term, i) : NULL;
}

static const Term *image_from_operands(Walk *walk, const Term *term) {
    if (term->op == OP_VAR) {
        const Term *replacement = walk->replacements[term->constant];
        if (replacement &&
            definition_is_affordable(walk->recovery, walk->images[replacement->id], replacement->count))
            return walk->images[replacement->id];
        walk->replacements[term->constant] = NULL;
        return term;
    }
    bool changed = false;
    walk->operands.count = 0;
    for (size_t i = 0; i < term->count; i++) {
        VEC_PUSH(&walk->operands, walk->images[term_part(term, i)->id]);
        changed |= VEC_LAST(&walk->operands) != term_part(term, i);
    }
    return changed ? term_rebuild(walk->recovery->store, term, walk->operands.items) : term;
}

/* Every cycle runs through a replacement; the innermost is given up. */
static void break_cycle(Walk *walk) {
    while (VEC_LAST(&walk->stack).term->op != OP_VAR)
        walk->open[VEC_POP(&walk->stack).term->id] = false;
    walk->replacements[VEC_LAST(&walk->stack).term->constant] = NULL;
}

static const Term *image_of(Walk *walk, const Term *start) {
    if (!walk->images[start->id])
        VEC_PUSH(&walk->stack, (Visit){start, 0});
    while (walk->stack.count) {
        const Term *term = VEC_LAST(&walk->stack).term;
        const Term *next = operand(walk, term, VEC_LAST(&walk->stack).next++);
        walk->open[term->id] = next != NULL;
        walk->recovery->store->work++;
        if (!recovery_continues(walk->recovery)) {
            walk->stack.count = 0;
            return start;
        }
        if (!next) {
            walk->images[term->id] = image_from_operands(walk, term);
            walk->stack.count--;
        } else if (walk->open[next->id]) {
            break_cycle(walk);
        } else if (!walk->images[next->id]) {
            VEC_PUSH(&walk->stack, (Visit){next, 0});
        }
    }
    return walk->images[start->id];
}

static void rewrite_problem(Walk *walk, const Substitution *substitution) {
    Recovery *recovery = walk->recovery;
    Problem *problem = recovery->problem;
    Constraints before = constraints_take(recovery);
    for (size_t i = 0; i < before.count; i++) {
        Constraint constraint = before.items[i];
        if (substitution->owners[i] == NO_INDEX || !walk->replacements[substitution->owners[i]])
            constraints_add(recovery,
                            (Constraint){image_of(walk, constraint.term), constraint.item, constraint.decl});
    }
    VEC_FREE(&before);
    VEC_EACH (decision, &recovery->store->decisions) {
        if (!walk->replacements[decision->term->constant])
            continue;
        constraints_add_domain(recovery, image_of(walk, decision->term), decision->decl, decision->domain,
                               ANY_VALUE);
        decision->retired = true;
        decision->movable = false;
    }
    if (problem->objective)
        problem->objective = image_of(walk, problem->objective);
    for (size_t cell = 0; cell < problem_cell_count(problem); cell++) {
        const Term *image = image_of(walk, problem->cell_terms[cell]);
        problem->cell_exact[cell] &= substitution->exact || image == problem->cell_terms[cell];
        problem->cell_terms[cell] = image;
    }
    constraints_drop_repeats(recovery);
}

bool substitution_finish(Substitution *substitution, Recovery *recovery) {
    size_t terms = recovery->store->terms.count;
    size_t decisions = recovery->store->decisions.count;
    substitution->replacements =
        heap_resize((void *)substitution->replacements, decisions + 1, sizeof(const Term *));
    for (size_t i = substitution->count; i < decisions; i++)
        substitution->replacements[i] = NULL;
    Walk walk = {.recovery = recovery,
                 .replacements = substitution->replacements,
                 .images = heap_array(terms, sizeof(const Term *)),
                 .open = heap_array(terms, sizeof(bool))};
    /* Replacements may take a third of the memory that is left; the constraints will need theirs. */
    int64_t bytes_end = recovery->store->bytes + (recovery->store->byte_limit - recovery->store->bytes) / 3;
    bool any = false;
    for (uint32_t i = 0; i < recovery->store->decisions.count; i++) {
        if (recovery->store->bytes > bytes_end && !walk.images[problem_variable(recovery->problem, i)->id])
            walk.replacements[i] = NULL;
        if (walk.replacements[i])
            image_of(&walk, problem_variable(recovery->problem, i));
        any |= walk.replacements[i] != NULL;
    }
    if (any)
        rewrite_problem(&walk, substitution);
    VEC_FREE(&walk.stack);
    VEC_FREE(&walk.operands);
    free((void *)walk.images);
    free(walk.open);
    free((void *)substitution->replacements);
    free(substitution->owners);
    return any;
}
