/* How each operator passes on a change. Bounding the change itself, and not only the values before and
 * after, is what lets the unknown rest of a term cancel. */
#include "ir/term/globals.h"
#include "rewrite/nogoods/cone.h"

/* More changed items than this in one list are not matched with each other. */
enum { MATCH_LIMIT = 8 };

static const Range STILL = {0, 0};

static bool is_fixed(Range range) {
    return range.lo == range.hi && range_finite(range);
}

static Shift part_shift(const Cone *cone, const Term *term, size_t slot) {
    return cone_shift(cone, term_part(term, slot));
}

static Range range_of(Cone *cone, const Term *term, bool after) {
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term_part(term, i);
        uint32_t at = cone->shift_of[part->id];
        cone->ranges[part->id] = !at     ? part->bounds
                                 : after ? cone->shifts.items[at - 1].after
                                         : cone->shifts.items[at - 1].before;
    }
    cone->work += 2 * (int64_t)term->count;
    if (term->op == OP_TABLE)
        cone->work += min64(term->data->count, range_span(cone->ranges[term_part(term, 0)->id])) / 2;
    if (term->op == OP_TABLE2)
        cone->work += range_span(cone->ranges[term_part(term, 0)->id]) *
                      range_span(cone->ranges[term_part(term, 1)->id]);
    return range_meet(term->bounds, term_range(term, cone->ranges));
}

/* The signs that a change can cause in a term that follows it in `direction`, or in no known one if 0. */
static Range signs_of(Range change, int direction) {
    if (direction == 0)
        return change.lo == 0 && change.hi == 0 ? STILL : ANY_VALUE;
    Range directed = range_scale(change, direction);
    return (Range){directed.lo < 0 ? -INFINITE : 0, directed.hi > 0 ? INFINITE : 0};
}

static Range monotone_change(Cone *cone, const Shift *shift) {
    Range change = STILL;
    cone->work += shift->term->op == OP_TABLE ? shift->term->data->count / 4 : 0;
    LINKS_EACH (link, cone, shift)
        change = range_hull(change, signs_of(part_shift(cone, shift->term, link->slot).change,
                                             term_monotonicity(shift->term, link->slot)));
    return change;
}

/* A maximum gains at most what its new greatest part gains, and at least what its old one does. */
static Range extremum_change(const Cone *cone, const Shift *shift) {
    bool is_max = shift->term->op == OP_MAX;
    Range change = {INFINITE, -INFINITE};
    for (size_t i = 0; i < shift->term->count; i++) {
        Shift part = part_shift(cone, shift->term, i);
        if (is_max ? part.before.hi >= shift->before.lo : part.after.lo <= shift->after.hi)
            change.lo = min64(change.lo, part.change.lo);
        if (is_max ? part.after.hi >= shift->after.lo : part.before.lo <= shift->before.hi)
            change.hi = max64(change.hi, part.change.hi);
    }
    return range_sound(change);
}

static Range element_change(const Cone *cone, const Term *term) {
    Shift index = part_shift(cone, term, 0);
    if (!shift_is_still(&index))
        return ANY_VALUE;
    int64_t last = (int64_t)term->count - 2;
    Range change = {INFINITE, -INFINITE};
    for (int64_t i = clamp64(index.before.lo - term->constant, 0, last);
         i <= clamp64(index.before.hi - term->constant, 0, last); i++)
        change = range_hull(change, part_shift(cone, term, (size_t)i + 1).change);
    return range_sound(change);
}

static Range product_change(const Cone *cone, const Term *term) {
    Shift a = part_shift(cone, term, 0);
    Shift b = part_shift(cone, term, 1);
    return range_add(range_mul(a.change, b.after), range_mul(a.before, b.change));
}

static Range abs_change(const Cone *cone, const Term *term) {
    Shift part = part_shift(cone, term, 0);
    Range values = range_hull(part.before, part.after);
    Range negated = range_scale(part.change, -1);
    return values.lo >= 0 ? part.change : values.hi <= 0 ? negated : range_hull(part.change, negated);
}

/* Where one decision is replaced and the other unknown, two rows or columns are compared entry by entry. */
static Range table2_change(const Cone *cone, const Term *term) {
    size_t slot = !cone->shift_of[term_part(term, 0)->id];
    Shift known = part_shift(cone, term, slot);
    Shift other = part_shift(cone, term, 1 - slot);
    if (!is_fixed(known.before) || !is_fixed(known.after) || !shift_is_still(&other))
        return ANY_VALUE;
    int64_t strides[] = {range_span(term_part(term, 1)->bounds), 1};
    Range change = {INFINITE, -INFINITE};
    for (int64_t value = other.before.lo; value <= other.before.hi; value++) {
        const int64_t *line = term->data->values + (value - other.term->bounds.lo) * strides[1 - slot];
        int64_t difference = line[(known.after.lo - known.term->bounds.lo) * strides[slot]] -
                             line[(known.before.lo - known.term->bounds.lo) * strides[slot]];
        change = range_hull(change, (Range){difference, difference});
    }
    return change;
}

