/* The plug-in hopflab-mpi.so. */
#include "cli/sweep_transport.h"

#include <limits.h>
#include <mpi.h>

static bool start(World *world) {
    int level;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world->size);
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &world->neighbours);
    MPI_Comm_free(&machine);
    return level >= MPI_THREAD_SERIALIZED;
}

static void send_message(Envelope envelope, const void *bytes) {
    if (envelope.length > INT_MAX)
        MPI_Comm_call_errhandler(MPI_COMM_WORLD, MPI_ERR_COUNT);
    MPI_Send(bytes, (int)envelope.length, MPI_BYTE, envelope.rank, envelope.tag, MPI_COMM_WORLD);
}

/* A probe that finds nothing fetches what has arrived, which only the next one sees. */
static bool look(Envelope *envelope) {
    int found = 0, length;
    MPI_Status status;
    for (int attempt = 0; attempt < 2 && !found; attempt++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    if (!found)
        return false;
    MPI_Get_count(&status, MPI_BYTE, &length);
    *envelope = (Envelope){status.MPI_SOURCE, status.MPI_TAG, (size_t)length};
    return true;
}

static void receive(Envelope envelope, void *bytes) {
    MPI_Recv(bytes, (int)envelope.length, MPI_BYTE, envelope.rank, envelope.tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
}

static void finish(void) {
    MPI_Finalize();
}

const Transport TRANSPORT = {start, send_message, look, receive, finish};
