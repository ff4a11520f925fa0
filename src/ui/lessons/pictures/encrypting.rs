//! One real encryption and decryption, line by line beside its clock.

use super::dial::Dial;
use crate::figure::by_hand::{Pair, Product};
use crate::figure::toys::Clock;
use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Rect, Ui};

const SHEET: [f32; 2] = [660.0, 400.0];

struct Line {
    title: &'static str,
    working: String,
    /// Where the hand stands after it.
    place: u64,
}

fn dial<'a>(sketch: &'a Sketch, product: &Product) -> Dial<'a> {
    let places = product.q.size() as usize;
    let clock = Clock { places, messages: places / product.stretch as usize };
    let dial = Dial { sketch, clock, centre: [150.0, 200.0], radius: 124.0 };
    dial.rim(|message| (message as i128 == product.message).then_some(sketch.tokens.good));
    for message in 0..clock.messages {
        let place = clock.place_of(message);
        sketch.text(dial.at(place as f32, 1.13), &message.to_string(), sketch.tokens.text);
        if message % 4 == 0 {
            sketch.text(dial.at(place as f32, 0.72), &place.to_string(), sketch.tokens.muted);
        }
    }
    dial
}

fn lines(product: &Product) -> [Line; 6] {
    let Product { key, stretch, message, request: Pair { b, a }, .. } = *product;
    let sent = product.stretched_message();
    let opened = product.request.opened(key, product.q);
    let noise = integer(product.noise());
    let mask = product.mask();
    [
        Line {
            title: "The sensor stretches the message",
            working: format!("{message} × {stretch} = {sent}"),
            place: sent,
        },
        Line { title: "It adds noise", working: format!("{sent} + {noise} = {opened}"), place: opened },
        Line {
            title: "It makes the mask from a and the key",
            working: format!("−{key} × {a} ≡ {mask}"),
            place: opened,
        },
        Line {
            title: "It adds the mask, and sends (b, a)",
            working: format!("b = {opened} + {mask} = {b},   a = {a}"),
            place: b,
        },
        Line {
            title: "The key takes the mask off", working: format!("{b} + {key} × {a} ≡ {opened}"), place: opened
        },
        Line {
            title: "Rounding takes the noise off",
            working: format!("{opened}/{stretch} rounds to {message}"),
            place: sent,
        },
    ]
}

/// `last` is the place of the last line that is shown.
pub fn working(ui: &Ui, room: Rect, product: &Product, last: usize) {
    let lines = lines(product);
    let sketch = &Sketch::new(ui, room, SHEET, &format!("{}: {}", lines[last].title, lines[last].working));
    let tokens = sketch.tokens;
    dial(sketch, product).hand(lines[last].place as usize, tokens.accent);
    for (place, line) in lines.iter().enumerate() {
        let centre = [492.0, 35.0 + 66.0 * place as f32];
        if place <= last {
            let colour = if place == last { tokens.accent } else { tokens.muted };
            sketch.party(centre, [332.0, 58.0], line.title, &line.working, colour);
        } else {
            sketch.panel(centre, [332.0, 58.0], tokens.border);
        }
    }
}

/// The ciphertexts of one message, each with its hand.
pub fn repeating(ui: &Ui, room: Rect, products: &[Product]) {
    let written = |product: &Product| format!("({}, {})", product.request.b, product.request.a);
    let all: Vec<String> = products.iter().map(written).collect();
    let sketch = &Sketch::new(ui, room, SHEET, &format!("The same message, encrypted as {}", all.join(", ")));
    let dial = dial(sketch, &products[0]);
    let tokens = sketch.tokens;
    let colours = [tokens.accent, tokens.bad, tokens.good, tokens.text];
    for (step, (product, colour)) in products.iter().zip(colours).enumerate() {
        dial.hand(product.request.b as usize, colour);
        let detail = format!("The message is {}, and the mask is {}.", product.message, product.mask());
        sketch.party(
            [492.0, 65.0 + 90.0 * step as f32],
            [332.0, 72.0],
            &format!("(b, a) = {}", written(product)),
            &detail,
            colour,
        );
    }
}
