name: Modified Leslie-Gower with Holling type II response
source: Tian (2014), example 5.2
# u: prey, w: predators, whose carrying capacity grows with the prey.
# The paper's examples give no D and no domain; these are 1 and (0, pi).
# Try: hopflab hopf leslie-gower --vary tau=0:5
parameters: {D: 1, alpha: 1, beta1: 0.1, beta2: 0.5, k1: 1, k2: 1, tau: 0.1, L: pi}
equations:
  u: D*lap(u) + u*(1 - u - beta1*w/(u + k1))
  w: lap(w) + alpha*w*(1 - beta2*w(t - tau)/(u(t - tau) + k2))
domain: {length: L, boundary: neumann}
