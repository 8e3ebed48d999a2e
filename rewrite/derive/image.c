#include "rewrite/derive/image.h"

enum { BYTES_PER_TOUCHED = 64, ARITHMETIC_SIZE = 32 };

void images_init(Images *images, Problem *problem) {
    *images = (Images){.problem = problem, .store = &problem->store};
    images->place = heap_array(problem->term_count, sizeof(uint32_t));
}

void images_free(Images *images) {
    free(images->place);
    VEC_FREE(&images->touched);
    VEC_FREE(&images->touches);
    VEC_FREE(&images->constraints);
}

/* By id, so that marking reads no term. */
static Touched *enter(Images *images, uint32_t id) {
    if (images->place[id])
        return &images->touched.items[images->place[id] - 1];
    VEC_PUSH(&images->touched,
             (Touched){.term = images->store->terms.items[id], .id = id, .first = NO_INDEX});
    images->place[id] = (uint32_t)images->touched.count;
    if (images->problem->constraint_of[id] != NO_INDEX)
        VEC_PUSH(&images->constraints, images->problem->constraint_of[id]);
    return &VEC_LAST(&images->touched);
}

bool images_begin(Images *images, const Mapping *mapping, int64_t work_end) {
    Problem *problem = images->problem;
    int64_t room = (images->store->byte_limit - images->store->bytes) / BYTES_PER_TOUCHED;
    images->mapping = mapping;
    VEC_EACH (entry, &images->touched)
        images->place[entry->id] = 0;
    images->touched.count = images->touches.count = images->constraints.count = 0;
    images->last_unchanged = NULL;
    for (size_t i = 0; i < mapping->count; i++)
        enter(images, problem_variable(problem, mapping->moves[i].decision)->id)->image =
            mapping->moves[i].image;
    for (size_t i = 0; i < images->touched.count; i++) {
        uint32_t id = images->touched.items[i].id;
        USES_EACH (use, problem, id) {
            Touched *parent = enter(images, use->parent);
            VEC_PUSH(&images->touches, (Touch){use->slot, parent->first});
            parent->first = (uint32_t)images->touches.count - 1;
            parent->touch_count++;
        }
        images->store->work += 2 + problem->first_use[id + 1] - problem->first_use[id];
        if (images->store->work > work_end || (int64_t)images->touched.count > room)
            return false;
    }
    return true;
}

/* Whether two decisions have one domain, and each is mapped to the same function of itself. */
static bool move_alike(Images *images, const Term *x, const Term *y) {
    const Term *a = image_of(images, x);
    const Term *b = image_of(images, y);
    Store *store = images->store;
    if (a->arity != 1 || b->arity != 1 || a->support[0] != x->support[0] || b->support[0] != y->support[0] ||
        !intset_equal(store_at(store, x->support[0])->domain, store_at(store, y->support[0])->domain))
        return false;
    Affine left = term_affine(store, a);
    Affine right = term_affine(store, b);
    return left.scale == right.scale && left.offset == right.offset && left.core->op == right.core->op &&
           (left.core->op == OP_VAR || (term_is_unary(store, a) && left.core->data == right.core->data));
}

/* A model often has one large table on many pairs, and a permutation of values need only be tried on one. */
static bool is_known_unchanged(Images *images, const Term *table) {
    const Term *last = images->last_unchanged;
    return last && last->data == table->data && move_alike(images, term_part(last, 0), term_part(table, 0)) &&
           move_alike(images, term_part(last, 1), term_part(table, 1));
}

/* Of a decision that is mapped to a function of itself, the image of each value; false for any other. */
static bool values_of(Images *images, uint32_t decision, int64_t *values) {
    const Term *image = image_of(images, problem_variable(images->problem, decision));
    return image->op != OP_VAR && move_values(images->store, &(Move){decision, image}, values);
}

/* Whether arithmetic on two decisions has the same value after both are relabelled, as a distance round a
 * ring has after a turn. Its normal form cannot show that. */
