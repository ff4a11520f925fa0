//! The right side of a lesson: the one picture or card that the step is about, its readings and its controls.

use super::pictures::{Handle, Picture, sizes};
use super::progress::Progress;
use super::script::{Stage, Step, Switch};
use super::{readings, story};
use crate::figure::lesson_plots::{LessonPlot, lesson_plot};
use crate::figure::security::against_dimension;
use crate::ui::pages::{Views, live};
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::theme::{GAP, Tokens, bold};
use crate::ui::widgets::*;
use egui::{Align, Align2, Button, Layout, Rect, Ui, UiBuilder, vec2};

const CONTROLS_HEIGHT: f32 = 56.0;
const WAITING: &str = "Working it out…";

/// Splits off a card of this height from the top or the bottom of `area`.
fn take_top(area: &mut Rect, height: f32) -> Rect {
    let top = area.with_max_y(area.top() + height);
    area.min.y = top.bottom() + GAP;
    top
}

fn take_bottom(area: &mut Rect, height: f32) -> Rect {
    let bottom = area.with_min_y(area.bottom() - height);
    area.max.y = bottom.top() - GAP;
    bottom
}

pub fn show(
    ui: &mut Ui,
    mut area: Rect,
    scene: &mut Scene,
    views: &mut Views,
    step: &Step,
    progress: &mut Progress,
    has_keyboard: bool,
) {
    let may_try = progress.may_try(step);
    let design = scene.live.design();
    if let Some(known) = design.as_ref().filter(|_| !step.readings.is_empty()) {
        readings::show(ui, take_top(&mut area, readings::HEIGHT), &step.readings, &known.project, &known.value);
    }
    if let Some(switch) = &step.switch {
        card(ui, take_bottom(&mut area, CONTROLS_HEIGHT), "switch", |ui| {
            ui.add_enabled_ui(may_try, |ui| switch_row(ui, scene, views, switch));
        });
    }
    if step.stage.is_live() {
        live_cards(ui, area, scene, &mut views.live, step.stage, may_try, has_keyboard);
        return;
    }
    card(ui, area, "stage", |ui| match (step.stage, design) {
        _ if step.covered && !may_try => cover(ui),
        (Stage::Picture(picture), _) => picture_card(ui, picture, &step.control, &mut progress.position, may_try),
        (Stage::Plot(plot), _) => run_plot(ui, scene, plot),
        (Stage::Attack, _) => attack(ui, scene, views, may_try),
        (Stage::Security, Some(known)) => {
            let scheme = known.value.scheme;
            let figure = memo(ui, "lesson security", scheme, move |_| Some(against_dimension(&scheme))).value;
            let plot = figure.as_deref().map(|figure| Plot::new("security", figure).legend(|_| false));
            plot_card(ui, scene, plot, true, |_| {});
        }
        (Stage::Digits, Some(known)) => sizes::digits(ui, ui.max_rect(), &known.value),
        (Stage::GainSize, Some(known)) => sizes::megabytes(ui, ui.max_rect(), &known.value),
        _ => placeholder(ui, WAITING),
    });
}

fn cover(ui: &mut Ui) {
    let above_middle = ui.max_rect().center() - vec2(0.0, 24.0);
    ui.painter().text(above_middle, Align2::CENTER_BOTTOM, "?", bold(110.0), Tokens::of(ui).border);
    placeholder(ui, "Make your prediction first. The result then appears here.");
}

fn switch_row(ui: &mut Ui, scene: &mut Scene, views: &mut Views, switch: &Switch) {
    ui.horizontal_centered(|ui| {
        ui.label(format!("{}:", switch.name));
        for (text, fact) in &switch.options {
            let button = Button::selectable(fact.holds(scene, views), text).frame_when_inactive(true);
            if ui.add(button).named(&format!("{}: {text}", switch.name)).clicked() {
                fact.arrange(scene, views);
                ui.request_repaint();
            }
        }
    });
}

fn picture_card(ui: &mut Ui, picture: Picture, control: &str, position: &mut usize, may_try: bool) {
    let mut room = ui.max_rect();
    let foot = take_bottom(&mut room, 38.0);
    let dragged = picture.show(ui, room, *position).filter(|_| may_try);
    let foot = Rect::from_center_size(foot.center(), vec2(foot.width().min(460.0), foot.height()));
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(foot).layout(Layout::top_down(Align::Center)));
    if !may_try {
        ui.disable();
    }
    let moved = match picture.handle() {
        Handle::Button if picture.is_done(*position) => None,
        Handle::Button => primary(ui, control).clicked().then_some(*position + 1),
        Handle::Slider(range) => {
            let row = ui.horizontal_centered(|ui| {
                ui.label(control);
                slider(ui, control, *position, range, false)
            });
            row.inner
        }
    };
    if let Some(moved) = moved.or(dragged) {
        *position = moved;
        ui.request_repaint();
    }
}

fn run_plot(ui: &mut Ui, scene: &mut Scene, plot: LessonPlot) {
    let Some((runs, study)) = scene.live.runs() else {
        placeholder(ui, WAITING);
        return;
    };
    let key = (same(&study), same(&runs.value), plot);
    let drawn = memo(ui, "lesson plot", key, move |_| Some(lesson_plot(&study, &runs.value, plot)));
    let plot = drawn.value.as_deref().map(|figure| Plot::new("lesson", figure));
    plot_card(ui, scene, plot, runs.fresh && drawn.fresh, |_| {});
}

fn attack(ui: &mut Ui, scene: &mut Scene, views: &mut Views, may_try: bool) {
    let Some(track) = scene.live.runs().and_then(|(runs, _)| runs.value.runs.first()?.clone().ok()) else {
        placeholder(ui, WAITING);
        return;
    };
    story::set_text_size(ui, story::fitting_size(ui.max_rect()) - 2.0);
    ui.spacing_mut().item_spacing.y = 20.0;
    ui.add_enabled_ui(may_try, |ui| views.stepper.attack.show(ui, scene, &track, 0));
}

fn live_cards(
    ui: &mut Ui,
    mut area: Rect,
    scene: &Scene,
    view: &mut live::View,
    stage: Stage,
    may_try: bool,
    has_keyboard: bool,
) {
    let Some(frame) = view.play_project(ui, scene, area) else { return };
    if has_keyboard {
        view.listen(ui, &frame);
    }
    ui.spacing_mut().button_padding = vec2(10.0, 3.0);
    match stage {
        Stage::PlantAndScale => card(ui, take_bottom(&mut area, live::SCALE_HEIGHT), "scale", |ui| {
            ui.add_enabled_ui(may_try, |ui| view.scale(ui, &frame, live::Captions::NamesOnly));
        }),
        Stage::PlantAndServer => {
            let height = 0.42 * area.height();
            card(ui, take_bottom(&mut area, height), "server", |ui| live::server_card(ui, &frame));
        }
        _ => {}
    }
    card(ui, area, "plant", |ui| view.plant_with_pause(ui, &frame));
}
