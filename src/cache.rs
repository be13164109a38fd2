//! What queries derive from a curve or a surface, kept in it until the next edit or brought up to date by it.

use std::any::Any;
use std::ops::Range;
use std::sync::OnceLock;

use crate::Result;

/// At most one value of each type. The types belong to the modules above, which `curve` and
/// `surface` do not import. Threads that race to fill a slot each compute the same value, and one is kept.
#[derive(Default)]
pub(crate) struct Cache(OnceLock<Box<Entry>>);

struct Entry {
    value: Box<dyn Any + Send + Sync>,
    follow: Follow,
    next: Cache,
}

/// [`Follows::follow`] for a value and a shape whose types are forgotten.
type Follow = fn(&mut dyn Any, &dyn Any, Range<usize>) -> bool;

/// A value that can outlast a move of some control points.
pub(crate) trait Follows<Shape>: Any + Send + Sync {
    /// Becomes, to the bit, what would be derived from `shape`, in which the points `moved` are new.
    /// It gives `false` where it cannot, and is then dropped.
    fn follow(&mut self, shape: &Shape, moved: Range<usize>) -> bool;
}

impl Cache {
    /// The value of type `T`, made by `derive` the first time. A failure is not kept.
    pub fn get_or_derive<T: Any + Send + Sync>(
        &self,
        derive: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        self.get(derive, |_, _, _| false)
    }

    /// The same for a value that [`Self::follow`] keeps.
    pub fn get_following<Shape: Any, T: Follows<Shape>>(
        &self,
        derive: impl FnOnce() -> Result<T>,
    ) -> Result<&T> {
        self.get(derive, |value, shape, moved| {
            let both = value.downcast_mut::<T>().zip(shape.downcast_ref());
            both.is_some_and(|(value, shape)| value.follow(shape, moved))
        })
    }

    /// What is left after the points `moved` of `shape` have.
    pub fn follow(mut self, shape: &dyn Any, moved: Range<usize>) -> Self {
        let mut kept = Self::default();
        while let Some(mut entry) = self.0.take() {
            self = std::mem::take(&mut entry.next);
            if (entry.follow)(&mut *entry.value, shape, moved.clone()) {
                entry.next = kept;
                kept = Self(entry.into());
            }
        }
        kept
    }

    fn get<T: Any + Send + Sync>(
        &self,
        derive: impl FnOnce() -> Result<T>,
        follow: Follow,
    ) -> Result<&T> {
        let mut slot = self;
        while let Some(entry) = slot.0.get() {
            if let Some(value) = entry.value.downcast_ref() {
                return Ok(value);
            }
            slot = &entry.next;
        }
        let mut fresh =
            Some(Box::new(Entry { value: Box::new(derive()?), follow, next: Self::default() }));
        // `derive`, or another thread, may have filled more slots meanwhile. The list ends at `fresh` at the latest.
        loop {
            fresh = fresh.and_then(|entry| slot.0.set(entry).err());
            if let Some(entry) = slot.0.get() {
                if let Some(value) = entry.value.downcast_ref() {
                    return Ok(value);
                }
                slot = &entry.next;
            }
        }
    }
}

/// A copy starts empty.
impl Clone for Cache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("Cache")
    }
}

// A slot is filled whole or not at all, so a panic cannot leave one half written.
impl std::panic::RefUnwindSafe for Cache {}
impl std::panic::UnwindSafe for Cache {}
