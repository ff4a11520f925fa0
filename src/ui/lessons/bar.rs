//! The bar above a lesson: which one it is, how far it has come, and the way out.

use super::script::LESSONS;
use crate::ui::state::Scene;
use crate::ui::widgets::theme::{Tokens, bold};
use crate::ui::widgets::{Named, link};
use crate::ui::words::Command;
use egui::{Align, Frame, Layout, Margin, Panel, RichText, Role, Sense, Ui, WidgetInfo, vec2};

const DOT_PITCH: f32 = 24.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, lesson: usize, step: usize) {
    let frame = Frame::new().fill(Tokens::of(ui).card).inner_margin(Margin::symmetric(12, 9));
    Panel::top("lesson bar").frame(frame).exact_size(50.0).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            ui.spacing_mut().item_spacing.x = 18.0;
            ui.menu_button(format!("Lesson {} of {}  ▾", lesson + 1, LESSONS.len()), |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                for index in 0..LESSONS.len() {
                    if ui.selectable_label(index == lesson, Command::Lesson(index).label()).clicked() {
                        scene.command(Command::Lesson(index));
                    }
                }
            });
            ui.label(RichText::new(LESSONS[lesson].title).font(bold(16.0)));
            dots(ui, step, LESSONS[lesson].steps.len() + 1);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if link(ui, &Command::LeaveLesson.label()).clicked() {
                    scene.command(Command::LeaveLesson);
                }
                if link(ui, "Glossary").named("Open the glossary").clicked() {
                    scene.command(Command::Glossary);
                }
            });
        });
    });
}

fn dots(ui: &mut Ui, step: usize, steps: usize) {
    let tokens = Tokens::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(DOT_PITCH * steps as f32, 20.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Part {} of {steps}", step + 1)));
    for place in 0..steps {
        let centre = rect.left_center() + vec2(DOT_PITCH * (place as f32 + 0.5), 0.0);
        let colour = if place <= step { tokens.accent } else { tokens.border };
        ui.painter().circle_filled(centre, if place == step { 7.0 } else { 5.0 }, colour);
    }
}
