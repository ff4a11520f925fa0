//! Holds the source to the order of imports in docs/architecture.md, and keeps circles out of the folders inside it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

type ModulePath = Vec<String>;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each folder of the page's table, with its children from the bottom up.
fn documented_orders() -> Vec<(String, Vec<String>)> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().filter(|line| line.starts_with("| `src"));
    let order = |row: &str| {
        let mut names = row.split('`').skip(1).step_by(2).map(String::from);
        (names.next().unwrap(), names.collect())
    };
    rows.map(order).collect()
}

/// Tests may use anything.
fn is_test(name: &str) -> bool {
    name == "testing" || name.ends_with("tests")
}

/// The modules in a folder, each with its file or folder.
fn children(folder: &Path) -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let modules = entries.filter(|path| path.is_dir() || path.extension().is_some_and(|extension| extension == "rs"));
    let named = modules.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path));
    named.filter(|(name, _)| !is_test(name) && !["mod", "lib", "main"].contains(&name.as_str())).collect()
}

/// A folder whose modules are declared by its parent has no file of its own, and so no tokens.
fn tokens(file: &Path) -> Vec<TokenTree> {
    let text = if file.exists() { fs::read_to_string(file).unwrap() } else { String::new() };
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    token.is_some_and(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text)
}

/// The paths that `tokens` start with: one, or several where they end in braces.
fn paths(tokens: &[TokenTree]) -> Vec<ModulePath> {
    match tokens.first() {
        Some(TokenTree::Ident(name)) => {
            let continues = is(tokens.get(1), ":") && is(tokens.get(2), ":");
            let tails = if continues { paths(&tokens[3..]) } else { vec![Vec::new()] };
            tails.into_iter().map(|tail| [vec![name.to_string()], tail].concat()).collect()
        }
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<_> = group.stream().into_iter().collect();
            inner.split(|token| is(Some(token), ",")).filter(|part| !part.is_empty()).flat_map(paths).collect()
        }
        _ => vec![Vec::new()],
    }
}

/// Every path from `crate` or `super` in the code of `module`, made absolute.
fn collect_imports(tokens: &[TokenTree], module: &[String], found: &mut Vec<ModulePath>) {
    for (place, token) in tokens.iter().enumerate() {
        let before = |steps: usize| tokens.get(place.checked_sub(steps)?);
        if let TokenTree::Group(group) = token {
            let inner: Vec<_> = group.stream().into_iter().collect();
            match before(1).filter(|_| is(before(2), "mod")).map(TokenTree::to_string) {
                Some(name) if is_test(&name) => {}
                Some(name) => collect_imports(&inner, &[module, &[name]].concat(), found),
                // `pub(in crate::…)` imports nothing.
                None if is(before(1), "pub") => {}
                None => collect_imports(&inner, module, found),
            }
        } else if (is(Some(token), "crate") || is(Some(token), "super")) && !(is(before(1), ":") && is(before(2), ":"))
        {
            for path in paths(&tokens[place..]) {
                let climbed = path.iter().take_while(|part| *part == "super").count();
                let base = if climbed == 0 { &[] } else { &module[..module.len() - climbed] };
                found.push([base, &path[climbed.max(1)..]].concat());
            }
        }
    }
}

/// The imports of a module and of all inside it, each with the file that has it.
fn imports(path: &Path, module: &[String]) -> Vec<(PathBuf, ModulePath)> {
    let file = if path.is_dir() { path.join("mod.rs") } else { path.to_owned() };
    let mut own = Vec::new();
    collect_imports(&tokens(&file), module, &mut own);
    let mut all: Vec<_> = own.into_iter().map(|import| (file.clone(), defining_path(import))).collect();
    if path.is_dir() {
        for (name, child) in children(path) {
            all.extend(imports(&child, &[module, &[name]].concat()));
        }
    }
    all
}

/// For each name that a folder's own file takes from below it, the path from that folder.
fn re_exports(folder: &Path) -> HashMap<String, ModulePath> {
    let tokens = [tokens(&folder.join("mod.rs")), tokens(&folder.join("lib.rs"))].concat();
    let uses = (0..tokens.len()).filter(|place| is(tokens.get(*place), "use"));
    let used = uses.flat_map(|place| paths(&tokens[place + 1..])).filter(|path| is_module(folder, &path[0]));
    used.map(|path| (path[path.len() - 1].clone(), path)).collect()
}

/// One of a folder's [`re_exports`]. Each folder is read once.
fn re_export(folder: &Path, name: &str) -> Option<ModulePath> {
    static KNOWN: Mutex<BTreeMap<PathBuf, HashMap<String, ModulePath>>> = Mutex::new(BTreeMap::new());
    KNOWN.lock().unwrap().entry(folder.to_owned()).or_insert_with(|| re_exports(folder)).get(name).cloned()
}

