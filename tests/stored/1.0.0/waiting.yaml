# One mortality for all ages, and a delayed total: at rest the total is 3/m.
parameters: {m: 0.25}
ages:
  w: {mortality: m, birth: "3 + total(w(t - 1)) - total(w)"}
