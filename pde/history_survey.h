/* How many cells the history needs. */
#ifndef PDE_HISTORY_SURVEY_H
#define PDE_HISTORY_SURVEY_H

#include "pde/past.h"
#include "pde/resolution.h"

/* The worst error that no finer grid could remove. */
typedef struct {
    double error, time;
    int unknown;
} Shortfall;

typedef struct {
    Context *context;
    Ladder *ladder;
    int top_rung;
    double tolerance;
} HistorySurvey;

/* Gives the past a grid that holds the history, and returns its rung. */
int history_survey_choose(const HistorySurvey *survey, Past *past, Shortfall *shortfall);

/* For a past that has its grid: the detail which those cells would never show. */
Shortfall history_survey_check(const HistorySurvey *survey, const Past *past);

#endif
