//! The kinds of value in a stored file, read strictly and within the library's limits.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, IgnoredAny, IntoDeserializer, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use crate::{MAX_POINTS, MAX_SPLINE_DEGREE, memory};

/// The longest array is the knots of the longest curve.
const MAX_ITEMS: usize = MAX_POINTS + MAX_SPLINE_DEGREE + 1;

/// A number in a message is a "number", where serde would say "f64".
#[derive(Clone, Copy)]
pub(super) struct Number(pub f64);

/// A whole number, which tools that have only doubles may have written as `3.0`.
#[derive(Clone, Copy)]
pub(super) struct Whole(pub u32);

/// One to three coordinates.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub coordinates: [f64; 3],
    pub dimension: usize,
}

/// An array, or why it could not be held. Serde's own errors would lose the kind of that failure.
pub(crate) struct List<T>(pub crate::Result<Vec<T>>);

/// A number for all control points, or an array with one for each.
pub(super) enum PerPoint<T> {
    All(T),
    Each(List<T>),
}

/// A `T` written with its keys. Serde would also take an array of its fields in order.
pub(super) struct Object<T>(pub T);

/// Reads a `T`. Each `T` has its own implementation of [`Visitor`].
struct Reader<T>(PhantomData<T>);

/// Implements `Deserialize` by the `visit_` methods given.
macro_rules! readable {
    ($type:ty $(where $T:ident)?, $expected:literal, $($methods:tt)+) => {
        impl<'de $(, $T: Deserialize<'de>)?> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_any(Reader::<Self>(PhantomData))
            }
        }

        impl<'de $(, $T: Deserialize<'de>)?> Visitor<'de> for Reader<$type> {
            type Value = $type;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str($expected)
            }

            fn visit_u64<E: Error>(self, value: u64) -> Result<$type, E> {
                self.visit_f64(value as f64)
            }

            fn visit_i64<E: Error>(self, value: i64) -> Result<$type, E> {
                self.visit_f64(value as f64)
            }

            $($methods)+
        }
    };
}

readable! { Number, "a number",
    fn visit_f64<E: Error>(self, value: f64) -> Result<Number, E> {
        Ok(Number(value))
    }
}

readable! { Whole, "a whole number from 0 to 4294967295",
    fn visit_f64<E: Error>(self, value: f64) -> Result<Whole, E> {
        if f64::from(value as u32) != value {
            return Err(E::invalid_value(Unexpected::Float(value), &self));
        }
        Ok(Whole(value as u32))
    }
}

readable! { Point, "a point: an array of 1, 2 or 3 numbers",
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Point, A::Error> {
        let mut point = Point { coordinates: [0.0; 3], dimension: 0 };
        while let Some(Number(coordinate)) = items.next_element()? {
            if point.dimension == 3 {
                return Err(A::Error::custom("a point has more than 3 coordinates"));
            }
            point.coordinates[point.dimension] = coordinate;
            point.dimension += 1;
        }
        if point.dimension == 0 { Err(A::Error::invalid_length(0, &self)) } else { Ok(point) }
    }
}

readable! { List<T> where T, "an array",
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<List<T>, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element()? {
            let pushed = match list.len() {
                MAX_ITEMS => Err(error!(Limit, "an array is longer than {MAX_POINTS} control points need")),
                _ => memory::push(&mut list, item),
            };
            if let Err(error) = pushed {
                while let Some(IgnoredAny) = items.next_element()? {}
                return Ok(List(Err(error)));
            }
        }
        Ok(List(Ok(list)))
    }
}

readable! { PerPoint<T> where T, "a number, or an array with one for each control point",
    fn visit_f64<E: Error>(self, value: f64) -> Result<PerPoint<T>, E> {
        T::deserialize(value.into_deserializer()).map(PerPoint::All)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<PerPoint<T>, A::Error> {
        List::deserialize(SeqAccessDeserializer::new(items)).map(PerPoint::Each)
    }
}

readable! { Object<T> where T, "an object in braces",
    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Object<T>, A::Error> {
        T::deserialize(MapAccessDeserializer::new(entries)).map(Object)
    }
}

impl List<Number> {
    pub(super) fn numbers(self) -> crate::Result<Vec<f64>> {
        memory::collected(self.0?.iter().map(|number| number.0))
    }
}
