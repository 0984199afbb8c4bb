# The cells are counted along the second pair of axes, which has no ticks.
# Where a value is NaN, the kind of gap shows through.
set cblabel offset 0.7, 0
plot $kinds matrix using 1:2:(tints[int($3) + 1]) axes x2y2 with rgbimage @cells, \
     $values matrix axes x2y2 with image @cells, @layers
