//! The plots of the stress test, of an experiment, and of a gain ciphertext.

use super::{Axis, Dash, Figure, Geometry, Ink, Layer, Picture, viridis};
use crate::sim::{Outcome, StepView, StressReport};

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

/// The ciphertext of one gain entry as a picture, sampled over the columns and rows in view, with row 0 on top.
pub fn gain_picture(view: &StepView, entry: (usize, usize), zoom: Option<[(f64, f64); 2]>) -> Figure {
    let scheme = &view.setup.design.scheme;
    let sizes = [scheme.gain_columns(), scheme.n + 1];
    let [columns, rows] = [0, 1].map(|axis| {
        let (from, to) = zoom
            .map_or((0.0, sizes[axis] as f64), |zoom| (zoom[axis].0.min(zoom[axis].1), zoom[axis].0.max(zoom[axis].1)));
        let first = (from as usize).min(sizes[axis] - 1);
        first..(to.ceil() as usize).clamp(first + 1, sizes[axis])
    });
    let (across, down) = (columns.len().min(512), rows.len().min(192));
    let sampled = |cell: usize| {
        let (column, row) =
            (columns.start + cell % across * columns.len() / across, rows.start + cell / across * rows.len() / down);
        view.gain.entry(entry, row, column) as f64
    };
    let values: Vec<f64> = (0..across * down).map(sampled).collect();
    let colours = values.iter().map(|value| viridis(value / scheme.q().size())).collect();
    let (x, y) = ((columns.start as f64, columns.end as f64), (rows.start as f64, rows.end as f64));
    let layers = vec![Layer::new("", Ink::Text, Geometry::Picture(Picture { x, y, columns: across, colours, values }))];
    let (x, y) =
        (Axis::counting("column").between(0.0, sizes[0] as f64), Axis::counting("row").between(sizes[1] as f64, 0.0));
    Figure::new(format!("Encrypted gain C{}", crate::notation::subscript(entry.1 + 1)), x, y, layers)
}
