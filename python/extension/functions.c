/* The functions of one or two multivectors, which the Python class calls by name. */
#include "multivector.h"

static PyObject *evaluate(const spin_function *f, const py_multivector *a, const py_multivector *b,
                          double number) {
    const clifford_algebra *algebra = a->owner->algebra;
    clifford_status status;
    if (f->measure) {
        status = f->measure(algebra, &number, a->value);
        return status ? py_refuse(status) : PyFloat_FromDouble(number);
    }
    py_multivector *out = py_multivector_zero(a->base.ob_type, a->owner);
    if (!out)
        return NULL;
    WITHOUT_GIL(status = spin_call_function(f, algebra, out->value, a->value, b->value, number));
    return py_result(out, status);
}

PyObject *py_compute(py_multivector *self, PyObject *arguments) {
    const char *name;
    PyObject *given = (PyObject *)self;
    double number = 0;
    if (!PyArg_ParseTuple(arguments, "s|Od", &name, &given, &number))
        return NULL;
    const spin_function *f = spin_find_function(name);
    if (!f)
        return py_refuse(CLIFFORD_BAD_ARGUMENT);
    PyObject *other = py_operand(self, given);
    if (!other)
        return NULL;
    PyObject *result =
        other == Py_NotImplemented
            ? PyErr_Format(PyExc_TypeError, "%s takes a Multivector or a real number, not %R", name,
                           Py_TYPE(given))
            : evaluate(f, self, (py_multivector *)other, number);
    Py_DECREF(other);
    return result;
}

PyObject *py_split(py_multivector *self, PyObject *unused) {
    (void)unused;
    const clifford_algebra *algebra = self->owner->algebra;
    clifford_multivector *parts[CLIFFORD_MAX_BLADE_AXES / 2] = {0};
    const Py_ssize_t room = clifford_algebra_axes(algebra) / 2;
    PyObject *list = PyList_New(room);
    for (Py_ssize_t k = 0; list && k < room; k++) {
        py_multivector *part = py_multivector_zero(self->base.ob_type, self->owner);
        if (part) {
            parts[k] = part->value;
            PyList_SetItem(list, k, (PyObject *)part);
        } else {
            Py_CLEAR(list);
        }
    }
    if (!list)
        return NULL;
    size_t count;
    clifford_status status;
    WITHOUT_GIL(status = spin_split(algebra, parts, &count, self->value));
    PyObject *used = status ? py_refuse(status) : PyList_GetSlice(list, 0, (Py_ssize_t)count);
    Py_DECREF(list);
    return used;
}
