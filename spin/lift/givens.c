/* Step 1 of a lift: the Givens factors of a matrix (the paper's section 2.4).
 *
 * A Givens factor is a rotation in the plane of two axes of one sign, or a boost in the plane of
 * two axes of opposite signs. Undoing such factors reduces X to the identity, one column at a time.
 * An axis is called "like" if its square has the sign of the column's own axis, and "unlike"
 * otherwise. The step for a column has three parts:
 *
 *     1. rotations move the entries on like axes into the diagonal entry, which becomes cosh t;
 *     2. rotations move the entries on unlike axes into one row, whose entry becomes sinh t;
 *     3. undoing the boost of rapidity t between those two rows leaves the identity's column.
 *
 * If t is small, parts 2 and 3 give way to one small boost for each unlike entry. The rotations of
 * part 2 are not small, and their rounding would swamp a tiny boost.
 *
 * For a matrix of the group, the column's row is then the identity's too. How far the column and
 * the row are from that is the defect, which docs/accuracy.md defines. Only non-zero entries get a
 * factor, so a sparse matrix gives few factors and a sparse rotor.
 *
 * tuned/lockstep_factorize_kernel.c repeats these steps on vectors, rounding for rounding. */
#include "spin/lift/givens.h"

#include "spin/lift/givens_kernel.h"

#include <float.h>

/* A sum of squares below this leaves room for the products in add_rotation, since overflow starts
 * at 2^1024. From here up, the entries are scaled too. */
static const double SQUARES_HIGH = 0x1p900;

/* The reduction leaves out null axes, so each of its rows records the axis that it stands for. */
typedef struct row_facts {
    uint16_t axis; /* in the algebra, counted from 1 */
    bool negative;
    bool awaits_half_turn; /* its diagonal entry is negative, and no half-turn has taken it yet */
} row_facts;

typedef struct reducer {
    size_t size; /* the number of non-null axes */
    row_facts *rows;
    double *strips; /* the matrix, in strips of SPIN_STRIP columns */
    double *noise;  /* for a huge matrix, the rounding error of each entry, by rows */
    spin_row_rotation *rotations;
    spin_factors *factors;
    spin_reduction *result;
    bool fused;
} reducer;

static double *strip_of(const reducer *r, size_t column) {
    return r->strips + column / SPIN_STRIP * r->size * SPIN_STRIP;
}

static double *entry(const reducer *r, size_t row, size_t column) {
    return strip_of(r, column) + row * SPIN_STRIP + column % SPIN_STRIP;
}

static void add_factor(reducer *r, spin_factor_kind kind, size_t i, size_t j, double cosine,
                       double sine) {
    r->factors->items[r->factors->count++] =
        (spin_factor){kind, {r->rows[i].axis, r->rows[j].axis}, cosine, sine};
}

/* Adds the rotation that takes (a, b), of the given length, to (length, 0). The cosine and sine of
 * its half angle are proportional to (length + a, b), and also to (b, length - a). The first is
 * used for a >= 0 and the second for a < 0, so that the sum never cancels, even near a
 * half-turn. */
static void add_rotation(reducer *r, spin_row_rotations *chain, size_t row, double a, double b,
                         double length) {
    const double longer = length + fabs(a), norm = sqrt(2 * length * longer);
    chain->rotations[chain->count++] = (spin_row_rotation){a / length, b / length, row};
    if (a < 0)
        add_factor(r, SPIN_ROTATION, chain->pivot, row, fabs(b) / norm, copysign(longer, b) / norm);
    else
        add_factor(r, SPIN_ROTATION, chain->pivot, row, longer / norm, b / norm);
}

/* Finds the rotations that move the column's entries into the pivot row, from the later rows whose
 * axes have the sign of the pivot's axis. Returns the pivot's new entry, which has the given sign
 * unless there was nothing to move. */
static double fit_rotations(reducer *r, spin_row_rotations *chain, size_t column, double sign) {
    const bool negative = r->rows[chain->pivot].negative;
    double a = sign * *entry(r, chain->pivot, column), squares = a * a;
    for (size_t row = chain->pivot + 1; row < r->size; row++) {
        const double b = sign * *entry(r, row, column);
        if (b == 0 || r->rows[row].negative != negative)
            continue;
        squares += b * b;
        if (squares > SPIN_GIVENS_SQUARES_LOW && squares < SQUARES_HIGH) {
            const double length = sqrt(squares);
            add_rotation(r, chain, row, a, b, length);
            a = length;
        } else {
            const double scale = fmax(fabs(a), fabs(b)), length = hypot(a / scale, b / scale);
            add_rotation(r, chain, row, a / scale, b / scale, length);
            a = scale * length;
        }
    }
    return sign * a;
}

