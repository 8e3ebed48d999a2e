/* Definitions that carry no mark: an equation is solved for the one variable that plainly is its result. Any
 * variable with a unit coefficient would be right, but a wrong guess would hide the model's symmetries. */
#include "ir/recover/recovery.h"

enum { NO_CLAIM, CLAIM_BY_FORM, CLAIM_UNSEARCHED, CLAIM_INTRODUCED, CLAIM_OBJECTIVE };

typedef struct {
    size_t variables;
    size_t positive;
    int64_t widest; /* the largest span of a part, and how many have it */
    size_t widest_count;
} Shape;

static Shape shape_of(const Term *sum) {
    Shape shape = {0};
    for (size_t i = 0; i < sum->count; i++) {
        int64_t span = range_span(term_part(sum, i)->bounds);
        shape.variables += term_part(sum, i)->op == OP_VAR;
        shape.positive += sum->parts[i].coef > 0;
        shape.widest_count = span > shape.widest ? 1 : shape.widest_count + (span == shape.widest);
        shape.widest = max64(shape.widest, span);
    }
    return shape;
}

static bool stands_alone(const Term *sum, Shape shape, size_t i) {
    return (sum->parts[i].coef > 0 ? shape.positive : sum->count - shape.positive) == 1;
}

static int claim_of(const Recovery *recovery, const Term *sum, Shape shape, size_t i) {
    const Term *part = term_part(sum, i);
    if (part->op != OP_VAR || abs64(sum->parts[i].coef) != 1)
        return NO_CLAIM;
    uint32_t decl = store_at(recovery->store, part->support[0])->decl;
    if (decl == recovery->objective_decl)
        return CLAIM_OBJECTIVE;
    if (recovery->position[decl] == NO_INDEX && decision_decl(recovery, part->support[0])->introduced)
        return CLAIM_INTRODUCED;
    if (is_unsearched(recovery, decl))
        return CLAIM_UNSEARCHED;
    bool widest = shape.widest_count == 1 && range_span(part->bounds) == shape.widest;
    return shape.variables == 1 || (widest && sum->count > 2 && stands_alone(sum, shape, i)) ? CLAIM_BY_FORM
                                                                                             : NO_CLAIM;
}

/* The index of the part to solve for, or the number of parts. */
static size_t result_of(const Recovery *recovery, const Term *sum, const Substitution *substitution) {
    Shape shape = shape_of(sum);
    size_t best = sum->count;
    int best_score = 1;
    for (size_t i = 0; i < sum->count; i++) {
        int claim = claim_of(recovery, sum, shape, i);
        if (claim == NO_CLAIM || substitution->replacements[term_part(sum, i)->support[0]])
            continue;
        int score = 2 * claim + stands_alone(sum, shape, i);
        /* Of two variables that are copies of one another, either will do. */
        if (score >= best_score)
            best = score > best_score || sum->count == 2 ? i : sum->count;
        best_score = score > best_score ? score : best_score;
    }
    return best;
}

static bool has_element(const Term *sum) {
    return sum && sum->count == 2 &&
           (term_part(sum, 0)->op == OP_ELEMENT || term_part(sum, 1)->op == OP_ELEMENT);
}

/* Per term: whether it is an item of an element that is equated with something. In a[i] = a[x[i]], no member
 * of the array is the result of the others. The caller frees it. */
static bool *find_items(const Recovery *recovery) {
    bool *is_item = heap_array(recovery->store->terms.count, sizeof(bool));
    VEC_EACH (constraint, &recovery->problem->constraints) {
        const Term *sum = equated_sum(constraint->term);
        const Term *element = has_element(sum) ? term_part(sum, term_part(sum, 1)->op == OP_ELEMENT) : NULL;
        for (size_t i = 1; element && i < element->count; i++)
            is_item[term_part(element, i)->id] = true;
    }
    return is_item;
}

bool eliminate_by_equations(Recovery *recovery) {
    Store *store = recovery->store;
    Substitution substitution;
    substitution_begin(&substitution, recovery, true);
    bool *is_item = find_items(recovery);
    for (size_t i = 0; i < recovery->problem->constraints.count && recovery_continues(recovery); i++) {
        const Term *constraint = recovery->problem->constraints.items[i].term;
        const Term *sum = equated_sum(constraint);
        size_t slot = sum ? result_of(recovery, sum, &substitution) : 0;
        if (!sum || slot == sum->count)
            continue;
        Part result = sum->parts[slot];
        /* A variable that was made a decision because its definition was too large stays one. */
        if (recovery->definitions[store_at(store, result.term->support[0])->decl].marked && sum->count > 8)
            continue;
        if (has_element(sum) && is_item[result.term->id])
            continue;
        Sum rest = sum_begin(store);
        sum_add(&rest, -result.coef, sum);
        sum_add(&rest, 1, result.term);
        sum_add(&rest, result.coef, term_const(store, term_set(constraint).ranges[0].lo));
        substitution.replacements[result.term->support[0]] = sum_end(&rest);
        substitution.owners[i] = result.term->support[0];
    }
    free(is_item);
    return substitution_finish(&substitution, recovery);
}
