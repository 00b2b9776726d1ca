/* The subalgebra that some blades generate.
 *
 * Up to sign, blades multiply as their masks add over GF(2), so k independent blades generate 2^k,
 * however many axes they touch. Numbering those from 0 makes an operand in 64 axes a short dense
 * array. The numbering is linear and keeps the blades in order. */
#ifndef SPINLIFT_CLIFFORD_SPAN_H
#define SPINLIFT_CLIFFORD_SPAN_H

#include "clifford/multivector.h"

/* Start from {0}. A null axis is always a generator by itself, and part of no other. */
typedef struct clifford_span {
    unsigned rank;
    clifford_blade leading; /* each generator's highest axis, which no other generator has */
    clifford_blade generator[CLIFFORD_MAX_BLADE_AXES]; /* in rising order */
} clifford_span;

/* Adds one blade as it stands, without setting its null axes apart. */
void clifford_span_add(clifford_span *span, clifford_blade blade);

/* Widens the span so that it holds every blade of x. */
void clifford_span_include(const clifford_algebra *algebra, clifford_span *span,
                           const clifford_multivector *x);

/* Whether a dense array over the span is within CLIFFORD_MAX_TERMS. */
static inline bool clifford_span_fits(const clifford_span *span) {
    return span->rank <= CLIFFORD_DENSE_BITS;
}

/* The place of one of the span's blades: bit k is set if generator k is a factor. */
size_t clifford_span_index(const clifford_span *span, clifford_blade blade);

/* Writes the terms of x into an array of 2^rank zeros. */
void clifford_span_scatter(const clifford_span *span, double *dense, const clifford_multivector *x);

/* Makes such an array the value of out. */
clifford_status clifford_span_collect(const clifford_span *span, clifford_multivector *out,
                                      const double *dense);

#endif
