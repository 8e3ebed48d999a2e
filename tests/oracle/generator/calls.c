#include "tests/oracle/generator/calls.h"

#include "tests/oracle/generator/expressions.h"

#include <inttypes.h>
#include <string.h>

/* No more free variables are made past this many assignments. */
enum { SPACE_LIMIT = 1500, STATES = 3, SIDE = 2 };

typedef struct {
    Builder *b;
    const Row *row;
    Range values;  /* about those of the row */
    size_t covers; /* the length of the arrays that count values */
    int64_t symbols;
    bool row_used;
} Caller;

static bool has_room(const Caller *c, Range bounds) {
    return c->b->space * range_span(bounds) <= SPACE_LIMIT;
}

static Value integer(Caller *c, Range bounds, int percent_new) {
    if (chance(c->b, percent_new) && has_room(c, bounds))
        return decide(c->b, TYPE_INT, bounds);
    return chance(c->b, 75) ? pick_value(c->b, c->row) : constant(c->b, pick(c->b, bounds.lo, bounds.hi));
}

/* A variable or constant that never leaves the bounds, which solvers require of durations and demands. */
static Value amount(Caller *c, Range bounds, int percent_new) {
    if (!chance(c->b, percent_new) || !has_room(c, bounds))
        return constant(c->b, pick(c->b, bounds.lo, bounds.hi));
    int hazards = c->b->hazards;
    c->b->hazards = 0;
    Value value = decide(c->b, TYPE_INT, bounds);
    c->b->hazards = hazards;
    row_add(&c->b->results, value);
    return value;
}

static Value boolean(Caller *c) {
    if (chance(c->b, 85) && has_room(c, BOOLEAN))
        return decide(c->b, TYPE_BOOL, BOOLEAN);
    return c->b->booleans.count && chance(c->b, 70) ? pick_value(c->b, &c->b->booleans)
                                                    : truth(chance(c->b, 60));
}

static Value fixed_set(Caller *c) {
    return (Value){subset(c->b, c->values), TYPE_SET, c->values};
}

static Value set(Caller *c) {
    Range universe = {c->values.lo, min64(c->values.hi, c->values.lo + 2)};
    universe.lo += universe.lo < universe.hi && chance(c->b, 25);
    return chance(c->b, 75) && has_room(c, (Range){1, 8}) ? decide(c->b, TYPE_SET, universe) : fixed_set(c);
}

static Value array_item(Caller *c, char letter, size_t index) {
    Builder *b = c->b;
    switch (letter) {
    case 'B':
    case 'H':
    case 'P':
        return boolean(c);
    case 'E':
        return index + 1 < c->row->count ? boolean(c) : truth(true);
    case 'Q':
        return constant(b, pick(b, 0, 2));
    case 'O':
        return constant(b, pick(b, 1, 5));
    case 'J':
        return constant(b, c->values.lo + pick(b, 0, (int64_t)c->covers - 1));
    case 'I':
        return constant(b, index > 1 || c->covers == 1 ? 0 : index ? -1 : 1);
    case 'L':
    case 'R':
        return truth(chance(b, 50));
    case 'V':
        return fixed_set(c);
    case 'Z':
        return set(c);
    case 'D':
        return amount(c, (Range){chance(b, 60), 2}, 25);
    case 'N':
        return amount(c, (Range){0, (int64_t)c->row->count + 1}, 85);
    case 'C':
        return constant(b, c->values.lo + (int64_t)(c->covers - 1 - index));
    case 'M':
        return constant(b, chance(b, 30));
    case 'U':
        return constant(b, pick(b, 1, 3));
    case 'T':
        return constant(b, pick(b, c->values.lo, c->values.hi));
    case 'A':
        return constant(b, chance(b, 12) ? 0 : pick(b, 1, STATES));
    default:
        return integer(c, c->values, 90);
    }
}

static size_t array_length(Caller *c, char letter) {
    size_t n = c->row->count;
    if (strchr("CNMUOI", letter))
        return c->covers;
    if (strchr("JQ", letter))
        return letter == 'J' ? 2 * n : n * n;
    if (strchr("TR", letter))
        return n * (size_t)pick(c->b, 1, n > 4 ? 3 : 8);
    if (strchr("YP", letter))
        return chance(c->b, 60) ? n : (size_t)pick(c->b, 0, 3);
    return letter == 'A' ? (size_t)(STATES * c->symbols) : strchr("GH", letter) ? (size_t)SIDE * SIDE : n;
}

