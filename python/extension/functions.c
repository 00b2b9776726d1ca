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
    PY_OWNED PyObject *other = py_operand(self, given);
    if (other == Py_NotImplemented)
        return PyErr_Format(PyExc_TypeError, "%s takes a Multivector or a real number, not %R",
                            name, Py_TYPE(given));
    return other ? evaluate(f, self, (py_multivector *)other, number) : NULL;
}

PyObject *py_split(py_multivector *self, PyObject *Py_UNUSED(unused)) {
    const clifford_algebra *algebra = self->owner->algebra;
    clifford_multivector *parts[CLIFFORD_MAX_BLADE_AXES / 2] = {0};
    const Py_ssize_t room = clifford_algebra_axes(algebra) / 2;
    PY_OWNED PyObject *list = PyList_New(room);
    if (!list)
        return NULL;
    for (Py_ssize_t k = 0; k < room; k++) {
        py_multivector *part = py_multivector_zero(self->base.ob_type, self->owner);
        if (!part || PyList_SetItem(list, k, &part->base))
            return NULL;
        parts[k] = part->value;
    }
    size_t count;
    clifford_status status;
    WITHOUT_GIL(status = spin_split(algebra, parts, &count, self->value));
    return status ? py_refuse(status) : PyList_GetSlice(list, 0, (Py_ssize_t)count);
}
