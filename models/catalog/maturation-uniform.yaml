name: Predator maturation delay, well mixed
source: Xu, Shu, Tang and Wang (2022), first example, without diffusion
# u: prey, v: mature predators. A predator matures after a time tau, which it survives with
# probability exp(-s*tau).
# Try: hopflab hopf maturation-uniform --vary tau=0:2.2
parameters: {r: 0.8, K: 3, c: 1, s: 0.6, mu: 0.2, tau: 1.2}
functions:
  g(z): c*z/(1 + z)  # Holling type II response
equations:
  u: r*u*(1 - u/K) - g(u)*v
  v: exp(-s*tau)*g(u(t - tau))*v(t - tau) - mu*v
births:
  v: exp(-s*tau)*g(u(t - tau))*v(t - tau)
history: {u: eq(u) + 0.01, v: eq(v) + 0.01}
