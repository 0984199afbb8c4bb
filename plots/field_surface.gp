# Turning the box widens it, so its margins are narrower than a flat frame's.
set lmargin at screen 0.25; set rmargin at screen 0.83
set bmargin at screen (row + 0.31)/rows; set tmargin at screen (row + 0.81)/rows
set view 55, 335, 1, 0.85
set xyplane 0.22
set border 1 + 2 + 4 + 8 + 16 back
set grid x y z lc rgb '#BBBBBB' lw 0.6 dt 1
set xtics out nomirror offset 0.4, -0.4; set ytics out nomirror offset -0.8, -0.2
set ztics out nomirror offset 0.5, 0
unset mxtics; unset mytics; unset mztics
set xlabel offset 0, -0.6
set ylabel norotate offset -1, -0.3
set pm3d depthorder
splot $field nonuniform matrix using 2:1:3 with pm3d
