name: Fear effect, with Hopf values in four spatial modes
source: Xu, Jiang, Shu and Tong (2023), second example
# u: prey, v: mature predators. K is the strength of fear, which lowers the prey's births.
# A predator matures after a time tau, which it survives with probability exp(-gamma*tau).
# Try: hopflab hopf fear-b --vary tau=0:40
parameters: {d1: 1, d2: 1, r: 10, mu1: 5, m: 0.4, p: 1, gamma: 0.05, mu2: 4.75, c: 2.5,
             K: 0.4, tau: 2, L: 4*pi}
equations:
  u: d1*lap(u) + u*(r*exp(-K*v) - mu1 - m*u) - p*u*v
  v: d2*lap(v) + c*p*exp(-gamma*tau)*u(t - tau)*v(t - tau) - mu2*v
births:
  v: c*p*exp(-gamma*tau)*u(t - tau)*v(t - tau)
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 0.01*cos(x)
  v: eq(v) + 0.01*cos(x)
