# Lightness rises evenly with the value, so the figure survives print in grey.
set palette defined (0 '#2A1A5E', 1 '#2F4F96', 2 '#1F8694', 3 '#52B47C', 4 '#BBD65A', 5 '#FDF0A0')
