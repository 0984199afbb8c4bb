name: Nicholson's blowflies
source: Gurney, Blythe and Nisbet (1980)
# N: adults; an egg takes a time tau to become one. Egg laying peaks at N = N0.
# A long delay destabilises the equilibrium N0*log(P/delta) if P/delta > exp(2).
# Try: hopflab hopf nicholson --vary tau=0:20
parameters: {P: 8, N0: 1000, delta: 0.175, tau: 15}
equations:
  N: P*N(t - tau)*exp(-N(t - tau)/N0) - delta*N
births:
  N: P*N(t - tau)*exp(-N(t - tau)/N0)
history: {N: N0}
