/* The ledger's crossings, polished in MPFR until every digit is right. */
#ifndef ANALYSIS_BIFURCATIONS_H
#define ANALYSIS_BIFURCATIONS_H

#include "analysis/bifurcation.h"

BifurcationList bifurcations_locate(const Query *query, const Arc *arc, const Ledger *ledger,
                                    Wanted wanted);

#endif
