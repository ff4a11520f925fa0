function cipherloop_save(file, varargin)
%CIPHERLOOP_SAVE Save a control design, with every digit, for Cipherloop to import.
%   cipherloop_save('rig.json', G, 'controller', C, 'ts', 0.01, 'limits', [0 100])
%   cipherloop_save('rig.json', A, B, C, 'gain', K, 'observer', L, 'tracking', 1)
%
%   The plant is an ss, tf or zpk model, or the matrices A, B and perhaps C, alone or in a cell.
%
%   'controller'  A model or a number. It acts on the error r - y.
%   'gain'        K, for u = -Kx. Further columns act on the integrals of r - y, as those of lqi do.
%   'observer'    L, for A - LC.
%   'tracking'    The outputs that follow a set point, counted from 1.
%   'x0'          The starting state.
%   'ts'          The sample time, in seconds.
%   'limits'      [lower upper] for all inputs, or one such row for each. An open end is Inf.
%   'time'        'discrete', if the plant's matrices are sampled already.
%   'delay'       A dead time at the plant's input: seconds, or samples for a discrete plant.

  first_option = find(cellfun(@is_text, varargin), 1);
  if isempty(first_option)
    first_option = numel(varargin) + 1;
  end
  options = read_options(varargin(first_option:end));
  fields = {'cipherloop_design', '1', 'plant', object(plant_fields(varargin(1:first_option - 1), options))};
  if isfield(options, 'controller')
    fields = [fields, {'controller', object(system_fields(options.controller, 0))}];
  end
  writers = struct('gain', @matrix, 'observer', @matrix, 'tracking', @vector, 'x0', @vector, 'ts', @number, ...
                   'limits', @limits);
  for name = fieldnames(writers)'
    if isfield(options, name{1})
      write = writers.(name{1});
      fields = [fields, {name{1}, write(options.(name{1}))}]; %#ok<AGROW>
    end
  end

  contents = unicode2native([object(fields), char(10)], 'UTF-8');
  [handle, cause] = fopen(file, 'w');
  if handle < 0
    fail(sprintf('cannot write %s: %s', char(file), cause));
  end
  written = fwrite(handle, contents, 'uint8');
  if fclose(handle) ~= 0 || written ~= numel(contents)
    fail(sprintf('cannot write all of %s', char(file)));
  end
end

function fail(cause)
  error('cipherloop:save', 'cipherloop_save: %s', cause);
end

function answer = is_text(value)
  answer = ischar(value) || isa(value, 'string');
end

function options = read_options(pairs)
  known = {'controller', 'gain', 'observer', 'tracking', 'x0', 'ts', 'limits', 'time', 'delay'};
  options = struct();
  for index = 1:2:numel(pairs)
    if index == numel(pairs) || ~is_text(pairs{index}) || ~any(strcmpi(char(pairs{index}), known))
      fail(['each option is a name and a value, and the names are ', strjoin(known, ', ')]);
    end
    options.(lower(char(pairs{index}))) = pairs{index + 1};
  end
end

