/* The names that the kinds of Givens factor have in files. The reader and the writer share them. */
#ifndef SPINLIFT_CLI_SUPPORT_FACTOR_NAMES_H
#define SPINLIFT_CLI_SUPPORT_FACTOR_NAMES_H

#include <spinlift/spin.h>

enum { CLI_FACTOR_KINDS = SPIN_REFLECTION + 1 };

static inline const char *cli_factor_name(size_t kind) {
    static const char *const names[CLI_FACTOR_KINDS] = {[SPIN_ROTATION] = "rotation",
                                                        [SPIN_BOOST] = "boost",
                                                        [SPIN_SHEAR] = "shear",
                                                        [SPIN_REFLECTION] = "reflection"};
    return names[kind];
}

#endif
