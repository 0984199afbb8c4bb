#include "core/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* One malloc for each request keeps every overrun visible to the sanitizers. */
typedef struct Block {
    struct Block *next, **link;
    max_align_t data[];
} Block;

typedef struct Owner {
    struct Owner *next;
    void *items;
    size_t count;
    Release release;
} Owner;

struct Arena {
    Block *blocks;
    Owner *owners;
    Arena *children, *next, **link;
    jmp_buf *exhausted;
};

enum { FIRST_CAPACITY = 8 };

Arena *arena_new(jmp_buf *exhausted) {
    Arena *arena = calloc(1, sizeof *arena);
    if (arena)
        arena->exhausted = exhausted;
    return arena;
}

void arena_give_up(const Arena *arena) {
    longjmp(*arena->exhausted, 1);
}

Arena *arena_open(Arena *parent) {
    Arena *arena = arena_new(parent->exhausted);
    if (!arena)
        arena_give_up(parent);
    arena->next = parent->children;
    arena->link = &parent->children;
    if (arena->next)
        arena->next->link = &arena->next;
    parent->children = arena;
    return arena;
}

static void free_tree(Arena *arena) {
    for (Arena *child = arena->children, *next; child; child = next) {
        next = child->next;
        free_tree(child);
    }
    for (const Owner *owner = arena->owners; owner; owner = owner->next)
        owner->release(owner->items, owner->count);
    for (Block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    free(arena);
}

void arena_close(Arena *arena) {
    if (arena->link)
        *arena->link = arena->next;
    if (arena->next)
        arena->next->link = arena->link;
    free_tree(arena);
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    Block *block = count <= SIZE_MAX / 2 / size ? calloc(1, sizeof(Block) + count * size) : NULL;
    if (!block)
        arena_give_up(arena);
    block->next = arena->blocks;
    block->link = &arena->blocks;
    if (block->next)
        block->next->link = &block->next;
    arena->blocks = block;
    return block->data;
}

void *arena_allocate_owning(Arena *arena, size_t count, size_t size, Release release) {
    Owner *owner = NEW(arena, Owner, 1);
    *owner = (Owner){arena->owners, arena_allocate(arena, count, size), count, release};
    arena->owners = owner;
    return owner->items;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_allocate(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

static void free_block(void *data) {
    Block *block = (Block *)((char *)data - offsetof(Block, data));
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    free(block);
}

void *arena_grow(Arena *arena, void *items, int count, size_t size) {
    const size_t used = (size_t)count;
    if (!items)
        return arena_allocate(arena, FIRST_CAPACITY, size);
    if (count < FIRST_CAPACITY || (used & (used - 1)) != 0) {
        memset((char *)items + used * size, 0, size);
        return items;
    }
    if (count > INT32_MAX / 2)
        arena_give_up(arena);
    void *larger = memcpy(arena_allocate(arena, 2 * used, size), items, used * size);
    free_block(items);
    return larger;
}
