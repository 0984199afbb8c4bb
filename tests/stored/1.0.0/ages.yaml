# At rest the density is n(0) exp(-age/2) up to A = 2 ln 2, and then dies at rate 1: the young number
# n(0), the old n(0)/2. So R0 = b/2, and total(n) = 3/2 n(0) with n(0) = ln(b/2).
parameters: {b: 6, A: 2*ln(2)}
ages:
  n:
    mortality:
      - {until: A, rate: 0.5}
      - {rate: 1}
    birth: b*total(n, A)*exp(-total(n, 0, A))
history:
  n: exp(-age)
