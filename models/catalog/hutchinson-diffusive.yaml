name: Hutchinson's equation with diffusion
source: Hutchinson (1948), with diffusion added
# Mode n has Hopf values where d*(n*pi/L)^2 < r; the first, at r*tau = pi/2, is in mode 0.
# Try: hopflab hopf hutchinson-diffusive --vary tau=0:5
parameters: {d: 0.1, r: 1, K: 1, tau: 2, L: pi}
equations:
  u: d*lap(u) + r*u*(1 - u(t - tau)/K)
domain: {length: L, boundary: neumann}
history: {u: K*(1 + 0.1*cos(pi*x/L))/2}
