//! Settles what only the whole file can tell: whether `1,234` has a fraction and `(5)` a sign,
//! and what the unit is.

use super::Separator;
use super::number::{Mark, Number, Spelling};
use crate::io::Unit;
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;
use crate::{Result, memory};

/// What brackets round a number mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Brackets {
    /// A minus sign, as in accounts.
    Negative,
    /// Nothing, as in old tables of airfoils, where they mark an estimate.
    Plain,
}

/// The first cell of some kind, as a message names it.
type Witness = Option<String>;

/// The unit that a file has named so far, and where.
#[derive(Clone, Default)]
pub(super) struct Units {
    named: Option<(Unit, String)>,
    /// What is wrong, unless the options name the unit.
    doubt: Witness,
}

impl Units {
    pub(super) fn note(&mut self, unit: Unit, line: u32, text: &str) -> Result<()> {
        let witness = || format!("line {line} has {}", quoted(text));
        match self.named.get_or_insert_with(|| (unit, witness())) {
            (first, _) if *first == unit => Ok(()),
            (_, first) => fail!(Format, "{first} and {}: use one unit throughout", witness()),
        }
    }

    pub(super) fn note_doubt(&mut self, line: u32, text: &str, fault: &str) {
        self.doubt.get_or_insert_with(|| format!("line {line} has {}, {fault}", quoted(text)));
    }

    fn settle(&self, options: &ReadOptions) -> Result<Option<Unit>> {
        if let (Some(doubt), None) = (&self.doubt, options.units) {
            fail!(Format, "{doubt}");
        }
        let Some((unit, witness)) = &self.named else { return Ok(None) };
        check_units(*unit, &format!("{witness}, so the file"), options)?;
        Ok(Some(*unit))
    }
}

/// Refuses options that contradict the `unit` which `source` is in.
pub(in crate::io::read) fn check_units(
    unit: Unit,
    source: &str,
    options: &ReadOptions,
) -> Result<()> {
    match options.units.filter(|&given| given != unit).map(Unit::symbol) {
        Some(given) => fail!(
            Format,
            "{source} is in {}, which contradicts `units={given}`; that names a unit, and scales nothing",
            unit.symbol()
        ),
        None => Ok(()),
    }
}

/// The evidence so far. Its pairs are indexed by `Mark`.
#[derive(Default)]
pub(super) struct Marks {
    decimal: [Witness; 2],
    either: [Witness; 2],
    bracketed: Witness,
    has_groups: bool,
    /// Whether a minus sign stands inside brackets, which then cannot be one themselves.
    has_bracketed_minus: bool,
    pub(super) units: Units,
    /// For each axis, whether it has a whole number of three digits, and one with a doubtful mark.
    has_hundreds: [bool; 3],
    has_either: [bool; 3],
    /// Where the values stand that are spelled with each doubtful mark.
    either_indices: [Vec<u32>; 2],
    bracketed_indices: Vec<u32>,
}

impl Marks {
    pub(super) fn new(units: Units) -> Self {
        Self { units, ..Self::default() }
    }

    /// Notes that the value at `index`, on `axis`, is `number`, which `line` spells as `text`.
    pub(super) fn note(
        &mut self,
        (index, axis): (usize, usize),
        number: Number,
        line: u32,
        text: &str,
    ) -> Result<()> {
        let witness = |first: &mut Witness| {
            first.get_or_insert_with(|| format!("line {line} has {}", quoted(text)));
        };
        match number.spelling {
            Spelling::Whole => {
                self.has_hundreds[axis] |= (100.0..1000.0).contains(&number.value.abs())
            }
            Spelling::Decimal(mark) | Spelling::Grouped(mark) => {
                witness(&mut self.decimal[mark as usize]);
                self.has_groups |= number.spelling == Spelling::Grouped(mark);
            }
            Spelling::Either(mark) => {
                witness(&mut self.either[mark as usize]);
                self.has_either[axis] = true;
                memory::push(&mut self.either_indices[mark as usize], index as u32)?;
            }
        }
        if number.is_bracketed {
            witness(&mut self.bracketed);
            self.has_bracketed_minus |= number.value < 0.0;
            memory::push(&mut self.bracketed_indices, index as u32)?;
        }
        number.unit.map_or(Ok(()), |unit| self.units.note(unit, line, text))
    }

    /// Corrects `values`, and returns their unit.
    pub(super) fn settle(
        &self,
        values: &mut [f64],
        separator: Separator,
        options: &ReadOptions,
    ) -> Result<Option<Unit>> {
        if let Some(thousands) = self.thousands_mark(separator, options.decimal)? {
            for &index in &self.either_indices[thousands as usize] {
                values[index as usize] = (1000.0 * values[index as usize]).round();
            }
        }
        match (options.brackets, &self.bracketed) {
            (Some(Brackets::Negative), _) => {
                for &index in &self.bracketed_indices {
                    values[index as usize] = -values[index as usize].abs();
                }
            }
            (None, Some(witness)) if !self.has_bracketed_minus => fail!(
                Format,
                "{witness}, which may be negative: set `brackets=negative` or `brackets=plain`"
            ),
            _ => {}
        }
        self.units.settle(options)
    }

    /// The mark that stands for thousands, if one does.
    fn thousands_mark(&self, separator: Separator, given: Option<Mark>) -> Result<Option<Mark>> {
        let doubt = |witness: &str| {
            fail!(
                Format,
                "{witness}, which may have decimals or thousands: set `decimal=comma` or `decimal=point`"
            )
        };
        let other = |mark| if mark == Mark::Point { Mark::Comma } else { Mark::Point };
        if let Some(mark) = given {
            return match &self.decimal[other(mark) as usize] {
                Some(witness) => fail!(Format, "{witness}, which contradicts `decimal`"),
                None => Ok(Some(other(mark))),
            };
        }
        // A column that goes 903, 1.053, 1.204 is unlikely to have changed to three decimals.
        let looks_whole = (0..3).any(|axis| self.has_hundreds[axis] && self.has_either[axis]);
        let thousands = match (&self.decimal, &self.either) {
            // Each number speaks for itself.
            ([Some(_), Some(_)], [None, None]) => return Ok(None),
            ([Some(point), Some(comma)], _) => {
                fail!(Format, "{point} and {comma}: use one decimal mark throughout");
            }
            ([Some(_), None], _) => Mark::Comma,
            ([None, Some(_)], _) => Mark::Point,
            (_, [Some(witness), _] | [_, Some(witness)]) if looks_whole => return doubt(witness),
            // Semicolons are what spreadsheets use where the comma is the decimal mark.
            (_, [None, Some(_)]) if separator == Separator::Semicolon => Mark::Point,
            _ => Mark::Comma,
        };
        match &self.either[thousands as usize] {
            Some(witness) if !self.has_groups => doubt(witness),
            _ => Ok(Some(thousands)),
        }
    }
}
