name: Anti-predator behaviour with gestation delay
source: Liu and Zhang (2019), section 4.2
# u: prey, v: predators. The prey fight back at the rate eta; tau is the predator's gestation.
# With r1 = 0.15 there are three interior equilibria.
# Try: hopflab hopf antipredator --vary tau=0:20
parameters: {d1: 0.2, d2: 0.3, r1: 0.1, a: 0.8, beta: 0.4, alpha: 0.32, r2: 0.15, K: 15,
             eta: 0.01, tau: 7, L: pi}
equations:
  u: d1*lap(u) + r1*u*(1 - u/K) - beta*u*v/(a + u)
  v: d2*lap(v) + alpha*u(t - tau)*v/(a + u(t - tau)) - r2*v^2 - eta*u*v
births:
  v: alpha*u(t - tau)*v/(a + u(t - tau))
domain: {length: L, boundary: neumann}
