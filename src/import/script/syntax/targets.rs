//! What a statement assigns to, read from its tokens alone.

use super::lexer::Token;
use crate::import::script::Dialect;

pub struct Target<'a> {
    pub name: &'a str,
    /// Whether the old value is changed, as by `A[0] = 1` or `A += 1`, rather than replaced.
    pub in_place: bool,
}

impl<'a> Target<'a> {
    pub fn root(&self) -> &'a str {
        root(self.name)
    }
}

/// The variable that a field belongs to: `p` for `p.m`.
pub fn root(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

/// `eye` of `np.eye`.
pub fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// The positions of the assignment operators, apart from those of keyword arguments.
pub fn assignments(tokens: &[Token], dialect: Dialect) -> Vec<usize> {
    let mut in_call = Vec::new();
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        in_call.truncate(token.depth);
        if token.is_any(&["(", "[", "{"]) {
            in_call.push(at > 0 && tokens[at - 1].ends_value() && !token.spaced || dialect == Dialect::Python);
        } else if token.is_assignment() && (token.is(":=") || in_call.last() != Some(&true)) {
            found.push(at);
        }
    }
    found
}

/// The names of `x`, `x, y`, `(x, y)` or `[x, ~, z]`, with `None` for a result that is dropped.
pub fn plain_names<'a>(target: &[Token<'a>]) -> Option<Vec<Option<&'a str>>> {
    let inside = match target {
        [opening, inside @ .., closing] if opening.is_any(&["(", "["]) && closing.is_any(&[")", "]"]) => inside,
        _ => target,
    };
    let is_spaced_list = target.first()?.is("[");
    let mut names = Vec::new();
    let mut expects_name = true;
    for token in inside {
        if token.is(",") && !expects_name {
            expects_name = true;
        } else if (token.name().is_some() || token.is("~")) && (expects_name || is_spaced_list) {
            names.push(token.name());
            expects_name = false;
        } else {
            return None;
        }
    }
    (!expects_name).then_some(names)
}

/// What the operator that ends these tokens may assign to.
pub fn targets<'a>(left: &[Token<'a>]) -> Vec<Target<'a>> {
    let Some((operator, left)) = left.split_last() else { return Vec::new() };
    let mut found = Vec::new();
    let mut end = left.len();
    // From the right, since a condition may precede the target on its line.
    let starts_piece = |token: &Token| token.depth <= operator.depth && !token.is_any(&[")", "]", "}"]);
    while let Some(start) = left[..end].iter().rposition(starts_piece) {
        let token = &left[start];
        let before = start.checked_sub(1).map(|before| &left[before]);
        let follows_value = before.is_some_and(|before| before.ends_value() || before.is("."));
        let is_subscript = follows_value && (!token.spaced || token.is("("));
        match token.name() {
            Some(_) if before.is_some_and(|dot| dot.is(".")) => {}
            Some(name) => {
                let is_whole = left.get(start + 1).is_none_or(|next| next.is(","));
                found.push(Target { name, in_place: !is_whole || !operator.is("=") || name.contains('.') });
                if !before.is_some_and(|before| before.is_any(&[",", "*"])) {
                    break;
                }
            }
            None if token.is_any(&["(", "["]) && !is_subscript => {
                let listed = left[start..end].iter().filter(|token| token.depth > operator.depth);
                let in_place = plain_names(&left[start..end]).is_none();
                let is_outer = |token: &&Token| token.depth == operator.depth + 1;
                found.extend(listed.filter(is_outer).filter_map(Token::name).map(|name| Target { name, in_place }));
                if !before.is_some_and(|comma| comma.is(",")) {
                    break;
                }
            }
            None if token.is_any(&["(", "[", "{", ".", ",", "*"]) => {}
            None => break,
        }
        end = start;
    }
    found
}
