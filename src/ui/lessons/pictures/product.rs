//! One encrypted product, digit by digit. Every number is decimal, and every sum is modulo q.

use crate::figure::by_hand::{Column, Pair, Product};
use crate::notation::integer;
use crate::ui::widgets::Sketch;
use egui::{Color32, Rect, Ui};

const LEFT: f32 = 118.0;
const PITCH: f32 = 38.0;
/// Between the columns for b and those for a.
const GAP: f32 = 16.0;
const MIDDLE: f32 = LEFT + 8.0 * PITCH + GAP / 2.0;

/// How far the story has come.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, serde::Deserialize)]
pub enum Part {
    Ciphertext,
    Digits,
    Sum,
    Opened,
}

pub fn show(ui: &Ui, room: Rect, product: &Product, part: Part, moved: usize) {
    if part == Part::Ciphertext {
        return_trip(ui, room, product);
        return;
    }
    let added = match part {
        Part::Sum => moved,
        Part::Opened => product.taken().count(),
        Part::Ciphertext | Part::Digits => 0,
    };
    let Pair { b, a } = product.partial_sum(added);
    let description = format!("The digits of the ciphertext, and the columns of C. The sum so far is ({b}, {a})");
    let height = if part == Part::Digits { 150.0 } else { 480.0 };
    let sketch = Sketch::new(ui, room, [750.0, height], &description);
    digits(&sketch, product, part > Part::Digits || moved > 0);
    if part >= Part::Sum {
        columns(&sketch, product, added);
        sums(&sketch, product, added);
    }
    if part == Part::Opened && moved > 0 {
        opened(&sketch, product);
    }
}

/// The product without digits: one square for each ciphertext that would have to be added.
pub fn copies(ui: &Ui, room: Rect, product: &Product) {
    const IN_A_ROW: u64 = 10;
    const SQUARE_PITCH: f32 = 24.0;
    let sketch = Sketch::new(ui, room, [580.0, 400.0], "Two heaps of ciphertexts, which the server would add up");
    let tokens = sketch.tokens;
    let Product { request: Pair { b, a }, key, gain, .. } = *product;
    let heaps = [(140.0, b, gain, tokens.accent), (440.0, a, gain * i128::from(key), tokens.good)];
    for (middle, copies, opens_to, colour) in heaps {
        let detail = format!("of a ciphertext that opens to {opens_to}");
        sketch.party([middle, 36.0], [260.0, 64.0], &format!("{copies} copies"), &detail, colour);
        for copy in 0..copies {
            let across = middle + SQUARE_PITCH * ((copy % IN_A_ROW) as f32 - 4.5);
            let down = 98.0 + SQUARE_PITCH * (copy / IN_A_ROW) as f32;
            sketch.panel([across, down], [SQUARE_PITCH - 4.0; 2], colour);
        }
    }
    sketch.title([290.0, 170.0], "+", tokens.text);
    sketch.text([290.0, 384.0], "Each square is one ciphertext to add.", tokens.muted);
}

/// What comes in, and what should go out.
fn return_trip(ui: &Ui, room: Rect, product: &Product) {
    let sketch = Sketch::new(ui, room, [660.0, 190.0], "The ciphertext that the server has, and the one that it needs");
    let tokens = sketch.tokens;
    let Product { request, key, stretch, message, gain, .. } = *product;
    let Pair { b, a } = request;
    sketch.party([110.0, 50.0], [200.0, 70.0], &format!("(b, a) = ({b}, {a})"), "from the sensor", tokens.accent);
    sketch.party([330.0, 50.0], [120.0, 70.0], "Server", "has no key", tokens.good);
    sketch.party([550.0, 50.0], [200.0, 70.0], "(?, ?)", "to the actuator", tokens.accent);
    sketch.arrow(&[[210.0, 50.0], [270.0, 50.0]], tokens.muted);
    sketch.arrow(&[[390.0, 50.0], [450.0, 50.0]], tokens.muted);
    let opened = request.opened(key, product.q);
    let known =
        format!("With the key {key} it opens to\n{b} + {key} × {a} ≡ {opened},\nwhich is about {stretch} × {message}.");
    sketch.text([110.0, 125.0], &known, tokens.text);
    let wanted = format!("It should open to\n{gain} times as much,\nwhich is about {stretch} × {}.", gain * message);
    sketch.text([550.0, 125.0], &wanted, tokens.text);
    sketch.text([330.0, 180.0], &format!("All sums are modulo {}.", product.q.size()), tokens.muted);
}

fn across(index: usize) -> f32 {
    LEFT + (index as f32 + 0.5) * PITCH + if index >= 8 { GAP } else { 0.0 }
}

fn row(sketch: &Sketch, product: &Product, y: f32, name: &str, cell: impl Fn(&Column) -> (String, Color32)) {
    sketch.label([0.0, y], name, sketch.tokens.muted);
    for (index, column) in product.columns.iter().enumerate() {
        let (text, colour) = cell(column);
        sketch.text([across(index), y], &text, colour);
    }
}

