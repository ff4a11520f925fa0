//! Every symbol's name in words, and its formula. Tooltips and the Help menu both read this.

use serde::Deserialize;
use std::sync::LazyLock;

#[derive(Deserialize)]
pub struct Entry {
    pub symbol: String,
    pub name: String,
    pub meaning: String,
}

pub static GLOSSARY: LazyLock<Vec<Entry>> =
    LazyLock::new(|| ron::from_str(include_str!("../../../assets/glossary.ron")).expect("a test reads the glossary"));

/// The tooltip for a label that is a symbol, or that ends in one.
pub fn tip(label: &str) -> Option<String> {
    let matches = |entry: &&Entry| {
        label == entry.name
            || label.strip_suffix(&entry.symbol).is_some_and(|rest| rest.is_empty() || rest.ends_with(' '))
    };
    GLOSSARY.iter().find(matches).map(|entry| format!("{}: {}\n{}", entry.symbol, entry.name, entry.meaning))
}
