name: SIR epidemic with immunity that lasts a fixed time
# S: susceptible, I: infectious. Those who recover are immune for a time tau, which they survive
# with probability exp(-mu*tau); their number affects nothing, so it needs no equation.
# Try: hopflab hopf sir --vary tau=0:20
parameters: {Lambda: 0.01, mu: 0.01, beta: 3, gamma: 1, tau: 10}
equations:
  S: Lambda - mu*S - beta*S*I + gamma*exp(-mu*tau)*I(t - tau)
  I: beta*S*I - (mu + gamma)*I
births:
  I: beta*S*I
history: {S: eq(S), I: 1.1*eq(I)}
