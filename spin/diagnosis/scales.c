/* Decides whether a matrix is one of the group times a scale, or times a scale for each axis. It
 * also measures what spin_nearest has changed in a matrix: how far it moved, and what scale it
 * lost.
 *
 * In a matrix of the group, each column and each row has the same square as its axis. So its length
 * under the metric is the scale that it has been given. A "line" below is a column or a row. With
 * boosts that length is a small difference, which noise ruins. There a common scale is the one that
 * spin_nearest divides out, so that a remedy may always name it. */
#include "spin/checks.h"
#include "spin/diagnosis/questions.h"
#include "spin/poses/layout.h"

#include <float.h>
#include <math.h>

/* Scales explain a defect only if dividing by them makes it this many times smaller. Noise also
 * changes the lengths of the columns, but correcting those leaves most of its defect. */
#define EXPLAINED 4

/* The same for a scale on each axis. With so many numbers to choose, noise in few axes is often
 * explained that well by chance, so more is asked. */
#define EXPLAINED_BY_AXES 32

/* The block of a matrix or of a pose that lies on the non-null axes. */
typedef struct block {
    const clifford_algebra *algebra;
    const double *entries;
    size_t size;                     /* its rows, counting null ones */
    size_t skipped;                  /* the axis that a pose lacks, and otherwise size */
    size_t line_stride, item_stride; /* from one column to the next, and along it; or of the rows */
} block;

static block columns_of(const clifford_algebra *algebra, size_t rows, const double *matrix) {
    const size_t skipped = rows == algebra->n ? rows : spin_null_axis(algebra);
    return (block){algebra, matrix, rows, skipped, 1, algebra->n};
}

static int square_of(const block *x, size_t axis) {
    return clifford_axis_square(x->algebra, axis + (axis >= x->skipped));
}

/* The length of a column or row, or 0 if its square has the wrong sign. */
static double length_of(const block *x, size_t line) {
    long double square = 0;
    for (size_t k = 0; k < x->size; k++) {
        const long double value = x->entries[line * x->line_stride + k * x->item_stride];
        square += square_of(x, k) * square_of(x, line) * value * value;
    }
    return square > 0 ? (double)sqrtl(square) : 0;
}

typedef struct lengths {
    double least, greatest, mean;
} lengths;

static lengths lengths_of(const block *x) {
    lengths all = {INFINITY, 0, 0};
    long double sum = 0;
    for (size_t line = 0; line < x->size; line++)
        if (square_of(x, line)) {
            const double length = length_of(x, line);
            all.least = fmin(all.least, length);
            all.greatest = fmax(all.greatest, length);
            sum += length;
        }
    all.mean = (double)(sum / (x->algebra->p + x->algebra->q));
    return all;
}

/* Divides each line by its own length, or all by their mean, and sets the finding if that explains
 * the defect. */
static clifford_status try_scales(const block *x, spin_diagnosis *out, spin_finding finding,
                                  double tolerance, double *scaled) {
    const lengths all = lengths_of(x);
    if (!(all.least > 0 && isfinite(all.mean)))
        return CLIFFORD_OK;
    const bool common = finding == SPIN_FOUND_SCALE;
    for (size_t line = 0; line < x->size; line++) {
        const double scale = !square_of(x, line) ? 1 : common ? all.mean : length_of(x, line);
        for (size_t k = 0; k < x->size; k++) {
            const size_t place = line * x->line_stride + k * x->item_stride;
            scaled[place] = x->entries[place] / (square_of(x, k) ? scale : 1);
        }
    }
    const double limit = fmin(tolerance, out->defect / (common ? EXPLAINED : EXPLAINED_BY_AXES));
    double defect;
    const clifford_status status = spin_group_defect(x->algebra, &defect, scaled);
    if (!status && defect <= limit) {
        out->finding = finding;
        out->least_scale = common ? all.mean : all.least;
        out->greatest_scale = common ? all.mean : all.greatest;
    }
    return status;
}

