//! Every term and symbol, with its meaning. Tooltips and the Help menu both read this.

use serde::Deserialize;
use std::sync::LazyLock;

#[derive(Deserialize)]
pub struct Entry {
    /// Empty for a term that has none.
    #[serde(default)]
    pub symbol: String,
    /// The words, or their beginnings, that stand for it in a text.
    #[serde(default)]
    pub terms: Vec<String>,
    pub name: String,
    pub meaning: String,
}

pub static GLOSSARY: LazyLock<Vec<Entry>> =
    LazyLock::new(|| ron::from_str(include_str!("../../../assets/glossary.ron")).expect("a test reads the glossary"));

/// The tooltip for a label that is an entry's name or symbol, or that ends in its symbol.
pub fn tip(label: &str) -> Option<String> {
    let last_word = label.rsplit(' ').next().filter(|word| !word.is_empty())?;
    let entry = GLOSSARY.iter().find(|entry| label == entry.name || last_word == entry.symbol)?;
    Some(match entry.symbol.as_str() {
        "" => format!("{}\n{}", entry.name, entry.meaning),
        symbol => format!("{symbol}: {}\n{}", entry.name, entry.meaning),
    })
}
