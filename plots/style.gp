# ---- Looks ----
# Okabe and Ito's colours for colour-blind readers, with an indigo in place of their yellow.
blue = 0x0072B2; vermilion = 0xD55E00; green = 0x009E73; purple = 0xCC79A7
orange = 0xE69F00; sky = 0x56B4E9; indigo = 0x332288
black = 0x000000; grey = 0x666666; white = 0xFFFFFF
# Regions differ in lightness too, for print in grey.
tint_stable = 0xCDE4F5; tint_unstable = 0xFFF4E8; tint_absent = 0xCFCFCF
tint_doubtful = 0xBFA5D2; tint_highlight = 0xDDEFE3
# For more series than colours: from indigo at 0, through teal, to ochre at 1.
blend(t, a, b, c) = int(t < 0.5 ? a + (b - a)*2*t : b + (c - b)*(2*t - 1))
ramp(t) = 65536*blend(t, 60, 20, 215) + 256*blend(t, 20, 145, 150) + blend(t, 120, 140, 0)

stroke = 2.2
set dashtype 11 (4, 4);             dashed = 11
set dashtype 12 (6, 3.5, 0.2, 3.5); dot_dash = 12
set dashtype 13 (0.2, 3.5);         dotted = 13
set dashtype 14 (10, 4);            long_dash = 14
set dashtype 15 (6, 3.5, 0.2, 3.5, 0.2, 3.5); dot_dot_dash = 15

square = 5; circle = 7; up = 9; down = 11; diamond = 13; pentagon = 15
open_square = 4; open_circle = 6; open_up = 8; open_down = 10; open_diamond = 12; open_pentagon = 14

arrow_head = "head filled size screen X(3.5), 22 fixed"
patch = "front fillcolor rgb white fillstyle solid 1 noborder"
small = "center front font ',9'"

ticks = "scale 0.8, 0.4 font ',10'"

# Every panel starts from these settings.
new_panel = "unset label; unset arrow; unset object; unset logscale; unset key; unset colorbox; \
    unset xlabel; unset ylabel; unset zlabel; unset cblabel; set xlabel offset 0, lift; \
    set xtics @ticks offset 0, 0.3*lift; set ytics @ticks; set ztics @ticks; set cbtics @ticks; \
    set mxtics default; set mytics default; set mztics default; set mcbtics default; \
    set border 31 front lw 1.2; set tics front"
set minussign
set clip two
set style fill solid 1 noborder
