//! The units of length, as people and formats name them.

/// What the coordinates of a file are in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unit {
    #[default]
    Millimetre,
    Centimetre,
    Metre,
    Kilometre,
    Micrometre,
    Inch,
    Foot,
    /// A thousandth of an inch.
    Mil,
}

pub(super) struct Names {
    /// The first is the symbol.
    words: &'static [&'static str],
    pub millimetres: f64,
    /// The value of `$INSUNITS`.
    pub dxf: u8,
    /// The flag and the name in the global section.
    pub iges: (u8, &'static str),
    pub step: StepUnit,
}

pub(super) enum StepUnit {
    /// The metre with this prefix.
    Metric(&'static str),
    /// A multiple of the millimetre with this name.
    Converted(&'static str),
}

impl Unit {
    const ALL: [Self; 8] = {
        use Unit::*;
        [Millimetre, Centimetre, Metre, Kilometre, Micrometre, Inch, Foot, Mil]
    };

    #[rustfmt::skip]
    pub(super) fn names(self) -> Names {
        use StepUnit::{Converted, Metric};
        let (words, millimetres, dxf, iges, step): (&[&str], _, _, _, _) = match self {
            Self::Millimetre => (&["mm", "millimetre", "millimeter"], 1.0, 4, (2, "MM"), Metric(".MILLI.")),
            Self::Centimetre => (&["cm", "centimetre", "centimeter"], 10.0, 5, (10, "CM"), Metric(".CENTI.")),
            Self::Metre => (&["m", "metre", "meter"], 1e3, 6, (6, "M"), Metric("$")),
            Self::Kilometre => (&["km", "kilometre", "kilometer"], 1e6, 7, (7, "KM"), Metric(".KILO.")),
            Self::Micrometre => (&["um", "µm", "μm", "micron", "micrometre", "micrometer"], 1e-3, 13, (9, "UM"), Metric(".MICRO.")),
            Self::Inch => (&["in", "inch", "inches", "\"", "″"], 25.4, 1, (1, "INCH"), Converted("INCH")),
            Self::Foot => (&["ft", "foot", "feet"], 304.8, 2, (4, "FT"), Converted("FOOT")),
            Self::Mil => (&["mil", "thou"], 0.0254, 9, (8, "MIL"), Converted("MIL")),
        };
        Names { words, millimetres, dxf, iges, step }
    }

    /// Such as `mm` or `in`.
    pub fn symbol(self) -> &'static str {
        self.names().words[0]
    }

    /// Its length in millimetres.
    pub fn millimetres(self) -> f64 {
        self.names().millimetres
    }

    /// The unit of this symbol or English name, in any letter case.
    pub fn named(word: &str) -> Option<Self> {
        // `ms` is no plural.
        let singular = word.strip_suffix(['s', 'S']).filter(|stem| stem.len() > 2);
        let is_it = |name: &&str| {
            name.eq_ignore_ascii_case(word)
                || singular.is_some_and(|s| name.eq_ignore_ascii_case(s))
        };
        Self::ALL.into_iter().find(|unit| unit.names().words.iter().any(is_it))
    }

    pub(super) fn of_dxf(code: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| unit.names().dxf == code)
    }
}
