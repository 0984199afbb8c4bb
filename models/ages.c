#include "models/ages.h"

#include "core/limits.h"
#include "models/program.h"

#include <math.h>

/* The total of a variable over all ages from `from`, which lies in class `class` or, where a free
   parameter leaves the order open, beyond it. */
typedef struct {
    int variable, class, state;
    Node from;
} Tail;

typedef struct {
    Arena *arena;
    const Model *model;
    Tape *tape;
    Dynamics *dynamics;
    Tail *tails;
    int tail_count;
} Reduction;

/* min or max of two ages, where NODE_NONE is infinite; decided at once if both are known. */
static Node extreme_age(Tape *tape, Op op, Node a, Node b) {
    if (a == NODE_NONE || b == NODE_NONE)
        return op == OP_MAX ? NODE_NONE : a == NODE_NONE ? b : a;
    const double gap = a == NODE_ZERO   ? -1
                       : b == NODE_ZERO ? 1
                                        : tape_value(tape, tape_subtract(tape, a, b));
    if (isnan(gap))
        return tape_binary(tape, op, a, b);
    return (gap < 0) == (op == OP_MIN) ? a : b;
}

static Node class_start(const Variable *variable, int class) {
    return class == 0 ? NODE_ZERO : variable->classes[class - 1].until;
}

/* How long one who reaches age `age` has spent in the class. */
static Node time_in_class(Tape *tape, const Variable *variable, int class, Node age) {
    const Node start = class_start(variable, class), until = variable->classes[class].until;
    const Node leaves = extreme_age(tape, OP_MIN, until, age);
    return tape_subtract(tape, extreme_age(tape, OP_MAX, leaves, start), start);
}

static Node decay(Tape *tape, Node exposure) {
    return tape_unary(tape, OP_EXP, tape_negate(tape, exposure));
}

/* The total between two ages, divided by the newborns, at rest. Each class adds what falls in it,
   so that a narrow band of ages keeps its digits. */
static Node lifetime(const Model *model, const Variable *variable, Node from, Node to) {
    Tape *tape = model->tape;
    Node sum = NODE_ZERO, exposure = NODE_ZERO;
    for (int k = 0; k < variable->class_count; k++) {
        const Node rate = variable->classes[k].rate, until = variable->classes[k].until;
        const Node span =
            until == NODE_NONE ? NODE_NONE : tape_subtract(tape, until, class_start(variable, k));
        const Node skipped = time_in_class(tape, variable, k, from);
        const Node reached = to == NODE_NONE ? span : time_in_class(tape, variable, k, to);
        const Node entering =
            decay(tape, tape_add(tape, exposure, tape_multiply(tape, rate, skipped)));
        Node stay = tape_divide(tape, NODE_ONE, rate);
        if (reached != NODE_NONE) {
            const Node rest = tape_subtract(tape, reached, skipped);
            const Node dying =
                tape_subtract(tape, NODE_ONE, decay(tape, tape_multiply(tape, rate, rest)));
            stay = rate == NODE_ZERO ? rest : tape_divide(tape, dying, rate);
        }
        if (span != NODE_NONE)
            exposure = tape_add(tape, exposure, tape_multiply(tape, rate, span));
        sum = tape_add(tape, sum, tape_multiply(tape, entering, stay));
    }
    return sum;
}

Node ages_lifetime(const Model *model, const Variable *variable) {
    return lifetime(model, variable, NODE_ZERO, NODE_NONE);
}

Node ages_total_at_rest(const Model *model, int index, Node from, Node to) {
    Tape *tape = model->tape;
    const Variable *variable = &model->variables[index];
    const Node whole = tape_state(tape, index, NODE_ZERO);
    if (from == NODE_ZERO && to == NODE_NONE)
        return whole;
    const Node part = lifetime(model, variable, from, to);
    return tape_multiply(tape, whole, tape_divide(tape, part, ages_lifetime(model, variable)));
}

static int add_state(const Reduction *reduction, StateKind kind, int owner, Node at_rest) {
    Dynamics *dynamics = reduction->dynamics;
    *APPEND(reduction->arena, dynamics->states, dynamics->state_count) =
        (State){kind, NODE_NONE, owner, at_rest, NODE_ZERO, NODE_NONE};
    return dynamics->state_count - 1;
}

