/* Makes tables, and describes their product to the runner.
 *
 * No product is defined here. A table records what the function for single multivectors gives for
 * each pair of blades, so an array and a single multivector cannot disagree. */
#include "clifford/batch/table.h"

#include "clifford/batch/runner.h"

#include <stdlib.h>

void clifford_table_free(clifford_table *table) {
    free(table);
}

clifford_status clifford_table_from_entries(clifford_table **out, const size_t lengths[3],
                                            size_t count, const clifford_loose_entry *entries) {
    for (size_t k = 0; k < count; k++)
        if (entries[k].entry.a > lengths[0] || entries[k].entry.b > lengths[1] ||
            entries[k].row >= lengths[2])
            return CLIFFORD_BAD_ARGUMENT;
    const size_t rows = lengths[2];
    clifford_table *table =
        calloc(1, sizeof *table + count * sizeof *table->entries + rows * sizeof *table->blades +
                      (rows + 2) * sizeof *table->row_starts);
    if (!table)
        return CLIFFORD_NO_MEMORY;
    clifford_blade *blades = (clifford_blade *)(table->entries + count);
    *table = (clifford_table){lengths[0], lengths[1], rows, blades, (size_t *)(blades + rows)};
    /* This is a counting sort. Once a row is full, its next free place is the next row's start. */
    size_t *next_free = table->row_starts + 1;
    for (size_t k = 0; k < count; k++)
        next_free[entries[k].row + 1]++;
    for (size_t row = 1; row < rows; row++)
        next_free[row] += next_free[row - 1];
    for (size_t k = 0; k < count; k++)
        table->entries[next_free[entries[k].row]++] = entries[k].entry;
    *out = table;
    return CLIFFORD_OK;
}

/* The entries that have been found so far. Until the result's blades are known, the row of each is
 * its blade. */
typedef struct draft {
    size_t count, room;
    clifford_loose_entry *entries;
} draft;

static clifford_status append(draft *found, size_t a, size_t b, const clifford_multivector *x) {
    if (found->count + x->count > found->room) {
        found->room = 2 * (found->count + x->count);
        clifford_loose_entry *longer = realloc(found->entries, found->room * sizeof *longer);
        if (!longer)
            return CLIFFORD_NO_MEMORY;
        found->entries = longer;
    }
    for (size_t k = 0; k < x->count; k++)
        found->entries[found->count++] = (clifford_loose_entry){
            x->terms[k].blade, {(uint32_t)a, (uint32_t)b, x->terms[k].value}};
    return CLIFFORD_OK;
}

/* Goes through the pairs in order of blade, as the product of single multivectors sums them. */
static clifford_status multiply_blades(const clifford_algebra *algebra, draft *found,
                                       clifford_bilinear *multiply, const clifford_blade_list *a,
                                       const clifford_blade_list *b) {
    CLIFFORD_TEMPORARY clifford_multivector product = {0};
    clifford_status status = CLIFFORD_OK;
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count && !status; j++) {
            const clifford_multivector left = {1, &(clifford_term){a->terms[i].blade, 1}};
            const clifford_multivector right = {1, &(clifford_term){b->terms[j].blade, 1}};
            if (!(status = multiply(algebra, &product, &left, &right)))
                status = append(found, clifford_place(a, i), clifford_place(b, j), &product);
        }
    return status;
}

static clifford_status list_rows(clifford_blade_list *result, const draft *found) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, found->count));
    for (size_t k = 0; k < found->count; k++)
        terms[k] = (clifford_term){found->entries[k].row, 1};
    CLIFFORD_TRY(clifford_adopt_terms(result, terms, found->count));
    clifford_list_terms(result);
    return CLIFFORD_OK;
}

/* Replaces each entry's blade by its place, and drops the entries that have none. */
static void number_rows(draft *found, const clifford_blade_list *result) {
    size_t kept = 0;
    for (size_t k = 0; k < found->count; k++) {
        const size_t row = clifford_place_of(result, found->entries[k].row);
        if (row != CLIFFORD_NOT_LISTED)
            found->entries[kept++] = (clifford_loose_entry){row, found->entries[k].entry};
    }
    found->count = kept;
}

