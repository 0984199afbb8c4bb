name: Fear effect, juveniles dispersing while they mature
source: Xu, Jiang, Shu and Tong (2023)
# u: prey, v: mature predators. Those who mature at x were born at y, a time tau earlier.
parameters: {d1: 1, d2: 1, r: 10, mu1: 5, m: 0.4, p: 1, gamma: 0.05, mu2: 4.75, c: 2.5,
             K: 0.4, tau: 1.03, L: 4*pi}
kernels:
  spread: exp(-2*(x - y)^2)  # scaled to integrate to 1 over y
equations:
  u: d1*lap(u) + u*(r*exp(-K*v) - mu1 - m*u) - p*u*v
  v: d2*lap(v) + c*p*exp(-gamma*tau)*spread(u(t - tau)*v(t - tau)) - mu2*v
births:
  v: c*p*exp(-gamma*tau)*spread(u(t - tau)*v(t - tau))
domain: {length: L, boundary: neumann}