static void add_spurious_root(const Reduction *reduction, int owner, Node root) {
    NodeList *spurious = &reduction->dynamics->spurious;
    int count = spurious->count;
    *APPEND(reduction->arena, reduction->dynamics->spurious_owners, count) = owner;
    *APPEND(reduction->arena, spurious->nodes, spurious->count) = root;
}

/* The state that holds the total from age `from`, which is no less than the start of `class`. */
static int tail_state(Reduction *reduction, int index, int class, Node from) {
    Tape *tape = reduction->tape;
    const Variable *variable = &reduction->model->variables[index];
    while (from != NODE_ZERO &&
           extreme_age(tape, OP_MAX, from, variable->classes[class].until) == from)
        class ++;
    for (int i = 0; i < reduction->tail_count; i++) {
        const Tail tail = reduction->tails[i];
        if (tail.variable == index && tail.class == class && tail.from == from)
            return tail.state;
    }
    int state = index;
    if (from != NODE_ZERO || class > 0) {
        state = add_state(reduction, STATE_TOTAL, index,
                          ages_total_at_rest(reduction->model, index, from, NODE_NONE));
        reduction->dynamics->states[state].from = from;
    }
    *APPEND(reduction->arena, reduction->tails, reduction->tail_count) =
        (Tail){index, class, state, from};
    return state;
}

/* The integral of the class's mortality over the stay of those who are now `age` old. Where it
   depends on the state it is a state itself, M' = m(t - left) - m(t - entered), and adds a root 0.
 */
static Node exposure_in_class(const Reduction *reduction, const Variable *variable, int class,
                              Node age) {
    Tape *tape = reduction->tape;
    const Node rate = variable->classes[class].rate,
               stay = time_in_class(tape, variable, class, age);
    const Node at_rest = tape_multiply(tape, rate, stay);
    if (tape_is_constant(tape, at_rest))
        return at_rest;
    const Node start = extreme_age(tape, OP_MIN, class_start(variable, class), age);
    const Node entered = tape_subtract(tape, age, start);
    const int owner = (int)(variable - reduction->model->variables);
    const int state = add_state(reduction, STATE_EXPOSURE, owner, at_rest);
    add_spurious_root(reduction, owner, NODE_ZERO);
    reduction->dynamics->states[state].rate =
        tape_subtract(tape, tape_delay(tape, rate, tape_subtract(tape, entered, stay)),
                      tape_delay(tape, rate, entered));
    return tape_state(tape, state, NODE_ZERO);
}

static void write_tail_equation(Reduction *reduction, Tail tail) {
    Tape *tape = reduction->tape;
    const Variable *variable = &reduction->model->variables[tail.variable];
    Node exposure = NODE_ZERO, deaths = NODE_ZERO;
    for (int k = 0; k < variable->class_count; k++)
        exposure = tape_add(tape, exposure, exposure_in_class(reduction, variable, k, tail.from));
    Node older = tape_state(tape, tail.state, NODE_ZERO), rate_before = NODE_ZERO;
    for (int k = tail.class; k < variable->class_count; k++) {
        const Node rise = tape_subtract(tape, variable->classes[k].rate, rate_before);
        if (k > tail.class && rise != NODE_ZERO) {
            const Node from = extreme_age(tape, OP_MAX, tail.from, class_start(variable, k));
            older = tape_state(tape, tail_state(reduction, tail.variable, k, from), NODE_ZERO);
        }
        deaths = tape_add(tape, deaths, tape_multiply(tape, rise, older));
        rate_before = variable->classes[k].rate;
    }
    const Node entering =
        tape_multiply(tape, decay(tape, exposure), tape_delay(tape, variable->newborns, tail.from));
    reduction->dynamics->states[tail.state].rate = tape_subtract(tape, entering, deaths);
}

static Node reduce_total(Reduction *reduction, Node symbol) {
    Tape *tape = reduction->tape;
    const Instruction total = tape->nodes[symbol];
    const Node from = tape_state(tape, tail_state(reduction, total.index, 0, total.b), total.a);
    if (total.c == NODE_NONE)
        return from;
    return tape_subtract(tape, from,
                         tape_state(tape, tail_state(reduction, total.index, 0, total.c), total.a));
}

