# An invisible panel that covers the page, and draws nothing but its key.
unset border; unset tics
set lmargin at screen 0; set rmargin at screen 1; set bmargin at screen 0; set tmargin at screen 1
set xrange [0:1]; set yrange [0:1]
set key left top vertical Left reverse samplen 3 spacing 1.15 font ",10"
set style fill solid 1 border lc rgb 0xAAAAAA
