//! Holds the source to the order of imports in docs/architecture.md.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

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

fn tokens(file: &Path) -> Vec<TokenTree> {
    fs::read_to_string(file).unwrap().parse::<TokenStream>().unwrap().into_iter().collect()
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
    let mut all: Vec<_> = own.into_iter().map(|import| (file.clone(), import)).collect();
    if path.is_dir() {
        for (name, child) in children(path) {
            all.extend(imports(&child, &[module, &[name]].concat()));
        }
    }
    all
}

/// For each name that a folder's own file takes from a child, that child.
fn lent_names(folder: &Path) -> HashMap<String, String> {
    let file = [folder.join("mod.rs"), folder.join("lib.rs")].into_iter().find(|file| file.exists()).unwrap();
    let tokens = tokens(&file);
    let uses = (0..tokens.len()).filter(|place| is(tokens.get(*place), "use"));
    let used = uses.flat_map(|place| paths(&tokens[place + 1..]));
    used.filter_map(|path| Some((path.last()?.clone(), path.first()?.clone()))).collect()
}

/// What is out of order in one folder.
fn faults(folder: &str, order: &[String]) -> Vec<String> {
    let path = root().join(folder);
    let module: ModulePath = folder.split('/').skip(1).map(String::from).collect();
    let lent = lent_names(&path);
    let rank = |name: &str| order.iter().position(|listed| listed == name);
    let children = children(&path);
    let gone = order.iter().filter(|listed| children.iter().all(|(name, _)| name != *listed));
    let mut faults: Vec<String> = gone.map(|name| format!("{folder}/{name} is listed, and does not exist")).collect();
    for (name, child) in &children {
        let Some(own_rank) = rank(name) else {
            faults.push(format!("{folder}/{name} has no place in the order"));
            continue;
        };
        for (file, import) in imports(child, &[module.clone(), vec![name.clone()]].concat()) {
            let Some(first) = import.strip_prefix(&module[..]).and_then(<[String]>::first) else { continue };
            let target = if rank(first).is_some() { first } else { lent.get(first).unwrap_or(first) };
            // A name that no child lends belongs to the folder's own file, which stands above them all.
            if !is_test(target) && rank(target).is_none_or(|rank| rank > own_rank) {
                let file = file.strip_prefix(root()).unwrap().display();
                faults.push(format!("{file} imports {}, which is above {folder}/{name}", import.join("::")));
            }
        }
    }
    faults
}

#[test]
fn every_import_follows_the_documented_order() {
    let orders = documented_orders();
    for folder in ["src", "src/ui", "src/import", "src/figure", "src/sim"] {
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
