/* The geometric product of sparse multivectors. */
#include "clifford/pairs.h"

clifford_status clifford_product(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b) {
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_ALL_PAIRS);
}
