paper: Tian (2014)
source: >-
  Stability for a diffusive delayed predator-prey model with modified Leslie-Gower and Holling-type
  II schemes. Applications of Mathematics 59(2), 217-240
note: >-
  The examples give no D, no domain and no history. Here D is 1 and the domain is (0, pi). A figure
  may stop before its run has settled; the verdicts come from longer runs.
model: leslie-gower

claims:
  - claim: "5.1: the conditions of Theorem 4.5"
    run: >-
      evaluate --expression 'k1 >= 1'
      --expression 'k1/beta1 < k2/beta2*exp((1-exp(alpha*tau))*alpha*tau)'
      --expression '1-3/2*alpha*tau*exp(alpha*tau) > 0'
    set: &first {beta1: 1, k1: 2, k2: 2}
    column: holds
    printed: true
    every: true
  - claim: "5.1: the stable equilibrium"
    run: equilibria
    set: *first
    where: {stability: stable}
    column: [u, w]
    printed: [0, 4]
    complete: true
  - claim: "Fig. 5.1: the run (outcome, u, w)"
    run: simulate --until 30 --history u=0.5+0.3*cos(x) --history w=2+cos(2*x)
    set: *first
    column: [outcome, u_max, w_max]
    printed: [steady, 0, 4]
    assumed: &history The history is (0.5 + 0.3 cos x, 2 + cos 2x).
  - claim: "Theorem 4.2 for 5.1: (0, 4), whatever the delay"
    note: The theorem puts no condition on the delay. Example 5.1 itself, at tau = 0.1, is stable.
    run: stability --vary tau=0:3 --equilibrium 2
    set: *first
    column: stability
    printed: stable
    every: true

  - claim: "5.2: the conditions of Theorem 4.6"
    run: >-
      evaluate --expression 'k1/beta1 > (1+k2)/beta2' --expression 'beta1-beta2*k1 <= 0'
      --expression '1-3/2*alpha*tau*exp(alpha*tau) > 0'
    column: holds
    printed: true
    every: true
  - claim: "5.2: the stable equilibrium"
    run: equilibria
    where: {stability: stable}
    column: [u, w]
    printed: [0.8, 3.6]
    complete: true
  - claim: "Fig. 5.2: the run (outcome, u, w)"
    run: simulate --until 30 --history u=0.5+0.3*cos(x) --history w=2+cos(2*x)
    column: [outcome, u_max, w_max]
    printed: [steady, 0.8, 3.6]
    assumed: *history

  - claim: "5.3: the conditions of Theorem 4.7"
    run: >-
      evaluate --expression '((1+k1)/2)^2 > beta1*(1+k2)/beta2*exp(alpha*tau)'
      --expression 'k2/beta2 > k1/beta1' --expression 'beta1-beta2*k1 <= 0'
      --expression '1-3/2*alpha*tau*exp(alpha*tau) > 0'
    set: &third {alpha: 0.1, beta1: 1, beta2: 64, k1: 1/2, k2: 33}
    column: holds
    printed: true
    every: true
  - claim: "5.3: the stable interior equilibrium"
    run: equilibria
    set: *third
    where: {kind: interior, stability: stable}
    column: [u, w]
    printed: [0.449264, 0.522650]
    complete: true
  - claim: "Fig. 5.3: the run (outcome, w)"
    run: simulate --until 200 --history u=0.7+0.2*cos(x) --history w=0.4+0.1*cos(2*x)
    set: *third
    column: [outcome, w_max]
    printed: [steady, 0.522650]
    assumed: &within The history is (0.7 + 0.2 cos x, 0.4 + 0.1 cos 2x), within the bounds of Theorem 4.7.

tables:
  - table: "Example 5.1: the delay at which (0, 4) loses stability"
    run: hopf --vary tau=0:3 --equilibrium 2
    set: *first
  - table: "Example 5.2: the first Hopf value"
    run: hopf --vary tau=0:2
  - table: "Example 5.3: all equilibria"
    run: equilibria
    set: *third

figures:
  - figure: Fig. 5.1
    note: The prey dies out.
    run: simulate --until 8 --history u=0.5+0.3*cos(x) --history w=2+cos(2*x)
    set: *first
    assumed: *history
  - figure: Fig. 5.2
    note: The run tends to the interior equilibrium.
    run: simulate --until 10 --history u=0.5+0.3*cos(x) --history w=2+cos(2*x)
    assumed: *history
  - figure: Fig. 5.3
    note: The run tends to the larger of two interior equilibria.
    run: simulate --until 50 --history u=0.7+0.2*cos(x) --history w=0.4+0.1*cos(2*x)
    set: *third
    assumed: *within
