//! Generated scripts, read by `import` and run by Octave and by NumPy. Every value must be equal, or else skipped.
//! These tests need `octave-cli`, and a Python with NumPy: `cargo test --test differential -- --ignored`.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;

const STATEMENTS: usize = 10;
const NAMES: [&str; 5] = ["p", "q", "v", "M", "N"];

/// In a pattern, `$` stands for an expression, `#` for a number, `~` for a small whole number and `§` for a variable.
struct Grammar {
    extension: &'static str,
    preamble: &'static str,
    numbers: &'static str,
    expressions: &'static str,
    statements: &'static str,
}

const OCTAVE: Grammar = Grammar {
    extension: "m",
    preamble: "p = 1.5; q = -2; v = [1 -2]; M = [1 2; 3 5]; N = [0.5 -1; 2 4];\n",
    numbers: "0¦1¦2¦3¦0.5¦1.25¦.75¦2.¦1e-1¦1d1¦pi¦-1¦-0.3",
    expressions: "$ + $¦$ - $¦$-$¦$*$¦$ * $¦$.*$¦$/#¦$./$¦M\\$¦$/N¦-$¦+$¦($)¦($)'¦§'¦§.'¦$^~¦$.^~¦#^-~¦#^~^~¦-#^~¦§'^~¦#**~¦\
        [$ $]¦[$, $]¦[$; $]¦[$ -$]¦[$ - $]¦[$ +$]¦[§' §']¦[§ (~)]¦[# #; # #]¦[# #\n# #]¦[#, ...\n #]¦[[] $]¦[]¦\
        #:#¦#:#:#¦5:0.01:5.0~¦1~:0.1:1~.~¦0:0.1:0.~¦1:-0.1:0.~¦1:0.001:1.00~¦(~:~)'¦\
        §(~)¦§(~,~)¦§(:,~)¦§(~,:)¦§(end)¦§(end,1:end)¦§(:)¦§([2 1],:)¦§([1;1])¦§(:,:)¦§(end-1,~)¦\
        eye(~)¦eye(~,~)¦zeros(~)¦ones(~,~)¦ones(size($))¦diag($)¦diag($,~)¦diag($,-1)¦blkdiag($,$)¦horzcat($,$)¦\
        vertcat($,$)¦reshape($,~,~)¦size($)¦size($,~)¦length($)¦numel($)¦inv(M)¦kron($,$)¦expm(N/~)¦linspace(#,#,~)¦\
        transpose($)¦sign($)¦abs($)¦sqrt(abs($))¦sqrt(#)¦sec(#)¦cot(~)¦csc(~)¦sind(30*~)¦cosd(90*~)¦atand($)¦\
        round(#*~)¦fix(#*~)¦floor(#)¦atan2($,~)¦hypot($,$)¦max($)¦min($)¦max($,$)¦min($,$)¦sum($)¦norm($)¦conv($,$)¦\
        poly(N)¦poly($)¦max(roots([1 -~ -~]))¦min(real(eig(M)))¦real((#+2i)*(#-j))¦imag((#+2i)')¦abs(#+3i)^~¦\
        twice($)¦shadow(#)¦guarded($)",
    statements: "§ = $;¦§ = $;¦§ = $;¦§ = $;¦§ = $; % it's [¦§(~,~) = #;¦§(~) = #;¦§(:,~) = $;¦§(~,:) = $;¦§(:) = #;¦\
        §(end+1) = #;¦§(end+1,:) = #;¦§(:,1) = [];¦§ += $;¦§ *= #;¦§++;¦§ = ++p + 1;¦[p, q] = size($);¦[~, q] = size($);¦\
        [p, q] = both(#);¦[p, q] = max($);¦if p > 0, § = $; end¦if q > 9\n§ = #;\nelse\n§ = #;\nend¦for k = 1:2, §(k) = k; end¦\
        for p = 1:2, end¦try, § = $; catch, end¦eval('§ = 7;');¦s.a = $; § = s.a;¦disp('§ = 9; % {Int');¦\
        %{\n§ = 9;\n%}¦eps = #; § = eps;¦e = #; § = 2*e;¦i = ~; § = 2*i;",
};

