/* The points of a map at which two things happen at once. */
#ifndef CURVES_MAP_EVENTS_H
#define CURVES_MAP_EVENTS_H

#include "curves/map.h"

typedef struct {
    const char *name;
    Face *face;
    double point[MOST_INPUTS];
    /* In the order of the name. Two steady conditions of one mode stand for a double zero. A single
       condition stands for a Hopf point with l1 = 0. */
    Condition conditions[MOST_CONDITIONS];
    int condition_count;
    int unknowns; /* of the equilibrium on the curve that led to it */
} MapEvent;

typedef struct {
    MapEvent *events;
    int count;
} MapEventList;

MapEventList map_events(const Map *map);

/* P, Q, the frequency of each condition (empty if it has none), and the variables. */
enum { EVENT_FIRST_OMEGA = 2, EVENT_FIRST_VARIABLE = 4 };

/* Those results, by Newton's method in MPFR, with every digit right. */
void map_event_polish(const Map *map, const MapEvent *event, Cell *cells);

#endif
