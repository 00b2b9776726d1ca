/* Factors an orthogonal matrix into n layers of rotations in adjacent planes, like a brick wall.
 *
 * The sweeps of corner.h reduce X to the identity from both sides, L X R^-1 = 1, so X = L^-1 R. The
 * rotations of R fill one triangle of the wall, and those of L^-1 the other.
 *
 * A sweep is decided by the lower left corner alone, so only that is kept up to date. When the
 * corner has to grow, its new rows go through all of R so far, and its new columns through all of
 * L, a panel at a time. That half of the work then stays in the cache. */
#include "spin/checks.h"
#include "spin/factors/apply.h"
#include "spin/layers/corner.h"

#include <math.h>
#include <string.h>

/* The sweeps leave a triangular matrix, and its distance from the identity, as the root of a sum of
 * squares, is compared with this. Rounding stays far below it, even in 4,096 axes. Past it, the
 * verdict and the defect are those of spin_factorize. */
static const double ROUNDING_ONLY = 1e-10;

/* The two triangles, indexed by the parity of their sweeps. */
enum { LEFT, RIGHT };

typedef struct reducer {
    const clifford_algebra *algebra;
    const double *matrix;
    spin_corner corner;
    double *vectors, *panel; /* each has room for SPIN_PANEL_WIDTH vectors */
    spin_pair_rotation *rotations;
    /* L and R so far. Each grows at its front, since the last factor of a list acts first. */
    spin_factors triangles[2];
} reducer;

static double *row_of(const reducer *r, size_t row) {
    return r->corner.last_row - (r->algebra->n - 1 - row) * r->corner.stride;
}

static size_t in_whole_vectors(size_t length) {
    return (length + SPIN_CORNER_MARGIN - 1) / SPIN_CORNER_MARGIN * SPIN_CORNER_MARGIN;
}

/* Widens the corner by a panel, or to the whole matrix. */
static void grow_corner(reducer *r) {
    const clifford_algebra *algebra = r->algebra;
    spin_apply_panels_kernel *const apply = CLIFFORD_PICK_KERNEL(algebra, spin_apply_panels);
    const size_t n = algebra->n, old = r->corner.width;
    const size_t more = n - old < SPIN_PANEL_WIDTH ? n - old : SPIN_PANEL_WIDTH, width = old + more;

    memcpy(r->vectors, r->matrix + (n - width) * n, more * n * sizeof *r->vectors);
    apply(algebra, r->vectors, &r->triangles[RIGHT], more, r->panel);
    for (size_t k = 0; k < more; k++)
        memcpy(row_of(r, n - width + k), r->vectors + k * n, width * sizeof *r->vectors);

    for (size_t row = n - old; row < n; row++)
        for (size_t k = 0; k < more; k++)
            r->vectors[k * n + row] = r->matrix[row * n + old + k];
    apply(algebra, r->vectors, &r->triangles[LEFT], more, r->panel);
    for (size_t row = n - old; row < n; row++)
        for (size_t k = 0; k < more; k++)
            row_of(r, row)[old + k] = r->vectors[k * n + row];
    r->corner.width = in_whole_vectors(width);
}

/* The factor of a rotation of the axes first and first + 1, counted from 0. The cosine and sine of
 * the half angle are proportional to (1 + cos, sin), and to (sin, 1 - cos); the longer is used. */
static spin_factor factor_of(spin_pair_rotation rotation, size_t first) {
    const double longer = 1 + fabs(rotation.cosine), scale = 1 / sqrt(2 * longer);
    const bool obtuse = rotation.cosine < 0;
    return (spin_factor){SPIN_ROTATION,
                         {(uint16_t)(first + 1), (uint16_t)(first + 2)},
                         scale * (obtuse ? fabs(rotation.sine) : longer),
                         scale * (obtuse ? copysign(longer, rotation.sine) : rotation.sine)};
}

static void run_sweeps(reducer *r) {
    const size_t n = r->algebra->n;
    grow_corner(r);
    for (size_t d = 1; d < n; d++) {
        if (d == r->corner.width)
            grow_corner(r);
        CLIFFORD_PICK_KERNEL(r->algebra, spin_sweep_corner)
        (&r->corner, d, d == n - 1, r->rotations);
        spin_factors *triangle = &r->triangles[d % 2];
        triangle->items -= d;
        triangle->count += d;
        for (size_t k = 0; k < d; k++)
            if (d % 2 == RIGHT)
                triangle->items[k] = factor_of(r->rotations[k], k);
            else
                triangle->items[d - 1 - k] = factor_of(r->rotations[k], n - 1 - d + k);
    }
}

/* The last sweep makes every diagonal entry positive but one, which has the sign of the
 * determinant. Returns its axis, counted from 1, if it is negative, and otherwise 0. */
