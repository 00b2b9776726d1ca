/* The even subalgebra of two to five axes, with one element in each lane.
 *
 * An element is an array of reals (see real.h), one for each coefficient, in the order of a dense
 * rotor. Every loop here is unrolled, so the sign that reordering gives a product is always a
 * constant. The squares of the axes are constants too for the common metrics. For the others there
 * is one copy of the code for each number of axes, which reads the squares from a table. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_EVEN_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_EVEN_H

#include "clifford/simd/real.h"
#include "spin/rotors/closed_form/kernels.h"

#include <float.h>

/* What the compiler knows of a metric. With a table of squares, the two masks are zero. */
typedef struct metric {
    unsigned n, negative, null;
    const double *squares; /* NULL for a common metric */
} metric;

KERNEL_INLINE bool is_metric(const clifford_small_metric *small, unsigned n, unsigned negative,
                             unsigned null) {
    return small->n == n && small->negative == negative && small->null == null;
}

/* Calls function(metric, ...) in its copy for this metric. The common ones are +++, +++0, +++- and
 * ++++-. Code in pairs is ten times as long, and has only the copies that read the table. */
#define WITH_METRIC(small, function, ...)                                                          \
    (is_common(small, 3, 0, 0)    ? function((metric){3, 0, 0, NULL}, __VA_ARGS__)                 \
     : is_common(small, 4, 0, 8)  ? function((metric){4, 0, 8, NULL}, __VA_ARGS__)                 \
     : is_common(small, 4, 8, 0)  ? function((metric){4, 8, 0, NULL}, __VA_ARGS__)                 \
     : is_common(small, 5, 16, 0) ? function((metric){5, 16, 0, NULL}, __VA_ARGS__)                \
     : (small)->n == 2            ? function((metric){2, 0, 0, (small)->squares}, __VA_ARGS__)     \
     : (small)->n == 3            ? function((metric){3, 0, 0, (small)->squares}, __VA_ARGS__)     \
     : (small)->n == 4            ? function((metric){4, 0, 0, (small)->squares}, __VA_ARGS__)     \
                                  : function((metric){5, 0, 0, (small)->squares}, __VA_ARGS__))
#define is_common(...) (!REAL_IS_PAIR && is_metric(__VA_ARGS__))

/* Sets of grades, with bit g for grade g. EVEN is the union of the other three. */
enum { SCALAR = 1 << 0, BIVECTOR = 1 << 2, FOUR_VECTOR = 1 << 4, EVEN = 21 };

KERNEL_INLINE unsigned even_length(metric m) {
    return 1U << (m.n - 1);
}

KERNEL_INLINE unsigned blade_at(unsigned index) {
    return (unsigned)clifford_even_blade(index);
}

KERNEL_INLINE bool has_grade(unsigned index, unsigned grades) {
    return grades >> clifford_blade_grade(blade_at(index)) & 1;
}

#define EACH_BELOW(k, n)                                                                           \
    UNROLL                                                                                         \
    for (unsigned(k) = 0; (k) < (n); (k)++)

