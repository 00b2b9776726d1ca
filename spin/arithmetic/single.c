/* The functions of one rotor, bivector or matrix. */
#include "spin/explog/general.h"
#include "spin/polar/nearest.h"

clifford_status spin_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                         const clifford_multivector *bivector) {
    return spin_general_exp(algebra, rotor, bivector);
}

clifford_status spin_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                         const clifford_multivector *rotor) {
    return spin_general_log(algebra, bivector, rotor);
}

clifford_status spin_power(const clifford_algebra *algebra, clifford_multivector *out,
                           const clifford_multivector *rotor, double exponent) {
    return spin_general_power(algebra, out, rotor, exponent);
}

clifford_status spin_interpolate(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b,
                                 double t) {
    return spin_general_interpolate(algebra, out, a, b, t);
}

clifford_status spin_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *rotor) {
    return spin_general_normalize(algebra, out, rotor);
}

clifford_status spin_nearest(const clifford_algebra *algebra, double *out, const double *matrix) {
    return spin_general_nearest(algebra, out, matrix);
}

clifford_status spin_sqrt(const clifford_algebra *algebra, clifford_multivector *out,
                          const clifford_multivector *rotor) {
    return spin_power(algebra, out, rotor, 0.5);
}
