/* Parlett and Reid's elimination of a complex antisymmetric matrix (see skew.h). The largest hidden
 * entry of the top row is the pivot, and its two variables are eliminated. */
#include "bases/skew.h"

#include "clifford/interrupt.h"

/* A pivot is safe if no entry of its row is more than this many times as large. A variable without
 * one is left for later. A lower limit leaves more of them, and a higher one lets rounding grow. */
static const double LARGEST_MULTIPLIER = 8;

static double magnitude(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static void swap(double complex *a, double complex *b, double sign) {
    const double complex old = *a;
    *a = sign * *b;
    *b = sign * old;
}

/* Exchanges the variables a <= b, which negates every Pfaffian unless they are the same. */
static void exchange(bases_skew *m, bases_scaled *result, size_t a, size_t b) {
    if (a == b)
        return;
    for (size_t k = m->top; k < a; k++)
        swap(bases_skew_entry(m, k, a), bases_skew_entry(m, k, b), 1);
    for (size_t k = a + 1; k < b; k++)
        swap(bases_skew_entry(m, a, k), bases_skew_entry(m, k, b), -1);
    *bases_skew_entry(m, a, b) *= -1;
    for (size_t k = b + 1; k < m->size; k++)
        swap(bases_skew_entry(m, a, k), bases_skew_entry(m, b, k), 1);
    result->phase = -result->phase;
}

/* The partner of the top variable among those before end, or 0 if there is no safe one. */
static size_t choose_partner(const bases_skew *m, size_t end) {
    const double complex *row = bases_skew_entry(m, m->top, 0);
    size_t best = 0;
    double pivot = 0;
    for (size_t k = m->top + 1; k < end; k++)
        if (magnitude(row[k]) > pivot) {
            pivot = magnitude(row[k]);
            best = k;
        }
    for (size_t k = end; k < m->size; k++)
        if (magnitude(row[k]) > LARGEST_MULTIPLIER * pivot)
            return 0;
    return best;
}

static void eliminate_top_pair(bases_skew *m, bases_scaled *result) {
    double complex *first = bases_skew_entry(m, m->top, 0);
    const double complex *second = first + m->size, pivot = first[m->top + 1];
    const double modulus = cabs(pivot);
    const double complex phase = pivot / modulus;
    spin_scaled_times(&result->modulus, modulus);
    result->phase = bases_times(result->phase, phase);
    m->top += 2;
    for (size_t k = m->top; k < m->size; k++)
        first[k] = bases_times(first[k], conj(phase)) / modulus;
    for (size_t i = m->top; i < m->size; i++) {
        const double complex own_first = first[i], own_second = second[i];
        double complex *row = bases_skew_entry(m, i, 0);
        if (own_first != 0 || own_second != 0)
            for (size_t j = i + 1; j < m->size; j++)
                row[j] += bases_times(own_second, first[j]) - bases_times(own_first, second[j]);
    }
}

clifford_status bases_skew_eliminate(bases_skew *m, bases_scaled *result) {
    /* The variables that are left for later gather between end and hidden. */
    for (size_t end = m->hidden; m->top < end;) {
        const size_t partner = choose_partner(m, end);
        if (partner) {
            exchange(m, result, m->top + 1, partner);
            eliminate_top_pair(m, result);
        } else {
            exchange(m, result, m->top, --end);
        }
        if (clifford_check_interrupt())
            return CLIFFORD_INTERRUPTED;
    }
    return CLIFFORD_OK;
}
