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

/* What by_kernels answers for input that it leaves to the general method. */
static const clifford_status DOUBTFUL = CLIFFORD_NO_CONVERGENCE;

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

/* Writes x as a rotor or a bivector of some axes. Returns false if it has a term of another kind.
 */
static bool write_dense(double *dense, const clifford_item_type *type,
                        const clifford_multivector *x, clifford_blade axes) {
    const bool is_rotor = type == &spin_rotor_type;
    memset(dense, 0, SPIN_SMALL_BLADES * sizeof *dense);
    for (size_t k = 0; k < x->count; k++) {
        const unsigned blade = compress(x->terms[k].blade, axes), rest = blade & (blade - 1);
        if (is_rotor ? clifford_blade_is_odd(blade) : !rest || rest & (rest - 1))
            return false;
        dense[is_rotor ? blade >> 1 : spin_plane_index(blade)] = x->terms[k].value;
    }
    return true;
}

static clifford_status read_dense(clifford_multivector *out, const clifford_item_type *type,
                                  const double *dense, clifford_blade axes, unsigned n) {
    const bool is_rotor = type == &spin_rotor_type;
    const size_t length = is_rotor ? (size_t)1 << (n - 1) : spin_bivector_length(n);
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, length));
    clifford_blade plane = SPIN_FIRST_PLANE;
    for (size_t k = 0; k < length; k++, plane = spin_next_plane(plane))
        terms[k] =
            (clifford_term){expand(is_rotor ? clifford_even_blade(k) : plane, axes), dense[k]};
    return clifford_adopt_terms(out, terms, length);
}

/* Runs an operation's closed forms on a, and on b and t if it takes three inputs. Every bad
 * argument is DOUBTFUL, since the general method reports those. */
static clifford_status by_kernels(const clifford_operation *operation,
                                  const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *a, const clifford_multivector *b,
                                  double t) {
    if ((operation->in[1] && !b) || clifford_check_operands(algebra, out, a, b ? b : a))
        return DOUBTFUL;
    const clifford_blade used = clifford_axes_in_use(a) | (b ? clifford_axes_in_use(b) : 0);
    /* With all its axes, a small algebra gives the same bits as a batch does. */
    const bool takes_all = algebra->n <= SPIN_SMALL_AXES;
    const clifford_blade axes = takes_all ? algebra->all : used;
    clifford_small_metric some;
    double first[SPIN_SMALL_BLADES], second[SPIN_SMALL_BLADES], result[SPIN_SMALL_BLADES];
    if (clifford_blade_grade(used) < FEWEST_AXES ||
        (!takes_all && !clifford_small_metric_of(algebra, &some, axes)) ||
        !write_dense(first, operation->in[0], a, axes) ||
        (b && !write_dense(second, operation->in[1], b, axes)))
        return DOUBTFUL;
    const clifford_small_metric *metric = takes_all ? &algebra->small : &some;
    const clifford_setting setting = {algebra, metric, .tolerance = SPIN_DEFAULT_TOLERANCE,
                                      .flags = SPIN_SOME_AXES};
    const clifford_block block = {&setting, 1, {first, second, &t}, .out = {result}};
    for (size_t tier = 0; tier < SPIN_CLOSED_FORM_TIERS; tier++)
        if (!(operation->tiers[tier].kernel[algebra->backend](&block) & 1))
            return read_dense(out, operation->out[0], result, axes, metric->n);
    return DOUBTFUL;
}

clifford_status spin_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                         const clifford_multivector *bivector) {
    const clifford_status status =
        by_kernels(&spin_exp_operation, algebra, rotor, bivector, NULL, 0);
    return status == DOUBTFUL ? spin_general_exp(algebra, rotor, bivector) : status;
}

clifford_status spin_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                         const clifford_multivector *rotor) {
    const clifford_status status =
        by_kernels(&spin_log_operation, algebra, bivector, rotor, NULL, 0);
    return status == DOUBTFUL ? spin_general_log(algebra, bivector, rotor) : status;
}

clifford_status spin_interpolate(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b,
                                 double t) {
    const clifford_status status = by_kernels(&spin_interpolate_operation, algebra, out, a, b, t);
    return status == DOUBTFUL ? spin_general_interpolate(algebra, out, a, b, t) : status;
}

/* A power is an interpolation from 1. At its two ends that would return an input as it stands,
 * whereas a power is always normalised, and always needs a logarithm. */
clifford_status spin_power(const clifford_algebra *algebra, clifford_multivector *out,
                           const clifford_multivector *rotor, double exponent) {
    const clifford_multivector one = {1, &(clifford_term){0, 1}};
    clifford_status status = DOUBTFUL;
    if (exponent != 0 && exponent != 1)
        status = by_kernels(&spin_interpolate_operation, algebra, out, &one, rotor, exponent);
    return status == DOUBTFUL ? spin_general_power(algebra, out, rotor, exponent) : status;
}

clifford_status spin_sqrt(const clifford_algebra *algebra, clifford_multivector *out,
                          const clifford_multivector *rotor) {
    return spin_power(algebra, out, rotor, 0.5);
}

clifford_status spin_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *rotor) {
    const clifford_status status =
        by_kernels(&spin_normalize_operation, algebra, out, rotor, NULL, 0);
    return status == DOUBTFUL ? spin_general_normalize(algebra, out, rotor) : status;
}
