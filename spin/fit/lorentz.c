/* Finds the multiple of a Lorentz matrix that is nearest a matrix M, in closed form. In optics M is
 * a Mueller matrix, and this is the method of its coherency matrix.
 *
 * Write a complex 2x2 matrix J in the Pauli matrices, with the four coefficients j. Its action
 * v -> J v J* is |det J| times a Lorentz matrix, and is linear in the Hermitian matrix j j*. That
 * map keeps distances, apart from a factor. So with H the Hermitian matrix that M comes from, the
 * best j is the leading eigenvector of H, and its squared length is the eigenvalue. A star marks a
 * conjugate transpose. Here time is axis 0. */
#include "spin/fit/records.h"

#include <complex.h>
#include <float.h>
#include <math.h>

/* The eigenvector comes from multiplying by H again and again. A step divides its error by about
 * the defect, so a matrix that needs more steps than this is nothing like a multiple. */
enum { MOST_STEPS = 256 };

/* A scale below this times the largest entry is only the rounding of a singular J. */
static const double LEAST_SCALE = 32 * DBL_EPSILON;

/* Runs through the axes of space k, with l and m the two that follow in cyclic order. */
#define EACH_CYCLE for (int k = 1, l = 2, m = 3; k <= 3; k++, l = m, m = k - 1)

static void set_entry(double complex h[4][4], int row, int column, double real, double imaginary) {
    h[row][column] = real / 4 + imaginary / 4 * I;
    h[column][row] = conj(h[row][column]);
}

static void to_hermitian(double complex h[4][4], double x[4][4]) {
    set_entry(h, 0, 0, x[0][0] + x[1][1] + x[2][2] + x[3][3], 0);
    EACH_CYCLE {
        set_entry(h, k, k, x[0][0] + x[k][k] - x[l][l] - x[m][m], 0);
        set_entry(h, 0, k, x[0][k] + x[k][0], x[m][l] - x[l][m]);
        set_entry(h, l, m, x[l][m] + x[m][l], x[0][k] - x[k][0]);
    }
}

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* The matrix that comes from j j*. */
static void to_matrix(double x[4][4], const double complex *j) {
    x[0][0] = squared(j[0]);
    EACH_CYCLE {
        const double complex along = j[0] * conj(j[k]), across = j[l] * conj(j[m]);
        x[0][0] += squared(j[k]);
        x[k][k] = squared(j[0]) + squared(j[k]) - squared(j[l]) - squared(j[m]);
        x[0][k] = 2 * (creal(along) + cimag(across));
        x[k][0] = 2 * (creal(along) - cimag(across));
        x[m][l] = 2 * (creal(across) + cimag(along));
        x[l][m] = 2 * (creal(across) - cimag(along));
    }
}

/* Writes the leading eigenvector to j, which starts as zero, and returns its eigenvalue, or 0 if it
 * is not found. The entry at the largest diagonal entry of H is kept at 1, and no other is then
 * much larger. */
static double find_leading(double complex *j, double complex h[4][4]) {
    int pivot = 0;
    for (int k = 1; k < 4; k++)
        pivot = creal(h[k][k]) > creal(h[pivot][pivot]) ? k : pivot;
    j[pivot] = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
        double complex next[4] = {0};
        for (int k = 0; k < 4; k++)
            for (int i = 0; i < 4; i++)
                next[i] += h[i][k] * j[k];
        const double value = creal(next[pivot]), shrink = 1 / value;
        if (!(value > 0))
            return 0;
        double change = 0;
        for (int i = 0; i < 4; i++) {
            const double complex move = next[i] * shrink - j[i];
            change += fabs(creal(move)) + fabs(cimag(move));
            j[i] = next[i] * shrink;
        }
        if (change < 16 * DBL_EPSILON)
            return value;
    }
    return 0;
}

bool spin_fit_lorentz(const clifford_algebra *algebra, double *out, double *scale,
                      const double *matrix) {
    uint16_t place[4];
    spin_place_axes(algebra, place, false);
    const int time = algebra->p == 1 ? 0 : 3;
    const double largest = clifford_largest(16, matrix);
    double x[4][4];
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 4; k++)
            x[i][k] = matrix[4 * place[i ^ time] + place[k ^ time]] / largest;
    double complex h[4][4], j[4] = {0};
    to_hermitian(h, x);
    const double value = find_leading(j, h);
    const double determinant = sqrt(squared(j[0] * j[0] - j[1] * j[1] - j[2] * j[2] - j[3] * j[3]));
    to_matrix(x, j);
    const double share = value * determinant / x[0][0];
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 4; k++)
            out[4 * place[i ^ time] + place[k ^ time]] = x[i][k] / determinant;
    *scale = share * largest;
    return share > LEAST_SCALE;
}
