name: Maturation delay, juveniles dispersing while they mature
source: Xu, Shu, Tang and Wang (2022), the example of Fig. 7
# u: prey, v: mature predators. Those who mature at x were born at y, a time tau earlier.
# Try: hopflab simulate maturation-nonlocal --until 100
parameters: {d1: 1, d2: 2, r: 10, K: 3, c: 15, s: 0.05, mu: 6.75, tau: 5, L: 3*pi}
functions:
  g(z): c*z/(1 + z)  # Holling type II response
kernels:
  spread: exp(-2*(x - y)^2)  # scaled to integrate to 1 over y
equations:
  u: d1*lap(u) + r*u*(1 - u/K) - g(u)*v
  v: d2*lap(v) + exp(-s*tau)*spread(g(u(t - tau))*v(t - tau)) - mu*v
births:
  v: exp(-s*tau)*spread(g(u(t - tau))*v(t - tau))
domain: {length: L, boundary: neumann}
history:
  u: eq(u) + 0.01*cos(x)
  v: eq(v) + 0.01*cos(x)
