//! Which of the matrices found becomes which input of a project.

use super::found::{Found, NamedMatrix, StatedTime};
use crate::control::{Matrix, from_rows};
use crate::design::Gamma0;
use crate::project::limits::{MAX_INPUTS, MAX_NAME_CHARS, MAX_STATES};
use crate::project::{Controller, EXAMPLES, Label, Project, Rows, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    A,
    B,
    Q,
    R,
    Start,
    SampleTime,
}

impl Role {
    pub const ALL: [Self; 6] = [Self::A, Self::B, Self::Q, Self::R, Self::Start, Self::SampleTime];

    pub fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
            Self::Q => "Q",
            Self::R => "R",
            Self::Start => "x(0)",
            Self::SampleTime => "Sample time",
        }
    }

    /// The names it usually has, likeliest first, without underscores. Case counts for single letters, since
    /// scripts are full of scalars such as `b` and `r`.
    fn usual_names(self) -> &'static [&'static str] {
        match self {
            Self::A => &["A", "Ap", "Ad", "Ac", "Phi", "a"],
            Self::B => &["B", "Bp", "Bd", "Bc", "Gamma", "b"],
            Self::Q => &["Q"],
            Self::R => &["R"],
            Self::Start => &["x0", "X0", "xinit"],
            Self::SampleTime => &["Ts", "ts", "dt", "tsam", "sampletime"],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    /// For each role, a place in `Found::matrices`.
    pub picks: [Option<usize>; 6],
    /// `None` until the source or the user says.
    pub time: Option<Time>,
}

fn shape(matrix: &NamedMatrix) -> (usize, usize) {
    (matrix.rows.len(), matrix.rows[0].len())
}

impl Assignment {
    /// Goes by names, and where there are none by shapes. `states` is the size of the plant that is being replaced.
    pub fn guess(found: &Found, states: usize) -> Self {
        let all = || found.matrices.iter().enumerate();
        let split = |matrix: &'_ NamedMatrix| {
            let (owner, field) = matrix.name.rsplit_once('.').unwrap_or(("", &matrix.name));
            (owner.to_owned(), field.replace('_', ""))
        };
        let named = |name: &str, owner: Option<&str>, fits: &dyn Fn((usize, usize)) -> bool| {
            all()
                .find(|(_, m)| split(m).1 == name && owner.is_none_or(|owner| split(m).0 == owner) && fits(shape(m)))
                .map(|m| m.0)
        };
        let nameless = || all().filter(|(_, m)| m.name.starts_with('_') || m.name.starts_with("arr_"));
        let square = |(rows, columns): (usize, usize)| rows == columns;

        let by_name =
            Role::A.usual_names().iter().enumerate().find_map(|(rank, name)| Some((rank, named(name, None, &square)?)));
        let a = by_name.map(|(_, a)| a).or_else(|| nameless().find(|(_, m)| square(shape(m))).map(|m| m.0));
        let (states, owner) =
            a.map_or((states, String::new()), |a| (shape(&found.matrices[a]).0, split(&found.matrices[a]).0));
        let drives = |(rows, columns): (usize, usize)| rows == states || (rows, columns) == (1, states);
        let any = |role: Role, fits: &dyn Fn((usize, usize)) -> bool| {
            [Some(owner.as_str()), Some("")]
                .into_iter()
                .find_map(|owner| role.usual_names().iter().find_map(|name| named(name, owner, fits)))
        };
        // Ad goes with Bd and never with B, which may be its continuous twin.
        let b = match by_name {
            Some((rank, _)) => named(Role::B.usual_names()[rank], Some(&owner), &|_| true),
            None => any(Role::B, &drives)
                .or_else(|| nameless().find(|(i, m)| Some(*i) != a && drives(shape(m))).map(|m| m.0)),
        };
        let positive = |index: &usize| found.matrices[*index].rows[0][0] > 0.0;
        let picks = [
            a,
            b,
            any(Role::Q, &|shape| shape == (states, states)),
            any(Role::R, &square),
            any(Role::Start, &|shape| shape == (states, 1) || shape == (1, states)),
            any(Role::SampleTime, &|shape| shape == (1, 1)).filter(positive),
        ];
        let time =
            found.time.map(|time| if time == StatedTime::Continuous { Time::Continuous } else { Time::Discrete });
        Self { picks, time }
    }

    pub fn pick(&self, role: Role) -> Option<usize> {
        self.picks[role as usize]
    }

    fn matrix(&self, found: &Found, role: Role) -> Option<Matrix> {
        Some(from_rows(&found.matrices.get(self.pick(role)?)?.rows))
    }

    /// What A looks like. A sampled plant's diagonal is near 1, and a continuous one's is mostly zero or negative.
    pub fn likely_time(&self, found: &Found) -> Option<Time> {
        let a = self.matrix(found, Role::A).filter(Matrix::is_square)?;
        Some(if (0.25..1.5).contains(&(a.trace() / a.nrows() as f64)) { Time::Discrete } else { Time::Continuous })
    }

    /// `base` with the picked matrices in it. What is not picked is kept, or reset where it no longer fits.
    pub fn apply(&self, found: &Found, base: &Project) -> Result<Project, String> {
        let [a, b, q, r, start, sample_time] = Role::ALL.map(|role| self.matrix(found, role));
        let states = a.as_ref().map_or(base.states(), Matrix::nrows);
        // A one-dimensional array arrives as a row.
        let [b, start] = [b, start].map(|m| m.map(|m| if m.shape() == (1, states) { m.transpose() } else { m }));
        let inputs = b.as_ref().map_or(base.inputs(), Matrix::ncols);
        if self.picks.iter().all(Option::is_none) {
            return Err("choose which matrix is which".to_owned());
        }
        if states > MAX_STATES || inputs > MAX_INPUTS {
            return Err(format!(
                "{states} states and {inputs} inputs are past the limits of {MAX_STATES} and {MAX_INPUTS}"
            ));
        }
        let needs = [(states, states), (states, inputs), (states, states), (inputs, inputs), (states, 1), (1, 1)];
        for ((role, given), (rows, columns)) in
            Role::ALL.into_iter().zip([&a, &b, &q, &r, &start, &sample_time]).zip(needs)
        {
            if let Some((has_rows, has_columns)) =
                given.as_ref().map(Matrix::shape).filter(|shape| *shape != (rows, columns))
            {
                return Err(format!("{} is {has_rows}×{has_columns}, but it must be {rows}×{columns}", role.name()));
            }
        }

        let mut project = base.clone();
        project.resize(states, inputs);
        let unit_weights = Controller::Lqr { q: Rows::identity(states), r: Rows::identity(inputs) };
        if let Some(a) = a {
            project.plant.time = self.time.ok_or("say whether the plant is continuous or discrete")?;
            project.plant.a = a.into();
            project.quantizer.gamma0 = Gamma0::Auto;
            let is_example = EXAMPLES.iter().any(|example| example.name == base.name);
            if is_example {
                project.rename("Imported plant");
                // An example's counter-examples are sized for its own plant, and each costs a whole simulation.
                project.runs = Project::untitled().runs;
            }
            if is_example || states != base.states() {
                forget_plant(&mut project, unit_weights.clone());
            }
        }
        if (q.is_some() || r.is_some()) && !matches!(project.controller, Controller::Lqr { .. }) {
            project.controller = unit_weights;
        }
        if let Controller::Lqr { q: old_q, r: old_r } = &mut project.controller {
            [(old_q, q), (old_r, r)].into_iter().for_each(|(old, new)| *old = new.map_or(old.clone(), Rows::from));
        }
        project.plant.b = b.map_or(project.plant.b, Rows::from);
        project.simulation.x0 = start.map_or(project.simulation.x0, |start| start.as_slice().to_vec());
        project.plant.sample_time = sample_time.map_or(project.plant.sample_time, |value| value[0]);
        for (labels, names, count) in [
            (&mut project.plant.states, &found.state_names, states),
            (&mut project.plant.inputs, &found.input_names, inputs),
        ] {
            if names.len() == count {
                *labels = names
                    .iter()
                    .map(|name| Label { name: name.chars().take(MAX_NAME_CHARS).collect(), unit: String::new() })
                    .collect();
            }
        }
        Ok(project)
    }
}

