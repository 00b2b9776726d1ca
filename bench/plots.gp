# Draws time.svg and error.svg from the data of bench/compare.c, in the folder given as argument.
set terminal svg size 560,440 font "sans,13" background "white"
set logscale y
set grid lc rgb "#dddddd" lt 1
set border 3
set tics nomirror
unset mytics
set key below reverse Left samplen 2 height 1.5
set style data linespoints
set linetype 1 lc rgb "#0072b2" lw 2.5 pt 7 ps 0.5
set linetype 2 lc rgb "#d55e00" lw 1.5 pt 5 ps 0.4
set linetype 3 lc rgb "#e69f00" lw 1.5 pt 9 ps 0.5
set linetype 4 lc rgb "#cc79a7" lw 1.5 pt 13 ps 0.5
set linetype 5 lc rgb "#777777" lw 1.5 dt 2

set output ARG1."/time.svg"
set title "Time to lift one rotation"
set xlabel "axes"
set ytics ("1 ns" 1e-9, "100 ns" 1e-7, "10 µs" 1e-5, "1 ms" 1e-3, "100 ms" 1e-1)
set yrange [1e-10:1]
data = ARG1."/time.dat"
plot data using 1:5 lt 4 title "Shirokov, by minors", \
     data using 1:3 lt 2 title "Shirokov, nested", \
     data using 1:4 lt 3 title "nested, unrolled", \
     data using 1:2 lt 1 title "spinlift", \
     data using 1:7 with lines lt 5 title "memset of the result"

set output ARG1."/error.svg"
set title "Worst relative error of the rotor, signature (3,1)"
set xlabel "rapidity"
set ytics 1e-16, 1e4, 1
set format y "10^{%T}"
set yrange [1e-16:3]
data = ARG1."/error.dat"
plot data using 1:3 lt 2 title "nested, published divisor", \
     data using 1:4 lt 3 title "nested, scalar part", \
     data using 1:6 lt 4 title "by minors, scalar part", \
     data using 1:2 lt 1 title "spinlift"
