name: An invader with a delayed brake
source: Made for its closed forms
# u rests at K. v invades if R0 = b*K/m > 1, and then follows Hutchinson's equation with rate 1.
parameters:
  K: 2
  b: 1.5e0
  m: 2*K/K
  tau: 1
  L: pi
functions:
  brake(z, w): z*w
  born: b*u*v
  late: v(t - tau)
equations:
  u: 0.5*lap(u) + K - u
  v: >
    2*lap(v) + born - m*v
    - brake(v, late)
births:
  v: born
bounds:
  u: [1, inf]
  v: [0, 10*K]
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 1 + t + cos(x)
  v: eq(v)
