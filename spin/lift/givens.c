/* Column by column: rotate the entries of the column's own sign into its diagonal, rotate those
 * of the other sign into one row, and undo the boost between the two. Only non-zero entries get a
 * factor, so a sparse matrix stays sparse. */
#include "spin/lift/givens.h"

#include "spin/lift/givens_kernel.h"

#include <float.h>
#include <stdlib.h>

/* Between these, a sum of squares has neither underflowed nor come close to overflowing. */
static const double SQUARES_LOW = 0x1p-900, SQUARES_HIGH = 0x1p900;

/* Above this entry, rounding could make a lost rotation pass for a sound one by chance, so the
 * reduction also tracks how much rounding each entry has taken in. */
static const double HUGE_ENTRY = 0x1p43;

typedef struct row_facts {
    uint16_t axis; /* in the algebra, counted from 1 */
    bool negative;
    bool awaits_half_turn; /* its diagonal entry is negative, and no half-turn has taken it yet */
} row_facts;

typedef struct reducer {
    size_t size;
    row_facts *rows;
    double *strips;
    double *noise; /* for a huge matrix, the rounding error of each entry, by rows */
    spin_row_rotation *rotations;
    spin_factors *factors;
    spin_reduction *result;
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

/* Adds the rotation that takes (a, b), of the given length, to (length, 0). The half angle lies
 * along (length + a, b), or along (b, length - a) where that is the longer: neither cancels. */
static void add_rotation(reducer *r, spin_gather *gather, size_t row, double a, double b,
                         double length) {
    const double longer = length + fabs(a), norm = sqrt(2 * length * longer);
    gather->rotations[gather->count++] = (spin_row_rotation){a / length, b / length, row};
    if (a < 0)
        add_factor(r, SPIN_ROTATION, gather->pivot, row, fabs(b) / norm,
                   copysign(longer, b) / norm);
    else
        add_factor(r, SPIN_ROTATION, gather->pivot, row, longer / norm, b / norm);
}

/* Rotates the column's later entries of the pivot's sign into the pivot, and returns the pivot's
 * new entry. If there is any such entry, that has the given sign. */
static double fit_gather(reducer *r, spin_gather *gather, size_t column, double sign) {
    const bool negative = r->rows[gather->pivot].negative;
    double a = sign * *entry(r, gather->pivot, column), squares = a * a;
    for (size_t row = gather->pivot + 1; row < r->size; row++) {
        const double b = sign * *entry(r, row, column);
        if (b == 0 || r->rows[row].negative != negative)
            continue;
        squares += b * b;
        if (squares > SQUARES_LOW && squares < SQUARES_HIGH) {
            const double length = sqrt(squares);
            add_rotation(r, gather, row, a, b, length);
            a = length;
        } else {
            const double scale = fmax(fabs(a), fabs(b)), length = hypot(a / scale, b / scale);
            add_rotation(r, gather, row, a / scale, b / scale, length);
            a = scale * length;
        }
    }
    return sign * a;
}

/* A later row of the same sign, or the column itself if there is none. One that needs a half-turn
 * too is best, since one factor then serves both. */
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

static void track_noise(reducer *r, const spin_sweep *sweep, double scale) {
    const size_t size = r->size, column = sweep->like.pivot;
    for (size_t row = column; row < size; row++)
        r->result->defect = spin_worse(r->result->defect, r->noise[row * size + column] / scale);
    const spin_gather *const gathers[] = {&sweep->like, &sweep->unlike};
    for (size_t j = column + 1; j < size; j++) {
        for (size_t g = 0; g < 2; g++) {
            double *pivot = &r->noise[gathers[g]->pivot * size + j];
            for (size_t k = 0; k < gathers[g]->count; k++) {
                const spin_row_rotation turn = gathers[g]->rotations[k];
                const double a = *pivot, b = r->noise[turn.row * size + j];
                *pivot = hypot(turn.cosine * a, turn.sine * b);
                r->noise[turn.row * size + j] = hypot(turn.sine * a, turn.cosine * b);
            }
        }
        if (sweep->boosted)
            r->noise[sweep->unlike.pivot * size + j] /= sweep->cosh;
    }
}

static void fit_column(reducer *r, spin_sweep *sweep, size_t column) {
    spin_row_rotation *rotations = r->rotations + column % SPIN_STRIP * r->size;
    *sweep = (spin_sweep){.like = {column, 0, rotations}, .unlike = {column, 0, rotations}};
    double a = fit_gather(r, &sweep->like, column, 1), orientation = 1;
    if (a < 0) {
        const size_t partner = half_turn_partner(r, column);
        if (partner != column) {
            add_rotation(r, &sweep->like, partner, -1, 0, 1);
            r->rows[partner].awaits_half_turn ^= true;
        } else {
            r->result->reflected[r->result->reflections++] = r->rows[column].axis;
            orientation = -1;
        }
        a = -a;
    }

    double sinh = 0;
    for (size_t row = column + 1; row < r->size && !sweep->boosted; row++) {
        const double first = *entry(r, row, column);
        if (first == 0 || r->rows[row].negative == r->rows[column].negative)
            continue;
        sweep->boosted = true;
        sweep->unlike = (spin_gather){row, 0, rotations + sweep->like.count};
        sinh = orientation * fit_gather(r, &sweep->unlike, column, copysign(1, first));
    }
    sweep->cosh = sweep->boosted ? hypot(1, sinh) : 1;
    sweep->tanh = sinh / sweep->cosh;
    if (sweep->boosted) {
        const double half_cosh = sqrt(sweep->cosh / 2 + 0.5);
        add_factor(r, SPIN_BOOST, column, sweep->unlike.pivot, half_cosh, sinh / half_cosh / 2);
    }

    const double scale = fmax(1, fmax(a, fabs(sinh)));
    r->result->defect = spin_worse(r->result->defect, fabs(a - sweep->cosh) / scale);
    if (r->noise)
        track_noise(r, sweep, scale);
}

static size_t strip_width(const reducer *r, size_t start) {
    return r->size - start < SPIN_STRIP ? r->size - start : SPIN_STRIP;
}

/* Fits a strip's columns, then takes each later strip through all of their sweeps while it is in
 * the cache. */
static clifford_status reduce_strips(reducer *r, spin_sweep_kernel *apply) {
    spin_sweep sweeps[SPIN_STRIP];
    double *defect = &r->result->defect;
    for (size_t start = 0; start < r->size; start += SPIN_STRIP) {
        const size_t width = strip_width(r, start);
        const clifford_status status = spin_factors_reserve(r->factors, width * (r->size - start));
        if (status)
            return status;
        for (size_t k = 0; k < width; k++) {
            fit_column(r, &sweeps[k], start + k);
            *defect = apply(strip_of(r, start), r->size, k + 1, width, &sweeps[k], *defect);
        }
        for (size_t later = start + width; later < r->size; later += SPIN_STRIP)
            for (size_t k = 0; k < width; k++)
                *defect = apply(strip_of(r, later), r->size, 0, strip_width(r, later), &sweeps[k],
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
                            spin_reduction *result, const double *matrix, double largest) {
    const size_t size = algebra->p + algebra->q;
    *result = (spin_reduction){0};
    if (size == 0)
        return CLIFFORD_OK;
    const size_t strip_count = (size + SPIN_STRIP - 1) / SPIN_STRIP;
    const size_t panel = size < SPIN_STRIP ? size : SPIN_STRIP;
    const bool huge = largest > HUGE_ENTRY;
    char *block = calloc(strip_count * size * SPIN_STRIP * sizeof(double) + CLIFFORD_CACHE_LINE, 1);
    reducer r = {.size = size,
                 .rows = calloc(size, sizeof *r.rows),
                 .noise = huge ? calloc(size * size, sizeof *r.noise) : NULL,
                 .rotations = malloc(panel * size * sizeof *r.rotations),
                 .factors = factors,
                 .result = result};
    clifford_status status = CLIFFORD_NO_MEMORY;
    if (block && r.rows && r.rotations && (r.noise || !huge)) {
        r.strips = clifford_aligned(block);
        load_matrix(&r, algebra, matrix);
        status = reduce_strips(&r, CLIFFORD_PICK_KERNEL(algebra, spin_sweep_strip));
    }
    free(block);
    free(r.rows);
    free(r.noise);
    free(r.rotations);
    return status;
}
