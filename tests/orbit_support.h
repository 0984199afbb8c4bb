/* Helpers for the tests of cycles and patterns. */
#ifndef TESTS_ORBIT_SUPPORT_H
#define TESTS_ORBIT_SUPPORT_H

#include "tests/support.h"

#define FREE "bounds: {x: [-inf, inf], y: [-inf, inf]}\n"

/* The row of an event's occurrence number `index`, from 0. */
int find_event(const Table *table, const char *event, int index);

/* z' = (growth(s) + i (1 + twist s)) z + d lap(z), with z = x + i y and s = |z|^2. */
void write_circle_model(const char *growth, double twist, double d);

/* That a row is a stable cycle, and the one on which a run has settled. */
void assert_same_cycle(const Table *cycle, int row, const Table *run_table, double tolerance);

/* That `count` Hopf points of "MODEL --vary ..." give small cycles as their normal forms say. */
void assert_normal_forms(const char *subject, int count, double tolerance);

#endif
