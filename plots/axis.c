#include "plots/axis.h"

#include "plots/bytes.h"
#include "plots/markup.h"

#include <math.h>
#include <string.h>

/* Below this relative length, a span is one value and its rounding errors. */
static const double FLAT = 1e-11;

Span span_empty(void) {
    return (Span){INFINITY, -INFINITY};
}

static double magnitude(Span span) {
    return fmax(fabs(span.from), fabs(span.to));
}

bool span_is_set(Span span) {
    return isfinite(span.to - span.from) && span.to - span.from > FLAT * magnitude(span) + 1e-290;
}

void span_include(Span *span, double value) {
    if (isfinite(value))
        *span = (Span){fmin(span->from, value), fmax(span->to, value)};
}

Span span_padded(Span span, double margin) {
    if (!(span.from <= span.to))
        return (Span){0, 1};
    span = (Span){fmax(fmin(span.from, 1e300), -1e300), fmax(fmin(span.to, 1e300), -1e300)};
    if (!span_is_set(span)) {
        const double room = magnitude(span) > 1e-280 ? magnitude(span) / 10 : 1;
        return (Span){span.from - room, span.to + room};
    }
    const double room = margin * (span.to - span.from);
    return (Span){span.from >= 0 ? fmax(span.from - room, 0) : span.from - room, span.to + room};
}

Span span_near_zero(Span values, double reach) {
    span_include(&values, 0);
    if (reach > 0)
        values = (Span){fmax(values.from, -reach), fmin(values.to, reach)};
    const double room = span_is_set(values) ? 0.1 * (values.to - values.from) : 1;
    return (Span){values.from - room, values.to + room};
}

double axis_share(const Axis *axis, double value) {
    const Span span = axis->span;
    return axis->logarithmic ? log(value / span.from) / log(span.to / span.from)
                             : (value - span.from) / (span.to - span.from);
}

double axis_value(const Axis *axis, double share) {
    const Span span = axis->span;
    return axis->logarithmic ? span.from * pow(span.to / span.from, share)
                             : span.from + share * (span.to - span.from);
}

int axis_digits(const Axis *axis) {
    const Span span = axis->span;
    return (int)fmin(17, 7 + fmax(0, log10(magnitude(span) / (span.to - span.from))));
}

typedef struct {
    double step;
    int minor;    /* parts to a step */
    int power;    /* of ten, taken out of the labels */
    int decimals; /* of the labels */
} Ticks;

/* Ticks 1, 2 or 5 times a power of ten apart, and at least `least`. */
static Ticks ticks_apart(const Axis *axis, double least) {
    if (axis->whole)
        least = fmax(least, 1);
    int exponent = (int)floor(log10(least));
    const double leading = least / pow(10, exponent) * (1 - 1e-9);
    const int digit = leading <= 1 || leading > 5 ? 1 : leading <= 2 ? 2 : 5;
    exponent += leading > 5;
    const int order = (int)floor(log10(magnitude(axis->span)));
    const int power = order >= 5 || order < -2 ? order : 0;
    return (Ticks){digit * pow(10, exponent),
                   axis->whole  ? 1
                   : digit == 5 ? 5
                                : 2,
                   power, power > exponent ? power - exponent : 0};
}

static const char *tick_label(Arena *arena, Ticks ticks, double value) {
    return text_format(arena, "%s%.*f", value < 0 ? "−" : "", ticks.decimals,
                       fabs(value) / pow(10, ticks.power));
}

static double widest_label(Arena *arena, Span span, Ticks ticks) {
    return fmax(markup_width(tick_label(arena, ticks, span.from)),
                markup_width(tick_label(arena, ticks, span.to)));
}

