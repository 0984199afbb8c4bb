name: Mackey-Glass equation for blood cell production
source: Mackey and Glass (1977)
# u: circulating cells, which take a time tau to make. The cycle born at tau = 4.708 doubles its
# period as tau grows, and is chaotic at tau = 17.
# Try: hopflab hopf mackey-glass --vary tau=0:20
parameters: {beta: 0.2, gamma: 0.1, n: 10, tau: 6}
equations:
  u: beta*u(t - tau)/(1 + u(t - tau)^n) - gamma*u
births:
  u: beta*u(t - tau)/(1 + u(t - tau)^n)
history: {u: 0.5}
