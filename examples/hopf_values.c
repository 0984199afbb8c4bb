/* The delays at which Hutchinson's equation starts to oscillate: (pi/2 + 2 k pi) / r. */
#include <hopflab.h>
#include <stdio.h>

int main(void) {
    hl_model *model = hl_model_parse("parameters: {r: 1, tau: 1}\n"
                                     "equations: {u: r*u*(1 - u(t - tau))}\n");
    hl_model_set(model, "r", "3/2");

    hl_analysis *hopf = hl_analysis_new("hopf", model);
    hl_analysis_vary(hopf, "tau", 0, 10);
    hl_analysis_option(hopf, "digits", "40");
    const hl_status status = hl_analysis_run(hopf);
    for (int i = 0; hl_analysis_note(hopf, i); i++)
        fprintf(stderr, "%s\n", hl_analysis_note(hopf, i));
    if (hl_analysis_error(hopf))
        fprintf(stderr, "%s\n", hl_analysis_error(hopf));

    const hl_table *table = hl_analysis_table(hopf);
    mpfr_t tau;
    mpfr_init2(tau, 160);
    for (int row = 0; row < hl_table_rows(table); row++) {
        hl_table_mpfr(table, row, "tau", tau);
        mpfr_printf("tau = %.36Rf, omega = %g, %s\n", tau, hl_table_double(table, row, "omega"),
                    hl_table_text(table, row, "criticality"));
    }
    mpfr_clear(tau);
    hl_analysis_free(hopf);
    hl_model_free(model);
    return (int)status;
}
