//! What a kit holds, how it is run, and what it does not protect.

use super::link::{self, LinkPicture};
use crate::deploy::{DEFAULT_ADDRESS, Lengths, ServerKit, Transport};
use crate::export::{CSource, KIT_FILES, kit_limits};
use crate::lwe::Exchange;
use crate::notation::{bytes, count, seconds};
use crate::project::{Label, Study};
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
    board.row(Row::at_least(322.0).roomy());
    board.card("files", 1.0, |(), ui, _| files(ui, sizes));
    if let Some(study) = study {
        board.card("limits", 1.0, |(), ui, _| scrolled(ui, "What is not protected", true, |ui| limits(ui, study)));
    }
    board.row(Row::at_least(136.0).stretch(0.6));
    board.card("commands", 1.15, |(), ui, _| scrolled(ui, "Running a kit", true, |ui| commands(ui, transport)));
    if let Some(study) = study {
        board.card("lines", 0.85, |(), ui, _| scrolled(ui, "Your program's part", true, |ui| lines(ui, study)));
    }
    board.show(ui, scene, area);
}

fn files(ui: &mut Ui, sizes: Option<&Sizes>) {
    let gap = ((ui.available_height() - 375.0) / 5.0).clamp(1.0, 20.0);
    scrolled(ui, "The files, and who may have each", true, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for file in KIT_FILES {
            let title = match sizes {
                Some(sizes) if file.name == ServerKit::FILE_NAME => {
                    format!("{} ({})", file.name, bytes(sizes.gain_file as f64))
                }
                _ => file.name.to_owned(),
            };
            ui.label(RichText::new(title).font(bold(BODY)));
            hint(ui, file.holds);
            ui.label(file.who_may_have_it);
            ui.add_space(gap);
        }
    });
}

fn limits(ui: &mut Ui, study: &Study) {
    for limit in kit_limits(study) {
        signed_line(ui, "•", Tokens::of(ui).muted, |ui| {
            ui.label(limit);
        });
        ui.add_space(4.0);
    }
}

fn commands(ui: &mut Ui, transport: Transport) {
    let flag = if transport == Transport::Udp { " --udp" } else { "" };
    let command = |ui: &mut Ui, purpose: &str, command: &str| {
        hint(ui, purpose);
        copyable(ui, RichText::new(command).monospace(), command);
        ui.add_space(4.0);
    };
    command(ui, "In one terminal, the controller:", "cipherloop serve server.gain");
    command(
        ui,
        "In another, the sensor and actuator:",
        &format!("cipherloop plant plant.key --connect {DEFAULT_ADDRESS}{flag}"),
    );
}

fn lines(ui: &mut Ui, study: &Study) {
    let listed = |labels: &[Label]| labels.iter().map(Label::with_unit).collect::<Vec<_>>().join(", ");
    let readings = study.reading_labels();
    let period = seconds(study.plant.sample_time);
    hint(ui, format!("Every {period} it writes a line of {}:", count(readings.len(), "number")));
    ui.label(listed(&readings));
    ui.add_space(4.0);
    hint(ui, "It reads back a line of the inputs, and then “ok” or “held”:");
    ui.label(listed(&study.answer_labels()));
}
