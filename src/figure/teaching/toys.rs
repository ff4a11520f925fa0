//! The two toy models of the lessons: a clock that carries messages, and a loop of one number that has a floor.

#[derive(Clone, Copy)]
pub struct Clock {
    /// The ciphertext modulus q.
    pub places: usize,
    /// The plaintext modulus t.
    pub messages: usize,
}

impl Clock {
    pub fn wrap(self, place: usize) -> usize {
        place % self.places
    }

    /// A place, with the left half of the clock read as negative.
    pub fn signed(self, place: usize) -> i128 {
        let place = self.wrap(place);
        place as i128 - if place > self.places / 2 { self.places as i128 } else { 0 }
    }

    /// How far to go clockwise from one place to another.
    pub fn distance(self, from: usize, to: usize) -> usize {
        self.wrap(to + self.places - self.wrap(from))
    }

    pub fn stretch(self) -> usize {
        self.places / self.messages
    }

    pub fn place_of(self, message: usize) -> usize {
        message * self.stretch()
    }

    pub fn nearest_message(self, place: usize) -> usize {
        (place + self.stretch() / 2) / self.stretch() % self.messages
    }
}

/// Feedback takes a fixed share off the scaled state at each step, and errors add at most a fixed amount.
#[derive(Clone, Copy)]
pub struct ScalarLoop {
    /// Feedback removes one part in this many.
    pub parts: usize,
    pub error: usize,
}

impl ScalarLoop {
    pub fn removed(self, size: usize) -> usize {
        size / self.parts
    }

    pub fn worst_next(self, size: usize) -> usize {
        size - self.removed(size) + self.error
    }

    /// The size at which feedback removes just what the errors may add.
    pub fn floor(self) -> usize {
        self.error * self.parts
    }
}
