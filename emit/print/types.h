/* Which indices and values are members of an enum, as far as plain declarations in the .mzn, .dzn and .ozn
 * files tell. A zeroed Types is empty; it owns its contents and does not point into the texts. */
#ifndef EMIT_PRINT_TYPES_H
#define EMIT_PRINT_TYPES_H

#include "base/arena.h"
#include "emit/print/mzn_tokens.h"

enum { MOST_AXES = 6 };

typedef struct {
    const char **members; /* of the values from 1, as MiniZinc spells them */
    size_t count;
} Enumeration;

/* If neither field is set, nothing is known. */
typedef struct {
    const Enumeration *enumeration;
    bool is_integer;
} Type;

typedef struct {
    Type values; /* for a set, its members */
    Type axes[MOST_AXES];
    uint32_t axis_count;
} Typing;

typedef struct Typed Typed;

typedef struct {
    Arena arena;
    Typed *index;
} Types;

/* Learns from one item of a file. What an earlier item said stays. */
void types_read(Types *types, const MznToken *item, bool is_ozn);
Typing types_of(const Types *types, const char *name);
void types_free(Types *types);

/* The member with this value, or NULL. `enumeration` may be NULL. */
static inline const char *enumeration_member(const Enumeration *enumeration, int64_t value) {
    bool is_member = enumeration && value >= 1 && (uint64_t)value <= enumeration->count;
    return is_member ? enumeration->members[value - 1] : NULL;
}

#endif
