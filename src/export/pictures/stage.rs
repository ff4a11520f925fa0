//! One stage of a step as a picture: its sentence, its formula twice, its numbers and its ciphertexts.

use super::canvas::{Area, Canvas, HAIRLINE, Lettering, Pen, WHITE};
use super::font::Font;
use super::sheet::Layout;
use crate::figure::stage::{StageCard, Strip};
use crate::figure::{Ink, viridis};
use crate::notation::integer;
use std::ops::Range;

/// A longer strip shows the cells up to the one in focus, and counts the rest.
const MOST_CELLS: usize = 32;
const MOST_WRITTEN_CELLS: usize = 8;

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
    top += canvas.paragraph([0.0, top], width, &card.sentence, plain) + em;
    for (latex, size) in [(&card.formula, 1.7 * em), (&card.worked, 1.35 * em)] {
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
    // Plain numbers are written out, and need wider cells.
    let most = if card.strips.iter().any(|strip| strip.is_plain) { MOST_WRITTEN_CELLS } else { MOST_CELLS };
    let first_shown = (card.cell_in_focus + 1).saturating_sub(most);
    let shown = first_shown..cell_count.min(first_shown + most);
    let counter = if cell_count > most { 7.0 * em } else { 0.1 * em };
    let cell_width = (width - indent - counter) / shown.len().max(1) as f64;
    for strip in &card.strips {
        let first = Area { left: indent, top: bottom, width: cell_width, height: 1.5 * em };
        canvas.text([indent - 0.7 * em, bottom + 1.1 * em], &strip.label, plain.anchored(1.0));
        cells(&mut canvas, strip, first, shown.clone(), card.modulus_bits, name_style);
        bottom += 1.9 * em;
    }
    if !card.strips.is_empty() {
        let from = if shown.start > 0 { format!("Shown from cell {}. ", shown.start) } else { String::new() };
        let key = format!("{from}Each coloured cell is a residue, from 0 (dark) to q (light). {}", card.caption);
        bottom += canvas.paragraph([indent, bottom], width - indent, &key, name_style);
    }
    canvas.height = bottom;
    Ok(canvas)
}

fn cells(canvas: &mut Canvas, strip: &Strip, first: Area, shown: Range<usize>, modulus_bits: u32, small: Lettering) {
    let place = |index: usize| Area { left: first.left + (index - shown.start) as f64 * first.width, ..first };
    for (index, cell) in strip.cells.iter().enumerate().take(shown.end).skip(shown.start) {
        match cell {
            None => {}
            Some(number) if strip.is_plain => {
                let text = integer(*number);
                let size = 0.55 * first.height;
                let size = size * (0.9 * first.width / Font::regular(size).width(&text)).min(1.0);
                canvas.border(place(index), &Pen::solid(HAIRLINE, 0.05 * first.height));
                canvas.text(
                    place(index).at([0.5, 0.3]),
                    &text,
                    Lettering::new(Font::regular(size), Ink::Text).anchored(0.5),
                );
            }
            Some(residue) => {
                let share = *residue as f64 / f64::from(modulus_bits).exp2();
                canvas.fill(&place(index).corners(), Ink::Fixed(viridis(share)), 1.0);
                canvas.border(place(index), &Pen::solid(WHITE, 0.05 * first.height));
            }
        }
    }
    for index in strip.framed.iter().filter(|index| shown.contains(index)) {
        canvas.border(place(*index), &Pen::solid(Ink::Bad, 0.12 * first.height));
    }
    if strip.cells.len() > shown.len() {
        let more = format!(" + {} more", integer((strip.cells.len() - shown.len()) as i128));
        canvas.text(place(shown.end).at([0.0, 0.3]), &more, small);
    }
}