clifford_status clifford_tabulate(const clifford_algebra *algebra, clifford_table **out,
                                  clifford_blade_list *result, clifford_bilinear *product,
                                  const clifford_blade_list *a, const clifford_blade_list *b) {
    if ((uint64_t)a->count * b->count > CLIFFORD_MAX_TABLE_PAIRS)
        return CLIFFORD_TOO_MANY_TERMS;
    draft found = {0};
    clifford_status status = multiply_blades(algebra, &found, product, a, b);
    if (!status && !result->count)
        status = list_rows(result, &found);
    if (!status) {
        number_rows(&found, result);
        status = clifford_table_from_entries(out, (size_t[]){a->count, b->count, result->count},
                                             found.count, found.entries);
    }
    for (size_t k = 0; !status && k < result->count; k++)
        (*out)->blades[k] = result->terms[k].blade;
    free(found.entries);
    return status;
}

clifford_status clifford_table_new(const clifford_algebra *algebra, clifford_table **out,
                                   clifford_bilinear *product, size_t a_count,
                                   const clifford_blade *a_blades, size_t b_count,
                                   const clifford_blade *b_blades) {
    CLIFFORD_TEMPORARY clifford_blade_list a = {0}, b = {0}, result = {0};
    if (!product)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_result(algebra, out));
    CLIFFORD_TRY(clifford_list_blades(algebra, &a, a_count, a_blades));
    CLIFFORD_TRY(clifford_list_blades(algebra, &b, b_count, b_blades));
    return clifford_tabulate(algebra, out, &result, product, &a, &b);
}

size_t clifford_table_count(const clifford_table *table) {
    return table ? table->out_length : 0;
}

const clifford_blade *clifford_table_blades(const clifford_table *table) {
    return table ? table->blades : NULL;
}

/* ---- The record ---- */

#define TABLE ((const clifford_table *)setting->context)
CLIFFORD_ITEM_TYPE(static, a_type, "multivector", 1, TABLE->a_length);
CLIFFORD_ITEM_TYPE(static, b_type, "multivector", 1, TABLE->b_length);
CLIFFORD_ITEM_TYPE(static, result_type, "multivector", 1, TABLE->out_length);

static clifford_status multiply_one(const clifford_block *item) {
    const clifford_table *table = item->setting->context;
    const double *a = item->in[0], *b = item->in[1];
    if (!clifford_all_finite(table->a_length, a) || !clifford_all_finite(table->b_length, b))
        return CLIFFORD_NOT_FINITE;
    for (size_t row = 0; row < table->out_length; row++) {
        double sum = 0;
        for (size_t k = table->row_starts[row]; k < table->row_starts[row + 1]; k++) {
            const clifford_entry entry = table->entries[k];
            sum += entry.weight * (entry.a < table->a_length ? a[entry.a] : 1) *
                   (entry.b < table->b_length ? b[entry.b] : 1);
        }
        item->out[0][row] = sum;
    }
    return clifford_all_finite(table->out_length, item->out[0]) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

const clifford_operation clifford_table_operation = {
    .name = "table",
    .in = {&a_type, &b_type},
    .out = {&result_type},
    .context = "table",
    .tiers = {{.kernel = CLIFFORD_COPIES_OF(clifford_table_kernel),
               .items = 8 * CLIFFORD_BLOCK_ITEMS,
               .cost = 1}},
    .general = multiply_one,
    .general_cost = 8,
};

clifford_status clifford_table_multiply(const clifford_algebra *algebra, size_t count,
                                        const clifford_table *table, const double *a,
                                        const double *b, double *products, clifford_status *each) {
    if (!algebra || !table)
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    const clifford_setting setting = {.algebra = algebra, .context = table};
    clifford_block batch = {&setting, count, .in = {a, b}};
    batch.out[0] = products;
    return clifford_run(&clifford_table_operation, &batch, each);
}
