/* Conditions of the form "this term is in that set", as one comparison where one says as much. No set
 * with holes is written, since MiniZinc 2.10 fails on a FlatZinc file that has one as an argument. */
#include "emit/lower/lowering.h"

/* The most values for which an array says which of them are members. */
enum { LISTED_LIMIT = SMALL_AREA };

/* The values that the subject can take, inside and outside the set. */
typedef struct {
    IntSet in, out;
} Split;

/* sign * subject, related to `value`. */
typedef struct {
    Relation relation;
    int sign;
    int64_t value;
} Comparison;

static IntSet preimage(Arena *arena, Lookup lookup, int64_t value) {
    size_t count = lookup.values->count;
    Range *ranges = ARENA_NEW(arena, Range, count);
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        int64_t index = lookup.first + (int64_t)i;
        if (lookup.values->values[i] == value)
            ranges[found++] = (Range){i ? index : -INFINITE, i + 1 < count ? index : INFINITE};
    }
    return intset_of_ranges(arena, ranges, found);
}

Membership membership_of(Lowering *lowering, const Term *term) {
    Arena *scratch = &lowering->store->scratch;
    Affine form = term_affine(lowering->store, term);
    const Term *core = form.core;
    int64_t value = form.scale > 0 ? core->bounds.hi : core->bounds.lo;
    if (core->op == OP_IN)
        return (Membership){term_part(core, 0),
                            value ? term_set(core) : intset_complement(scratch, term_set(core), ANY_VALUE)};
    if (core->op != OP_TABLE && core->op != OP_TABLE2)
        return (Membership){core, intset_range(scratch, value, value)};
    Lookup lookup = table_lookup(lowering, core);
    if (core->op == OP_TABLE2 && !lowering->linear_only)
        lower_index(lowering, lookup.index);
    return (Membership){lookup.index, preimage(scratch, lookup, value)};
}

static Split split_of(Store *store, Membership membership) {
    const Term *subject = membership.subject;
    Arena *scratch = &store->scratch;
    IntSet possible = intset_range(scratch, subject->bounds.lo, subject->bounds.hi);
    if (subject->op == OP_VAR)
        possible = intset_intersect(scratch, possible, store_at(store, subject->support[0])->domain);
    return (Split){
        intset_intersect(scratch, possible, membership.set),
        intset_intersect(scratch, possible, intset_complement(scratch, membership.set, ANY_VALUE))};
}

/* Bounds come first: they wake a propagator least often. */
static bool as_comparison(Split split, Comparison *comparison) {
    if (split.in.count == 0 || split.out.count == 0)
        return false;
    Range in = intset_bounds(split.in);
    Range out = intset_bounds(split.out);
    if (in.hi < out.lo)
        *comparison = (Comparison){RELATION_LE, 1, in.hi};
    else if (in.lo > out.hi)
        *comparison = (Comparison){RELATION_LE, -1, -in.lo};
    else if (in.lo == in.hi)
        *comparison = (Comparison){RELATION_EQ, 1, in.lo};
    else if (out.lo == out.hi)
        *comparison = (Comparison){RELATION_NE, 1, out.lo};
    else
        return false;
    return true;
}

bool membership_is_bound(Lowering *lowering, Membership membership, int *sign, int64_t *bound) {
    Comparison comparison;
    if (!as_comparison(split_of(lowering->store, membership), &comparison))
        return false;
    *sign = comparison.sign;
    *bound = comparison.value;
    return comparison.relation == RELATION_LE;
}

/* A known variable may be a multiple of the subject. */
static int64_t known_multiple(Lowering *lowering, const Term *subject) {
    const Term *through = view_of(lowering, subject).through;
    return through ? abs64(term_affine(lowering->store, through).scale) : 1;
}

static void post_comparison(Lowering *lowering, const Term *subject, Comparison comparison,
                            const Expr *control) {
    int64_t multiple = known_multiple(lowering, subject);
    Linear linear = {.constant = checked_mul(-multiple, comparison.value)};
    linear_add(lowering, &linear, multiple * comparison.sign, subject);
    linear_post(lowering, &linear, comparison.relation, control);
}

