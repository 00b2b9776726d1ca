/* The exponential of a bivector as a list of factors, with its sign.
 *
 * A component of the bivector is a set of axes that its terms connect. Components commute, so each
 * is taken alone, in an algebra of its own axes, and a sparse bivector gives a short list. A term
 * in two null axes commutes with everything, and is taken alone too. */
#include "spin/pfaffian/exp.h"

#include "spin/pfaffian/match.h"

/* The largest defect of a component's matrix, and so about the largest error of the result. */
static const double LARGEST_DEFECT = 1e-8;

/* An angle that comes from several terms is rounded by about eps times their size, and a frame
 * stretches that. Past this size, it is more than LARGEST_DEFECT. */
static const double LARGEST_SIZE = 0x1p24;

/* A list is repeated for a boost at most so often, and up to so many factors, which take 1.5 GiB.
 * The first allows a rapidity of 500. For a nearly null bivector that no frame has shrunk, the
 * error grows as the square of the repeats, and reaches LARGEST_DEFECT there. */
static const size_t MOST_REPEATS = 128, MOST_FACTORS = (size_t)1 << 26;

typedef struct component {
    const clifford_algebra *algebra;
    const double *bivector;
    size_t count;
    uint16_t axes[CLIFFORD_MAX_AXES]; /* counted from 0, in rising order */
} component;

static bool are_null(const clifford_algebra *algebra, size_t i, size_t j) {
    return !clifford_axis_square(algebra, i) && !clifford_axis_square(algebra, j);
}

/* The coefficient of e_i e_j for i < j, or zero if both are null. */
static double term(const component *part, size_t i, size_t j) {
    return are_null(part->algebra, i, j) ? 0 : part->bivector[j * (j - 1) / 2 + i];
}

/* Finds the component of an axis that is not yet taken, and marks its axes as taken. */
static void find_component(component *part, bool *taken, size_t first) {
    const size_t n = part->algebra->n;
    bool member[CLIFFORD_MAX_AXES] = {false};
    size_t count = 0;
    part->axes[count++] = (uint16_t)first;
    taken[first] = member[first] = true;
    for (size_t k = 0; k < count; k++)
        for (size_t j = first + 1, i = part->axes[k]; j < n; j++)
            if (!taken[j] && (i < j ? term(part, i, j) : term(part, j, i)) != 0) {
                part->axes[count++] = (uint16_t)j;
                taken[j] = member[j] = true;
            }
    part->count = 0;
    for (size_t j = first; part->count < count; j++)
        if (member[j])
            part->axes[part->count++] = (uint16_t)j;
}

/* A component of two axes is one factor, which is exact at any size. */
static clifford_status append_plane(spin_factors *list, const component *part) {
    const unsigned i = part->axes[0], j = part->axes[1];
    const int square = clifford_axis_square(part->algebra, i);
    const int sign = square ? -square : clifford_axis_square(part->algebra, j);
    const double angle = 2 * sign * term(part, i, j);
    return isinf(angle) ? CLIFFORD_OVERFLOW : spin_append_angle(part->algebra, list, i, j, angle);
}

/* The largest sum of magnitudes in a row, over the non-null axes. */
static double size_of(const clifford_algebra *algebra, const double *b) {
    const size_t n = algebra->n;
    double size = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n && clifford_axis_square(algebra, i); j++)
            sum += clifford_axis_square(algebra, j) ? fabs(b[i * n + j]) : 0;
        size = fmax(size, sum);
    }
    return size;
}

/* Appends the exponential of b, which it overwrites. b is followed by room for another matrix. */
static clifford_status append_exp(const clifford_algebra *algebra, spin_factors *list, double *b) {
    const size_t n = algebra->n;
    SPIN_TEMPORARY_FORM spin_pfaffian_form form = {0};
    SPIN_TEMPORARY_WORK spin_elimination work = {0};
    SPIN_TEMPORARY_FACTORS spin_factors piece = {0};
    spin_exponential found = {b + n * n, &form, &work, 1};
    CLIFFORD_TRY(algebra->p == n || algebra->q == n
                     ? spin_exp_by_planes(algebra, &found, b)
                     : spin_exp_by_squaring(algebra, &found, b, size_of(algebra, b)));
    CLIFFORD_TRY(spin_factorize_computed(algebra, &piece, found.matrix, LARGEST_DEFECT));
    if (found.repeats > MOST_REPEATS || found.repeats * piece.count > MOST_FACTORS)
        return CLIFFORD_PRECISION_LOST;
    CLIFFORD_TRY(spin_factors_match(algebra, &work, &piece, &form, &piece));
    CLIFFORD_TRY(spin_factors_reserve(list, found.repeats * piece.count));
    for (size_t k = 0; k < found.repeats; k++)
        CLIFFORD_TRY(spin_factors_append(list, piece.count, piece.items));
    return CLIFFORD_OK;
}

