/* The list of formulas, and their general method. It reads an element into a multivector, calls the
 * function for single multivectors, and writes the result on the formula's blades. */
#include "spin/arrays/formula.h"

#include "clifford/norms.h"
#include "clifford/unit_norm.h"
#include "spin/spin.h"

#include <stdlib.h>
#include <string.h>

/* A stray is a term of the result that has no place among the formula's blades. It is dropped if it
 * is under some share of the result, and otherwise the element is refused. */
typedef enum stray_rule {
    DROP_ROUNDING, /* only that of the function itself */
    DROP_NOTHING,
    DROP_NOISE, /* that of the steps that led to the operand too */
    DROP_DRIFT  /* what comes from a versor that is within the default tolerance */
} stray_rule;

static const double ROUNDING_SHARE = 1e-10;

typedef const clifford_multivector *value_in;

/* What a formula adds to the function of the same name. */
typedef struct spin_definition {
    const char *name;
    spin_preparation *blades; /* NULL if the list of the result is given */
    clifford_kernel *tuned;   /* one that serves every list of blades, or NULL */
    stray_rule strays;
    spin_preparation *choose_tiers; /* for the lists at hand, or NULL */
} definition;

static clifford_status just_a_scalar(spin_formula *f) {
    return clifford_set_scalar(&f->result, 1);
}

static clifford_tier tier_of(clifford_kernel *kernel) {
    return (clifford_tier){NULL, CLIFFORD_ONE_COPY(kernel), CLIFFORD_BLOCK_ITEMS,
                           SPIN_FORMULA_COST};
}

/* A closed form serves if no two blades commute, but for the scalar. Bivectors in a few axes are
 * quicker still as rotors. */
static clifford_status choose_exp(spin_formula *f) {
    bool is_simple = true, are_planes = f->algebra->n <= CLIFFORD_SMALL_AXES && f->algebra->n > 1;
    for (size_t i = 1; is_simple && i < f->result.count; i++) {
        const clifford_blade a = f->result.terms[i].blade;
        are_planes &= clifford_blade_grade(a) == 2;
        for (size_t j = 1; j < i; j++)
            is_simple &= a & f->result.terms[j].blade & f->algebra->null ||
                         clifford_blades_anticommute(a, f->result.terms[j].blade);
    }
    f->operation.tiers[0] =
        tier_of(is_simple && !are_planes ? spin_simple_exps : spin_exp_by_rotors);
    return CLIFFORD_OK;
}

static const definition definitions[] = {
    {"coefficient_norm", just_a_scalar, .tuned = spin_coefficient_norms},
    {"divide", .tuned = spin_quotients},
    {"down", .tuned = spin_points_down},
    {"exp", spin_blades_of_series, .choose_tiers = choose_exp},
    {"interpolate", spin_blades_of_path, .tuned = spin_interpolate_by_rotors},
    {"inverse", spin_blades_of_inverse, .choose_tiers = spin_make_versor_tables},
    {"keep", .tuned = spin_kept_blades, DROP_NOTHING},
    {"log", spin_blades_of_series, .tuned = spin_log_by_rotors},
    {"norm", just_a_scalar, .tuned = spin_norms},
    {"normalize", spin_blades_of_unit, .tuned = spin_normalize_by_rotors},
    {"power", spin_blades_of_series, .tuned = spin_power_by_rotors},
    {"sandwich", spin_blades_of_sandwich, .strays = DROP_DRIFT, spin_make_versor_tables},
    {"trim", .tuned = spin_trimmed_blades, DROP_NOISE},
    {NULL, .blades = spin_blades_of_product}, /* any product that is too large for a table */
};

static bool has_b(const spin_function *function) {
    return function->binary || function->binary_with_number;
}

static bool has_t(const spin_function *function) {
    return function->unary_with_number || function->binary_with_number;
}

static clifford_status write_result(const clifford_block *item, value_in result, value_in b) {
    const spin_formula *f = item->setting->context;
    const stray_rule rule = f->definition->strays;
    const double shares[] = {ROUNDING_SHARE, 0, spin_stray_share(item), SPIN_DEFAULT_TOLERANCE};
    /* A sandwich or a logarithm may cancel, and keeps the errors of something as large as b or 1.
     */
    const double least =
        f->function->unary == spin_multivector_log ? 1 : fabs(clifford_largest_term(b).value);
    const double size = fmax(fabs(clifford_largest_term(result).value), least);
    /* A translation adds no rounding to the terms without a null axis, and must not hide one. */
    const double non_null_size =
        rule == DROP_ROUNDING ? fmax(clifford_largest_like(f->algebra, result, 0), least) : size;
    memset(item->out[0], 0, f->result.count * sizeof *item->out[0]);
    for (size_t k = 0; k < result->count; k++) {
        const clifford_term term = result->terms[k];
        const size_t place = clifford_place_of(&f->result, term.blade);
        const double beside = term.blade & f->algebra->null ? size : non_null_size;
        if (place != CLIFFORD_NOT_LISTED)
            item->out[0][place] = term.value;
        else if (fabs(term.value) > shares[rule] * beside)
            return rule == DROP_DRIFT ? CLIFFORD_NOT_VERSOR : CLIFFORD_WRONG_GRADE;
    }
    return CLIFFORD_OK;
}