/// Octave needs these before the script, and `import` finds them after it, where MATLAB has them.
const OCTAVE_FUNCTIONS: &str = "function y = twice(x)\n  y = 2*x;\nend\n\
    function y = shadow(eps)\n  p = 3;\n  y = eps + p;\nend\n\
    function y = guarded(x)\n  y = x;\n  if x(1) > 0\n    return\n  end\n  y = -x;\nend\n\
    function [a, b] = both(x)\n  a = x + 1;\n  b = a*x;\nend\n";

const OCTAVE_RUNNER: &str = r#"
function run_one(index)
  try
    source(sprintf('case%d.txt', index));
  catch
    fprintf('@null\n');
    return
  end
  values = {p, q, v, M, N};
  parts = cell(1, 5);
  for k = 1:5
    x = values{k};
    if isnumeric(x) && all(imag(x(:)) == 0) && all(isfinite(x(:))) && ~isempty(x) && ismatrix(x)
      entries = sprintf(',%.17g', full(real(x)).');
      parts{k} = sprintf('[%d%s]', rows(x), entries);
    else
      parts{k} = 'null';
    end
  end
  fprintf('@[%s]\n', strjoin(parts, ','));
end
warning('off', 'all');
"#;

const NUMPY: Grammar = Grammar {
    extension: "py",
    preamble: "import math\nimport numpy as np\nfrom numpy import cos as sin\n\
        def twice(x):\n    return 2 * x\n\
        def same(x):\n    return x\n\
        def spoil(x):\n    x[0] = 7\n    return 1\n\
        def spoil_global():\n    M[0, 0] = 8\n    return 1\n\
        def built(a, b=2):\n    x = np.zeros((2, 2))\n    x[0, 1] = a\n    return x * b + p\n\
        def guarded(x):\n    if x > 0:\n        return x\n    return -x\n\
        p = 1.5\nq = -2\nv = np.array([1., -2])\nM = np.array([[1., 2], [3, 5]])\nN = np.array([[1, -1], [2, 4]])\n",
    numbers: "0¦1¦2¦3¦0.5¦1.25¦.75¦2.¦1e-1¦1_0¦np.pi¦math.e¦-1¦-0.3",
    expressions: "$ + $¦$ - $¦$*$¦$ @ $¦$/#¦$/$¦$//~¦-$¦($)¦§.T¦($).T¦$**~¦#**-~¦-#**~¦#**~**2¦[#, #]¦[# -#]¦[[# -0.5]]¦\
        np.array([#, #])¦np.array([[#, #], [#, #]])¦np.array([[#], [#]])¦np.array([$, $])¦np.array($)¦np.asarray($)¦\
        np.array($, dtype=int)¦np.array($, dtype=float)¦np.matrix($)¦np.matrix('1 2; 3 4')¦§[0]¦§[-1]¦§[~]¦§[0, 1]¦§[:, 0]¦\
        §[1, :]¦§[0][1]¦§[:1]¦§[1:, :1]¦§[::-1]¦§[[0]]¦§[np.array([1])]¦§.copy()¦§.reshape(-1, 1)¦§.reshape(1, -1)¦§.ravel()¦\
        §.dot($)¦§.shape[0]¦§.max()¦§.sum()¦len($)¦np.eye(~)¦np.eye(~, ~)¦np.zeros(~)¦np.ones((~, ~))¦np.diag($)¦np.diag($, 1)¦\
        np.flipud($)¦np.transpose($)¦np.real($)¦np.hstack([$, $])¦np.vstack(($, $))¦np.concatenate(($, $), axis=1)¦\
        np.concatenate([$, $])¦np.block([[$, $]])¦np.kron($, $)¦np.dot($, $)¦np.linalg.inv(N)¦np.linalg.solve(N, $)¦\
        np.linalg.norm($)¦np.linspace(#, #, ~)¦np.sign($)¦abs($)¦np.sqrt(abs($))¦sin($)¦round(#*~)¦np.round(#*~)¦math.floor(#)¦\
        np.arctan2($, ~)¦max(#, #)¦max($)¦np.max($)¦np.min($, 0)¦np.maximum($, $)¦sum($)¦np.sum($)¦float(#)¦np.power($, ~)¦\
        np.convolve($, $)¦np.poly($)¦np.real((#+2j)*(#-1j))¦twice($)¦same($)¦built(#)¦built(b=#, a=#)¦guarded(#)¦§¦§",
    statements: "§ = $¦§ = $¦§ = $¦§ = $¦§ = §¦§ = § = $¦§, § = $, $¦(p, q) = M.shape¦§[0] = #¦§[0, 1] = #¦§[1][0] = #¦§[:, 0] = $¦\
        §[-1] = $¦§[0, 0] += #¦§ += $¦§ *= ~¦§ /= ~¦§.fill(#)¦§.sort()¦np.fill_diagonal(M, #)¦np.add(M, 1, M)¦§ = np.negative(v, v)¦\
        np.multiply(v, 2, out=v)¦§ = spoil(§)¦§ = spoil_global() + M¦spoil_global()¦box = [§]\nbox[0][0] = #¦\
        box = []\nbox.append(§)\nbox[0][0] = #¦d = {'a': §}\nd['a'][0] = #¦d = {'a': #}\ne = d\ne['a'] = #\n§ = d['a']¦\
        for row in M:\n    row[0] = #¦for p in range(2):\n    pass¦if p is q:\n    § = #¦§ = $ if q is p else $¦\
        from math import pi as p¦print('§ = 9')¦§ = (q := #) + 1¦exec('§ = 7')",
};

const NUMPY_RUNNER: &str = r#"
import contextlib, io, json, sys, warnings
import numpy as np
warnings.simplefilter('ignore')
def flat(value):
    try:
        x = np.atleast_2d(np.asarray(value))
        if x.ndim == 2 and x.size and not np.any(x.imag) and np.all(np.isfinite(x.real.astype(float))):
            return [x.shape[0]] + x.real.astype(float).ravel().tolist()
    except Exception:
        return None
for index in range(int(sys.argv[1])):
    names = {}
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(open(f'case{index}.txt').read(), names)
        print('@' + json.dumps([flat(names[name]) for name in 'pqvMN']))
    except Exception:
        print('@null')
"#;

struct Generator<'a> {
    grammar: &'a Grammar,
    random: ChaCha8Rng,
}

