/* Memory that is freed all at once. Arenas form a tree: closing one closes those opened in it. */
#ifndef CORE_ARENA_H
#define CORE_ARENA_H

#include <setjmp.h>
#include <stddef.h>

typedef struct Arena Arena;

/* A root arena, or NULL. When memory runs out later, control goes to *exhausted (see
   context_guard), so no allocation returns NULL. */
Arena *arena_new(jmp_buf *exhausted);
Arena *arena_open(Arena *parent);
void arena_close(Arena *arena);

/* Does what running out of memory does. */
_Noreturn void arena_give_up(const Arena *arena);

/* Room for `count` items, zeroed. */
void *arena_allocate(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);

/* Makes room for item number `count` in an array that has only ever grown by this function. */
void *arena_grow(Arena *arena, void *items, int count, size_t size);

/* Like arena_allocate, for items that own memory elsewhere: `release` gets them at closing. */
typedef void (*Release)(void *items, size_t count);
void *arena_allocate_owning(Arena *arena, size_t count, size_t size, Release release);

#define NEW(arena, Type, count) ((Type *)arena_allocate(arena, (size_t)(count), sizeof(Type)))
#define COPY(arena, Type, items, count)                                                            \
    ((Type *)arena_copy(arena, items, (size_t)(count), sizeof(Type)))

/* Appends a zeroed item to a growing array (at first NULL and 0) and points to it. */
#define APPEND(arena, items, count)                                                                \
    ((items) = arena_grow(arena, items, count, sizeof *(items)), &(items)[(count)++])

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
