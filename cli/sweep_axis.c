#include "cli/sweep_axis.h"

#include "core/digits.h"
#include "core/limits.h"
#include "models/program.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_DIGITS = 10, SPARE_DIGITS = 3, LIST_BITS = 1024 };

typedef struct {
    const char **texts;
    int count;
} Parts;

/* Splits at a separator that stands outside all brackets. */
static Parts split(Arena *arena, const char *text, char separator) {
    Parts parts = {0};
    int depth = 0;
    for (const char *at = text;; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (*at && (*at != separator || depth > 0))
            continue;
        *APPEND(arena, parts.texts, parts.count) = text_slice(arena, text, (size_t)(at - text));
        if (!*at)
            return parts;
        text = at + 1;
    }
}

bool sweep_is_axis(const char *text) {
    const char *colon = strchr(text, ':');
    return !colon || strchr(colon + 1, ':');
}

static void resolve_gap(SweepAxis *axis, double size, double gap) {
    const double needed = ceil(log10(size) - log10(gap)) + SPARE_DIGITS;
    axis->digits = (int)fmin(LIMIT_DIGITS, fmax(axis->digits, needed));
}

static bool read_count(Context *context, const char *text, SweepAxis *axis) {
    char *end;
    const long count = strtol(text, &end, 10);
    if (end == text || end[strspn(end, " ")] || count < 2 || count > LIMIT_SWEEP_POINTS)
        return context_fail_at(context, axis->place,
                               "after FROM:TO comes the number of points, from 2 to %d, and not "
                               "the step; as in %s=0:1:11",
                               LIMIT_SWEEP_POINTS, axis->range.name);
    axis->count = (int)count;
    return true;
}

static bool read_spaced(Context *context, Model *model, Parts parts, SweepAxis *axis) {
    Range *range = &axis->range;
    if (parts.count < 3 || parts.count > 4 ||
        (parts.count == 4 && !text_equal(parts.texts[3], "log")))
        return context_fail_at(context, axis->place,
                               "expected NAME=FROM:TO:COUNT, or NAME=FROM:TO:COUNT:log");
    axis->spacing = parts.count == 4 ? SPACING_LOGARITHMIC : SPACING_EVEN;
    if (!read_count(context, parts.texts[2], axis) ||
        !range_parse_ends(context, model, axis->place, parts.texts[0], parts.texts[1], range))
        return false;
    const int steps = axis->count - 1;
    if (axis->spacing == SPACING_EVEN)
        resolve_gap(axis, fmax(-range->from, range->to), range->to / steps - range->from / steps);
    else if (range->from > 0)
        resolve_gap(axis, 1, log1p((range->to - range->from) / range->from) / steps);
    else
        return context_fail_at(context, axis->place, "a logarithmic axis must start above 0");
    return true;
}

typedef struct {
    Node node;
    mpfr_ptr value;
    const char *text;
} Entry;

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    const int order = mpfr_cmp(a->value, b->value);
    return order ? order : strcmp(a->text, b->text);
}

static bool read_listed(Context *context, Model *model, Parts parts, SweepAxis *axis) {
    Entry *entries = NEW(context->arena, Entry, parts.count);
    mpfr_ptr gap = mp_reals(context->arena, parts.count + 1, LIST_BITS);
    for (int i = 0; i < parts.count; i++) {
        Entry *entry = &entries[i];
        *entry = (Entry){.value = gap + 1 + i, .text = parts.texts[i]};
        if (!range_parse_value(context, model, axis->place, entry->text, &entry->node,
                               &(double){0}))
            return false;
        tape_value_mp(model->tape, entry->node, entry->value);
    }
    qsort(entries, (size_t)parts.count, sizeof *entries, compare_entries);
    axis->spacing = SPACING_LISTED;
    axis->count = parts.count;
    axis->listed = NEW(context->arena, Node, parts.count);
    axis->listed[0] = entries[0].node;
    for (int i = 1; i < parts.count; i++) {
        axis->listed[i] = entries[i].node;
        mpfr_sub(gap, entries[i].value, entries[i - 1].value, MPFR_RNDN);
        if (mpfr_zero_p(gap))
            return context_fail_at(context, axis->place, "the value %s is listed twice",
                                   entries[i].text);
        resolve_gap(axis, fabs(mp_double(entries[i].value)), mp_double(gap));
    }
    axis->range.from = mp_double(entries[0].value);
    axis->range.to = mp_double(entries[parts.count - 1].value);
    return true;
}

bool sweep_axis_parse(Context *context, Model *model, const char *text, SweepAxis *axis) {
    *axis = (SweepAxis){.text = text, .digits = FEWEST_DIGITS};
    const Item *values = range_parse_name(context, model, text, &axis->range);
    if (!values)
        return false;
    axis->place = values->place;
    return strchr(values->text, ':')
               ? read_spaced(context, model, split(context->arena, values->text, ':'), axis)
               : read_listed(context, model, split(context->arena, values->text, ','), axis);
}

/* The nearest decimal with so many digits, for a positive value. */
static Node rounded(Tape *tape, Node value, int digits) {
    Arena *scratch = arena_open(tape->arena);
    mpfr_ptr close = mp_reals(scratch, 1, 4L * digits + 128);
    tape_value_mp(tape, value, close);
    mpfr_exp_t exponent;
    char *text = NEW(scratch, char, digits + CELL_BUFFER_SIZE);
    mpfr_get_str(text, &exponent, 10, (size_t)digits, close, MPFR_RNDN);
    const long shift = exponent - digits;
    mpq_t number;
    mpq_init(number);
    mpz_ui_pow_ui(mpq_denref(number), 10, (unsigned long)labs(shift));
    mpz_set_str(mpq_numref(number), text, 10);
    if (shift > 0) {
        mpz_mul(mpq_numref(number), mpq_numref(number), mpq_denref(number));
        mpz_set_ui(mpq_denref(number), 1);
    }
    mpq_canonicalize(number);
    const Node node = tape_rational(tape, number);
    mpq_clear(number);
    arena_close(scratch);
    return node;
}

Node sweep_axis_value(const SweepAxis *axis, Tape *tape, int index) {
    if (axis->spacing == SPACING_LISTED)
        return axis->listed[index];
    const Node from = axis->range.from_exactly, to = axis->range.to_exactly;
    if (index == 0 || index == axis->count - 1)
        return index == 0 ? from : to;
    const Node share =
        tape_divide(tape, tape_integer(tape, index), tape_integer(tape, axis->count - 1));
    if (axis->spacing == SPACING_EVEN)
        return tape_add(tape, from, tape_multiply(tape, share, tape_subtract(tape, to, from)));
    const Node growth = tape_binary(tape, OP_POWER, tape_divide(tape, to, from), share);
    return rounded(tape, tape_multiply(tape, from, growth), axis->digits);
}

typedef struct {
    Computation computation;
    const Tape *tape;
    Node node;
} Constant;

static bool evaluate(Computation *self, Arena *scratch, mpfr_prec_t bits, mpfr_ptr result) {
    (void)scratch;
    (void)bits;
    const Constant *constant = (const Constant *)self;
    tape_value_mp(constant->tape, constant->node, result);
    return true;
}

Cell sweep_axis_cell(const SweepAxis *axis, Tape *tape, Node value, int digits) {
    Constant constant = {{evaluate, 1}, tape, value};
    Cell cell;
    digits = digits > axis->digits ? digits : axis->digits;
    return digits_confirm(tape->arena, &constant.computation, digits, &cell)
               ? cell
               : cell_double(tape_value(tape, value), digits);
}
