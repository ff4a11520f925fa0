//! The plots of the stress test, of an experiment, and of a gain ciphertext.

use crate::figure::{Axis, Dash, Figure, Geometry, Ink, Layer, Picture, viridis};
use crate::notation::subscript;
use crate::sim::{Outcome, StepView, StressReport};
use std::ops::Range;

pub fn stress_envelope(report: &StressReport) -> Figure {
    let band = report.envelope.iter().enumerate().map(|(step, (least, most))| [step as f64, *least, *most]).collect();
    let layers =
        vec![Layer::new(format!("all {} trials", report.trials), Ink::Accent, Geometry::Band(band)).weighted(0.7)];
    let x = Axis::counting("step k").between(0.0, report.envelope.len().max(1) as f64);
    Figure::new("Envelope of the trials", x, Axis::log("‖x(k)‖ / ‖x(0)‖"), layers)
}

pub fn experiment(outcome: &Outcome) -> Figure {
    let first = outcome.experiment.step;
    let line = |name, ink, norms: &[f64]| {
        Layer::line(name, ink, (first..).zip(norms).map(|(step, norm)| [step as f64, *norm]))
    };
    let layers = vec![
        line("undisturbed", Ink::Reference, &outcome.undisturbed).weighted(2.6),
        line("tampered with", Ink::Bad, &outcome.disturbed).dashed(Dash::Short),
    ];
    let x = Axis::counting("step k").between(first as f64, (first + outcome.undisturbed.len()) as f64);
    Figure::new("Outcome", x, Axis::log("‖x‖"), layers)
}

/// The ciphertext that holds one gain entry as a picture, sampled over the columns and rows in view, with row 0 on top.
pub fn gain_picture(view: &StepView, entry: (usize, usize), zoom: Option<[(f64, f64); 2]>) -> Figure {
    let scheme = &view.setup.design.scheme;
    let (all_rows, all_columns) = view.gain.table_size();
    let (result, signal) = entry;
    let (across_name, down_name, number) = match view.packing() {
        Some(packing) => ("coefficient", "polynomial", packing.block_of(result)),
        None => ("column", "row", signal),
    };
    let columns = cells_in_view(all_columns, zoom.map(|[across, _]| across));
    let rows = cells_in_view(all_rows, zoom.map(|[_, down]| down));
    let across = columns.len().min(512);
    let down = rows.len().min(192);
    let sampled = |cell: usize| {
        let column = columns.start + cell % across * columns.len() / across;
        let row = rows.start + cell / across * rows.len() / down;
        view.gain.entry(entry, row, column) as f64
    };
    let values: Vec<f64> = (0..across * down).map(sampled).collect();
    let picture = Picture {
        x: (columns.start as f64, columns.end as f64),
        y: (rows.start as f64, rows.end as f64),
        columns: across,
        colours: values.iter().map(|value| viridis(value / scheme.q().size())).collect(),
        values,
    };
    let x = Axis::counting(across_name).between(0.0, all_columns as f64);
    let y = Axis::counting(down_name).between(all_rows as f64, 0.0);
    let layers = vec![Layer::new("", Ink::Text, Geometry::Picture(picture))];
    Figure::new(format!("Encrypted gain C{}", subscript(number + 1)), x, y, layers)
}

/// Those of `count` cells that lie between two values, given in either order. There is always one.
fn cells_in_view(count: usize, ends: Option<(f64, f64)>) -> Range<usize> {
    let (one, other) = ends.unwrap_or((0.0, count as f64));
    let first = (one.min(other) as usize).min(count - 1);
    first..(one.max(other).ceil() as usize).clamp(first + 1, count)
}
