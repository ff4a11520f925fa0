//! Every term is in the glossary, and the lessons explain it before they use it.

use super::*;
use crate::project::EXAMPLES;
use crate::ui::words::glossary::{Entry, GLOSSARY};
use egui_kittest::kittest::NodeT;
use std::collections::BTreeSet;

/// The beginnings of words that a student of control need not know. Acronyms and Greek letters are found by their form.
const JARGON: &str = "ciphertext plaintext encrypt decrypt homomorphic lattice modul overflow mask gadget digit noise key \
    replay eavesdropper certif quantiz polynomial coefficient seed kernel elimination riccati kalman lyapunov bryson \
    observer margin window floor ceiling server sensor actuator small-gain statistical";
/// The names of formats, programs and units, and a product of two matrices.
const NO_TERMS: [&str; 17] = [
    "BF", "MATLAB", "CSV", "PDF", "SVG", "PNG", "JSON", "RON", "KB", "MB", "GB", "TB", "DC", "TCP", "README", "SENSOR",
    "SERVER",
];

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '\'' | '\u{300}'..='\u{36f}')
}

/// Whether `text` has `part` at the beginning of a word, and if `is_whole`, as all of it.
fn has(text: &str, part: &str, is_whole: bool) -> bool {
    text.match_indices(part).any(|(start, _)| {
        let continues = text[start + part.len()..].starts_with(is_in_word);
        !(text[..start].ends_with(is_in_word) || (is_whole && continues))
    })
}

fn mentions(text: &str, entry: &Entry) -> bool {
    let lower = text.to_lowercase();
    // The matrix A cannot be told from the article.
    let by_symbol = !["", "A"].contains(&entry.symbol.as_str()) && has(text, &entry.symbol, true);
    by_symbol || entry.terms.iter().any(|term| has(text, term, false) || has(&lower, term, false))
}

/// The technical words of `text` for which the glossary has no entry.
fn unknown_words(text: &str) -> impl Iterator<Item = String> {
    let is_technical = |word: &&str| {
        let is_acronym = word.len() > 1 && word.chars().all(|letter| letter.is_ascii_uppercase());
        let is_greek = word.chars().count() == 1 && word.starts_with(|letter| ('α'..='ω').contains(&letter));
        let is_jargon = JARGON.split(' ').any(|stem| word.to_lowercase().starts_with(stem));
        (is_acronym || is_greek || is_jargon) && !NO_TERMS.contains(word)
    };
    let words = text.split(|character| !is_in_word(character) && character != '-').filter(is_technical);
    words.filter(|word| !GLOSSARY.iter().any(|entry| mentions(word, entry))).map(str::to_owned)
}

/// All that the lessons say, in the order in which it is read.
fn lesson_texts() -> Vec<&'static str> {
    let mut texts = Vec::new();
    for lesson in LESSONS.iter() {
        for step in &lesson.steps {
            texts.push(step.text.as_str());
            if let Some(question) = &step.question {
                texts.push(&question.ask);
                for answer in &question.options {
                    texts.push(answer.text());
                    texts.extend(answer.correction());
                }
            }
            texts.extend([step.task.as_str(), &step.outcome]);
        }
        texts.extend(lesson.recap.iter().chain([&lesson.onward]).map(String::as_str));
    }
    texts
}

fn starred(text: &str) -> impl Iterator<Item = &str> {
    text.split('*').skip(1).step_by(2)
}

#[test]
fn the_lessons_explain_each_term_before_they_use_it() {
    let texts = lesson_texts();
    let mut faults = Vec::new();
    for entry in GLOSSARY.iter() {
        let Some(first) = texts.iter().find(|text| mentions(text, entry)) else { continue };
        if !starred(first).any(|term| mentions(term, entry)) {
            faults.push(format!("“{}” comes unexplained in: {first}", entry.name));
        }
    }
    for text in texts {
        let unlisted = starred(text).filter(|term| !GLOSSARY.iter().any(|entry| mentions(term, entry)));
        let missing = unlisted.map(str::to_owned).chain(unknown_words(text));
        faults.extend(missing.map(|term| format!("“{term}” is not in the glossary")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_glossary_has_the_terms_of_every_page() {
    let mut window = Window::brief();
    let mut unknown = BTreeSet::new();
    let secure_ring = |project: &mut Project| {
        *project = EXAMPLES[1].clone();
        project.encryption.scheme = crate::lwe::SchemeKind::Ring;
        project.encryption.n = 1024;
    };
    let examples = EXAMPLES.iter().filter(|example| example.tracking.is_some() || **example == EXAMPLES[0]);
    for example in examples.map(Some).chain([None]) {
        window.edit(move |project| {
            match example {
                Some(example) => *project = example.clone(),
                None => secure_ring(project),
            }
            project.simulation.steps = 40;
        });
        for page in Page::ALL {
            window.command(Command::Go(page));
            for node in window.0.root().children_recursive().map(|node| node.accesskit_node()) {
                for text in node.label().into_iter().chain(node.value()) {
                    unknown.extend(unknown_words(&text));
                }
            }
        }
    }
    assert!(unknown.is_empty(), "not in the glossary: {unknown:?}");
}

#[test]
fn the_glossary_is_searched_by_term() {
    for (search, found) in [("lattice", "Lattice reduction"), ("MATZOV", "MATZOV cost model")] {
        let mut window = Window::brief();
        window.command(Command::Glossary);
        window.type_text(search);
        assert!(window.shows(found) && !window.shows("State matrix"));
    }
}
