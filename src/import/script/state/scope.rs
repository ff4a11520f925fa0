//! Tracks whether a statement surely runs: at the top level it does, and in a branch, a loop or a function it may not.

use crate::import::limits;
use crate::import::script::Dialect;
use crate::import::script::syntax::lexer::Token;
use crate::import::script::values::value::{Fault, Outcome};

#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Reach {
    Always,
    Sometimes,
    /// Inside the definition of a function, whose variables are its own.
    OnCall,
}

struct Block {
    reach: Reach,
    /// Of the Python line that opened it.
    indent: usize,
}

/// Where a statement stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub reach: Reach,
    /// Whether it holds a keyword that opens, divides or closes a block.
    pub is_control: bool,
}

/// What a keyword does to the blocks that are open.
enum Keyword {
    Opens(Reach),
    Divides,
    Closes,
}

#[derive(Default)]
pub struct Scope {
    blocks: Vec<Block>,
    started: bool,
    /// How surely the code after an early `return` runs; `OnCall` stands for never.
    after_return: Option<Reach>,
}

impl Scope {
    /// For the body of a function that is being followed.
    pub fn inside_function() -> Self {
        Self { started: true, ..Self::default() }
    }

    pub fn depth(&self) -> usize {
        self.blocks.len()
    }

    /// Takes in one statement. `indent` is given if it is the first on its line.
    pub fn enter(&mut self, tokens: &[Token], indent: Option<usize>, dialect: Dialect) -> Outcome<Place> {
        if let (Dialect::Python, Some(indent)) = (dialect, indent) {
            self.blocks.retain(|block| block.indent < indent);
        }
        let mut place = Place { reach: self.reach(), is_control: false };
        // Python's `a if c else b` opens nothing, and MATLAB's keywords are matched only where a command cannot be.
        let candidates = if dialect == Dialect::Python { &tokens[..tokens.len().min(1)] } else { tokens };
        for (at, token) in candidates.iter().enumerate().filter(|(_, token)| token.depth == 0) {
            if dialect == Dialect::Matlab && at > 0 && !place.is_control {
                break;
            }
            let is_assigned = tokens.get(at + 1).is_some_and(Token::is_assignment);
            let Some(word) = token.name().filter(|_| !is_assigned) else { continue };
            match self.keyword(word, tokens, dialect) {
                Some(Keyword::Opens(reach)) => self.open(reach, indent)?,
                Some(Keyword::Divides) => {}
                Some(Keyword::Closes) => {
                    self.blocks.pop();
                }
                None => continue,
            }
            place = Place { reach: place.reach.max(self.reach()), is_control: true };
        }
        self.started = true;
        if tokens.iter().any(|token| token.depth == 0 && token.name() == Some("return")) {
            // Julia's `done && return` is a branch too.
            let is_sure = place.reach == Reach::Always && tokens[0].text == "return";
            if place.reach != Reach::OnCall {
                self.after_return = Some(if is_sure { Reach::OnCall } else { Reach::Sometimes });
            }
        }
        Ok(place)
    }

    fn keyword(&self, word: &str, tokens: &[Token], dialect: Dialect) -> Option<Keyword> {
        let is_main_guard = matches!(tokens, [_, name, equals, main, _]
            if name.text == "__name__" && equals.is("==") && main.text == "__main__");
        Some(match (word, dialect) {
            ("if", Dialect::Python) if is_main_guard => Keyword::Opens(Reach::Always),
            // A function file is read as the body of its first function.
            ("function", Dialect::Matlab) if !self.started => Keyword::Opens(Reach::Always),
            ("function", Dialect::Matlab | Dialect::Julia) | ("def" | "class" | "async", Dialect::Python) => {
                Keyword::Opens(Reach::OnCall)
            }
            ("if" | "for" | "while" | "try", _)
            | ("switch" | "parfor" | "spmd" | "do" | "unwind_protect" | "arguments", Dialect::Matlab)
            | ("begin" | "let" | "do" | "struct" | "macro" | "quote", Dialect::Julia)
            | ("elif" | "else" | "except" | "finally" | "with" | "match" | "case", Dialect::Python) => {
                Keyword::Opens(Reach::Sometimes)
            }
            ("else" | "elseif" | "case" | "otherwise" | "catch" | "finally", _) => Keyword::Divides,
            (
                "end" | "endif" | "endfor" | "endparfor" | "endwhile" | "endswitch" | "endfunction" | "end_try_catch"
                | "end_unwind_protect" | "until",
                Dialect::Matlab | Dialect::Julia,
            ) => Keyword::Closes,
            _ => return None,
        })
    }

    fn reach(&self) -> Reach {
        self.blocks.iter().map(|block| block.reach).chain(self.after_return).max().unwrap_or(Reach::Always)
    }

    fn open(&mut self, reach: Reach, indent: Option<usize>) -> Outcome<()> {
        // A function file's later functions need no `end`, and must not count as nesting.
        if reach == Reach::OnCall && self.blocks.len() >= limits::NESTING / 2 && self.reach() == Reach::OnCall {
            return Ok(());
        }
        if self.blocks.len() >= limits::NESTING {
            return Err(Fault::Refused(format!("blocks are nested more than {} deep", limits::NESTING)));
        }
        self.blocks.push(Block { reach, indent: indent.unwrap_or(0) });
        Ok(())
    }
}
