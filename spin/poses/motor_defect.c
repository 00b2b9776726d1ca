/* Measures how far a row of numbers is from a unit motor, in the notation of layout.h.
 *
 * A unit motor has the norm N = R ~R = 1, and D = t R / 2 for some vector t. For any D, the vector
 * part h of D ~R is N t / 2 for the t that fits best, so N D - h R is what no translation explains.
 * In three dimensions that is the dot product of a dual quaternion's two halves. Both errors are
 * divided by the sum S of the squares of R, since under a boost rounding alone makes them eps S. */
#include "spin/cover/formulas.h"
#include "spin/poses/general.h"

#include <math.h>

/* Coefficient k of the standard order. Long doubles keep its powers in range. */
static long double coefficient(const spin_pose_layout *layout, const double *row, size_t k) {
    const spin_place place = spin_place_in_row(layout, k);
    return place.sign * row[place.index];
}

/* The length of (N D - h R) / S, relative to the longer of R and D. */
static long double unexplained_share(const spin_pose_layout *layout, const double *row,
                                     long double norm, long double squares) {
    const size_t half = spin_half_length(layout);
    long double h[SPIN_BATCH_AXES] = {0}, errors = 0, length = 0;
    for (size_t k = 0; k < half; k++) {
        const long double weighted =
            spin_rotor_weight(layout, k) * coefficient(layout, row, k) / squares;
        for (unsigned i = 0; i < layout->axes; i++) {
            const spin_place term = spin_place_in_product(layout->negative, i, k);
            h[i] += term.sign * weighted * coefficient(layout, row, half + term.index);
        }
    }
    for (size_t k = 0; k < half; k++) {
        const long double given = coefficient(layout, row, half + k);
        long double error = norm / squares * given;
        for (unsigned i = 0; i < layout->axes; i++) {
            /* The odd blade k is the even blade k with the first axis added or removed. */
            const size_t from = (clifford_even_blade(k) ^ 1U ^ (clifford_blade)1 << i) >> 1;
            error -= spin_place_in_product(layout->negative, i, from).sign * h[i] *
                     coefficient(layout, row, from);
        }
        errors += error * error;
        length += given * given;
    }
    return sqrtl(errors / fmaxl(squares, length));
}

double spin_row_defect(const spin_pose_layout *layout, const double *row) {
    long double norm = 0, squares = 0;
    for (size_t k = 0; k < spin_half_length(layout); k++) {
        const long double value = coefficient(layout, row, k);
        norm += spin_rotor_weight(layout, k) * value * value;
        squares += value * value;
    }
    const long double scale_error = fabsl(norm - 1) / (2 * fmaxl(1, squares));
    if (squares == 0 || layout->kind == SPIN_ROW_TRANSLATION_QUATERNION)
        return (double)scale_error;
    return (double)fmaxl(scale_error, unexplained_share(layout, row, norm, squares));
}

/* The same for three positive axes, in doubles and far more quickly. places has the place of each
 * coefficient. Returns NaN for a motor whose squares could leave the range of doubles. */
static double euclidean_defect(const spin_place *places, const double *motor) {
    double c[8], norm = 0, length = 0;
    for (size_t k = 0; k < 8; k++)
        c[k] = places[k].sign * motor[places[k].index];
    for (size_t k = 0; k < 4; k++) {
        norm += c[k] * c[k];
        length += c[k + 4] * c[k + 4];
    }
    if (!(norm > SPIN_SQUARES_LOW && norm + length < SPIN_SQUARES_HIGH))
        return NAN;
    const double dot = c[0] * c[7] - c[1] * c[6] + c[2] * c[5] - c[3] * c[4];
    return fmax(fabs(norm - 1) / (norm > 1 ? 2 * norm : 2),
                fabs(dot) / (sqrt(norm) * sqrt(norm > length ? norm : length)));
}

clifford_status spin_motor_defects(const clifford_algebra *algebra, size_t count,
                                   const double *motors, double *defects) {
    const clifford_status status = count ? spin_pose_check(algebra, defects, motors)
                                         : spin_pose_check(algebra, algebra, algebra);
    if (status || algebra->n > SPIN_BATCH_AXES)
        return status ? status : CLIFFORD_TOO_MANY_TERMS;
    const spin_pose_layout layout = spin_motor_layout(algebra);
    const size_t length = spin_row_length(&layout);
    const bool euclidean = layout.axes == 3 && !layout.negative;
    spin_place places[8] = {0};
    for (size_t k = 0; euclidean && k < 8; k++)
        places[k] = spin_place_in_row(&layout, k);
    for (size_t k = 0; k < count; k++, motors += length) {
        defects[k] = euclidean ? euclidean_defect(places, motors) : NAN;
        if (isnan(defects[k]) && clifford_all_finite(length, motors))
            defects[k] = spin_row_defect(&layout, motors);
    }
    return CLIFFORD_OK;
}