/* The variable that stands for the subject, with `*range` moved to its values. */
static Expr subject_variable(Lowering *lowering, const Term *subject, Range *range) {
    Store *store = lowering->store;
    Affine form = term_affine(store, subject);
    const Term *through = view_of(lowering, form.core).through;
    if (!through || abs64(term_affine(store, through).scale) != abs64(form.scale))
        return lower_integer(lowering, subject);
    Affine known = term_affine(store, through);
    Range moved = range_add(*range, (Range){-form.offset, -form.offset});
    *range = range_add(range_scale(moved, known.scale / form.scale), (Range){known.offset, known.offset});
    return view_of(lowering, through).integer;
}

static Expr reify_range(Lowering *lowering, const Term *subject, Range range) {
    Expr variable = subject_variable(lowering, subject, &range);
    Expr control = new_boolean(lowering);
    POST(lowering, "set_in_reif", variable, new_range(lowering, range), control);
    return control;
}

static Literal reify_ranges(Lowering *lowering, const Term *subject, IntSet set) {
    Expr *outside;
    Expr list = new_list(lowering, set.count, &outside);
    for (size_t i = 0; i < set.count; i++) {
        Range range = set.ranges[i];
        outside[i] = new_boolean(lowering);
        if (range.lo == range.hi)
            post_comparison(lowering, subject, (Comparison){RELATION_NE, 1, range.lo}, &outside[i]);
        else
            POST(lowering, "bool_not", reify_range(lowering, subject, range), outside[i]);
    }
    Expr control = new_boolean(lowering);
    POST(lowering, "array_bool_and", list, control);
    return (Literal){control, true};
}

/* Whether the set's bounds tell it from the rest. */
static bool is_interval(IntSet set, IntSet rest) {
    return set.count && range_finite(intset_bounds(set)) && !intset_meets(rest, intset_bounds(set));
}

/* Listing a sum of wide variables takes a costly equation, which a few ranges do without. */
static bool is_listable(const Term *subject, Split split) {
    enum { FEW_RANGES = 4, NARROW_SPAN = 64 };
    bool is_wide_sum =
        subject->op == OP_SUM && subject->arity > 1 && range_span(subject->bounds) > NARROW_SPAN;
    return range_span(subject->bounds) <= LISTED_LIMIT && !(is_wide_sum && split.in.count <= FEW_RANGES);
}

Literal membership_literal(Lowering *lowering, Membership membership) {
    Split split = split_of(lowering->store, membership);
    const Term *subject = membership.subject;
    Comparison comparison;
    if (as_comparison(split, &comparison)) {
        Expr control = new_boolean(lowering);
        post_comparison(lowering, subject, comparison, &control);
        return (Literal){control, false};
    }
    if (is_interval(split.in, split.out))
        return (Literal){reify_range(lowering, subject, intset_bounds(split.in)), false};
    if (is_interval(split.out, split.in))
        return (Literal){reify_range(lowering, subject, intset_bounds(split.out)), true};
    if (!is_listable(subject, split))
        return reify_ranges(lowering, subject, split.in);
    return (Literal){lower_listing(lowering, membership, true), false};
}

/* Not set_in: the Gecode inside MiniZinc 2.10 misreads that in a FlatZinc file, and loses solutions. */
static void post_range(Lowering *lowering, const Term *subject, Range range) {
    Expr variable = subject_variable(lowering, subject, &range);
    POST(lowering, "int_le", new_constant(lowering, range.lo), variable);
    POST(lowering, "int_le", variable, new_constant(lowering, range.hi));
}

void membership_post(Lowering *lowering, Membership membership) {
    Split split = split_of(lowering->store, membership);
    const Term *subject = membership.subject;
    Comparison comparison;
    if (as_comparison(split, &comparison)) {
        if (comparison.relation != RELATION_LE ||
            !flags_post(lowering, comparison.sign, subject, comparison.value))
            post_comparison(lowering, subject, comparison, NULL);
    } else if (is_interval(split.in, split.out)) {
        post_range(lowering, subject, intset_bounds(split.in));
    } else if (is_listable(subject, split)) {
        lower_listing(lowering, membership, false);
    } else {
        Literal literal = membership_literal(lowering, membership);
        post_literals(lowering, &literal, 1);
    }
}