fn is_module(folder: &Path, name: &str) -> bool {
    // On Windows and macOS, the type `Report` would otherwise pass for the folder `report`.
    !name.starts_with(char::is_uppercase) && (folder.join(name).is_dir() || folder.join(format!("{name}.rs")).exists())
}

/// Follows every re-export on a path, so that it names the file in which its item is defined.
fn defining_path(mut path: ModulePath) -> ModulePath {
    let mut folder = root().join("src");
    let mut depth = 0;
    while depth < path.len() && folder.is_dir() {
        if !is_module(&folder, &path[depth])
            && let Some(longer) = re_export(&folder, &path[depth])
        {
            path.splice(depth..=depth, longer);
        }
        folder.push(&path[depth]);
        depth += 1;
    }
    path
}

/// An import by one child of a folder from another.
struct SiblingImport {
    file: PathBuf,
    from: String,
    to: String,
}

fn sibling_imports(folder: &str) -> Vec<SiblingImport> {
    let module: ModulePath = folder.split('/').skip(1).map(String::from).collect();
    let mut found = Vec::new();
    for (name, child) in children(&root().join(folder)) {
        for (file, import) in imports(&child, &[module.clone(), vec![name.clone()]].concat()) {
            let target = import.strip_prefix(&module[..]).and_then(<[String]>::first);
            if let Some(target) = target.filter(|target| **target != name && !is_test(target)) {
                found.push(SiblingImport { file, from: name.clone(), to: target.clone() });
            }
        }
    }
    found
}

/// What is out of order in one folder.
fn faults(folder: &str, order: &[String]) -> Vec<String> {
    let rank = |name: &str| order.iter().position(|listed| listed == name);
    let names: Vec<String> = children(&root().join(folder)).into_iter().map(|(name, _)| name).collect();
    let gone = order.iter().filter(|listed| !names.contains(listed));
    let mut faults: Vec<String> = gone.map(|name| format!("{folder}/{name} is listed, and does not exist")).collect();
    let unlisted = names.iter().filter(|name| rank(name).is_none());
    faults.extend(unlisted.map(|name| format!("{folder}/{name} has no place in the order")));
    for SiblingImport { file, from, to } in sibling_imports(folder) {
        // A name that is no child belongs to the folder's own file, which stands above them all.
        if rank(&to).is_none() || rank(&to) > rank(&from) {
            let file = file.strip_prefix(root()).unwrap().display();
            faults.push(format!("{file} imports {to}, which is above {folder}/{from}"));
        }
    }
    faults
}

/// The children of a folder that import each other in a circle, directly or through others.
fn circle(folder: &str) -> Vec<String> {
    let mut left: Vec<_> = sibling_imports(folder).into_iter().map(|import| (import.from, import.to)).collect();
    while let Some(place) = left.iter().position(|(_, to)| left.iter().all(|(from, _)| from != to)) {
        left.swap_remove(place);
    }
    left.into_iter().map(|(from, to)| format!("{from} imports {to}")).collect()
}

#[test]
fn no_folder_inside_these_layers_has_a_circle() {
    let layers = ["control", "lwe", "design", "party", "sim", "deploy", "project", "export"];
    let mut folders = layers.map(|layer| format!("src/{layer}")).to_vec();
    while let Some(folder) = folders.pop() {
        assert_eq!(circle(&folder), Vec::<String>::new(), "{folder}");
        let inner = children(&root().join(&folder)).into_iter().filter(|(_, path)| path.is_dir());
        folders.extend(inner.map(|(name, _)| format!("{folder}/{name}")));
    }
    assert!(!circle("src/import/script/interpreter").is_empty(), "statements and expressions nest in each other");
}

#[test]
fn every_import_follows_the_documented_order() {
    let orders = documented_orders();
    let layers =
        ["control", "lwe", "design", "sim", "deploy", "project", "import", "import/script", "figure", "export", "ui"];
    for folder in layers.map(|layer| format!("src/{layer}")).iter().chain([&"src".to_owned()]) {
        assert!(orders.iter().any(|(listed, _)| listed == folder), "the page gives no order for {folder}");
    }
    let faults: Vec<String> = orders.iter().flat_map(|(folder, order)| faults(folder, order)).collect();
    assert!(faults.is_empty(), "against docs/architecture.md:\n{}", faults.join("\n"));
}

#[test]
fn an_order_turned_upside_down_is_caught() {
    for (folder, mut order) in documented_orders() {
        order.reverse();
        assert!(!faults(&folder, &order).is_empty(), "{folder}");
    }
}
