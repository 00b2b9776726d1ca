/* One multivector to and from a row of coefficients. Loops call these once for each step, so they
 * read lists and arrays directly, and leave anything unusual to the package. */
#include "multivector.h"

#include "spin/items/items.h"

/* A row holds the blades of one grade, or else these, always in order of bitmask. */
enum { EVEN_BLADES = -1, ALL_BLADES = -2 };

/* The length of a row, or 0 if it would be too long. */
static size_t row_length(unsigned n, long layout) {
    if (n > CLIFFORD_MAX_BLADE_AXES)
        return 0;
    if (layout >= 0)
        return layout == 1 ? n : spin_bivector_length(n);
    const unsigned bits = layout == EVEN_BLADES ? n - 1 : n;
    return bits < CLIFFORD_MAX_BLADE_AXES && (uint64_t)1 << bits <= CLIFFORD_MAX_TERMS
               ? (size_t)1 << bits
               : 0;
}

/* The blade at a place of a row, given the one before it. */
static clifford_blade blade_at(long layout, size_t place, clifford_blade before) {
    if (layout < 0)
        return layout == ALL_BLADES ? place : clifford_even_blade(place);
    if (layout == 1)
        return (clifford_blade)1 << place;
    return place ? spin_next_plane(before) : SPIN_FIRST_PLANE;
}

static bool read_list(clifford_term *terms, size_t length, PyObject *list) {
    const bool is_tuple = PyTuple_CheckExact(list);
    if ((size_t)(is_tuple ? PyTuple_Size(list) : PyList_Size(list)) != length)
        return false;
    for (size_t k = 0; k < length; k++) {
        PyObject *number = (is_tuple ? PyTuple_GetItem : PyList_GetItem)(list, (Py_ssize_t)k);
        if (!PyFloat_CheckExact(number) && !PyLong_CheckExact(number))
            return false;
        terms[k].value = PyFloat_AsDouble(number);
    }
    return !PyErr_Occurred();
}

/* A subclass of NumPy's array is not read here, because it may have a mask. */
static bool read_array(clifford_term *terms, size_t length, PyObject *array) {
    PY_HELD Py_buffer row = {0};
    if (Py_TYPE(array) != py_numpy.ndarray || PyObject_GetBuffer(array, &row, PyBUF_RECORDS_RO) ||
        row.ndim != 1 || (size_t)row.shape[0] != length || strcmp(row.format, "d") != 0)
        return false;
    for (size_t k = 0; k < length; k++)
        memcpy(&terms[k].value, (const char *)row.buf + (Py_ssize_t)k * row.strides[0],
               sizeof(double));
    return true;
}

static PyObject *from_terms(py_algebra *owner, PyTypeObject *type, long layout, size_t length,
                            clifford_term *terms) {
    for (size_t k = 0; k < length; k++)
        terms[k].blade = blade_at(layout, k, k ? terms[k - 1].blade : 0);
    py_multivector *x = py_multivector_zero(type, owner);
    return x ? py_result(x, clifford_from_terms(owner->algebra, x->value, length, terms)) : NULL;
}

PyObject *py_from_row(py_algebra *self, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 3 || !PyType_Check(arguments[0]) ||
        !PyType_IsSubtype((PyTypeObject *)arguments[0], py_multivector_type))
        return PyErr_Format(PyExc_TypeError, "expected a class of multivectors, a layout, a row");
    const long layout = PyLong_AsLong(arguments[1]);
    const size_t length = row_length(clifford_algebra_axes(self->algebra), layout);
    PyObject *row = arguments[2];
    const bool is_list = PyList_CheckExact(row) || PyTuple_CheckExact(row);
    CLIFFORD_ROOM room;
    clifford_term *terms = clifford_room_for(&room, length, sizeof *terms);
    if (!terms)
        return PyErr_NoMemory();
    PyObject *result = Py_None;
    if (length && (is_list ? read_list : read_array)(terms, length, row))
        result = from_terms(self, (PyTypeObject *)arguments[0], layout, length, terms);
    else
        PyErr_Clear();
    return result == Py_None ? Py_NewRef(result) : result;
}

/* Returns whether every term has found its place. */
static bool write_row(double *row, size_t length, long layout, const clifford_multivector *x) {
    const clifford_term *terms = clifford_multivector_terms(x);
    const size_t count = clifford_multivector_count(x);
    size_t written = 0;
    clifford_blade blade = 0;
    for (size_t k = 0; k < length; k++) {
        blade = blade_at(layout, k, blade);
        row[k] = written < count && terms[written].blade == blade ? terms[written++].value : 0;
    }
    return written == count;
}

PyObject *py_to_row(py_multivector *self, PyObject *argument) {
    const long layout = PyLong_AsLong(argument);
    const size_t length = row_length(clifford_algebra_axes(self->owner->algebra), layout);
    if (!length && layout < 0)
        return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
    PY_OWNED PyObject *size = PyLong_FromSize_t(length);
    PyObject *array = size ? PyObject_CallFunctionObjArgs(py_numpy.empty, size, NULL) : NULL;
    PY_HELD Py_buffer row = {0};
    if (array && !PyObject_GetBuffer(array, &row, PyBUF_WRITABLE) &&
        write_row(row.buf, length, layout, self->value))
        return array;
    Py_XDECREF(array);
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}
