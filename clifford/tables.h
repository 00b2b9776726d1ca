/* Products of whole arrays of multivectors. The rules at the top of clifford.h hold here too.
 *
 * The elements of an array share one list of blades, and each has one double for each of those
 * blades. A table is made once from the lists of two arrays, and then multiplies any number of
 * pairs on vector instructions. Its time and memory follow the lists, not the number of axes. */
#ifndef SPINLIFT_TABLES_H
#define SPINLIFT_TABLES_H

#include "clifford.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The most pairs of blades in a table. It takes 16 bytes for each pair that is not zero. */
#define CLIFFORD_MAX_TABLE_PAIRS ((size_t)1 << 20)

/* A table is immutable, so threads may share it. */
typedef struct clifford_table clifford_table;

/* A function that is linear in a and in b, such as clifford_product or clifford_outer_product. */
typedef clifford_status clifford_bilinear(const clifford_algebra *algebra,
                                          clifford_multivector *out, const clifford_multivector *a,
                                          const clifford_multivector *b);

/* Makes the table of a product, by calling it once for each pair of blades. Each list may be in any
 * order, and a blade that is listed twice is CLIFFORD_BAD_ARGUMENT. More pairs than
 * CLIFFORD_MAX_TABLE_PAIRS are refused at once, with CLIFFORD_TOO_MANY_TERMS. */
clifford_status clifford_table_new(const clifford_algebra *algebra, clifford_table **out,
                                   clifford_bilinear *product, size_t a_count,
                                   const clifford_blade *a_blades, size_t b_count,
                                   const clifford_blade *b_blades);

/* Frees a table; NULL is allowed. */
void clifford_table_free(clifford_table *table);

/* The number of the blades of a result, and those blades in rising order. The table owns them. */
size_t clifford_table_count(const clifford_table *table);
const clifford_blade *clifford_table_blades(const clifford_table *table);

/* Multiplies count pairs of elements, which are laid end to end. A result that is not finite
 * becomes all NaN, with CLIFFORD_NOT_FINITE or CLIFFORD_OVERFLOW, and the others are still
 * computed. The status is that of the first such pair; `each`, unless it is NULL, gets them all.
 * The bits are the same on every back end. */
clifford_status clifford_table_multiply(const clifford_algebra *algebra, size_t count,
                                        const clifford_table *table, const double *a,
                                        const double *b, double *products, clifford_status *each);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
