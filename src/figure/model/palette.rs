//! The colours of figures. The window's tokens are built from these, so a run looks the same on screen and on paper.

pub type Rgb = [u8; 3];

/// What a figure is drawn on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub enum Shade {
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The nth run, state or input, in the seven colours of Okabe and Ito and five more.
    Series(usize),
    Text,
    Muted,
    /// The original loop, and other things to measure against.
    Reference,
    Good,
    Bad,
    Accent,
    /// The same on both shades: a key to a picture, or a line on one.
    Fixed(Rgb),
}

impl Ink {
    pub fn rgb(self, shade: Shade) -> Rgb {
        const SERIES: [(u32, u32); 12] = [
            (0x0072b2, 0x56b4e9),
            (0xcc79a7, 0xcc79a7),
            (0xe69f00, 0xe69f00),
            (0xd55e00, 0xe8702a),
            (0x009e73, 0x1fbf92),
            (0x56b4e9, 0x3f72e0),
            (0x8f8500, 0xf0e442),
            (0x6f35c4, 0xa585ff),
            (0x7a4326, 0xa3806a),
            (0x262a33, 0xf2f2f2),
            (0xc4104a, 0xff4070),
            (0x62c414, 0x86d43a),
        ];
        let (light, dark) = match self {
            Self::Series(index) => SERIES[index % SERIES.len()],
            Self::Text => (0x1b2230, 0xe6e9ef),
            Self::Muted => (0x5b6576, 0x9ca6b5),
            Self::Reference => (0xb4bac4, 0x667080),
            Self::Good => (0x007a58, 0x45cfa2),
            Self::Bad => (0xbf400b, 0xff9466),
            Self::Accent => (0x0072b2, 0x62b8f0),
            Self::Fixed(rgb) => return rgb,
        };
        hex(if shade == Shade::Light { light } else { dark })
    }
}

fn hex(value: u32) -> Rgb {
    let [_, red, green, blue] = value.to_be_bytes();
    [red, green, blue]
}

/// The colour at `fraction` along evenly spaced stops.
pub fn gradient(stops: &[u32], fraction: f64) -> Rgb {
    let place = fraction.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let index = (place as usize).min(stops.len() - 2);
    let (from, to) = (hex(stops[index]), hex(stops[index + 1]));
    let share = place - index as f64;
    [0, 1, 2].map(|part| (f64::from(from[part]) * (1.0 - share) + f64::from(to[part]) * share).round() as u8)
}

/// The colour of a residue, by its share of q.
#[cfg(any(feature = "gui", test))]
pub fn viridis(fraction: f64) -> Rgb {
    gradient(&[0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725], fraction)
}

/// Whether dark text reads better on this colour than light text.
#[cfg(any(feature = "gui", test))]
pub fn is_light([red, green, blue]: Rgb) -> bool {
    0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue) > 135.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twelve_series_differ_in_both_shades() {
        for shade in [Shade::Light, Shade::Dark] {
            let colours: Vec<_> = (0..12).map(|index| Ink::Series(index).rgb(shade)).collect();
            for (index, colour) in colours.iter().enumerate() {
                for other in &colours[..index] {
                    let squares: u32 = colour.iter().zip(other).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum();
                    assert!(squares.isqrt() >= 55, "{shade:?}: {colour:?} is too near to {other:?}");
                }
            }
        }
    }
}
