paper: Xu, Jiang, Shu and Tong (2023)
source: Modeling the fear effect in the predator-prey dynamics with an age structure in the predators
note: >-
  Section 5 has two examples, called A (the model fear) and B (fear-b) here. Their parameter lists
  write a for the m of the equations. E0, E1 and E2 are the empty, the prey-only and the interior
  equilibrium. A figure may stop before its run has settled; the verdicts come from longer runs.
model: fear

claims:
  - claim: "A: tau_max"
    run: r0 --vary tau=0:11
    column: tau
    printed: 9.944
  - claim: "A: Hopf values"
    run: hopf --vary tau=0:11
    column: tau
    printed: [0.85, 3.55]
    complete: true
  - claim: "A: J_0 and J_1, and no other J_n (mode, from, to)"
    run: sfunctions --vary tau=0:11 --intervals
    column: [mode, from, to]
    printed: [[0, 0, 5.25], [1, 0, 3.05]]
    complete: true
  - claim: "A: S_0^0 rises above 0"
    run: sfunctions --vary tau=0:11
    where: {mode: 0, winding: 0}
    column: S
    printed: "> 0"
  - claim: "A: S_1^0 stays below 0"
    run: sfunctions --vary tau=0:11
    where: {mode: 1, winding: 0}
    column: S
    printed: "< 0"
    every: true
  - claim: "A: E2 before, between and after the Hopf values"
    run: stability --vary tau=0:11
    column: [from, stability]
    printed: [[0, stable], ["> 0", unstable], ["> 1", stable]]
    complete: true
  - claim: "A: E0 and E1 below tau_max"
    run: stability --vary tau=0:9.9 --equilibrium all
    where: {equilibrium: [1, 3]}
    column: stability
    printed: unstable
    every: true
  - claim: "A: E0 and E1 at tau = 10 (u, stability)"
    run: equilibria --set tau=10
    column: [u, stability]
    printed: [[0, unstable], ["> 0", stable]]
    complete: true
  - claim: "Fig. 2(a): tau = 10 (outcome, v)"
    run: simulate --set tau=10 --until 30000 --history u=1+0.01*cos(x) --history v=1+0.01*cos(x)
    column: [outcome, v_max]
    printed: [steady, "< 1e-4"]
    assumed: &from-one The history is 1 + 0.01 cos x; the paper gives none.
  - claim: "Fig. 2(b): tau = 0.5"
    run: simulate --set tau=0.5 --until 500
    column: [outcome, pattern]
    printed: [steady, uniform]
    assumed: &nearby The history is the equilibrium plus 0.01 cos x; the paper gives none.
  - claim: "Fig. 2(c): tau = 2"
    run: simulate --set tau=2 --until 1500
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: *nearby

  - claim: "B: the set B_0"
    model: fear-b
    run: &hopf-b hopf --vary tau=0:20
    where: {mode: 0}
    column: tau
    printed: [0.06, 1.88, 3.86, 6.14, 9.54, 11.8, 13.36, 13.8, 13.98, 14.04]
    complete: true
  - claim: "B: the set B_1"
    model: fear-b
    run: *hopf-b
    where: {mode: 1}
    column: tau
    printed: [0.08, 1.96, 4.04, 6.56, 12.36, 13.01, 13.25, 13.35]
    complete: true
  - claim: "B: the set B_2"
    model: fear-b
    run: *hopf-b
    where: {mode: 2}
    column: tau
    printed: [0.15, 2.31, 4.96, 10.16, 10.85, 11.07]
    complete: true
  - claim: "B: the set B_3"
    model: fear-b
    run: *hopf-b
    where: {mode: 3}
    column: tau
    printed: [0.39, 6.45]
    complete: true
  - claim: "B: Hopf values in higher modes"
    model: fear-b
    run: hopf --vary tau=0:40
    where: {mode: "> 3"}
    count: 0
  - claim: "B: where E2 is stable (from, to)"
    model: fear-b
    run: stability --vary tau=0:40
    where: {stability: stable}
    column: [from, to]
    printed: [[0, 0.06], [14.04, "> 14.04"]]
    complete: true
  - claim: "Fig. 4(a): tau = 1.88"
    model: fear-b
    run: simulate --set tau=1.88 --until 1500 --tolerance 1e-4
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: *nearby
  - claim: "Fig. 4(b): a non-uniform cycle exists at tau = 2.68"
    model: fear-b
    run: orbits --vary tau=2.2:2.68 --at tau=2.68 --tolerance 1e-3
    where: {mode: "> 0"}
    count: ">= 1"
  - claim: "Fig. 4(b): a run at tau = 2.68"
    model: fear-b
    run: simulate --set tau=2.68 --until 400
    column: pattern
    printed: patterned
    assumed: *nearby
  - claim: "Fig. 5(a): a non-uniform cycle exists at tau = 1.03"
    model: fear-nonlocal
    run: orbits --vary tau=0.5:1.03 --at tau=1.03 --tolerance 1e-3
    where: {mode: "> 0"}
    count: ">= 1"
  - claim: "Fig. 5(a): nonlocal, tau = 1.03"
    model: fear-nonlocal
    run: simulate --set tau=1.03 --until 400 --tolerance 1e-4 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)
    column: [outcome, pattern]
    printed: [periodic, patterned]
    assumed: *nearby
  - claim: "Fig. 5(b): nonlocal, tau = 1.5"
    model: fear-nonlocal
    run: simulate --set tau=1.5 --until 400 --tolerance 1e-4 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: *nearby
  - claim: "Fig. 5(b): that cycle, by its multipliers (mode, stability)"
    model: fear-nonlocal
    run: orbits --vary tau=0:1.5 --at tau=1.5 --mode 0 --tolerance 1e-4
    column: [mode, stability]
    printed: [0, stable]
  - claim: "Fig. 5(c): nonlocal, tau = 16"
    model: fear-nonlocal
    run: simulate --set tau=16 --until 400 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)
    column: [outcome, pattern]
    printed: [steady, uniform]
    assumed: *nearby
  - claim: "Fig. 5(c): the same equilibrium, by its roots"
    model: fear-nonlocal
    run: roots --set tau=16 --count 1
    column: re
    printed: "< 0"