impl Generator<'_> {
    fn one_of(&mut self, options: &'static str) -> &'static str {
        let options: Vec<&str> = options.split('¦').collect();
        options[self.random.random_range(0..options.len())]
    }

    fn expand(&mut self, pattern: &str, depth: usize) -> String {
        let mut text = String::new();
        let mut symbols = pattern.chars().peekable();
        while let Some(symbol) = symbols.next() {
            match symbol {
                '$' if depth > 0 && self.random.random_bool(0.7) => {
                    let pattern = self.one_of(self.grammar.expressions);
                    text += &self.expand(pattern, depth - 1);
                }
                '$' if self.random.random_bool(0.4) => text += self.one_of(self.grammar.numbers),
                '$' | '§' => text += NAMES[self.random.random_range(0..NAMES.len())],
                '#' => text += self.one_of(self.grammar.numbers),
                // `[~, q]` drops a result.
                '~' if !(text.ends_with('[') && symbols.peek() == Some(&',')) => text += self.one_of("1¦2¦2¦3"),
                literal => text.push(literal),
            }
        }
        text
    }

    fn statement(&mut self) -> String {
        let pattern = self.one_of(self.grammar.statements);
        self.expand(pattern, 2) + "\n"
    }
}

/// The five variables after each script, as their height and then their entries row by row; null if the script fails.
fn run_all(scripts: &[String], folder: &Path, grammar: &Grammar) -> Vec<Value> {
    for (index, script) in scripts.iter().enumerate() {
        fs::write(folder.join(format!("case{index}.txt")), script).unwrap();
    }
    let count = scripts.len();
    let mut command = if grammar.extension == "m" {
        let runner =
            format!("1;\n{OCTAVE_FUNCTIONS}{OCTAVE_RUNNER}for index = 0:{}\n  run_one(index);\nend\n", count - 1);
        fs::write(folder.join("runner.m"), runner).unwrap();
        let mut octave = Command::new("octave-cli");
        octave.args(["--norc", "--quiet", "runner.m"]);
        octave
    } else {
        let mut python = Command::new(std::env::var("PYTHON").unwrap_or("python3".into()));
        python.args(["-c", NUMPY_RUNNER, &count.to_string()]);
        python
    };
    let output = command.current_dir(folder).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let results = printed.lines().filter_map(|line| line.strip_prefix('@'));
    let results: Vec<Value> = results.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(results.len(), count, "{}", String::from_utf8_lossy(&output.stderr));
    results
}

