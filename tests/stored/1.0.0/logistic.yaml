# The model of logistic-1.sweep, a sweep saved in format 1 and cut off in mid-line.
# Every release must resume that file, so neither may ever be changed.
parameters: {r: 1, K: 1, tau: 1}
equations:
  u: r*u*(1 - u(t - tau)/K)
bounds: {u: [0, 100]}