/* Whether rounding to floats may have changed a conformal point's weight by over the tolerance. */
static bool has_lost_weight(const clifford_block *item, value_in point) {
    const clifford_blade all = item->setting->algebra->all, minus = all ^ all >> 1;
    const double last = clifford_multivector_coefficient(point, minus);
    const double weight = last - clifford_multivector_coefficient(point, minus / 2);
    return item->setting->flags & SPIN_FROM_FLOATS &&
           FLT_EPSILON * fabs(last) > SPIN_DEFAULT_TOLERANCE * fabs(weight);
}

static clifford_status compute_one(const clifford_block *item) {
    const spin_formula *f = item->setting->context;
    const bool is_binary = has_b(f->function);
    const double t = has_t(f->function) ? *item->in[is_binary ? 2 : 1] : 0;
    CLIFFORD_TEMPORARY clifford_multivector a = {0}, b = {0}, result = {0};
    if (!isfinite(t))
        return CLIFFORD_NOT_FINITE;
    CLIFFORD_TRY(clifford_read_element(&a, &f->a, item->in[0]));
    if (f->function->unary == clifford_conformal_down && has_lost_weight(item, &a))
        return CLIFFORD_ZERO_DIVISOR;
    if (is_binary)
        CLIFFORD_TRY(clifford_read_element(&b, &f->b, item->in[1]));
    CLIFFORD_TRY(spin_call_function(f->function, f->algebra, &result, &a, &b, t));
    return write_result(item, &result, &b);
}

/* ---- The record ---- */

#define FORMULA ((const spin_formula *)setting->context)
CLIFFORD_ITEM_TYPE(static, a_type, "multivector", 1, FORMULA->a.count);
CLIFFORD_ITEM_TYPE(static, b_type, "multivector", 1, FORMULA->b.count);
CLIFFORD_ITEM_TYPE(static, t_type, "number", 1, 1);
CLIFFORD_ITEM_TYPE(static, result_type, "multivector", 1, FORMULA->result.count);

static clifford_operation record_of(const spin_function *function, const definition *d) {
    clifford_operation record = {
        function->name, {&a_type}, {&result_type}, "formula", .general = compute_one};
    if (has_b(function))
        record.in[1] = &b_type;
    if (has_t(function))
        record.in[has_b(function) ? 2 : 1] = &t_type;
    if (d->tuned)
        record.tiers[0] = tier_of(d->tuned);
    return record;
}

/* A given list keeps its order. It is that of a for a quotient by t, and otherwise that of b. */
static clifford_status prepare(spin_formula *f) {
    const definition *d = f->definition;
    if (!d->blades)
        return clifford_copy(f->algebra, &f->result, has_t(f->function) ? &f->a : &f->b);
    const clifford_status status = d->blades(f);
    clifford_list_terms(&f->result);
    return status || !d->choose_tiers ? status : d->choose_tiers(f);
}

clifford_status spin_formula_new(const clifford_algebra *algebra, spin_formula **out,
                                 const char *name, size_t a_count, const clifford_blade *a_blades,
                                 size_t b_count, const clifford_blade *b_blades) {
    const definition *d = definitions;
    while (d->name && strcmp(d->name, name) != 0)
        d++;
    const spin_function *function = spin_find_function(name);
    if (!function || (!d->name && !function->binary))
        return CLIFFORD_BAD_ARGUMENT;
    spin_formula *f = malloc(sizeof *f);
    if (!f)
        return CLIFFORD_NO_MEMORY;
    *f = (spin_formula){record_of(function, d), function, d, .algebra = algebra};
    clifford_status status = clifford_list_blades(algebra, &f->a, a_count, a_blades);
    f->norm_rounding = clifford_norm_rounding(clifford_non_null_axes(algebra, &f->a));
    if (status || (status = clifford_list_blades(algebra, &f->b, b_count, b_blades)) ||
        (status = prepare(f)))
        spin_formula_free(f);
    else
        *out = f;
    return status;
}

void spin_formula_free(spin_formula *formula) {
    if (!formula)
        return;
    clifford_multivector_clear(&formula->a);
    clifford_multivector_clear(&formula->b);
    clifford_multivector_clear(&formula->result);
    for (size_t k = 0; k < SPIN_VERSOR_TABLES; k++)
        clifford_table_free(formula->tables[k]);
    free(formula);
}
