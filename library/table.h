/* A caller's table: a copy that outlives the command's memory, with every cell already printed. */
#ifndef LIBRARY_TABLE_H
#define LIBRARY_TABLE_H

#include "core/table.h"
#include "include/hopflab.h"

const hl_table *table_for_caller(Arena *arena, const Table *table);

#endif
