//! The grid of cards that fills a page.

use super::card_body::wanted_growth;
use super::card_tag::{Growth, tag};
use super::divider::divider;
use super::layout::{card, page_keys};
use super::maximise;
use super::theme::GAP;
use crate::ui::state::Scene;
use egui::{Id, Rangef, Rect, ScrollArea, Ui, UiBuilder, pos2, vec2};

/// No divider makes a card smaller than this.
const SMALLEST_CARD: egui::Vec2 = vec2(220.0, 120.0);

/// The size of a row of cards.
#[derive(Clone, Copy)]
pub struct Row {
    least_height: f32,
    /// Its share of any height that is left over.
    stretch: f32,
    /// A card narrower than this moves to a row of its own.
    narrowest: f32,
}

impl Row {
    pub fn at_least(height: f32) -> Self {
        Self { least_height: height, stretch: 1.0, narrowest: 245.0 }
    }

    /// Takes this share of the spare height, where other rows take 1.
    pub fn stretch(self, stretch: f32) -> Self {
        Self { stretch, ..self }
    }

    /// For cards with long titles or controls beside them.
    pub fn roomy(self) -> Self {
        Self { narrowest: 340.0, ..self }
    }
}

type Drawing<'a, View> = Box<dyn FnOnce(&mut View, &mut Ui, &mut Scene) + 'a>;

struct Card<'a, View> {
    name: String,
    /// Relative to the others in its row.
    width: f32,
    draw: Drawing<'a, View>,
}

impl<View> Card<'_, View> {
    fn show(self, view: &mut View, ui: &mut Ui, scene: &mut Scene, rect: Rect, growth: Option<Growth>) {
        if let Some(growth) = growth {
            ui.data_mut(|data| data.remove::<f32>(growth.id));
        }
        let tagged = UiBuilder::new().id_salt(&self.name).max_rect(rect).ui_stack_info(tag(&self.name, growth));
        card(&mut ui.new_child(tagged), rect, &self.name, |ui| (self.draw)(view, ui, scene));
    }
}

/// Cards in rows. The board lends the page's view to each card in turn, so that all of them can change it.
pub struct Board<'a, View> {
    view: &'a mut View,
    rows: Vec<(Row, Vec<Card<'a, View>>)>,
}

impl<'a, View> Board<'a, View> {
    pub fn new(view: &'a mut View) -> Self {
        Self { view, rows: Vec::new() }
    }

    /// Starts a row, which holds the cards that follow.
    pub fn row(&mut self, row: Row) {
        self.rows.push((row, Vec::new()));
    }

    /// Adds a card. No other on the page has its `name`, and its `width` is relative to the rest of its row.
    pub fn card(
        &mut self,
        name: impl Into<String>,
        width: f32,
        draw: impl FnOnce(&mut View, &mut Ui, &mut Scene) + 'a,
    ) {
        let (_, cards) = self.rows.last_mut().expect("a board starts with a row");
        cards.push(Card { name: name.into(), width, draw: Box::new(draw) });
    }

