/* The inside of a table, and its record for the runner.
 *
 * A table is a list of entries, each of which adds weight * a[i] * b[j] to one number of the
 * result. A row holds the entries of one such number. The place just past the end of an operand
 * holds the constant 1, so that sums and linear maps are tables too. */
#ifndef SPINLIFT_CLIFFORD_BATCH_TABLE_H
#define SPINLIFT_CLIFFORD_BATCH_TABLE_H

#include "clifford/batch/blade_list.h"
#include "clifford/batch/operation.h"
#include "clifford/tables.h"

typedef struct clifford_entry {
    uint32_t a, b;
    double weight;
} clifford_entry;

/* Its arrays lie after it, in the same allocation. */
struct clifford_table {
    size_t a_length, b_length, out_length;
    clifford_blade *blades; /* of the result, or zeros if the table was made from its entries */
    size_t *row_starts;     /* row k ends where row k + 1 starts */
    clifford_entry entries[];
};

/* An entry that is not yet in its row. */
typedef struct clifford_loose_entry {
    uint64_t row;
    clifford_entry entry;
} clifford_loose_entry;

/* The lengths are those of a, b and the result. Each row keeps its entries in the order given. */
clifford_status clifford_table_from_entries(clifford_table **out, const size_t lengths[3],
                                            size_t count, const clifford_loose_entry *entries);

/* Makes the table of a product. If the list `result` has blades, which must be in rising order, the
 * table gives just those. Otherwise that list is set to all the blades that occur. */
clifford_status clifford_tabulate(const clifford_algebra *algebra, clifford_table **out,
                                  clifford_blade_list *result, clifford_bilinear *product,
                                  const clifford_blade_list *a, const clifford_blade_list *b);

/* Takes a and b to the result. Its context is a table. */
extern const clifford_operation clifford_table_operation;

CLIFFORD_DECLARE_KERNEL(clifford_kernel, clifford_table_kernel);

#endif