/* Chooses the second axis of a half-turn that makes a negative diagonal entry positive. Returns a
 * later row on a like axis, or the column itself if there is none. A row that needs a half-turn too
 * is preferred, since one factor then serves both. */
static size_t half_turn_partner(const reducer *r, size_t column) {
    size_t partner = column;
    for (size_t row = column + 1; row < r->size; row++) {
        if (r->rows[row].negative != r->rows[column].negative)
            continue;
        if (r->rows[row].awaits_half_turn)
            return row;
        if (partner == column)
            partner = row;
    }
    return partner;
}

/* Counts the rounding errors of the step's own column as defect, and carries those of the later
 * columns through the step. Errors are taken to be independent, so their squares add. */
static void track_noise(reducer *r, const spin_column_step *step, double scale) {
    const size_t size = r->size, column = step->like.pivot;
    for (size_t row = column; row < size; row++)
        r->result->defect = spin_worse(r->result->defect, r->noise[row * size + column] / scale);
    const spin_row_rotations *const chains[] = {&step->like, &step->unlike};
    for (size_t j = column + 1; j < size; j++) {
        for (size_t g = 0; g < 2; g++) {
            double *pivot = &r->noise[chains[g]->pivot * size + j];
            for (size_t k = 0; k < chains[g]->count; k++) {
                const spin_row_rotation rotation = chains[g]->rotations[k];
                const double a = *pivot, b = r->noise[rotation.row * size + j];
                *pivot = hypot(rotation.cosine * a, rotation.sine * b);
                r->noise[rotation.row * size + j] = hypot(rotation.sine * a, rotation.cosine * b);
            }
        }
        if (step->boosted)
            r->noise[step->unlike.pivot * size + j] /= step->cosh;
    }
}

static void add_boost(reducer *r, size_t column, size_t row, double cosh, double sinh) {
    const double half_cosh = sqrt(cosh / 2 + 0.5);
    add_factor(r, SPIN_BOOST, column, row, half_cosh, sinh / half_cosh / 2);
}

/* The column's entry in a row, if that row's axis is unlike, and otherwise zero. */
static double unlike_entry(const reducer *r, size_t row, size_t column) {
    return r->rows[row].negative == r->rows[column].negative ? 0 : *entry(r, row, column);
}

/* Finds a boost for each unlike entry, given the sum of their squares. Each entry is the sinh of
 * its own boost times the cosh of all later ones, and that product is the root of 1 plus the
 * squares of the later entries. */
static void fit_small_boosts(reducer *r, spin_row_rotations *chain, double squares,
                             double orientation) {
    const size_t column = chain->pivot;
    chain->hyperbolic = true;
    for (size_t row = column + 1; row < r->size; row++) {
        const double b = orientation * unlike_entry(r, row, column);
        if (b == 0)
            continue;
        squares -= b * b;
        const double sinh = b / sqrt(1 + squares), cosh = sqrt(1 + sinh * sinh);
        chain->rotations[chain->count++] = (spin_row_rotation){cosh, sinh, row};
        add_boost(r, column, row, cosh, sinh);
    }
}

/* Finds parts 2 and 3 of a step, and returns the magnitude of sinh t. orientation is -1 if the
 * column's axis is reflected. */
static double fit_boost(reducer *r, spin_column_step *step, double orientation) {
    const size_t column = step->like.pivot;
    size_t count = 0, first = column;
    double squares = 0;
    for (size_t row = r->size - 1; row > column; row--) {
        const double b = unlike_entry(r, row, column);
        squares += b * b;
        count += b != 0;
        first = b != 0 ? row : first;
    }
    step->unlike.rotations += step->like.count;
    if (count != 1 && squares < SPIN_SMALL_BOOST_SQUARED) {
        if (count)
            fit_small_boosts(r, &step->unlike, squares, orientation);
        step->cosh = sqrt(1 + squares);
        return sqrt(squares);
    }
    step->boosted = true;
    step->unlike.pivot = first;
    const double sign = copysign(1, *entry(r, first, column));
    const double sinh = orientation * fit_rotations(r, &step->unlike, column, sign);
    step->cosh = sinh * sinh < SQUARES_HIGH ? sqrt(1 + sinh * sinh) : fabs(sinh);
    step->tanh = sinh / step->cosh;
    add_boost(r, column, first, step->cosh, sinh);
    return fabs(sinh);
}

