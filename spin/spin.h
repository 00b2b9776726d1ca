/* The double cover of SO+(p,q) by Spin+(p,q), in both directions. Programs include this header,
 * which gathers those below.
 *
 * A rotor R covers the matrix X when R e_j R^-1 = sum_i X[i][j] e_i. An odd versor acts with a
 * minus sign. A matrix is n*n doubles, by rows. Under null axes, X leaves each null axis fixed.
 * The rules at the top of clifford.h hold here too. Arrays may not overlap unless a function says
 * so. Functions marked LAPACK need BLAS and LAPACK in a static link; the others need only libm. */
#ifndef SPINLIFT_SPIN_H
#define SPINLIFT_SPIN_H

#include "batches.h" /* arithmetic on whole arrays of rotors */
#include "factors.h" /* rotors as lists of Givens factors */
#include "lift.h"    /* lift and cover; start here */
#include "poses.h"   /* poses, quaternions, paths and drifted matrices */
#include "rotors.h"  /* exp, log and powers of one multivector */

#endif
