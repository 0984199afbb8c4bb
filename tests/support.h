/* Helpers for the tests. List a test as TEST(name): it gets a fresh `context`, and an empty folder
   as its working directory. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "cli/request_read.h"
#include "models/catalog.h"

#define TEST(function) cmocka_unit_test_setup_teardown(function, support_enter, support_leave)
#define UNUSED __attribute__((unused))

extern Context *context;

int support_enter(void **state);
int support_leave(void **state);

/* A path in the source tree, made absolute. */
const char *source_path(const char *relative);
void write_file(const char *path, const char *text);
const char *read_file(const char *path); /* NULL if there is none */

/* Writes the text to model.yaml. */
void write_model(const char *format, ...) PRINTF_LIKE(1);

/* Runs a command line (words apart by spaces, or in 'quotes') inside this process, and returns its
   table. `run` requires status 0; after `attempt`, look at `context`. */
const Table *run(const char *format, ...) PRINTF_LIKE(1);
const Table *attempt(const char *format, ...) PRINTF_LIKE(1);

/* The error and the notes of the last command. */
const char *messages(void);

/* Runs the built program itself. */
typedef struct {
    int status;
    const char *out, *err;
} Outcome;
Outcome spawn(const char *format, ...) PRINTF_LIKE(1);

/* The same under caps; 0 is none. A program that passes its time fails the test. Under
   AddressSanitizer, which needs terabytes of addresses, `megabytes` caps the resident memory. */
typedef struct {
    int seconds, megabytes, file_bytes;
    int output; /* a descriptor for standard output, in place of Outcome.out */
} Caps;
Outcome spawn_capped(Caps caps, const char *format, ...) PRINTF_LIKE(2);

/* The path of that program. */
const char *built_program(void);

double number_at(const Table *table, int row, const char *column);
const char *text_at(const Table *table, int row, const char *column);

/* Seeded, uniform in [low, high). */
double random_between(uint64_t *seed, double low, double high);

/* |got - want| <= tolerance * |want|, or <= tolerance where want is 0. */
#define assert_close(got, want, tolerance) check_close(got, want, tolerance, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_close(double got, double want, double tolerance, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

#endif