    /// Fills `area`, with all cards or with the one that is maximised. Rows wrap where it is narrow, and scroll where
    /// it is low.
    pub fn show(self, ui: &mut Ui, scene: &mut Scene, area: Rect) {
        let names: Vec<_> = self.rows.iter().flat_map(|(_, cards)| cards).map(|card| card.name.as_str()).collect();
        if let Some(name) = maximise::choose(ui, &names) {
            if let Some(card) = self.rows.into_iter().flat_map(|(_, cards)| cards).find(|card| card.name == name) {
                card.show(self.view, ui, scene, area, None);
            }
            return;
        }
        let rows = wrapped(self.rows, area.width());
        let least_height = rows.iter().map(|(row, _)| row.least_height + GAP).sum::<f32>() - GAP;
        let total_stretch = rows.iter().map(|(row, _)| row.stretch).sum::<f32>();
        let spare_height = (area.height() - least_height).max(0.0) / total_stretch.max(1e-3);
        let scrolls = least_height > area.height();
        let page = ui.scope_id();
        let growth_id = |card: &Card<View>| page.with(("growth", &card.name));
        let wanted = |ui: &Ui, ids: &[Id]| ids.iter().map(|id| wanted_growth(ui, *id)).fold(0.0, f32::max);
        let ids: Vec<Vec<Id>> = rows.iter().map(|(_, cards)| cards.iter().map(growth_id).collect()).collect();
        let grown: Vec<f32> = ids.iter().map(|ids| if scrolls { wanted(ui, ids) } else { 0.0 }).collect();
        let heights: Vec<f32> = rows
            .iter()
            .zip(&grown)
            .map(|((row, _), grown)| row.least_height + spare_height * row.stretch + grown)
            .collect();

        let with_scroll_bar = area.with_max_x(area.right() + GAP - 2.0);
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("board").max_rect(with_scroll_bar));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let start = ui.cursor().top();
            let down = spans(start, &heights, SMALLEST_CARD.y, |index, at, allowed| {
                let gap = Rect::from_min_size(pos2(area.left(), at), vec2(area.width(), GAP));
                divider(ui, ui.scope_id().with(("below", &rows[index].1[0].name)), gap, allowed)
            });
            for (index, (_, cards)) in rows.into_iter().enumerate() {
                let rise = &down[index];
                let unit = (area.width() - GAP * (cards.len() - 1) as f32) / total_width(&cards);
                let widths: Vec<_> = cards.iter().map(|card| unit * card.width).collect();
                let across = spans(area.left(), &widths, SMALLEST_CARD.x, |index, at, allowed| {
                    let gap = Rect::from_x_y_ranges(at..=at + GAP, *rise);
                    divider(ui, ui.scope_id().with(("beside", &cards[index].name)), gap, allowed)
                });
                // Cards just out of sight are kept, so that Tab can reach them and bring them in.
                if ui.clip_rect().y_range().expand(2.0 * rise.span()).intersects(*rise) {
                    for (card, run) in cards.into_iter().zip(across) {
                        let growth = scrolls.then(|| Growth { id: growth_id(&card), given: grown[index] });
                        card.show(self.view, ui, scene, Rect::from_x_y_ranges(run, *rise), growth);
                    }
                    if scrolls && (wanted(ui, &ids[index]) - grown[index]).abs() > 1.0 {
                        ui.request_repaint();
                    }
                }
            }
            let end = down.last().map_or(start, |rise| rise.max);
            ui.allocate_space(vec2(area.width(), (end - start - 0.5).max(0.0)));
            page_keys(ui);
        });
    }
}

/// Lays `sizes` end to end from `start`, with gaps. `moved` is given the place of the size before a gap, where the gap
/// begins at rest and how far it may go, and says how far it has gone.
fn spans(start: f32, sizes: &[f32], smallest: f32, moved: impl Fn(usize, f32, Rangef) -> f32) -> Vec<Rangef> {
    let mut spans = Vec::new();
    let mut from = start;
    let mut at_rest = start;
    for (index, size) in sizes.iter().enumerate() {
        at_rest += size;
        let offset = match sizes.get(index + 1) {
            Some(next) => moved(index, at_rest, Rangef::new(from + smallest - at_rest, next - smallest)),
            None => 0.0,
        };
        spans.push(Rangef::new(from, at_rest + offset));
        from = at_rest + offset + GAP;
        at_rest += GAP;
    }
    spans
}

fn total_width<View>(cards: &[Card<View>]) -> f32 {
    cards.iter().map(|card| card.width).sum()
}

/// Breaks each row into as few as leave every card wide enough.
fn wrapped<View>(rows: Vec<(Row, Vec<Card<View>>)>, room: f32) -> Vec<(Row, Vec<Card<View>>)> {
    let mut lines = Vec::new();
    for (row, mut cards) in rows {
        let fits = |line: &[Card<View>]| line.iter().all(|card| card.width / total_width(line) * room >= row.narrowest);
        let across = (1..=cards.len()).rev().find(|across| cards.chunks(*across).all(fits)).unwrap_or(1);
        while !cards.is_empty() {
            let rest = cards.split_off(across.min(cards.len()));
            lines.push((row, cards));
            cards = rest;
        }
    }
    lines
}
