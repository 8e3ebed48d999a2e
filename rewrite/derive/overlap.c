#include "rewrite/derive/conditions.h"

enum { SHORT_SIZE = 32 };

void overlap_free(Overlap *overlap) {
    images_free(&overlap->images);
    VEC_FREE(&overlap->moves);
    VEC_FREE(&overlap->constraints);
}

/* Only a rearrangement of values can take constraints to one another. */
void overlap_begin(Deriver *deriver) {
    const Mapping *mapping = deriver->images.mapping;
    bool rearranges = mapping->count > 1 && deriver->conditions.count > 0;
    for (const Move *move = mapping->moves; rearranges && move < mapping->moves + mapping->count; move++)
        rearranges = move->image->op == OP_VAR ||
                     (term_is_unary(deriver->store, move->image) &&
                      (move->image->op != OP_SUM || term_part(move->image, 0)->op == OP_TABLE ||
                       intset_size(store_at(deriver->store, move->decision)->domain) <= 3));
    deriver->overlap.state = rearranges ? OVERLAP_UNTRIED : OVERLAP_NONE;
    deriver->overlap.condition_count = deriver->conditions.count;
}

/* ρ(x): a value that a condition rules out becomes the last one before it that it allows, or else the first.
 */
static const Term *restricted(Deriver *deriver, uint32_t decision) {
    Store *store = deriver->store;
    const Term *allowed = store->one;
    for (size_t i = 0; i < deriver->overlap.condition_count; i++) {
        const Term *condition = deriver->conditions.items[i];
        if (term_is_unary(store, condition) && condition->support[0] == decision)
            allowed = term_and(store, allowed, condition);
    }
    const Decision *x = store_at(store, decision);
    if (!term_is_unary(store, allowed))
        return x->term;
    int64_t flags[SMALL_SPAN];
    int64_t values[SMALL_SPAN] = {0};
    int64_t lo = x->term->bounds.lo;
    int64_t last = INFINITE;
    term_values(store, allowed, decision, flags);
    VALUES_EACH (v, x->domain)
        last = flags[v - lo] ? min64(last, v) : last;
    VALUES_EACH (v, x->domain)
        values[v - lo] = last = flags[v - lo] ? v : last;
    return term_tabulated(store, decision, values);
}

/* The unary term with `argument` in place of its decision. */
static const Term *composed(Store *store, const Term *term, const Term *argument) {
    if (term->op == OP_VAR || argument->op == OP_VAR)
        return term->op == OP_VAR ? argument : term;
    int64_t values[SMALL_SPAN];
    Range bounds = decision_bounds(store, term->support[0]);
    term_values(store, term, term->support[0], values);
    return term_lookup(store, argument, bounds.lo, store_data(store, values, (size_t)range_span(bounds)));
}

static int compare_terms(const void *left, const void *right) {
    return compare64((*(const Term *const *)left)->id, (*(const Term *const *)right)->id);
}

static bool start_images(Deriver *deriver) {
    Overlap *overlap = &deriver->overlap;
    if (!overlap->images.problem)
        images_init(&overlap->images, deriver->problem);
    overlap->mapping = (Mapping){.moves = overlap->moves.items, .count = overlap->moves.count};
    return overlap->moves.count && images_begin(&overlap->images, &overlap->mapping, deriver->work_end);
}

/* Starts the images under ρ, or under σ and then ρ. */
static bool begin_images(Deriver *deriver, bool after_mapping) {
    Overlap *overlap = &deriver->overlap;
    const Mapping *mapping = deriver->images.mapping;
    overlap->moves.count = 0;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++) {
        const Term *variable = problem_variable(deriver->problem, move->decision);
        const Term *before = after_mapping ? move->image : variable;
        const Term *image = composed(deriver->store, before, restricted(deriver, before->support[0]));
        if (image != variable)
            VEC_PUSH(&overlap->moves, (Move){move->decision, image});
    }
    return start_images(deriver);
}

/* A clause with ρ in its unary literals alone, so that an equation of two decisions stays one. The others are
 * taken under `outer`, unless that is NULL. */