/* gnuplot cannot scale its own tick labels, so scaled ones are listed. */
static void list_ticks(Arena *arena, Bytes *commands, const Axis *axis, Ticks ticks) {
    const double first = ceil(axis->span.from / ticks.step - 1e-9);
    const int count = (int)(floor(axis->span.to / ticks.step + 1e-9) - first) + 1;
    for (int i = 0; i < count; i++) {
        const double value = (first + i) * ticks.step + 0.0;
        bytes_print(arena, commands, "%s\"%s\" %.*e", i ? ", " : "",
                    axis->bare ? "" : tick_label(arena, ticks, value), ticks.decimals + 1, value);
    }
}

static void linear_ticks(Arena *arena, const Axis *axis, const char *name, double length,
                         Bytes *commands, AxisText *text) {
    const double extent = axis->span.to - axis->span.from;
    const bool across = text_equal(name, "x");
    Ticks ticks = ticks_apart(axis, extent / fmin(9, fmax(5, length / (across ? 3.2 : 2.2))));
    while (across && ticks.step < extent / 5 &&
           length * ticks.step / extent < widest_label(arena, axis->span, ticks) + 1)
        ticks = ticks_apart(axis, 1.5 * ticks.step);
    text->tick_width = widest_label(arena, axis->span, ticks);
    if (ticks.power == 0 && !axis->logarithmic) {
        bytes_print(arena, commands, "set %stics %g format \"%%.%df\"\nset m%stics %d\n", name,
                    ticks.step, ticks.decimals, name, ticks.minor);
        return;
    }
    bytes_print(arena, commands, "set format %s; set %stics (", name, name);
    list_ticks(arena, commands, axis, ticks);
    bytes_print(arena, commands, ")\n");
    if (ticks.power != 0)
        text->label =
            text_format(arena, "%s (×10^{%s})", text->label, markup_number(arena, ticks.power, 3));
}

Axis axis_of_names(const char *label, const char *const *names, int count) {
    return (Axis){.label = label, .span = {-0.5, count - 0.5}, .names = names};
}

/* Of names that would touch, every second or third is shown. */
static void named_ticks(Arena *arena, const Axis *axis, const char *name, double length,
                        Bytes *commands, AxisText *text) {
    const int count = (int)ceil(axis->span.to);
    for (int i = 0; i < count; i++)
        text->tick_width = fmax(text->tick_width, markup_width(axis->names[i]));
    const double room = text_equal(name, "x") ? text->tick_width + 0.6 : 1.2;
    const int stride = (int)fmax(1, ceil(count * room / length));
    bytes_print(arena, commands, "set format %s; set %stics (", name, name);
    for (int i = 0; i < count; i += stride)
        bytes_print(arena, commands, "%s%s %d", i ? ", " : "",
                    markup_quote(arena, axis->bare ? "" : axis->names[i]), i);
    bytes_print(arena, commands, ")\n");
}

AxisText axis_text(Arena *arena, const Axis *axis, const char *name, double length) {
    AxisText text = {.label = axis->label ? axis->label : ""};
    Bytes commands = {0};
    const int digits = axis_digits(axis);
    bytes_print(arena, &commands, "set %srange [%.*g:%.*g]\n", name, digits, axis->span.from,
                digits, axis->span.to);
    if (axis->logarithmic)
        bytes_print(arena, &commands, "set logscale %s\n", name);
    if (axis->hidden) {
        bytes_print(arena, &commands, "unset %stics\n", name);
    } else if (axis->names) {
        named_ticks(arena, axis, name, length, &commands, &text);
    } else if (axis->logarithmic && axis->span.to >= 20 * axis->span.from) {
        /* A shorter one might hold no two powers of ten. */
        bytes_print(arena, &commands, "set %stics autofreq format \"10^{%%T}\"\n", name);
        text.tick_width = 2.4;
    } else {
        linear_ticks(arena, axis, name, length, &commands, &text);
    }
    if (axis->bare) {
        bytes_print(arena, &commands, "set format %s \"\"\n", name);
        text.label = "";
        text.tick_width = 0;
    }
    text.commands = commands.start;
    return text;
}
