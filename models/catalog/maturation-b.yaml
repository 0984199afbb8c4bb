name: Maturation delay, with Hopf values in three spatial modes
source: Xu, Shu, Tang and Wang (2022), second example
# u: prey, v: mature predators. A predator matures after a time tau, which it survives with
# probability exp(-s*tau). Any growth b goes with any response g.
# Try: hopflab hopf maturation-b --vary tau=0:10
parameters: {d1: 1, d2: 2, r: 10, K: 3, c: 15, s: 0.05, mu: 6.75, tau: 1.2, L: 2*pi}
functions:
  b(z): r*z*(1 - z/K)  # logistic growth
  g(z): c*z/(1 + z)  # Holling type II response
equations:
  u: d1*lap(u) + b(u) - g(u)*v
  v: d2*lap(v) + exp(-s*tau)*g(u(t - tau))*v(t - tau) - mu*v
births:
  v: exp(-s*tau)*g(u(t - tau))*v(t - tau)
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 0.01*cos(x)
  v: eq(v) + 0.01*cos(x)
