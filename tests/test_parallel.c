#include "tests/support.h"

#include "core/parallel.h"
#include "models/program.h"

enum { ITEMS = 500 };

typedef struct {
    Team team;
    const Model *model;
    int failing, exhausting, hired;
    int nested_threads[ITEMS];
    const char *results[ITEMS];
} Products;

typedef struct {
    Worker worker;
    Products *shared;
    const Model *model;
} Multiplier;

static void multiply(Worker *worker, Context *own, int item) {
    const Multiplier *self = (const Multiplier *)worker;
    Products *shared = self->shared;
    Tape *tape = self->model->tape;
    const Node product =
        tape_multiply(tape, self->model->parameters[0].value, tape_integer(tape, item));
    shared->results[item] = text_format(own->arena, "%g", tape_value(tape, product));
    shared->nested_threads[item] = parallel_threads(own);
    if (item % 100 == 1)
        context_note(own, "note %d", item % 300);
    if (item == 250)
        context_undecided(own, "item %d", item);
    if (item >= shared->failing)
        context_fail(own, STATUS_BAD_INPUT, "item %d failed", item);
    if (item == shared->exhausting)
        arena_allocate(own->arena, SIZE_MAX, 1);
}

static Worker *hire_multiplier(Team *team, Context *own, bool first) {
    Products *shared = (Products *)team;
    shared->hired++;
    Multiplier *self = NEW(own->arena, Multiplier, 1);
    *self = (Multiplier){
        {multiply}, shared, first ? shared->model : model_copy(own->arena, shared->model)};
    return &self->worker;
}

static Products *run_products(int threads, int count, int failing, int exhausting) {
    *context = (Context){.arena = context->arena, .threads = threads};
    write_model("parameters: {a: 1.5}\nequations: {u: -a*u}\n");
    Products *products = NEW(context->arena, Products, 1);
    *products = (Products){.team = {hire_multiplier},
                           .model = model_load(context, "model.yaml"),
                           .failing = failing,
                           .exhausting = exhausting};
    context_note(context, "before");
    const bool done = parallel_run(context, context->arena, &products->team, count);
    assert_int_equal(done, !context->error);
    assert_int_equal(context->threads, threads);
    return products;
}

static void results_and_notes_are_those_of_a_plain_loop(void **state UNUSED) {
    for (int threads = 1; threads <= 4; threads++) {
        const Products *products = run_products(threads, ITEMS, ITEMS, -1);
        assert_int_equal(products->hired, parallel_threads(context));
        assert_int_equal(context->status, STATUS_UNDECIDED);
        assert_string_equal(messages(), " before, note 1, note 101, note 201, undecided: item 250");
        for (int i = 0; i < ITEMS; i++) {
            assert_string_equal(products->results[i], text_format(context->arena, "%g", 1.5 * i));
            assert_int_equal(products->nested_threads[i], 1);
        }
    }
    assert_int_equal(run_products(4, 1, ITEMS, -1)->hired, 1);
    assert_int_equal(run_products(4, 0, ITEMS, -1)->hired, 0);
}

static void the_first_failure_ends_the_loop(void **state UNUSED) {
    for (int threads = 1; threads <= 4; threads++) {
        run_products(threads, ITEMS, 200, -1);
        assert_int_equal(context->status, STATUS_BAD_INPUT);
        assert_string_equal(messages(), "item 200 failed before, note 1, note 101");
        run_products(threads, ITEMS, 200, 100);
        assert_int_equal(context->status, STATUS_UNDECIDED);
        assert_string_equal(messages(), "out of memory before, note 1");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(results_and_notes_are_those_of_a_plain_loop),
        TEST(the_first_failure_ends_the_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