static Node reduce_totals(Reduction *reduction, Node node) {
    const NodeList totals = tape_collect(reduction->arena, reduction->tape, &node, 1, OP_TOTAL);
    Node *reduced = NEW(reduction->arena, Node, totals.count);
    for (int k = 0; k < totals.count; k++)
        reduced[k] = reduce_total(reduction, totals.nodes[k]);
    tape_substitute(reduction->tape, &node, 1, totals.nodes, reduced, totals.count);
    return node;
}

/* A part total P follows the difference of two tails: P' = D' - m (P - D), where D = T_A - T_B and
   m is the oldest class's mortality. That adds a root -m. Left as D, it could seem negative to the
   search for equilibria. */
static void write_part_equation(Reduction *reduction, int part) {
    Tape *tape = reduction->tape;
    const State own = reduction->dynamics->states[part];
    const Variable *owner = &reduction->model->variables[own.owner];
    const Node mortality = owner->classes[owner->class_count - 1].rate;
    Node rate = tape_negate(tape, tape_multiply(tape, mortality, own.at_rest));
    for (int end = 0; end < (own.to == NODE_NONE ? 1 : 2); end++) {
        const int tail = tail_state(reduction, own.owner, 0, end ? own.to : own.from);
        const Node term =
            tape_add(tape, reduction->dynamics->states[tail].rate,
                     tape_multiply(tape, mortality, tape_state(tape, tail, NODE_ZERO)));
        rate = tape_binary(tape, end ? OP_SUBTRACT : OP_ADD, rate, term);
    }
    reduction->dynamics->states[part].rate = rate;
    add_spurious_root(reduction, own.owner, tape_negate(tape, mortality));
}

/* n_part, then n_part2 and so on. */
static const char *name_part_total(Arena *arena, const Model *model, const char *owner) {
    for (int number = 1;; number++) {
        const char *name = number == 1 ? text_format(arena, "%s_part", owner)
                                       : text_format(arena, "%s_part%d", owner, number);
        bool taken = false;
        for (int i = 0; i < model->variable_count; i++)
            taken = taken || text_equal(model->variables[i].name, name);
        for (int i = 0; i < model->parameter_count; i++)
            taken = taken || text_equal(model->parameters[i].name, name);
        if (!taken)
            return name;
    }
}

static Node in_terms_of_variables(Arena *arena, const Model *model, Node mortality) {
    Tape *tape = model->tape;
    const NodeList totals = tape_collect(arena, tape, &mortality, 1, OP_TOTAL);
    Node *states = NEW(arena, Node, totals.count);
    for (int k = 0; k < totals.count; k++) {
        const Instruction total = tape->nodes[totals.nodes[k]];
        const int part = model_find_part_total(model, totals.nodes[k]);
        states[k] =
            tape_state(tape, part < 0 ? total.index : model->variable_count + part, total.a);
    }
    tape_substitute(tape, &mortality, 1, totals.nodes, states, totals.count);
    return mortality;
}

/* The share of some ages in a total follows from the mortalities. Where those depend on that part
   in turn, it is a further variable, whose balance says that it has its share. */
static void add_part_variables(Reduction *reduction) {
    Arena *arena = reduction->arena;
    const Model *given = reduction->model;
    Model *model = COPY(arena, Model, given, 1);
    model->variables = NEW(arena, Variable, given->variable_count + given->part_total_count);
    for (int i = 0; i < given->variable_count; i++) {
        Variable *variable = &model->variables[i];
        *variable = given->variables[i];
        variable->classes = COPY(arena, AgeClass, variable->classes, variable->class_count);
        for (int k = 0; k < variable->class_count; k++)
            variable->classes[k].rate =
                in_terms_of_variables(arena, given, variable->classes[k].rate);
    }
    for (int k = 0; k < given->part_total_count; k++) {
        const Instruction total = model->tape->nodes[given->part_totals[k]];
        const Variable *owner = &model->variables[total.index];
        const int i = model->variable_count;
        const Node value = tape_state(model->tape, i, NODE_ZERO);
        model->variables[i] = (Variable){.name = name_part_total(arena, model, owner->name),
                                         .place = owner->place,
                                         .rate = NODE_NONE,
                                         .newborns = NODE_NONE,
                                         .births = NODE_NONE,
                                         .low = owner->low == NODE_NONE ? NODE_NONE : NODE_ZERO,
                                         .high = NODE_NONE,
                                         .history = NODE_NONE};
        model->variable_count++;
        *APPEND(arena, reduction->dynamics->states, reduction->dynamics->state_count) =
            (State){STATE_TOTAL, NODE_NONE, total.index, value, total.b, total.c};
        reduction->dynamics->balances[i] = tape_subtract(
            model->tape, ages_total_at_rest(model, total.index, total.b, total.c), value);
    }
    reduction->model = reduction->dynamics->model = model;
}