static const char *array_argument(Caller *c, char letter) {
    Row row = {0};
    if (letter == 'X' && !c->row_used) {
        c->row_used = true;
        row = blemished(c->b, *c->row);
    } else if (letter == 'K' || letter == 'W') {
        row = constants(c->b, c->row->count, letter == 'K' ? -2 : 0, 3);
    } else {
        for (size_t i = 0, count = array_length(c, letter); i < count; i++)
            row_add(&row, array_item(c, letter, i));
    }
    return strchr("XYBP", letter) ? list(c->b, &row) : literal(c->b, &row);
}

static const char *index_set(Caller *c, int64_t count) {
    int64_t first = c->values.lo + chance(c->b, 20);
    return arena_format(&c->b->arena, "%" PRId64 "..%" PRId64, first, first + count - 1);
}

static Value result(Caller *c, Value value) {
    row_add(&c->b->results, value);
    return value;
}

static const char *scalar_argument(Caller *c, char letter, const Meaning *meaning) {
    Builder *b = c->b;
    switch (letter) {
    case 'i':
        return result(c, integer(c, (Range){min64(0, c->values.lo) - chance(b, 30), c->values.hi + 1}, 55))
            .text;
    case 'b':
        return result(c, boolean(c)).text;
    case 's':
        return set(c).text;
    case 'v':
        return fixed_set(c).text;
    case 't':
        return truth(chance(b, 50)).text;
    case 'c':
        return amount(c, (Range){1, 3}, 30).text;
    case 'o':
        return constant(b, c->values.lo + chance(b, 15)).text;
    case 'r':
        return index_set(c, (int64_t)(strpbrk(meaning->signature, "NO") ? c->covers : c->row->count));
    case 'h':
        return index_set(c, SIDE);
    case 'g':
        return constant(b, SIDE).text;
    case 'm':
        return constant(b, chance(b, 50) ? 1 : -1).text;
    case 'q':
        return constant(b, strchr(meaning->signature, 'A') ? STATES : pick(b, 1, 3)).text;
    case 'a':
        return constant(b, c->symbols).text;
    case 'z':
        return constant(b, pick(b, 1, STATES)).text;
    default:
        return constant(b, pick(b, c->values.lo - 1, c->values.hi + 1)).text;
    }
}

void post_call(Builder *b, const Meaning *meaning, const char *name, Form form, const Row *row) {
    Range values = hull_of(row);
    values.hi = min64(values.hi, values.lo + 4);
    Caller c = {b, row, values, (size_t)pick(b, range_span(values) - 1, range_span(values)), 0, false};
    c.covers = (size_t)clamp64((int64_t)c.covers, 1, 3);
    c.symbols = clamp64(values.hi, 1, 4);
    Text args = {0};
    for (const char *letter = meaning->signature; *letter; letter++) {
        text_add(&args, args.length ? "," : "");
        if (*letter == 'F')
            text_add(&args, subset(b, (Range){1, STATES}));
        else
            text_add(&args,
                     *letter < 'a' ? array_argument(&c, *letter) : scalar_argument(&c, *letter, meaning));
    }
    if (form != FORM_PLAIN)
        text_format(&args, ",%s", scalar_argument(&c, 'b', meaning));
    post(b, "%s%s(%s)", name, form_suffix(form), text_string(&args));
    text_free(&args);
}

void post_named(Builder *b, const char *names, size_t arity, const Row *row) {
    Form form;
    const char *name = pick_word(b, names);
    const Meaning *meaning = meaning_find(name, arity, &form);
    post_call(b, meaning, name, form, row);
}

void post_random_call(Builder *b, const Row *row) {
    Meanings table = chance(b, 45)   ? builtin_meanings()
                     : chance(b, 92) ? global_meanings()
                                     : set_global_meanings();
    const Meaning *meaning = &table.rows[rng_below(&b->rng, table.count)];
    Form form = chance(b, 70) ? FORM_PLAIN : chance(b, 50) ? FORM_REIF : FORM_IMP;
    if (!meaning_has_form(meaning, form))
        form = form == FORM_PLAIN ? FORM_IMP : FORM_PLAIN;
    if (!strchr(meaning->signature, 'f')) {
        post_call(b, meaning, pick_word(b, meaning->names), form, row);
        return;
    }
    Value x = pick_value(b, row);
    Value real = define(b, TYPE_FLOAT, x.bounds, "int2float(%s,@)", x.text);
    post(b, "float_le(%s,%" PRId64 ".5)", real.text, max64(0, x.bounds.hi - 1));
}
