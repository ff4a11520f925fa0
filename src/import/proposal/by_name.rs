//! Roles from names and shapes, for a source that does not show how its matrices are used.

use crate::import::found::Found;

/// The names of A and B in the textbooks, likeliest first. Whatever follows must be the same in both.
const PAIRS: [(&str, &str); 6] = [("A", "B"), ("Phi", "Gamma"), ("Phi", "Gam"), ("A", "b"), ("F", "G"), ("a", "b")];
/// In order of preference. Any other ending comes after these.
const USUAL_ENDINGS: [&str; 4] = ["", "p", "d", "c"];
/// These mark a closed loop or an observer.
const DERIVED_ENDINGS: [&str; 4] = ["cl", "ce", "obs", "closed"];

/// A variable's name, as `plant`, `Ad` for `plant.A_d`.
struct Name<'a> {
    owner: &'a str,
    field: String,
}

fn split(name: &str) -> Name<'_> {
    let (owner, field) = name.rsplit_once('.').unwrap_or(("", name));
    Name { owner, field: field.replace('_', "") }
}

/// The places of A and B in [`Found::matrices`], and what their names share.
#[derive(Clone, Default)]
pub struct Pair {
    pub a: Option<usize>,
    pub b: Option<usize>,
    owner: String,
    ending: String,
}

impl Pair {
    /// The owner and the ending that the name of this A shares with its B and C.
    pub fn around(a: &str) -> Self {
        let Name { owner, field } = split(a);
        let ending = PAIRS.iter().find_map(|(start, _)| field.strip_prefix(start)).unwrap_or_default();
        Self { owner: owner.into(), ending: ending.into(), ..Self::default() }
    }
}

pub struct Names<'a> {
    found: &'a Found,
    names: Vec<Name<'a>>,
}

impl<'a> Names<'a> {
    pub fn of(found: &'a Found) -> Self {
        Self { found, names: found.matrices.iter().map(|matrix| split(&matrix.name)).collect() }
    }

    fn shape(&self, index: usize) -> (usize, usize) {
        self.found.matrices[index].shape()
    }

    fn find(&self, owner: &str, field: &str) -> Option<usize> {
        self.names.iter().position(|name| name.owner == owner && name.field == field)
    }

    /// The first of these names that fits, beside A or else at the top level.
    pub fn beside(&self, pair: &Pair, fields: &[&str], fits: impl Fn((usize, usize)) -> bool) -> Option<usize> {
        let in_owner =
            |owner: &str| fields.iter().find_map(|field| self.find(owner, field).filter(|&at| fits(self.shape(at))));
        in_owner(&pair.owner).or_else(|| in_owner(""))
    }

    /// The C whose name goes with those of A and B.
    pub fn output_matrix(&self, pair: &Pair, states: usize) -> Option<usize> {
        let fields = [format!("C{}", pair.ending), "C".into(), format!("c{}", pair.ending)];
        let fits = |(_, columns)| columns == states && states > 1;
        self.beside(pair, &fields.each_ref().map(String::as_str), fits)
    }

    /// `states` is the size of the plant that is being replaced, for a B that comes alone.
    pub fn plant(&self, states: usize) -> Pair {
        let drives = |index: usize, states: usize| self.shape(index).0 == states || self.shape(index) == (1, states);
        let squares = (0..self.names.len()).filter(|&index| self.shape(index).0 == self.shape(index).1);
        // Scalars named a and b are as often lengths or coefficients.
        let has_skipped_plant = self.found.skipped.keys().any(|name| name.starts_with('A'));
        let mut best = None;
        for (a, rank, pair) in squares.flat_map(|a| self.readings(a).map(move |(rank, pair)| (a, rank, pair))).take(256)
        {
            let size = self.shape(a).0;
            let ending_rank = USUAL_ENDINGS.iter().position(|usual| *usual == pair.ending);
            let is_complete = pair.b.is_some_and(|b| drives(b, size));
            let is_plain_a = self.names[a].field == "A";
            let is_unlikely_scalar = size == 1 && !is_plain_a && (has_skipped_plant || ending_rank.is_none());
            let is_usual = ending_rank.is_some() && (rank == 0 || rank == 1 || size > 1 && PAIRS[rank].0 == "a");
            if is_unlikely_scalar || !is_complete && !is_usual {
                continue;
            }
            let order = (size == 1, !is_complete, !pair.owner.is_empty(), ending_rank.unwrap_or(usize::MAX), rank);
            if best.as_ref().is_none_or(|(least, _)| order < *least) {
                best = Some((order, pair));
            }
        }
        if let Some((_, pair)) = best {
            return pair;
        }
        let is_nameless =
            |index: &usize| ["_", "arr_"].iter().any(|start| self.found.matrices[*index].name.starts_with(start));
        let nameless = || (0..self.names.len()).filter(is_nameless);
        let a = nameless().find(|&index| self.shape(index).0 == self.shape(index).1);
        let states = a.map_or(states, |a| self.shape(a).0);
        // A B whose own A was skipped belongs to no other plant.
        let named_b =
            ["B", "Bp", "Bd", "Bc", "Gamma"].iter().find_map(|name| self.find("", name)).filter(|_| !has_skipped_plant);
        let b = named_b.into_iter().chain(nameless()).find(|&b| Some(b) != a && drives(b, states));
        Pair { a, b, ..Pair::default() }
    }

    /// Each way of reading this matrix's name as that of an A, with its rank in [`PAIRS`]. Ad goes with Bd and never
    /// with B, which may be its continuous twin.
    fn readings(&self, a: usize) -> impl Iterator<Item = (usize, Pair)> {
        let Name { owner, field } = &self.names[a];
        PAIRS.iter().enumerate().filter_map(move |(rank, (a_start, b_start))| {
            let ending = field
                .strip_prefix(a_start)
                .filter(|ending| !DERIVED_ENDINGS.contains(&ending.to_lowercase().as_str()))?;
            let b = self.find(owner, &format!("{b_start}{ending}"));
            Some((rank, Pair { a: Some(a), b, owner: (*owner).into(), ending: ending.into() }))
        })
    }
}
