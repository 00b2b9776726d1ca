/* Which lists of factors a form can hold. */
#include "bases/basis.h"

clifford_status bases_check_component(const bases_projector *projector,
                                      const spin_factors *factors) {
    bool odd = false, negative = false;
    for (size_t k = 0; k < factors->count; k++)
        if (factors->items[k].kind == SPIN_REFLECTION) {
            odd = !odd;
            negative ^= projector->algebra->metric[factors->items[k].plane[0] - 1] == '-';
        }
    if (odd && !bases_holds_odd(projector))
        return CLIFFORD_REFLECTION;
    return negative && projector->form == BASES_COMPACT ? CLIFFORD_TIME_REVERSED : CLIFFORD_OK;
}
