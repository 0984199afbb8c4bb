name: Age-structured predator, prey fear and two delays
source: Xia, Li and Liu (2024)
# u: density of predators over age, V: prey. Predators breed from the age tau2, on the prey
# that they ate a time tau1 earlier; k is the strength of fear.
# Try: hopflab hopf age-structured --vary tau1=0:3
parameters: {r: 1, mu: 0.5, g: 0.009, c: 0.2, R: 10, alpha: 6.1, k: 10, H: 10, eta: 5.12,
             m: 0.88, tau1: 0.5, tau2: 0.9}
functions:
  phi(z): alpha*z^2/(alpha*H*z^2 + z + g)  # prey eaten by one predator in unit time
ages:
  u:
    mortality: m
    birth: eta*phi(V(t - tau1))*R*m*exp(m*tau2)*total(u, tau2)
equations:
  V: r*V/(1 + k*total(u)) - mu*V - c*V^2 - phi(V)*total(u)
history:
  u: 0.05*exp(-m*age)
  V: 0.009
