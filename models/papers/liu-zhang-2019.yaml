paper: Liu and Zhang (2019)
source: >-
  Stability and Hopf bifurcation of a delayed reaction-diffusion predator-prey model with
  anti-predator behaviour. Nonlinear Analysis: Modelling and Control 24(3), 387-406
note: >-
  Only section 4.2 names a domain, (0, pi), and no example gives its history. A claim for all delays
  is checked up to tau = 100. A figure may stop before its run has settled; the verdicts come from
  longer runs.
model: antipredator

claims:
  - claim: "Fig. 1(a): interior equilibria"
    run: equilibria
    set: &fig1a {beta: 0.5, eta: 0.015, tau: 0}
    where: {kind: interior}
    count: 1
  - claim: "Fig. 1(b): interior equilibria"
    run: equilibria
    set: &fig1b {beta: 0.5, eta: 0.025, tau: 0}
    where: {kind: interior}
    count: 2
  - claim: "Fig. 1(c): interior equilibria"
    run: equilibria
    set: &fig1c {beta: 0.5, r1: 0.15, eta: 0.018, tau: 0}
    where: {kind: interior}
    count: 3

  - claim: "4.1: E*"
    run: equilibria --set beta=0.1
    where: {kind: interior}
    column: [u, v]
    printed: [13.8852, 1.0914]
    complete: true
  - claim: "4.1: E* for all delays"
    run: stability --set beta=0.1 --vary tau=0:100
    column: stability
    printed: stable
    every: true
  - claim: "4.1: hypothesis (H1) of Theorem 4"
    run: evaluate --set beta=0.1 --expression 'r1/K > beta*v/(a+u)^2'
    column: holds
    printed: true
  - claim: "4.1: hypothesis (H2) of Theorem 4"
    run: evaluate --set beta=0.1 --expression 'alpha*a*v/(a+u)^2 > eta*v'
    column: holds
    printed: true
  - claim: "4.1: hypothesis (H3) of Theorem 4"
    run: >-
      evaluate --set beta=0.1 --expression
      '(r1*u/K-beta*u*v/(a+u)^2)*(r2*v+eta*u) > beta*u/(a+u)*(alpha*a*v/(a+u)^2+eta*v)'
    column: holds
    printed: true
  - claim: "Fig. 2: a run from far away (outcome, u, v)"
    run: simulate --set beta=0.1 --until 400 --history u=5+cos(x) --history v=2+cos(x)
    column: [outcome, u_max, v_max]
    printed: [steady, 13.8852, 1.0914]
    assumed: &far The delay is 7, and the history (5 + cos x, 2 + cos x).

  - claim: "4.2: E*"
    run: equilibria
    where: {kind: interior}
    column: [u, v]
    printed: [0.0962, 0.2226]
    complete: true
  - claim: "4.2: tau_0"
    run: hopf --vary tau=0:20
    column: tau
    printed: 7.8613
  - claim: "4.2: hypothesis (H1) of Theorem 3"
    run: evaluate --expression 'r1/K > beta*v/(a+u)^2'
    column: holds
    printed: true
  - claim: "4.2: hypothesis (H2) of Theorem 3"
    run: evaluate --expression 'alpha*a*v/(a+u)^2 > eta*v'
    column: holds
    printed: true
  - claim: "4.2: hypothesis (H4) of Theorem 3"
    run: >-
      evaluate --expression
      '(r1*u/K-beta*u*v/(a+u)^2)*(r2*v+eta*u) < beta*u/(a+u)*(alpha*a*v/(a+u)^2+eta*v)'
    column: holds
    printed: true
  - claim: "4.2: E* at tau = 7"
    run: equilibria --set tau=7
    where: {kind: interior}
    column: stability
    printed: stable
  - claim: "4.2: E* at tau = 8"
    run: equilibria --set tau=8
    where: {kind: interior}
    column: stability
    printed: unstable
  - claim: "Fig. 3(b): the run at tau = 8"
    run: simulate --set tau=8 --until 150000 --history u=0.15+0.01*cos(x) --history v=0.2
    column: [outcome, pattern]
    printed: [periodic, uniform]
    assumed: &near The history is (0.15 + 0.01 cos x, 0.2).

  - claim: "4.2, r1 = 0.15: E1*, E2* and E3*"
    run: equilibria --set r1=0.15
    where: {kind: interior}
    column: [u, v]
    printed: [[0.1679, 0.3589], [5.4953, 1.4959], [10.4034, 1.2874]]
    complete: true
  - claim: "4.2, r1 = 0.15: the threshold"
    run: hopf --set r1=0.15 --vary tau=0:20
    column: tau
    printed: 4.4484
  - claim: "4.2, r1 = 0.15: E1* for all delays"
    run: &three stability --set r1=0.15 --vary tau=0:100
    where: {equilibrium: 2}
    column: stability
    printed: stable
    every: true
  - claim: "4.2, r1 = 0.15: E2* for all delays"
    run: *three
    where: {equilibrium: 3}
    column: stability
    printed: unstable
    every: true
  - claim: "4.2, r1 = 0.15: E3* up to the threshold (to, stability)"
    note: The caption of Fig. 5 has the roles of E1* and E3* as they are computed here.
    run: *three
    where: {equilibrium: 4}
    column: [to, stability]
    printed: [4.4484, stable]
  - claim: "Fig. 4: E1* and E3* at tau = 2"
    run: equilibria --set r1=0.15 --set tau=2
    where: {equilibrium: [2, 4]}
    column: stability
    printed: stable
    every: true
  - claim: "Fig. 5: E1* and E3* at tau = 5 (u, stability)"
    run: equilibria --set r1=0.15 --set tau=5
    column: [u, stability]
    printed: [[0.1679, unstable], [10.4034, stable]]
  - claim: "Fig. 6: a longer delay leads to E3* (outcome, u)"
    run: simulate --set r1=0.15 --set tau=12 --until 3000 --history u=0.2 --history v=0.3
    column: [outcome, u_max]
    printed: [steady, 10.4034]
    assumed: &longer The delay is 12, and the history (0.2, 0.3).

  - claim: "4.3: E*"
    run: equilibria
    set: &turing {d1: 0.02, d2: 6, r1: 0.05, a: 0.6, alpha: 0.2, r2: 0.3, K: 10, tau: 0}
    where: {kind: interior}
    column: [u, v]
    printed: [0.0922, 0.0857]
  - claim: "4.3: the rightmost root without diffusion"
    run: roots --mode 0 --count 1
    set: *turing
    column: re
    printed: "< 0"
  - claim: "4.3: Turing instability on (0, pi)"
    run: equilibria
    set: *turing
    where: {kind: interior}
    column: stability
    printed: unstable
    assumed: The domain is (0, pi), as in section 4.2. Mode 1 enters the band above the length 6.0018.
  - claim: "4.3: Turing instability on (0, 10 pi)"
    run: equilibria --set L=10*pi
    set: *turing
    where: {kind: interior}
    column: stability
    printed: unstable
    assumed: &wide The domain is (0, 10 pi).

  - claim: "4.4: interior equilibria at eta = 0"
    run: equilibria --set eta=0
    set: &fight {d1: 0.1, d2: 0.2, beta: 0.8}
    where: {kind: interior}
    count: 1
  - claim: "4.4: a second one appears for eta in [0, 0.02]"
    run: branch --vary eta=0:0.03 --events
    set: *fight
    where: {event: [fold, transcritical]}
    column: eta
    printed: "<= 0.02"
  - claim: "4.4: the stable range of tau shrinks as eta grows"
    note: The Hopf curve moves down if roots cross to the right as eta grows, as here at tau = 7.25.
    run: hopf --vary eta=0:0.02 --set tau=7.25
    set: *fight
    column: direction
    printed: 1
    complete: true

