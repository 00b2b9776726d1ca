/* The parts of _core.Multivector. multivector.c puts the type together from them. */
#ifndef SPINLIFT_PYTHON_MULTIVECTOR_H
#define SPINLIFT_PYTHON_MULTIVECTOR_H

#include "objects.h"

typedef clifford_status py_binary(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *a, const clifford_multivector *b);

/* ---- operators.c ---- */

/* A new multivector that is zero. The type is Multivector or a subclass. */
py_multivector *py_multivector_zero(PyTypeObject *type, py_algebra *owner);

/* The object as a multivector in the algebra of model, as a new reference. A real number becomes a
 * scalar, and any other object gives NotImplemented. */
PyObject *py_operand(const py_multivector *model, PyObject *object);

/* The value of left OPERATOR right, where at least one of them is a multivector. */
PyObject *py_operate(py_binary *operation, PyObject *left, PyObject *right);

py_binary py_divide;

/* ---- functions.c ---- */

/* x._compute(name, other=x, number=0) is the named function of the library. */
PyObject *py_compute(py_multivector *self, PyObject *arguments);

/* x._split() is the list of a bivector's commuting simple parts. */
PyObject *py_split(py_multivector *self, PyObject *unused);

#endif
