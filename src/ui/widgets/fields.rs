//! Text fields for numbers. They keep every digit, take expressions, and change nothing until Enter or a click away.

use super::buttons::{Named, choice};
use super::readouts::{complaint, glossary_tooltip};
use super::theme::{FIELD_HEIGHT, Tokens};
use crate::import::evaluate_scalar;
use crate::notation::{exact, power_of_two, significant};
use egui::text::{CCursor, CCursorRange};
use egui::{Align, Id, Key, Layout, Margin, Rect, Response, RichText, Sense, TextEdit, Ui, vec2};
use std::ops::RangeInclusive;

pub const FIELD_WIDTH: f32 = 124.0;

/// What is being typed, and what the field held when the typing began.
#[derive(Clone)]
struct Draft {
    text: String,
    original: String,
}

/// Selects the whole text of a field.
pub fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ui, id);
}

/// A field in `rect` that shows `shown` at rest and `full` under the cursor. Gives the text that was entered.
pub(super) fn entry(
    ui: &mut Ui,
    id: Id,
    rect: Rect,
    [shown, full]: [&str; 2],
    hint: &str,
    align: Align,
) -> (Response, Option<String>) {
    let focused = ui.memory(|memory| memory.has_focus(id));
    let stored = ui.data(|data| data.get_temp::<Draft>(id));
    let fresh = || Draft { text: full.to_owned(), original: full.to_owned() };
    // A value changed from elsewhere, as by a paste or an undo, replaces the draft.
    let stored = stored.filter(|draft| draft.original == full);
    if focused && stored.is_none() {
        select_all(ui, id, full);
    }
    let is_editing = focused || stored.is_some();
    let mut draft = stored.unwrap_or_else(fresh);
    let mut at_rest = shown.to_owned();
    let field =
        TextEdit::singleline(if is_editing { &mut draft.text } else { &mut at_rest }).id(id).hint_text(hint.to_owned());
    let field = field.align(egui::Align2([align, Align::Center])).margin(Margin::symmetric(5, 2)).char_limit(200);
    let response = ui.place(rect, field.desired_width(rect.width()));
    if response.has_focus() {
        if is_editing {
            ui.data_mut(|data| data.insert_temp(id, draft.clone()));
        } else {
            ui.request_repaint();
        }
        if response.clicked() && !is_editing {
            select_all(ui, id, full);
        }
        return (response, None);
    }
    ui.data_mut(|data| data.remove::<Draft>(id));
    let entered = draft.text != draft.original && !ui.input(|input| input.key_pressed(Key::Escape));
    (response, entered.then_some(draft.text))
}

/// Reads what was entered. A refusal is kept, and shown by [`refusal`], until the user moves on.
pub(super) fn parse<T>(
    ui: &Ui,
    id: Id,
    entered: Option<String>,
    read: impl Fn(&str) -> Result<T, String>,
) -> Option<T> {
    let text = entered?;
    let result = read(text.trim()).map_err(|cause| format!("“{text}” was not taken: {cause}"));
    let refusal = result.as_ref().err().map(|message| (message.clone(), ui.cumulative_frame_nr()));
    ui.data_mut(|data| data.insert_temp(id.with("refusal"), refusal));
    result.ok()
}

pub(super) fn refusal(ui: &mut Ui, id: Id) {
    let Some((message, frame)) = ui.data(|data| data.get_temp::<Option<(String, u64)>>(id.with("refusal"))).flatten()
    else {
        return;
    };
    complaint(ui, Some(&message));
    let moved_on =
        ui.input(|input| input.pointer.any_click() || input.key_pressed(Key::Escape) || input.modifiers.command);
    if moved_on && ui.cumulative_frame_nr() > frame + 1 {
        ui.data_mut(|data| data.remove::<Option<(String, u64)>>(id.with("refusal")));
    }
}

fn field_id(name: &str) -> Id {
    Id::unique(("field", name))
}

/// An [`entry`] of this width, at the next place in the layout.
fn named_entry(ui: &mut Ui, name: &str, width: f32, texts: [&str; 2], hint: &str, align: Align) -> Option<String> {
    let (rect, _) = ui.allocate_exact_size(vec2(width, FIELD_HEIGHT), Sense::hover());
    let (response, entered) = entry(ui, field_id(name), rect, texts, hint, align);
    response.named(name);
    entered
}

fn field<T>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    texts: [&str; 2],
    read: impl Fn(&str) -> Result<T, String>,
) -> Option<T> {
    let entered = named_entry(ui, name, width, texts, "", Align::Max);
    parse(ui, field_id(name), entered, read)
}

/// A field for a number, without a label. [`refusal_of`] shows why an entry was not taken.
pub fn number_field(ui: &mut Ui, name: &str, width: f32, value: f64) -> Option<f64> {
    let digits = if width < FIELD_WIDTH { 4 } else { 7 };
    field(ui, name, width, [&significant(value, digits), &exact(value)], evaluate_scalar)
}

/// The same for a number that may be left out. Gives `Some(None)` when the field is emptied.
pub fn optional_number_field(ui: &mut Ui, name: &str, width: f32, value: Option<f64>) -> Option<Option<f64>> {
    let shown = value.map(|value| significant(value, 4)).unwrap_or_default();
    let full = value.map(exact).unwrap_or_default();
    let entered = named_entry(ui, name, width, [&shown, &full], "none", Align::Max);
    parse(ui, field_id(name), entered, |text| (!text.is_empty()).then(|| evaluate_scalar(text)).transpose())
}

