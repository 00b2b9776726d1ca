/* Eliminates the hidden variables of an antisymmetric matrix, which leaves a Pfaffian form (see
 * pfaffian_form.h). If all variables are hidden, the form's scale is multiplied by the Pfaffian.
 *
 * The method is Parlett and Reid's, with partial pivoting. Each step takes the next hidden
 * variable, and as its partner the variable with the largest entry in its row. If the partner is
 * hidden too, both are eliminated, as in any Pfaffian. If the partner is a wire, the wire's axis
 * enters or leaves the pivot blade, and the wire takes over the hidden variable's row. Since the
 * pivot is the largest entry, no multiplier is above 1, except those of null wires, which cannot be
 * partners.
 *
 * Each step changes the rest of the matrix by a term of rank two. These updates are collected in a
 * panel and applied together, as matrix products, which BLAS does much faster. */
#include "clifford/interrupt.h"
#include "spin/pfaffian/pfaffian_form.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* The rows of a panel: two for each step whose update is delayed. A full panel is applied to the
 * matrix. A deeper one makes that product more efficient, but each step must correct the rows that
 * it fetches by the whole panel. */
enum { PANEL = 32 };

/* The rows of the matrix that one product updates. Only the upper triangle is needed, so the work
 * below the diagonal is wasted; strips keep that to a small triangle each. */
enum { STRIP = 64 };

/* A matrix with fewer variables than this is updated at once by a plain loop, since a call of BLAS
 * would cost more than the arithmetic. */
enum { FEWEST_FOR_BLAS = 40 };

void spin_elimination_clear(spin_elimination *work) {
    free(work->block);
    *work = (spin_elimination){0};
}

clifford_status spin_elimination_reserve(spin_elimination *work, size_t most) {
    if (work->block && most <= work->capacity)
        return CLIFFORD_OK;
    spin_elimination_clear(work);
    if (most < FEWEST_FOR_BLAS)
        most = FEWEST_FOR_BLAS;
    const size_t row = (most + 2 * (size_t)PANEL) * sizeof(double) + 2 * sizeof(size_t);
    work->block = calloc(most, row);
    if (!work->block)
        return CLIFFORD_NO_MEMORY;
    work->capacity = most;
    work->spare = work->block;
    work->pairs = (void *)(work->spare + 2 * most);
    return CLIFFORD_OK;
}

void spin_elimination_start(spin_elimination *work, size_t hidden, size_t wires) {
    const size_t size = hidden + wires;
    work->hidden = hidden;
    work->size = size;
    if (size < FEWEST_FOR_BLAS)
        memset(work->pairs, 0, size * size * sizeof(double));
    else
        for (size_t i = 0; i < size; i++) {
            /* The product for a strip also touches up to STRIP entries left of the diagonal. */
            const size_t from = i < STRIP ? 0 : i - STRIP;
            memset(work->pairs + i * size + from, 0, (size - from) * sizeof(double));
        }
}

/* A matrix with delayed updates. Its true value is pairs plus the matrix product of weights and
 * rows. The variables before next have been eliminated. */
typedef struct panel {
    size_t size, next, depth;
    double *pairs;
    double *rows;    /* depth by size */
    double *weights; /* size by depth, with a stride of PANEL */
} panel;

/* Writes the true row of a variable, with the delayed updates included. */
static void fetch_row(const panel *m, double *row, size_t variable) {
    const size_t size = m->size, next = m->next;
    for (size_t j = next; j < variable; j++)
        row[j] = -m->pairs[j * size + variable];
    row[variable] = 0;
    for (size_t j = variable + 1; j < size; j++)
        row[j] = m->pairs[variable * size + j];
    if (m->depth)
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)m->depth, (int)(size - next), 1, m->rows + next,
                    (int)size, m->weights + variable * PANEL, 1, 1, row + next, 1);
}

static void store_row(panel *m, size_t variable, const double *row, double sign) {
    for (size_t j = m->next; j < variable; j++)
        m->pairs[j * m->size + variable] = -sign * row[j];
    for (size_t j = variable + 1; j < m->size; j++)
        m->pairs[variable * m->size + j] = sign * row[j];
}

/* Applies the delayed updates, and empties the panel. */
static void flush(panel *m) {
    const size_t size = m->size;
    for (size_t top = m->next; m->depth && top < size; top += STRIP)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans,
                    (int)(size - top < STRIP ? size - top : STRIP), (int)(size - top),
                    (int)m->depth, 1, m->weights + top * PANEL, PANEL, m->rows + top, (int)size, 1,
                    m->pairs + top * size + top, (int)size);
    m->depth = 0;
}

