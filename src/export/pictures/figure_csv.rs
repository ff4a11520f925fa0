//! The numbers behind a drawing, as CSV.

use super::sheet::panel_letter;
use crate::export::tables::runs_csv::inert_cell;

use crate::figure::{Figure, Geometry, Layer, Picture, Sheet};
use crate::notation::exact;

/// A heading and the values under it.
type Column = (String, Vec<f64>);

/// Each series has its own columns, x included, since long runs keep different steps of each.
pub fn of_sheet(sheet: &Sheet) -> Result<Vec<u8>, String> {
    let mut columns = Vec::new();
    for (index, figure) in sheet.panels.iter().enumerate() {
        let panel = if sheet.panels.len() > 1 { panel_letter(index) + " " } else { String::new() };
        for (place, layer) in figure.layers.iter().enumerate() {
            let series = match &layer.geometry {
                _ if !layer.name.is_empty() => layer.name.clone(),
                Geometry::Vertical(_, text) | Geometry::Horizontal(_, text) if !text.is_empty() => text.clone(),
                _ => format!("series {}", place + 1),
            };
            let filled = layer_columns(figure, layer).into_iter().filter(|(_, values)| !values.is_empty());
            columns.extend(filled.map(|(label, values)| (format!("{panel}{series}: {label}"), values)));
        }
    }
    let cell = |value: Option<&f64>| value.filter(|value| !value.is_nan()).map_or(String::new(), |value| exact(*value));
    let length = columns.iter().map(|(_, values)| values.len()).max().unwrap_or(0);
    let rows = (0..length).map(|row| columns.iter().map(|(_, values)| cell(values.get(row))).collect());
    write([columns.iter().map(|(heading, _)| inert_cell(heading)).collect()].into_iter().chain(rows))
}

fn layer_columns(figure: &Figure, layer: &Layer) -> Vec<Column> {
    let x = figure.x.label.as_str();
    let y = if figure.y.label.is_empty() { "y" } else { &figure.y.label };
    let ends = |label: &str| [format!("{label} from"), format!("{label} to")];
    let [x_from, x_to] = ends(x);
    let [y_from, y_to] = ends(y);
    match &layer.geometry {
        Geometry::Line(points) | Geometry::Marks { points, .. } => transposed([x, y], points),
        Geometry::Band(points) => transposed([x, &y_from, &y_to], points),
        Geometry::Vertical(at, _) => transposed([x], &[[*at]]),
        Geometry::Horizontal(at, _) => transposed([y], &[[*at]]),
        Geometry::Span(from, to) => transposed([&x_from, &x_to], &[[*from, *to]]),
        Geometry::Boxes(boxes) => transposed([&x_from, &x_to, &y_from, &y_to], boxes),
        Geometry::Picture(picture) => transposed([x, y, "value"], &cell_centres(figure, picture)),
        Geometry::Note(..) | Geometry::ColourBar(_) => Vec::new(),
    }
}

fn transposed<const N: usize>(labels: [&str; N], rows: &[[f64; N]]) -> Vec<Column> {
    (0..N).map(|index| (labels[index].to_owned(), rows.iter().map(|row| row[index]).collect())).collect()
}

fn cell_centres(figure: &Figure, picture: &Picture) -> Vec<[f64; 3]> {
    let x = figure.x.between(picture.x.0, picture.x.1);
    let y = figure.y.between(picture.y.0, picture.y.1);
    let columns = picture.columns.max(1);
    let rows = picture.values.len() / columns;
    let middle = |index: usize, count: usize| (index as f64 + 0.5) / count as f64;
    let centre = |(cell, value): (usize, &f64)| {
        [x.value(middle(cell % columns, columns)), y.value(middle(cell / columns, rows)), *value]
    };
    picture.values.iter().enumerate().map(centre).collect()
}

/// The facts as the card shows them, then every residue of each strip.
#[cfg(any(feature = "gui", test))]
pub fn of_stage(card: &crate::figure::stage::StageCard) -> Result<Vec<u8>, String> {
    // A spreadsheet reads neither a true minus sign nor spaced thousands.
    let plain = |value: &str| value.replace('−', "-").replace('\u{202f}', "");
    let mut rows = vec![["name", "index", "value"].map(String::from).to_vec()];
    for (name, value) in &card.facts {
        rows.push(vec![inert_cell(name), String::new(), plain(value)]);
    }
    for strip in &card.strips {
        for (index, cell) in strip.cells.iter().enumerate() {
            rows.extend(cell.map(|value| vec![inert_cell(&strip.label), index.to_string(), value.to_string()]));
        }
    }
    write(rows.into_iter())
}

fn write(rows: impl Iterator<Item = Vec<String>>) -> Result<Vec<u8>, String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).map_err(|error| error.to_string())?;
    }
    writer.into_inner().map_err(|error| error.to_string())
}
