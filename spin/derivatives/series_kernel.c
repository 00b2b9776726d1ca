/* The Jacobian of exp and its inverse, in any signature, as power series of the matrix A = -ad t:
 *
 *     J = (exp A - 1) / A = sum of A^k / (k + 1)!,      J^-1 = (A / 2) coth(A / 2) - A / 2.
 *
 * A is halved until its norm is at most 1, the series is summed, and the result is doubled back.
 * Nothing divides by an angle or by a difference of angles, so zero, isoclinic and null bivectors
 * take the same steps as any other. The inverse has a series of its own, because a boost makes J
 * exponentially large, and inverting that would lose as many digits.
 *
 * The first series, and the inverse of a matrix, are also offered for any square matrix. Higher
 * derivatives are made of those two. */
#define CONSTANT_SIZES 0
#include "clifford/simd/lanes_math.h"
#include "spin/derivatives/blocks.h"
#include "spin/derivatives/matrices.h"

/* Within a norm of 1, the first term that is left out of either series is below 1e-19. The second
 * has the Bernoulli numbers B(2k) / (2k)! as its coefficients. */
enum { EXP_TERMS = 20, COTH_TERMS = 12 };
static const double coth_series[COTH_TERMS] = {1.0,
                                               0.08333333333333333,
                                               -0.001388888888888889,
                                               3.306878306878307e-05,
                                               -8.267195767195768e-07,
                                               2.08767569878681e-08,
                                               -5.284190138687493e-10,
                                               1.3382536530684679e-11,
                                               -3.3896802963225827e-13,
                                               8.586062056277845e-15,
                                               -2.174868698558062e-16,
                                               5.5090028283602295e-18};

/* One entry of -ad t: a multiple of one coordinate of t. */
typedef struct bracket {
    size_t coordinate;
    double weight;
} bracket;

typedef struct workspace {
    square_shape shape;
    double tolerance;
    lanes *a, *result, *other, *spare; /* one matrix each, but POLYNOMIAL_MATRICES in the last */
} workspace;

/* Turns the matrix a into the result, and returns the lanes that are sound if they are finite. */
typedef unsigned matrix_function(const workspace *work);

/* Halves each lane only as often as it needs, so that its result does not depend on the others.
 * Returns the largest of the counts. */
static int halve(const workspace *work, lanes *counts) {
    const lanes norm = matrix_norm(work->shape, work->a);
    lanes scale = lanes_all(1);
    *counts = lanes_all(0);
    int most = 0;
    const unsigned finite = lanes_finite_bits(&norm, 1);
    for (unsigned large; (large = finite & lanes_greater_bits(norm * scale, lanes_all(1)));
         most++) {
        scale = lanes_select(large, 0.5 * scale, scale);
        *counts = lanes_select(large, *counts + 1, *counts);
    }
    for (size_t k = 0; k < work->shape.rows * work->shape.rows; k++)
        work->a[k] *= scale;
    return most;
}

/* With W = exp A - 1, doubling A turns J into J + J W / 2, and W into 2 W + W^2. */
static unsigned sum_exp_series(const workspace *work) {
    const size_t m = work->shape.rows;
    lanes counts, *j = work->result, *w = work->other, *product = work->spare;
    double exp_series[EXP_TERMS]; /* 1 / (k + 1)! */
    UNROLL
    for (unsigned k = 0; k < EXP_TERMS; k++)
        exp_series[k] = k % 2 ? cosh_series[k / 2 + 1] : sinh_series[k / 2];
    const int halvings = halve(work, &counts);
    matrix_polynomial(m, j, work->a, EXP_TERMS, exp_series, work->spare);
    if (halvings)
        matrix_product(m, w, work->a, j);
    for (int done = 0; done < halvings; done++) {
        const unsigned halved = lanes_greater_bits(counts, lanes_all(done));
        matrix_product(m, product, j, w);
        for (size_t k = 0; k < m * m; k++)
            j[k] = lanes_select(halved, j[k] + 0.5 * product[k], j[k]);
        if (done + 1 == halvings)
            break;
        matrix_product(m, product, w, w);
        for (size_t k = 0; k < m * m; k++)
            w[k] = 2 * w[k] + product[k];
    }
    return LANES_ALL_BITS;
}

static unsigned is_moderate(const workspace *work) {
    return lanes_greater_bits(lanes_all(SPIN_LARGEST_TANGENT), matrix_norm(work->shape, work->a));
}

static unsigned jacobian(const workspace *work) {
    const unsigned moderate = is_moderate(work);
    return moderate & sum_exp_series(work);
}

