/* Plain matrix arithmetic that shares nothing with the library. Results need no freeing. */
#ifndef SPINLIFT_TESTS_SPIN_MATRIX_H
#define SPINLIFT_TESTS_SPIN_MATRIX_H

#include "tests/support/support.h"

#include <spinlift/bases.h>

typedef struct spin_matrix {
    bases_field field;
    size_t size, length;
    double *entries;
} spin_matrix;

/* The caller frees it. */
bases_basis *default_basis(const char *metric);

/* A matrix X of the group. */
double *random_matrix(const char *metric, uint64_t *seed, double rapidity);

/* Factors in any planes and in any order. If reflections is set, about one in eight is one. */
spin_factors *random_factors(const char *metric, uint64_t *seed, size_t count, bool reflections);

/* Doubles between -1 and 1. */
double *random_doubles(uint64_t *seed, size_t count);

/* out += ab, for entries of one field. */
void entry_add_product(bases_field field, double *out, const double *a, const double *b);

/* The next two functions give a matrix of zeros. */
spin_matrix matrix_new(const bases_basis *basis, bases_form form);
spin_matrix matrix_like(spin_matrix a);

spin_matrix matrix_identity(spin_matrix like);
spin_matrix matrix_product(spin_matrix a, spin_matrix b);
spin_matrix matrix_sum(double s, spin_matrix a, double t, spin_matrix b);
spin_matrix matrix_adjoint(spin_matrix a);
spin_matrix matrix_of_axis(const bases_basis *basis, size_t axis); /* counted from 0 */
spin_matrix matrix_of(const bases_basis *basis, bases_form form, const clifford_multivector *x);

double matrix_largest(spin_matrix a);
double matrix_gap(spin_matrix a, spin_matrix b);
double matrix_distance_up_to_sign(spin_matrix a, spin_matrix b);

/* Checks on one algebra that the projector is linear and multiplicative, and can be undone. */
void check_projector(const char *metric, const bases_basis *basis, bases_form form);

/* Checks both lifts of X against the matrix of its versor, sign included, and covers that. */
void check_lift(const char *metric, const bases_basis *basis, bases_form form, const double *x);

#endif
