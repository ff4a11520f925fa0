//! The strip of verdicts: reliable, secure and in time. A click on one leads to its cause.

use crate::notation::sentence;
use crate::project::{Problem, Verdict};
use crate::ui::state::Scene;
use crate::ui::widgets::theme::{BODY, RADIUS, Tokens, regular};
use crate::ui::widgets::{Named, primary};
use crate::ui::words::{Action, Command, Page};
use egui::{Button, RichText, Stroke, Ui};

/// What the strip leaves for the project's name, where it can.
const ROOM_FOR_NAME: f32 = 130.0;
const SHORT_TUNE: &str = "Secure…";

struct Pill {
    verdict: Verdict,
    cause: Action,
}

/// Laid out from right to left.
pub fn verdicts(ui: &mut Ui, scene: &mut Scene) {
    let mut pills = pills(scene);
    let mut tune = Command::Tune.label();
    // Words are given up one text at a time, the least telling first.
    if !fits(ui, &pills, &tune) {
        tune = SHORT_TUNE.to_owned();
    }
    for index in (0..pills.len()).rev() {
        if !fits(ui, &pills, &tune) {
            pills[index].verdict.headline = pills[index].verdict.short_headline.clone();
        }
    }
    if !scene.presenting && primary(ui, &tune).named(&Command::Tune.label()).clicked() {
        scene.command(Command::Tune);
    }
    // A result that is one frame old would only flicker if it were greyed at once.
    let id = ui.scope_id().with("evaluated");
    let is_current = ui.ctx().animate_bool_with_time(id, scene.live.is_evaluated(), 0.2) > 0.5;
    let tokens = Tokens::of(ui);
    for pill in pills.into_iter().rev() {
        let (sign, colour) = tokens.mark(pill.verdict.passes);
        let colour = if is_current { colour } else { tokens.muted };
        let text = RichText::new(format!("{sign} {}", pill.verdict.headline)).color(colour);
        let button = Button::new(text).fill(tokens.tint(colour)).stroke(Stroke::NONE).corner_radius(RADIUS);
        if ui.add(button).on_hover_text(pill.verdict.detail).clicked() {
            scene.act(pill.cause);
        }
    }
}

fn fits(ui: &Ui, pills: &[Pill], tune: &str) -> bool {
    let padding = 2.0 * ui.spacing().button_padding.x + ui.spacing().item_spacing.x;
    let width = |text: String| ui.painter().layout_no_wrap(text, regular(BODY), Tokens::of(ui).text).size().x + padding;
    let taken: f32 = pills.iter().map(|pill| width(format!("⚠ {}", pill.verdict.headline))).sum();
    taken + width(tune.to_owned()) + ROOM_FOR_NAME <= ui.available_width()
}

fn pills(scene: &Scene) -> Vec<Pill> {
    let problem = scene.live.problems().first();
    let known = scene.live.design().filter(|design| design.fresh || problem.is_none());
    let mut pills = Vec::new();
    if let Some(problem) = problem {
        pills.push(to_fix(problem));
    } else if let Some(known) = &known {
        let cause = if known.value.feedback.radius() >= 1.0 { Page::Controller } else { Page::Bounds };
        let accuracy =
            scene.live.accuracy(&known.project.exported_run().name).filter(|_| known.value.covers_disturbances());
        let verdict = Verdict::reliability(&known.value).with_accuracy(accuracy.as_ref().map(|known| &*known.value));
        let rig = scene.live.rig_verdict().filter(|_| known.value.is_reliable());
        let cause = if rig.as_ref().is_some_and(|rig| !rig.passes) { Page::Simulation } else { cause };
        pills.push(Pill { verdict: verdict.with_rig(rig.as_ref()), cause: go_to(cause) });
    }
    if let Some(known) = &known {
        pills.push(Pill { verdict: Verdict::security(&known.project, &known.value), cause: go_to(Page::Encryption) });
    }
    if let Some(deadline) = scene.live.stopwatch.deadline().filter(|_| problem.is_none()) {
        pills.push(Pill { verdict: deadline.verdict(), cause: go_to(Page::Encryption) });
    }
    pills
}

fn to_fix(problem: &Problem) -> Pill {
    let cause = Action::Reveal(problem.field);
    let short_headline = "Error to fix".to_owned();
    let headline = format!("{short_headline} · {}", Page::holding(problem.field).name());
    Pill { verdict: Verdict { passes: false, headline, short_headline, detail: sentence(&problem.message) }, cause }
}

fn go_to(page: Page) -> Action {
    Action::Do(Command::Go(page))
}
