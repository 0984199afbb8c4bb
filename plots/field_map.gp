plot $field nonuniform matrix using 2:1:3 with image
