name: Diffusing competitors, each limited by its own past
parameters: {d1: 0.2, d2: 0.3, a: 0.4, b: 0.3, r: 0.8, tau1: 1, tau2: 1, L: 2*pi}
equations:
  u: d1*lap(u) + u*(1 - u(t - tau1) - a*v)
  v: d2*lap(v) + r*v*(1 - v(t - tau2) - b*u)
domain: {length: L, boundary: neumann}
