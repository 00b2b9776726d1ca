/* The functions of one or two multivectors, which the Python class calls by name. */
#include "multivector.h"

typedef const clifford_algebra *algebra_in;
typedef const clifford_multivector *value_in;
typedef clifford_multivector *value_out;

/* Exactly one of the pointers is set. The last two are for functions whose value is a number. */
typedef struct function {
    const char *name;
    clifford_status (*constant)(algebra_in, value_out);
    clifford_status (*unary)(algebra_in, value_out, value_in);
    clifford_bilinear *binary;
    clifford_status (*unary_with_number)(algebra_in, value_out, value_in, double);
    clifford_status (*binary_with_number)(algebra_in, value_out, value_in, value_in, double);
    clifford_status (*measure)(algebra_in, double *, value_in);
    clifford_status (*measure_pair)(algebra_in, double *, value_in, value_in);
} function;

static clifford_status grade_part(algebra_in algebra, value_out out, value_in x, double grade) {
    const bool exists = grade >= 0 && grade <= CLIFFORD_MAX_BLADE_AXES;
    return exists ? clifford_grade_part(algebra, out, x, (unsigned)grade) : CLIFFORD_OK;
}

static const function functions[] = {
    {"coefficient_norm", .measure = clifford_coefficient_norm},
    {"commutator", .binary = clifford_commutator},
    {"conjugate", .unary = clifford_conjugate},
    {"down", .unary = clifford_conformal_down},
    {"dual", .unary = clifford_dual},
    {"exp", .unary = spin_multivector_exp},
    {"grade", .unary_with_number = grade_part},
    {"interpolate", .binary_with_number = spin_interpolate},
    {"inverse", .unary = clifford_inverse},
    {"involute", .unary = clifford_grade_involution},
    {"log", .unary = spin_multivector_log},
    {"ni", .constant = clifford_conformal_infinity},
    {"no", .constant = clifford_conformal_origin},
    {"norm", .measure = clifford_norm},
    {"norm_squared", .measure = clifford_norm_squared},
    {"normalize", .unary = spin_multivector_normalize},
    {"power", .unary_with_number = spin_multivector_power},
    {"prune", .unary_with_number = clifford_prune},
    {"reverse", .unary = clifford_reverse},
    {"sandwich", .binary = clifford_sandwich},
    {"scalar_product", .measure_pair = clifford_scalar_product},
    {"undual", .unary = clifford_undual},
    {"up", .unary = clifford_conformal_up},
};

static const function *find(const char *name) {
    for (size_t k = 0; k < sizeof functions / sizeof *functions; k++)
        if (strcmp(functions[k].name, name) == 0)
            return &functions[k];
    PyErr_Format(PyExc_ValueError, "no function is named '%.64s'", name);
    return NULL;
}

static clifford_status scalar_product(algebra_in algebra, value_out out, value_in a, value_in b) {
    clifford_term scalar = {0, 0};
    const clifford_status status = clifford_scalar_product(algebra, &scalar.value, a, b);
    return status ? status : clifford_from_terms(algebra, out, 1, &scalar);
}

clifford_bilinear *py_find_product(const char *name) {
    static const function products[] = {
        {"mul", .binary = clifford_product},
        {"xor", .binary = clifford_outer_product},
        {"and", .binary = clifford_regressive_product},
        {"or", .binary = clifford_inner_product},
        {"lshift", .binary = clifford_left_contraction},
        {"rshift", .binary = clifford_right_contraction},
        {"commutator", .binary = clifford_commutator},
        {"scalar_product", .binary = scalar_product},
    };
    for (size_t k = 0; k < sizeof products / sizeof *products; k++)
        if (strcmp(products[k].name, name) == 0)
            return products[k].binary;
    return NULL;
}

static PyObject *measure(const function *f, const py_multivector *a, const py_multivector *b) {
    double value;
    const clifford_status status =
        f->measure ? f->measure(a->owner->algebra, &value, a->value)
                   : f->measure_pair(a->owner->algebra, &value, a->value, b->value);
    return status ? py_refuse(status) : PyFloat_FromDouble(value);
}

static clifford_status call(const function *f, algebra_in algebra, value_out out, value_in a,
                            value_in b, double number) {
    if (f->constant)
        return f->constant(algebra, out);
    if (f->unary)
        return f->unary(algebra, out, a);
    if (f->binary)
        return f->binary(algebra, out, a, b);
    if (f->unary_with_number)
        return f->unary_with_number(algebra, out, a, number);
    return f->binary_with_number(algebra, out, a, b, number);
}

static PyObject *evaluate(const function *f, const py_multivector *a, const py_multivector *b,
                          double number) {
    if (f->measure || f->measure_pair)
        return measure(f, a, b);
    py_multivector *out = py_multivector_zero(a->base.ob_type, a->owner);
    if (!out)
        return NULL;
    clifford_status status;
    WITHOUT_GIL(status = call(f, a->owner->algebra, out->value, a->value, b->value, number));
    return py_result(out, status);
}

PyObject *py_compute(py_multivector *self, PyObject *arguments) {
    const char *name;
    PyObject *given = (PyObject *)self;
    double number = 0;
    if (!PyArg_ParseTuple(arguments, "s|Od", &name, &given, &number))
        return NULL;
    const function *f = find(name);
    PyObject *other = f ? py_operand(self, given) : NULL;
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
