//! The outlines that an SVG file draws, as they look on its page: y runs up from the lower edge.

mod elements;
mod outlines;

use std::collections::BTreeMap;

use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use self::elements::{Element, PIXELS_PER_INCH};
use super::path::Transform;
use super::{DEEPEST, Drawing};
use crate::io::Unit;
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;
use crate::io::read::contents::Contents;
use crate::vector::Vec3;
use crate::{Error, Result};

/// A width and a height in user units, if they are known.
type Page = Option<[f64; 2]>;

struct Document<'a> {
    text: &'a str,
    elements: &'a [Element<'a>],
    ids: BTreeMap<&'a str, usize>,
}

pub(in crate::io::read) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let elements = elements::elements(text)?;
    let Some(root) = elements.first().filter(|root| root.name() == "svg") else {
        fail!(Format, "the file has no svg element at its top");
    };
    let ids = elements.iter().enumerate().rev().filter_map(|(i, e)| Some((e.get("id")?, i)));
    let document = Document { text, elements: &elements, ids: ids.collect() };
    let (place, page, unit) = page(root).map_err(|error| document.within(error, root))?;
    let mut drawing = Drawing::default();
    document.draw_inside(0, &place, page, 0, &mut drawing)?;
    let mut contents = drawing.into_contents(options)?;
    if let Some(unit) = unit {
        crate::io::read::table::check_units(unit, "the page", options)?;
    }
    contents.units = unit;
    Ok(contents)
}

fn shift(x: f64, y: f64) -> Transform {
    Transform::new_translation(&Vec3::new(x, y, 0.0))
}

fn scale(x: f64, y: f64) -> Transform {
    Transform::new_nonuniform_scaling(&Vec3::new(x, y, 1.0))
}

/// From user units to the unit of the page's size, with y up. A page in pixels has no unit.
fn page(root: &Element) -> Result<(Transform, Page, Option<Unit>)> {
    let sides = [root.parsed::<Length>("width")?, root.parsed("height")?];
    let on_paper = |length: &Length| match length.unit {
        LengthUnit::In => Some((length.number, Unit::Inch)),
        LengthUnit::Cm => Some((length.number, Unit::Centimetre)),
        LengthUnit::Mm => Some((length.number, Unit::Millimetre)),
        LengthUnit::Pt => Some((length.number * 25.4 / 72.0, Unit::Millimetre)),
        LengthUnit::Pc => Some((length.number * 25.4 / 6.0, Unit::Millimetre)),
        _ => None,
    };
    let unit = sides.iter().flatten().find_map(on_paper).map(|(_, unit)| unit);
    let millimetres = unit.map_or(25.4 / PIXELS_PER_INCH, Unit::millimetres);
    let (size, step) = match root.parsed::<ViewBox>("viewBox")? {
        // Only a size on paper scales the box: one in pixels says how large to show it.
        Some(_) => {
            let side = |side: Option<Length>| {
                on_paper(&side?).map(|(n, own)| n * (own.millimetres() / millimetres))
            };
            (sides.map(side), 1.0)
        }
        None => {
            let side = |name| root.length(name, None).ok().flatten();
            (["width", "height"].map(side), 25.4 / PIXELS_PER_INCH / millimetres)
        }
    };
    let (inner, page, height) = viewport(root, size)?;
    Ok((scale(step, -step) * shift(0.0, -height) * inner * own_transform(root)?, page, unit))
}

/// From the user units inside an `svg` or a `symbol` of this `size` to those round it, the page inside,
/// and the height outside.
fn viewport(element: &Element, size: [Option<f64>; 2]) -> Result<(Transform, Page, f64)> {
    let Some(ViewBox { x, y, w, h }) = element.parsed("viewBox")? else {
        return Ok((
            Transform::identity(),
            size[0].zip(size[1]).map(Into::into),
            size[1].unwrap_or(0.0),
        ));
    };
    let [width, height] = match size {
        [Some(width), height] => [width, height.unwrap_or(width * h / w)],
        [None, Some(height)] => [height * w / h, height],
        [None, None] => [w, h],
    };
    let aspect: AspectRatio = element.parsed("preserveAspectRatio")?.unwrap_or_default();
    let (fits_x, fits_y) = (width / w, height / h);
    let even = if aspect.slice { fits_x.max(fits_y) } else { fits_x.min(fits_y) };
    let is_stretched = element.get("preserveAspectRatio").map(str::trim) == Some("none");
    let (scale_x, scale_y) = if is_stretched { (fits_x, fits_y) } else { (even, even) };
    // The fraction of the spare room that comes before the box.
    let (left, top) = match aspect.align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let margin = shift(left * (width - scale_x * w), top * (height - scale_y * h));
    Ok((margin * scale(scale_x, scale_y) * shift(-x, -y), Some([w, h]), height))
}

