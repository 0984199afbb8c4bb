/* A stability map: the curves of a system with two free parameters, P and Q, and counts of unstable
   roots on a grid, each checked against the other. */
#ifndef CURVES_MAP_H
#define CURVES_MAP_H

#include "analysis/query.h"
#include "curves/locus.h"

/* Straight lines between a curve's nodes miss it by less than this share of the window. */
#define MAP_TOLERANCE 2e-5

/* So the side of a curve is not known for a point within this distance. */
#define MAP_TOUCH (3 * MAP_TOLERANCE)

typedef enum {
    CURVE_HOPF,
    CURVE_TURING,
    CURVE_FOLD,
    CURVE_TRANSCRITICAL, /* two branches meet, as at R0 = 1 or in a pitchfork */
    CURVE_LIMIT,         /* the equilibrium leaves the bounds, or grows without bound */
    CURVE_EDGE,          /* of the set I_n */
    CURVE_ZERO,          /* of a user's expression */
} CurveKind;

typedef struct {
    const double *point; /* the equilibrium, then P and Q */
    double omega;
    int side; /* as locus_unstable_side gives it, going along the nodes; 0 where equilibria end */
} MapNode;

typedef struct {
    CurveKind kind;
    int mode, multiplicity;
    const char *label; /* CURVE_ZERO: the expression */
    Face *face;
    MapNode *nodes;
    int count;
    Curve path; /* on a Locus; it has no nodes if the curve came from a formula */
} MapCurve;

/* A curve that the user asks for besides the bifurcations. */
typedef struct {
    CurveKind kind;
    int mode;
    const char *label;
    Gauge *gauge;
} Overlay;

/* A rectangle, in shares of the window. */
typedef struct {
    Interval sides[2];
} MapPatch;

typedef struct {
    Query query;
    System *system;
    Interval window[2];
    MapCurve *curves;
    int curve_count;
    Overlay *overlays;
    int overlay_count;
    struct Sheet *sheet;           /* NULL unless one equilibrium is selected */
    double sizes[LIMIT_VARIABLES]; /* typical, of each variable */
    struct Seed *failures;         /* from which no curve could be followed */
    int failure_count;
    MapPatch *patches; /* if `has_patches`, equilibria appear and vanish only within these */
    int patch_count;
    bool has_patches;
    int fewest_points;   /* on each curve; 0 for as many as its shape needs */
    long hardest_search; /* the most work that the equilibria of a line have taken */
    int searches_cut;    /* how often that reached the limit */
    bool has_equilibria;
    bool modes_are_cut; /* somewhere they have no bound, and the user has been told */
} Map;

typedef struct {
    int equilibria, stable; /* how many there are, and how many of those are stable */
    int fewest, total;      /* unstable roots: the least at one equilibrium, the sum over all */
    bool critical;          /* the equilibrium with the fewest has a root on the axis */
    bool undecided;
    bool unsure; /* not to be compared with its neighbours */
} MapSite;

typedef struct {
    int counts[2];
    double inset;   /* of the outer points from the window's edges, as a share of the window */
    MapSite *sites; /* P is the slow index */
} MapGrid;

static inline bool curve_ends_existence(CurveKind kind) {
    return kind == CURVE_FOLD || kind == CURVE_TRANSCRITICAL || kind == CURVE_LIMIT;
}

/* Where a point lies along axis 0 (P) or 1 (Q), as a share of the window. */
static inline double map_share(const Map *map, const double *point, int axis) {
    const Interval range = map->window[axis];
    return (point[map->system->variable_count + axis] - range.low) / interval_width(range);
}

static inline double map_value(const Map *map, int axis, double share) {
    const Interval range = map->window[axis];
    return share == 1 ? range.high : range.low + share * interval_width(range);
}

static inline double grid_share(const MapGrid *grid, int axis, int index) {
    return grid->inset + (1 - 2 * grid->inset) * index / (grid->counts[axis] - 1);
}

static inline MapSite *grid_site(const MapGrid *grid, int i, int j) {
    return grid->sites + i * grid->counts[1] + j;
}

/* The inverse of grid_share. */
static inline double grid_place(const MapGrid *grid, int axis, double share) {
    return (share - grid->inset) * (grid->counts[axis] - 1) / (1 - 2 * grid->inset);
}

static inline bool grid_is_on_frame(const MapGrid *grid, int i, int j) {
    return grid->inset == 0 &&
           (i == 0 || i == grid->counts[0] - 1 || j == 0 || j == grid->counts[1] - 1);
}

#endif
