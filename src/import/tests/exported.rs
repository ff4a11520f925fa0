//! The exporters' file. `tests/exporters.rs` runs the exporters themselves.

use super::designs::{propose, rows};
use super::*;
use crate::control::{Action, Limit};
use crate::import::NoteKind;
use crate::project::Controller;

fn file(rest: &str) -> String {
    format!(r#"{{"cipherloop_design": 1, "plant": {{"a": [[0, 1], [0, -1]], "b": [[0, 2]], "c": [[1, 0]]}}, {rest}}}"#)
}

#[test]
fn every_stated_role_is_taken() {
    let proposal =
        propose(&file(r#""gain": [[3, 1, -2]], "tracking": [1], "x0": [0.5, 0], "ts": 0.02, "limits": [[null, 4]]"#));
    let project = &proposal.project;
    assert_eq!(project.controller, Controller::Gain(rows(&[[-3.0, -1.0, 2.0]])));
    assert_eq!(project.tracking.as_ref().unwrap().action, Some(Action::Integral));
    assert_eq!((project.plant.sample_time, &project.simulation.x0[..]), (0.02, &[0.5, 0.0][..]));
    assert_eq!(project.plant.limits, [Limit { min: None, max: Some(4.0) }]);
    assert!(proposal.notes.iter().all(|note| note.kind > NoteKind::Warning), "{:?}", proposal.notes);
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    for (rest, cause) in [
        (r#""gain": [[1, 2, 3]]"#, "`gain` is 1×3"),
        (r#""gain": [[1, 2]], "tracking": [0]"#, "from 1 to 1"),
        (r#""gain": [[1, 2]], "controller": {"d": [[1]]}"#, "either `controller` or `gain`"),
        (r#""gain": [[1, 2]], "observer": [[1]]"#, "`observer` is 1×1"),
        (r#""controller": {"numerator": [1], "denominator": [1, 0], "ts": 0.1}, "ts": 0.2"#, "the same"),
        (r#""controller": {"poles": [[0, 1]], "gain": 1}"#, "in `controller`"),
        (r#""limits": [[4, 20]]"#, "enclose zero"),
        (r#""x0": [1]"#, "`x0` is 1×1"),
        (r#""gian": [[1, 2]]"#, "unknown field `gian`"),
    ] {
        refuses(file(rest), cause);
    }
    refuses(r#"{"cipherloop_design": 2}"#, "a newer exporter");
}
