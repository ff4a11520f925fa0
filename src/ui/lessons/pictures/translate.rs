//! The three moves of a server with Translate keys.

use crate::figure::by_hand::{Pair, Product};
use crate::ui::widgets::Sketch;
use egui::{Rect, Ui};

const LEFT: f32 = 200.0;
const RIGHT: f32 = 560.0;
const TOP: f32 = 85.0;
const BOTTOM: f32 = 305.0;

pub fn show(ui: &Ui, room: Rect, product: &Product, moved: usize) {
    let description =
        "The server converts the request to the first key, multiplies it by C, and converts the reply back";
    let sketch = Sketch::new(ui, room, [760.0, 390.0], description);
    let tokens = sketch.tokens;
    let Product { key, first_key, total_shift: shift, stretch, .. } = *product;
    sketch.panel([380.0, TOP - 10.0], [760.0, 140.0], tokens.muted);
    sketch.label([12.0, 22.0], &format!("On the wire, under this step's key {key}"), tokens.text);
    sketch.panel([380.0, BOTTOM + 10.0], [760.0, 140.0], tokens.muted);
    sketch.label([12.0, 368.0], &format!("Inside the server, under the first key {first_key}, like C"), tokens.text);

    let ciphertext = |centre, name: &str, pair: Pair, key, hides: i128, is_shown: bool| {
        let Pair { b, a } = pair;
        if is_shown {
            let opening = format!("{b} + {key} × {a} ≡ {},\nabout {stretch} × {hides}", pair.opened(key, product.q));
            sketch.party(centre, [210.0, 84.0], &format!("{name} ({b}, {a})"), &opening, tokens.accent);
        } else {
            sketch.party(centre, [210.0, 84.0], "(?, ?)", "", tokens.muted);
        }
    };
    ciphertext([LEFT, TOP], "Request", product.request, key, product.message, true);
    ciphertext([LEFT, BOTTOM], "Converted", product.operand, first_key, product.message, moved >= 1);
    ciphertext([RIGHT, BOTTOM], "Product", product.product, first_key, product.decrypted, moved >= 2);
    ciphertext([RIGHT, TOP], "Reply", product.reply, key, product.decrypted, moved >= 3);

    let middle = (TOP + BOTTOM) / 2.0;
    if moved >= 1 {
        let Pair { b, a } = product.request;
        sketch.arrow(&[[LEFT, TOP + 42.0], [LEFT, BOTTOM - 42.0]], tokens.good);
        sketch.text(
            [LEFT - 95.0, middle],
            &format!("1. Add S × a to b:\n{b} + {shift} × {a} ≡ {}", product.operand.b),
            tokens.good,
        );
    }
    if moved >= 2 {
        sketch.arrow(&[[LEFT + 105.0, BOTTOM], [RIGHT - 105.0, BOTTOM]], tokens.good);
        sketch.text([380.0, BOTTOM - 22.0], "2. Add columns\nof C, by digits", tokens.good);
    }
    if moved >= 3 {
        let Pair { b, a } = product.product;
        sketch.arrow(&[[RIGHT, BOTTOM - 42.0], [RIGHT, TOP + 42.0]], tokens.good);
        sketch.text(
            [RIGHT + 95.0, middle],
            &format!("3. Take S × a off b:\n{b} − {shift} × {a} ≡ {}", product.reply.b),
            tokens.good,
        );
    }
    sketch.text(
        [380.0, middle],
        &format!("The server knows S = {shift}, and no key.\nAll sums are modulo {}.", product.q.size()),
        tokens.muted,
    );
}
