/* Files that a release opened must open, whole, in every later one. The files under tests/stored
   are never edited; a release that adds a key adds a folder. */
#include "tests/support.h"

#define FIRST_RELEASE "tests/stored/1.0.0/"

static void every_claim_of_the_first_release_still_agrees(void **state UNUSED) {
    const Outcome outcome = spawn("verify '%s'", source_path(FIRST_RELEASE "claims.yaml"));
    if (outcome.status != STATUS_OK)
        fail_msg("%s%s", outcome.out, outcome.err);
    assert_contains(outcome.err, "verdicts: 24 agrees\n");
    assert_string_equal(
        text_at(run("verify '%s'", source_path(FIRST_RELEASE "inline.yaml")), 0, "verdict"),
        "agrees");
    assert_close(
        number_at(run("equilibria '%s'", source_path(FIRST_RELEASE "inline.yaml")), 0, "u"), 1, 0);
}

static void its_free_text_still_reaches_the_page(void **state UNUSED) {
    static const char *const PARTS[] = {"<h1>Every key of release 1.0.0",
                                        "Closed forms, which",
                                        "All claims hold.",
                                        "Higher modes are damped.",
                                        "Nothing.",
                                        "<h3>The spectrum",
                                        "A caption",
                                        "A delay",
                                        "--set tau=2",
                                        "<h3>The equilibria",
                                        "A remark",
                                        "A rate",
                                        "2.079441542",
                                        "Müller"};
    run("reproduce '%s' --output page.html", source_path(FIRST_RELEASE "claims.yaml"));
    for (int i = 0; i < LENGTH(PARTS); i++)
        assert_contains(read_file("page.html"), PARTS[i]);
    const Model *model = model_load(context, source_path(FIRST_RELEASE "invasion.yaml"));
    assert_string_equal(model->name, "An invader with a delayed brake");
    assert_string_equal(model->source, "Made for its closed forms");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_claim_of_the_first_release_still_agrees),
        TEST(its_free_text_still_reaches_the_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
