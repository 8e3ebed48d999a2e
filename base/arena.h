/* Bump allocation. An arena owns all that it hands out; a zeroed Arena is an empty one. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct {
    ArenaBlock *block;
    ArenaBlock *spare; /* the last block released, kept so that rewinding in a loop stays cheap */
    size_t used;
} Arena;

typedef struct {
    ArenaBlock *block;
    size_t used;
} ArenaMark;

/* Room for `count` items, aligned for pointers and 64-bit integers. The second zeroes it. */
void *arena_take(Arena *arena, size_t count, size_t size);
void *arena_array(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, const char *text, size_t length);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_array(arena, count, sizeof(Type)))

/* Rewinding frees all that was allocated since the mark. */
ArenaMark arena_mark(const Arena *arena);
void arena_rewind(Arena *arena, ArenaMark mark);
void arena_free(Arena *arena);

#endif
