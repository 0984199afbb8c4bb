function [funcs, equilibrium] = maturation(r, K, s, mu)
  % The catalog's maturation model in mode 0, for DDE-BIFTOOL, with exact derivatives:
  %   u' = r u (1 - u/K) - c h(u, v),   v' = c exp(-s tau) h(u(t - tau), v(t - tau)) - mu v,
  % where h = u v / (1 + u). The free parameters are p = [c, tau]. equilibrium(p) is the interior
  % equilibrium, which exists where both of its entries are positive.
  m = struct('r', r, 'K', K, 's', s, 'mu', mu);
  along = cell(1, 3);
  for order = 1:3
    along{order} = @(x, p, dx, dp) directional(m, order, x, p, dx, dp);
  end
  funcs = set_funcs('sys_rhs', @(x, p) rates(m, x, p), 'sys_tau', @() 2, ...
                    'sys_deri', @(x, p, nx, np, w) partial(m, x, p, nx, np, w), ...
                    'sys_dirderi', along);
  equilibrium = @(p) interior(m, p);
end

function x = interior(m, p)
  u = m.mu / (p(1) * exp(-m.s * p(2)) - m.mu);
  x = [u; m.r * (1 - u / m.K) * (1 + u) / p(1)];
end

function f = rates(m, x, p)
  h = x(1, :) .* x(2, :) ./ (1 + x(1, :));
  f = [m.r * x(1) * (1 - x(1) / m.K) - p(1) * h(1); p(1) * exp(-m.s * p(2)) * h(2) - m.mu * x(2)];
end

% By the states nx (0 for now, 1 for delayed) and the parameter np; second derivatives act on w.
function J = partial(m, x, p, nx, np, w)
  survival = exp(-m.s * p(2));
  weights = [-p(1); p(1) * survival];
  if ~isempty(np)
    weights = [-1, 0; survival, -m.s * weights(2)](:, np);
  end
  if isempty(nx)
    J = weights .* (x(1, :) .* x(2, :) ./ (1 + x(1, :))).';
    return
  end
  k = nx(1) + 1;
  v = x(2, k);
  q = 1 / (1 + x(1, k));
  J = zeros(2);
  if isscalar(nx)
    J(k, :) = weights(k) * [v * q^2, 1 - q];
    if k == 1 && isempty(np)
      J = J + diag([m.r * (1 - 2 * x(1) / m.K), -m.mu]);
    end
  elseif nx(1) == nx(2)
    J(k, :) = weights(k) * [q^2 * (w(2) - 2 * v * q * w(1)), q^2 * w(1)];
    J(1) = J(1) - (k == 1) * 2 * m.r / m.K * w(1);
  end
end

% The derivative of the given order along (dx, dp), by Leibniz's rule. Entry k + 1 of each list is
% the k-th derivative.
function f = directional(m, order, x, p, dx, dp)
  q = 1 ./ (1 + x(1, :));
  du = dx(1, :);
  g = [1 - q; q.^2 .* du; -2 * q.^3 .* du.^2; 6 * q.^4 .* du.^3];
  h = g .* x(2, :) + (0:3)' .* [0, 0; g(1:3, :)] .* dx(2, :);
  decay = (-m.s * dp(2)) .^ (0:3);
  gain = exp(-m.s * p(2)) * (p(1) * decay + dp(1) * (0:3) .* [0, decay(1:3)]);
  growth = m.r * [(1 - 2 * x(1) / m.K) * du(1), -2 * du(1)^2 / m.K, 0];
  binomials = {[1, 1], [1, 2, 1], [1, 3, 3, 1]}{order};
  f = [growth(order) - p(1) * h(order + 1, 1) - order * dp(1) * h(order, 1);
       (binomials .* gain(1:order + 1)) * h(order + 1:-1:1, 2) - (order == 1) * m.mu * dx(2)];
end
