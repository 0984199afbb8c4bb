name: Brusselator, with Turing patterns
source: Prigogine and Lefever (1968)
# u: activator, v: substrate. The equilibrium (a, b/a) has a Hopf point at b = 1 + a^2, and
# Turing modes from b = (1 + a*sqrt(d1/d2))^2 upward.
# Try: hopflab hopf brusselator --vary b=1:6
parameters: {a: 2, b: 3.5, d1: 1, d2: 8, L: 20}
equations:
  u: d1*lap(u) + a - (b + 1)*u + u^2*v
  v: d2*lap(v) + b*u - u^2*v
domain: {length: L, boundary: neumann}
