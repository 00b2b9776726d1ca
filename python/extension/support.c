/* What all objects of the extension share: errors, destruction and the checks of operands. */
#include "objects.h"

PyTypeObject *py_algebra_type, *py_basis_type, *py_frame_type, *py_multivector_type,
    *py_factors_type;
py_numpy_parts py_numpy;

PyObject *py_refuse(clifford_status status) {
    /* An interrupted call has this status too, and its exception is already set. */
    if (status == CLIFFORD_NO_MEMORY)
        return PyErr_Occurred() ? NULL : PyErr_NoMemory();
    PY_OWNED PyObject *module = PyImport_ImportModule("spinlift._status");
    if (!module)
        return NULL;
    PY_OWNED PyObject *error =
        PyObject_CallMethod(module, "Refusal", "si", clifford_status_message(status), (int)status);
    if (error)
        PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    return NULL;
}

PyObject *py_result(void *object, clifford_status status) {
    if (!status)
        return object;
    Py_DECREF((PyObject *)object);
    return py_refuse(status);
}

PyObject *py_none(clifford_status status) {
    return status ? py_refuse(status) : Py_NewRef(Py_None);
}

void py_free(void *object) {
    PyTypeObject *type = Py_TYPE((PyObject *)object);
    const freefunc release = (freefunc)PyType_GetSlot(type, Py_tp_free);
    release(object);
    Py_DECREF((PyObject *)type);
}

bool py_holds(const Py_buffer *buffer, size_t count, size_t item_bytes) {
    const size_t alignment = item_bytes % sizeof(int)      ? 1
                             : item_bytes % sizeof(double) ? sizeof(int)
                                                           : sizeof(double);
    size_t bytes;
    if (!__builtin_mul_overflow(count, item_bytes, &bytes) && bytes == (size_t)buffer->len &&
        (!bytes || (uintptr_t)buffer->buf % alignment == 0))
        return true;
    PyErr_Format(PyExc_ValueError, "expected an aligned buffer of %zu items of %zu bytes", count,
                 item_bytes);
    return false;
}

bool py_same_metric(const clifford_algebra *a, const clifford_algebra *b) {
    const char *first = clifford_algebra_metric(a);
    const char *second = clifford_algebra_metric(b);
    if (strcmp(first, second) == 0)
        return true;
    PyErr_Format(PyExc_ValueError, "the operands have different metrics, '%.64s' and '%.64s'",
                 first, second);
    return false;
}

bool py_same_algebra(py_algebra *a, py_algebra *b) {
    if (a == b)
        return true;
    if (a->is_framed || b->is_framed) {
        const int same = PyObject_RichCompareBool(&a->base, &b->base, Py_EQ);
        if (!same)
            PyErr_Format(PyExc_ValueError, "the operands are of %R and %R", a, b);
        return same > 0;
    }
    if (clifford_algebra_first_axis(a->algebra) == clifford_algebra_first_axis(b->algebra))
        return py_same_metric(a->algebra, b->algebra);
    PyErr_SetString(PyExc_ValueError, "one operand names its axes from 0, and the other from 1");
    return false;
}