/* Runs through the indices of the even blades that have one of these grades. */
#define EACH_OF(k, m, grades)                                                                      \
    UNROLL                                                                                         \
    for (unsigned(k) = 0, end_of_##k = even_length(m); (k) < end_of_##k; (k)++)                    \
        if (has_grade(k, grades))

KERNEL_INLINE void read_even(metric m, real *out, const lanes *x) {
    EACH_OF(k, m, EVEN)
        out[k] = real_of(x[k]);
}

/* Reads a dense bivector into the places of its blades in an even element. */
KERNEL_INLINE void read_bivector(metric m, real *out, const lanes *dense) {
    EACH_OF(k, m, BIVECTOR)
        out[k] = real_of(dense[spin_plane_index(blade_at(k))]);
}

/* Adds to sum the coefficient of the product of x e_left and y e_right, or subtracts it. */
KERNEL_INLINE real add_term(metric m, real sum, bool subtract, unsigned left, real x,
                            unsigned right, real y) {
    if (left & right & m.null)
        return sum;
    if (m.squares && left & right)
        x = real_scaled(x, m.squares[left & right]);
    const bool negative =
        clifford_blade_is_odd((clifford_swap_mask(left) ^ (left & m.negative)) & right);
    return negative != subtract ? real_fnma(x, y, sum) : real_fma(x, y, sum);
}

/* Adds to sum one coefficient of a product, of which only the given grades of a and b count. */
KERNEL_INLINE real add_product(metric m, real sum, unsigned index, const real *a, unsigned a_grades,
                               const real *b, unsigned b_grades) {
    EACH_OF(k, m, a_grades)
        if (has_grade(k ^ index, b_grades))
            sum = add_term(m, sum, false, blade_at(k), a[k], blade_at(k ^ index), b[k ^ index]);
    return real_tidy(sum);
}

/* Sets out, which may be a or b, to a b, and returns the lanes in which that is finite. Every
 * coefficient of a factor reaches the product through the other's scalar part, so the factors are
 * then finite too. */
KERNEL_INLINE unsigned multiply_vector(metric m, lanes *out, const lanes *a, const lanes *b) {
    real left[SPIN_SMALL_BLADES], right[SPIN_SMALL_BLADES];
    lanes product[SPIN_SMALL_BLADES];
    read_even(m, left, a);
    read_even(m, right, b);
    EACH_OF(k, m, EVEN)
        product[k] = real_rounded(add_product(m, real_all(0), k, left, EVEN, right, EVEN));
    EACH_OF(k, m, EVEN)
        out[k] = product[k];
    return lanes_finite_bits(product, even_length(m));
}

/* The scalar part of the square of these grades of x. */
KERNEL_INLINE real scalar_square(metric m, const real *x, unsigned grades) {
    return add_product(m, real_all(0), 0, x, grades, x, grades);
}

/* One coefficient of W P, for the four-vector part W of w and the bivector part P of x. */
KERNEL_INLINE real dual_term(metric m, unsigned index, const real *w, const real *x) {
    return add_product(m, real_all(0), index, w, FOUR_VECTOR, x, BIVECTOR);
}

/* The sum of the squared coefficients of these grades. */
KERNEL_INLINE lanes all_squares(metric m, const real *x, unsigned grades) {
    lanes sum = lanes_all(0);
    EACH_OF(k, m, grades)
        sum = lanes_fma(real_rounded(x[k]), real_rounded(x[k]), sum);
    return sum;
}

/* The same without the blades that have a null axis. For a rotor this is called its size: 1 for a
 * rotation, and the cosh of the rapidity for a boost. */
KERNEL_INLINE lanes non_null_squares(metric m, const real *x, unsigned grades) {
    lanes sum = lanes_all(0);
    EACH_OF(k, m, grades)
        if (!(blade_at(k) & m.null)) {
            const lanes value = real_rounded(x[k]);
            const lanes weighted = m.squares ? value * m.squares[blade_at(k)] : value;
            sum = lanes_fma(weighted, weighted, sum);
        }
    return sum;
}

/* Half of one coefficient of the four-vector part of the square of x's bivector part. *largest
 * becomes the largest of its three products. */
KERNEL_INLINE real half_wedge(metric m, unsigned index, const real *x, lanes *largest) {
    real sum = real_all(0);
    *largest = lanes_all(0);
    EACH_OF(k, m, BIVECTOR)
        if (k < (k ^ index) && has_grade(k ^ index, BIVECTOR)) {
            sum = add_term(m, sum, false, blade_at(k), x[k], blade_at(k ^ index), x[k ^ index]);
            *largest = lanes_max_abs(real_rounded(x[k]) * real_rounded(x[k ^ index]), *largest);
        }
    return real_tidy(sum);
}

/* Writes all the coefficients of that part. They are zero for a bivector with one plane, and one
 * that is only rounding is made exactly zero, so that such a bivector gives no terms of grade 4. */
KERNEL_INLINE void wedge_square(metric m, real *out, const real *x) {
    EACH_OF(index, m, FOUR_VECTOR) {
        lanes largest;
        const real half = half_wedge(m, index, x, &largest);
        const lanes value = real_rounded(half), rounding = 4 * DBL_EPSILON * largest;
        /* Doubles choose without a detour through bits, which is slow on the baseline. */
        out[index] =
            REAL_IS_PAIR
                ? real_select(lanes_greater_bits(lanes_abs(value), rounding), real_scaled(half, 2),
                              real_all(0))
                : real_of(lanes_if_greater(lanes_abs(value), rounding, 2 * value, lanes_all(0)));
    }
}

/* Writes ~x x, which has only a scalar and a four-vector part. */
KERNEL_INLINE void reverse_times_self(metric m, real *out, const real *x) {
    EACH_OF(index, m, SCALAR | FOUR_VECTOR) {
        real sum = real_all(0);
        EACH_OF(k, m, EVEN)
            if (k <= (k ^ index))
                sum = add_term(m, sum, has_grade(k, BIVECTOR), blade_at(k), x[k],
                               blade_at(k ^ index), x[k ^ index]);
        out[index] = real_scaled(real_tidy(sum), index ? 2 : 1);
    }
}

/* The most that the squared coefficients of an item may add up to, beside a non-null part of size
 * 1. With one null axis this only keeps products from overflowing. With more, translations of
 * length t leave an error of eps t^2 in the terms with two null axes, and the general methods
 * decide whether a long one has spoilt the result. */
KERNEL_INLINE double most_squares(const clifford_small_metric *small) {
    return small->null & (small->null - 1) ? 0x1p20 : 0x1p400;
}

#endif
