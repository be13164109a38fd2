//! The palette of a canvas, and the scale that gives each deviation its colour.

use super::quantile;
use super::scan::Scan;
use crate::Result;

/// The scale's bands from its lower limit to its upper one.
const BANDS: usize = 15;
/// Blue through yellow to red, which those who confuse red and green can read too.
const RAMP: [[f64; 3]; 5] = [
    [58., 112., 190.],
    [150., 205., 230.],
    [250., 248., 205.],
    [252., 178., 100.],
    [222., 62., 42.],
];
const BELOW: [f64; 3] = [25., 20., 110.];
const ABOVE: [f64; 3] = [115., 0., 55.];
const GREY: [f64; 3] = [190.; 3];
/// Each hue has this many shades, of which the darkest keeps this fraction of its light.
const SHADES: usize = 12;
const DARKEST: f64 = 0.62;
/// The hues are the bands, one beyond each limit, and that of the bare face.
pub(super) const BARE: usize = BANDS + 2;
const GREYS: usize = 8;
const FIRST_GREY: usize = 1 + (BARE + 1) * SHADES;
/// Without a tolerance, the scale holds this fraction of the deviations.
const HELD: f64 = 0.99;

pub(super) const BLANK: u8 = 0;
pub(super) const INK: u8 = FIRST_GREY as u8;

pub(super) struct Scale {
    /// The tolerance, if there is one.
    pub limit: f64,
}

impl Scale {
    pub fn of(scan: &Scan, tolerance: Option<f64>) -> Result<Self> {
        let usual = quantile(scan.counted().map(|sample| sample.deviation.abs()), HELD)?;
        let limit = tolerance
            .into_iter()
            .chain([usual, scan.largest_distance()])
            .find(|limit| limit.is_normal());
        Ok(Self { limit: limit.unwrap_or(1.0).min(crate::MAX_COORDINATE) })
    }

    pub fn band_width(&self) -> f64 {
        2.0 * self.limit / BANDS as f64
    }

    #[inline]
    pub fn hue(&self, deviation: f64) -> usize {
        match deviation {
            _ if deviation < -self.limit => 0,
            _ if deviation > self.limit => BANDS + 1,
            _ => BANDS.min(1 + ((deviation + self.limit) / self.band_width()) as usize),
        }
    }
}

fn rgb(hue: usize) -> [f64; 3] {
    match hue {
        0 => BELOW,
        1..=BANDS => {
            let place = ((hue - 1) * (RAMP.len() - 1)) as f64 / (BANDS - 1) as f64;
            let stop = (place as usize).min(RAMP.len() - 2);
            [0, 1, 2].map(|k| {
                RAMP[stop][k] + (place - stop as f64) * (RAMP[stop + 1][k] - RAMP[stop][k])
            })
        }
        BARE => GREY,
        _ => ABOVE,
    }
}

/// A hue in full light, as SVG names it.
pub(super) fn named(hue: usize) -> String {
    let [red, green, blue] = rgb(hue).map(|part| part as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The colour of a hue in a `light` from 0 to 1.
#[inline]
pub(super) fn shaded(hue: usize, light: f64) -> u8 {
    (1 + hue * SHADES + (SHADES - 1).min((light * SHADES as f64) as usize)) as u8
}

/// From 0 for black to 1 for nearly white.
#[inline]
pub(super) fn grey(light: f64) -> u8 {
    (FIRST_GREY + (GREYS - 1).min((light * GREYS as f64) as usize)) as u8
}

/// The red, green and blue of each colour.
pub(super) fn palette() -> Vec<u8> {
    let light = |shade: usize| DARKEST + (1.0 - DARKEST) * shade as f64 / (SHADES - 1) as f64;
    let hues = (0..=BARE)
        .flat_map(|hue| (0..SHADES).map(move |shade| rgb(hue).map(|part| part * light(shade))));
    let greys = (0..GREYS).map(|step| [30.0 + 205.0 * step as f64 / (GREYS - 1) as f64; 3]);
    [[255.0; 3]].into_iter().chain(hues).chain(greys).flatten().map(|part| part as u8).collect()
}
