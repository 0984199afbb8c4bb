paper: Xu, Shu, Tang and Wang (2022)
source: Complex dynamics in a general diffusive predator-prey model with predator maturation delay
note: >-
  Section 5 has two examples with Hopf values, called A (the model maturation) and B (maturation-b)
  here, and two with steady patterns, those of Fig. 3 and Fig. 4. A figure may stop before its run
  has settled; the verdicts come from longer runs.
model: maturation

claims:
  - claim: "A: the delay at which the predator dies out"
    run: r0 --vary tau=0:5
    column: tau
    printed: 2.2029
  - claim: "A: sup I_0 and sup I_1 (mode, sup)"
    run: sfunctions --vary tau=0:5 --intervals
    column: [mode, to]
    printed: [[0, 1.7418], [1, 0.4576]]
    complete: true
  - claim: "A: S_0^0 rises above 0"
    run: sfunctions --vary tau=0:5
    where: {mode: 0, winding: 0}
    column: S
    printed: "> 0"
  - claim: "A: S_0^1 stays below 0"
    run: sfunctions --vary tau=0:5
    where: {mode: 0, winding: 1}
    column: S
    printed: "< 0"
    every: true
  - claim: "A: S_1^0 stays below 0"
    run: sfunctions --vary tau=0:5
    where: {mode: 1, winding: 0}
    column: S
    printed: "< 0"
    every: true
  - claim: "A: Hopf values"
    run: hopf --vary tau=0:5
    column: tau
    printed: [0.7725, 1.6522]
    complete: true
  - claim: "A: the interior equilibrium for tau < 0.7725"
    run: stability --vary tau=0:0.7725
    column: stability
    printed: stable
    every: true
  - claim: "A: the same from 0.7725 to 1.6522"
    run: stability --vary tau=0.7725:1.6522
    column: stability
    printed: unstable
    every: true
  - claim: "A: the same above 1.6522"
    run: stability --vary tau=1.6523:5
    column: stability
    printed: stable
    every: true
  - claim: "A: (K, 0) below 2.2029"
    run: stability --vary tau=0:2.2029 --equilibrium 3
    column: stability
    printed: unstable
    every: true
  - claim: "A: (K, 0) above 2.2029"
    run: stability --vary tau=2.203:10 --equilibrium 2 --set tau=3
    column: stability
    printed: stable
    every: true
  - claim: "A: (u*, v*) between the Hopf values"
    run: equilibria --set tau=1.2
    where: {kind: interior}
    column: [u, v]
    printed: [1.9764, 0.8124]
    assumed: The delay is 1.2; the paper names none. Up to 1.6522, u* stays below 1.17.
  - claim: "A: the same point, taken at tau = 2"
    run: equilibria --set tau=2
    where: {kind: interior}
    column: [u, v]
    printed: [1.9764, 0.8124]
  - claim: "Fig. 2(a): a large delay (outcome, u, v)"
    run: simulate --set tau=3 --until 400 --history u=1+0.01*cos(x) --history v=1+0.01*cos(x)
    column: [outcome, u_max, v_max]
    printed: [steady, 3, "< 1e-4"]
    assumed: &delay-a The delay is 3; the text gives only its interval.
  - claim: "Fig. 2(b): a delay above 1.6522"
    run: simulate --set tau=2 --until 400
    column: [outcome, pattern]
    printed: [steady, uniform]
    assumed: &delay-b The delay is 2; the text gives only its interval.
  - claim: "Fig. 2(c): a delay between the Hopf values"
    run: &fig2c simulate --set tau=1.2 --until 1000
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: &delay-c The delay is 1.2; the text gives only its interval.

  - claim: "Fig. 3: delta- and delta+"
    run: turing
    set: &fig3 {d1: 0.5, d2: 0.02, r: 6.5, K: 2.8, c: 6, s: 10, mu: 1e-4, tau: 1, L: 6*pi}
    column: [sigma_from, sigma_to]
    printed: [0.031, 1.06]
  - claim: "Fig. 3: the five modes between them"
    run: turing
    set: *fig3
    column: modes
    printed: 2 3 4 5 6
  - claim: "Fig. 3: positive non-uniform steady states"
    run: patterns --vary d1=0.45:5 --at d1=0.5
    set: *fig3
    where: {u_min: "> 0", v_min: "> 0"}
    count: ">= 1"

  - claim: "Fig. 4: the coefficients of T and D"
    model: maturation-steady
    run: evaluate --expression 2*r/K --expression r*(K-1)/K
    column: value
    printed: [0.168, 0.916]
  - claim: "Fig. 4: steady-state bifurcations (sigma, mode)"
    model: maturation-steady
    run: turing --vary sigma=0.18:11.8
    column: [sigma_, mode]
    printed: [[1.4, 1], [2.763, 1]]
    complete: true
  - claim: "Fig. 4: the slope of p at sigma_1"
    model: maturation-steady
    run: evaluate --expression slope --set sigma=1.4
    column: value
    printed: 0.2317
  - claim: "Fig. 4: the slope of p at sigma_2"
    model: maturation-steady
    run: evaluate --expression slope --set sigma=2.7625
    column: value
    printed: -0.09037

  - claim: "B: sup I_n (mode, sup)"
    model: maturation-b
    run: sfunctions --vary tau=0:11 --intervals
    column: [mode, to]
    printed: [[0, 4.68], [1, 4.31], [2, 2.98]]
    complete: true
  - claim: "B: the number of Hopf values"
    model: maturation-b
    run: &hopf-b hopf --vary tau=0:11
    count: 12
  - claim: "B: Hopf values of mode 0"
    model: maturation-b
    run: *hopf-b
    where: {mode: 0}
    column: tau
    printed: [0.26, 1.52, 3.49, 3.97, 4.63, 4.68]
    complete: true
  - claim: "B: Hopf values of higher modes"
    model: maturation-b
    run: *hopf-b
    where: {mode: "> 0"}
    column: tau
    printed: [0.27, 0.31, 1.70, 2.89, 4.12, 4.30]
    complete: true
  - claim: "B: the interior equilibrium for tau < 0.26"
    model: maturation-b
    run: stability --vary tau=0:0.255
    column: stability
    printed: stable
    every: true
  - claim: "B: the same from 0.26 to 4.68"
    model: maturation-b
    run: stability --vary tau=0.26:4.68
    column: stability
    printed: unstable
    every: true
  - claim: "B: the same above 4.68, while it exists"
    model: maturation-b
    run: stability --vary tau=4.685:11
    column: stability
    printed: stable
    every: true
  - claim: "Fig. 6, left: tau = 0.264"
    model: maturation-b
    run: simulate --set tau=0.264 --until 200
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: &nearby The history is the equilibrium plus 0.01 cos x; the paper gives none.
  - claim: "Fig. 6, right: tau = 1.36 (mode, stability)"
    model: maturation-b
    run: orbits --set tau=1.36 --until 5000 --history u=eq(u)+0.01*cos(x/2) --history v=eq(v)+0.01*cos(x/2)
    column: [mode, stability]
    printed: ["> 0", stable]
    assumed: &mode-one The history is the equilibrium plus 0.01 cos(x/2); the paper gives none.
  - claim: "Fig. 7(a): nonlocal, tau = 0.1"
    model: maturation-nonlocal
    run: simulate --set tau=0.1 --until 100 --tolerance 1e-4
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: *nearby
  - claim: "Fig. 7(b): nonlocal, tau = 1"
    model: maturation-nonlocal
    run: simulate --set tau=1 --until 300 --tolerance 1e-4 --history u=eq(u)*(1+0.9*cos(x/3)) --history v=eq(v)*(1+0.9*cos(x/3))
    column: [outcome, pattern]
    printed: [periodic, patterned]
    assumed: &large The history is the equilibrium times 1 + 0.9 cos(x/3); the paper gives none.
  - claim: "Fig. 7(c): nonlocal, tau = 5"
    model: maturation-nonlocal
    run: simulate --set tau=5 --until 200
    column: [outcome, pattern]
    printed: [steady, uniform]
    assumed: *nearby
  - claim: "Fig. 7(d): nonlocal, tau = 20 (outcome, u, v)"
    model: maturation-nonlocal
    run: simulate --set tau=20 --until 800 --history u=1+0.01*cos(x) --history v=1+0.01*cos(x)
    column: [outcome, u_max, v_max]
    printed: [steady, 3, "< 1e-4"]
    assumed: &from-one The history is 1 + 0.01 cos x; the paper gives none.
  - claim: "Fig. 7(c): the interior equilibrium, by its roots"
    model: maturation-nonlocal
    run: equilibria --set tau=5
    where: {kind: interior}
    column: stability
    printed: stable
  - claim: "Fig. 7(d): the stable equilibrium, by its roots"
    model: maturation-nonlocal
    run: equilibria --set tau=20
    where: {stability: stable}
    column: [u, v]
    printed: [3, 0]
    complete: true