static bool ignores_relabelling(Images *images, const Term *term) {
    Store *store = images->store;
    int64_t values[2][SMALL_SPAN];
    if (images->mapping->family != FAMILY_VAL_PERM || term->arity != 2 || term->size > ARITHMETIC_SIZE ||
        term->op == OP_TABLE2 || !values_of(images, term->support[0], values[0]) ||
        !values_of(images, term->support[1], values[1]))
        return false;
    const Decision *x = store_at(store, term->support[0]);
    const Decision *y = store_at(store, term->support[1]);
    if (range_span(x->term->bounds) * range_span(y->term->bounds) > SMALL_AREA)
        return false;
    int64_t *valuation = store->valuation.items;
    VALUES_EACH (a, x->domain) {
        VALUES_EACH (b, y->domain) {
            int64_t to[] = {values[0][a - x->term->bounds.lo], values[1][b - y->term->bounds.lo]};
            if ((to[0] == a && to[1] == b) || !intset_contains(x->domain, to[0]) ||
                !intset_contains(y->domain, to[1]))
                continue;
            valuation[term->support[0]] = a;
            valuation[term->support[1]] = b;
            int64_t before = term_value(term, valuation);
            valuation[term->support[0]] = to[0];
            valuation[term->support[1]] = to[1];
            store->work += term->size;
            if (term_value(term, valuation) != before)
                return false;
        }
    }
    return true;
}

static const Term *rebuilt(Images *images, const Touched *entry) {
    const Term *term = entry->term;
    Store *store = images->store;
    bool changed = false;
    TOUCHES_EACH (touch, images, entry)
        changed |= image_of(images, term_part(term, touch->slot)) != term_part(term, touch->slot);
    if (!changed || (term->op == OP_TABLE2 && is_known_unchanged(images, term)))
        return term;
    ArenaMark mark = arena_mark(&store->scratch);
    const Term **parts = ARENA_NEW(&store->scratch, const Term *, term->count);
    for (size_t i = 0; i < term->count; i++)
        parts[i] = image_of(images, term_part(term, i));
    const Term *image = term_rebuild(store, term, parts);
    image = image != term && ignores_relabelling(images, term) ? term : image;
    arena_rewind(&store->scratch, mark);
    if (image == term && term->op == OP_TABLE2)
        images->last_unchanged = term;
    return image;
}

const Term *image_of(Images *images, const Term *term) {
    Touched *entry = touched_entry(images, term);
    if (!entry)
        return term;
    bool replaces = images->mapping->row_changes != NULL;
    if (!entry->image && replaces)
        entry->image = contents_image(images, entry);
    if (!entry->image && term->op == OP_SUM &&
        (term->count > 2 * entry->touch_count || (replaces && term->count > 1))) {
        const Term *change = change_of(images, term);
        entry->image = change == images->store->zero ? term : term_add(images->store, term, change);
    } else if (!entry->image) {
        entry->image = rebuilt(images, entry);
    }
    return entry->image;
}

const Term *change_of(Images *images, const Term *term) {
    Touched *entry = touched_entry(images, term);
    if (!entry || entry->change)
        return entry ? entry->change : images->store->zero;
    if (term->op != OP_SUM)
        return entry->change = term_sub(images->store, image_of(images, term), term);
    entry->change = images->mapping->row_changes ? contents_change(images, entry) : NULL;
    if (entry->change)
        return entry->change;
    TOUCHES_EACH (touch, images, entry)
        image_of(images, term_part(term, touch->slot));
    Sum sum = sum_begin(images->store);
    TOUCHES_EACH (touch, images, entry) {
        Part part = term->parts[touch->slot];
        const Term *image = image_of(images, part.term);
        if (image != part.term) {
            sum_add(&sum, part.coef, image);
            sum_add(&sum, -part.coef, part.term);
        }
    }
    return entry->change = sum_end(&sum);
}
