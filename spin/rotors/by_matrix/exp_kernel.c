/* The matrix X = exp(2bG) of a bivector b, by scaling and squaring, and the scalar part of the
 * rotor exp(b). Here b is an antisymmetric matrix and G is the metric, as in spin/linalg/wide.h.
 *
 * If b rotates its planes by the half angles t_k, that scalar part is the product of the cos t_k.
 * These are the eigenvalues of C = cosh(bG), each taken twice, and an odd number of axes adds an
 * eigenvalue of 1. So the traces of the powers of C give the power sums of the cos t_k, and
 * Newton's identities give their product, sign included. The same holds for boosts, where t_k is
 * complex. */
#include "clifford/simd/lanes_math.h"
#include "spin/rotors/by_matrix/square.h"

/* A bivector that needs more squarings is left to the general method. Each one doubles the error,
 * and this many reach half angles of about 64. */
enum { MAX_SQUARINGS = 6 };

/* The series of cosh M and of sinh(M) / M, in powers of M^2. For |M^2| <= 1, the first omitted term
 * is under 1/20!, or 4e-19. */
enum { SERIES_TERMS = 10 };

/* A nearly null rotation has large entries half way round, which cancel as it comes full circle.
 * Their rounding stays. So no norm on the way may exceed half the last by more than this many times
 * that of an orthogonal matrix. The norm of a boost at least doubles in the last squaring. */
static const double LARGEST_HUMP = 3;

/* Whether no entry is too large. A column of an orthogonal matrix sums to at most sqrt(n), so the
 * norm is a fair stand-in for the largest entry. */
static bool is_moderate(const square_shape *shape, double norm) {
    return norm <= SPIN_MEDIUM_LARGEST_ENTRY * sqrt((double)shape->n);
}

/* Replaces M by exp(M), and raises *peak to the largest norm that a squaring gives. */
static bool exponentiate(const square_shape *shape, square *m, double *peak) {
    square second, even, odd;
    square_multiply(shape, &second, m, m);
    const double size = square_norm(shape, &second);
    if (!(size < 1 << 2 * MAX_SQUARINGS) || !is_moderate(shape, square_norm(shape, m)))
        return false;
    const int squarings = size > 1 ? ilogb(size) / 2 + 1 : 0;
    const double scale = 1.0 / (1 << squarings);
    square_scale(shape, &second, scale * scale, &second);
    square_polynomial(shape, &even, &second, SERIES_TERMS, cosh_series);
    square_polynomial(shape, &odd, &second, SERIES_TERMS, sinh_series);
    square_multiply(shape, &odd, &odd, m);
    square_combine(shape, m, scale, &odd, 1, &even);
    for (int k = 0; k < squarings; k++) {
        square_scale(shape, &even, 1, m);
        square_multiply(shape, m, m, &even);
        const double norm = square_norm(shape, m);
        if (!is_moderate(shape, norm))
            return false;
        *peak = norm > *peak ? norm : *peak;
    }
    return true;
}

/* The scalar part of exp(b), from exp(bG). */
static double scalar_part(const square_shape *shape, const square *half) {
    const size_t planes = shape->n / 2;
    square cosine, power;
    square_adjoint(shape, &cosine, half);
    square_combine(shape, &cosine, 0.5, half, 0.5, &cosine);
    double sums[SPIN_MEDIUM_AXES / 2 + 1], symmetric[SPIN_MEDIUM_AXES / 2 + 1] = {1};
    for (size_t k = 1; k <= planes; k++) {
        if (k > 1)
            square_multiply(shape, &power, k == 2 ? &cosine : &power, &cosine);
        sums[k] = (square_trace(shape, k == 1 ? &cosine : &power) - (double)(shape->n % 2)) / 2;
        for (size_t i = 1; i <= k; i++)
            symmetric[k] += (i % 2 ? sums[i] : -sums[i]) * symmetric[k - i];
        symmetric[k] /= (double)k;
    }
    return symmetric[planes];
}

bool CLIFFORD_KERNEL(spin_medium_matrix_exp)(const clifford_algebra *algebra, double *matrix,
                                             double *scalar, const double *bivector) {
    square_shape shape;
    square half, whole;
    square_shape_of(algebra, &shape);
    square_clear(&shape, &half);
    for (size_t j = 1; j < shape.n; j++)
        for (size_t i = 0; i < j; i++, bivector++) {
            half.entries[i * shape.stride + j] = *bivector * shape.metric[j];
            half.entries[j * shape.stride + i] = -*bivector * shape.metric[i];
        }
    double peak = 0;
    if (!exponentiate(&shape, &half, &peak))
        return false;
    square_multiply(&shape, &whole, &half, &half);
    *scalar = scalar_part(&shape, &half);
    for (size_t i = 0; i < shape.n; i++)
        for (size_t j = 0; j < shape.n; j++)
            matrix[i * shape.n + j] = whole.entries[i * shape.stride + j];
    const double norm = square_norm(&shape, &whole);
    return is_moderate(&shape, norm) && peak <= norm / 2 + LARGEST_HUMP * sqrt((double)shape.n);
}
