/* The outermorphism of a matrix: each blade becomes the outer product of the matrix's columns.
 *
 * Multiplying the columns out passes through every lower grade, so the pseudoscalar of 40 axes
 * would need 10^11 terms on the way to one. Instead the columns in use are brought to echelon form
 * by shears v_j = v_j' + m v_k, and each shear is substituted into x at once. That keeps the
 * grades, and costs one merge of two sorted lists. The echelon vectors are then shears of the
 * axes, and are substituted in the same way. */
#include "spin/frame/outermorphism.h"

#include "spin/frame.h"

#include <math.h>
#include <stdlib.h>

typedef struct wide_term {
    clifford_blade blade;
    spin_wide value;
} wide_term;

/* The multivector in terms of the vectors that have been substituted so far, sorted by blade. spare
 * is as long as terms, and takes the result of the next merge. */
typedef struct expansion {
    size_t count, capacity;
    wide_term *terms, *spare;
    spin_wide cancellation;
} expansion;

static spin_wide cancelling_sum(spin_wide a, spin_wide b, spin_wide cancellation) {
    return fabsl(a + b) <= cancellation * fabsl(a) ? 0 : a + b;
}

static clifford_status reserve(expansion *x, size_t count) {
    if (x->terms && count <= x->capacity)
        return CLIFFORD_OK;
    x->capacity = count ? 2 * count : 1;
    wide_term *terms = realloc(x->terms, x->capacity * sizeof *terms);
    if (terms)
        x->terms = terms;
    free(x->spare);
    x->spare = terms ? malloc(x->capacity * sizeof *terms) : NULL;
    return x->spare ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

/* Replaces the vector from by itself plus a multiple of the vector to. */
static clifford_status shear(expansion *x, size_t from, size_t to, spin_wide multiple) {
    const clifford_blade source = spin_axis(from), both = source | spin_axis(to);
    const clifford_blade between = ((source - 1) ^ (spin_axis(to) - 1)) & ~both;
    size_t moved = 0;
    for (size_t k = 0; k < x->count; k++)
        moved += (x->terms[k].blade & both) == source;
    if (moved == 0)
        return CLIFFORD_OK;
    if (x->count > CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    CLIFFORD_TRY(reserve(x, x->count + moved));
    wide_term *old = x->terms, *merged = x->spare;
    size_t next = 0, count = 0;
    for (size_t k = 0; k < x->count; k++) {
        if ((old[k].blade & both) != source)
            continue;
        const spin_wide factor =
            clifford_blade_is_odd(old[k].blade & between) ? -multiple : multiple;
        wide_term term = {old[k].blade ^ both, factor * old[k].value};
        while (next < x->count && old[next].blade < term.blade)
            merged[count++] = old[next++];
        if (next < x->count && old[next].blade == term.blade)
            term.value = cancelling_sum(old[next++].value, term.value, x->cancellation);
        if (term.value != 0)
            merged[count++] = term;
    }
    while (next < x->count)
        merged[count++] = old[next++];
    *x = (expansion){count, x->capacity, merged, old, x->cancellation};
    return CLIFFORD_OK;
}

/* The columns of a matrix, one after the other, on their way to echelon form. */
typedef struct echelon {
    size_t n;
    spin_wide *columns;
    clifford_blade unused;                            /* columns in use that hold no pivot */
    uint8_t pivot_row[CLIFFORD_MAX_BLADE_AXES];       /* of each other column in use */
    const spin_wide *of_row[CLIFFORD_MAX_BLADE_AXES]; /* the column with its pivot there, or NULL */
} echelon;

/* Makes the largest entry of a row a pivot, and clears the row in the other unused columns. */
static clifford_status clear_row(echelon *e, expansion *x, size_t row) {
    const size_t n = e->n;
    size_t best = clifford_low_axis(e->unused);
    for (size_t j = best; j < n; j++)
        if (e->unused & spin_axis(j) &&
            fabsl(e->columns[j * n + row]) > fabsl(e->columns[best * n + row]))
            best = j;
    const spin_wide *pivot = e->columns + best * n;
    if (pivot[row] == 0)
        return CLIFFORD_OK;
    e->unused ^= spin_axis(best);
    e->pivot_row[best] = (uint8_t)row;
    e->of_row[row] = pivot;
    clifford_status status = CLIFFORD_OK;
    for (clifford_blade rest = e->unused; rest && !status; rest &= rest - 1) {
        const size_t j = clifford_low_axis(rest);
        spin_wide *column = e->columns + j * n;
        const spin_wide multiple = column[row] / pivot[row];
        if (multiple == 0)
            continue;
        for (size_t i = row + 1; i < n; i++)
            column[i] = cancelling_sum(column[i], -multiple * pivot[i], SPIN_WIDE_CANCELLATION);
        status = shear(x, j, best, multiple);
    }
    return status;
}

static int compare_blades(const void *a, const void *b) {
    const clifford_blade left = ((const wide_term *)a)->blade,
                         right = ((const wide_term *)b)->blade;
    return (left > right) - (left < right);
}

/* Names each vector by the row of its pivot, and scales it to a pivot of 1. A column without a
 * pivot has become zero, and so have the terms with it. */
static void rename_by_pivots(const echelon *e, expansion *x) {
    size_t count = 0;
    for (size_t k = 0; k < x->count; k++) {
        if (x->terms[k].blade & e->unused)
            continue;
        wide_term term = {0, x->terms[k].value};
        for (clifford_blade rest = x->terms[k].blade; rest; rest &= rest - 1) {
            const size_t row = e->pivot_row[clifford_low_axis(rest)];
            const spin_wide pivot = e->of_row[row][row];
            term.value *= clifford_blade_is_odd(term.blade >> row) ? -pivot : pivot;
            term.blade |= spin_axis(row);
        }
        x->terms[count++] = term;
    }
    x->count = count;
    qsort(x->terms, count, sizeof *x->terms, compare_blades);
}

static clifford_status substitute(echelon *e, expansion *x) {
    for (size_t row = 0; row < e->n && e->unused; row++)
        CLIFFORD_TRY(clear_row(e, x, row));
    rename_by_pivots(e, x);
    for (size_t row = e->n; row-- > 0;) {
        const spin_wide *column = e->of_row[row];
        for (size_t i = row + 1; i < e->n && column; i++)
            if (column[i] != 0)
                CLIFFORD_TRY(shear(x, row, i, column[i] / column[row]));
    }
    return CLIFFORD_OK;
}

static double binomial(unsigned n, unsigned k) {
    double value = 1;
    for (unsigned j = 0; j < k; j++)
        value *= ((double)n - j) / (j + 1);
    return fabs(value);
}

/* A bound on the terms of one blade's image, from the rows that each column reaches. Columns that
 * share rows form a group, which can choose its rows in only so many ways. */
static double image_size(const clifford_blade *reach, clifford_blade blade) {
    double size = 1;
    while (blade) {
        clifford_blade group = blade & -blade, rows = reach[clifford_low_axis(blade)], before;
        double choices = clifford_blade_grade(rows);
        do {
            before = group;
            for (clifford_blade rest = blade & ~group; rest; rest &= rest - 1)
                if (reach[clifford_low_axis(rest)] & rows) {
                    group |= rest & -rest;
                    rows |= reach[clifford_low_axis(rest)];
                    choices *= clifford_blade_grade(reach[clifford_low_axis(rest)]);
                }
        } while (group != before);
        size *= fmin(choices, binomial(clifford_blade_grade(rows), clifford_blade_grade(group)));
        blade ^= group;
    }
    return size;
}

static bool has_too_many_terms(size_t n, const spin_wide *matrix, const clifford_multivector *x) {
    if (ldexp(1, (int)n) <= (double)CLIFFORD_MAX_TERMS)
        return false;
    clifford_blade reach[CLIFFORD_MAX_BLADE_AXES] = {0};
    for (size_t k = 0; k < n * n; k++)
        reach[k % n] |= matrix[k] != 0 ? spin_axis(k / n) : 0;
    double of_grade[CLIFFORD_MAX_BLADE_AXES + 1] = {0}, total = 0;
    for (size_t k = 0; k < x->count; k++)
        of_grade[clifford_blade_grade(x->terms[k].blade)] += image_size(reach, x->terms[k].blade);
    clifford_blade rows = 0;
    for (clifford_blade rest = clifford_axes_in_use(x); rest; rest &= rest - 1)
        rows |= reach[clifford_low_axis(rest)];
    for (unsigned grade = 0; grade <= n; grade++)
        total += fmin(of_grade[grade], binomial(clifford_blade_grade(rows), grade));
    return total > (double)CLIFFORD_MAX_TERMS;
}

static clifford_status round_terms(clifford_multivector *out, const expansion *x) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, x->count));
    for (size_t k = 0; k < x->count; k++)
        terms[k] = (clifford_term){x->terms[k].blade, (double)x->terms[k].value};
    return clifford_adopt_terms(out, terms, x->count);
}

