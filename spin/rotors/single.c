/* exp, log, powers, interpolation and normalisation, for one item.
 *
 * They take the same road as a batch: the kernels first, and the general method for whatever they
 * do not vouch for. In an algebra of many axes the kernel runs on just the axes in use, if there
 * are at most five. The kernels only add and multiply coefficients, so a blade that no product of
 * the input's blades reaches stays exactly zero, and gets no term. */
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/general/general.h"
#include "spin/rotors/operations.h"

#include <string.h>

/* An input must use at least this many axes to go to a kernel. With fewer it lies in one coordinate
 * plane. The general method then has a closed form in long double, which gives such values as
 * log e12 = pi/2 e12 to the last digit. */
enum { FEWEST_AXES = 3 };

/* How a multivector is laid out for a kernel. */
typedef enum layout { AS_ROTOR, AS_BIVECTOR } layout;

/* A block of one item, on some of the algebra's axes. */
typedef struct small_call {
    clifford_blade axes;
    clifford_small_metric metric;
    double in[SPIN_SMALL_BLADES], second[SPIN_SMALL_BLADES], t, out[SPIN_SMALL_BLADES];
} small_call;

/* Renumbers a blade's axes by their places among the given ones. */
static unsigned compress(clifford_blade blade, clifford_blade axes) {
    if (!(axes & (axes + 1)))
        return (unsigned)blade;
    unsigned small = 0;
    for (unsigned bit = 1; axes; axes &= axes - 1, bit *= 2)
        small |= blade & axes & -axes ? bit : 0;
    return small;
}

/* The inverse of compress. In both, axes & (axes + 1) is zero if the axes are the first ones of the
 * algebra, which need no renumbering. */
static clifford_blade expand(clifford_blade small, clifford_blade axes) {
    if (!(axes & (axes + 1)))
        return small;
    clifford_blade blade = 0;
    for (; small; axes &= axes - 1, small /= 2)
        blade |= small & 1 ? axes & -axes : 0;
    return blade;
}

/* Returns false if x has a term that the layout has no place for. */
static bool write_dense(double *dense, layout form, const clifford_multivector *x,
                        clifford_blade axes) {
    memset(dense, 0, SPIN_SMALL_BLADES * sizeof *dense);
    for (size_t k = 0; k < x->count; k++) {
        const unsigned blade = compress(x->terms[k].blade, axes), rest = blade & (blade - 1);
        if (form == AS_ROTOR ? clifford_blade_is_odd(blade) : !rest || rest & (rest - 1))
            return false;
        dense[form == AS_ROTOR ? blade >> 1 : spin_plane_index(blade)] = x->terms[k].value;
    }
    return true;
}

static clifford_status read_result(clifford_multivector *out, layout form, const small_call *call) {
    const size_t length = (size_t)1 << (call->metric.n - 1);
    clifford_term *terms;
    const clifford_status status = clifford_terms_new(&terms, length);
    if (status)
        return status;
    size_t count = 0;
    for (size_t k = 0; k < length; k++) {
        const clifford_blade blade = clifford_even_blade(k);
        if (form == AS_ROTOR || clifford_blade_grade(blade) == 2)
            terms[count++] =
                (clifford_term){expand(blade, call->axes),
                                call->out[form == AS_ROTOR ? k : spin_plane_index(blade)]};
    }
    return clifford_adopt_terms(out, terms, count);
}

/* Lays out a and, unless it is NULL, b. Returns false if they are not for a kernel, which includes
 * every bad argument: the general method reports those. */
static bool prepare(const clifford_algebra *algebra, small_call *call,
                    const clifford_multivector *out, layout form, const clifford_multivector *a,
                    const clifford_multivector *b) {
    if (clifford_check_operands(algebra, out, a, b ? b : a))
        return false;
    const clifford_blade used = clifford_axes_in_use(a) | (b ? clifford_axes_in_use(b) : 0);
    /* With all its axes, a small algebra gives the same bits as a batch does. */
    call->axes = algebra->n <= SPIN_SMALL_AXES ? algebra->all : used;
    return clifford_blade_grade(used) >= FEWEST_AXES &&
           clifford_small_metric_of(algebra, &call->metric, call->axes) &&
           write_dense(call->in, form, a, call->axes) &&
           (!b || write_dense(call->second, form, b, call->axes));
}

/* Returns whether one of the operation's closed forms vouches for its result. */
static bool run(const clifford_algebra *algebra, small_call *call,
                const clifford_operation *operation) {
    const clifford_setting setting = {algebra, &call->metric, .tolerance = SPIN_DEFAULT_TOLERANCE,
                                      .flags = SPIN_SOME_AXES};
    const clifford_block block = {
        &setting, 1, {call->in, call->second, &call->t}, .out = {call->out}};
    for (size_t tier = 0; tier < SPIN_CLOSED_FORM_TIERS; tier++)
        if (!(operation->tiers[tier].kernel[algebra->backend](&block) & 1))
            return true;
    return false;
}

clifford_status spin_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                         const clifford_multivector *bivector) {
    small_call call;
    if (prepare(algebra, &call, rotor, AS_BIVECTOR, bivector, NULL) &&
        run(algebra, &call, &spin_exp_operation))
        return read_result(rotor, AS_ROTOR, &call);
    return spin_general_exp(algebra, rotor, bivector);
}

clifford_status spin_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                         const clifford_multivector *rotor) {
    small_call call;
    if (prepare(algebra, &call, bivector, AS_ROTOR, rotor, NULL) &&
        run(algebra, &call, &spin_log_operation))
        return read_result(bivector, AS_BIVECTOR, &call);
    return spin_general_log(algebra, bivector, rotor);
}

clifford_status spin_interpolate(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b,
                                 double t) {
    small_call call;
    call.t = t;
    if (b && prepare(algebra, &call, out, AS_ROTOR, a, b) &&
        run(algebra, &call, &spin_interpolate_operation))
        return read_result(out, AS_ROTOR, &call);
    return spin_general_interpolate(algebra, out, a, b, t);
}

/* A power is an interpolation from 1. At its two ends that would return an input as it stands,
 * whereas a power is always normalised, and always needs a logarithm. */
clifford_status spin_power(const clifford_algebra *algebra, clifford_multivector *out,
                           const clifford_multivector *rotor, double exponent) {
    const clifford_multivector one = {1, &(clifford_term){0, 1}};
    small_call call;
    call.t = exponent;
    if (rotor && exponent != 0 && exponent != 1 &&
        prepare(algebra, &call, out, AS_ROTOR, &one, rotor) &&
        run(algebra, &call, &spin_interpolate_operation))
        return read_result(out, AS_ROTOR, &call);
    return spin_general_power(algebra, out, rotor, exponent);
}

clifford_status spin_sqrt(const clifford_algebra *algebra, clifford_multivector *out,
                          const clifford_multivector *rotor) {
    return spin_power(algebra, out, rotor, 0.5);
}

clifford_status spin_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *rotor) {
    small_call call;
    if (prepare(algebra, &call, out, AS_ROTOR, rotor, NULL) &&
        run(algebra, &call, &spin_normalize_operation))
        return read_result(out, AS_ROTOR, &call);
    return spin_general_normalize(algebra, out, rotor);
}