fn own_transform(element: &Element) -> Result<Transform> {
    let origin = element.get("transform-origin").or(element.styled("transform-origin"));
    let is_moved = origin.is_some_and(|origin| origin.contains(|c| !"0 px%".contains(c)));
    if element.styled("transform").is_some_and(|value| value != "none")
        || (is_moved && element.get("transform").is_some())
    {
        fail!(
            Format,
            "its transform is one of CSS, which is not read: save the drawing as plain SVG 1.1"
        );
    }
    let svgtypes::Transform { a, b, c, d, e, f } = element.parsed("transform")?.unwrap_or_default();
    let mut transform = shift(e, f);
    transform.fixed_view_mut::<2, 2>(0, 0).copy_from_slice(&[a, b, c, d]);
    Ok(transform)
}

impl Document<'_> {
    fn draw_inside(
        &self,
        parent: usize,
        place: &Transform,
        page: Page,
        depth: usize,
        drawing: &mut Drawing,
    ) -> Result<()> {
        let mut child = parent + 1;
        while child < self.elements[parent].end {
            self.draw(child, None, (place, page), depth + 1, drawing)?;
            child = self.elements[child].end;
        }
        Ok(())
    }

    /// `user` is the `use` that names the element, without which a symbol is not drawn.
    fn draw(
        &self,
        index: usize,
        user: Option<&Element>,
        (place, page): (&Transform, Page),
        depth: usize,
        drawing: &mut Drawing,
    ) -> Result<()> {
        let element = &self.elements[index];
        // What an element takes to read, which a use of it repeats.
        drawing.spend(1 + element.size() / 256)?;
        if element.is_hidden() {
            return Ok(());
        }
        let within = |error| self.within(error, element);
        if depth > DEEPEST {
            return Err(within(error!(
                Format,
                "it uses itself, or nests more than {DEEPEST} deep"
            )));
        }
        let place = place * own_transform(element).map_err(within)?;
        let along = |of: &Element, axis: usize, name| {
            of.length(name, page.map(|page| page[axis])).map_err(within)
        };
        let corner = || {
            Ok(shift(
                along(element, 0, "x")?.unwrap_or(0.0),
                along(element, 1, "y")?.unwrap_or(0.0),
            ))
        };
        match element.name() {
            "g" | "a" | "switch" => self.draw_inside(index, &place, page, depth, drawing)?,
            "symbol" if user.is_none() => {}
            "svg" | "symbol" => {
                let side = |axis: usize, name| {
                    let given =
                        along(user.unwrap_or(element), axis, name)?.or(along(element, axis, name)?);
                    Result::Ok(given.or(page.map(|page| page[axis])))
                };
                let (inner, page, _) =
                    viewport(element, [side(0, "width")?, side(1, "height")?]).map_err(within)?;
                self.draw_inside(index, &(place * corner()? * inner), page, depth, drawing)?;
            }
            "use" => {
                let link = element.get("href").unwrap_or_default();
                let Some(&used) = link.strip_prefix('#').and_then(|id| self.ids.get(id)) else {
                    return Err(within(error!(Format, "the file has no {}", quoted(link))));
                };
                self.draw(used, Some(element), (&(place * corner()?), page), depth + 1, drawing)?;
            }
            "text" => drawing.leave_out("text"),
            "image" => drawing.leave_out("image"),
            _ => {
                for path in outlines::paths(element, page).map_err(within)?.into_iter().flatten() {
                    drawing.add(path.transformed(&place))?;
                }
            }
        }
        Ok(())
    }

    fn within(&self, error: Error, element: &Element) -> Error {
        match error.kind() {
            _ if error.is_interruption() => error,
            _ => {
                let line = elements::line(self.text, element.offset);
                error!(Format, "the {:.20} on line {line} cannot be read: {error}", element.name())
            }
        }
    }
}
