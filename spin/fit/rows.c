/* Finds the matrix that fits reduced rows (see rows.h). Its block on the non-null axes is found
 * first, with the scale. The shears then follow by linear least squares. */
#include "spin/fit/rows.h"
#include "spin/fit/pairs.h"

#include <math.h>
#include <string.h>

/* The squares of numbers that are smaller than others by this factor come near to underflow. */
static const double UNLIKE = 0x1p-100;

static spin_wide before(const spin_fit_rows *rows, size_t row, size_t j) {
    return spin_fit_row(rows, row)[j];
}

static spin_wide after(const spin_fit_rows *rows, size_t row, size_t j) {
    return spin_fit_row(rows, row)[rows->length + j];
}

/* A Givens rotation with each row of the triangle in turn clears the new row. */
void spin_fit_add_row(const spin_fit_rows *rows, spin_wide *row) {
    const size_t width = 2 * rows->length;
    for (size_t k = 0; k < width; k++) {
        if (row[k] == 0)
            continue;
        spin_wide *pivot = spin_fit_row(rows, k);
        const spin_wide radius = hypotl(pivot[k], row[k]);
        const spin_wide cosine = pivot[k] / radius, sine = row[k] / radius;
        for (size_t j = k; j < width; j++) {
            const spin_wide old = pivot[j];
            pivot[j] = cosine * old + sine * row[j];
            row[j] = cosine * row[j] - sine * old;
        }
    }
}

spin_wide spin_fit_columns_norm(const spin_fit_rows *rows, size_t first, size_t count) {
    spin_wide sum = 0;
    for (size_t j = first; j < first + count; j++)
        for (size_t i = 0; i <= j; i++)
            sum += before(rows, i, j) * before(rows, i, j);
    return sqrtl(sum);
}

static spin_wide power_of_two_near(spin_wide size) {
    return size > 0 ? ldexpl(1, ilogbl(size)) : 1;
}

spin_fit_span spin_fit_span_of(spin_squares *work, const spin_fit_rows *rows) {
    const size_t n = work->n;
    spin_fit_span span = {.unit = power_of_two_near(spin_fit_columns_norm(rows, 0, n))};
    double *a = spin_square_take(work);
    for (size_t k = 0; k < n * n; k++)
        a[k] = (double)(before(rows, k % n, k / n) / span.unit);
    span.svd = spin_square_graded_svd(work, n, a);
    while (span.rank < n && span.svd.values[span.rank] * span.unit > rows->a_rounding)
        span.rank++;
    return span;
}

spin_wide spin_fit_rotated(const spin_fit_rows *rows, const spin_fit_span *span, size_t n,
                           size_t row, size_t column) {
    if (row >= n)
        return before(rows, row, column);
    spin_wide sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += span->svd.right[row * n + i] * before(rows, i, column);
    return sum;
}

/* Shears cannot help in the rows that have no non-null part of a. This gives the problem the norm
 * of their null parts of a, and the component of b along that. */
static void add_null_parts(spin_fit_problem *problem, const spin_fit_rows *rows,
                           const spin_fit_span *span, spin_wide a_unit, spin_wide b_unit) {
    const size_t n = problem->space->n, length = rows->length;
    spin_wide square = 0, product = 0;
    for (size_t row = span->rank; row < length; row++)
        for (size_t axis = n; axis < length; axis++) {
            const spin_wide a = spin_fit_rotated(rows, span, n, row, axis);
            square += a * a;
            product += a * spin_fit_rotated(rows, span, n, row, length + axis);
        }
    if (sqrtl(square) <= SPIN_FIT_ROUNDING * spin_fit_columns_norm(rows, n, length - n))
        return;
    problem->null_a = (double)(sqrtl(square) / a_unit);
    problem->null_b = (double)(product / sqrtl(square) / b_unit);
}

