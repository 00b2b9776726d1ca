/* The tables of verbs and flags. The parser and the help both read them, so they cannot
 * disagree. A new flag also goes into completion.bash, docs/command.md and docs/spinlift.1,
 * which a test checks. */
#include "args/options.h"

const cli_verb_entry cli_verbs[CLI_VERBS] = {
    [CLI_LIFT] =
        {"lift", "[FILE...]", "matrices to the rotors that cover them",
         "The rotor R of a matrix X has R e_j R^-1 = sum_i X[i][j] e_i. Of R and -R, it is "
         "the one whose first term is positive. With no signature, a plainly orthogonal "
         "matrix is taken as (n,0).",
         "echo '0.8 -0.6  0.6 0.8' | spinlift lift -s 2,0"},
    [CLI_COVER] =
        {"cover", "[FILE...]", "rotors to their matrices",
         "Reads each form that lift writes, odd versors too; --given must repeat lift's --as. "
         "A versor that is only scaled is normalised; anything else is refused.",
         "echo '0.8 - 0.6*e12' | spinlift cover -s 3,0"},
    [CLI_POLAR] = {"polar", "[FILE...]", "matrices to their polar factors, X = V P",
                   "Writes the orthogonal V, the positive definite P and the symmetric logarithm "
                   "of P. With --as rotor, compact or full it writes the lifts of V and P. With "
                   "--given compact or full it splits a matrix of the spin group.",
                   "spinlift random -s 3,1 | spinlift polar -s 3,1"},
    [CLI_LOG] = {"log", "[FILE...]", "matrices to the bivectors of their rotors",
                 "Writes a bivector B such that exp(B) covers the matrix. It holds half of each "
                 "angle.",
                 "echo '0.8 -0.6  0.6 0.8' | spinlift log -s 2,0"},
    [CLI_EXP] = {"exp", "[FILE...]", "bivectors to the matrices that their rotors cover",
                 "Writes the matrix that exp(B) covers, and so undoes log.",
                 "echo '0.25*e12 + 0.5*e34' | spinlift exp -s 3,1"},
    [CLI_FIT] =
        {"fit", "[FILE...]", "pairs of vectors to the rotor that fits them best",
         "Each line holds a vector a, then its image b, and may end with a weight w. Writes "
         "the rotor whose matrix X makes the sum of w |X a - b|^2 least, in any form of "
         "lift, and notes the residual. With --rigid it fits a pose to points.",
         "echo '1 0 0  0.28 0.96 0' | spinlift fit --as quaternion"},
    [CLI_BASIS] = {"basis", "", "the one-vectors as matrices",
                   "Writes the matrices in which lift --as full works. With --basis it checks "
                   "those, and says whether they have the properties BP1 and BP2.",
                   "spinlift basis -s 2,1"},
    [CLI_EVAL] = {"eval", "[EXPRESSION]", "a calculator for multivectors",
                  "Has + - * /, ^ (outer), << and >> (contractions), | (inner), & (regressive), ~ "
                  "(reverse), parentheses, pi, variables (x = ...; ...), and functions such as "
                  "inverse, exp, log, sqrt, dual and grade. With no expression it reads one a "
                  "line from standard input.",
                  "spinlift eval -s 3,0 'R = exp(-pi/4*e12); R*e1*~R'"},
    [CLI_RANDOM] = {"random", "", "random matrices of the group",
                    "Each is a uniform rotation, boosts, and another uniform rotation.",
                    "spinlift random -s 3,1 --count 2 --seed 7 --rapidity 0.5"},
};

/* Sets of verbs, as bit masks, to say which verbs take a flag. */
enum {
    LIFT = 1 << CLI_LIFT,
    COVER = 1 << CLI_COVER,
    POLAR = 1 << CLI_POLAR,
    LOG = 1 << CLI_LOG,
    EXP = 1 << CLI_EXP,
    FIT = 1 << CLI_FIT,
    BASIS = 1 << CLI_BASIS,
    EVAL = 1 << CLI_EVAL,
    RANDOM = 1 << CLI_RANDOM,
    LIFTERS = LIFT | FIT,
    CONVERTERS = LIFT | COVER | POLAR | LOG | EXP,
    ALL = (1 << CLI_VERBS) - 1
};

