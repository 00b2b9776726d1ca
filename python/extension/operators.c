/* The arithmetic operators of multivectors, with real numbers allowed on either side. */
#include "multivector.h"

/* An operation on more pairs of terms than this lets other threads run. Below it the operation
 * takes some microseconds, and the wait to get the interpreter back could be far longer. */
enum { MAX_PAIRS_WITH_GIL = 4096 };

py_multivector *py_multivector_zero(PyTypeObject *type, py_algebra *owner) {
    py_multivector *self = (py_multivector *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    self->owner = (py_algebra *)Py_NewRef((PyObject *)owner);
    return (py_multivector *)py_result(self, clifford_multivector_new(&self->value));
}

/* Returns 1, 0, or -1 after an error. NumPy's integers and short floats are numbers.Real too. */
static int is_real(PyObject *object) {
    if (PyFloat_Check(object) || PyLong_Check(object))
        return 1;
    PY_OWNED PyObject *numbers = PyImport_ImportModule("numbers");
    PY_OWNED PyObject *real = numbers ? PyObject_GetAttrString(numbers, "Real") : NULL;
    return real ? PyObject_IsInstance(object, real) : -1;
}

PyObject *py_operand(const py_multivector *model, PyObject *object) {
    if (PyObject_TypeCheck(object, py_multivector_type))
        return py_same_algebra(model->owner, ((py_multivector *)object)->owner) ? Py_NewRef(object)
                                                                                : NULL;
    const int real = is_real(object);
    if (real <= 0)
        return real ? NULL : Py_NewRef(Py_NotImplemented);
    const clifford_term term = {0, PyFloat_AsDouble(object)};
    py_multivector *scalar =
        PyErr_Occurred() ? NULL : py_multivector_zero(model->base.ob_type, model->owner);
    if (!scalar)
        return NULL;
    return py_result(scalar, clifford_from_terms(model->owner->algebra, scalar->value, 1, &term));
}

static PyObject *combine(clifford_bilinear *operation, const py_multivector *a,
                         const py_multivector *b) {
    py_multivector *out = py_multivector_zero(a->base.ob_type, a->owner);
    if (!out)
        return NULL;
    const size_t pairs =
        clifford_multivector_count(a->value) * clifford_multivector_count(b->value);
    clifford_status status;
    if (pairs <= MAX_PAIRS_WITH_GIL && operation != spin_divide)
        status = operation(a->owner->algebra, out->value, a->value, b->value);
    else
        WITHOUT_GIL(status = operation(a->owner->algebra, out->value, a->value, b->value));
    return py_result(out, status);
}

PyObject *py_operate(const char *name, clifford_bilinear *operation, PyObject *left,
                     PyObject *right) {
    const bool on_left = PyObject_TypeCheck(left, py_multivector_type);
    py_multivector *self = (py_multivector *)(on_left ? left : right);
    PY_OWNED PyObject *other = py_operand(self, on_left ? right : left);
    if (!other)
        return NULL;
    if (other == Py_NotImplemented)
        return PyObject_CallMethod((PyObject *)self, "_with_array", "sOO", name, left, right);
    return on_left ? combine(operation, self, (py_multivector *)other)
                   : combine(operation, (py_multivector *)other, self);
}
