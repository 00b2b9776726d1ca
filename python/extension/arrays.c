/* Makes the tables and formulas of arrays of multivectors. Each becomes a capsule, which a plan
 * takes as the context of a step. Lists of blades pass as buffers of 64-bit masks. */
#include "multivector.h"
#include "plan.h"
#include "spin/arrays/formula.h"

static const char TABLE[] = "table", FORMULA[] = "formula";

static void free_table(PyObject *capsule) {
    clifford_table_free(PyCapsule_GetPointer(capsule, TABLE));
}

static void free_formula(PyObject *capsule) {
    spin_formula_free(PyCapsule_GetPointer(capsule, FORMULA));
}

static PyObject *wrap_table(clifford_table *table) {
    PyObject *capsule = PyCapsule_New(table, TABLE, free_table);
    if (!capsule)
        clifford_table_free(table);
    return capsule;
}

static size_t count_entries(const clifford_table *table) {
    return table ? table->row_starts[table->out_length] : 0;
}

const clifford_operation *py_record_of(PyObject *object) {
    if (PyCapsule_IsValid(object, FORMULA))
        return &((const spin_formula *)PyCapsule_GetPointer(object, FORMULA))->operation;
    return PyCapsule_IsValid(object, TABLE) ? &clifford_table_operation : NULL;
}

/* Whether a buffer is a list of blades, and of how many. If it is not, it raises ValueError. */
static bool holds_blades(const Py_buffer *buffer, size_t *count) {
    *count = (size_t)buffer->len / sizeof(clifford_blade);
    return py_holds(buffer, *count, sizeof(clifford_blade));
}

/* algebra._table(name of a product, a, b) returns the capsule, the blades of the result, and the
 * number of entries. */
PyObject *py_table(py_algebra *self, PyObject *arguments) {
    const char *name;
    PY_HELD Py_buffer a = {0}, b = {0};
    size_t a_count, b_count;
    if (!PyArg_ParseTuple(arguments, "sy*y*", &name, &a, &b) || !holds_blades(&a, &a_count) ||
        !holds_blades(&b, &b_count))
        return NULL;
    const spin_function *product = spin_find_function(name);
    clifford_table *table;
    clifford_status status;
    WITHOUT_GIL(status = clifford_table_new(self->algebra, &table, product ? product->binary : NULL,
                                            a_count, a.buf, b_count, b.buf));
    if (status)
        return py_refuse(status);
    const size_t entries = count_entries(table);
    PyObject *blades = PyBytes_FromStringAndSize(
        (const char *)table->blades, (Py_ssize_t)(table->out_length * sizeof *table->blades));
    return Py_BuildValue("NNn", wrap_table(table), blades, (Py_ssize_t)entries);
}

/* algebra._formula(name, a, b) returns the same, but with the result's list as terms, in the form
 * of clifford/batch/blade_list.h. The name of a product gives the formula that needs no table. */
PyObject *py_formula(py_algebra *self, PyObject *arguments) {
    const char *name;
    PY_HELD Py_buffer a = {0}, b = {0};
    size_t a_count, b_count;
    if (!PyArg_ParseTuple(arguments, "sy*y*", &name, &a, &b) || !holds_blades(&a, &a_count) ||
        !holds_blades(&b, &b_count))
        return NULL;
    spin_formula *f;
    clifford_status status;
    WITHOUT_GIL(status = spin_formula_new(self->algebra, &f, name, a_count, a.buf, b_count, b.buf));
    if (status)
        return py_refuse(status);
    size_t entries = 0;
    for (size_t k = 0; k < SPIN_VERSOR_TABLES; k++)
        entries += count_entries(f->tables[k]);
    PyObject *terms = PyBytes_FromStringAndSize(
        (const char *)f->result.terms, (Py_ssize_t)(f->result.count * sizeof *f->result.terms));
    PyObject *capsule = PyCapsule_New(f, FORMULA, free_formula);
    if (!capsule)
        spin_formula_free(f);
    return Py_BuildValue("NNn", capsule, terms, (Py_ssize_t)entries);
}

/* algebra._table_of_entries(entries, length of a, of b, of the result) returns the capsule. */
PyObject *py_table_of_entries(py_algebra *Py_UNUSED(self), PyObject *arguments) {
    PY_HELD Py_buffer entries = {0};
    unsigned a, b, out;
    if (!PyArg_ParseTuple(arguments, "y*III", &entries, &a, &b, &out))
        return NULL;
    const size_t count = (size_t)entries.len / sizeof(clifford_loose_entry);
    if (!py_holds(&entries, count, sizeof(clifford_loose_entry)))
        return NULL;
    clifford_table *table;
    const clifford_status status =
        clifford_table_from_entries(&table, (size_t[]){a, b, out}, count, entries.buf);
    return status ? py_refuse(status) : wrap_table(table);
}

/* algebra._entries(capsule of a table) returns the bytes of its loose entries. */
PyObject *py_entries(py_algebra *Py_UNUSED(self), PyObject *capsule) {
    const clifford_table *table = PyCapsule_GetPointer(capsule, TABLE);
    const size_t size = sizeof(clifford_loose_entry);
    PyObject *bytes =
        table ? PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(count_entries(table) * size)) : NULL;
    for (size_t row = 0; bytes && row < table->out_length; row++)
        for (size_t k = table->row_starts[row]; k < table->row_starts[row + 1]; k++)
            memcpy(PyBytes_AsString(bytes) + k * size,
                   &(clifford_loose_entry){row, table->entries[k]}, size);
    return bytes;
}