tables:
  - table: Hopf values of example A
    run: hopf --vary tau=0:5
  - table: Hopf values of example B
    model: maturation-b
    run: *hopf-b
  - table: Stability of example B
    model: maturation-b
    run: stability --vary tau=0:11
  - table: Hopf values of the nonlocal model
    model: maturation-nonlocal
    run: *hopf-b
  - table: The non-uniform steady states for Fig. 3 that are born at Turing points
    run: patterns --vary d1=0.45:5 --at d1=0.5
    set: *fig3
  - table: The cycle of Fig. 6, left, at tau = 0.264
    note: It is uniform and stable.
    model: maturation-b
    run: orbits --set tau=0.264 --until 200 --digits 6
    assumed: *nearby
  - table: The cycles at tau = 1.36 that are born at the equilibrium
    note: >-
      Varying K reaches those that no nearby Hopf value in tau does. All are unstable, so none is
      the cycle of Fig. 6, right.
    model: maturation-b
    run: orbits --set tau=1.36 --vary K=1:3 --at K=3 --digits 5
  - table: The cycle of Fig. 6, right, and its branch
    note: >-
      It is non-uniform and stable, but only for tau from 1.35 to 1.37. It branches off a uniform
      cycle of doubled period, and not off the equilibrium.
    model: maturation-b
    run: >-
      orbits --set tau=1.36 --until 5000 --vary tau=1:1.38 --events
      --history u=eq(u)+0.01*cos(x/2) --history v=eq(v)+0.01*cos(x/2)
    assumed: *mode-one
  - table: The cycle of Fig. 7(a), nonlocal, at tau = 0.1
    note: It is uniform and stable.
    model: maturation-nonlocal
    run: orbits --set tau=0.1 --until 100 --digits 6
    assumed: *nearby
  - table: The cycle of Fig. 7(b), nonlocal, at tau = 1
    note: It is non-uniform and stable, as the paper says.
    model: maturation-nonlocal
    run: orbits --set tau=1 --until 300 --history u=eq(u)*(1+0.9*cos(x/3)) --history v=eq(v)*(1+0.9*cos(x/3))
    assumed: *large

