//! One stage of a step as a picture: its sentence, its formula twice, its numbers and its ciphertexts.

use super::canvas::{Area, Canvas, HAIRLINE, Lettering, Pen, WHITE};
use super::font::Font;
use super::sheet::Layout;
use crate::figure::stage::{StageCard, Strip};
use crate::figure::{Ink, viridis};
use crate::notation::integer;

/// A longer strip shows its first cells, and counts the rest.
const MOST_CELLS: usize = 32;

pub fn draw(card: &StageCard, layout: Layout) -> Result<Canvas, String> {
    let margin = layout.margin();
    let mut em = layout.text_size;
    let mut content = contents(card, layout.width - 2.0 * margin, em)?;
    // A slide cannot grow, so a full one gets smaller text.
    while layout.height.is_some_and(|height| content.height > height - 2.0 * margin) && em > 0.5 * layout.text_size {
        em *= 0.93;
        content = contents(card, content.width, em)?;
    }
    let height = (content.height + 2.0 * margin).ceil().max(layout.height.unwrap_or(0.0));
    let mut page = Canvas::new(layout.width, height);
    page.place([margin; 2], content);
    Ok(page)
}

fn contents(card: &StageCard, width: f64, em: f64) -> Result<Canvas, String> {
    let mut canvas = Canvas::new(width, 0.0);
    let plain = Lettering::new(Font::regular(em), Ink::Text);
    let mut top = canvas.paragraph([0.0; 2], width, &card.title, Lettering::new(Font::bold(1.5 * em), Ink::Text));
    top += canvas.paragraph([0.0, top], width, card.sentence, plain) + em;
    for (latex, size) in [(card.formula, 1.7 * em), (&card.worked, 1.35 * em)] {
        let formula = Canvas::formula(latex, size, width)?;
        let height = formula.height;
        canvas.place([(width - formula.width) / 2.0, top], formula);
        top += height + 0.8 * em;
    }
    let column = width / card.facts.len().max(1) as f64;
    let name_style = Lettering::new(Font::regular(0.85 * em), Ink::Muted);
    let mut bottom = top;
    for (index, (name, value)) in card.facts.iter().enumerate() {
        let left = index as f64 * column + 0.3 * em;
        let room = column - 0.6 * em;
        canvas.line([left, top], [left + room, top], &Pen::solid(HAIRLINE, 0.1 * em));
        let below = top + 0.4 * em + canvas.paragraph([left, top + 0.4 * em], room, name, name_style.anchored(0.5));
        // A number is set smaller rather than broken.
        let size = em * (room / Font::bold(em).width(value).max(1.0)).min(1.0);
        let value_style = Lettering::new(Font::bold(size), Ink::Text).anchored(0.5);
        bottom = bottom.max(below + canvas.paragraph([left, below], room + 0.01, value, value_style) + em);
    }
    let indent = card.strips.iter().map(|strip| plain.font.width(&strip.label)).fold(0.0, f64::max) + em;
    let cell_count = card.strips.iter().map(|strip| strip.cells.len()).max().unwrap_or(0);
    let counter = if cell_count > MOST_CELLS { 7.0 * em } else { 0.1 * em };
    let cell_width = (width - indent - counter) / cell_count.clamp(1, MOST_CELLS) as f64;
    for strip in &card.strips {
        let first = Area { left: indent, top: bottom, width: cell_width, height: 1.5 * em };
        canvas.text([indent - 0.7 * em, bottom + 1.1 * em], &strip.label, plain.anchored(1.0));
        cells(&mut canvas, strip, first, card.modulus_bits, name_style);
        bottom += 1.9 * em;
    }
    if !card.strips.is_empty() {
        let changed =
            if card.strips.iter().any(|strip| strip.changed > 0) { " A framed cell has changed." } else { "" };
        let key = format!("Each cell is a residue, from 0 (dark) to q (light).{changed}");
        bottom += canvas.paragraph([indent, bottom], width - indent, &key, name_style);
    }
    canvas.height = bottom;
    Ok(canvas)
}

fn cells(canvas: &mut Canvas, strip: &Strip, first: Area, modulus_bits: u32, counter: Lettering) {
    let place = |index: usize| Area { left: first.left + index as f64 * first.width, ..first };
    for (index, residue) in strip.cells.iter().take(MOST_CELLS).enumerate() {
        let share = *residue as f64 / f64::from(modulus_bits).exp2();
        canvas.fill(&place(index).corners(), Ink::Fixed(viridis(share)), 1.0);
        canvas.border(place(index), &Pen::solid(WHITE, 0.05 * first.height));
    }
    if strip.changed > 0 {
        let changed = Area { width: strip.changed.min(MOST_CELLS) as f64 * first.width, ..first };
        canvas.border(changed, &Pen::solid(Ink::Bad, 0.12 * first.height));
    }
    if strip.cells.len() > MOST_CELLS {
        let more = format!(" + {} more", integer((strip.cells.len() - MOST_CELLS) as i128));
        canvas.text(place(MOST_CELLS).at([0.0, 0.3]), &more, counter);
    }
}
