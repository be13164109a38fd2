//! The commands that make the next shape from a curve or a surface.

use std::path::PathBuf;

use clap::{Arg, ArgGroup, Command, value_parser};
use proxcurve::{End, Rounding};

use super::{command, flag, input_flags, option, output_flags, repeatable, tolerance};
use crate::arguments::{self, choice, count};

const CURVE: &str =
    "A saved curve, a drawing, or points, which are fitted first; - reads standard input";

pub fn all() -> [Command; 10] {
    const ROUNDINGS: &[(&str, Rounding)] =
        &[("each", Rounding::EachCorner), ("global", Rounding::Global), ("light", Rounding::Light)];
    const ENDS: &[(&str, [End; 2])] = &[
        ("finish,start", [End::Finish, End::Start]),
        ("finish,finish", [End::Finish; 2]),
        ("start,start", [End::Start; 2]),
        ("start,finish", [End::Start, End::Finish]),
    ];
    let number = |name, value, help| option(name, value, help).value_parser(arguments::finite);
    let positive = |name, value, help| option(name, value, help).value_parser(arguments::positive);
    [
        tool(
            ("round", "Round the corners of a path", "The path's points, or a drawing of straight lines"),
            ["path.csv --tolerance 0.5 -o path.json", "path.csv --tolerance 0.5 --radius 0.4 -o path.dxf"],
            [
                positive("radius", "LENGTH", "The closest curve with this least radius, and not the smoothest"),
                option("rounding", "MODE", "A gamma for each corner, one for all, or none [default: light for CAD files]")
                    .value_parser(choice(ROUNDINGS)),
            ],
        )
        .group(ArgGroup::new("goal").args(["tolerance", "radius"]).required(true).multiple(true)),
        tool(
            ("refit", "Make a curve or a chain of curves light", "Saved curves or drawings that meet end to end"),
            ["wing.json --tolerance 1e-5 -o light.step", "wing.json --proximity -o live.json"],
            [flag("proximity", "Give a P-Bézier curve for each stretch between corners"), corner_angle()],
        )
        .mut_arg("file", |file| file.num_args(1..)),
        tool(
            ("offset", "Offset a plane curve or a surface", "A saved shape, a drawing, or a curve's points, which are fitted first"),
            ["letter.txt --closed --distance 2 --tolerance 0.01 -o wider.dxf", "hull.json --distance -0.01 -o inner.step"],
            [
                number("distance", "LENGTH", "Outward for a closed curve, to the left of an open one, along a surface's normal")
                    .required(true),
                flag("sharp", "Go round corners by mitres, and not by arcs"),
                corner_angle(),
            ],
        ),
        tool(
            ("project", "Project a curve on a surface", CURVE),
            ["wing.json --onto hull.json -o mark.step", "wing.json --onto hull.json --uv -o mark.dxf"],
            [
                option("onto", "SURFACE", "A saved .json surface").required(true).value_parser(value_parser!(PathBuf)),
                flag("uv", "Write the curves in (u, v), and not those in space"),
            ],
        ),
        tool(
            ("section", "Cut a surface or a mesh with planes", "A saved surface, or a mesh"),
            ["limb.stl --plane z=30 --plane z=70 --tolerance 0.5 -o rings.step", "limb.stl --plane 0,0,50:0,1,2 -o cut.dxf"],
            [
                repeatable("plane", "PLANE", "Such as z=5, or a point and a normal X,Y,Z:NX,NY,NZ; repeatable")
                    .required(true)
                    .value_parser(arguments::plane),
                corner_angle(),
            ],
        ),
        tool(
            ("blend", "Join two curves by a third", "The two curves: one file for each, or a drawing of both"),
            ["wing.json path.csv -o blend.step", "wing.json path.csv --order 3 --ends start,finish -o blend.svg"],
            [
                option("order", "1|2|3", "The continuity: G1, G2 or G3 [default: 2]").value_parser(count(1, 3)),
                option("ends", "END,END", "Of the first and of the second [default: the nearest two]").value_parser(choice(ENDS)),
                positive("fullness", "FACTOR", "Above 1, follow the two curves further [default: 1]"),
            ],
        )
        .mut_arg("file", |file| file.num_args(1..=2)),
        tool(
            ("extend", "Make a curve longer", CURVE),
            ["wing.json --start 0.1 --finish 0.1 -o longer.step", "wing.json --finish 0.2 --arc -o longer.dxf"],
            [
                positive("start", "LENGTH", "By this much at its start").required_unless_present("finish"),
                positive("finish", "LENGTH", "By this much at its finish").alias("end"),
                flag("arc", "Round the circle of curvature, and not along the tangent"),
            ],
        ),
        tool(
            ("trim", "Take a part of a curve", CURVE),
            ["wing.json --from 0.2 --to 0.8 -o part.step", "wing.json --to 0.5 --tolerance 1e-5 -o upper.dxf"],
            [
                number("from", "T", "From this parameter [default: the first]").required_unless_present("to"),
                number("to", "T", "To this one [default: the last]"),
            ],
        ),
        tool(
            ("fair", "Even out a curve's curvature, and remove the inflections that can go", CURVE),
            ["wing.json --tolerance 1e-3 -o fair.svg", "wing.dat --tolerance 1e-3 --keep-tangents -o fair.step"],
            [flag("keep-tangents", "Keep the tangents at the ends and the corners"), corner_angle()],
        ),
        tool(
            ("arcs", "Turn a plane curve into tangent lines and arcs", CURVE),
            ["letter.txt --closed --tolerance 0.01 -o letter.dxf", "wing.json --tolerance 1e-4 --feed 300 -o wing.nc"],
            [corner_angle()],
        ),
    ]
}

fn corner_angle() -> Arg {
    option("corner-angle", "ANGLE", "A joint that turns by more stays a corner [default: 0.02rad]")
        .value_parser(arguments::angle)
}

fn tool<const N: usize>(
    (name, about, file): (&'static str, &'static str, &'static str),
    [first, second]: [&str; 2],
    own: [Arg; N],
) -> Command {
    command(name, about, file)
        .after_help(format!("Examples:\n  proxcurve {name} {first}\n  proxcurve {name} {second}"))
        .next_help_heading("Tool")
        .arg(tolerance("The largest distance between the true shape and anything that is written"))
        .args(own)
        .next_help_heading("Output")
        .args(output_flags())
        .next_help_heading("Input")
        .args([
            flag("closed", "The points are closed although the last does not repeat the first"),
            flag("polyline", "The segments between the points are the shape, and are not fitted"),
        ])
        .args(input_flags())
}
