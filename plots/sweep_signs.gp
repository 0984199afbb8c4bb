# Values of both signs: blue below 0 and brown above, with a step at 0 to show where the sign turns.
set palette defined (0 '#1B3A7A', zero_at '#C4E0F2', zero_at '#FBE6B4', 1 '#6E4208')
