/* The vacuum amplitude <0|R|0> of a list of factors, in the Jordan-Wigner basis, with its phase.
 *
 * The list is first brought to its Pfaffian form, R = scale e_S exp^(A), which spin/pfaffian/
 * describes. The term of exp^(A) on a set T of axes has the coefficient Pf(A_T), and the sum over
 * all T collapses to one complex Pfaffian, as follows.
 *
 * On an empty mode, either of the mode's two axes creates a particle, times a weight: 1 for the
 * first axis, i for the second, and i more for a negative axis. The two together give the product
 * of their weights. The blade e_S takes <0| to a state in which the modes with just one axis in S
 * are filled. So T must have one axis of each filled mode, and both or neither of any other mode.
 * With the rows and columns of A multiplied by the weights, the sum over "one of the two" adds the
 * two rows into one, and the sum over "both or neither" adds 1 to the entry between them. */
#include "bases/bases.h"
#include "spin/pfaffian/pfaffian_form.h"

#include <complex.h>
#include <stdlib.h>

/* The number modulus * phase. The modulus may be far outside the range of a double. */
typedef struct product {
    spin_scaled modulus;
    double complex phase;
} product;

/* An antisymmetric matrix, of which only the part right of the diagonal is used. */
typedef struct skew_matrix {
    size_t size, stride;
    double complex *entries;
} skew_matrix;

static double complex *entry(const skew_matrix *m, size_t row, size_t column) {
    return &m->entries[row * m->stride + column];
}

/* The product of finite numbers, without the tests for infinities that the operator makes. The
 * union stands in for CMPLX, which glibc does not give to clang. */
static double complex times(double complex a, double complex b) {
    const union {
        double parts[2];
        double complex whole;
    } result = {
        {creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b)}};
    return result.whole;
}

static double complex weight_of(spin_wire wire) {
    const double complex weight = wire.axis % 2 ? 1 : I;
    return wire.square < 0 ? weight * I : weight;
}

/* Marks an axis that is in no set T, and so needs no row of the matrix. A wire is the Pfaffian
 * form's record of one axis (see spin_wire). */
static const size_t NO_ROW = SIZE_MAX;

/* Gives each wire its row of the matrix, adds the ones of "both or neither", and multiplies the
 * phase by that of <0| e_S. An axis that no factor touches has no wire, and is in no T. */
static void assign_rows(skew_matrix *m, size_t *rows, double complex *phase,
                        const spin_pfaffian_form *form) {
    size_t filled = 0;
    for (size_t k = 0; k < form->count; k++) {
        const spin_wire *wires = form->wires + k;
        const bool pair =
            k + 1 < form->count && wires[0].axis % 2 && wires[1].axis == wires[0].axis + 1;
        const bool first_in_pivot = wires[0].in_pivot, second_in_pivot = pair && wires[1].in_pivot;
        if (first_in_pivot != second_in_pivot) {
            /* Acting to the left, Y has the weight -i. Each particle passes the earlier ones. */
            const spin_wire wire = wires[second_in_pivot];
            *phase *= (wire.axis + filled++) % 2 ? weight_of(wire) : -weight_of(wire);
            rows[k] = rows[k + pair] = m->size++;
        } else if (pair) {
            *phase *= first_in_pivot ? weight_of(wires[0]) * weight_of(wires[1]) : 1;
            rows[k] = m->size++;
            rows[k + 1] = m->size++;
            *entry(m, rows[k], rows[k + 1]) = 1;
        } else {
            rows[k] = NO_ROW;
        }
        k += pair;
    }
}

static void add_pairs(skew_matrix *m, const size_t *rows, const spin_pfaffian_form *form) {
    for (size_t i = 0; i < form->count; i++)
        for (size_t j = i + 1; j < form->count; j++)
            if (rows[i] < rows[j] && rows[j] != NO_ROW)
                *entry(m, rows[i], rows[j]) +=
                    times(weight_of(form->wires[i]), weight_of(form->wires[j])) *
                    form->pairs[i * form->count + j];
}

static void exchange(double complex *a, double complex *b, double sign) {
    const double complex old = *a;
    *a = sign * *b;
    *b = sign * old;
}

/* Exchanges the rows, and the columns, top + 1 and other. The rows before top are done with. */
static void exchange_rows(skew_matrix *m, size_t top, size_t other) {
    const size_t next = top + 1;
    exchange(entry(m, top, next), entry(m, top, other), 1);
    for (size_t k = next + 1; k < other; k++)
        exchange(entry(m, next, k), entry(m, k, other), -1);
    *entry(m, next, other) *= -1;
    for (size_t k = other + 1; k < m->size; k++)
        exchange(entry(m, next, k), entry(m, other, k), 1);
}

