/* The built-in one-vectors: the paper's lists, and the steps that reach every other signature. */
#include "bases/word.h"

#include <string.h>

/* A word is spelled as a sign, a unit and its letters, the outermost first. */

static const char *const POSITIVE[] = {
    "",
    "x",
    "z x",
    "z x -iJ",
    "iJ jJ kJ z",
    "iJz jJz kJz zz xz",
    "Iz Ix iIJ jIJ kxJ kzJ",
    "IIz IIx -izIJ JIJ -ixxJ -ixzJ -xJJ",
    "IIIz IIIx -xJIJ -JIIJ -zJzJ -zJxJ zIJJ -xzJJ",
};

static const char *const NEGATIVE[] = {
    "",
    "i",
    "i j",
    "iI jI kz",
    "iI jI kz kx",
    "izI JI ixx ixz xJ",
    "zJI JII xJx xJz xIJ zxJ",
    "IzJI IJII IxJx IxJz IxIJ IzxJ zzzJ",
    "IIzJ IIJI IxxJ IzxJ IJxI IJzx xJzz zJzz",
};

/* Signatures that the paper or custom gives a form of their own; NULL leaves it to the steps. */
static const struct special {
    unsigned p, q;
    const char *full, *compact;
} SPECIAL[] = {
    {1, 1, NULL, "-z"},
    {2, 1, "zz xI JI", "J x"},
    {2, 2, NULL, "Jx -Iz xx"},
    {3, 2, "xII zxI zzz JII zJI", "-Jx -Jz -zI -JJ"},
    {4, 1, "zx -iJI zz xI -zJ", "-kx -J jx z"},
    {2, 0, NULL, "-i"},
    {3, 0, NULL, "iz -J"},
    {3, 1, NULL, "iz -J -x"},
    {4, 0, NULL, "-iz -jz -kz"},
};

/* With lower indices, so that a lift is the S of S^-1 gamma^m S = X^m_n gamma^n. */
static const struct {
    const char *name, *gammas;
} NAMED[] = {
    {"dirac", "zI -Jx iJJ -Jz"},
    {"weyl", "xI -Jx iJJ -Jz"},
    {"majorana", "-ixJ -iIz -iJJ iIx"},
};

static const bases_word X = {.x = 1}, Z = {.z = 1}, J = {.x = 1, .z = 1};

static bases_words spell(const char *text) {
    bases_words words = {0};
    while (*text) {
        bases_word word = {.negative = *text == '-'};
        text += word.negative;
        if (*text >= 'i' && *text <= 'k')
            word.unit = (unsigned)(*text++ - 'i') + 1;
        for (words.letters = 0; *text && *text != ' '; text++, words.letters++) {
            word.x = word.x << 1 | (*text == 'x' || *text == 'J');
            word.z = word.z << 1 | (*text == 'z' || *text == 'J');
        }
        text += *text == ' ';
        words.items[words.count++] = word;
    }
    return words;
}

static bases_word kronecker(bases_word outer, bases_word inner, unsigned inner_letters) {
    outer.x <<= inner_letters;
    outer.z <<= inner_letters;
    return bases_word_product(outer, inner);
}

/* IC2 and IC3, which add eight axes at a time. */
static bases_words definite_words(unsigned count, bool negative) {
    const char *const *lists = negative ? NEGATIVE : POSITIVE;
    if (count <= 8)
        return spell(lists[count]);
    const bases_words old = definite_words(count - 8, negative);
    const bases_word volume = spell(negative ? "JJzz" : "xxJJ").items[0];
    bases_words words = spell(lists[8]);
    for (unsigned k = 0; k < old.count; k++)
        words.items[words.count++] = kronecker(old.items[k], volume, words.letters);
    words.letters += old.letters;
    return words;
}

/* IC1, which adds an axis of each sign. The matrices have the least size that is faithful. */
static bases_words appendix_words(unsigned p, unsigned q) {
    if (p == 0 || q == 0)
        return definite_words(p + q, q > 0);
    const bases_words old = appendix_words(p - 1, q - 1);
    bases_words words = {.count = p + q, .letters = old.letters + 1};
    for (unsigned k = 0; k < old.count; k++)
        words.items[k + (k >= p - 1)] = kronecker(Z, old.items[k], old.letters);
    words.items[p - 1] = kronecker(X, (bases_word){0}, old.letters);
    words.items[p + q - 1] = kronecker(J, (bases_word){0}, old.letters);
    return words;
}

/* An algebra that splits in two, with a diagonal block for each half. The last one-vector is the
 * product of the others in one block, and its negative in the other. */
static bases_words split_words(unsigned p, unsigned q) {
    bases_words words = q ? appendix_words(p, q - 1) : appendix_words(p - 1, 0);
    bases_word product = {0};
    for (unsigned k = 0; k < words.count; k++)
        product = bases_word_product(product, words.items[k]);
    words.items[words.count++] = kronecker(Z, product, words.letters++);
    return words;
}

static struct special special_case(unsigned p, unsigned q) {
    for (size_t k = 0; k < sizeof SPECIAL / sizeof *SPECIAL; k++)
        if (SPECIAL[k].p == p && SPECIAL[k].q == q)
            return SPECIAL[k];
    return (struct special){0};
}

bases_words bases_full_words(unsigned p, unsigned q) {
    const char *text = special_case(p, q).full;
    return text ? spell(text) : appendix_words(p, q);
}

/* The e_1 e_k square to -e_k^2 and anticommute, so they are one-vectors of Cl(q, p - 1). */
bases_words bases_compact_words(unsigned p, unsigned q) {
    const char *text = special_case(p, q).compact;
    if (text)
        return spell(text);
    const bases_words even = (p - q) % 4 ? appendix_words(q, p - 1) : split_words(q, p - 1);
    bases_words words = even;
    for (unsigned k = 0; k < even.count; k++)
        words.items[k] = even.items[(k + q) % even.count];
    return words;
}

bases_words bases_named_words(const char *name) {
    for (size_t k = 0; k < sizeof NAMED / sizeof *NAMED; k++)
        if (strcmp(name, NAMED[k].name) == 0)
            return spell(NAMED[k].gammas);
    return (bases_words){0};
}