clifford_status spin_outermorphism_wide(const clifford_algebra *algebra, clifford_multivector *out,
                                        const spin_wide *matrix, const clifford_multivector *x,
                                        spin_wide cancellation) {
    const size_t n = algebra->n;
    if (has_too_many_terms(n, matrix, x))
        return CLIFFORD_TOO_MANY_TERMS;
    echelon e = {.n = n, .unused = clifford_axes_in_use(x)};
    expansion image = {.count = x->count, .cancellation = cancellation};
    e.columns = clifford_allocate(n * n, sizeof *e.columns);
    clifford_status status = e.columns ? reserve(&image, x->count + n) : CLIFFORD_NO_MEMORY;
    if (!status) {
        for (size_t j = 0; j < n; j++)
            for (size_t i = 0; i < n; i++)
                e.columns[j * n + i] = matrix[i * n + j];
        for (size_t k = 0; k < x->count; k++)
            image.terms[k] = (wide_term){x->terms[k].blade, x->terms[k].value};
        status = substitute(&e, &image);
    }
    if (!status)
        status = round_terms(out, &image);
    free(e.columns);
    free(image.terms);
    free(image.spare);
    return status;
}

clifford_status spin_outermorphism(const clifford_algebra *algebra, clifford_multivector *out,
                                   const double *matrix, const clifford_multivector *x) {
    if (!matrix)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    const size_t size = (size_t)algebra->n * algebra->n;
    if (!clifford_all_finite(size, matrix))
        return CLIFFORD_NOT_FINITE;
    CLIFFORD_SCRATCH spin_wide *wide = clifford_zeros(size, sizeof *wide);
    if (!wide)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < size; k++)
        wide[k] = matrix[k];
    return spin_outermorphism_wide(algebra, out, wide, x, SPIN_WIDE_CANCELLATION);
}
