/* Finds the multiple of a Lorentz matrix that is nearest a matrix M, in closed form. In optics M is
 * a Mueller matrix, and this is the method of its coherency matrix.
 *
 * Write a complex 2x2 matrix J in the Pauli matrices, with the four coefficients j. Its action
 * v -> J v J* is |det J| times a Lorentz matrix, and is linear in the Hermitian matrix j j*. That
 * map keeps distances, apart from a factor. So with H the Hermitian matrix that M comes from, the
 * best j is the leading eigenvector of H, and its squared length is the eigenvalue. A star marks a
 * conjugate transpose. Here time is axis 0. */
#include "spin/fit/records.h"

#include <float.h>
#include <math.h>

/* The eigenvector comes from multiplying by H again and again. A step divides its error by about
 * the defect, so a matrix that needs more steps than this is nothing like a multiple. */
enum { MOST_STEPS = 256 };

/* A scale below this times the largest entry is only the rounding of a singular J. */
static const double LEAST_SCALE = 32 * DBL_EPSILON;

typedef struct hermitian {
    double real[4][4], imaginary[4][4];
} hermitian;

typedef struct column {
    double real[4], imaginary[4];
} column;

/* Runs through the axes of space k, with l and m the two that follow in cyclic order. */
#define EACH_CYCLE for (int k = 1, l = 2, m = 3; k <= 3; k++, l = m, m = k - 1)

static void set_entry(hermitian *h, int row, int other, double real, double imaginary) {
    h->real[row][other] = h->real[other][row] = real / 4;
    h->imaginary[row][other] = imaginary / 4;
    h->imaginary[other][row] = -imaginary / 4;
}

static void to_hermitian(hermitian *h, double x[4][4]) {
    set_entry(h, 0, 0, x[0][0] + x[1][1] + x[2][2] + x[3][3], 0);
    EACH_CYCLE {
        set_entry(h, k, k, x[0][0] + x[k][k] - x[l][l] - x[m][m], 0);
        set_entry(h, 0, k, x[0][k] + x[k][0], x[m][l] - x[l][m]);
        set_entry(h, l, m, x[l][m] + x[m][l], x[0][k] - x[k][0]);
    }
}

/* The parts of entry (row, other) of j j*. */
static double real_part(const column *j, int row, int other) {
    return j->real[row] * j->real[other] + j->imaginary[row] * j->imaginary[other];
}

static double imaginary_part(const column *j, int row, int other) {
    return j->imaginary[row] * j->real[other] - j->real[row] * j->imaginary[other];
}

static void to_matrix(double x[4][4], const column *j) {
    x[0][0] = real_part(j, 0, 0);
    EACH_CYCLE {
        x[0][0] += real_part(j, k, k);
        x[k][k] = real_part(j, 0, 0) + real_part(j, k, k) - real_part(j, l, l) - real_part(j, m, m);
        x[0][k] = 2 * (real_part(j, 0, k) + imaginary_part(j, l, m));
        x[k][0] = 2 * (real_part(j, 0, k) - imaginary_part(j, l, m));
        x[m][l] = 2 * (real_part(j, l, m) + imaginary_part(j, 0, k));
        x[l][m] = 2 * (real_part(j, l, m) - imaginary_part(j, 0, k));
    }
}

/* Writes the leading eigenvector, and returns its eigenvalue, or 0 if it is not found. The entry at
 * the largest diagonal entry of H is kept at 1, and no other is then much larger. */
static double find_leading(column *j, const hermitian *h) {
    int pivot = 0;
    for (int k = 1; k < 4; k++)
        pivot = h->real[k][k] > h->real[pivot][pivot] ? k : pivot;
    *j = (column){0};
    j->real[pivot] = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
        column next = {0};
        for (int k = 0; k < 4; k++)
            for (int i = 0; i < 4; i++) {
                next.real[i] += h->real[k][i] * j->real[k] + h->imaginary[k][i] * j->imaginary[k];
                next.imaginary[i] +=
                    h->real[k][i] * j->imaginary[k] - h->imaginary[k][i] * j->real[k];
            }
        const double value = next.real[pivot], shrink = 1 / value;
        if (!(value > 0))
            return 0;
        double change = 0;
        for (int i = 0; i < 4; i++) {
            change += fabs(next.real[i] * shrink - j->real[i]) +
                      fabs(next.imaginary[i] * shrink - j->imaginary[i]);
            j->real[i] = next.real[i] * shrink;
            j->imaginary[i] = next.imaginary[i] * shrink;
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
    hermitian h;
    column j;
    to_hermitian(&h, x);
    const double value = find_leading(&j, &h);
    double real = 0, imaginary = 0;
    for (int k = 0; k < 4; k++) {
        const double sign = k ? -1 : 1;
        real += sign * (j.real[k] * j.real[k] - j.imaginary[k] * j.imaginary[k]);
        imaginary += sign * 2 * j.real[k] * j.imaginary[k];
    }
    const double determinant = sqrt(real * real + imaginary * imaginary);
    to_matrix(x, &j);
    const double share = value * determinant / x[0][0];
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 4; k++)
            out[4 * place[i ^ time] + place[k ^ time]] = x[i][k] / determinant;
    *scale = share * largest;
    return share > LEAST_SCALE;
}
