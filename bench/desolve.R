# usage: Rscript bench/desolve.R maturation|pattern [CELLS TOLERANCE]
# The jobs of desolve.c, by the method of lines with central differences.
# Prints CSV: t and the spatial means of u and v at 2001 times, with the solver's CPU seconds.
arguments <- commandArgs(trailingOnly = TRUE)
n <- if (length(arguments) > 1) as.integer(arguments[2]) else 128L
tolerance <- if (length(arguments) > 2) as.numeric(arguments[3]) else 1e-6

# u and v alternate in the state, which keeps the Jacobian within two bands.
of_u <- 2L * seq_len(n) - 1L
of_v <- of_u + 1L

if (arguments[1] == "maturation") {  # the catalog's maturation-b
  extent <- 2 * pi; diffusivities <- c(1, 2); delay <- 1.36
  recruitment <- 15 * exp(-0.05 * delay)
  prey <- 6.75 / (recruitment - 6.75)
  predators <- 10 / 15 * (1 - prey / 3) * (1 + prey)
  history <- function(x) rbind(prey + 0.01 * cos(x), predators + 0.01 * cos(x))
  reaction <- function(u, v, u_then, v_then)
    rbind(u * (10 * (1 - u / 3) - 15 * v / (1 + u)),
          recruitment * u_then / (1 + u_then) * v_then - 6.75 * v)
} else {  # the catalog's schnakenberg
  extent <- 20; diffusivities <- c(1, 20); delay <- 0.5
  history <- function(x) rbind(1 + 0.5 * cos(pi * x / 5), 0.9)
  reaction <- function(u, v, u_then, v_then) {
    made <- u_then^2 * v_then
    rbind(0.1 - u + made, 0.9 - made)
  }
}

width <- extent / n
past <- as.vector(history(width * (seq_len(n) - 0.5)))
# Each entry's neighbours; a mirror at the ends makes the flux zero.
left <- c(1:2, seq_len(2 * n - 2))
right <- c(3:(2 * n), 2 * n - 1:0)
diffusion <- rep(diffusivities, n) / width^2

derivative <- function(t, state, unused) {
  then <- if (t > delay) deSolve::lagvalue(t - delay) else past
  list(diffusion * (state[left] + state[right] - 2 * state) +
         as.vector(reaction(state[of_u], state[of_v], then[of_u], then[of_v])))
}

invisible(loadNamespace("deSolve"))
clock <- system.time(
  run <- deSolve::dede(past, (0:2000) / 10, derivative, NULL, method = "vode", rtol = tolerance,
                       atol = tolerance, jactype = "bandint", bandup = 2, banddown = 2))
cat("t,u,v,solver_seconds\n",
    sprintf("%g,%.12g,%.12g,%g\n", run[, 1], rowMeans(run[, 1 + of_u]), rowMeans(run[, 1 + of_v]),
            clock[["user.self"]] + clock[["sys.self"]]), sep = "")
