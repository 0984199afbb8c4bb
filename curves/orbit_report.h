/* Turning the steps along a branch into the points that are reported. */
#ifndef CURVES_ORBIT_REPORT_H
#define CURVES_ORBIT_REPORT_H

#include "curves/orbit_curve.h"
#include "curves/orbit_events.h"

typedef struct {
    OrbitFamily *family;
    const OrbitOptions *options;
    OrbitCurve *curve; /* NULL to report nothing */
} OrbitReport;

/* Whether events are sought, so that every station needs its spectrum. */
bool report_needs_spectra(const OrbitReport *report);

/* A point with no spectrum of its own, in which the branch starts or ends. */
void report_limit(const OrbitReport *report, const Orbit *orbit, double error, const char *event);

/* An ordinary station from which the branch is followed both ways. */
void report_start(Arena *arena, const OrbitReport *report, const OrbitStation *station,
                  const char *event);

/* The events of a step and the station that ends it, or the step's solutions at options->at. */
void report_step(Arena *arena, const OrbitReport *report, const OrbitStation *from,
                 const OrbitStation *to, OrbitEventList events);

/* Names the event at the branch's last point. */
void report_ending(const OrbitReport *report, const char *event);

/* Turns the points so far round, so that the first becomes the last. */
void report_reverse(const OrbitReport *report);

#endif
