/* The Galerkin pencil of a family of coupled modes along an arc. */
#ifndef ANALYSIS_GALERKIN_PATH_H
#define ANALYSIS_GALERKIN_PATH_H

#include "analysis/arc_path.h"
#include "analysis/galerkin_plan.h"

/* Kernel matrices on a stretch of the parameter, by their values at Chebyshev's nodes. */
typedef struct {
    Interval range;
    Projection *values;
    int count; /* 1 if they do not depend on it */
} KernelPiece;

typedef struct {
    KernelPiece *pieces; /* in rising order */
    int count;
} KernelPieces;

/* The matrices at one value, and their rates where the parameter changes at this speed. */
void kernel_piece_at(const KernelPiece *piece, double parameter, double speed, double *kernels,
                     double *rates);

/* These return false after recording why. */

/* A whole level on one stretch, with an estimate of the error of its interpolation. */
bool kernel_piece_new(Arena *arena, const System *system, int level, Interval range,
                      KernelPiece *piece, double *error);

/* The small system for the whole arc. */
bool galerkin_plan_arc(Arena *arena, const Query *query, const Arc *arc, GalerkinPlan *plan,
                       KernelPieces *kernels);

/* A whole level, next to one value of the parameter. */
bool galerkin_kernels_near(Arena *arena, const System *system, int level, double parameter,
                           KernelPieces *kernels);

typedef struct {
    ArcPath base;
    KernelPieces kernels;
    Projection now; /* at the last sample */
    double *kernel_rates, *numbers, *number_errors;
} GalerkinPath;

GalerkinPath galerkin_path_new(Arena *arena, const Arc *arc, KernelPieces kernels,
                               ModeFamily family);

#endif
