//! What a name means in Python, where `import` can bind any name to anything.

use std::collections::BTreeMap;

use super::lexer::Token;
use super::targets::root;
use crate::import::script::Dialect;

/// Where a function comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Module {
    /// The language itself, or a known library that was imported with `*`.
    Unqualified,
    Numpy,
    Math,
    Scipy,
    Control,
    /// A library none of whose functions is evaluated, and none of which changes an array that it is given.
    Harmless,
}

const MODULES: &[(Module, &[&str])] = &[
    (Module::Numpy, &["numpy", "numpy.linalg", "jax.numpy"]),
    (Module::Math, &["math"]),
    (Module::Scipy, &["scipy", "scipy.linalg", "scipy.signal"]),
    (Module::Control, &["control", "control.matlab"]),
];
const HARMLESS_PACKAGES: &[&str] =
    &["numpy", "scipy", "control", "matplotlib", "pylab", "cvxpy", "sympy", "pandas", "logging", "copy", "IPython"];
/// What these names stand for in a snippet that was pasted without its imports.
const USUAL_ALIASES: &[(&str, &str)] = &[
    ("np", "numpy"),
    ("jnp", "jax.numpy"),
    ("la", "numpy.linalg"),
    ("linalg", "scipy.linalg"),
    ("signal", "scipy.signal"),
    ("ct", "control"),
    ("ctl", "control"),
    ("ctrl", "control"),
    ("plt", "matplotlib.pyplot"),
];

/// What one `import` statement binds.
#[derive(Default)]
pub struct Bound {
    pub names: Vec<String>,
    /// Set by `from … import *`.
    pub star: Option<Star>,
}

pub enum Star {
    Known,
    Foreign,
}

#[derive(Default)]
pub struct Imports {
    /// Each bound name's full path, which is empty where it is uncertain.
    paths: BTreeMap<String, String>,
    /// A module that is not known was imported with `*`, so any bare name may be its own.
    has_foreign_star: bool,
    /// A known library was imported with `*`, so a bare name that the script does not define is one of its functions.
    pub has_known_star: bool,
}

impl Imports {
    /// The module and the bare name of a library's function or constant.
    pub fn resolve(&self, name: &str, dialect: Dialect) -> Option<(Module, String)> {
        let (first, rest) = name.split_at(name.find('.').unwrap_or(name.len()));
        let bound = self.paths.get(first).map(String::as_str);
        if rest.is_empty() && bound.is_none() {
            return (!self.has_foreign_star).then(|| (Module::Unqualified, name.to_owned()));
        }
        if dialect != Dialect::Python {
            return None;
        }
        let usual = USUAL_ALIASES.iter().find(|(short, _)| *short == first).map(|(_, path)| *path);
        let full = format!("{}{rest}", bound.or(usual).unwrap_or(first));
        let (path, last) = full.rsplit_once('.')?;
        Some((module_at(path)?, last.to_owned()))
    }

    /// Takes in a statement that starts with `import` or `from`.
    pub fn read(&mut self, tokens: &[Token], surely_runs: bool) -> Bound {
        let Some(keyword) = tokens.iter().position(|token| token.name() == Some("import")) else {
            return Bound::default();
        };
        let package: String = tokens[..keyword].iter().skip(1).map(|token| token.text).collect();
        let mut bound = Bound::default();
        for item in tokens[keyword + 1..].split(|token| token.is(",")) {
            let words: Vec<&str> = item.iter().filter_map(Token::name).collect();
            let (name, path) = match words[..] {
                [path, "as", alias] => (alias, path),
                [path] if package.is_empty() => (root(path), root(path)),
                [name] => (name, name),
                _ => continue,
            };
            let path = if package.is_empty() { path.to_owned() } else { format!("{package}.{path}") };
            let is_in_doubt = !surely_runs && self.paths.get(name).is_some_and(|earlier| *earlier != path);
            self.paths.insert(name.into(), if is_in_doubt { String::new() } else { path });
            bound.names.push(name.into());
        }
        if tokens.last().is_some_and(|last| last.is_any(&["*", ".*"])) {
            let draws_only = package.starts_with("matplotlib") || package == "pylab";
            let is_known = draws_only || module_at(&package).is_some_and(|module| module != Module::Harmless);
            self.has_foreign_star |= !is_known;
            self.has_known_star |= is_known;
            bound.star = Some(if is_known { Star::Known } else { Star::Foreign });
        }
        bound
    }
}

fn module_at(path: &str) -> Option<Module> {
    let known = MODULES.iter().find(|(_, paths)| paths.contains(&path)).map(|(module, _)| *module);
    known.or(HARMLESS_PACKAGES.contains(&root(path)).then_some(Module::Harmless))
}
