/* A sweep shared among the processes (ranks) of mpirun or srun. Rank 0 alone has the journal and
   writes the output. Beside computing, it serves the others, which ask for points as they need
   them. */
#ifndef CLI_SWEEP_RANKS_H
#define CLI_SWEEP_RANKS_H

#include "cli/sweep_desk.h"
#include "cli/sweep_transport.h"

typedef struct {
    const Transport *transport; /* NULL if this process is alone */
    World world;
} Ranks;

/* Loads MPI and joins the others, if a launcher started several processes. After that, each must
   call ranks_lead or ranks_follow, even if it has failed meanwhile. */
bool ranks_join(Context *context, Ranks *ranks);

/* For rank 0, or a process that is alone: works at the desk until all ranks are done. If the
   context has an error, the others are sent home. */
bool ranks_lead(Context *context, const Ranks *ranks, JournalDesk *desk, const SweepPlan *plan,
                const Inspector *inspector);

/* For the others. An error goes to rank 0, and leaves this context silent. */
void ranks_follow(Context *context, const Ranks *ranks, const SweepPlan *plan,
                  const Inspector *inspector);

#endif