/* One round: the equations of the tails so far, then the totals that those equations name. */
static bool reduce_once(Reduction *reduction, int *written) {
    Dynamics *dynamics = reduction->dynamics;
    for (; *written < reduction->tail_count; ++*written)
        write_tail_equation(reduction, reduction->tails[*written]);
    for (int i = 0; i < dynamics->state_count; i++) {
        const Node rate = reduce_totals(reduction, dynamics->states[i].rate);
        dynamics->states[i].rate = rate;
    }
    return *written < reduction->tail_count && dynamics->state_count <= LIMIT_VARIABLES;
}

/* Each tail puts a factor lambda + m into the determinant. One with the oldest class's m clears a
   pole of the model's own characteristic function; the others are spurious. */
static void list_spurious_roots(const Reduction *reduction) {
    bool cleared[LIMIT_VARIABLES] = {false};
    for (int i = 0; i < reduction->tail_count; i++) {
        const Tail tail = reduction->tails[i];
        const Variable *variable = &reduction->model->variables[tail.variable];
        const Node rate = variable->classes[tail.class].rate;
        if (!cleared[tail.variable] && rate == variable->classes[variable->class_count - 1].rate)
            cleared[tail.variable] = true;
        else
            add_spurious_root(reduction, tail.variable, tape_negate(reduction->tape, rate));
    }
}

static bool check_reducible(Context *context, const Model *model, const Variable *variable) {
    const Tape *tape = model->tape;
    const char *obstacle =
        tape_contains_op(tape, variable->newborns, OP_LAPLACIAN) ? "a birth with lap" : NULL;
    for (int k = 0; k < variable->class_count; k++) {
        const Node rate = variable->classes[k].rate;
        if (tape_contains_op(tape, rate, OP_COORDINATE))
            obstacle = "a mortality that changes with age inside a class (give it as a list of "
                       "{until, rate})";
        if (tape_contains_op(tape, rate, OP_LAPLACIAN))
            obstacle = "a mortality with lap";
    }
    return !obstacle ||
           context_fail(context, STATUS_UNDECIDED,
                        "%s:%d:%d: '%s' cannot be reduced to delay equations: it has %s",
                        variable->place.file, variable->place.line, variable->place.column,
                        variable->name, obstacle);
}

bool ages_reduce(Context *context, const Model *model, Dynamics *dynamics) {
    Tape *tape = model->tape;
    Reduction reduction = {context->arena, model, tape, dynamics, NULL, 0};
    for (int i = 0; i < model->variable_count; i++) {
        const Variable *variable = &model->variables[i];
        if (variable->class_count == 0)
            continue;
        if (!check_reducible(context, model, variable))
            return false;
        tail_state(&reduction, i, 0, NODE_ZERO);
    }
    add_part_variables(&reduction);
    for (int k = 0; k < model->part_total_count; k++)
        reduce_total(&reduction, model->part_totals[k]);
    for (int i = 0; i < model->variable_count; i++) {
        const Variable *variable = &reduction.model->variables[i];
        if (variable->class_count > 0)
            dynamics->balances[i] = tape_subtract(
                tape, tape_multiply(tape, variable->newborns, ages_lifetime(model, variable)),
                tape_state(tape, i, NODE_ZERO));
    }
    for (int written = 0; reduce_once(&reduction, &written);)
        continue;
    for (int k = 0; k < model->part_total_count; k++)
        write_part_equation(&reduction, model->variable_count + k);
    list_spurious_roots(&reduction);
    return dynamics->state_count <= LIMIT_VARIABLES ||
           context_fail(context, STATUS_BAD_INPUT,
                        "%s: with its age classes the model has more than %d variables",
                        model->file, LIMIT_VARIABLES);
}
