name: Wright's equation
source: Wright (1955)
# Hutchinson's equation with y = u/K - 1 and the delay as the unit of time.
# The equilibrium y = 0 loses stability at alpha = pi/2.
# Try: hopflab hopf wright --vary alpha=0.1:10
parameters: {alpha: 2}
equations:
  y: -alpha*y(t - 1)*(1 + y)
bounds:
  y: [-1, inf]
history: {y: 0.1}
