//! What a kit holds, how it is run, and what it does not protect.

use super::link::{self, LinkPicture};
use crate::deploy::{DEFAULT_ADDRESS, Lengths, ServerKit, Transport};
use crate::export::{CSource, KIT_FILES, KitLimit, kit_limits};
use crate::lwe::Exchange;
use crate::notation::{bytes, seconds};
use crate::project::{Label, Study};
use crate::ui::pages::live::plant_card;
use crate::ui::state::{Scene, memo, same};
use crate::ui::widgets::theme::{BODY, Tokens, bold};
use crate::ui::widgets::*;
use egui::{Rect, RichText, Ui};
use std::sync::Arc;

/// The sizes of a study's kit.
pub struct Sizes {
    exchange: Exchange,
    over_tcp: Lengths,
    /// Or why the kit cannot use UDP.
    pub over_udp: Result<Lengths, String>,
    gain_file: u64,
    /// What the plant side in C needs, or why there can be none.
    pub c_needs: Result<String, String>,
}

impl Sizes {
    /// The picture of the link, with as many figures as are known.
    pub fn picture<'a>(sizes: Option<&Self>, transport: Transport, server: &'a str) -> LinkPicture<'a> {
        let traffic = sizes.and_then(|sizes| match transport {
            Transport::Tcp => Some(sizes.over_tcp),
            Transport::Udp => sizes.over_udp.clone().ok(),
        });
        let is_checked = sizes.is_some_and(|sizes| sizes.exchange == Exchange::Short);
        LinkPicture { traffic, transport, is_checked, server, is_down: false }
    }
}

/// They are worked out off this thread, since a large gain takes a moment.
pub fn sizes(ui: &Ui, study: &Arc<Study>) -> Option<Arc<Result<Sizes, String>>> {
    let source = study.clone();
    let measure = move || {
        let blueprint = source.blueprint()?;
        let exchange = Exchange::for_keys(blueprint.keys);
        Ok(Sizes {
            exchange,
            over_tcp: source.traffic(),
            c_needs: CSource::new(&blueprint).map(|c| c.needs()),
            over_udp: Lengths::over_udp(&blueprint.scheme, blueprint.shape(), exchange)
                .map_err(|error| error.to_string()),
            gain_file: ServerKit::file_bytes(&blueprint.scheme, blueprint.shape(), blueprint.keys),
        })
    };
    memo(ui, "kit sizes", same(study), move |_| Some(measure())).value
}

pub fn show(ui: &mut Ui, scene: &mut Scene, area: Rect, study: Option<&Arc<Study>>, transport: Transport) {
    let measured = study.and_then(|study| sizes(ui, study));
    let sizes = measured.as_deref().and_then(|measured| measured.as_ref().ok());
    let step = scene.live.stopwatch.deadline().map(|deadline| deadline.step);
    let mut nothing = ();
    let mut board = Board::new(&mut nothing);
    board.row(Row::at_least(link::HEIGHT + 56.0).stretch(0.0));
    board.card("two programs", 1.0, |(), ui, _| {
        header(ui, "Two programs that share only a connection", |ui| {
            if let Some(step) = step {
                hint(ui, format!("{} of work in a step", seconds(step)));
            }
        });
        match measured.as_deref() {
            Some(Err(reason)) => complaint(ui, Some(&format!("there can be no kit: {reason}"))),
            _ => Sizes::picture(sizes, transport, "Multiplies by the encrypted gain").show(ui),
        }
    });
    if let Some(study) = study {
        board.row(Row::at_least(236.0));
        board.card("the plant", 1.6, |(), ui, _| at_rest(ui, study));
        board.card("files", 1.0, |(), ui, _| scrolled(ui, "The kit's files", true, |ui| files(ui, sizes)));
        board.row(Row::at_least(214.0).stretch(0.0));
        board.card("commands", 1.6, |(), ui, _| {
            scrolled(ui, "Running the kit", true, |ui| commands(ui, study, transport));
        });
        board.card("limits", 1.0, |(), ui, _| scrolled(ui, "What it does not protect", true, |ui| limits(ui, study)));
    }
    board.show(ui, scene, area);
}

/// The plant that a trial would move.
fn at_rest(ui: &mut Ui, study: &Arc<Study>) {
    let source = study.clone();
    match memo(ui, "plant at rest", same(study), move |_| Some(source.exhibit())).value.as_deref() {
        Some(Ok(exhibit)) => {
            plant_card(ui, exhibit, &exhibit.staging.first_moment(), None, None, |ui| {
                hint(ui, "“Try it” sets it moving");
            });
        }
        Some(Err(cause)) => complaint(ui, Some(cause)),
        None => {}
    }
}

fn files(ui: &mut Ui, sizes: Option<&Sizes>) {
    let tokens = Tokens::of(ui);
    let gap = ((ui.available_height() - 190.0) / 5.0).clamp(0.0, 30.0);
    for file in KIT_FILES {
        let title = match sizes {
            Some(sizes) if file.name == ServerKit::FILE_NAME => {
                format!("{}, {}", file.name, bytes(sizes.gain_file as f64))
            }
            _ => file.name.to_owned(),
        };
        let (sign, colour) = if file.is_secret { ("●", tokens.bad) } else { ("○", tokens.muted) };
        signed_line(ui, sign, colour, |ui| {
            ui.label(RichText::new(title).font(bold(BODY)))
                .on_hover_text(format!("{}\n\nFor: {}", file.holds, file.who_may_have_it));
            hint(ui, file.purpose);
        });
        ui.add_space(gap);
    }
}

fn limits(ui: &mut Ui, study: &Study) {
    for KitLimit { headline, detail } in kit_limits(study) {
        egui::CollapsingHeader::new(headline).show(ui, |ui| hint(ui, detail));
    }
}

fn commands(ui: &mut Ui, study: &Study, transport: Transport) {
    let accent = Tokens::of(ui).accent;
    let flag = if transport == Transport::Udp { " --udp" } else { "" };
    for (number, purpose, command) in [
        ("1", "On the server, start the controller:", "cipherloop serve server.gain".to_owned()),
        (
            "2",
            "At the rig, start the plant side:",
            format!("cipherloop plant plant.key --connect {DEFAULT_ADDRESS}{flag}"),
        ),
    ] {
        signed_line(ui, number, accent, |ui| {
            ui.label(purpose);
            copyable(ui, RichText::new(&command).monospace(), &command);
        });
    }
    let listed = |labels: Vec<Label>| labels.iter().map(Label::with_unit).collect::<Vec<_>>().join(", ");
    signed_line(ui, "3", accent, |ui| {
        ui.label(format!(
            "Every {}, your program writes a line to the plant side, and reads one back:",
            seconds(study.plant.sample_time)
        ));
        for (verb, labels) in [("Write", study.reading_labels()), ("Read", study.answer_labels())] {
            ui.add(egui::Label::new(RichText::new(format!("{verb}: {}", listed(labels))).small().weak()).truncate());
        }
    });
}
