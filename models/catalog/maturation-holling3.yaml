name: Maturation delay with a Holling type III response
source: Xu, Shu, Tang and Wang (2022) for the form; the values are not the paper's
# u: prey, v: mature predators. A predator matures after a time tau, which it survives with
# probability exp(-s*tau). Any growth b goes with any response g.
# Try: hopflab hopf maturation-holling3 --vary tau=0:16
parameters: {d1: 1, d2: 1, r: 0.8, K: 5, c: 1, a: 1, k: 2, s: 0.05, mu: 0.5, tau: 1.2, L: 2*pi}
functions:
  b(z): r*z*(1 - z/K)  # logistic growth
  g(z): c*z^k/(z^k + a)  # Holling type III response, for k > 1
equations:
  u: d1*lap(u) + b(u) - g(u)*v
  v: d2*lap(v) + exp(-s*tau)*g(u(t - tau))*v(t - tau) - mu*v
births:
  v: exp(-s*tau)*g(u(t - tau))*v(t - tau)
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 0.01*cos(x)
  v: eq(v) + 0.01*cos(x)
