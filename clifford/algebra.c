/* Makes an algebra from its signature, with the tables that its products need. */
#include "clifford/algebra.h"

#include "clifford/span.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The general methods keep their error bounds by the extra digits of long double. */
#if LDBL_MANT_DIG <= DBL_MANT_DIG && !defined CLIFFORD_ALLOW_NARROW_LONG_DOUBLE
#error "long double is no wider than double here, so some results would be silently wrong. \
To build anyway, set CPPFLAGS=-DCLIFFORD_ALLOW_NARROW_LONG_DOUBLE"
#endif

bool clifford_small_metric_of(const clifford_algebra *algebra, clifford_small_metric *out,
                              clifford_blade axes) {
    out->n = out->negative = out->null = 0;
    out->squares[0] = 1;
    for (; axes && out->n < CLIFFORD_SMALL_AXES; axes &= axes - 1) {
        const int square = clifford_axis_square(algebra, clifford_low_axis(axes));
        const unsigned axis = 1U << out->n++;
        out->negative |= square < 0 ? axis : 0;
        out->null |= square == 0 ? axis : 0;
        for (unsigned others = 0; others < axis; others++)
            out->squares[axis | others] = square * out->squares[others];
    }
    return !axes && out->n >= 2;
}

static void prepare_small_product(clifford_algebra *algebra) {
    const clifford_blade last = algebra->all % CLIFFORD_SMALL_BLADES;
    for (clifford_blade left = 0; left <= last; left++)
        for (clifford_blade result = 0; result <= last; result++)
            algebra->small_sign[left][clifford_blade_is_odd(result)][result >> 1] =
                clifford_blade_sign(algebra, left, left ^ result);
}

static void prepare_dense_product(clifford_algebra *algebra) {
    for (clifford_blade left = 0; left < CLIFFORD_TILE; left++)
        for (clifford_blade right = 0; right < CLIFFORD_TILE; right++)
            algebra->tile_sign[left][left ^ right] = clifford_blade_sign(algebra, left, right);
    for (clifford_blade tile = 0; tile < CLIFFORD_TABLED_TILES; tile++) {
        const clifford_blade left = tile * CLIFFORD_TILE;
        for (clifford_blade right = 0; right < CLIFFORD_TABLED_TILES * CLIFFORD_TILE; right++)
            algebra->start_sign[tile][left ^ right] = clifford_blade_sign(algebra, left, right);
    }
    clifford_span whole = {.rank = algebra->n, .leading = algebra->all};
    for (unsigned k = 0; k < algebra->n; k++)
        whole.generator[k] = (clifford_blade)1 << k;
    clifford_representation_init(&algebra->representation, algebra, &whole);
}

clifford_status clifford_algebra_from_metric(clifford_algebra **out, const char *metric) {
    if (!out)
        return CLIFFORD_BAD_ARGUMENT;
    *out = NULL;
    if (!metric || !*metric || metric[strspn(metric, "+-0")])
        return CLIFFORD_BAD_ARGUMENT;
    const size_t n = strlen(metric);
    if (n > CLIFFORD_MAX_AXES)
        return CLIFFORD_TOO_MANY_AXES;
    clifford_backend backend;
    CLIFFORD_TRY(clifford_backend_choose(&backend));

    clifford_algebra *algebra = calloc(1, sizeof *algebra + n + 1);
    if (!algebra)
        return CLIFFORD_NO_MEMORY;
    memcpy(algebra->metric, metric, n + 1);
    algebra->n = (unsigned)n;
    algebra->first_axis = 1;
    algebra->backend = backend;
    for (size_t k = 0; k < n; k++) {
        const clifford_blade bit = k < CLIFFORD_MAX_BLADE_AXES ? (clifford_blade)1 << k : 0;
        algebra->all |= bit;
        if (metric[k] == '+') {
            algebra->p++;
        } else if (metric[k] == '-') {
            algebra->q++;
            algebra->negative |= bit;
        } else {
            algebra->r++;
            algebra->null |= bit;
        }
    }
    prepare_small_product(algebra);
    clifford_small_metric_of(algebra, &algebra->small, algebra->all);
    if (n <= CLIFFORD_DENSE_BITS)
        prepare_dense_product(algebra);
    *out = algebra;
    return CLIFFORD_OK;
}

clifford_status clifford_algebra_new(clifford_algebra **out, unsigned p, unsigned q, unsigned r) {
    if (!out)
        return CLIFFORD_BAD_ARGUMENT;
    *out = NULL;
    if ((uint64_t)p + q + r > CLIFFORD_MAX_AXES)
        return CLIFFORD_TOO_MANY_AXES;
    char metric[CLIFFORD_MAX_AXES + 1];
    memset(metric, '+', p);
    memset(metric + p, '-', q);
    memset(metric + p + q, '0', r);
    metric[p + q + r] = '\0';
    return clifford_algebra_from_metric(out, metric);
}

clifford_status clifford_algebra_name_axes_from(clifford_algebra **out,
                                                const clifford_algebra *algebra, unsigned first) {
    CLIFFORD_TRY(clifford_algebra_from_metric(out, algebra && first <= 1 ? algebra->metric : NULL));
    (*out)->first_axis = first;
    return CLIFFORD_OK;
}

void clifford_algebra_free(clifford_algebra *algebra) {
    free(algebra);
}

unsigned clifford_algebra_axes(const clifford_algebra *algebra) {
    return algebra ? algebra->n : 0;
}

unsigned clifford_algebra_first_axis(const clifford_algebra *algebra) {
    return algebra ? algebra->first_axis : 1;
}

const char *clifford_algebra_metric(const clifford_algebra *algebra) {
    return algebra ? algebra->metric : "";
}

const char *clifford_algebra_backend(const clifford_algebra *algebra) {
    return algebra ? clifford_backend_name(algebra->backend) : "";
}
