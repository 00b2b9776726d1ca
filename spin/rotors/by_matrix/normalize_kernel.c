/* Unit rotors in six to twelve axes: normalising a drifted X, and checking that a rotor is a unit.
 *
 * The method is that of general/normalize.c, on dense rotors. The first guess R is the form of X.
 * With s and B the scalar and bivector parts of ~R X, a step replaces R by the form of R (1 + B /
 * s), until B is only rounding. */
#include "clifford/unit_norm.h"
#include "spin/rotors/by_matrix/form.h"

#include <string.h>

/* A step shrinks B by about the drift. So this many reach rounding from the largest drift, and an X
 * that is further from its form is left to the general method. */
enum { MOST_STEPS = 12 };
static const double largest_drift = 1.0 / 32;

/* The largest size over the norm: a rapidity of 16.6, or a conformal translation by 4000. */
static const double largest_boost = 0x1p23;

/* What the form of a rotor says about it. */
typedef struct reading {
    double drift, norm, size;
    double rounding; /* of the norm */
    bool mild;
} reading;

static reading read_rotor(const clifford_algebra *algebra, double *versor, const double *rotor) {
    rotor_form form;
    reading out = {.drift = read_form(algebra, &form, versor, rotor)};
    if (isnan(out.drift))
        return out;
    out.norm = quotient_term(algebra, 0, versor, versor);
    out.size = spin_sum_of_squares(spin_rotor_length(algebra), versor);
    out.rounding = clifford_norm_rounding(algebra->n) * out.size;
    out.mild = out.size <= SPIN_MILD_SIZE * out.norm;
    return out;
}

/* The general method refuses a norm that is within twice its doubt of zero. */
static bool has_clear_norm(const reading *read) {
    const double doubt = read->rounding + read->drift * read->size;
    return read->drift < largest_drift && 3 * doubt < read->norm &&
           read->size < largest_boost * read->norm;
}

static void divide(size_t length, double *rotor, double divisor) {
    const double factor = 1 / divisor;
#pragma omp simd
    for (size_t k = 0; k < length; k++)
        rotor[k] *= factor;
}

/* Writes the terms of B / s, ends them with a blade of 0, and returns the largest. */
static double find_step(const clifford_algebra *algebra, clifford_term *step, const double *unit,
                        const double *x) {
    const double scalar = quotient_term(algebra, 0, unit, x);
    double largest = scalar > 0 ? 0 : INFINITY;
    for (clifford_blade high = 2; high <= algebra->all; high *= 2)
        for (clifford_blade low = 1; low < high; low *= 2, step++) {
            *step =
                (clifford_term){high | low, quotient_term(algebra, high | low, unit, x) / scalar};
            largest = fabs(step->value) <= largest ? largest : fabs(step->value);
        }
    step->blade = 0;
    return largest;
}

static void take_step(const clifford_algebra *algebra, double *moved, const double *unit,
                      const clifford_term *step) {
    memcpy(moved, unit, spin_rotor_length(algebra) * sizeof *moved);
    for (; step->blade; step++)
        add_times_term(algebra, moved, unit, *step);
}

static bool refine(const clifford_algebra *algebra, double *unit, const double *x, double size) {
    const size_t length = spin_rotor_length(algebra);
    _Alignas(CLIFFORD_CACHE_LINE) double moved[SPIN_MEDIUM_TERMS];
    clifford_term step[SPIN_MEDIUM_ENTRIES / 2];
    double previous = INFINITY;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        const double residual = find_step(algebra, step, unit, x) / size;
        if (!(residual < largest_drift))
            return false;
        if (residual <=
            (residual < previous / 2 ? DBL_EPSILON : clifford_norm_rounding(algebra->n)))
            return true;
        previous = residual;
        take_step(algebra, moved, unit, step);
        const reading next = read_rotor(algebra, unit, moved);
        if (!(next.norm > 0))
            return false;
        divide(length, unit, sqrt(next.norm));
    }
    return false;
}

/* unit holds the form of X, and becomes X normalised. Returns the defect, or NaN for a doubt. */
static double normalize(const clifford_algebra *algebra, double *unit, const double *x,
                        const reading *read) {
    const size_t length = spin_rotor_length(algebra);
    if (!has_clear_norm(read))
        return NAN;
    /* Dividing a large boost by a norm that is 1 within rounding would only spoil it. */
    const bool is_versor = !read->mild && read->drift * read->size <= read->rounding;
    if (is_versor && fabs(read->norm - 1) <= read->rounding) {
        memcpy(unit, x, length * sizeof *unit);
        return 0;
    }
    divide(length, unit, sqrt(read->norm));
    if (!is_versor && !refine(algebra, unit, x, read->size / read->norm))
        return NAN;
    return relative_distance(length, x, unit);
}

uint64_t CLIFFORD_KERNEL(spin_medium_normalize)(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++) {
        const double *x = block->in[0] + k * length;
        double *unit = block->out[0] + k * length;
        const reading read = read_rotor(algebra, unit, x);
        const double defect = normalize(algebra, unit, x, &read);
        doubtful |= isnan(defect) ? clifford_doubt(k, 1) : 0;
        if (block->defects)
            block->defects[k] = defect;
    }
    return doubtful;
}

/* The defect of X, whose form has this norm. One step finds it to within its square. */
static double measure(const clifford_algebra *algebra, const double *versor, const double *x,
                      double norm) {
    _Alignas(CLIFFORD_CACHE_LINE) double moved[SPIN_MEDIUM_TERMS];
    clifford_term step[SPIN_MEDIUM_ENTRIES / 2];
    find_step(algebra, step, versor, x);
    take_step(algebra, moved, versor, step);
    divide(spin_rotor_length(algebra), moved, sqrt(norm));
    return relative_distance(spin_rotor_length(algebra), x, moved);
}

double CLIFFORD_KERNEL(spin_medium_mend_unit)(const clifford_block *block, double *unit,
                                              const double *rotor) {
    const clifford_algebra *algebra = block->setting->algebra;
    const reading read = read_rotor(algebra, unit, rotor);
    /* Drift that has taken half the norm may as well have taken its sign. */
    if (!(read.norm > 0.5))
        return NAN;
    /* At the default tolerance, the general method lets a boost's drift explain its norm. */
    const double unexplained = fabs(read.norm - 1) - read.rounding - 2 * read.drift * read.size;
    double defect = fmax(read.drift, unexplained / 2);
    if (block->defects || block->setting->tolerance != SPIN_DEFAULT_TOLERANCE)
        defect = has_clear_norm(&read) ? measure(algebra, unit, rotor, read.norm) : NAN;
    if (read.mild)
        divide(spin_rotor_length(algebra), unit, sqrt(read.norm));
    return defect;
}
