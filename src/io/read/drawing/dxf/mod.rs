//! The curves that a DXF file shows in its model space, with its blocks put in their places.

mod entities;
mod groups;

use std::collections::BTreeMap;

use nalgebra::Point3;

use self::groups::Entity;
use super::path::Transform;
use super::{DEEPEST, Drawing};
use crate::io::Unit;
use crate::io::phrases::quoted;
use crate::io::read::ReadOptions;
use crate::io::read::contents::Contents;
use crate::vector::Vec3;
use crate::{Error, Result, memory};

/// The kinds that a remark names. Any other is counted as such.
const OTHER_KINDS: [&str; 10] = [
    "TEXT",
    "MTEXT",
    "DIMENSION",
    "HATCH",
    "3DFACE",
    "POLYLINE",
    "MESH",
    "3DSOLID",
    "REGION",
    "SOLID",
];

#[derive(Default)]
struct Document<'a> {
    /// By their names in capitals: the BLOCK, and then its entities.
    blocks: BTreeMap<String, &'a [Entity<'a>]>,
    /// By their names in capitals, those that are off or frozen, and whether they are frozen.
    hidden_layers: BTreeMap<String, bool>,
}

/// Names are the same in any letter case, and no longer than this.
fn key(name: Option<&str>) -> String {
    name.unwrap_or_default().chars().take(255).flat_map(char::to_uppercase).collect()
}

pub(in crate::io::read) fn read(text: &str, options: &ReadOptions) -> Result<Contents> {
    let groups = groups::groups(text)?;
    let all = memory::collected(Entity(&groups).parts(0))?;
    let section = |name: &str| {
        let mut sections = all.split(|entity| entity.kind() == "ENDSEC");
        sections
            .find(|all| all.first().is_some_and(|first| first.text(2) == Some(name)))
            .unwrap_or_default()
    };
    let mut document = Document::default();
    for layer in section("TABLES").iter().filter(|entry| entry.kind() == "LAYER") {
        if layer.has_flag(1)? || layer.number(62, 0.0)? < 0.0 {
            document.hidden_layers.insert(key(layer.text(2)), layer.has_flag(1)?);
        }
    }
    let blocks = section("BLOCKS").get(1..).unwrap_or_default().split(|e| e.kind() == "ENDBLK");
    document.blocks.extend(blocks.filter_map(|block| Some((key(block.first()?.text(2)), block))));

    let mut drawing = Drawing::default();
    let entities = section("ENTITIES").get(1..).unwrap_or_default();
    document.draw(entities, &Transform::identity(), (0, "0"), &mut drawing)?;
    let mut contents = drawing.into_contents(options)?;
    let variables = section("HEADER").iter().flat_map(|header| header.parts(9));
    let code = variables.filter(|variable| variable.kind() == "$INSUNITS").last();
    note_units(code.map_or(Ok(0.0), |code| code.number(70, 0.0))? as u8, &mut contents, options);
    Ok(contents)
}

/// A drawing's unit often is only that of its template, so the options may overrule it.
fn note_units(code: u8, contents: &mut Contents, options: &ReadOptions) {
    let remark = match (Unit::of_dxf(code), options.units) {
        (Some(own), Some(given)) if own != given && own != Unit::Metre => {
            format!("the drawing says {}, and is read as {}", own.symbol(), given.symbol())
        }
        (_, Some(_)) => return,
        (Some(Unit::Metre), None) => {
            "the drawing says metres, which libraries write by default: set `units=m` if it is so"
                .into()
        }
        (None, None) if code != 0 => {
            format!(
                "the drawing's $INSUNITS is {code}, which is not known: it is read without a unit"
            )
        }
        (own, None) => return contents.units = own,
    };
    contents.remarks.push(remark);
}