static uint16_t reflected_axis(const reducer *r) {
    const size_t axis = r->algebra->n % 2 ? r->algebra->n - 1 : 0;
    return (uint16_t)(row_of(r, axis)[axis] < 0 ? axis + 1 : 0);
}

/* Gives the verdict of spin_factorize, and calls that only if the matrix is not clearly valid. */
static clifford_status judge(const reducer *r, const spin_options *options) {
    const size_t n = r->algebra->n;
    double squares = 0, largest = 0;
    for (size_t i = 0; i < n; i++) {
        const double *row = row_of(r, i);
        for (size_t j = i; j < n; j++) {
            const double error = fabs(fabs(row[j]) - (i == j));
            squares += error * error;
            largest = error > largest ? error : largest;
        }
    }
    clifford_status status = CLIFFORD_OK;
    if (!(sqrt(squares) < fmin(ROUNDING_ONLY, options->tolerance / 2 - ROUNDING_ONLY))) {
        SPIN_TEMPORARY_FACTORS spin_factors unused = {0};
        status = spin_factorize(r->algebra, &unused, r->matrix, options);
    } else if (options->defects) {
        *options->defects = largest;
    }
    return !status && reflected_axis(r) && !(options->flags & SPIN_PIN) ? CLIFFORD_REFLECTION
                                                                        : status;
}

/* The factor for one plane in one layer of the wall. Layers count from 0 at the right end of the
 * product, and hold the planes of their own parity. Each sweep lies along a diagonal of the wall. A
 * rotation of L is inverted. A reflection belongs between the two triangles, and moving it to the
 * right end reverses each rotation of R that has its axis. */
static spin_factor brick(const reducer *r, size_t layer, size_t plane, uint16_t reflected) {
    const size_t n = r->algebra->n;
    const bool right = layer + plane < n - 1;
    const size_t d = right ? layer + plane + 1 : 2 * n - 2 - layer - plane;
    /* The sweeps before d in the same triangle have (d - 1)^2 / 4 rotations in all, rounded
     * down. */
    const size_t earlier = (d - 1) * (d - 1) / 4 + (right ? layer : n - 1 - layer);
    const spin_factors *triangle = &r->triangles[d % 2];
    spin_factor factor = triangle->items[triangle->count - 1 - earlier];
    if (!right || factor.plane[0] == reflected || factor.plane[1] == reflected)
        factor.sine = 0 - factor.sine;
    return factor;
}

static clifford_status write_layers(const reducer *r, spin_factors *out) {
    const size_t n = r->algebra->n;
    const uint16_t reflected = reflected_axis(r);
    spin_factors wall = {0};
    CLIFFORD_TRY(spin_factors_reserve(&wall, n * (n - 1) / 2 + 1));
    for (size_t layer = n; layer-- > 0;)
        for (size_t plane = layer % 2; plane + 1 < n; plane += 2) {
            wall.items[wall.count] = brick(r, layer, plane, reflected);
            wall.count += wall.items[wall.count].sine != 0;
        }
    if (reflected)
        wall.items[wall.count++] = (spin_factor){SPIN_REFLECTION, {reflected, reflected}, 1, 0};
    spin_factors_move(out, &wall);
    return CLIFFORD_OK;
}

clifford_status spin_factorize_adjacent(const clifford_algebra *algebra, spin_factors *out,
                                        const double *matrix, const spin_options *options) {
    spin_options settings;
    if (!algebra || !out || !matrix || spin_options_read(&settings, options))
        return CLIFFORD_BAD_ARGUMENT;
    const size_t n = algebra->n, rows = in_whole_vectors(n), stride = SPIN_CORNER_MARGIN + rows;
    if (settings.defects)
        *settings.defects = NAN;
    if (algebra->p != n && algebra->q != n)
        return CLIFFORD_WRONG_SIGNATURE;
    const size_t panel = n * SPIN_PANEL_WIDTH, triangle = n * n / 4 + 1;
    CLIFFORD_SCRATCH double *doubles =
        clifford_zeros(rows * stride + 2 * panel + SPIN_CORNER_MARGIN, sizeof *doubles);
    CLIFFORD_SCRATCH spin_pair_rotation *rotations =
        clifford_allocate(SPIN_CORNER_MARGIN + n, sizeof *rotations);
    CLIFFORD_SCRATCH spin_factor *factors = clifford_allocate(2 * triangle, sizeof *factors);
    if (!doubles || !rotations || !factors)
        return CLIFFORD_NO_MEMORY;
    double *end = clifford_aligned(doubles) + rows * stride;
    reducer r = {.algebra = algebra,
                 .matrix = matrix,
                 .corner = {end - rows, stride, 0},
                 .vectors = end,
                 .panel = end + panel,
                 .rotations = rotations + SPIN_CORNER_MARGIN,
                 .triangles = {{.items = factors + triangle}, {.items = factors + 2 * triangle}}};
    run_sweeps(&r);
    CLIFFORD_TRY(judge(&r, &settings));
    return write_layers(&r, out);
}