/* Adds partner[i] multipliers[j] - multipliers[i] partner[j] to each entry (i, j). The two vectors
 * already lie in the panel's next two rows, so to delay the update only the weights are needed. */
static void update(panel *m, const double *multipliers, const double *partner) {
    const size_t size = m->size;
    if (size < FEWEST_FOR_BLAS) {
        for (size_t i = m->next; i < size; i++) {
            double *row = m->pairs + i * size;
            const double own_partner = partner[i], own_multiplier = multipliers[i];
            if (own_partner == 0 && own_multiplier == 0)
                continue;
#pragma omp simd
            for (size_t j = i + 1; j < size; j++)
                row[j] += own_partner * multipliers[j] - own_multiplier * partner[j];
        }
        return;
    }
    for (size_t i = m->next; i < size; i++) {
        m->weights[i * PANEL + m->depth] = partner[i];
        m->weights[i * PANEL + m->depth + 1] = -multipliers[i];
    }
    m->depth += 2;
    if (m->depth == PANEL)
        flush(m);
}

/* Removes the eliminated variable at place, by moving the next variable there. The variables that
 * remain then still lie together. */
static void move_next(panel *m, size_t place) {
    const size_t from = m->next++;
    if (from == place)
        return;
    store_row(m, place, m->pairs + from * m->size, 1);
    for (size_t k = 0; k < m->depth + 2; k++)
        m->rows[k * m->size + place] = m->rows[k * m->size + from];
    memcpy(m->weights + place * PANEL, m->weights + from * PANEL, m->depth * sizeof(double));
}

/* Gives a variable a new row, times a sign, and cancels the delayed updates of its old one. */
static void replace_row(panel *m, size_t variable, const double *row, double sign) {
    store_row(m, variable, row, sign);
    for (size_t k = 0; k < m->depth + 2; k++)
        m->rows[k * m->size + variable] = 0;
    memset(m->weights + variable * PANEL, 0, m->depth * sizeof(double));
}

/* Multiplies the pivot blade by a wire's axis on the right, and returns the sign. */
static int toggle_pivot(spin_pfaffian_form *form, size_t wire) {
    bool odd = form->wires[wire].in_pivot && form->wires[wire].square < 0;
    for (size_t k = wire + 1; k < form->count; k++)
        odd ^= form->wires[k].in_pivot;
    form->wires[wire].in_pivot ^= true;
    return odd ? -1 : 1;
}

/* The variable with the largest entry in the row. Null wires are passed over, since the pivot blade
 * has to be invertible. Returns 0, which is never a partner, if all the candidates are zero. */
static size_t choose_partner(const panel *m, const double *row, size_t hidden,
                             const spin_wire *wires) {
    size_t best = 0;
    double largest = 0;
    for (size_t j = m->next; j < m->size; j++)
        if (fabs(row[j]) > largest && (j < hidden || wires[j - hidden].square)) {
            largest = fabs(row[j]);
            best = j;
        }
    return best;
}

clifford_status spin_eliminate(spin_elimination *work, spin_pfaffian_form *form) {
    const size_t size = work->size, hidden = work->hidden;
    double *rows = work->pairs + size * size;
    panel m = {size, 0, 0, work->pairs, rows, rows + PANEL * size};
    double least = 1;
    while (m.next < hidden) {
        if (size >= FEWEST_FOR_BLAS && m.depth == 0 && clifford_check_interrupt())
            return CLIFFORD_INTERRUPTED;
        double *multipliers = rows + m.depth * size, *partner = multipliers + size;
        fetch_row(&m, multipliers, m.next++);
        const size_t chosen = choose_partner(&m, multipliers, hidden, form->wires);
        if (!chosen) {
            form->scale.mantissa = least = 0;
            break;
        }
        double pivot = multipliers[chosen];
        least = fabs(pivot) < least ? fabs(pivot) : least;
#pragma omp simd
        for (size_t j = m.next; j < size; j++)
            multipliers[j] /= pivot;
        fetch_row(&m, partner, chosen);
        if (chosen < hidden) {
            pivot *= chosen == m.next ? 1 : -1;
            move_next(&m, chosen);
        } else {
            pivot *= toggle_pivot(form, chosen - hidden) * ((hidden - m.next) % 2 ? -1 : 1);
            replace_row(&m, chosen, multipliers, form->wires[chosen - hidden].square);
        }
        spin_scaled_times(&form->scale, pivot);
        update(&m, multipliers, partner);
    }
    flush(&m);
    for (size_t i = 0; i < form->count; i++)
        for (size_t j = i + 1; j < form->count; j++)
            form->pairs[i * form->count + j] = m.pairs[(hidden + i) * size + hidden + j];
    work->least_pivot = least;
    return CLIFFORD_OK;
}
