name: Maturation delay, steady states against the prey level sigma
source: Xu, Shu, Tang and Wang (2022), the example of Fig. 4
# u: prey, v: mature predators. Steady states feel the delay only through the share of predators
# that survive it, which is chosen here so that the uniform state has u = sigma.
# T and D are minus the trace, and the determinant, for the Laplacian eigenvalue p.
# Try: hopflab turing maturation-steady --vary sigma=0.2:6
parameters: {d1: 1, d2: 3, r: 1, K: 11.9, c: 2, mu: 0.3, sigma: 2, p: 1/4, L: 2*pi}
functions:
  g(z): c*z/(1 + z)  # Holling type II response
  survival: mu/g(sigma)
  growth(z): r*z*(K - 1 - 2*z)/(K*(1 + z))  # of a small excess of prey
  det(z, q): d1*d2*q^2 - d2*growth(z)*q + mu*r*(1 - z/K)/(1 + z)
  D: det(sigma, p)
  T: (d1 + d2)*p - growth(sigma)
  # dp/dsigma along D = 0, by central differences
  slope: (det(sigma - 1e-9, p) - det(sigma + 1e-9, p))/(det(sigma, p + 1e-9) - det(sigma, p - 1e-9))
equations:
  u: d1*lap(u) + r*u*(1 - u/K) - g(u)*v
  v: d2*lap(v) + survival*g(u)*v - mu*v
domain: {length: L, boundary: neumann}