static const Term *by_literals(Deriver *deriver, Images *outer, const Term *constraint) {
    Store *store = deriver->store;
    if (constraint->op != OP_MAX)
        return constraint;
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **literals = ARENA_NEW(&store->scratch, const Term *, constraint->count);
    for (size_t i = 0; i < constraint->count; i++) {
        const Term *literal = term_part(constraint, i);
        Images *images = term_is_unary(store, literal) ? &deriver->overlap.images : outer;
        literals[i] = images ? image_of(images, literal) : literal;
    }
    const Term *clause = term_extremum(store, OP_MAX, literals, constraint->count);
    arena_rewind(&store->scratch, mark);
    return clause;
}

static bool is_known(const Deriver *deriver, const Term *term) {
    const Terms *known = &deriver->overlap.constraints;
    return term == deriver->store->one || problem_has_constraint(deriver->problem, term) ||
           bsearch((const void *)&term, (const void *)known->items, known->count, sizeof(const Term *),
                   compare_terms);
}

static bool open_overlap(Deriver *deriver) {
    Overlap *overlap = &deriver->overlap;

    if (!begin_images(deriver, false))
        return false;
    overlap->constraints.count = 0;
    VEC_EACH (index, &overlap->images.constraints) {
        const Term *constraint = deriver->problem->constraints.items[*index].term;
        const Term *forms[] = {image_of(&overlap->images, constraint),
                               by_literals(deriver, NULL, constraint)};
        for (size_t i = 0; i < COUNT_OF(forms); i++)
            VEC_PUSH(&overlap->constraints, forms[i]);
        if (deriver->store->work > deriver->work_end)
            return false;
    }
    VEC_SORT(&overlap->constraints, compare_terms);
    overlap->objective =
        deriver->order->objective ? image_of(&overlap->images, deriver->order->objective) : NULL;
    return overlap->constraints.count && begin_images(deriver, true);
}

/* ρ(σ(c)) = ρ(c') for a c' in C  ==>  true. After one constraint that is not kept so, σ is no symmetry on the
 * overlap, and the others are left to the rules that follow. */
const Term *rule_within_domains(Deriver *deriver, const Term *constraint) {
    Overlap *overlap = &deriver->overlap;
    if (overlap->state == OVERLAP_UNTRIED)
        overlap->state = open_overlap(deriver) ? OVERLAP_OPEN : OVERLAP_NONE;
    if (overlap->state == OVERLAP_NONE)
        return NULL;
    if (is_known(deriver, image_of(&overlap->images, constraint)) ||
        (constraint->op == OP_MAX && is_known(deriver, by_literals(deriver, &deriver->images, constraint))))
        return by_rule(deriver, RULE_WITHIN_DOMAINS, deriver->store->one);
    overlap->state = OVERLAP_NONE;
    return NULL;
}

bool overlap_keeps_all(const Deriver *deriver) {
    return deriver->overlap.state == OVERLAP_OPEN &&
           deriver->conditions.count == deriver->overlap.condition_count;
}

bool overlap_keeps_objective(Deriver *deriver) {
    Overlap *overlap = &deriver->overlap;
    return overlap->state == OVERLAP_OPEN &&
           image_of(&overlap->images, deriver->order->objective) == overlap->objective;
}

/* Where σ changes nothing, each moved decision equals its image, and a short constraint may be false then:
 * two boxes cannot lie in one place. */
bool overlap_rules_out_tie(Deriver *deriver) {
    Overlap *overlap = &deriver->overlap;
    const Mapping *mapping = deriver->images.mapping;
    overlap->state = OVERLAP_NONE;
    overlap->moves.count = 0;
    for (const Move *move = mapping->moves; move < mapping->moves + mapping->count; move++)
        if (move->image->op == OP_VAR && move->image->support[0] < move->decision)
            VEC_PUSH(&overlap->moves, *move);
    if (!start_images(deriver))
        return false;
    VEC_EACH (index, &overlap->images.constraints) {
        const Term *constraint = deriver->problem->constraints.items[*index].term;
        if (constraint->size <= SHORT_SIZE && image_of(&overlap->images, constraint) == deriver->store->zero)
            return true;
    }
    return false;
}
