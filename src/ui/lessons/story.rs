//! The words of a lesson: a step's text, its question and its outcome, and the recap.

use super::progress::Progress;
use super::script::{Answer, LESSONS, Question, Step};
use crate::notation::unbreakable;
use crate::ui::widgets::theme::{RADIUS, Tokens, bold, regular};
use crate::ui::widgets::*;
use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Color32, Frame, RichText, TextStyle, Ui, UiBuilder, vec2};

/// The largest text with which a step's story fits into this room.
pub fn fitting_size(room: egui::Rect) -> f32 {
    (room.area().sqrt() / 29.0).clamp(14.0, 24.0).floor()
}

/// Sets the size of the text and of the controls.
pub fn set_text_size(ui: &mut Ui, size: f32) {
    let styles = &mut ui.style_mut().text_styles;
    styles.insert(TextStyle::Body, regular(size));
    styles.insert(TextStyle::Button, regular(size));
    styles.insert(TextStyle::Small, regular(size - 2.0));
    styles.insert(TextStyle::Heading, bold(size + 1.0));
    ui.spacing_mut().button_padding = vec2(14.0, 6.0);
}

fn text_size(ui: &Ui) -> f32 {
    TextStyle::Body.resolve(ui.style()).size
}

/// Gives the answer that was just chosen, with its place.
pub fn step<'a>(ui: &mut Ui, step: &'a Step, progress: &Progress) -> Option<(usize, &'a Answer)> {
    let tokens = Tokens::of(ui);
    ui.spacing_mut().item_spacing.y = 10.0;
    heading(ui, &step.heading);
    prose(ui, &step.text, tokens.text);
    if let Some(question) = &step.question {
        ui.label(RichText::new(unbreakable(&question.ask)).font(bold(text_size(ui))));
        let Some(place) = progress.prediction else { return ask(ui, question) };
        prediction(ui, question, &question.options[place], progress.is_done);
    }
    let latest = if progress.is_done {
        boxed(ui, tokens.accent, &step.outcome)
    } else if step.task.is_empty() {
        return None;
    } else {
        boxed(ui, tokens.spotlight, &format!("*Try it.* {}", step.task))
    };
    // What has just appeared is scrolled to once, and the learner may then scroll back.
    let id = ui.scope_id().with("scrolled to");
    if ui.data(|data| data.get_temp(id)) != Some(progress.is_done) {
        ui.data_mut(|data| data.insert_temp(id, progress.is_done));
        latest.scroll_to_me(None);
    }
    None
}

fn ask<'a>(ui: &mut Ui, question: &'a Question) -> Option<(usize, &'a Answer)> {
    let mut chosen = None;
    first_tab::offer(ui);
    ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
        ui.spacing_mut().button_padding.y = 9.0;
        ui.spacing_mut().item_spacing.y = 7.0;
        for (place, answer) in question.options.iter().enumerate() {
            let response = ui.add(Button::new(unbreakable(answer.text())).wrap()).named(answer.text());
            if response.clicked() {
                response.surrender_focus();
                chosen = Some((place, answer));
            }
        }
    });
    chosen
}

/// The learner's answer. It is judged only once they have seen the result.
fn prediction(ui: &mut Ui, question: &Question, answer: &Answer, is_judged: bool) {
    let tokens = Tokens::of(ui);
    let said = answer.text();
    match answer.correction() {
        _ if !is_judged => prose(ui, &format!("You predict: {said}."), tokens.muted),
        None => prose(ui, &format!("✓ *Right:* {said}."), tokens.good),
        Some(why) => {
            prose(ui, &format!("✗ You predicted “{said}”. {why}"), tokens.bad);
            for right in question.options.iter().filter(|option| option.correction().is_none()) {
                prose(ui, &format!("*The answer:* {}.", right.text()), tokens.text);
            }
        }
    }
}

/// What stands beside the recap of the lesson with this index: where the next one leads, and its place among them all.
pub fn onward(ui: &mut Ui, finished: usize) {
    let tokens = Tokens::of(ui);
    ui.spacing_mut().item_spacing.y = 10.0;
    let next = LESSONS.get(finished + 1);
    heading(ui, &next.map_or("Where to go from here".to_owned(), |next| format!("Next: {}", next.title)));
    prose(ui, &LESSONS[finished].onward, tokens.text);
    ui.separator();
    ui.spacing_mut().item_spacing.y = 6.0;
    let size = text_size(ui) - 3.0;
    for (index, lesson) in LESSONS.iter().enumerate() {
        let line = RichText::new(format!("{}. {}", index + 1, lesson.title));
        let (font, colour) =
            if index == finished + 1 { (bold(size), tokens.accent) } else { (regular(size), tokens.muted) };
        ui.add(egui::Label::new(line.font(font).color(colour)).truncate());
    }
}

pub fn recap(ui: &mut Ui, points: &[String]) {
    let tokens = Tokens::of(ui);
    let size = fitting_size(ui.max_rect());
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(ui.max_rect().shrink2(vec2(20.0, 6.0))));
    ui.style_mut().text_styles.insert(TextStyle::Body, regular(size));
    ui.spacing_mut().item_spacing.y = 16.0;
    heading(ui, "Recap");
    let height = (ui.available_height() - 16.0 * points.len() as f32) / points.len() as f32;
    for (place, point) in points.iter().enumerate() {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
        ui.painter().rect_filled(rect, RADIUS, tokens.tint(tokens.accent));
        let number = rect.left_center() + vec2(38.0, 0.0);
        ui.painter().circle_filled(number, 19.0, tokens.accent);
        ui.painter().text(number, egui::Align2::CENTER_CENTER, place + 1, bold(size), tokens.card);
        let words = rect.shrink(10.0).with_min_x(rect.left() + 76.0);
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        paragraph(&mut ui.new_child(UiBuilder::new().max_rect(words).layout(layout)), point, tokens.text);
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(unbreakable(text)).font(bold(text_size(ui) + 4.0)));
}

/// Each line of the text is a paragraph.
fn prose(ui: &mut Ui, text: &str, colour: Color32) {
    for line in text.lines() {
        paragraph(ui, line, colour);
    }
}

/// Its starred terms are bold, and each stays on one line.
fn paragraph(ui: &mut Ui, text: &str, colour: Color32) {
    let size = text_size(ui);
    let mut job = LayoutJob::default();
    for (index, part) in unbreakable(text).split('*').enumerate() {
        let is_term = index % 2 == 1;
        let font = if is_term { bold(size) } else { regular(size) };
        let part = if is_term { part.replace(' ', "\u{a0}") } else { part.to_owned() };
        job.append(
            &part,
            0.0,
            TextFormat { line_height: Some((1.36 * size).round()), ..TextFormat::simple(font, colour) },
        );
    }
    ui.add(egui::Label::new(job).wrap());
}

fn boxed(ui: &mut Ui, colour: Color32, text: &str) -> egui::Response {
    let tokens = Tokens::of(ui);
    let frame = Frame::new().fill(tokens.tint(colour)).corner_radius(RADIUS).inner_margin(10.0);
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        prose(ui, text, tokens.text);
    });
    shown.response
}
