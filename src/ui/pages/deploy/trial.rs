//! A trial while it runs, and after it has ended.

use super::kit;
use super::link::{self, LinkPicture};
use super::runner::{Order, Phase, Progress, Runner};
use crate::figure::live;
use crate::notation::{seconds, sentence};
use crate::party::Hold;
use crate::ui::pages::live::{Hands, plant_card, strip_row};
use crate::ui::state::Scene;
use crate::ui::widgets::theme::Tokens;
use crate::ui::widgets::*;
use egui::{Rect, Ui};
use std::time::Duration;

/// Often enough to look smooth, and no more, since drawing competes with the loop.
const BETWEEN_FRAMES: Duration = Duration::from_millis(30);

pub fn show(ui: &mut Ui, scene: &mut Scene, area: Rect, trial: &mut Runner, hands: &mut Hands, progress: &Progress) {
    if matches!(progress.phase, Phase::Starting(_) | Phase::Running) {
        ui.request_repaint_after(BETWEEN_FRAMES);
    }
    let before = hands.steering.clone();
    let recording = &progress.recording;
    let shown = &*trial;
    let mut board = Board::new(hands);
    board.row(Row::at_least(link::HEIGHT + 52.0).stretch(0.0));
    board.card("link", 1.0, |_, ui, _| {
        state_line(ui, progress);
        let sizes = kit::sizes(ui, &shown.study);
        let sizes = sizes.as_deref().and_then(|sizes| sizes.as_ref().ok());
        let is_down = matches!(recording.hold, Some(Hold::LinkDown(_)));
        LinkPicture { is_down, ..kit::Sizes::picture(sizes, shown.transport, &progress.server) }.show(ui);
    });
    if let Some((exhibit, film)) = &progress.motion {
        board.row(Row::at_least(296.0));
        board.card("the plant", 1.6, |hands, ui, _| {
            let moment = film.latest().cloned().unwrap_or_else(|| exhibit.staging.first_moment());
            hands.settle(moment.step as f64);
            plant_card(ui, exhibit, &moment, Some(hands), None, |_| {});
        });
        board.card("round trips", 1.0, |_, ui, scene| {
            let figure = live::round_trips(recording, shown.deadline);
            plot_card(ui, scene, Some(Plot::new("round-trips", &figure)), true, |_| {});
        });
        strip_row(&mut board, exhibit, film);
    }
    board.show(ui, scene, area);
    if hands.steering != before {
        trial.order(Order::Steer(hands.steering.clone()));
    }
}

fn state_line(ui: &mut Ui, progress: &Progress) {
    let tokens = Tokens::of(ui);

    let (sign, colour, text) = match (&progress.phase, &progress.recording.hold) {
        (Phase::Starting(task), _) => ("•", tokens.muted, format!("{task}…")),
        (Phase::Running, None) => ("✓", tokens.good, "The loop is closed, through a real server.".to_owned()),
        (Phase::Running, Some(cause)) => ("⚠", tokens.bad, format!("The input is held, because {cause}.")),
        (Phase::Stopped, _) => ("•", tokens.muted, "The trial was stopped.".to_owned()),
        (Phase::Failed(cause), _) => ("⚠", tokens.bad, format!("{}.", sentence(cause).trim_end_matches('.'))),
    };
    signed_line(ui, sign, colour, |ui| {
        ui.label(text);
    });
}

pub fn figures(ui: &mut Ui, progress: &Progress) {
    section(ui, "So far", |_| {});
    let mut figures = progress.statistics.summary();
    figures.insert(4, ("Sample time", seconds(progress.recording.sample_time)));
    for (name, value) in figures {
        fact(ui, name, &value);
    }
}
