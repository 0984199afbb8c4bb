# ---- Format ----
# Each terminal has its own units. These settings give all three the same look: type of 11 points,
# a line of width 1 half a point wide, and a PNG of 300 dots to the inch.
set encoding utf8
typeface = "Times New Roman"
ends_in(endings) = strstrt(endings, file[strlen(file) - 2:]) > 0
if (ends_in("pdf PDF")) {
    set terminal pdfcairo enhanced size width/72., height/72. font typeface.",11" \
        fontscale 0.75 linewidth 1 dashlength 1.6 rounded
    mark = 0.9; lift = 0.75
} else { if (ends_in("svg SVG")) {
    set terminal svg enhanced size 1.5*width, 1.5*height font typeface.",11" \
        fontscale 1.5 linewidth 0.75 dashlength 1 rounded background "white"
    mark = 0.85; lift = 0.4
} else {
    zoom = 300/72.
    set terminal pngcairo enhanced size zoom*width, zoom*height font typeface.",11" \
        fontscale 0.75*zoom linewidth 0.5*zoom dashlength 2 rounded
    mark = 0.85*zoom; lift = 0.75
} }
X(points) = 1.0*points/width
Y(points) = 1.0*points/height