/* Finds the step that reduces a column, and appends its factors to the list. */
static void fit_column(reducer *r, spin_column_step *step, size_t column) {
    const spin_row_rotations empty = {.pivot = column,
                                      .rotations = r->rotations + column % SPIN_STRIP * r->size};
    *step = (spin_column_step){.like = empty, .unlike = empty, .fused = r->fused};
    double a = fit_rotations(r, &step->like, column, 1), orientation = 1;
    if (a < 0) {
        const size_t partner = half_turn_partner(r, column);
        if (partner != column) {
            add_rotation(r, &step->like, partner, -1, 0, 1);
            r->rows[partner].awaits_half_turn ^= true;
        } else {
            r->result->reflected[r->result->reflections++] = r->rows[column].axis;
            orientation = -1;
        }
        a = -a;
    }

    const double sinh = fit_boost(r, step, orientation), scale = fmax(1, fmax(a, sinh));
    r->result->defect = spin_worse(r->result->defect, fabs(a - step->cosh) / scale);
    if (r->noise)
        track_noise(r, step, scale);
}

static size_t strip_width(const reducer *r, size_t start) {
    return r->size - start < SPIN_STRIP ? r->size - start : SPIN_STRIP;
}

/* Reduces the matrix a strip at a time. The steps for all columns of a strip are found first. Each
 * later strip then goes through all of those steps at once, while it is in the cache. */
static clifford_status reduce_strips(reducer *r, spin_givens_kernel *apply) {
    spin_column_step steps[SPIN_STRIP];
    double *defect = &r->result->defect;
    for (size_t start = 0; start < r->size; start += SPIN_STRIP) {
        const size_t width = strip_width(r, start);
        CLIFFORD_TRY(spin_factors_reserve(r->factors, width * (r->size - start)));
        for (size_t k = 0; k < width; k++) {
            fit_column(r, &steps[k], start + k);
            *defect = apply(strip_of(r, start), r->size, k + 1, width, &steps[k], *defect);
        }
        for (size_t later = start + width; later < r->size; later += SPIN_STRIP)
            for (size_t k = 0; k < width; k++)
                *defect = apply(strip_of(r, later), r->size, 0, strip_width(r, later), &steps[k],
                                *defect);
    }
    return CLIFFORD_OK;
}

static void load_matrix(reducer *r, const clifford_algebra *algebra, const double *matrix) {
    const size_t n = algebra->n;
    for (size_t axis = 0, row = 0; axis < n; axis++) {
        const int square = clifford_axis_square(algebra, axis);
        if (square)
            r->rows[row++] =
                (row_facts){(uint16_t)(axis + 1), square < 0, matrix[axis * (n + 1)] < 0};
    }
    for (size_t i = 0; i < r->size; i++) {
        const double *row = matrix + (r->rows[i].axis - 1U) * n;
        for (size_t j = 0; j < r->size; j++) {
            const double value = *entry(r, i, j) = row[r->rows[j].axis - 1];
            if (r->noise)
                r->noise[i * r->size + j] = fabs(value) * (DBL_EPSILON / 2);
        }
    }
}

clifford_status spin_reduce(const clifford_algebra *algebra, spin_factors *factors,
                            spin_reduction *result, const double *matrix, double largest,
                            bool fused) {
    const size_t size = algebra->p + algebra->q;
    *result = (spin_reduction){0};
    if (size == 0)
        return CLIFFORD_OK;
    const size_t strip_count = (size + SPIN_STRIP - 1) / SPIN_STRIP;
    const size_t panel = size < SPIN_STRIP ? size : SPIN_STRIP;
    const bool huge = largest > SPIN_HUGE_ENTRY;
    CLIFFORD_SCRATCH char *block =
        clifford_zeros(1, strip_count * size * SPIN_STRIP * sizeof(double) + CLIFFORD_CACHE_LINE);
    CLIFFORD_SCRATCH row_facts *rows = clifford_zeros(size, sizeof *rows);
    CLIFFORD_SCRATCH double *noise = huge ? clifford_zeros(size * size, sizeof *noise) : NULL;
    CLIFFORD_SCRATCH spin_row_rotation *turns = clifford_allocate(panel * size, sizeof *turns);
    if (!block || !rows || !turns || (huge && !noise))
        return CLIFFORD_NO_MEMORY;
    reducer r = {size, rows, clifford_aligned(block), noise, turns, factors, result, fused};
    load_matrix(&r, algebra, matrix);
    return reduce_strips(&r, CLIFFORD_PICK_KERNEL(algebra, spin_givens_strip));
}
