#include "base/arena.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BLOCK_BYTES = 128 * 1024, LARGEST_BLOCK_BYTES = 16 * 1024 * 1024, ALIGNMENT = 8 };

struct ArenaBlock {
    ArenaBlock *previous;
    size_t size;
    char bytes[];
};

static void open_block(Arena *arena, size_t bytes) {
    ArenaBlock *block = arena->spare;
    if (block && block->size >= bytes) {
        arena->spare = NULL;
    } else {
        size_t size = arena->block ? arena->block->size + arena->block->size / 2 : FIRST_BLOCK_BYTES;
        size = size < LARGEST_BLOCK_BYTES ? size : LARGEST_BLOCK_BYTES;
        size = size > bytes ? size : bytes;
        block = heap_resize(NULL, 1, sizeof(ArenaBlock) + size);
        block->size = size;
    }
    block->previous = arena->block;
    arena->block = block;
    arena->used = 0;
}

void *arena_take(Arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        out_of_memory();
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->block || arena->block->size - arena->used < bytes)
        open_block(arena, bytes);
    void *start = arena->block->bytes + arena->used;
    arena->used += bytes;
    return start;
}

void *arena_array(Arena *arena, size_t count, size_t size) {
    return memset(arena_take(arena, count, size), 0, count * size);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_take(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
    char *copy = arena_take(arena, length + 1, 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t bytes = length > 0 ? (size_t)length + 1 : 1;
    char *text = arena_array(arena, bytes, 1);
    va_start(arguments, format);
    vsnprintf(text, bytes, format, arguments);
    va_end(arguments);
    return text;
}

ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->block, arena->used};
}

void arena_rewind(Arena *arena, ArenaMark mark) {
    while (arena->block != mark.block) {
        ArenaBlock *released = arena->block;
        arena->block = released->previous;
        free(arena->spare);
        arena->spare = released;
    }
    arena->used = mark.used;
}

void arena_free(Arena *arena) {
    arena_rewind(arena, (ArenaMark){0});
    free(arena->spare);
    *arena = (Arena){0};
}