/* With x = A / 2 and C = x coth x, doubling A turns C into C + x^2 / C. */
static unsigned inverse_jacobian(const workspace *work) {
    const size_t m = work->shape.rows, area = m * m;
    const unsigned moderate = is_moderate(work);
    lanes counts, *a = work->a, *c = work->result, *square = work->other;
    lanes *divisor = work->spare, *quotient = divisor + area;
    const int halvings = halve(work, &counts);
    matrix_product(m, square, a, a);
    matrix_polynomial(m, c, square, COTH_TERMS, coth_series, work->spare);
    lanes half = lanes_all(0.5);
    for (int done = 0; done < halvings; done++) {
        const unsigned halved = lanes_greater_bits(counts, lanes_all(done));
        for (size_t k = 0; k < area; k++) {
            divisor[k] = c[k];
            quotient[k] = half * half * square[k];
        }
        matrix_divide(work->shape, divisor, quotient);
        for (size_t k = 0; k < area; k++)
            c[k] = lanes_select(halved, c[k] + quotient[k], c[k]);
        half = lanes_select(halved, 2 * half, half);
    }
    for (size_t k = 0; k < area; k++)
        c[k] -= half * a[k];
    return moderate &
           lanes_greater_bits(lanes_all(SPIN_LARGEST_INVERSE), matrix_norm(work->shape, c));
}

/* The matrix counts as singular if its condition number reaches 1 / tolerance. */
static unsigned matrix_inverse(const workspace *work) {
    const size_t m = work->shape.rows;
    const lanes norm = matrix_norm(work->shape, work->a);
    const unsigned finite = lanes_finite_bits(work->a, (unsigned)(m * m));
    for (size_t k = 0; k < m * m; k++)
        work->result[k] = lanes_all(k % (m + 1) == 0);
    matrix_divide(work->shape, work->a, work->result);
    return finite & lanes_greater_bits(lanes_all(1), work->tolerance * norm *
                                                         matrix_norm(work->shape, work->result));
}

/* Two planes fail to commute only if they share one axis, and then give the plane of the others. */
static void tabulate_brackets(const clifford_algebra *algebra, size_t m, bracket *entry,
                              unsigned char *levels) {
    for (clifford_blade row = SPIN_FIRST_PLANE; row <= algebra->all; row = spin_next_plane(row)) {
        *levels++ = (unsigned char)clifford_blade_grade(row & algebra->null);
        clifford_blade column = SPIN_FIRST_PLANE;
        for (size_t k = 0; k < m; k++, column = spin_next_plane(column)) {
            const clifford_blade plane = row ^ column;
            *entry++ = clifford_blade_grade(plane) != 2
                           ? (bracket){0, 0}
                           : (bracket){spin_plane_index(plane),
                                       -2 * clifford_blade_sign(algebra, plane, column)};
        }
    }
}

/* Applies the variant's function to each item, which is either a tangent or the matrix itself. */
uint64_t CLIFFORD_KERNEL(spin_series_block)(const clifford_block *block) {
    static matrix_function *const functions[] = {[SPIN_JACOBIAN] = jacobian,
                                                 [SPIN_INVERSE_JACOBIAN] = inverse_jacobian,
                                                 [SPIN_EXP_SERIES] = sum_exp_series,
                                                 [SPIN_MATRIX_INVERSE] = matrix_inverse};
    const bool is_tangent = block->variant <= SPIN_INVERSE_JACOBIAN;
    const clifford_setting *setting = block->setting;
    const size_t m = is_tangent ? spin_bivector_length(setting->algebra->n) : setting->length;
    const size_t area = m * m, vectors = (3 + POLYNOMIAL_MATRICES) * area;
    if (!m)
        return 0;
    CLIFFORD_ROOM memory;
    lanes *a = clifford_room_for(&memory, 1, vectors * sizeof *a + area * sizeof(bracket) + m);
    if (!a)
        return clifford_lack_memory(block);
    bracket *brackets = (void *)(a + vectors);
    unsigned char *levels = memset(brackets + area, 0, m);
    const workspace work = {{m, levels}, setting->tolerance, a,
                            a + area,    a + 2 * area,       a + 3 * area};
    if (is_tangent)
        tabulate_brackets(setting->algebra, m, brackets, levels);

    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        load_vector(is_tangent ? work.spare : a, block, 0, first, is_tangent ? m : area);
        for (size_t k = 0; is_tangent && k < area; k++)
            a[k] = brackets[k].weight * work.spare[brackets[k].coordinate];
        doubts |= store_vector(block, first, work.result, area, functions[block->variant](&work));
    }
    return doubts;
}