clifford_status spin_find_scales(const clifford_algebra *algebra, spin_diagnosis *out,
                                 const double *matrix, double tolerance) {
    const size_t n = algebra->n;
    const block columns = columns_of(algebra, n, matrix), rows = {algebra, matrix, n, n, n, 1};
    CLIFFORD_SCRATCH double *scaled = clifford_allocate(n * n, sizeof *scaled);
    if (!scaled)
        return CLIFFORD_NO_MEMORY;
    clifford_status status = CLIFFORD_OK;
    if (!algebra->p || !algebra->q)
        status = try_scales(&columns, out, SPIN_FOUND_SCALE, tolerance, scaled);
    if (!status && !out->finding)
        status = try_scales(&columns, out, SPIN_FOUND_SCALED_AXES, tolerance, scaled);
    if (!status && !out->finding)
        status = try_scales(&rows, out, SPIN_FOUND_SCALED_AXES, tolerance, scaled);
    return status;
}

/* The multiple of a moved block that is nearest the given one. */
typedef struct multiple {
    long double scale;
    long double given, moved_by, left; /* the squared norms of X, X - moved and X - scale moved */
} multiple;

static multiple multiple_of(const block *given, const double *moved) {
    long double product = 0, squares = 0;
    multiple m = {0};
    for (size_t i = 0; i < given->size; i++)
        for (size_t j = 0; j < given->size && square_of(given, i); j++) {
            const size_t place = i * given->item_stride + j;
            const long double x = square_of(given, j) ? given->entries[place] : 0;
            const long double y = square_of(given, j) ? moved[place] : 0;
            product += x * y;
            squares += y * y;
            m.given += x * x;
            m.moved_by += (x - y) * (x - y);
        }
    m.scale = product / squares;
    m.left = m.given - m.scale * product;
    return m;
}

static bool explains(multiple m) {
    return m.scale > 0 && EXPLAINED * EXPLAINED * m.left < m.moved_by;
}

void spin_find_lost_scale(const clifford_algebra *algebra, spin_diagnosis *out,
                          const double *matrix, const double *moved, double tolerance) {
    const block columns = columns_of(algebra, algebra->n, matrix);
    const multiple m = multiple_of(&columns, moved);
    if (explains(m) && m.left <= (tolerance * tolerance + 64 * LDBL_EPSILON) * m.given) {
        out->finding = SPIN_FOUND_SCALE;
        out->least_scale = out->greatest_scale = (double)m.scale;
    }
}

clifford_status spin_check_rows(const clifford_algebra *algebra, const void *out, size_t rows,
                                const double *matrix) {
    if (!algebra || !out || !matrix || (rows != algebra->n && rows + 1 != algebra->n))
        return CLIFFORD_BAD_ARGUMENT;
    if (rows != algebra->n && spin_pose_check(algebra, out, matrix))
        return CLIFFORD_WRONG_SIGNATURE;
    return clifford_all_finite(rows * algebra->n, matrix) ? CLIFFORD_OK : CLIFFORD_NOT_FINITE;
}

clifford_status spin_measure_move(const clifford_algebra *algebra, spin_move *out, size_t rows,
                                  const double *given, const double *moved) {
    CLIFFORD_TRY(spin_check_rows(algebra, out, rows, given));
    CLIFFORD_TRY(spin_check_rows(algebra, out, rows, moved));
    double distance = 0;
    for (size_t k = 0; k < rows * algebra->n; k++)
        distance = fmax(distance, fabs(given[k] - moved[k]));
    const block columns = columns_of(algebra, rows, given);
    if (algebra->p && algebra->q) {
        const multiple m = multiple_of(&columns, moved);
        *out = (spin_move){distance, explains(m) ? (double)m.scale : 1};
        return CLIFFORD_OK;
    }
    const lengths all = lengths_of(&columns);
    /* The lengths share a scale if their mean is much further from 1 than they are from each other.
     * Noise and an oblique frame spread them as far as they move the mean. */
    const bool shared =
        all.least > 0 && EXPLAINED * (all.greatest - all.least) < fabs(all.mean - 1);
    *out = (spin_move){distance, shared ? all.mean : 1};
    return CLIFFORD_OK;
}
