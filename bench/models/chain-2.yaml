name: A population that passes through 2 stages
# The last stage breeds after a delay, with Ricker's law. The mean time to reach it is 1.
parameters: {b: 2, m: 0.1, k: 1, d: 0.1, tau: 10, L: pi}
equations:
  x1: d*lap(x1) + b*x2(t - tau)*exp(-x2(t - tau)) - k*x1
  x2: d*lap(x2) + k*x1 - m*x2
domain: {length: L, boundary: neumann}
