paper: Every key of release 1.0.0
source: Closed forms, which the model files derive
note: All claims hold.
model: invasion.yaml
set: {tau: 1.25}
claims:
  - claim: The Hopf values are pi/2 + 2 pi k
    note: Higher modes are damped.
    assumed: Nothing.
    run: hopf --vary 'tau=0:9'
    where: {mode: 0}
    column: tau
    printed: [1.5707963268, 7.8539816340]
    complete: true
  - {run: r0, column: R0, printed: 1.50000}
  - {run: r0, set: &richer {K: 4}, column: R0, printed: 3.00000}
  - {run: equilibria, set: *richer, where: {kind: [interior]}, column: [u, v], printed: [4.000, 4.000]}
  - {run: equilibria --set b=20, count: 1}
  - {run: equilibria, where: {v: "> 0.5"}, count: ">= 1"}
  - {run: equilibria, column: [v, stability], printed: [[0, unstable], [1.000, stable]]}
  - {run: roots --count 3, column: re, printed: "< 0", every: true}
  - {run: evaluate --expression "tau > 1.2", column: holds, printed: true}
  - {run: simulate --until 1 --series 1, where: {t: 1}, column: u, printed: 2.3679}
  - {run: r0, model: ages.yaml, column: R0, printed: 3.00000}
  - {run: equilibria, model: ages.yaml, column: n, printed: [0, 1.647918433]}
  - {run: simulate --until 1 --series 1, model: ages.yaml, where: {t: 0}, column: n, printed: 1.0000}
  - {run: equilibria, model: waiting.yaml, column: w, printed: 1.2000×10^1}
  - {run: roots --count 3, model: kernel.yaml, column: re, printed: [-0.40000, -0.60000, -0.90000]}
  - {run: equilibria, model: formulas.yaml, column: u, printed: 3.9000000e1}
  - {run: hopf --vary τ=0:1, model: pasted.yaml, column: τ, printed: 0.78539816}
  - {run: equilibria, model: legacy.yaml, column: u, printed: 4.5000}
  - {run: hopf --vary tau=0:2, model: hutchinson, column: tau, printed: 1.5708}
figures:
  - {figure: The spectrum, run: roots, set: {tau: 2}, model: invasion.yaml, note: A caption, assumed: A delay}
tables:
  - {table: The equilibria, run: equilibria, set: {b: 8}, model: ages.yaml, note: A remark, assumed: A rate}
