/* Solves a fit whose pairs lie in several bands of weight (see pairs.h), from the heaviest down.
 *
 * Rows of like size are simply merged. But rows that are far longer than all the rest decide their
 * own images, and the rest may only use the freedom that this leaves. Such rows are "held": they
 * are solved alone, and each is replaced by an anchor, which pairs its a with the image that was
 * found. An anchor is only moderately longer than the other rows, so its rounding does not swamp
 * them. They can pull it a little way off its image, so its b is moved the other way until it comes
 * to rest there. That is the method of multipliers. */
#include "spin/fit/rows.h"

#include <math.h>
#include <string.h>

/* Rows are held if they are this many times as long as the rest. The rest could move their images
 * by only the inverse of its square, which is 1e-12. */
static const double GAP = 0x1p20;

/* An anchor is this many times as long as the other rows. Each round then leaves about a millionth
 * of its error, and its rounding costs those rows ten bits. */
static const double ANCHOR = 0x1p10;
enum { MOST_ROUNDS = 6 };

typedef struct merger {
    spin_fit_solver *solver;
    spin_fit_rows merged, rest; /* all the rows so far, and those of them that are not anchors */
    spin_wide *anchors;         /* rows that hold a and its image */
    spin_wide *targets;         /* the same, with b moved against the pull */
    spin_wide *spare;           /* one row */
} merger;

static void copy_rows(spin_fit_rows *to, const spin_fit_rows *from) {
    memcpy(to->entries, from->entries, 4 * from->length * from->length * sizeof *to->entries);
    to->a_rounding = from->a_rounding;
    to->b_rounding = from->b_rounding;
}

static void add_rows(merger *m, size_t count, const spin_wide *rows) {
    const size_t width = 2 * m->merged.length;
    for (size_t k = 0; k < count; k++)
        spin_fit_add_row(&m->merged, memcpy(m->spare, rows + k * width, width * sizeof *rows));
}

static void add_rounding(spin_fit_rows *to, const spin_fit_rows *from) {
    to->a_rounding = hypotl(to->a_rounding, from->a_rounding);
    to->b_rounding = hypotl(to->b_rounding, from->b_rounding);
}

/* The number of rows that come before the last gap, if the next band has rows of this size. */
static size_t count_held(const spin_fit_span *span, spin_wide size) {
    for (size_t count = span->rank; count > 0; count--) {
        const spin_wide length = span->svd.values[count - 1] * span->unit;
        if (length > GAP * size)
            return count;
        size = fmaxl(size, length);
    }
    return 0;
}

/* Gives a row the image of its a as its b, and the length of an anchor. */
static void make_anchor(const merger *m, spin_wide *row) {
    const size_t n = m->solver->space->n, length = m->rest.length;
    spin_wide a_size = 0, b_size = 0;
    for (size_t i = 0; i < length; i++)
        row[length + i] = spin_fit_image(m->solver, length, row, i);
    for (size_t i = 0; i < n; i++) {
        a_size = hypotl(a_size, row[i]);
        b_size = hypotl(b_size, row[length + i]);
    }
    spin_wide share = spin_fit_columns_norm(&m->rest, 0, n) / a_size;
    if (b_size > 0)
        share = fmaxl(share, spin_fit_columns_norm(&m->rest, length, n) / b_size);
    for (size_t j = 0; j < 2 * length; j++)
        row[j] *= ANCHOR * share;
}

/* Moves each target against the pull on its anchor, and returns the largest pull. */
static spin_wide correct_targets(const merger *m, size_t held) {
    const size_t length = m->rest.length;
    spin_wide largest = 0;
    for (size_t k = 0; k < held; k++) {
        const spin_wide *anchor = m->anchors + k * 2 * length;
        for (size_t i = 0; i < length; i++) {
            const spin_wide pull =
                spin_fit_image(m->solver, length, anchor, i) - anchor[length + i];
            m->targets[(2 * k + 1) * length + i] -= pull;
            largest = fmaxl(largest, fabsl(pull));
        }
    }
    return largest;
}

/* Merges a light band into rows of which the first are held. Past their rank, those rows hold only
 * rounding, and are dropped. */
static void merge_held(spin_squares work, merger *m, const spin_fit_span *span, size_t held,
                       const spin_fit_rows *light) {
    const size_t n = m->solver->space->n, length = light->length, width = 2 * length;
    for (size_t k = 0; k < span->rank * width; k++)
        m->anchors[k] = spin_fit_rotated(&m->merged, span, n, k / width, k % width);
    copy_rows(&m->rest, light);
    for (size_t k = held; k < span->rank; k++)
        spin_fit_add_row(&m->rest, m->anchors + k * width);
    if (held < span->rank)
        add_rounding(&m->rest, &m->merged);
    spin_fit_solve_rows(work, m->solver, &m->merged);
    for (size_t k = 0; k < held; k++)
        make_anchor(m, m->anchors + k * width);
    memcpy(m->targets, m->anchors, held * width * sizeof *m->targets);
    spin_wide last_pull = INFINITY;
    for (int round = 0; round < MOST_ROUNDS && !m->solver->status; round++) {
        copy_rows(&m->merged, &m->rest);
        add_rows(m, held, m->targets);
        m->merged.a_rounding += SPIN_FIT_ROUNDING * spin_fit_columns_norm(&m->merged, 0, n);
        m->merged.b_rounding += SPIN_FIT_ROUNDING * spin_fit_columns_norm(&m->merged, length, n);
        spin_fit_solve_rows(work, m->solver, &m->merged);
        const spin_wide pull = correct_targets(m, held);
        if (pull >= last_pull / 2)
            break;
        last_pull = pull;
    }
}

/* Returns false if the rows so far decide everything, so that no lighter band matters. */
static bool merge(spin_squares work, merger *m, const spin_fit_rows *light) {
    const spin_fit_span span = spin_fit_span_of(&work, &m->merged);
    const spin_wide size = spin_fit_columns_norm(light, 0, work.n);
    const size_t held = size > 0 ? count_held(&span, size) : 0;
    if (span.rank == 0 && light->length == work.n) {
        copy_rows(&m->merged, light);
    } else if (held == 0) {
        add_rows(m, 2 * light->length, light->entries);
        add_rounding(&m->merged, light);
    } else if (held < work.n) {
        merge_held(work, m, &span, held, light);
    }
    return held < work.n;
}

void spin_fit_solve_bands(spin_squares work, spin_fit_solver *solver, size_t count,
                          const spin_fit_rows *bands) {
    if (count == 1) {
        spin_fit_solve_rows(work, solver, bands);
        return;
    }
    const size_t length = bands->length, width = 2 * length, size = width * width;
    spin_wide *room = spin_pool_take(solver->pool, 3 * size + width, sizeof *room);
    if (!room) {
        solver->status = CLIFFORD_NO_MEMORY;
        return;
    }
    merger m = {.solver = solver,
                .merged = {.length = length, .entries = room},
                .rest = {.length = length, .entries = room + size},
                .anchors = room + 2 * size,
                .targets = room + 2 * size + size / 2,
                .spare = room + 3 * size};
    copy_rows(&m.merged, bands);
    size_t next = 1;
    while (next < count && !solver->status && merge(work, &m, bands + next))
        next++;
    spin_fit_solve_rows(work, solver, &m.merged);
}