% Each "fields" below is a cell of names and their JSON, in turn.
function fields = plant_fields(given, options)
  delay = 0;
  if isfield(options, 'delay')
    delay = options.delay;
  end
  if numel(given) == 1 && iscell(given{1})
    given = given{1};
  end
  if numel(given) == 1 && ~isnumeric(given{1})
    if isfield(options, 'time')
      fail('''time'' is for matrices; a model has its own');
    end
    fields = system_fields(given{1}, delay);
    return
  end
  if numel(given) < 2 || numel(given) > 4
    fail('the plant must be a model, or the matrices A, B and perhaps C');
  end
  period = 0;
  if isfield(options, 'time')
    period = -strcmp(validatestring(options.time, {'continuous', 'discrete'}), 'discrete');
  end
  fields = {'ts', number(period), 'input_delay', vector(delay)};
  names = 'abcd';
  for index = 1:numel(given)
    fields = [fields, {names(index), matrix(given{index})}]; %#ok<AGROW>
  end
end

function fields = system_fields(model, added_delay)
  if isnumeric(model)
    fields = {'d', matrix(model)};
    return
  end
  if ~any(strcmp(class(model), {'ss', 'tf', 'zpk', 'pid', 'pidstd'})) || ndims(model) > 2
    fail(['a ', class(model), ' or an array of models cannot be saved; give one ss, tf, zpk or pid model']);
  end
  is_single = isequal(size(model), [1 1]);
  period = max(property(model, {'Ts', 'tsam'}, 0), -1);
  if ~is_single && ~isa(model, 'ss')
    model = ss(model);
  end
  if ~isempty(property(model, {'InternalDelay'}, []))
    fail('a model with internal delays cannot be saved; use pade, or give the dead time as InputDelay');
  end

  if isa(model, 'ss')
    fields = state_space_fields(model);
  elseif isa(model, 'zpk')
    [zero_list, pole_list, gain] = zpkdata(model, 'v');
    fields = {'zeros', root_list(zero_list), 'poles', root_list(pole_list), 'gain', number(gain)};
  elseif strncmp(class(model), 'pid', 3) && period == 0
    [kp, ki, kd, filter_time] = piddata(model);
    fields = {'pid', object({'kp', number(kp), 'ki', number(ki), 'kd', number(kd), 'tf', number(filter_time)})};
  else
    % A discrete PID comes here too, which keeps its own formulas for the integral and the derivative.
    [numerator, denominator] = tfdata(tf(model), 'v');
    fields = {'numerator', vector(numerator), 'denominator', vector(denominator)};
  end

  % Octave gives a static gain the sample time -2 or -1, though it suits either kind of time.
  if period < 0 && isempty(pole(model)) && isempty(zero(model))
    period = 0;
  end
  input_delay = property(model, {'InputDelay'}, 0) + added_delay;
  if is_single && ~isa(model, 'ss')
    input_delay = input_delay + property(model, {'IODelay', 'ioDelay'}, 0);
  end
  fields = [fields, {'ts', number(period), 'time_unit', quoted(property(model, {'TimeUnit'}, 'seconds')), ...
                     'input_delay', vector(input_delay), ...
                     'output_delay', vector(property(model, {'OutputDelay'}, 0)), ...
                     'inputs', labels(property(model, {'InputName', 'inname'}, {})), ...
                     'outputs', labels(property(model, {'OutputName', 'outname'}, {}))}];
end

function fields = state_space_fields(model)
  [a, b, c, d, e] = dssdata(model);
  fields = {'d', matrix(d)};
  if ~isempty(a)
    fields = [fields, {'a', matrix(a), 'b', matrix(b), 'c', matrix(c), ...
                       'states', labels(property(model, {'StateName', 'stname'}, {}))}];
  end
  if ~isempty(e) && ~isequal(e, eye(size(a)))
    fields = [fields, {'e', matrix(e)}];
  end
end

% MATLAB and Octave name the properties differently, and Octave lacks some.
function value = property(model, names, default)
  value = default;
  for name = names
    try
      value = get(model, name{1});
      return
    catch
    end
  end
end

function json = number(value)
  if ~((isnumeric(value) || islogical(value)) && isscalar(value) && isreal(value) && isfinite(value))
    fail('every number must be real and finite');
  end
  json = sprintf('%.17g', full(double(value)));
end

function json = list(items)
  json = ['[', strjoin(reshape(items, 1, []), ', '), ']'];
end

function json = vector(values)
  json = list(arrayfun(@number, values(:), 'UniformOutput', false));
end

function json = matrix(values)
  if ~isnumeric(values) || ndims(values) > 2
    fail('a matrix must be numeric, with two dimensions');
  end
  json = list(arrayfun(@(row) vector(full(values(row, :))), 1:size(values, 1), 'UniformOutput', false));
end

function json = root_list(values)
  json = matrix([real(values(:)), imag(values(:))]);
end

function json = limits(values)
  if numel(values) == 2
    values = reshape(values, 1, 2);
  end
  if size(values, 2) ~= 2
    fail('''limits'' needs a row [lower upper] for each input, or one for all');
  end
  pairs = cell(1, size(values, 1));
  for row = 1:numel(pairs)
    ends = {'null', 'null'};
    for side = find(values(row, :) ~= [-Inf, Inf])
      ends{side} = number(values(row, side));
    end
    pairs{row} = list(ends);
  end
  json = list(pairs);
end

function json = quoted(value)
  value = strrep(strrep(char(value), '\', '\\'), '"', '\"');
  json = ['"', regexprep(value, '[\x00-\x1f]', ' '), '"'];
end

function json = labels(names)
  if all(cellfun(@isempty, names))
    names = {};
  end
  json = list(cellfun(@quoted, names, 'UniformOutput', false));
end

function json = object(fields)
  members = cellfun(@(name, value) ['"', name, '": ', value], fields(1:2:end), fields(2:2:end), 'UniformOutput', false);
  json = ['{', strjoin(members, [',', char(10)]), '}'];
end
