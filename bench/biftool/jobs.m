% usage: octave-cli bench/biftool/jobs.m BIFTOOL_FOLDER hopf|curve|grid
% DDE-BIFTOOL's side of the jobs in bench/. It is given mode 0 alone, the exact equilibrium and
% exact derivatives. Prints CSV.
1;

% The Hopf values of maturation-b. Each change of stability between two points of the branch is
% corrected by Newton's method, which is quicker and more accurate than bisection.
function hopf_values()
  [funcs, equilibrium] = maturation(10, 3, 0.05, 6.75);
  branch = steady_branch(funcs, equilibrium, [15, 0], 'max_step', [2, 0.1], 'max_bound', [2, 10.2]);
  [unstable, ~, ~, branch.point] = GetStability(branch, 'funcs', funcs);
  printf('tau,omega,l1\n');
  for k = find(diff(unstable(:)'))
    % Where two pairs cross in one step, each is sought from the end that is nearer to it.
    for near = k:k + abs(unstable(k + 1) - unstable(k)) / 2 - 1
      point = nmfm_hopf(funcs, SetupHopf(funcs, branch, near, 'contpar', 2).point(1));
      printf('%.17g,%.17g,%.17g\n', point.parameter(2), abs(point.omega), point.nmfm.L1);
    end
  end
end

% The Hopf curve of maturation, from its known start at (c, tau) = (0.4, 0) up to c = 3. The loose
% bound on the residual before Newton's last step spares digits that hopflab does not print either.
function hopf_curve()
  [funcs, equilibrium] = maturation(0.8, 3, 0.6, 0.2);
  start = SetupStst(funcs, 'x', equilibrium([0.4, 0]), 'parameter', [0.4, 0], 'contpar', 2, QUIET{:});
  curve = SetupHopf(funcs, start, 1, 'contpar', [1, 2], 'dir', 2, 'step', 0.02, ...
                    'max_step', [1, 0.0192; 2, 0.0196], 'max_bound', [1, 3], QUIET{:});
  curve.method.point.halting_accuracy = curve.method.point.minimal_accuracy = 1e-3;
  curve = follow(funcs, curve);
  printf('c,tau,omega\n');
  for point = curve.point
    printf('%.17g,%.17g,%.17g\n', point.parameter, abs(point.omega));
  end
end

% Every tenth point, each way, of the 200 x 200 grid of maturation; -1 stands for no equilibrium.
% `seconds` is the CPU time of the points so far.
function grid_sample()
  [funcs, equilibrium] = maturation(0.8, 3, 0.6, 0.2);
  method = df_mthod('stst').stability;
  method.minimal_real_part = 0;
  printf('row,unstable_roots,seconds\n');
  start = cputime();
  for i = 5:10:199
    for j = 5:10:199
      p = [3 * i, 5 * j] / 199;
      point = dde_stst_create('x', equilibrium(p), 'parameter', p);
      unstable = -1;
      if all(point.x > 0)
        unstable = sum(real(p_stabil(funcs, point, method).l1) > 0);
      end
      printf('%d,%d,%.6g\n', 200 * i + j, unstable, cputime() - start);
    end
  end
end

function branch = steady_branch(funcs, equilibrium, p, varargin)
  branch = SetupStst(funcs, 'x', equilibrium(p), 'parameter', p, 'contpar', 2, 'step', 0.1, ...
                     'minimal_real_part', -0.1, QUIET{:}, varargin{:});
  branch = follow(funcs, branch);
end

% br_contn prints a line when it reaches a bound.
function branch = follow(funcs, branch)
  evalc('branch = br_contn(funcs, branch, 1000);');
end

function options = QUIET()
  options = {'plot', 0, 'plot_progress', 0};
end

addpath(fileparts(mfilename('fullpath')));
for folder = {'ddebiftool', 'ddebiftool_utilities', 'ddebiftool_extra_nmfm'}
  addpath(fullfile(argv(){1}, folder{1}));
end
feval(struct('hopf', @hopf_values, 'curve', @hopf_curve, 'grid', @grid_sample).(argv(){2}));
