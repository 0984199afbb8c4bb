# Each parameter is a form of the language, and u rests at their sum, 39.
parameters:
  p1: -2^2 + 2**3^0 + 12/4*2            # 4
  p2: exp(log(2)) + ln(1) + sqrt(9)     # 5
  p3: sin(pi/6) + cos(pi/3) + tan(atan(2))  # 3
  p4: cosh(1)^2 - sinh(1)^2 + tanh(0)   # 1
  p5: "abs(-2) + min(1, 5) + max(1, 5)" # 8
  e: 1.5e1 + .5 + 25E-1                 # 18
equations:
  u: p1 + p2 + p3 + p4 + p5 + e - u(t)
bounds:
  u: [-inf, .inf]