const cli_flag_entry cli_flags[CLI_FLAGS] = {
    [CLI_FLAG_SIGNATURE] = {"signature", "P,Q[,R]", 's', ALL,
                            "P axes that square to +1, then Q to -1, then R to 0"},
    [CLI_FLAG_METRIC] = {"metric", "SIGNS", 0, ALL,
                         "the squares in any order, such as -+++ or 0+++"},
    [CLI_FLAG_FRAME] = {"frame", "FILE", 0, ALL & ~BASIS,
                        "matrices and vectors are in the frame whose vectors are the rows of FILE, "
                        "such as a lattice; rotors stay on the axes"},
    [CLI_FLAG_GRAM] = {"gram", "FILE", 0, ALL & ~POLAR,
                       "the inner products of e1, e2 and so on, in place of a signature"},
    [CLI_FLAG_FIRST_AXIS] = {"first-axis", "N", 0, ALL,
                             "name the axes from 0, as in e0 and e01, or from 1 (the default)"},
    [CLI_FLAG_AS] = {"as", "FORM", 0, LIFTERS | POLAR,
                     "the form to write: rotor, compact or full; except for polar, also factors, "
                     "quaternion, dual-quaternion or tum"},
    [CLI_FLAG_GIVEN] = {"given", "FORM", 0, COVER | POLAR,
                        "the form to read: compact or full; for cover also rotor (the default), "
                        "factors, quaternion, dual-quaternion or tum"},
    [CLI_FLAG_ORDER] = {"order", "ORDER", 0, LIFTERS | COVER,
                        "of a quaternion: wxyz (the default) or xyzw"},
    [CLI_FLAG_BASIS] = {"basis", "BASIS", 0, LIFTERS | COVER | POLAR | BASIS,
                        "the one-vectors of spin matrices: dirac, weyl, majorana, jordan-wigner, "
                        "or a file such as the verb basis writes"},
    [CLI_FLAG_METHOD] = {"method", "METHOD", 0, LIFT, "givens (the default) or polar"},
    [CLI_FLAG_ADJACENT] = {"adjacent", NULL, 0, LIFTERS,
                           "with --as factors: only planes of adjacent axes, in at most n layers"},
    [CLI_FLAG_STEPS] = {"steps", NULL, 0, LIFT,
                        "show the steps of each lift: the Givens factors, their bivectors, the "
                        "exponentials of those, and the product"},
    [CLI_FLAG_PIN] = {"pin", NULL, 0, LIFT | COVER,
                      "allow all of O(p,q), with reflections and time reversal"},
    [CLI_FLAG_PROPER] = {"proper", NULL, 0, LIFT | POLAR | LOG,
                         "first negate each matrix of determinant -1, in an odd number of axes"},
    [CLI_FLAG_RIGID] = {"rigid", NULL, 0, LIFTERS | COVER | LOG | EXP | RANDOM,
                        "matrices are poses [A t], under a metric with one null axis; the form "
                        "quaternion then starts with tx ty tz"},
    [CLI_FLAG_CONTINUOUS] = {"continuous", NULL, 0, LIFT,
                             "give each result the sign that is nearest the one before"},
    [CLI_FLAG_NEAREST] =
        {"nearest", NULL, 0, LIFT | POLAR | LOG,
         "first move each matrix to the group, and say how far the worst one moved"},
    [CLI_FLAG_TRANSPOSE] = {"transpose", NULL, 0, CONVERTERS,
                            "matrices hold the images of the axes as rows"},
    [CLI_FLAG_INVERT] = {"invert", NULL, 0, LIFT | COVER,
                         "write the inverse motion, as COLMAP's world-to-camera poses need"},
    [CLI_FLAG_BLADES] = {"blades", "NAME,...", 0, LIFTERS,
                         "write only these coefficients, in any number of axes"},
    [CLI_FLAG_SIGN_LOG] = {"sign-log", NULL, 0, LIFTERS,
                           "write each of the --blades as a sign and a natural logarithm, which "
                           "cannot underflow"},
    [CLI_FLAG_TOL] = {"tol", "T", 0, LIFT | COVER | POLAR | LOG,
                      "the largest defect that is accepted (default 0.01)"},
    [CLI_FLAG_KEY] = {"key", "NAME", 0, CONVERTERS | FIT,
                      "read only what stands under this label, or under this name in JSON or YAML"},
    [CLI_FLAG_COLUMNS] =
        {"columns", "LIST", 0, CONVERTERS | FIT,
         "read only these columns, by number from 1 or by name, such as 1-3,5-7,9-11"},
    [CLI_FLAG_CARRY] =
        {"carry", "LIST", 0, CONVERTERS,
         "copy these columns, such as stamps and names, to the front of each result"},
    [CLI_FLAG_KEEP_GOING] = {"keep-going", NULL, 0, CONVERTERS | EVAL,
                             "write nan or null for a refused item and go on; exit 1 at the end"},
    [CLI_FLAG_COUNT] = {"count", "N", 0, RANDOM, "the number of matrices (default 1)"},
    [CLI_FLAG_SEED] = {"seed", "S", 0, RANDOM, "a whole number that makes the run repeatable"},
    [CLI_FLAG_RAPIDITY] = {"rapidity", "B", 0, RANDOM, "of the largest boost (default 1)"},
    [CLI_FLAG_TO] = {"to", "FORMAT", 0, ALL,
                     "text, json, csv, npy, or rows for one item a line (default: by the extension "
                     "of -o, or text)"},
    [CLI_FLAG_DIGITS] = {"digits", "N", 0, ALL,
                         "round to N significant digits, from 1 to 17 (default: as many as read "
                         "back exactly)"},
    [CLI_FLAG_OUTPUT] = {"output", "FILE", 'o', ALL,
                         "write to FILE, which is replaced only when all is written"},
    [CLI_FLAG_HELP] = {"help", NULL, 'h', ALL, "show this help"},
};