/* The same as L exp(L^-1 B L) L^-1, for a frame L in which the bivector is small. */
static clifford_status append_in_frame(const clifford_algebra *algebra, spin_factors *list,
                                       double *b) {
    const double size = size_of(algebra, b);
    double stretch = 1;
    SPIN_TEMPORARY_FACTORS spin_factors frame = {0};
    if (!(size > LARGEST_SIZE))
        CLIFFORD_TRY(spin_find_exp_frame(algebra, &frame, &stretch, b));
    if (size * stretch > LARGEST_SIZE)
        return CLIFFORD_PRECISION_LOST;
    CLIFFORD_TRY(spin_factors_append(list, frame.count, frame.items));
    CLIFFORD_TRY(append_exp(algebra, list, b));
    CLIFFORD_TRY(spin_factors_inverse(algebra, &frame, &frame));
    return spin_factors_append(list, frame.count, frame.items);
}

static clifford_status append_component(spin_factors *list, const component *part) {
    const size_t n = part->count, start = list->count;
    CLIFFORD_SCRATCH double *b = clifford_zeros(2 * n * n, sizeof *b);
    if (!b)
        return CLIFFORD_NO_MEMORY;
    char metric[CLIFFORD_MAX_AXES + 1] = "";
    for (size_t j = 0; j < n; j++) {
        metric[j] = part->algebra->metric[part->axes[j]];
        for (size_t i = 0; i < j; i++) {
            b[i * n + j] = term(part, part->axes[i], part->axes[j]);
            b[j * n + i] = -b[i * n + j];
        }
    }
    CLIFFORD_SCRATCH clifford_algebra *own = NULL;
    clifford_status status = clifford_algebra_from_metric(&own, metric);
    if (!status)
        status = append_in_frame(own, list, b);
    for (size_t k = start; k < list->count; k++)
        for (size_t end = 0; end < 2; end++)
            list->items[k].plane[end] = (uint16_t)(part->axes[list->items[k].plane[end] - 1] + 1);
    return status;
}

static clifford_status append_null_terms(const clifford_algebra *algebra, spin_factors *list,
                                         const double *bivector) {
    clifford_status status = CLIFFORD_OK;
    for (size_t j = 1; j < algebra->n && algebra->r > 1; j++)
        for (size_t i = 0; i < j && !status; i++, bivector++)
            if (are_null(algebra, i, j) && *bivector != 0)
                status = spin_append_null_bivector(algebra, list, (uint16_t)(i + 1),
                                                   (uint16_t)(j + 1), *bivector);
    return status;
}

clifford_status spin_factors_exp(const clifford_algebra *algebra, spin_factors *out,
                                 const double *bivector) {
    if (!algebra || !out || (algebra->n > 1 && !bivector))
        return CLIFFORD_BAD_ARGUMENT;
    const size_t n = algebra->n;
    if (!clifford_all_finite(n * (n - 1) / 2, bivector))
        return CLIFFORD_NOT_FINITE;
    SPIN_TEMPORARY_FACTORS spin_factors list = {0};
    component part = {.algebra = algebra, .bivector = bivector};
    bool taken[CLIFFORD_MAX_AXES] = {false};
    for (size_t first = 0; first < n; first++) {
        if (taken[first])
            continue;
        find_component(&part, taken, first);
        if (part.count > 1)
            CLIFFORD_TRY(part.count == 2 ? append_plane(&list, &part)
                                         : append_component(&list, &part));
    }
    CLIFFORD_TRY(append_null_terms(algebra, &list, bivector));
    spin_factors_move(out, &list);
    return CLIFFORD_OK;
}