/* Whether the item `old` was what the item `new` becomes. */
static bool takes_over(const Cone *cone, const Term *old, const Term *new) {
    Shift from = cone_shift(cone, old);
    if (old == new &&shift_is_still(&from))
        return true;
    if (old->op != OP_LIST || new->op != OP_LIST) {
        Range after = cone_shift(cone, new).after;
        return is_fixed(from.before) && is_fixed(after) && from.before.lo == after.lo;
    }
    bool same = old->count == new->count;
    for (size_t i = 0; i < old->count && same; i++)
        same = takes_over(cone, term_part(old, i), term_part(new, i));
    return same;
}

static bool is_permuted(const Cone *cone, const Shift *list) {
    const Term *changed[MATCH_LIMIT];
    bool matched[MATCH_LIMIT] = {false};
    size_t count = 0;
    LINKS_EACH (link, cone, list) {
        Shift item = part_shift(cone, list->term, link->slot);
        if (shift_is_still(&item))
            continue;
        if (count == MATCH_LIMIT)
            return false;
        changed[count++] = item.term;
    }
    for (size_t i = 0; i < count; i++) {
        size_t j = 0;
        while (j < count && (matched[j] || !takes_over(cone, changed[i], changed[j])))
            j++;
        if (j == count)
            return false;
        matched[j] = true;
    }
    return true;
}

static Range argument_change(const Cone *cone, const Term *global, size_t slot) {
    Shift argument = part_shift(cone, global, slot);
    if (argument.term->op != OP_LIST)
        return signs_of(argument.change, global_direction(global, slot, 0));
    Range change = STILL;
    if (global_properties(global)->unordered && is_permuted(cone, &argument))
        return change;
    LINKS_EACH (link, cone, &argument) {
        Shift item = part_shift(cone, argument.term, link->slot);
        bool is_tuple = item.term->op == OP_LIST;
        for (size_t field = 0; field < (is_tuple ? item.term->count : 1); field++) {
            Range moved = is_tuple ? part_shift(cone, item.term, field).change : item.change;
            change = range_hull(change, signs_of(moved, global_direction(global, slot, field)));
        }
    }
    return change;
}

/* Whether two of the first few reached items were equal. */
static bool had_duplicate(const Cone *cone, const Term *list) {
    Shift shift = cone_shift(cone, list);
    int64_t seen[MATCH_LIMIT];
    size_t count = 0;
    LINKS_EACH (link, cone, &shift) {
        Range before = part_shift(cone, list, link->slot).before;
        if (!is_fixed(before) || count == MATCH_LIMIT)
            continue;
        for (size_t i = 0; i < count; i++)
            if (seen[i] == before.lo)
                return true;
        seen[count++] = before.lo;
    }
    return false;
}

static void derive_global(const Cone *cone, Shift *shift) {
    const Term *global = shift->term;
    LINKS_EACH (link, cone, shift)
        shift->change = range_hull(shift->change, argument_change(cone, global, link->slot));
    shift->change = range_meet(shift->change, (Range){-1, 1});
    if (term_is_global(global, GLOBAL_ALL_DIFFERENT) && had_duplicate(cone, term_part(global, 0)))
        shift->before = STILL;
}

static Range operator_change(Cone *cone, const Shift *shift) {
    switch (shift->term->op) {
    case OP_MIN:
    case OP_MAX:
        return extremum_change(cone, shift);
    case OP_ELEMENT:
        return element_change(cone, shift->term);
    case OP_TIMES:
        return product_change(cone, shift->term);
    case OP_ABS:
        return abs_change(cone, shift->term);
    case OP_TABLE2:
        return table2_change(cone, shift->term);
    default:
        return monotone_change(cone, shift);
    }
}

static bool has_changed_part(const Cone *cone, const Shift *shift) {
    LINKS_EACH (link, cone, shift) {
        Shift part = part_shift(cone, shift->term, link->slot);
        if (!shift_is_still(&part))
            return true;
    }
    return false;
}

void cone_derive(Cone *cone, Shift *shift) {
    const Term *term = shift->term;
    if (term->op == OP_GLOBAL) {
        derive_global(cone, shift);
        return;
    }
    bool changed = has_changed_part(cone, shift);
    if (term->op == OP_LIST) {
        shift->change = changed ? ANY_VALUE : STILL;
        return;
    }
    shift->before = range_of(cone, term, false);
    shift->after = changed ? range_of(cone, term, true) : shift->before;
    if (!changed)
        return;
    shift->change = range_add(shift->after, range_scale(shift->before, -1));
    if (!is_fixed(shift->change))
        shift->change = range_meet(shift->change, operator_change(cone, shift));
}