figures:
  - figure: Fig. 1
    note: The c-tau plane of example A.
    run: map --vary c=0.1:2 --vary tau=0:4
    assumed: The text names no window.
  - figure: Fig. 2(a)
    note: The predator dies out.
    run: simulate --set tau=3 --until 80 --history u=1+0.01*cos(x) --history v=1+0.01*cos(x)
    assumed: *delay-a
  - figure: Fig. 2(b)
    note: The run returns to the interior equilibrium.
    run: simulate --set tau=2 --until 15
    assumed: *delay-b
  - figure: Fig. 2(c)
    note: A uniform cycle grows.
    run: *fig2c
    assumed: *delay-c
  - figure: The global Hopf branch of example A
    note: The cycles born at 1.6522 go on to tau = 0, and meet no second Hopf point.
    run: orbits --vary tau=0:2.2 --events
  - figure: Fig. 3
    note: >-
      A non-uniform steady state, continued in d1 from the Turing point of mode 3. It is unstable,
      like those of the other modes in the table below, so a run does not settle on it.
    run: patterns --vary d1=0.45:5 --at d1=0.5 --mode 3
    set: *fig3
  - figure: Fig. 4
    note: >-
      D(sigma, p) = 0 and T(sigma, p) = 0. Of the eigenvalues p = n^2/4, only 1/4 meets D = 0, at the
      two vertical Turing lines. The shading is for the model without its delay.
    model: maturation-steady
    run: map --vary sigma=0.18:6 --vary p=0:0.4 --zero D --zero T --zero p-1/4
  - figure: Fig. 5
    note: The functions S_n^k of example B, and their eleven zeros.
    model: maturation-b
    run: sfunctions --vary tau=0:5 --intervals
  - figure: The global Hopf branches of example B
    note: >-
      Five branches join ten of the Hopf values in pairs. The uniform branch from 4.68 has no
      partner. It goes on to tau = 0 through many folds, of which the first twelve are shown.
    model: maturation-b
    run: orbits --vary tau=0:5 --max-folds 12 --tolerance 1e-3 --events
  - figure: Fig. 6, left
    note: Example B at tau = 0.264.
    model: maturation-b
    run: simulate --set tau=0.264 --until 200 --from 175
    assumed: *nearby
  - figure: Fig. 6, right
    note: Example B at tau = 1.36. A disturbance in mode 1 leads to a cycle that is slightly non-uniform.
    model: maturation-b
    run: simulate --set tau=1.36 --until 5000 --from 4890 --history u=eq(u)+0.01*cos(x/2) --history v=eq(v)+0.01*cos(x/2)
    assumed: *mode-one
  - figure: Fig. 6, right, from another history
    note: A disturbance in mode 2 leads to a uniform cycle instead.
    model: maturation-b
    run: simulate --set tau=1.36 --until 3000 --from 2890
    assumed: *nearby
  - figure: The global Hopf branches of the nonlocal model
    note: Five branches join Hopf values in pairs. Four others are shown up to their second folds.
    model: maturation-nonlocal
    run: orbits --vary tau=0:5 --max-folds 2 --tolerance 1e-3 --events
  - figure: Fig. 7(a)
    note: The nonlocal model at tau = 0.1.
    model: maturation-nonlocal
    run: simulate --set tau=0.1 --until 200 --from 185
    assumed: *nearby
  - figure: Fig. 7(b)
    note: The nonlocal model at tau = 1. A large disturbance in mode 1 leads to a non-uniform cycle.
    model: maturation-nonlocal
    run: simulate --set tau=1 --until 400 --from 360 --history u=eq(u)*(1+0.9*cos(x/3)) --history v=eq(v)*(1+0.9*cos(x/3))
    assumed: *large
  - figure: Fig. 7(b), from another history
    note: A small disturbance in mode 3 leads to a uniform cycle instead.
    model: maturation-nonlocal
    run: simulate --set tau=1 --until 2000 --from 1960
    assumed: *nearby
  - figure: Fig. 7(c)
    note: The nonlocal model at tau = 5.
    model: maturation-nonlocal
    run: simulate --set tau=5 --until 30
    assumed: *nearby
  - figure: Fig. 7(d)
    note: The nonlocal model at tau = 20.
    model: maturation-nonlocal
    run: simulate --set tau=20 --until 300 --view series --history u=1+0.01*cos(x) --history v=1+0.01*cos(x)
    assumed: *from-one
