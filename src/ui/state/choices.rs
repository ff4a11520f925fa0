//! What was typed under the choices that are not in use, so that looking at another one discards nothing.

use egui::{AsIdSalt, Id};
use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::discriminant;

struct Kept<T> {
    value: T,
    /// False for a starting value that the studio made up, which is made afresh each time.
    is_typed: bool,
}

/// It belongs to one document, and is not saved with it.
#[derive(Default)]
pub struct Choices(RefCell<HashMap<Id, Box<dyn Any + Send>>>);

impl Choices {
    /// Goes from `present` to the variant of `start`: gives what that variant last held in this `slot`, or else `start`.
    ///
    /// `slot` names the input. Put in it whatever a value must agree with, such as the plant's sizes.
    pub fn switch<T: Clone + PartialEq + Send + 'static>(&self, slot: impl AsIdSalt, present: &T, start: T) -> T {
        self.switch_by(slot, discriminant, present, start)
    }

    /// The same, where the choices are told apart by `kind` and not by their variants.
    pub fn switch_by<T: Clone + PartialEq + Send + 'static, Kind: AsIdSalt>(
        &self,
        slot: impl AsIdSalt,
        kind: impl Fn(&T) -> Kind,
        present: &T,
        start: T,
    ) -> T {
        let slot = Id::unique(slot);
        let from = slot.with(Id::unique(kind(present)));
        let to = slot.with(Id::unique(kind(&start)));
        let mut shelf = self.0.borrow_mut();
        let mut take = |place: Id| shelf.remove(&place).and_then(|kept| kept.downcast::<Kept<T>>().ok());
        let is_typed = take(from).is_none_or(|given| given.is_typed || given.value != *present);
        let next = match take(to) {
            Some(kept) if kept.is_typed => *kept,
            _ => Kept { value: start, is_typed: false },
        };
        let value = next.value.clone();
        shelf.insert(to, Box::new(next));
        shelf.insert(from, Box::new(Kept { value: present.clone(), is_typed }));
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_values_come_back_and_made_up_ones_are_made_afresh() {
        type Choice = Result<u32, u32>;
        let choices = Choices::default();
        let switch = |present: Choice, start: Choice| choices.switch("slot", &present, start);
        assert_eq!(switch(Ok(5), Err(1)), Err(1));
        assert_eq!(switch(Err(1), Ok(0)), Ok(5));
        assert_eq!(switch(Ok(5), Err(2)), Err(2), "nothing was typed under Err");
        assert_eq!(switch(Err(9), Ok(0)), Ok(5));
        assert_eq!(switch(Ok(5), Err(3)), Err(9));
        assert_eq!(choices.switch::<Choice>("another slot", &Err(9), Ok(0)), Ok(0));
    }
}