fn strength(sketch: &Sketch, column: &Column) -> Color32 {
    if column.is_taken { sketch.tokens.text } else { sketch.tokens.muted }
}

fn digits(sketch: &Sketch, product: &Product, is_cut: bool) {
    let tokens = sketch.tokens;
    let Pair { b, a } = product.request;
    for (half, name) in [format!("b = {b}"), format!("a = {a}")].into_iter().enumerate() {
        let centre = [(across(8 * half) + across(8 * half + 7)) / 2.0, 22.0];
        let taken = product.columns[8 * half..][..8].iter().filter(|column| column.is_taken);
        let parts: Vec<_> = taken.map(|column| column.place_value.to_string()).collect();
        sketch.panel(centre, [8.0 * PITCH, 36.0], tokens.accent);
        sketch.title(centre, &if is_cut { format!("{name} = {}", parts.join(" + ")) } else { name }, tokens.accent);
    }
    sketch.label([0.0, 22.0], "The ciphertext", tokens.muted);
    row(sketch, product, 62.0, "Place", |column| (column.place_value.to_string(), tokens.muted));
    for (index, column) in product.columns.iter().enumerate() {
        let colour = if is_cut && column.is_taken { tokens.accent } else { tokens.border };
        sketch.panel([across(index), 92.0], [PITCH - 4.0, 28.0], colour);
    }
    row(sketch, product, 92.0, "Digit", |column| {
        if is_cut {
            (u8::from(column.is_taken).to_string(), strength(sketch, column))
        } else {
            ("?".to_owned(), tokens.muted)
        }
    });
}

fn columns(sketch: &Sketch, product: &Product, added: usize) {
    let tokens = sketch.tokens;
    let last = product.columns.iter().enumerate().filter(|(_, column)| column.is_taken).take(added).last();
    for (index, column) in product.columns.iter().enumerate() {
        let is_added = column.is_taken && last.is_some_and(|(last, _)| index <= last);
        sketch.panel([across(index), 162.0], [PITCH - 4.0, 56.0], if is_added { tokens.good } else { tokens.border });
        if is_added {
            sketch.arrow(&[[across(index), 108.0], [across(index), 132.0]], tokens.good);
        }
    }
    row(sketch, product, 149.0, "C, top (b)", |column| (column.pair.b.to_string(), strength(sketch, column)));
    row(sketch, product, 175.0, "C, bottom (a)", |column| (column.pair.a.to_string(), strength(sketch, column)));
    let Product { gain, key, .. } = *product;
    sketch.text([MIDDLE, 212.0], "What each column opens to. The server cannot see these two rows.", tokens.bad);
    row(sketch, product, 238.0, "It holds", |column| (column.holds.to_string(), strength(sketch, column)));
    row(sketch, product, 260.0, "plus the noise", |column| (integer(column.noise), strength(sketch, column)));
    sketch.text([(across(0) + across(7)) / 2.0, 284.0], &format!("{gain} × the place"), tokens.muted);
    sketch.text(
        [(across(8) + across(15)) / 2.0, 284.0],
        &format!("{gain} × {key} × the place, modulo {}", product.q.size()),
        tokens.muted,
    );
}

fn sums(sketch: &Sketch, product: &Product, added: usize) {
    let tokens = sketch.tokens;
    let sum = product.partial_sum(added);
    let written = |part: fn(Pair) -> u64| {
        let terms: Vec<_> = product.taken().take(added).map(|column| part(column.pair).to_string()).collect();
        if added == 0 { "nothing yet".to_owned() } else { format!("{} ≡ {}", terms.join(" + "), part(sum)) }
    };
    sketch.panel([MIDDLE, 342.0], [16.0 * PITCH + GAP, 62.0], tokens.good);
    sketch.label([0.0, 329.0], "Sum of the b", tokens.muted);
    sketch.label([0.0, 355.0], "Sum of the a", tokens.muted);
    sketch.title([MIDDLE, 329.0], &written(|pair| pair.b), tokens.text);
    sketch.title([MIDDLE, 355.0], &written(|pair| pair.a), tokens.text);
}

fn opened(sketch: &Sketch, product: &Product) {
    let tokens = sketch.tokens;
    let Product { reply, key, stretch, decrypted, gain, .. } = *product;
    let opened = reply.opened(key, product.q);
    let before = product.request.opened(key, product.q);
    let noise: i128 = product.taken().map(|column| column.noise).sum();
    sketch.panel([MIDDLE, 428.0], [16.0 * PITCH + GAP, 72.0], tokens.accent);
    sketch.label([0.0, 428.0], "The actuator", tokens.muted);
    let Pair { b, a } = reply;
    sketch.title(
        [MIDDLE, 413.0],
        &format!("{b} + {key} × {a} ≡ {opened},  and {opened}/{stretch} rounds to {decrypted}"),
        tokens.accent,
    );
    let why = format!(
        "That is {gain} × {before}, plus the noise of the chosen columns, which here adds up to {}.",
        integer(noise)
    );
    sketch.text([MIDDLE, 443.0], &why, tokens.text);
}
