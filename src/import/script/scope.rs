//! Tracks whether a statement surely runs: at the top level it does, and in a branch, a loop or a function it may not.

use super::Dialect;
use super::lexer::Token;
use super::value::{Fault, Outcome};
use crate::import::limits;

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

#[derive(Default)]
pub struct Scope {
    blocks: Vec<Block>,
    started: bool,
    /// How surely the code after an early `return` runs; `OnCall` stands for never.
    after_return: Option<Reach>,
}

impl Scope {
    /// Takes in one statement. Returns its reach, and whether it holds a keyword that opens, divides or closes a block.
    /// `indent` is given if the statement is the first on its line.
    pub fn enter(&mut self, tokens: &[Token], indent: Option<usize>, dialect: Dialect) -> Outcome<(Reach, bool)> {
        let is_first = !std::mem::replace(&mut self.started, true);
        if let (Dialect::Python, Some(indent)) = (dialect, indent) {
            self.blocks.retain(|block| block.indent < indent);
        }
        let outer = self.reach();
        let mut reach = outer;
        let mut is_control = false;
        // Python's `a if c else b` opens nothing, and MATLAB's keywords are matched only where a command cannot be.
        let candidates = if dialect == Dialect::Python { &tokens[..tokens.len().min(1)] } else { tokens };
        for (at, token) in candidates.iter().enumerate().filter(|(_, token)| token.depth == 0) {
            let is_assigned = tokens.get(at + 1).is_some_and(Token::is_assignment);
            let Some(word) = token.name().filter(|_| !is_assigned) else { continue };
            if dialect == Dialect::Matlab && at > 0 && !is_control {
                break;
            }
            match (word, dialect) {
                ("if", Dialect::Python) if tokens.get(1).is_some_and(|name| name.text == "__name__") => {
                    self.open(Reach::Always, indent)?
                }
                // A function file is read as the body of its first function.
                ("function", Dialect::Matlab) if is_first => self.open(Reach::Always, indent)?,
                ("function", Dialect::Matlab | Dialect::Julia) | ("def" | "class" | "async", Dialect::Python) => {
                    self.open(Reach::OnCall, indent)?
                }
                ("if" | "for" | "while" | "try", _)
                | ("switch" | "parfor" | "spmd" | "do" | "unwind_protect" | "arguments", Dialect::Matlab)
                | ("begin" | "let" | "do" | "struct" | "macro" | "quote", Dialect::Julia)
                | ("elif" | "else" | "except" | "finally" | "with" | "match" | "case", Dialect::Python) => {
                    self.open(Reach::Sometimes, indent)?
                }
                ("else" | "elseif" | "case" | "otherwise" | "catch" | "finally", _) => {}
                (
                    "end" | "endif" | "endfor" | "endparfor" | "endwhile" | "endswitch" | "endfunction"
                    | "end_try_catch" | "end_unwind_protect" | "until",
                    Dialect::Matlab | Dialect::Julia,
                ) => drop(self.blocks.pop()),
                ("return", Dialect::Matlab) if reach == Reach::Always => self.after_return = Some(Reach::OnCall),
                ("return", Dialect::Matlab) if reach == Reach::Sometimes => self.after_return = Some(Reach::Sometimes),
                _ => continue,
            }
            is_control = true;
            reach = reach.max(self.reach());
        }
        Ok((reach, is_control))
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
