name: Fear effect with predator maturation delay
source: Xu, Jiang, Shu and Tong (2023), first example
# u: prey, v: mature predators. K is the strength of fear, which lowers the prey's births.
# A predator matures after a time tau, which it survives with probability exp(-gamma*tau).
# Try: hopflab hopf fear --vary tau=0:11
parameters: {d1: 1, d2: 1, r: 8, mu1: 0.1, m: 0.2, p: 1, gamma: 0.3, mu2: 0.2, c: 0.1,
             K: 1.07, tau: 2, L: 2*pi}
equations:
  u: d1*lap(u) + u*(r*exp(-K*v) - mu1 - m*u) - p*u*v
  v: d2*lap(v) + c*p*exp(-gamma*tau)*u(t - tau)*v(t - tau) - mu2*v
births:
  v: c*p*exp(-gamma*tau)*u(t - tau)*v(t - tau)
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 0.01*cos(x)
  v: eq(v) + 0.01*cos(x)
