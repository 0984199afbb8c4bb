name: A population that passes through 20 stages
# The last stage breeds after a delay, with Ricker's law. The mean time to reach it is 1.
parameters: {b: 2, m: 0.1, k: 19, d: 0.1, tau: 10, L: pi}
equations:
  x1: d*lap(x1) + b*x20(t - tau)*exp(-x20(t - tau)) - k*x1
  x2: d*lap(x2) + k*(x1 - x2)
  x3: d*lap(x3) + k*(x2 - x3)
  x4: d*lap(x4) + k*(x3 - x4)
  x5: d*lap(x5) + k*(x4 - x5)
  x6: d*lap(x6) + k*(x5 - x6)
  x7: d*lap(x7) + k*(x6 - x7)
  x8: d*lap(x8) + k*(x7 - x8)
  x9: d*lap(x9) + k*(x8 - x9)
  x10: d*lap(x10) + k*(x9 - x10)
  x11: d*lap(x11) + k*(x10 - x11)
  x12: d*lap(x12) + k*(x11 - x12)
  x13: d*lap(x13) + k*(x12 - x13)
  x14: d*lap(x14) + k*(x13 - x14)
  x15: d*lap(x15) + k*(x14 - x15)
  x16: d*lap(x16) + k*(x15 - x16)
  x17: d*lap(x17) + k*(x16 - x17)
  x18: d*lap(x18) + k*(x17 - x18)
  x19: d*lap(x19) + k*(x18 - x19)
  x20: d*lap(x20) + k*x19 - m*x20
domain: {length: L, boundary: neumann}
