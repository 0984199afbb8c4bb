Parameters: {a: &x 1, b: *x}
ages:
  n: {birth: "total(n, a)", mortality: [{until: a, rate: b}, {rate: 1}]}
equations:
  u: [1 - u]*u
bounds: {u: [-inf, 2]}
