/* _core.Frame: a basis that is not orthonormal, and the multivectors that are written in it. Arrays
 * are converted by steps of a plan instead (see frame_steps.c). */
#include "multivector.h"

/* Frame(algebra, count, vectors) is the frame of those vectors. Frame(None, count, gram, null_axes)
 * is the one with that Gram matrix. */
static PyObject *frame_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    PyObject *owner;
    unsigned short count;
    PY_HELD Py_buffer matrix = {0};
    unsigned char null_axes = 0;
    if (!PyArg_ParseTuple(arguments, "OHy*|b", &owner, &count, &matrix, &null_axes) ||
        !py_holds(&matrix, count, count * sizeof(double)))
        return NULL;
    py_frame *self = (py_frame *)PyType_GenericAlloc(type, 0);
    clifford_status status = CLIFFORD_OK;
    if (self && PyObject_TypeCheck(owner, py_algebra_type))
        WITHOUT_GIL(status = spin_frame_from_vectors(((py_algebra *)owner)->algebra, &self->frame,
                                                     count, matrix.buf));
    else if (self)
        WITHOUT_GIL(status =
                        spin_frame_from_gram(&self->frame, NULL, count, matrix.buf, null_axes));
    return py_result(self, status);
}

static void frame_free(py_frame *self) {
    spin_frame_free(self->frame);
    py_free(self);
}

static bool fits(const py_frame *frame, const py_algebra *owner) {
    return py_same_metric(spin_frame_algebra(frame->frame), owner->algebra);
}

/* frame._convert(x, to_frame) */
static PyObject *convert(py_frame *self, PyObject *arguments) {
    py_multivector *x;
    int to_frame;
    if (!PyArg_ParseTuple(arguments, "O!p", py_multivector_type, &x, &to_frame) ||
        !fits(self, x->owner))
        return NULL;
    py_multivector *out = py_multivector_zero(x->base.ob_type, x->owner);
    const spin_frame_direction direction = to_frame ? SPIN_AXES_TO_FRAME : SPIN_FRAME_TO_AXES;
    clifford_status status = CLIFFORD_OK;
    if (out)
        WITHOUT_GIL(status = spin_frame_convert(self->frame, out->value, x->value, direction));
    return py_result(out, status);
}

/* frame._product(a, b, the number of a spin_frame_product_kind) */
static PyObject *product(py_frame *self, PyObject *arguments) {
    py_multivector *a, *b;
    unsigned char kind;
    if (!PyArg_ParseTuple(arguments, "O!O!b", py_multivector_type, &a, py_multivector_type, &b,
                          &kind) ||
        !fits(self, a->owner) || !py_same_algebra(a->owner, b->owner))
        return NULL;
    py_multivector *out = py_multivector_zero(a->base.ob_type, a->owner);
    clifford_status status = CLIFFORD_OK;
    if (out)
        WITHOUT_GIL(status = spin_frame_product(self->frame, out->value, a->value, b->value, kind));
    return py_result(out, status);
}

static PyObject *get_metric(py_frame *self, void *Py_UNUSED(unused)) {
    return PyUnicode_FromString(clifford_algebra_metric(spin_frame_algebra(self->frame)));
}

static PyObject *get_condition(py_frame *self, void *Py_UNUSED(unused)) {
    return PyFloat_FromDouble(spin_frame_condition(self->frame));
}

static PyGetSetDef properties[] = {
    {"metric", (getter)get_metric, NULL, "The metric of the axes.", NULL},
    {"condition", (getter)get_condition, NULL, "The condition number, in the 1-norm.", NULL},
    {0},
};

static PyMethodDef methods[] = {
    {"_convert", (PyCFunction)convert, METH_VARARGS, NULL},
    {"_product", (PyCFunction)product, METH_VARARGS, NULL},
    {0},
};

static PyType_Slot slots[] = {
    {Py_tp_new, frame_new},
    {Py_tp_dealloc, frame_free},
    {Py_tp_getset, properties},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec py_frame_spec = {"spinlift._core.Frame", sizeof(py_frame), 0,
                             Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
