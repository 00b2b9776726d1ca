# Prints the multiplication table of a double group. The first file holds its n rotors as rows, and
# the second their n * n products. A product is named k if it is rotor k, and -k if it is its negative.
NR == FNR {
    n = NR
    for (column = 1; column <= NF; column++)
        rotor[n, column] = $column
    next
}
{
    for (k = 1; k <= n; k++) {
        cosine = 0
        for (column = 1; column <= NF; column++)
            cosine += $column * rotor[k, column]
        if (cosine * cosine > 0.99)
            printf "%3d%s", (cosine > 0 ? k : -k), (FNR % n ? "" : "\n")
    }
}
