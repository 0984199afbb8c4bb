paper: Xia, Li and Liu (2024)
source: >-
  The effect of age structure and two delays on the predator-prey model with prey fear cost and
  variable predator search speed
note: >-
  Section 5 has one example with two independent delays, and one with equal delays. The paper
  measures age in units of tau2. Here age is not scaled, so its density A exp(-b a) becomes (A/tau2)
  exp(-b age/tau2). The column u is the total U over all ages. A figure may stop before its run has
  settled; the verdicts come from longer runs.
model: age-structured

claims:
  - claim: "Two delays: the equilibrium (V, U)"
    run: equilibria
    where: {kind: interior}
    column: [V, u]
    printed: [0.0083, 0.0572]
    complete: true
  - claim: "Two delays: p_0 and p_1 (power, coefficient)"
    run: characteristic
    where: {delay: 0}
    column: [power, coefficient]
    printed: [[0, 0.0279], [1, 0.9117]]
  - claim: "Two delays: r_0 and r_1 (power, coefficient)"
    run: characteristic
    where: {delay: 0.900}
    column: [power, coefficient]
    printed: [[0, -0.0279], [1, -0.8800]]
    complete: true
  - claim: "Two delays: q_1"
    run: characteristic
    where: {delay: 0.500}
    column: coefficient
    printed: 0.3941
    complete: true
  - claim: "Two delays: the crossing set (a_1, b_1)"
    run: switching --vary tau1=0:20 --vary tau2=0:20 --intervals
    column: [from, to]
    printed: [0.2183, 0.9497]
    complete: true
  - claim: "Two delays: delta_1 = 0 and delta_2 = 1 at a_1, both 0 at b_1"
    note: >-
      Each delta is 0 where the cosine of its angle is positive. These are the numerators of the
      four cosines, from the printed coefficients.
    run: >-
      evaluate
      --expression '(0.0279-0.2183^2)^2+(0.9117*0.2183)^2+0.3941^2 > 0.0279^2+(0.88*0.2183)^2'
      --expression '(0.0279-0.2183^2)^2+(0.9117*0.2183)^2+0.0279^2+(0.88*0.2183)^2 < 0.3941^2'
      --expression '(0.0279-0.9497^2)^2+(0.9117*0.9497)^2+0.3941^2 > 0.0279^2+(0.88*0.9497)^2'
      --expression '(0.0279-0.9497^2)^2+(0.9117*0.9497)^2+0.0279^2+(0.88*0.9497)^2 > 0.3941^2'
    column: holds
    printed: true
    every: true
  - claim: "Region A, at (0.5, 0.9): roots on the right"
    run: equilibria
    where: {kind: interior}
    column: unstable_roots
    printed: 2
  - claim: "Region B, at (0.1, 1)"
    run: equilibria --set tau1=0.1 --set tau2=1
    where: {kind: interior}
    column: stability
    printed: stable
  - claim: "Fig. 5.2(a): the run at (0.5, 0.9)"
    run: simulate --until 1500
    column: outcome
    printed: periodic
    assumed: &history The history is V = 0.009 and u = 0.05 exp(-m age); the paper gives none.
  - claim: "Fig. 5.2(c): the run at (0.1, 1)"
    run: simulate --set tau1=0.1 --set tau2=1 --until 1000
    column: outcome
    printed: steady
    assumed: *history

  - claim: "Equal delays: the factor of the fertility"
    run: evaluate --expression R*m
    set: &equal {r: 3, mu: 1, H: 2, R: 80, tau2: tau1}
    column: value
    printed: 70.4
  - claim: "Equal delays: omega_0 and tau_0"
    run: hopf --vary tau1=0:1
    set: *equal
    column: [omega, tau1]
    printed: [1.1289, 0.1173]
  - claim: "Equal delays: V at the equilibrium"
    run: equilibria --set tau1=0.1
    set: *equal
    where: {kind: interior}
    column: V
    printed: 0.021
  - claim: "Equal delays: the age profile at tau = 0.1, factor and rate"
    run: evaluate --set tau1=0.1 --expression tau2*m*total(u) --expression tau2*m
    set: *equal
    column: value
    printed: [0.013596, 0.088]
  - claim: "Equal delays: the age profile at tau = 0.2, factor and rate"
    note: Both printed factors follow from U rounded to 0.1545.
    run: evaluate --set tau1=0.2 --expression tau2*m*total(u) --expression tau2*m
    set: *equal
    column: value
    printed: [0.027192, 0.176]
  - claim: "Equal delays: the equilibrium below tau_0"
    run: stability --vary tau1=0:0.1173
    set: *equal
    column: stability
    printed: stable
    every: true
  - claim: "Equal delays: the equilibrium from tau_0 to 0.2"
    run: stability --vary tau1=0.1174:0.2
    set: *equal
    column: stability
    printed: unstable
    every: true
  - claim: "Fig. 5.3: the run at tau = 0.1"
    run: simulate --set tau1=0.1 --until 1500 --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
    column: outcome
    printed: steady
  - claim: "Fig. 5.4: the run at tau = 0.2"
    run: simulate --set tau1=0.2 --until 600 --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
    column: outcome
    printed: periodic

tables:
  - table: The characteristic equation with two delays
    run: characteristic
  - table: The first Hopf value with equal delays
    run: hopf --vary tau1=0:1
    set: *equal

figures:
  - figure: Fig. 5.1
    note: F(omega), and the switching curves with their crossing directions.
    run: switching --vary tau1=0:20 --vary tau2=0:20 --intervals
    assumed: The text names no window.
  - figure: Fig. 5.1(b), near the origin
    note: The stable region B, and the region A beside it.
    run: map --vary tau1=0:1 --vary tau2=0:3
  - figure: Fig. 5.2(a)
    note: At (0.5, 0.9) the run leaves the equilibrium for a large cycle.
    run: simulate --until 600 --view series
    assumed: *history
  - figure: Fig. 5.2(b)
    note: The phase portrait of that run.
    run: simulate --until 600 --view phase
    assumed: *history
  - figure: Fig. 5.2(c)
    note: At (0.1, 1) the run returns to the equilibrium.
    run: simulate --set tau1=0.1 --set tau2=1 --until 400 --view series
    assumed: *history
  - figure: Fig. 5.3(a, b)
    note: Equal delays of 0.1, from the paper's history.
    run: simulate --set tau1=0.1 --until 250 --view series --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
  - figure: Fig. 5.3(c)
    note: The phase portrait of that run.
    run: simulate --set tau1=0.1 --until 400 --view phase --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
  - figure: Fig. 5.3(d)
    note: The predators' density over time and age.
    run: simulate --set tau1=0.1 --from 50 --until 150 --view surface --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
  - figure: Fig. 5.4(a, b)
    note: Equal delays of 0.2, from the paper's history.
    run: simulate --set tau1=0.2 --until 200 --view series --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
  - figure: Fig. 5.4(c)
    note: The phase portrait of that run.
    run: simulate --set tau1=0.2 --until 200 --view phase --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
  - figure: Fig. 5.4(d)
    note: The predators' density over time and age.
    run: simulate --set tau1=0.2 --from 50 --until 90 --view surface --history V=0.021 --history u=0.013596/tau2*exp(-0.044*age/tau2)
    set: *equal
