/* The even subalgebra of two to five axes, with one element in each lane.
 *
 * An element is an array of SIMD vectors, one for each coefficient, in the order of a dense rotor.
 * Every loop here is unrolled, so the sign that reordering gives a product is always a constant.
 * The squares of the axes are constants too for the common metrics. For the others there is one
 * copy of the code for each number of axes, which reads the squares from a table. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_EVEN_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_EVEN_H

#include "clifford/simd/lanes.h"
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
 * ++++-. */
#define WITH_METRIC(small, function, ...)                                                          \
    (is_metric(small, 3, 0, 0)    ? function((metric){3, 0, 0, NULL}, __VA_ARGS__)                 \
     : is_metric(small, 4, 0, 8)  ? function((metric){4, 0, 8, NULL}, __VA_ARGS__)                 \
     : is_metric(small, 4, 8, 0)  ? function((metric){4, 8, 0, NULL}, __VA_ARGS__)                 \
     : is_metric(small, 5, 16, 0) ? function((metric){5, 16, 0, NULL}, __VA_ARGS__)                \
     : (small)->n == 2            ? function((metric){2, 0, 0, (small)->squares}, __VA_ARGS__)     \
     : (small)->n == 3            ? function((metric){3, 0, 0, (small)->squares}, __VA_ARGS__)     \
     : (small)->n == 4            ? function((metric){4, 0, 0, (small)->squares}, __VA_ARGS__)     \
                                  : function((metric){5, 0, 0, (small)->squares}, __VA_ARGS__))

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

/* Adds to sum the coefficient of the product of x e_left and y e_right, or subtracts it. */
KERNEL_INLINE lanes add_term(metric m, lanes sum, bool subtract, unsigned left, lanes x,
                             unsigned right, lanes y) {
    if (left & right & m.null)
        return sum;
    if (m.squares && left & right)
        x *= m.squares[left & right];
    const bool negative =
        clifford_blade_is_odd((clifford_swap_mask(left) ^ (left & m.negative)) & right);
    return negative != subtract ? lanes_fnma(x, y, sum) : lanes_fma(x, y, sum);
}

/* Adds to sum one coefficient of a product, of which only the given grades of a and b count. */
KERNEL_INLINE lanes add_product(metric m, lanes sum, unsigned index, const lanes *a,
                                unsigned a_grades, const lanes *b, unsigned b_grades) {
    EACH_OF(k, m, a_grades)
        if (has_grade(k ^ index, b_grades))
            sum = add_term(m, sum, false, blade_at(k), a[k], blade_at(k ^ index), b[k ^ index]);
    return sum;
}

/* The scalar part of the square of these grades of x. */
KERNEL_INLINE lanes scalar_square(metric m, const lanes *x, unsigned grades) {
    return add_product(m, lanes_all(0), 0, x, grades, x, grades);
}

/* The sum of the squared coefficients of these grades. */
KERNEL_INLINE lanes all_squares(metric m, const lanes *x, unsigned grades) {
    lanes sum = lanes_all(0);
    EACH_OF(k, m, grades)
        sum = lanes_fma(x[k], x[k], sum);
    return sum;
}

/* The same without the blades that have a null axis. For a rotor this is called its size: 1 for a
 * rotation, and the cosh of the rapidity for a boost. */
KERNEL_INLINE lanes non_null_squares(metric m, const lanes *x, unsigned grades) {
    lanes sum = lanes_all(0);
    EACH_OF(k, m, grades)
        if (!(blade_at(k) & m.null)) {
            const lanes weighted = m.squares ? x[k] * m.squares[blade_at(k)] : x[k];
            sum = lanes_fma(weighted, weighted, sum);
        }
    return sum;
}

/* Writes the four-vector part of the square of x's bivector part. That is zero for a bivector with
 * one plane, and a coefficient that is only the rounding of its three products is made exactly zero
 * so that such a bivector gives no terms of grade 4. */
KERNEL_INLINE void wedge_square(metric m, lanes *out, const lanes *x) {
    EACH_OF(index, m, FOUR_VECTOR) {
        lanes sum = lanes_all(0), largest = lanes_all(0);
        EACH_OF(k, m, BIVECTOR)
            if (k < (k ^ index) && has_grade(k ^ index, BIVECTOR)) {
                sum = add_term(m, sum, false, blade_at(k), x[k], blade_at(k ^ index), x[k ^ index]);
                largest = lanes_max_abs(x[k] * x[k ^ index], largest);
            }
        out[index] =
            lanes_if_greater(lanes_abs(sum), 4 * DBL_EPSILON * largest, sum + sum, lanes_all(0));
    }
}

/* Writes ~x x, which has only a scalar and a four-vector part. */
KERNEL_INLINE void reverse_times_self(metric m, lanes *out, const lanes *x) {
    EACH_OF(index, m, SCALAR | FOUR_VECTOR) {
        lanes sum = lanes_all(0);
        EACH_OF(k, m, EVEN)
            if (k <= (k ^ index))
                sum = add_term(m, sum, has_grade(k, BIVECTOR), blade_at(k), x[k],
                               blade_at(k ^ index), x[k ^ index]);
        out[index] = index ? sum + sum : sum;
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