tables:
  - table: "Section 4.2 with r1 = 0.15: equilibria 2, 3 and 4 are E1*, E2* and E3*"
    run: *three
  - table: "Section 4.3: the Turing band"
    run: turing
    set: *turing

figures:
  - figure: Fig. 1(a)
    note: Nullclines with one interior equilibrium.
    run: equilibria --window u=0:18 --window v=0:1.6
    set: *fig1a
  - figure: Fig. 1(b)
    note: Nullclines with two interior equilibria.
    run: equilibria --window u=0:18 --window v=0:1.6
    set: *fig1b
  - figure: Fig. 1(c)
    note: Nullclines with three interior equilibria.
    run: equilibria --window u=0:18 --window v=0:1.6
    set: *fig1c
  - figure: Fig. 2
    note: Section 4.1.
    run: simulate --set beta=0.1 --until 120 --history u=5+cos(x) --history v=2+cos(x)
    assumed: *far
  - figure: Fig. 3(a)
    note: Section 4.2 at tau = 7.
    run: simulate --set tau=7 --until 8000 --view series --history u=0.15+0.01*cos(x) --history v=0.2
    assumed: *near
  - figure: Fig. 3(b)
    note: Section 4.2 at tau = 8.
    run: simulate --set tau=8 --until 8000 --view series --history u=0.15+0.01*cos(x) --history v=0.2
    assumed: *near
  - figure: Fig. 4, near E1*
    note: With r1 = 0.15 and tau = 2.
    run: simulate --set r1=0.15 --set tau=2 --until 3000 --view phase --history u=0.2 --history v=0.3
    assumed: &low The history is (0.2, 0.3).
  - figure: Fig. 4, near E3*
    note: The same parameters.
    run: simulate --set r1=0.15 --set tau=2 --until 1000 --view series --history u=8 --history v=1
    assumed: &high The history is (8, 1).
  - figure: Fig. 5, near E1*
    note: At tau = 5 a cycle surrounds E1*.
    run: simulate --set r1=0.15 --set tau=5 --until 6000 --view phase --history u=0.2 --history v=0.3
    assumed: *low
  - figure: Fig. 5, near E3*
    note: At tau = 5, E3* is still stable.
    run: simulate --set r1=0.15 --set tau=5 --until 1000 --view series --history u=8 --history v=1
    assumed: *high
  - figure: Fig. 6
    note: With a longer delay there is no cycle, and the history of Fig. 5 leads to E3*.
    run: simulate --set r1=0.15 --set tau=12 --until 3000 --view series --history u=0.2 --history v=0.3
    assumed: *longer
  - figure: Fig. 7
    note: Section 4.3 from a uniform history, on which diffusion does not act.
    run: simulate --until 2000 --view series --history u=0.15 --history v=0.1
    set: *turing
    assumed: The history is (0.15, 0.1).
  - figure: Fig. 8
    note: Section 4.3 on a domain long enough for the Turing instability.
    run: simulate --set L=10*pi --until 6000
    set: *turing
    assumed: The domain is (0, 10 pi), and the history a small disturbance of E*.
  - figure: Fig. 8, on (0, pi)
    note: The dispersion relation. No mode of (0, pi) lies in the unstable band.
    run: turing
    set: *turing
  - figure: Fig. 9
    note: The equilibria against eta. The second interior one appears just above 0.02.
    run: branch --vary eta=0:0.03 --set tau=0 --events
    set: *fight
    assumed: The delay is 0, and the range goes on to 0.03.
  - figure: Fig. 10
    note: The eta-tau plane.
    run: map --vary eta=0:0.02 --vary tau=6:9
    set: *fight
    assumed: The text names no range of tau.