tables:
  - table: Hopf values of example A
    run: hopf --vary tau=0:11
  - table: Hopf values of example B, the sets B_0 to B_3
    model: fear-b
    run: *hopf-b
  - table: Hopf values of the nonlocal model
    model: fear-nonlocal
    run: *hopf-b
  - table: The cycle for Fig. 4(a), at tau = 1.88
    note: It is uniform and stable, as the paper shows. It is born at 0.066, not at 1.88.
    model: fear-b
    run: orbits --vary tau=0:1.88 --at tau=1.88 --mode 0 --digits 5
  - table: The cycles for Fig. 4(b), at tau = 2.68
    note: >-
      Five non-uniform cycles come from the Hopf values below 2.68, and each is unstable. So are the
      five more that branch off them, which --depth 1 adds. The one stable cycle is uniform.
    model: fear-b
    run: orbits --vary tau=0:2.68 --at tau=2.68 --digits 5
  - table: The cycles for Fig. 5(a), nonlocal, at tau = 1.03
    note: >-
      The paper shows a stable non-uniform cycle. Three non-uniform cycles come from the Hopf values
      below 1.03, and each is unstable. So are the three more that branch off them, which --depth 1
      adds. The uniform cycle is stable, but a disturbance in mode 1 loses only 15% in a period, so a
      short run still looks non-uniform.
    model: fear-nonlocal
    run: orbits --vary tau=0:1.03 --at tau=1.03 --digits 5

