model:
  parameters: {a: 1}
  equations: {u: a - u}
claims:
  - {run: equilibria, set: {a: 0.25}, column: u, printed: 0.2500}
