/* The parts of _core.Multivector. multivector.c puts the type together from them. */
#ifndef SPINLIFT_PYTHON_MULTIVECTOR_H
#define SPINLIFT_PYTHON_MULTIVECTOR_H

#include "objects.h"

#include "spin/arrays/functions.h"

/* ---- operators.c ---- */

/* A new multivector that is zero. The type is Multivector or a subclass. */
py_multivector *py_multivector_zero(PyTypeObject *type, py_algebra *owner);

/* The object as a multivector in the algebra of model, as a new reference. A real number becomes a
 * scalar, and any other object gives NotImplemented. */
PyObject *py_operand(const py_multivector *model, PyObject *object);

/* The value of left OPERATOR right, where at least one of them is a multivector. If the other
 * is no number either, the answer is that of x._with_array(name, left, right). */
PyObject *py_operate(const char *name, clifford_bilinear *operation, PyObject *left,
                     PyObject *right);

/* ---- functions.c ---- */

/* x._compute(name, other=x, number=0) is the named function of the library. */
PyObject *py_compute(py_multivector *self, PyObject *arguments);

/* x._split() is the list of a bivector's commuting simple parts. */
PyObject *py_split(py_multivector *self, PyObject *unused);

/* ---- coefficients.c ---- */

/* algebra._from_row(class, layout, row) is the multivector with those coefficients. It is None
 * unless the row is a list of numbers or an array of doubles, and has the right length. */
PyObject *py_from_row(py_algebra *self, PyObject *const *arguments, Py_ssize_t count);

/* x._to_row(layout) is the array of the coefficients. It is None if that would be too
 * long, or has no place for some term. */
PyObject *py_to_row(py_multivector *self, PyObject *argument);

/* ---- arrays.c ---- */

/* The methods _table, _table_of_entries, _entries and _formula of an algebra. */
PyObject *py_table(py_algebra *self, PyObject *arguments);
PyObject *py_table_of_entries(py_algebra *self, PyObject *arguments);
PyObject *py_formula(py_algebra *self, PyObject *arguments);
PyObject *py_entries(py_algebra *self, PyObject *capsule);

#endif
