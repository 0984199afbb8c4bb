name: Maturation delay with an Ivlev response
source: Xu, Shu, Tang and Wang (2022) for the form; the values are not the paper's
# u: prey, v: mature predators. A predator matures after a time tau, which it survives with
# probability exp(-s*tau). Any growth b goes with any response g.
# Try: hopflab hopf maturation-ivlev --vary tau=0:3
parameters: {d1: 1, d2: 1, r: 0.8, K: 3, c: 1, a: 1, s: 0.6, mu: 0.2, tau: 1.2, L: 2*pi}
functions:
  b(z): r*z*(1 - z/K)  # logistic growth
  g(z): c*(1 - exp(-a*z))  # Ivlev response
equations:
  u: d1*lap(u) + b(u) - g(u)*v
  v: d2*lap(v) + exp(-s*tau)*g(u(t - tau))*v(t - tau) - mu*v
births:
  v: exp(-s*tau)*g(u(t - tau))*v(t - tau)
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 0.01*cos(x)
  v: eq(v) + 0.01*cos(x)
