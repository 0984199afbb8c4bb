/* The crossings of one mode along an arc, held against independent counts of its unstable roots. */
#ifndef ANALYSIS_ACCOUNT_H
#define ANALYSIS_ACCOUNT_H

#include "roots/crossings.h"

typedef struct {
    Crossing crossing;
    int mode; /* or the first of a family of coupled modes */
    int jump; /* in the number of unstable roots, as the parameter rises */
} Entry;

/* 1 if the roots move right as the parameter rises, else -1. */
int entry_direction(Entry entry);

typedef struct {
    Entry *entries;
    int count, mode;
    int first;          /* the unstable roots before the first entry, or -1 */
    int critical;       /* roots that stay on the axis all along */
    Interval *doubtful; /* stretches of s on which the books do not balance */
    int doubtful_count;
    bool crowded[2]; /* something was met too near that end of the range to be counted around */
} Account;

/* The search runs on an ArcPath, and its arena holds the result. */
Account account_keep(CrossingSearch *search, int mode, SearchOutcome *outcome);

void account_doubt(Arena *arena, Account *account, Interval stretch);

#endif
