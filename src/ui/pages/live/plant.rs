//! The cards that show what the plant does.

use super::hands::Hands;
use crate::figure::live;
use crate::project::Exhibit;
use crate::sim::{Film, Moment};
use crate::ui::widgets::theme::{BODY, RADIUS, Tokens, regular};
use crate::ui::widgets::*;
use egui::{Align, Align2, Layout, Rect, Ui, UiBuilder, vec2};

const MODEL_NOTE: &str = "The motion is the linear model's, with a faint load added so that it never rests.";
const FOOT_HEIGHT: f32 = 26.0;

/// Gives the place of the picture. Without `hands` nothing can be pushed.
pub fn plant_card(
    ui: &mut Ui,
    exhibit: &Exhibit,
    moment: &Moment,
    hands: Option<&mut Hands>,
    alarm: Option<&str>,
    controls: impl FnOnce(&mut Ui),
) -> Rect {
    let is_wide = ui.available_width() > 640.0;
    header(ui, "What the plant does", |ui| {
        controls(ui);
        if hands.is_some() && is_wide {
            let has_flag = exhibit.gauges.iter().any(|gauge| gauge.follows.is_some());
            hint(ui, if has_flag { "Drag sideways to push, or drag the flag" } else { "Drag sideways to push" });
        }
    });
    let room = ui.available_rect_before_wrap();
    let (picture, foot) = room.split_top_bottom_at_y((room.bottom() - FOOT_HEIGHT - 2.0).max(room.top() + 40.0));
    let foot = &mut ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::left_to_right(Align::Center)));
    match hands {
        Some(hands) => {
            hands.picture(ui, picture, exhibit, moment);
            hands.controls(foot, exhibit, moment);
        }
        None => {
            machine(ui, picture, exhibit, moment);
        }
    }
    let note = if moment.shadow.is_empty() { "Linear model" } else { "Linear model. Grey: unencrypted" };
    foot.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let note = egui::RichText::new(note).small().color(Tokens::of(ui).muted);
        ui.add(egui::Label::new(note).truncate()).on_hover_text(MODEL_NOTE);
    });
    if let Some(alarm) = alarm {
        banner(ui, picture, alarm.trim_end());
    }
    picture
}

fn banner(ui: &Ui, picture: Rect, text: &str) {
    let tokens = Tokens::of(ui);
    let galley =
        ui.painter().layout(format!("⚠ {text}"), regular(BODY), tokens.bad, (picture.width() - 150.0).max(200.0));
    let rect = Align2::RIGHT_TOP.anchor_size(picture.right_top() + vec2(-8.0, 8.0), galley.size());
    ui.painter().rect_filled(rect.expand(7.0), RADIUS, tokens.tint(tokens.bad));
    ui.painter().galley(rect.min, galley, tokens.bad);
    let response = ui.interact(rect, ui.scope_id().with("alarm"), egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, text));
}

/// A row of plots: the first two signals, and the inputs.
pub fn strip_row<'a, View>(board: &mut Board<'a, View>, exhibit: &'a Exhibit, film: &'a Film) {
    board.row(Row::at_least(164.0).stretch(0.3));
    for signal in 0..exhibit.gauges.len().min(2) {
        board.card(format!("signal {signal}"), 1.0, move |_, ui, scene| {
            let figure = live::signal(exhibit, film, signal);
            plot_card(
                ui,
                scene,
                Some(Plot::new(format!("live-signal-{}", signal + 1), &figure).legend(|_| false)),
                true,
                |_| {},
            );
        });
    }
    board.card("inputs", 1.0, move |_, ui, scene| {
        let figure = live::inputs(exhibit, film);
        let plot = Plot::new("live-inputs", &figure);
        plot_card(ui, scene, Some(if exhibit.inputs.len() > 1 { plot } else { plot.legend(|_| false) }), true, |_| {});
    });
}