/// Resets what belonged to a plant of another size, or to an example.
fn forget_plant(project: &mut Project, controller: Controller) {
    (project.description, project.source) = Default::default();
    (project.plant.states, project.plant.inputs, project.controller) = (Vec::new(), Vec::new(), controller);
    (project.quantizer.q, project.quantizer.q_bar) = (None, None);
    project.simulation.x0.fill(1.0);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::to_rows;
    use crate::design::Gamma1Rule;
    use crate::import::read_text;

    fn imported(text: &str, time: Option<Time>) -> Result<Project, String> {
        let found = read_text(text).unwrap();
        let base = Project::paper_example();
        Assignment { time, ..Assignment::guess(&found, base.states()) }.apply(&found, &base)
    }

    #[test]
    fn names_decide_and_scalars_with_similar_names_do_not() {
        let project =
            imported("b = 3; r = 2; Ts = 0.5;\nA = [0 1; -1 -b];\nB = [0 1];\nx0 = [4 5];", Some(Time::Continuous))
                .unwrap();
        assert_eq!(to_rows(&project.plant.b), [[0.0], [1.0]]);
        assert_eq!((project.plant.sample_time, &project.simulation.x0[..]), (0.5, &[4.0, 5.0][..]));
        assert_eq!(project.controller, Controller::Lqr { q: Rows::identity(2), r: Rows::identity(1) });
        assert_eq!(project.runs.iter().map(|run| run.gamma1).collect::<Vec<_>>(), [Gamma1Rule::Window(0.5)]);
    }

    #[test]
    fn a_discrete_a_is_never_paired_with_a_continuous_b() {
        let found = read_text("Ad = [1 0.1; 0 1];\nB = [0; 1];").unwrap();
        assert_eq!(Assignment::guess(&found, 3).picks[..2], [Some(0), None]);
    }

    #[test]
    fn what_does_not_fit_or_was_not_said_is_refused() {
        assert!(imported("A = [1 2; 3 4]; B = [1; 2; 3];", Some(Time::Discrete)).unwrap_err().contains("B is 3×1"));
        assert!(imported("A = [1 2; 3 4]; B = [1; 2];", None).unwrap_err().contains("continuous or discrete"));
        assert_eq!(to_rows(&imported("[7; 8; 9]", None).unwrap().plant.b), [[7.0], [8.0], [9.0]]);
    }
}