figures:
  - figure: Fig. 1
    note: The K-tau plane of example A, with tau_max, the edge of J_0 and the Hopf curve.
    run: map --vary K=0:4 --vary tau=0:12 --edge 0
    assumed: The text names no window.
  - figure: Fig. 2(a)
    note: At tau = 10 the predator dies out, slowly, since tau_max is near.
    run: simulate --set tau=10 --until 600 --view series --history u=1+0.01*cos(x) --history v=1+0.01*cos(x)
    assumed: *from-one
  - figure: Fig. 2(b)
    note: At tau = 0.5 the oscillation dies away.
    run: simulate --set tau=0.5 --until 120 --history u=eq(u)*(1.2+0.1*cos(x)) --history v=eq(v)
    assumed: &raised The history is the equilibrium, with u multiplied by 1.2 + 0.1 cos x.
  - figure: Fig. 2(c)
    note: At tau = 2 a uniform cycle grows.
    run: simulate --set tau=2 --until 150 --history u=eq(u)*(1.2+0.1*cos(x)) --history v=eq(v)
    assumed: *raised
  - figure: The global Hopf branch of example A
    note: One branch of cycles joins the two Hopf values.
    run: orbits --vary tau=0:5 --events
  - figure: Fig. 3
    note: The functions S_n^k of example B, and their 26 zeros.
    model: fear-b
    run: sfunctions --vary tau=0:15 --intervals
  - figure: The global Hopf branches of example B
    note: >-
      Thirteen branches join the 26 Hopf values in pairs: within each mode the first with the last,
      the second with the last but one, and so on. No non-uniform cycle on them is stable.
    model: fear-b
    run: orbits --vary tau=0:15 --tolerance 1e-3 --events
  - figure: Fig. 4(a)
    note: Example B at tau = 1.88.
    model: fear-b
    run: simulate --set tau=1.88 --until 3000 --from 2950
    assumed: *nearby
  - figure: Fig. 4(b)
    note: >-
      Example B at tau = 2.68. The paper shows a non-uniform cycle. From this history the
      oscillation becomes uniform, and does not repeat exactly.
    model: fear-b
    run: simulate --set tau=2.68 --until 1000 --from 920
    assumed: *nearby
  - figure: Fig. 4(b), from another history
    note: >-
      A large oscillating disturbance in mode 1 keeps the run non-uniform for hundreds of time
      units. By t = 5000 it is uniform too.
    model: fear-b
    run: >-
      simulate --set tau=2.68 --until 200 --from 140
      --history u=eq(u)*(1+0.9*cos(x/4)*cos(2.9*t)) --history v=eq(v)*(1+0.9*cos(x/4)*sin(2.9*t))
    assumed: The history is the equilibrium times 1 + 0.9 cos(x/4) cos(2.9 t), with a sine for v.
  - figure: The first Hopf branches of the nonlocal model
    note: In each of the modes 0 to 3, as far as the delay of Fig. 5(b). Only the uniform cycle is stable.
    model: fear-nonlocal
    run: orbits --vary tau=0:1.5 --tolerance 1e-4 --events
  - figure: Fig. 5(a)
    note: >-
      The nonlocal model at tau = 1.03. The paper shows a non-uniform cycle; from this history the
      cycle is uniform.
    model: fear-nonlocal
    run: simulate --set tau=1.03 --until 400 --from 360 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)
    assumed: *nearby
  - figure: Fig. 5(a), from another history
    note: A large disturbance in mode 2 ends on the same uniform cycle.
    model: fear-nonlocal
    run: simulate --set tau=1.03 --until 60 --history u=eq(u)*(1+0.9*cos(x/2)) --history v=eq(v)*(1+0.9*cos(x/2))
    assumed: The history is the equilibrium times 1 + 0.9 cos(x/2).
  - figure: Fig. 5(b)
    note: The nonlocal model at tau = 1.5.
    model: fear-nonlocal
    run: simulate --set tau=1.5 --until 400 --from 360 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)
    assumed: *nearby
  - figure: Fig. 5(c)
    note: The nonlocal model at tau = 16.
    model: fear-nonlocal
    run: simulate --set tau=16 --until 80 --history u=eq(u)+0.01*cos(x) --history v=eq(v)+0.01*cos(x)
    assumed: *nearby
