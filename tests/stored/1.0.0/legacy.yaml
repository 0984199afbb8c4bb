name: Müller
parameters: {µ: 3}
equations:
  u: µ² – 2·u
