paper: A paper
model: wright
set: &usual {a: 1}
claims:
  - {claim: One, run: hopf --vary 'tau=0:3', column: tau, printed: [1.571, 1.751], complete: true}
  - run: roots
    set: *usual
    where: {mode: [1, "> 1"], stability: stable}
    column: [omega, τ]
    printed: [[−2.0×10^{-7}, 15.7], [none, "<= 2e0"]]
  - {run: equilibria, model: fear, count: ">= 1", note: A note, assumed: Nothing}
  - {run: stability, column: stability, printed: stable, every: yes}
figures: [{figure: Fig. 1, run: simulate --until 9}]
tables: [{table: Table 1, run: r0}]
