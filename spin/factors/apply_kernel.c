/* Applies a list of factors to many vectors, on SIMD instructions.
 *
 * The vectors are copied, a few dozen at a time, into a panel that has a row for each axis and
 * stays in the cache. A factor then mixes two rows. Neighbouring factors usually share an axis,
 * whose row is held in registers for the whole run. */
#include "clifford/simd/lanes.h"
#include "spin/factors/apply.h"

/* A row of the panel fills eight registers. That is enough independent work to hide the latency of
 * a multiply-add, and leaves registers free for the other row. */
enum { REGISTERS = 8, WIDTH = REGISTERS * LANES };
_Static_assert(WIDTH <= SPIN_PANEL_WIDTH, "the panel is too narrow");

static bool touches(const spin_factor *factor, size_t axis) {
    return factor->plane[0] == axis + 1 || factor->plane[1] == axis + 1;
}

/* Applies the run of factors before end that touch the axis, and returns where the run starts. */
static size_t apply_run(const clifford_algebra *algebra, double *panel, const spin_factor *items,
                        size_t end, size_t axis) {
    lanes held[REGISTERS];
    UNROLL
    for (size_t k = 0; k < REGISTERS; k++)
        held[k] = lanes_load(panel + axis * WIDTH + k * LANES);
    for (; end > 0 && touches(&items[end - 1], axis); end--) {
        const spin_factor *factor = &items[end - 1];
        const spin_plane_matrix m = spin_factor_plane_matrix(algebra, factor);
        const bool is_first = factor->plane[0] == axis + 1;
        const lanes diagonal = lanes_all(m.diagonal);
        const lanes to_held = lanes_all(is_first ? m.upper : m.lower);
        const lanes to_other = lanes_all(is_first ? m.lower : m.upper);
        /* In a reflection this is the held row's own place, which is rewritten below. */
        double *row = panel + (size_t)(factor->plane[is_first] - 1) * WIDTH;
        UNROLL
        for (size_t k = 0; k < REGISTERS; k++) {
            const lanes other = lanes_load(row + k * LANES);
            lanes_store(row + k * LANES, lanes_fma(diagonal, other, to_other * held[k]));
            held[k] = lanes_fma(diagonal, held[k], to_held * other);
        }
    }
    UNROLL
    for (size_t k = 0; k < REGISTERS; k++)
        lanes_store(panel + axis * WIDTH + k * LANES, held[k]);
    return end;
}

/* Applies the whole list, last factor first. in_use marks the axes on which some vector is
 * non-zero. Until a factor touches one of them it changes nothing, and is skipped. That saves a
 * third of the work when the vectors are the axes themselves. */
static void apply_all(const clifford_algebra *algebra, double *panel, const spin_factors *factors,
                      const bool *in_use) {
    const spin_factor *items = factors->items;
    size_t end = factors->count;
    while (end > 0 && !in_use[items[end - 1].plane[0] - 1] && !in_use[items[end - 1].plane[1] - 1])
        end--;
    while (end > 0) {
        const uint16_t *plane = items[end - 1].plane;
        const bool second_goes_on = end > 1 && touches(&items[end - 2], plane[1] - 1U);
        end = apply_run(algebra, panel, items, end, plane[second_goes_on] - 1U);
    }
}

void CLIFFORD_KERNEL(spin_apply_panels)(const clifford_algebra *algebra, double *vectors,
                                        const spin_factors *factors, size_t count, double *panel) {
    const size_t n = algebra->n;
    bool in_use[CLIFFORD_MAX_AXES];
    for (size_t first = 0; first < count; first += WIDTH) {
        const size_t width = count - first < WIDTH ? count - first : WIDTH;
        double *block = vectors + first * n;
        memset(panel, 0, n * WIDTH * sizeof *panel);
        memset(in_use, 0, n * sizeof *in_use);
        for (size_t k = 0; k < width; k++)
            for (size_t axis = 0; axis < n; axis++) {
                panel[axis * WIDTH + k] = block[k * n + axis];
                in_use[axis] |= block[k * n + axis] != 0;
            }
        apply_all(algebra, panel, factors, in_use);
        for (size_t k = 0; k < width; k++)
            for (size_t axis = 0; axis < n; axis++)
                block[k * n + axis] = panel[axis * WIDTH + k] + 0.0; /* never -0 */
    }
}
