#include "tests/oracle/generator/builder.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* One far value makes a domain too wide for a table, or for a solver, yet leaves it quick to enumerate. */
static const int64_t FAR_VALUES[] = {300, 300, 300, 300, 70000, 400000000, 3000000000};

enum { LINE_LIMIT = 4096, LISTED_SPAN = 30 };

void builder_free(Builder *b) {
    VEC_FREE(&b->declarations);
    VEC_FREE(&b->constraints);
    arena_free(&b->arena);
}

int64_t pick(Builder *b, int64_t lo, int64_t hi) {
    return lo + (int64_t)rng_below(&b->rng, (uint64_t)max64(1, hi - lo + 1));
}

bool chance(Builder *b, int percent) {
    return pick(b, 0, 99) < percent;
}

bool hazard(Builder *b) {
    return chance(b, b->hazards);
}

const char *pick_word(Builder *b, const char *words) {
    const char *word = words;
    int64_t count = 1;
    for (const char *space = strchr(words, ' '); space; space = strchr(space + 1, ' '))
        if (pick(b, 0, count++) == 0)
            word = space + 1;
    return arena_string(&b->arena, word, strcspn(word, " "));
}

Value pick_value(Builder *b, const Row *row) {
    return row->count ? row->at[rng_below(&b->rng, row->count)] : constant(b, 1);
}

void shuffle(Builder *b, Row *row) {
    for (size_t i = 1; i < row->count; i++) {
        size_t j = rng_below(&b->rng, i + 1);
        Value moved = row->at[i];
        row->at[i] = row->at[j];
        row->at[j] = moved;
    }
}

void row_add(Row *row, Value value) {
    if (row->count < ROW_LIMIT)
        row->at[row->count++] = value;
}

Row row_slice(const Row *row, size_t first, size_t step, size_t count) {
    Row slice = {0};
    for (size_t i = first; i < row->count && slice.count < count; i += step)
        row_add(&slice, row->at[i]);
    return slice;
}

Value constant(Builder *b, int64_t value) {
    return (Value){arena_format(&b->arena, "%" PRId64, value), TYPE_INT, {value, value}};
}

Value truth(bool value) {
    return (Value){value ? "true" : "false", TYPE_BOOL, {value, value}};
}

Row constants(Builder *b, size_t count, int64_t lo, int64_t hi) {
    const int spreads[] = {0, 25, 100, 100};
    int spread = spreads[pick(b, 0, 3)];
    int64_t usual = pick(b, lo, hi);
    Row row = {0};
    for (size_t i = 0; i < count; i++)
        row_add(&row, constant(b, chance(b, spread) ? pick(b, lo, hi) : usual));
    return row;
}

static const char *joined(Builder *b, const Row *row) {
    Text text = {0};
    for (size_t i = 0; i < row->count; i++) {
        text_add(&text, i ? "," : "");
        text_add(&text, row->at[i].text);
    }
    const char *result = arena_string(&b->arena, text_string(&text), text.length);
    text_free(&text);
    return result;
}

static const char *type_name(BaseType type, const char *domain) {
    const char *const names[] = {"bool", "int", "float", "set of int"};
    return domain ? domain : names[type];
}

static const char *name_array(Builder *b, const Row *row, const char *domain, const char *marks) {
    const char *name = arena_format(&b->arena, "a%zu", b->declarations.count);
    const char *line = arena_format(&b->arena, "array [1..%zu] of var %s: %s%s = [%s];", row->count,
                                    type_name(row->at[0].type, domain), name, marks, joined(b, row));
    VEC_PUSH(&b->declarations, line);
    return name;
}

const char *literal(Builder *b, const Row *row) {
    return arena_format(&b->arena, "[%s]", joined(b, row));
}

const char *list(Builder *b, const Row *row) {
    if (row->count > 2 && row->at[0].text[0] == 'v' && chance(b, 25))
        return name_array(b, row, NULL, " :: var_is_introduced");
    return literal(b, row);
}

static const char *range_text(Builder *b, Range range) {
    return arena_format(&b->arena, "%" PRId64 "..%" PRId64, range.lo, range.hi);
}

static Row some_of(Builder *b, Range within, int percent) {
    Row members = {0};
    for (int64_t value = within.lo; value <= min64(within.hi, within.lo + LISTED_SPAN); value++)
        if (chance(b, percent) || (value == within.hi && members.count == 0))
            row_add(&members, constant(b, value));
    return members;
}

const char *subset(Builder *b, Range within) {
    Row members = some_of(b, within, 50);
    members.count = chance(b, 3) ? 0 : members.count;
    if (members.count && chance(b, 30))
        return range_text(b, (Range){members.at[0].bounds.lo, members.at[members.count - 1].bounds.lo});
    return arena_format(&b->arena, "{%s}", joined(b, &members));
}

const char *domain_for(Builder *b, Range bounds) {
    if (!hazard(b) || bounds.lo >= bounds.hi)
        return range_text(b, bounds);
    int64_t cut = pick(b, 1, range_span(bounds) / 2);
    int64_t kind = pick(b, 0, range_span(bounds) <= LISTED_SPAN ? 4 : 3);
    if (kind == 4) {
        Row members = some_of(b, bounds, 75);
        return arena_format(&b->arena, "{%s}", joined(b, &members));
    }
    const Range others[] = {{bounds.lo + cut, bounds.hi},
                            {bounds.lo, bounds.hi - cut},
                            {bounds.lo - 1, bounds.hi},
                            {bounds.lo, bounds.hi + 1}};
    return range_text(b, others[kind]);
}

