# The cells are counted along the second pair of axes, which has no ticks.
plot $kinds matrix using 1:2:(tints[int($3) + 1]) axes x2y2 with rgbimage @cells, @layers
