/* A map as tables. P and Q are the varied parameters. */
#ifndef CURVES_MAP_TABLES_H
#define CURVES_MAP_TABLES_H

#include "curves/map.h"

/* Finds all curves, and checks them against a grid that lies just inside the window: one fine
   enough to shade a figure, or a coarser one. Returns that grid. */
MapGrid map_complete(Map *map, bool for_figure);

/* The same with a grid of the user's, ends included, which is returned. If it is fine enough, and
   no figure needs `shading`, it is the only one. */
MapGrid map_user_grid(Map *map, int p_count, int q_count, bool for_figure, MapGrid *shading);

/* Only the grid. */
MapGrid map_inner_grid(Map *map, bool for_figure);

/* curve, kind, mode, P, Q, omega, VARS, criticality; and `label` if the map has a user's
 * expression. */
Table *map_curve_table(const Map *map);

/* event, P, Q, modes, omega1, omega2, VARS, in rising P. Unless `polished`, only event, P and Q in
   double precision. */
Table *map_event_table(const Map *map, bool polished);

/* P, Q, unstable_roots, stability, equilibria, stable_equilibria. The first two of these are of the
   equilibrium with the fewest unstable roots. */
Table *map_grid_table(const Map *map, const MapGrid *grid);

/* The same table, filled a column of the grid at a time. */
typedef struct {
    Table *table;
    const MapGrid *grid;
    const Cell *axes[2];
} GridRows;

GridRows grid_rows_new(const Map *map, const MapGrid *grid);
void grid_rows_add(const GridRows *rows, int column);

/* Adds the columns P and Q, and fills their cells with no more digits than a curve has. */
void map_add_plane_columns(const Map *map, Table *table);
void map_plane_cells(const Map *map, const double *point, Cell *cells);
void map_variable_cells(const Map *map, const MapCurve *curve, const double *point, Cell *cells);

#endif
