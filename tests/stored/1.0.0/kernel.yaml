# The kernel is (1 + cos(x) cos(y))/pi, which halves mode 1 and removes the higher ones. At u = 1 the
# roots are -1 in mode 0, -d - 1/2 in mode 1, and -d n^2 in mode n.
parameters: {d: 0.1}
kernels:
  near: 1 + cos(x)*cos(y)
equations:
  u: d*lap(u) + u*(1 - near(u))
domain: {length: pi}
