/* _core.Multivector: its construction, its terms, its text and the table of its operators. */
#include "multivector.h"

/* Multivector(algebra, terms), where terms is a buffer of clifford_term. */
static PyObject *multivector_new(PyTypeObject *type, PyObject *arguments,
                                 PyObject *Py_UNUSED(keywords)) {
    py_algebra *owner;
    PY_HELD Py_buffer terms = {0};
    if (!PyArg_ParseTuple(arguments, "O!y*", py_algebra_type, &owner, &terms))
        return NULL;
    const size_t count = (size_t)terms.len / sizeof(clifford_term);
    py_multivector *self =
        py_holds(&terms, count, sizeof(clifford_term)) ? py_multivector_zero(type, owner) : NULL;
    return self
               ? py_result(self, clifford_from_terms(owner->algebra, self->value, count, terms.buf))
               : NULL;
}

static void multivector_free(py_multivector *self) {
    clifford_multivector_free(self->value);
    Py_XDECREF((PyObject *)self->owner);
    py_free(self);
}

/* x._parse(text) reads text into a new multivector x, and returns the status and the offset at
 * which the reading stopped. */
static PyObject *parse(py_multivector *self, PyObject *arguments) {
    const char *text;
    if (!PyArg_ParseTuple(arguments, "s", &text))
        return NULL;
    size_t end = 0;
    const clifford_status status = clifford_parse(self->owner->algebra, self->value, text, &end);
    return Py_BuildValue("in", (int)status, (Py_ssize_t)end);
}

static PyObject *format(py_multivector *self) {
    CLIFFORD_SCRATCH char *text = NULL;
    const clifford_status status = clifford_format(self->owner->algebra, &text, self->value);
    return status ? py_refuse(status) : PyUnicode_FromString(text);
}

static PyObject *terms_as_bytes(py_multivector *self, PyObject *Py_UNUSED(unused)) {
    const size_t bytes = clifford_multivector_count(self->value) * sizeof(clifford_term);
    return PyBytes_FromStringAndSize((const char *)clifford_multivector_terms(self->value),
                                     (Py_ssize_t)bytes);
}

static PyObject *coefficient(py_multivector *self, PyObject *mask) {
    const clifford_blade blade = PyLong_AsUnsignedLongLong(mask);
    if (PyErr_Occurred())
        return NULL;
    return PyFloat_FromDouble(clifford_multivector_coefficient(self->value, blade));
}

static int is_not_zero(py_multivector *self) {
    return clifford_multivector_count(self->value) > 0;
}

static PyObject *negative(py_multivector *self) {
    py_multivector *out = py_multivector_zero(self->base.ob_type, self->owner);
    return out ? py_result(out, clifford_scale(self->owner->algebra, out->value, self->value, -1))
               : NULL;
}

static PyObject *reverse(py_multivector *self) {
    py_multivector *out = py_multivector_zero(self->base.ob_type, self->owner);
    return out ? py_result(out, clifford_reverse(self->owner->algebra, out->value, self->value))
               : NULL;
}

#define OPERATOR(name, operation)                                                                  \
    static PyObject *operator_##name(PyObject *left, PyObject *right) {                            \
        return py_operate(#name, operation, left, right);                                          \
    }

OPERATOR(add, clifford_add)
OPERATOR(sub, clifford_subtract)
OPERATOR(mul, clifford_product)
OPERATOR(truediv, spin_divide)
OPERATOR(xor, clifford_outer_product)
OPERATOR(and, clifford_regressive_product)
OPERATOR(or, clifford_inner_product)
OPERATOR(lshift, clifford_left_contraction)
OPERATOR(rshift, clifford_right_contraction)

static PyMemberDef members[] = {
    {"algebra", T_OBJECT_EX, offsetof(py_multivector, owner), READONLY,
     "The algebra that the multivector belongs to."},
    {0},
};

static PyMethodDef methods[] = {
    {"_parse", (PyCFunction)parse, METH_VARARGS, NULL},
    {"_terms", (PyCFunction)terms_as_bytes, METH_NOARGS, NULL},
    {"_coefficient", (PyCFunction)coefficient, METH_O, NULL},
    {"_compute", (PyCFunction)py_compute, METH_VARARGS, NULL},
    {"_to_row", (PyCFunction)py_to_row, METH_O, NULL},
    {"_split", (PyCFunction)py_split, METH_NOARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, multivector_new},
    {Py_tp_dealloc, multivector_free},
    {Py_tp_members, members},
    {Py_tp_methods, methods},
    {Py_tp_str, format},
    {Py_nb_bool, is_not_zero},
    {Py_nb_negative, negative},
    {Py_nb_invert, reverse},
    {Py_nb_add, operator_add},
    {Py_nb_subtract, operator_sub},
    {Py_nb_multiply, operator_mul},
    {Py_nb_true_divide, operator_truediv},
    {Py_nb_xor, operator_xor},
    {Py_nb_and, operator_and},
    {Py_nb_or, operator_or},
    {Py_nb_lshift, operator_lshift},
    {Py_nb_rshift, operator_rshift},
    {0},
};

PyType_Spec py_multivector_spec = {"spinlift._core.Multivector", sizeof(py_multivector), 0,
                                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
