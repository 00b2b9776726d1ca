/* The lift of a matrix by the polar route, and the polar decomposition Y = U H of a spin matrix,
 * where U is unitary and H is positive definite.
 *
 * The lift multiplies the rotors of the two factors of X = V P. The decomposition starts from the
 * matrix X that Y covers, since U is a lift of its V. It finds V as Givens factors, forms H = Y* U,
 * and corrects both by Newton's method until H is Hermitian. Y* is the adjoint of Y. */
#include "spin/polar/polar.h"

#include "bases/basis.h"
#include "clifford/lu.h"
#include "spin/checks.h"

#include <float.h>
#include <math.h>

/* A boost whose sinh is above this is removed from the versor before V is sought. Up to it the
 * entries of X are at most about 2, so X holds V as accurately as the versor does. */
static const double SMALL_SINH = 2;

/* The most Newton steps. They start close to the answer and converge quickly, so the limit only
 * ends a run in which rounding keeps the gradient from vanishing. The last result is then kept. */
enum { MAX_STEPS = 16 };

/* The most planes of two axes that a basis can have. */
enum { MAX_PLANES = BASES_MAX_AXES * (BASES_MAX_AXES - 1) / 2 };

/* The options for a matrix that comes from a versor that has already passed the caller's tolerance.
 * Any further defect is this file's own rounding, so the tolerance of 0.5 refuses only a matrix of
 * which nothing is left. */
static const spin_options LENIENT = {sizeof(spin_options), 0.5, NULL, 0};

clifford_status bases_lift_polar(const bases_basis *basis, bases_form form, double *spin,
                                 const double *matrix, const spin_options *options) {
    const bases_projector *projector;
    spin_polar_parts parts = {0};
    clifford_status status = bases_choose(basis, form, &projector, spin, matrix);
    status = status ? status : spin_polar_split(basis->algebra, &parts, matrix, options);
    status = status ? status
                    : bases_lift_product(projector, spin, &parts.factors, &parts.boosts, matrix,
                                         options);
    spin_polar_parts_clear(&parts);
    return status;
}

/* Removes the largest boost from the versor R = V (c - s v w) Q, where Q holds the other boosts.
 * With u = V v V^-1, the product u R v is V (c + s v w) Q, since v anticommutes with v w and
 * commutes with Q. So R + u R v is 2c V Q. Multiplying by the inverse of the boost would do the
 * same, but would subtract terms as large as c^2. */
static clifford_status remove_boost(const clifford_algebra *algebra, clifford_multivector *versor,
                                    const spin_boosts *boosts, const double *matrix) {
    const size_t n = algebra->n;
    const double *v = boosts->vectors, sign = clifford_blade_is_odd(versor->terms->blade) ? -1 : 1;
    double u[BASES_MAX_AXES] = {0}, cosine, sine;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && algebra->metric[i] == '+'; j++)
            u[i] += sign * matrix[i * n + j] * v[j];
    spin_unit_vector(n, u);
    spin_boosts_halve(boosts, 0, &cosine, &sine);

    CLIFFORD_TEMPORARY clifford_multivector vector = {0}, mirrored = {0};
    CLIFFORD_TRY(spin_vector_terms(algebra, &vector, u));
    CLIFFORD_TRY(clifford_product(algebra, &mirrored, &vector, versor));
    CLIFFORD_TRY(spin_vector_terms(algebra, &vector, v));
    CLIFFORD_TRY(clifford_product(algebra, &mirrored, &mirrored, &vector));
    CLIFFORD_TRY(clifford_add(algebra, versor, versor, &mirrored));
    return clifford_scale(algebra, versor, versor, 0.5 / cosine);
}

/* Finds V, as parts->factors. The matrix X holds V only to an error of eps |X|, while the versor of
 * a single boost holds it to eps. So the large boosts are removed from the versor first, and V
 * comes from the cover of what remains. This overwrites the versor and the matrix. */
static clifford_status find_orthogonal_factors(const clifford_algebra *algebra,
                                               spin_polar_parts *parts,
                                               clifford_multivector *versor, double *matrix) {
    for (unsigned removed = 0; removed < algebra->p && removed < algebra->q; removed++) {
        CLIFFORD_TRY(spin_boosts_find(algebra, &parts->boosts, matrix));
        if (parts->boosts.count == 0 || parts->boosts.sinh[0] <= SMALL_SINH)
            break;
        CLIFFORD_TRY(remove_boost(algebra, versor, &parts->boosts, matrix));
        CLIFFORD_TRY(spin_cover(algebra, matrix, versor, &LENIENT));
    }
    spin_options any_component = LENIENT;
    any_component.flags = SPIN_PIN;
    return spin_polar_split(algebra, parts, matrix, &any_component);
}

static size_t list_rotation_planes(const clifford_algebra *algebra, clifford_blade *planes) {
    size_t count = 0;
    for (unsigned j = 0; j < algebra->n; j++)
        for (unsigned i = 0; i < j; i++)
            if (algebra->metric[i] == algebra->metric[j])
                planes[count++] = (clifford_blade)1 << i | (clifford_blade)1 << j;
    return count;
}

/* The scalar part of h a b for the blades a and b, divided by the scalar part of h. */
static double scalar_share(const clifford_algebra *algebra, const clifford_multivector *h,
                           clifford_blade a, clifford_blade b) {
    return clifford_blade_sign(algebra, a, b) * clifford_blade_sign(algebra, a ^ b, a ^ b) *
           clifford_multivector_coefficient(h, a ^ b) / clifford_multivector_coefficient(h, 0);
}