impl Document<'_> {
    fn draw(
        &self,
        entities: &[Entity],
        place: &Transform,
        (depth, outer_layer): (usize, &str),
        drawing: &mut Drawing,
    ) -> Result<()> {
        let is_part = |next: &Entity| matches!(next.kind(), "VERTEX" | "ATTRIB" | "SEQEND");
        for run in entities.chunk_by(|_, next| is_part(next)) {
            let entity = run[0];
            // What an entity takes to read, which a use of its block repeats.
            drawing.spend(1 + run.iter().map(|part| part.0.len()).sum::<usize>() / 64)?;
            let is_hidden = entity.number(67, 0.0)? != 0.0 || entity.number(60, 0.0)? != 0.0;
            if is_hidden || entity.kind() == "VIEWPORT" {
                continue;
            }
            // What a block has on layer 0 takes the layer of its insert.
            let layer = entity.text(8).filter(|&layer| layer != "0").unwrap_or(outer_layer);
            let is_frozen = self.hidden_layers.get(&key(Some(layer)));
            match entity.kind() {
                // A layer that is only off does not hide what its inserts have on other layers.
                "INSERT" if is_frozen != Some(&true) => {
                    self.insert(entity, place, (depth, layer), drawing)?;
                }
                _ if is_frozen.is_some() => drawing.leave_out("on hidden layers"),
                "POINT" => {
                    let point = place.transform_point(&Point3::from(entity.point(10)?));
                    memory::push(&mut drawing.points, point.coords)?;
                }
                kind => {
                    let vertices =
                        &run[1..][..run[1..].iter().take_while(|v| v.kind() == "VERTEX").count()];
                    match entities::path(entity, vertices).map_err(|error| within(error, entity))? {
                        Some(path) => drawing.add(path.transformed(place))?,
                        None => drawing.leave_out(
                            OTHER_KINDS.into_iter().find(|&k| k == kind).unwrap_or("other"),
                        ),
                    }
                }
            }
        }
        Ok(())
    }

    fn insert(
        &self,
        entity: Entity,
        place: &Transform,
        (depth, layer): (usize, &str),
        drawing: &mut Drawing,
    ) -> Result<()> {
        let (name, line) = (entity.text(2).unwrap_or_default(), entity.line());
        let Some([block, entities @ ..]) = self.blocks.get(&key(Some(name))).copied() else {
            fail!(Format, "line {line} inserts the block {}, which the file lacks", quoted(name));
        };
        if block.has_flag(4)? {
            drawing.leave_out("in other files");
        }
        if depth == DEEPEST {
            fail!(Format, "line {line} inserts the block {} within itself", quoted(name));
        }
        let scale =
            Vec3::new(entity.number(41, 1.0)?, entity.number(42, 1.0)?, entity.number(43, 1.0)?);
        let inner = Transform::new_nonuniform_scaling(&scale)
            * Transform::new_translation(&-block.point(10)?);
        let turn = Transform::new_rotation(Vec3::z() * entity.number(50, 0.0)?.to_radians());
        let outer = place
            * entities::plane(entity)?
            * Transform::new_translation(&entity.point(10)?)
            * turn;
        let [columns, rows] =
            [entity.number(70, 1.0)?, entity.number(71, 1.0)?].map(|n| (n as u16).max(1));
        let step = [entity.number(44, 0.0)?, entity.number(45, 0.0)?];
        drawing.spend(usize::from(columns) * usize::from(rows))?;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let shift = Vec3::new(step[0] * f64::from(column), step[1] * f64::from(row), 0.0);
            self.draw(
                entities,
                &(outer * Transform::new_translation(&shift) * inner),
                (depth + 1, layer),
                drawing,
            )?;
        }
        Ok(())
    }
}

/// A value that would be a bad argument is, in a file, a bad file.
fn within(error: Error, entity: Entity) -> Error {
    if error.is_interruption() {
        error
    } else {
        error!(
            Format,
            "the {:.20} on line {} cannot be read: {error}",
            entity.kind(),
            entity.line()
        )
    }
}