Value declare(Builder *b, BaseType type, Range bounds, const char *domain, const char *marks) {
    const char *name = arena_format(&b->arena, "v%zu", b->declarations.count);
    const char *line = type == TYPE_SET
                           ? arena_format(&b->arena, "var set of %s: %s%s;", domain, name, marks)
                           : arena_format(&b->arena, "var %s: %s%s;", type_name(type, domain), name, marks);
    VEC_PUSH(&b->declarations, line);
    return (Value){name, type, bounds};
}

static Value free_variable(Builder *b, BaseType type, Range bounds, int64_t far, const char *marks) {
    const char *domain = type == TYPE_BOOL ? NULL : domain_for(b, bounds);
    b->space = checked_mul(b->space, type == TYPE_SET ? 1 << clamp64(range_span(bounds), 0, 16)
                                                      : range_span(bounds) + (far != 0));
    if (far || (type == TYPE_INT && range_span(bounds) > 2 && chance(b, b->holes))) {
        Row members = some_of(b, bounds, far ? 100 : 65);
        if (far)
            row_add(&members, constant(b, bounds.hi = far));
        domain = arena_format(&b->arena, "{%s}", joined(b, &members));
    }
    Value value = declare(b, type, bounds, domain, marks);
    if (type != TYPE_SET)
        row_add(type == TYPE_BOOL ? &b->booleans : &b->integers, value);
    return value;
}

Value decide(Builder *b, BaseType type, Range bounds) {
    return free_variable(b, type, bounds, 0, hazard(b) ? " :: is_defined_var" : " :: output_var");
}

Row decide_row(Builder *b, BaseType type, Range bounds, size_t count, size_t columns) {
    Row row = {0};
    bool wide = type == TYPE_INT && count <= 4 && chance(b, 10);
    int64_t far = wide ? FAR_VALUES[rng_below(&b->rng, COUNT_OF(FAR_VALUES))] : 0;
    bool scalars = chance(b, 10);
    for (size_t i = 0; i < count; i++)
        row_add(&row, free_variable(b, type, bounds, far, scalars ? " :: output_var" : ""));
    row = blemished(b, row);
    const char *shape = columns && chance(b, 60)
                            ? arena_format(&b->arena, "1..%zu,1..%zu", count / columns, columns)
                            : arena_format(&b->arena, "1..%zu", count);
    if (!scalars)
        name_array(b, &row, NULL, arena_format(&b->arena, " :: output_array([%s])", shape));
    return row;
}

static Value alias(Builder *b, Value value) {
    const char *domain = value.type == TYPE_INT ? domain_for(b, value.bounds) : NULL;
    if (domain && chance(b, 30)) {
        name_array(b, &(Row){{value}, 1}, range_text(b, (Range){value.bounds.lo + 1, FAR_VALUES[0]}), "");
        return value;
    }
    return declare(b, value.type, value.bounds, domain, arena_format(&b->arena, " = %s", value.text));
}

Row blemished(Builder *b, Row row) {
    if (row.count == 0 || row.at[0].type == TYPE_SET || !hazard(b))
        return row;
    Value *victim = &row.at[rng_below(&b->rng, row.count)];
    int64_t value = pick(b, victim->bounds.lo, min64(victim->bounds.hi, victim->bounds.lo + 2));
    int64_t kind = pick(b, 0, 2);
    if (kind == 0)
        *victim = victim->type == TYPE_BOOL ? truth(value) : constant(b, value);
    else
        *victim = kind == 1 ? pick_value(b, &row) : alias(b, *victim);
    return row;
}

static const char *false_mark(Builder *b) {
    Value named = pick_value(b, &b->integers);
    return named.text[0] == 'v' ? arena_format(&b->arena, " :: defines_var(%s)", named.text) : "";
}

void post(Builder *b, const char *format, ...) {
    char call[LINE_LIMIT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(call, sizeof call, format, arguments);
    va_end(arguments);
    const char *line = arena_format(&b->arena, "constraint %s%s;", call, hazard(b) ? false_mark(b) : "");
    VEC_PUSH(&b->constraints, line);
}

Value define(Builder *b, BaseType type, Range bounds, const char *format, ...) {
    char call[LINE_LIMIT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(call, sizeof call, format, arguments);
    va_end(arguments);
    bool bounded = type == TYPE_SET || (type == TYPE_INT && !hazard(b));
    const char *domain = bounded ? domain_for(b, bounds) : NULL;
    const char *marks = hazard(b) ? "" : " :: var_is_introduced :: is_defined_var";
    Value value = declare(b, type, bounds, domain, hazard(b) ? " :: output_var" : marks);
    const char *mark = arena_format(&b->arena, " :: defines_var(%s)", value.text);
    if (hazard(b))
        mark = chance(b, 50) ? "" : false_mark(b);
    int before = (int)strcspn(call, "@");
    const char *line =
        arena_format(&b->arena, "constraint %.*s%s%s%s;", before, call, value.text, call + before + 1, mark);
    VEC_PUSH(&b->constraints, line);
    return value;
}
