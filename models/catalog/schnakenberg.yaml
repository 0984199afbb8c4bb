name: Schnakenberg kinetics with a delayed reaction
source: Schnakenberg (1979), with diffusion and a delay added
# u: activator, v: substrate. The default has Turing modes; a longer delay adds oscillation.
# Try: hopflab hopf schnakenberg --vary tau=0:0.5
parameters: {a: 0.1, b: 0.9, d1: 1, d2: 20, tau: 0.1, L: 20}
equations:
  u: d1*lap(u) + a - u + u(t - tau)^2*v(t - tau)
  v: d2*lap(v) + b - u(t - tau)^2*v(t - tau)
domain: {length: L, boundary: neumann}