/* One step of Newton's method, as a list of rotations. The aim is the rotation W that gives h W the
 * largest scalar part, for that is where h W is Hermitian. The unknowns are W's angles, one for
 * each plane of two axes of the same sign. The list is empty if the gradient is only rounding. With
 * two large boosts the scalar part is almost flat in one direction, so the square root of the
 * gradient is added to the curvature, which keeps the step from running away there. */
static clifford_status newton_step(const clifford_algebra *algebra, spin_factors *step,
                                   const clifford_multivector *h) {
    clifford_blade planes[MAX_PLANES];
    double angles[MAX_PLANES];
    lapack_int pivots[MAX_PLANES];
    const size_t count = list_rotation_planes(algebra, planes);
    for (size_t a = 0; a < count; a++)
        angles[a] = scalar_share(algebra, h, planes[a], 0);
    const double slope = clifford_largest(count, angles);
    step->count = 0;
    if (count == 0 || slope <= 4 * DBL_EPSILON)
        return CLIFFORD_OK;

    CLIFFORD_SCRATCH double *curvature = clifford_zeros(count * count, sizeof *curvature);
    if (!curvature)
        return CLIFFORD_NO_MEMORY;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < count; b++)
            if (!(planes[a] & planes[b]))
                curvature[a * count + b] = -scalar_share(algebra, h, planes[a], planes[b]);
        curvature[a * count + a] = 1 + sqrt(slope);
    }
    const int size = (int)count;
    const lapack_int failure =
        clifford_lu_factor(size, curvature, pivots) ||
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', size, 1, curvature, size, pivots, angles, size);
    if (failure)
        return CLIFFORD_NO_CONVERGENCE;
    for (size_t a = 0; a < count; a++) {
        const unsigned i = clifford_low_axis(planes[a]), j = clifford_high_axis(planes[a]);
        const double angle = -2 * clifford_axis_square(algebra, i) * angles[a];
        spin_factor factor;
        CLIFFORD_TRY(spin_factor_from_angle(algebra, &factor, i + 1, j + 1, angle));
        CLIFFORD_TRY(spin_factors_push(step, factor));
    }
    return CLIFFORD_OK;
}

/* With two boosts, the cover gives the plane of the larger one only to an error of eps times the
 * cosh of the smaller, and V inherits that error. This multiplies both H = Y* U and the factors of
 * U by small rotations until it is gone. */
static clifford_status refine(const bases_projector *projector, double *positive,
                              spin_factors *factors) {
    CLIFFORD_TEMPORARY clifford_multivector h = {0};
    spin_factors step = {0};
    clifford_status status = CLIFFORD_OK;
    for (int steps = 0; steps < MAX_STEPS && !status; steps++) {
        status = bases_read(projector, &h, positive);
        status = status ? status : newton_step(projector->algebra, &step, &h);
        if (status || step.count == 0)
            break;
        status = bases_multiply(projector, positive, &step, NULL);
        for (size_t k = 0; k < step.count && !status; k++)
            status = spin_factors_push(factors, step.items[k]);
    }
    spin_factors_clear(&step);
    return status;
}

/* Replaces a matrix by the mean of it and its adjoint. */
static void make_hermitian(const bases_projector *projector, double *spin) {
    const size_t size = projector->size, field = projector->field;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++)
            for (size_t unit = 0; unit < field; unit++) {
                double *lower = &spin[(i * size + j) * field + unit];
                double *upper = &spin[(j * size + i) * field + unit];
                const double mean = *lower / 2 + (unit ? -*upper : *upper) / 2;
                *upper = unit ? 0 - mean : mean;
                *lower = mean;
            }
}

/* Writes H = Y* U, and U unless that is NULL. The factors give U only up to sign, and the right
 * sign is the one that makes the trace of H positive. */
static clifford_status write_factors(const bases_projector *projector, double *unitary,
                                     double *positive, const double *spin, spin_factors *factors) {
    bases_apply_symmetry(projector, positive, &(bases_symmetry){.adjoint = true}, spin);
    CLIFFORD_TRY(bases_multiply(projector, positive, factors, NULL));
    CLIFFORD_TRY(refine(projector, positive, factors));
    make_hermitian(projector, positive);
    const bool negate = bases_trace(projector, positive) < 0;
    if (negate)
        bases_negate(projector, positive);
    if (!unitary)
        return CLIFFORD_OK;
    bases_identity(projector, unitary);
    clifford_status status = bases_multiply(projector, unitary, factors, NULL);
    if (negate)
        bases_negate(projector, unitary);
    return status;
}

clifford_status bases_polar(const bases_basis *basis, bases_form form, double *unitary,
                            double *positive, const double *spin, const spin_options *options) {
    const bases_projector *projector;
    spin_options settings;
    CLIFFORD_TRY(bases_choose(basis, form, &projector, basis, spin));
    CLIFFORD_TRY(spin_options_read(&settings, options));
    if (form == BASES_FULL && !(basis->properties & BASES_BP1))
        return CLIFFORD_BAD_BASIS;
    CLIFFORD_SCRATCH double *spare =
        positive ? NULL : clifford_zeros(bases_matrix_length(projector), sizeof *spare);
    if (!positive && !spare)
        return CLIFFORD_NO_MEMORY;

    double matrix[BASES_MAX_AXES * BASES_MAX_AXES];
    CLIFFORD_TEMPORARY clifford_multivector versor = {0};
    SPIN_TEMPORARY_PARTS spin_polar_parts parts = {0};
    CLIFFORD_TRY(bases_cover_versor(projector, matrix, &versor, spin, &settings));
    CLIFFORD_TRY(find_orthogonal_factors(basis->algebra, &parts, &versor, matrix));
    return write_factors(projector, unitary, positive ? positive : spare, spin, &parts.factors);
}
