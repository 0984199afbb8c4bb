/* Messages between the processes of a launcher such as mpirun. cli/sweep_mpi.c provides them, in a
   plug-in. One thread at a time may call these. A failure to communicate ends all the processes. */
#ifndef CLI_SWEEP_TRANSPORT_H
#define CLI_SWEEP_TRANSPORT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int rank, size;
    int neighbours; /* the processes on this machine, with this one */
} World;

typedef struct {
    int rank, tag; /* the other side, and the kind of message */
    size_t length;
} Envelope;

typedef struct {
    /* False if threads may not take turns at the calls; `finish` must follow even then. */
    bool (*start)(World *world);
    void (*send)(Envelope envelope, const void *bytes);
    bool (*look)(Envelope *envelope); /* whether a message has come; it does not wait */
    void (*receive)(Envelope envelope, void *bytes);
    void (*finish)(void);
} Transport;

extern const Transport TRANSPORT;

#endif