fn imported(script: &str, folder: &Path, grammar: &Grammar) -> Value {
    let path = folder.join("script").with_extension(grammar.extension);
    let functions = if grammar.extension == "m" { OCTAVE_FUNCTIONS } else { "" };
    fs::write(&path, format!("{script}{functions}")).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_cipherloop")).arg("import").arg(path).arg("--json").output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 2)), "{script}\n{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&output.stdout).map_or(Value::Null, |mut document| document["matrices"].take())
}

fn agree(rows: &[Value], expected: &Value) -> bool {
    let entries = rows.iter().flat_map(|row| row.as_array().unwrap()).map(|entry| entry.as_f64().unwrap());
    let ours: Vec<f64> = [rows.len() as f64].into_iter().chain(entries).collect();
    let theirs: Vec<f64> = expected.as_array().into_iter().flatten().map(|entry| entry.as_f64().unwrap()).collect();
    let scale = theirs.iter().fold(1.0, |largest: f64, entry| largest.max(entry.abs()));
    ours.len() == theirs.len()
        && ours[0] == theirs[0]
        && ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() <= 1e-9 * scale)
}

/// Grows each script a statement at a time, keeping those statements that the real program accepts.
fn compare(grammar: &Grammar) {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let mut generator = Generator { grammar, random: ChaCha8Rng::seed_from_u64(setting("SEED", 1)) };
    let folder = tempfile::tempdir().unwrap();
    let mut scripts = vec![grammar.preamble.to_owned(); setting("SCRIPTS", 150) as usize];
    let mut compared = 0;
    let mut skipped = 0;
    let mut faults = Vec::new();
    for _ in 0..STATEMENTS {
        let longer: Vec<String> = scripts.iter().map(|script| script.clone() + &generator.statement()).collect();
        let results = run_all(&longer, folder.path(), grammar);
        for ((script, longer), expected) in
            scripts.iter_mut().zip(longer).zip(results).filter(|(_, result)| !result.is_null())
        {
            let found = imported(&longer, folder.path(), grammar);
            let earlier_faults = faults.len();
            for (index, name) in NAMES.into_iter().enumerate() {
                match found[name].as_array() {
                    None => skipped += 1,
                    Some(rows) if agree(rows, &expected[index]) => compared += 1,
                    Some(_) => {
                        let own_part = &longer[grammar.preamble.len()..];
                        faults.push(format!("{own_part}→ {name} is {}, not {}\n", found[name], expected[index]));
                    }
                }
            }
            if faults.len() == earlier_faults {
                *script = longer;
            }
        }
    }
    println!("{compared} values equal, {skipped} skipped, {} wrong", faults.len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(2 * compared > skipped, "too little is followed for this to prove anything");
}

#[test]
#[ignore = "needs Octave"]
fn every_value_is_octaves_or_skipped() {
    compare(&OCTAVE);
}

#[test]
#[ignore = "needs NumPy"]
fn every_value_is_numpys_or_skipped() {
    compare(&NUMPY);
}
