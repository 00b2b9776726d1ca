/* The entries of the matrix X that a versor R covers, in terms of the coefficients of R. This is
 * the map Phi of the paper, without a matrix basis.
 *
 * Write R_a for the coefficient of the blade e_a, g_i for the square of axis i, and a+i for the
 * blade a with axis i added. The weight of a blade, w(a) = e_a ~e_a, is 1, -1 or 0. The norm of R
 * is N = R ~R, the sum of w(a) R_a^2. For i < j,
 *
 *     X[j][j] = 1 - 2 D_j / N,    X[i][j] = 2 g_j (P - Q) / N,    X[j][i] = -2 g_i (P + Q) / N.
 *
 * D_j is the part of N that comes from blades with axis j. P and Q are sums over the blades a that
 * have neither i nor j:
 *
 *     P = sum s(a) w(a) R_a R_(a+i+j),    Q = sum s(a) w(a) R_(a+i) R_(a+j).
 *
 * The sign s(a) is -1 if a has an odd number of axes between i and j, and 1 otherwise. */
#ifndef SPINLIFT_SPIN_COVER_FORMULAS_H
#define SPINLIFT_SPIN_COVER_FORMULAS_H

#include "clifford/multivector.h"
#include "spin/spin.h"

/* The weight w(a): the product of the squares of the axes of a blade. */
static inline int spin_blade_weight(const clifford_algebra *algebra, clifford_blade blade) {
    return blade & algebra->null ? 0 : clifford_blade_is_odd(blade & algebra->negative) ? -1 : 1;
}

/* The kernels work in doubles and do not scale a rotor. A sum of squared coefficients above this
 * has lost nothing to underflow. A smaller rotor goes to the sparse method, which scales it. */
#define SPIN_SQUARES_LOW 0x1p-600

/* A sum of squared coefficients below this leaves room to multiply without overflow. A larger rotor
 * goes to the sparse method too. */
#define SPIN_SQUARES_HIGH 0x1p600

#endif
