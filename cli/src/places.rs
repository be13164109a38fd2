//! How a report names a data point: by its line in a table, and by its number in any other file.

/// The line of each point, or none.
#[derive(Clone, Copy)]
pub struct Places<'a>(pub &'a [u32]);

impl Places<'_> {
    pub fn noun(self) -> &'static str {
        if self.0.is_empty() { "point" } else { "line" }
    }

    /// From 1.
    pub fn number(self, index: usize) -> usize {
        self.0.get(index).map_or(index + 1, |&line| line as usize)
    }

    /// "line 12" or "point 7".
    pub fn name(self, index: usize) -> String {
        format!("{} {}", self.noun(), self.number(index))
    }

    /// "the point on line 12" or "point 7".
    pub fn point(self, index: usize) -> String {
        format!("{}{}", if self.0.is_empty() { "" } else { "the point on " }, self.name(index))
    }
}
