name: Hutchinson's delayed logistic equation
source: Hutchinson (1948)
# Crowding acts after a time tau. The equilibrium u = K loses stability at r*tau = pi/2.
# Try: hopflab hopf hutchinson --vary tau=0:10
parameters: {r: 1, K: 1, tau: 1}
equations:
  u: r*u*(1 - u(t - tau)/K)
history: {u: K/2}
