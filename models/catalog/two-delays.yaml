name: The age-structured model reduced to two delay equations
source: Xia, Li and Liu (2024)
# U: predators of all ages, V: prey. After a transient this is the model age-structured.
# Try: hopflab hopf two-delays --vary tau1=0:3
parameters: {r: 1, mu: 0.5, g: 0.009, c: 0.2, R: 10, alpha: 6.1, k: 10, H: 10, eta: 5.12,
             m: 0.88, tau1: 0.5, tau2: 0.9}
functions:
  phi(z): alpha*z^2/(alpha*H*z^2 + z + g)  # prey eaten by one predator in unit time
equations:
  U: eta*R*m*phi(V(t - tau1))*U(t - tau2) - m*U
  V: r*V/(1 + k*U) - mu*V - c*V^2 - phi(V)*U
births:
  U: eta*R*m*phi(V(t - tau1))*U(t - tau2)
history: {U: 0.057, V: 0.009}
