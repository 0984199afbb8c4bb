name: Hutchinson's delayed logistic equation
source: Hutchinson (1948)
parameters: {r: 1, K: 1, tau: 1}
equations:
  u: r*u*(1 - u(t - tau)/K)