/// A label, and fields of this total width on the right, which Tab visits from left to right.
pub fn fields_row<R>(ui: &mut Ui, label: &str, width: f32, fields: impl FnOnce(&mut Ui) -> R) -> R {
    let layout = Layout::left_to_right(Align::Center);
    let line = ui.allocate_ui_with_layout(vec2(ui.available_width(), FIELD_HEIGHT), layout, |ui| {
        let room = vec2((ui.available_width() - width - ui.spacing().item_spacing.x).max(0.0), FIELD_HEIGHT);
        ui.allocate_ui_with_layout(room, layout, |ui| {
            ui.set_min_size(room);
            ui.add(egui::Label::new(RichText::new(label).color(Tokens::of(ui).muted)).truncate());
        });
        fields(ui)
    });
    line.inner
}

pub fn refusal_of(ui: &mut Ui, name: &str) {
    refusal(ui, field_id(name));
}

fn read_whole(text: &str, range: &RangeInclusive<i128>) -> Result<i128, String> {
    let computed = || {
        evaluate_scalar(text)
            .map(|value| Some(value as i128).filter(|_| value.fract() == 0.0 && value.abs() <= 2f64.powi(53)))
    };
    let value = text.parse().map(Some).or_else(|_| computed())?;
    value
        .filter(|value| range.contains(value))
        .ok_or_else(|| format!("it must be a whole number from {} to {}", range.start(), range.end()))
}

pub fn whole_field<T: TryInto<i128> + TryFrom<i128> + Copy>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: T,
    range: RangeInclusive<T>,
) -> Option<T> {
    let wide = |value: T| value.try_into().unwrap_or(i128::MAX);
    let text = wide(value).to_string();
    let range = wide(*range.start())..=wide(*range.end());
    field(ui, name, width, [&text, &text], |text| read_whole(text, &range)).and_then(|value| value.try_into().ok())
}

pub fn text_field(ui: &mut Ui, name: &str, width: f32, text: &str, hint: &str) -> Option<String> {
    named_entry(ui, name, width, [text, text], hint, Align::Min)
}

/// A label on the left and a control on the right, with any refusal of the field of that name below.
pub fn row<R>(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let line = ui.allocate_ui_with_layout(
        vec2(ui.available_width(), FIELD_HEIGHT),
        Layout::left_to_right(Align::Center),
        |ui| {
            let text = ui.label(RichText::new(label).color(Tokens::of(ui).muted));
            glossary_tooltip(text, label);
            ui.with_layout(Layout::right_to_left(Align::Center), control).inner
        },
    );
    refusal(ui, field_id(label));
    line.inner
}

pub fn number_row(ui: &mut Ui, label: &str, value: f64, range: RangeInclusive<f64>) -> Option<f64> {
    let entered = row(ui, label, |ui| number_field(ui, label, FIELD_WIDTH, value))?;
    let check = |_: &str| {
        if range.contains(&entered) {
            Ok(entered)
        } else if *range.end() < f64::MAX {
            Err(format!("it must be from {} to {}", exact(*range.start()), exact(*range.end())))
        } else {
            Err(format!("it must be at least {}", exact(*range.start())))
        }
    };
    parse(ui, field_id(label), Some(exact(entered)), check)
}

pub fn whole_row<T: TryInto<i128> + TryFrom<i128> + Copy>(
    ui: &mut Ui,
    label: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Option<T> {
    row(ui, label, |ui| whole_field(ui, label, FIELD_WIDTH, value, range))
}

/// A power of two, by its exponent. `40` and `2^40` both mean 2⁴⁰.
pub fn power_row(ui: &mut Ui, label: &str, exponent: i32, range: RangeInclusive<i32>) -> Option<i32> {
    let range = i128::from(*range.start())..=i128::from(*range.end());
    let read = |text: &str| {
        read_whole(text.strip_prefix("2^").unwrap_or(text), &range)
            .map_err(|cause| cause.replace("it must", "the exponent must"))
    };
    row(ui, label, |ui| field(ui, label, FIELD_WIDTH, [&power_of_two(exponent), &format!("2^{exponent}")], read))
        .map(|value| value as i32)
}

pub fn choice_row<T: Clone + PartialEq>(
    ui: &mut Ui,
    label: &str,
    current: &T,
    options: &[(T, impl AsRef<str>)],
) -> Option<T> {
    row(ui, label, |ui| choice(ui, label, FIELD_WIDTH, current, options))
}

/// A slider over whole numbers, as wide as there is room. It shows no number, so it cannot round one.
pub fn slider(ui: &mut Ui, name: &str, value: usize, range: RangeInclusive<usize>, logarithmic: bool) -> Option<usize> {
    let mut moved = value;
    // An id of its own keeps a drag alive when what stands above the slider changes.
    let response = ui.scope_builder(egui::UiBuilder::new().scope_id(Id::unique(("slider", name))), |ui| {
        let accent = Tokens::of(ui).accent;
        let width = ui.available_width();
        ui.spacing_mut().slider_width = width;
        ui.spacing_mut().slider_rail_height = 4.0;
        ui.spacing_mut().interact_size.y = 16.0;
        ui.visuals_mut().widgets.inactive.fg_stroke = egui::Stroke::new(2.0, accent);
        let slider = egui::Slider::new(&mut moved, range)
            .show_value(false)
            .logarithmic(logarithmic)
            .smart_aim(false)
            .trailing_fill(true);
        ui.add(slider.handle_shape(egui::style::HandleShape::Circle).clamping(egui::SliderClamping::Edits))
    });
    response.inner.named(name).changed().then_some(moved)
}