/* A is the rotated rows' a over a_unit, and B their b over b_unit. */
static spin_fit_problem make_problem(spin_squares *work, const spin_fit_solver *solver,
                                     const spin_fit_rows *rows, const spin_fit_span *span,
                                     spin_wide a_unit, spin_wide b_unit) {
    const size_t n = solver->space->n;
    double *a = spin_square_take(work), *b = spin_square_take(work);
    double *lengths = spin_square_take(work);
    for (size_t k = 0; k < n * n; k++)
        a[k] = (double)(after(rows, k % n, k / n) / b_unit);
    spin_square_product(n, b, a, CblasNoTrans, span->svd.right, CblasTrans);
    for (size_t k = 0; k < span->rank; k++)
        lengths[k] = (double)(span->svd.values[k] * span->unit / a_unit);
    for (size_t k = 0; k < n * n; k++) {
        a[k] = span->svd.left[k] * lengths[k % n];
        b[k] = k % n < span->rank ? b[k] : 0;
    }
    spin_fit_problem problem = {.space = solver->space,
                                .a = a,
                                .b = b,
                                .rank = span->rank,
                                .directions = span->svd.left,
                                .lengths = lengths,
                                .a_rounding = (double)(rows->a_rounding / a_unit),
                                .b_rounding = (double)(rows->b_rounding / b_unit),
                                .is_scaled = solver->is_scaled};
    if (solver->is_scaled)
        add_null_parts(&problem, rows, span, a_unit, b_unit);
    return problem;
}

/* A null axis's row adds shears times the non-null coordinates of a to its own coordinate. These
 * are the shortest shears with the least residual. */
static void fit_shears(const spin_fit_solver *solver, const spin_fit_rows *rows,
                       const spin_fit_span *span, size_t axis) {
    const size_t n = solver->space->n;
    double *row = solver->matrix + axis * rows->length;
    row[axis] = 1;
    for (size_t k = 0; k < span->rank && solver->scale > 0; k++) {
        spin_wide along = 0;
        for (size_t i = 0; i < n; i++)
            along += span->svd.right[k * n + i] *
                     (after(rows, i, axis) / solver->scale - before(rows, i, axis));
        along /= span->svd.values[k] * span->unit;
        for (size_t j = 0; j < n; j++)
            row[j] += (double)(along * span->svd.left[j * n + k]);
    }
}

void spin_fit_solve_rows(spin_squares work, spin_fit_solver *solver, const spin_fit_rows *rows) {
    const size_t n = work.n, length = rows->length;
    double *x = spin_square_take(&work);
    const spin_fit_span span = spin_fit_span_of(&work, rows);
    const spin_wide b_size = power_of_two_near(spin_fit_columns_norm(rows, length, n));
    const spin_wide larger = power_of_two_near(
        fmaxl(spin_fit_columns_norm(rows, 0, n), spin_fit_columns_norm(rows, length, n)));
    /* With a scale, a and b may differ so much in size that each needs its own unit. */
    const bool are_unlike =
        solver->is_scaled && span.rank > 0 && fminl(span.unit, b_size) < UNLIKE * larger;
    const spin_wide a_unit = are_unlike ? span.unit : larger, b_unit = are_unlike ? b_size : larger;
    const spin_fit_problem problem = make_problem(&work, solver, rows, &span, a_unit, b_unit);
    solver->is_unique = problem.space->p && problem.space->q
                            ? spin_fit_indefinite(work, &problem, x, &solver->scale)
                            : spin_fit_definite(work, &problem, x, &solver->scale);
    solver->is_unique &= length == n || span.rank == n;
    solver->scale = (double)(solver->scale * b_unit / a_unit);
    memset(solver->matrix, 0, length * length * sizeof *solver->matrix);
    for (size_t k = 0; k < n * n; k++)
        solver->matrix[k / n * length + k % n] = fabs(x[k]) <= SPIN_FIT_NEGLIGIBLE ? 0 : x[k];
    for (size_t axis = n; axis < length; axis++)
        fit_shears(solver, rows, &span, axis);
}

spin_wide spin_fit_image(const spin_fit_solver *solver, size_t length, const spin_wide *a,
                         size_t i) {
    spin_wide sum = 0;
    for (size_t j = 0; j < length; j++)
        sum += solver->matrix[i * length + j] * a[j];
    return solver->scale * sum;
}

spin_wide spin_fit_residual(const spin_fit_solver *solver, const spin_fit_rows *rows) {
    const size_t length = rows->length;
    spin_wide sum = 0;
    for (size_t row = 0; row < 2 * length; row++)
        for (size_t i = 0; i < length; i++) {
            const spin_wide image =
                row < length ? spin_fit_image(solver, length, spin_fit_row(rows, row), i) : 0;
            sum += (image - after(rows, row, i)) * (image - after(rows, row, i));
        }
    return sqrtl(sum);
}
