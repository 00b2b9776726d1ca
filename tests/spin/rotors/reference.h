/* A reference for the arithmetic on batches, and the cases that it is tested on. It multiplies even
 * multivectors in long double and sums the power series, with no code of the library. */
#ifndef SPINLIFT_TESTS_SPIN_ROTORS_REFERENCE_H
#define SPINLIFT_TESTS_SPIN_ROTORS_REFERENCE_H

#include "tests/support/support.h"

enum { MOST_AXES = 6, MOST_TERMS = 1 << (MOST_AXES - 1) };

typedef struct space {
    char metric[MOST_AXES + 1];
    size_t n, terms, planes; /* the lengths of a vector, a dense rotor and a dense bivector */
    unsigned null;
    signed char sign[2 * MOST_TERMS][2 * MOST_TERMS]; /* of the product of two blades */
} space;

/* An even multivector, in the order of a dense rotor. */
typedef struct even {
    long double at[MOST_TERMS];
} even;

void space_from_metric(space *out, const char *metric);

/* Runs through every metric of two to five axes: each axis positive, negative or null. */
bool space_next(space *out, unsigned *index);
#define EACH_METRIC(s) for (unsigned metric_index = 0; space_next(s, &metric_index);)

even even_from_rotor(const space *s, const double *rotor);
even even_from_bivector(const space *s, const double *bivector);
void even_to_rotor(const space *s, double *rotor, even x);
void even_to_bivector(const space *s, double *bivector, even x);

even even_scaled(even x, long double factor);
even even_reverse(even x);
even even_grade(even x, int grade);
even even_product(const space *s, even a, even b);
even even_exp(const space *s, even x);
void even_apply(const space *s, double *image, even rotor, const double *vector);

/* The sum of the squared coefficients: of all, and of those without a null axis. */
double even_squares(even x);
double even_size(const space *s, even x);

/* |x - exact| / |exact| in units of eps, or the same over the non-null terms if that is larger. It
 * is infinite if x has a NaN. Over all terms, |exact|^2 counts as at least `least`, for a
 * result in which long translations have cancelled. */
double even_error(const space *s, even x, even exact, double least);

/* Each coefficient is uniform within the size. */
even random_bivector(const space *s, uint64_t *seed, double size);

/* One or two planes with angles from a list of awkward ones, on the axes or in a random frame. With
 * the signs of the metric that gives the identity, tiny angles, half-turns and full ones and their
 * neighbours, isoclinic and null bivectors, and large boosts. */
even awkward_bivector(const space *s, uint64_t *seed);

/* Lengthens the translations along the first null axis. A rotor stays a rotor. */
even even_stretched(const space *s, even x, double factor);

#endif
