//! The lines of a table that are not points: a note is skipped, and a damaged point is an error.
//!
//! Which one a line is depends on where it stands. Titles and closing notes may hold numbers, so above
//! and below the data only a line that touches it and looks like a point counts as damaged.

use super::cells::Separator;
use super::number::Cell;
use crate::io::read::contents::Skipped;
use crate::{Result, memory};

/// The most lines of text among and around the points.
const MAX_STRAYS: usize = 100_000;

/// How much a line looks like a point.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Likeness {
    /// Words, such as `lower side` or `Section 2`.
    Words,
    /// Understood, and no point: a sum, or a detail of the export.
    Aside,
    /// Numbers with words, such as `20 nov 2005`.
    Numbers,
    /// A point that cannot be read.
    Damaged,
}

impl Likeness {
    /// Of a line in a table of `width` cells, of which `numbers` of the `dimension` coordinates are
    /// numbers. `leads` tells whether the first is, and `is_inside` whether a point or the header is
    /// just above.
    pub fn of(
        text: &str,
        (separator, width, dimension): (Separator, usize, usize),
        (numbers, leads): (usize, bool),
        is_inside: bool,
    ) -> Self {
        let cells = || separator.split(text).filter(|cell| !cell.is_empty());
        let is_word =
            |cell: &str| cell.starts_with(char::is_alphabetic) && Cell::read(cell).is_text();
        let has_words = cells().any(|cell| is_word(cell) && !cell.eq_ignore_ascii_case("inf"));
        // `Section 2` has the form of a point in the plane whose x is a word.
        let is_heading = dimension == 2
            && cells().next().is_some_and(|cell| !cell.contains(char::is_numeric))
            && !text.contains(['.', ',']);
        let lacks_one = cells().count() <= width && numbers + 1 == dimension && !is_heading;
        let has_only_label = width > dimension
            && cells().count() >= width
            && !cells().skip(1).any(is_word)
            && text.contains(['.', ',']);
        if (numbers > 0 && (!has_words || has_only_label))
            || (lacks_one && (is_inside || dimension == 3))
        {
            Self::Damaged
        } else if leads || numbers > 1 || (!has_words && text.contains(char::is_numeric)) {
            Self::Numbers
        } else {
            Self::Words
        }
    }
}

#[derive(Default)]
pub(super) struct Strays {
    /// Those since the last point.
    pending: Vec<(Likeness, Skipped)>,
    skipped: Vec<Skipped>,
}

impl Strays {
    pub fn add(&mut self, likeness: Likeness, line: u32, reason: String) -> Result<()> {
        if self.pending.len() + self.skipped.len() == MAX_STRAYS {
            fail!(Limit, "by line {line}, more than {MAX_STRAYS} lines are not points");
        }
        memory::push(&mut self.pending, (likeness, Skipped { line, reason }))
    }

    /// Judges the lines since the last point, now that one follows them.
    #[inline]
    pub fn before_point(&mut self, is_first: bool) -> Result<()> {
        match self.pending.len() {
            0 => Ok(()),
            count if is_first => self.beside_data(count - 1),
            _ => {
                let mut numeric = self.pending.iter().filter(|stray| stray.0 >= Likeness::Numbers);
                numeric.next().map_or(Ok(()), |stray| refuse(&stray.1))?;
                self.skip(Likeness::Words)
            }
        }
    }

    /// Judges the lines after the last point, and gives all that were skipped.
    pub fn finish(mut self) -> Result<Vec<Skipped>> {
        self.beside_data(0)?;
        Ok(self.skipped)
    }

    /// The pending line at `nearest` is the one that touches the data.
    fn beside_data(&mut self, nearest: usize) -> Result<()> {
        match self.pending.get(nearest) {
            Some((Likeness::Damaged, stray)) => refuse(stray),
            _ => self.skip(Likeness::Aside),
        }
    }

    /// Reports the pending lines that are at least this like a point.
    fn skip(&mut self, least: Likeness) -> Result<()> {
        memory::reserve(&mut self.skipped, self.pending.len())?;
        let reported = self.pending.drain(..).filter(|stray| stray.0 >= least);
        self.skipped.extend(reported.map(|stray| stray.1));
        Ok(())
    }
}

fn refuse(Skipped { line, reason }: &Skipped) -> Result<()> {
    fail!(Format, "line {line} cannot be read, since {reason}. Correct it, or put # before it")
}
