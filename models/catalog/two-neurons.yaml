name: Two neurons with self-feedback and two delays
source: Shayer and Campbell (2000)
# Each neuron inhibits itself after a time tau_s, and acts on the other after a time tau.
# Try: hopflab hopf two-neurons --vary tau_s=0:3
parameters: {kappa: 0.5, beta: -1, a12: 1, a21: 0.5, tau_s: 1.5, tau: 0.2}
equations:
  x1: -kappa*x1 + beta*tanh(x1(t - tau_s)) + a12*tanh(x2(t - tau))
  x2: -kappa*x2 + beta*tanh(x2(t - tau_s)) + a21*tanh(x1(t - tau))
bounds:
  x1: [-inf, inf]
  x2: [-inf, inf]
history: {x1: 0.1, x2: -0.1}