/* Multiplies the result by the Pfaffian, and overwrites the matrix. The method is Parlett and
 * Reid's: the largest entry of the top row is the pivot, and its two rows are eliminated. */
static void multiply_by_pfaffian(product *result, skew_matrix *m) {
    if (m->size % 2)
        result->modulus.mantissa = 0;
    for (size_t top = 0; top < m->size && result->modulus.mantissa != 0; top += 2) {
        double complex *first = entry(m, top, 0);
        const double complex *second = entry(m, top + 1, 0);
        size_t best = top + 1;
        for (size_t k = top + 2; k < m->size; k++)
            best = cabs(first[k]) > cabs(first[best]) ? k : best;
        if (best != top + 1)
            exchange_rows(m, top, best);
        const double complex pivot = first[top + 1];
        spin_scaled_times(&result->modulus, cabs(pivot));
        if (pivot == 0)
            return;
        result->phase *= (best == top + 1 ? pivot : -pivot) / cabs(pivot);
        for (size_t k = top + 2; k < m->size; k++)
            first[k] /= pivot;
        for (size_t i = top + 2; i < m->size; i++) {
            const double complex own_first = first[i], own_second = second[i];
            double complex *row = entry(m, i, 0);
            for (size_t j = i + 1; j < m->size && (own_first != 0 || own_second != 0); j++)
                row[j] += times(own_second, first[j]) - times(own_first, second[j]);
        }
    }
}

/* The error of an amplitude is about eps times the versor's largest coefficient, for which the
 * form's scale stands. Without boosts that is at most 1. Past this size, a rapidity of 18, an
 * amplitude is refused if it has cancelled to less than LEAST_SHARE of it, which leaves eight
 * digits. */
static const double LARGE_BOOST = 0x1p12, LEAST_SHARE = 0x1p-26;

static bool has_cancelled(spin_scaled amplitude, spin_scaled scale) {
    return spin_scaled_logarithm(scale) > log(LARGE_BOOST) &&
           spin_scaled_logarithm(amplitude) < spin_scaled_logarithm(scale) + log(LEAST_SHARE);
}

static clifford_status contract(product *result, const spin_pfaffian_form *form) {
    const size_t count = form->count;
    skew_matrix m = {0, count, calloc(count * count + 1, sizeof *m.entries)};
    size_t *rows = calloc(count + 1, sizeof *rows);
    const bool allocated = m.entries && rows;
    if (allocated) {
        *result = (product){{fabs(form->scale.mantissa), form->scale.exponent},
                            form->scale.mantissa < 0 ? -1 : 1};
        assign_rows(&m, rows, &result->phase, form);
        add_pairs(&m, rows, form);
        multiply_by_pfaffian(result, &m);
    }
    free(m.entries);
    free(rows);
    if (!allocated)
        return CLIFFORD_NO_MEMORY;
    /* With an odd number of rows the versor is odd, and its amplitude is exactly zero. */
    return m.size % 2 == 0 && has_cancelled(result->modulus, form->scale) ? CLIFFORD_PRECISION_LOST
                                                                          : CLIFFORD_OK;
}

/* The real or the imaginary part of the amplitude, given the same part of its phase. Adding zero
 * changes -0 to 0. */
static double scaled_part(spin_scaled modulus, double part) {
    spin_scaled_times(&modulus, part);
    return spin_scaled_value(modulus) + 0.0;
}

clifford_status bases_vacuum_amplitude(const clifford_algebra *algebra, bases_amplitude *out,
                                       const spin_factors *factors) {
    if (algebra && (algebra->n % 2 || algebra->r))
        return CLIFFORD_WRONG_SIGNATURE;
    clifford_status status = spin_factors_check(algebra, out, factors);
    if (status)
        return status;
    spin_elimination work = {0};
    spin_pfaffian_form form = {0};
    product found;
    status = spin_pfaffian_form_from_factors(algebra, &work, &form, factors);
    free(work.block);
    status = status ? status : contract(&found, &form);
    spin_pfaffian_form_clear(&form);
    if (status)
        return status;
    const spin_scaled modulus = found.modulus;
    const double real = creal(found.phase) + 0.0, imaginary = cimag(found.phase) + 0.0;
    *out = (bases_amplitude){scaled_part(modulus, real), scaled_part(modulus, imaginary),
                             spin_scaled_logarithm(modulus),
                             modulus.mantissa == 0 ? 0 : atan2(imaginary, real)};
    return CLIFFORD_OK;
}
