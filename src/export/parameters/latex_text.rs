//! Any text as LaTeX that prints it, and that pdfLaTeX accepts with no package.

use crate::export::pictures::font::printable;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What [`escape`] needs at the top of a file.
pub const DEFINITIONS: &str = r"% A character that pdfLaTeX lacks is printed as its code. XeLaTeX and LuaLaTeX print the character.
\providecommand{\cipherloopchar}[2]{\ifdefined\Umathchar#1\else\texttt{[U+#2]}\fi}
";

/// Each is a character, followed by its form in mathematics.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi
    ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N}
    Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X} ℓ\ell ℏ\hbar ∂\partial ∇\nabla ∫\int √\surd ‖\| ∞{}_\infty ·\cdot
    ⋅\cdot ×\times ±\pm −- ≤\leq ≥\geq ≈\approx ≠\neq →\rightarrow ⊗\otimes ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor
    °{}^\circ ′{}' ″{}'' 𝒜\mathcal{A} ℬ\mathcal{B} 𝒞\mathcal{C} << >> ||";
/// Each is a character, followed by its form in text.
const LETTERS: &str = r#"ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{} ł\l{} Ł\L{} ı\i{} –-- —--- ‘` ’' “`` ”'' …\dots{}
    #\# $\$ %\% &\& _\_ {\{ }\} \\textbackslash{} ^\textasciicircum{} ~\textasciitilde{} "\texttt{\char34}"#;
/// Accents that make a symbol of a letter.
const MATH_ACCENTS: &str = "\u{300}grave \u{301}acute \u{302}hat \u{303}tilde \u{304}bar \u{305}bar \u{306}breve \
    \u{307}dot \u{308}ddot \u{30a}mathring \u{30c}check \u{20d7}vec";
/// Accents as languages use them.
const TEXT_ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \u{30a}r \u{30b}H \
    \u{30c}v \u{323}d \u{327}c";
const LOWERED: &str = "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ₐa ₑe ₕh ᵢi ⱼj ₖk ₗl ₘm ₙn ₒo ₚp ᵣr ₛs ₜt ᵤu ᵥv ₓx";
const RAISED: &str = "⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- ⁿn ᵀT";
/// More accents than this on one letter are no symbol, and TeX limits how deep they nest.
const MOST_ACCENTS: usize = 3;

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(character))
}

pub fn escape(text: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let both_in = |table, a: char, b: char| look_up(table, a).is_some() && look_up(table, b).is_some();
    let belong_together =
        |a: &char, b: &char| is_combining_mark(*b) || both_in(LOWERED, *a, *b) || both_in(RAISED, *a, *b);
    let mut escaped = String::new();
    for piece in characters.chunk_by(belong_together) {
        let known = script(piece).or_else(|| letter_of_a_word(piece)).or_else(|| symbol(piece));
        escaped += &known.unwrap_or_else(|| piece.iter().map(|character| plain(*character)).collect());
    }
    escaped
}

/// A run of lowered or of raised characters.
fn script(piece: &[char]) -> Option<String> {
    [('_', LOWERED), ('^', RAISED)].into_iter().find_map(|(level, table)| {
        let plain: String = piece.iter().map(|character| look_up(table, *character)).collect::<Option<_>>()?;
        Some(format!(r"\({{}}{level}{{{plain}}}\)"))
    })
}

/// An accented letter of a European alphabet, such as é. The error bound ē is a symbol.
fn letter_of_a_word(piece: &[char]) -> Option<String> {
    let &[letter @ '\u{c0}'..='\u{17f}'] = piece else { return None };
    let parts: Vec<char> = [letter].into_iter().nfd().collect();
    match parts[..] {
        [base, mark] if letter != 'ē' => Some(format!(r"\{}{{{base}}}", look_up(TEXT_ACCENTS, mark)?)),
        _ => None,
    }
}

/// A symbol of mathematics, or a letter or symbol under accents, such as ẋ or θ̇.
fn symbol(piece: &[char]) -> Option<String> {
    if let [single] = piece
        && let Some(symbol) = look_up(SYMBOLS, *single)
    {
        return Some(format!(r"\({symbol}\)"));
    }
    let parts: Vec<char> = piece.iter().copied().nfd().collect();
    let (base, marks) = parts.split_first().filter(|(_, marks)| marks.len() <= MOST_ACCENTS)?;
    let mut formula = match look_up(SYMBOLS, *base) {
        Some(symbol) => symbol.to_owned(),
        None if base.is_ascii_alphabetic() && !marks.is_empty() => base.to_string(),
        None => return None,
    };
    for mark in marks {
        formula = format!(r"\{}{{{formula}}}", look_up(MATH_ACCENTS, *mark)?);
    }
    Some(format!(r"\({formula}\)"))
}

fn plain(character: char) -> String {
    if let Some(letter) = look_up(LETTERS, character) {
        return letter.to_owned();
    }
    match character {
        '\u{202f}' | '\u{2009}' => r"\,".to_owned(),
        '\u{a0}' => "~".to_owned(),
        _ if character.is_ascii() => character.to_string(),
        _ => format!(r"\cipherloopchar{{{character}}}{{{:04X}}}", u32::from(character)),
    }
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn symbols_become_mathematics_and_words_stay_words() {
        for (text, latex) in [
            ("θ\u{307}", r"\(\dot{\theta}\)"),
            ("\u{1e8b} x\u{307}", r"\(\dot{x}\) \(\dot{x}\)"),
            ("ϑℓē", r"\(\vartheta\)\(\ell\)\(\bar{e}\)"),
            ("m/s⁻²", r"m/s\({}^{-2}\)"),
            ("Größe é", r#"Gr\"{o}\ss{}e \'{e}"#),
            ("制%\u{307}", "\\cipherloopchar{制}{5236}\\%\\cipherloopchar{\u{307}}{0307}"),
        ] {
            assert_eq!(escape(text), latex);
        }
    }
}
