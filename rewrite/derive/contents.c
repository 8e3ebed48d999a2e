/* A RowChange changes one place of a row, and which one depends on the solution. That does not matter to a
 * term that treats all the places alike: a count changes by a constant, and "the row has a 3" stays as it is,
 * becomes true, or becomes "it has two". */
#include "rewrite/derive/conditions.h"

/* What each place of a row gives a term before and after it is replaced. */
typedef struct {
    size_t places;
    int64_t before, after;
    bool differs; /* some place's part changes */
    bool is_uneven;
} Effect;

static size_t row_of(const RowChange *row_changes, uint32_t decision) {
    for (size_t i = 0; i < row_changes[0].count; i++)
        if (row_changes[0].row[i] == decision)
            return 0;
    return 1;
}

static int64_t value_at(Store *store, Part part, int64_t value) {
    store->valuation.items[part.term->support[0]] = value;
    return checked_mul(part.coef, term_value(part.term, store->valuation.items));
}

/* Of a sum only the differences count. False unless each row is either unaffected or affected evenly. The
 * normal form has one unary part for each decision. */
static bool find_effects(Images *images, const Touched *entry, Effect *effects) {
    const RowChange *row_changes = images->mapping->row_changes;
    TOUCHES_EACH (touch, images, entry) {
        Part part = entry->term->parts[touch->slot];
        if (!term_is_unary(images->store, part.term))
            return false;
        size_t row = row_of(row_changes, part.term->support[0]);
        int64_t before = value_at(images->store, part, row_changes[row].from);
        int64_t after = value_at(images->store, part, row_changes[row].to);
        if (entry->term->op == OP_SUM) {
            after = checked_add(after, -before);
            before = 0;
        }
        Effect *effect = &effects[row];
        bool is_uneven =
            effect->is_uneven || (effect->places && (effect->before != before || effect->after != after));
        *effect = (Effect){effect->places + 1, before, after, effect->differs || before != after, is_uneven};
        images->store->work += 2;
    }
    for (size_t row = 0; row < ROW_CHANGES; row++)
        if (effects[row].differs && (effects[row].is_uneven || effects[row].places != row_changes[row].count))
            return false;
    return true;
}

const Term *contents_change(Images *images, const Touched *entry) {
    Effect effects[ROW_CHANGES] = {{0}};
    if (!find_effects(images, entry, effects))
        return NULL;
    return term_const(images->store, checked_add(effects[0].after, effects[1].after));
}

static bool is_connective(const Term *term) {
    return (term->op == OP_MIN || term->op == OP_MAX) && term_has_only_bools(term);
}

const Term *contents_image(Images *images, const Touched *entry) {
    Store *store = images->store;
    const Term *term = entry->term;
    Effect effects[ROW_CHANGES] = {{0}};
    if (!is_connective(term) || !find_effects(images, entry, effects))
        return NULL;
    int64_t deciding = term->op == OP_MAX;
    if (!effects[0].differs && !effects[1].differs)
        return term;
    for (size_t row = 0; row < ROW_CHANGES; row++)
        if (effects[row].differs && effects[row].after == deciding)
            return term_const(store, deciding);
    /* Each row that differs loses one deciding operand. */
    int64_t lost = effects[0].differs + effects[1].differs;
    Sum count = sum_begin(store);
    for (size_t i = 0; i < term->count; i++)
        sum_add(&count, 1, term_part(term, i));
    const Term *holding = sum_end(&count);
    return deciding ? term_between(store, holding, 1 + lost, INFINITE)
                    : term_between(store, holding, term->count - lost, INFINITE);
}

/* Whether a literal of a clause, which says that a row lacks something, can only become true. */
static bool only_rises(Images *images, const Term *literal) {
    const Term *inner = term_negated(literal) ? term_negated(literal) : literal;
    Effect effects[ROW_CHANGES] = {{0}};
    if (!is_connective(inner) || !find_effects(images, touched_entry(images, inner), effects))
        return false;
    for (size_t row = 0; row < ROW_CHANGES; row++)
        if (effects[row].differs && effects[row].after != (inner == literal))
            return false;
    return true;
}

/* c, under row changes  ==>  σ(c), which speaks of what the rows contain; true for a clause that loses
 * nothing */
const Term *rule_row_contents(Deriver *deriver, const Term *constraint) {
    Images *images = &deriver->images;
    if (!images->mapping->row_changes)
        return NULL;
    bool holds = constraint->op == OP_MAX;
    TOUCHES_EACH (touch, images, touched_entry(images, constraint))
        holds = holds && only_rises(images, term_part(constraint, touch->slot));
    const Term *image = holds ? deriver->store->one : image_of(images, constraint);
    return image->is_expressible ? by_rule(deriver, RULE_ROW_CONTENTS, image) : NULL;
}
