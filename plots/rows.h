/* Reading result tables for a figure. A table may be NULL, and a column or a cell absent.

   In the headers of the figures, P and Q stand for the varied parameters and VARS for one column a
   variable. These are the model's columns, found by their order; all others are found by name. */
#ifndef PLOTS_ROWS_H
#define PLOTS_ROWS_H

#include "core/table.h"
#include "plots/panel.h"

int rows_count(const Table *table);

/* NaN, -1 and "" where there is nothing. */
double rows_number(const Table *table, int row, const char *column);
int rows_integer(const Table *table, int row, const char *column);
const char *rows_text(const Table *table, int row, const char *column);

/* The model's column number `index`, from 0: its header or NULL, and its name as markup or "". */
const char *rows_model_column(const Table *table, int index);
const char *rows_model_label(Arena *arena, const Table *table, int index);

Span rows_span(const Table *table, const char *column);

/* Adds the rows from `first` on. */
void rows_draw(Layer *layer, const Table *table, const char *x, const char *y, int first);

typedef struct {
    int *values; /* rising, each once */
    int count;
} IntegerSet;

/* Adds the values of a column, such as "mode"; an empty cell counts as -1. */
void rows_collect(Arena *arena, const Table *table, const char *column, IntegerSet *set);
void integer_set_add(Arena *arena, IntegerSet *set, int value);
int integer_set_rank(IntegerSet set, int value); /* where it is, or would be */

/* The rows that have one value in a column, in their order. */
typedef struct {
    const Table *table;
    int key;
    int *rows;
    int count;
} RowGroup;

/* In rising order of that value. */
RowGroup *rows_group(Arena *arena, const Table *table, const char *column, int *count);
RowGroup rows_where(Arena *arena, const Table *table, const char *column, int key);

Span group_span(RowGroup group, const char *column);

/* Adds the rows as a run of their own, and returns the number of its first point. */
int group_draw(RowGroup group, const char *x, const char *y, Layer *layer);

#endif
