name: Schnakenberg kinetics with a gene expression delay
source: Schnakenberg (1979), with diffusion and a delay added
# u: activator, v: substrate, bound at once and turned into activator a time tau later.
parameters: {a: 0.1, b: 0.9, d1: 1, d2: 20, tau: 0.1, L: 20}
equations:
  u: d1*lap(u) + a - u - 2*u^2*v + 3*u(t - tau)^2*v(t - tau)
  v: d2*lap(v) + b - u^2*v
domain: {length: L, boundary: neumann}
