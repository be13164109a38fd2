//! The commands and flags, with their help.

mod tools;

use std::path::PathBuf;

use clap::{Arg, ArgAction, Command, value_parser};
use proxcurve::io::{Brackets, Layout, Mark, Separator, Unit};
use proxcurve::{FitMethod, MAX_BEZIER_DEGREE, MAX_ORDER, MAX_POINTS, MAX_SPLINE_DEGREE};

use crate::arguments::{self, choice, count, pair};

const MOST_THREADS: usize = 1024;

const EXAMPLES: &str = "\
Examples:
  proxcurve fit wing.dat -o wing.svg
  proxcurve fit outline.csv --closed --tolerance 0.05 -o outline.dxf -o outline.json
  proxcurve fit hull.txt --surface --units m -o hull.step
  proxcurve convert outline.json --gamma 0.3 -o tighter.step
  proxcurve eval outline.json --count 50 --equal-lengths --curvature

Exit status: 1 for bad data, 2 for bad usage.";

const FIT_EXAMPLES: &str = "\
A POINT is its number from 1, `first`, `last`, or X,Y[,Z] for the data point nearest to that.

Examples:
  proxcurve fit wing.dat --points 11 --tangent 0,0:0,-1 -o wing.step -o wing.svg
  proxcurve fit letter.txt --closed --tolerance 0.5 -o letter.dxf
  proxcurve fit survey.csv --columns east,north --json
  proxcurve fit limb.stl --tolerance 1 --solid -o limb.step -o limb.svg
  proxcurve fit scan.xyz --points 8x10 -o scan.stl";

const LOFT_EXAMPLES: &str = "\
An END is `normal`, a direction DX,DY,DZ, or a saved .json surface to be tangent to.

Examples:
  proxcurve loft root.txt middle.txt tip.txt --tolerance 0.05 --solid -o wing.step
  proxcurve loft root.txt middle.txt tip.txt --start normal --end 0,0,1 -o wing.stl
  proxcurve loft root.txt middle.txt tip.txt --gamma 0.2 -o live.json";

const CONVERT_EXAMPLES: &str = "\
Examples:
  proxcurve convert wing.json -o wing.dxf --tolerance 1e-4 --max-degree 5
  proxcurve convert wing.json --gamma 0.2 -o tighter.svg";

const EVAL_EXAMPLES: &str = "\
Examples:
  proxcurve eval wing.json --at 0,0.5,1 --derivatives 2
  proxcurve eval wing.json --count 200 --equal-lengths --curvature -o wing.csv
  proxcurve eval hull.json --count 40x10";

const INFO_EXAMPLES: &str = "\
Examples:
  proxcurve info wing.json
  proxcurve info survey.csv --json";

pub fn program() -> Command {
    Command::new("proxcurve")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Fits curves and surfaces to measured points, and writes them for CAD")
        .after_help(EXAMPLES)
        .arg(
            Arg::new("threads")
                .long("threads")
                .value_name("N")
                .value_parser(count(1, MOST_THREADS))
                .global(true)
                .help("How many threads share large work; the result is the same [default: one for each core]"),
        )
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([fit(), loft()])
        .subcommands(tools::all())
        .subcommands([convert(), eval(), info()])
}

fn command(name: &'static str, about: &'static str, file: &'static str) -> Command {
    let file = Arg::new("file").value_name("FILE").help(file).required(true);
    Command::new(name)
        .about(about)
        .arg(file.value_parser(value_parser!(PathBuf)))
        .arg(flag("json", "Print only JSON"))
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help).allow_negative_numbers(true)
}

fn repeatable(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    option(name, value, help).action(ArgAction::Append).allow_hyphen_values(true)
}

fn output(help: &'static str) -> Arg {
    option("output", "PATH", help).short('o').value_parser(value_parser!(PathBuf))
}

fn tolerance(help: &'static str) -> Arg {
    option("tolerance", "LENGTH", help).value_parser(arguments::positive)
}

fn gamma(help: &'static str) -> Arg {
    option("gamma", "G[,G]", help).value_parser(pair(arguments::fraction))
}

fn mu() -> Arg {
    option("mu", "M[,M]", "Count each inner control point M times")
        .value_parser(pair(count(1, MAX_BEZIER_DEGREE)))
}

fn fit() -> Command {
    const METHODS: &[(&str, FitMethod)] = &[
        ("joint", FitMethod::Joint),
        ("alternating", FitMethod::Alternating),
        ("linear", FitMethod::Linear),
    ];
    command(
        "fit",
        "Fit a curve or a surface to points, a mesh or a drawing",
        "The data; - reads standard input",
    )
    .after_help(FIT_EXAMPLES)
    .next_help_heading("Fit")
    .args([
        tolerance("The largest distance from a data point to anything that is written"),
        flag("best-effort", "Write the best fit even if it misses the tolerance or the shape"),
        option("points", "N[xN]", "The number of control points; with a tolerance, the most")
            .value_parser(pair(count(2, MAX_POINTS))),
        gamma("Hold the proximity: 1 is a Bézier curve, near 0 its polygon [default: optimised]"),
        option("degree", "D[,D]", "Build on a B-spline of this degree")
            .value_parser(pair(count(1, MAX_SPLINE_DEGREE))),
        option("method", "NAME", "The optimiser [default: joint]").value_parser(choice(METHODS)),
        option("smoothing", "WEIGHT", "Trade accuracy for a calmer shape; try 1e-6")
            .value_parser(arguments::finite),
        flag("light", "Fit the lightest plain B-spline [default: for DXF, STEP and IGES]"),
        flag("open", "Do not close a curve or a grid that ends where it starts")
            .conflicts_with_all(["closed", "closed-in"]),
        flag("allow-outliers", "Leave out isolated outliers although there is a tolerance"),
        flag("no-outliers", "Count every point although there is no tolerance")
            .conflicts_with("allow-outliers"),
    ])
    .next_help_heading("Curves")
    .args(curve_flags().map(|flag| {
        flag.conflicts_with_all(["surface", "row-length", "cloud", "closed-in", "untrimmed"])
    }))
    .next_help_heading("Surfaces")
    .args([
        flag("surface", "Fit a surface even if the points look like a curve"),
        option("row-length", "N", "The points are a grid with rows of N [default: found]")
            .value_parser(count(2, MAX_POINTS)),
        flag("cloud", "The points are in no order").conflicts_with("row-length"),
        option(
            "closed-in",
            "u|v|uv",
            "Close a grid in these directions [default: where it closes on itself]",
        )
        .value_parser(choice(&[
            ("u", [true, false]),
            ("v", [false, true]),
            ("uv", [true; 2]),
        ])),
        flag("untrimmed", "Span the holes, and reach past the data's outline"),
    ])
    .next_help_heading("Output")
    .args(output_flags())
    .next_help_heading("Input")
    .args(input_flags())
}

fn loft() -> Command {
    let end = |name, help| {
        option(name, "END", help).allow_hyphen_values(true).value_parser(arguments::end_condition)
    };
    command(
        "loft",
        "Loft a surface or a solid through sections",
        "The sections in their order: points, drawings or saved curves",
    )
    .mut_arg("file", |file| file.num_args(1..))
    .after_help(LOFT_EXAMPLES)
    .next_help_heading("Loft")
    .args([
        tolerance("The largest distance from a section to anything that is written"),
        flag("best-effort", "Write the best loft even if it misses the tolerance"),
        flag("ruled", "Go straight from each section to the next"),
        option("gamma", "G", "The sections are the control polygon: 1 is smooth, near 0 ruled")
            .value_parser(arguments::fraction)
            .conflicts_with("ruled"),
        flag(
            "ring",
            "Go on from the last section to the first [default: if the last repeats the first]",
        ),
        end("start", "How the loft leaves the first section"),
        end("end", "How it reaches the last"),
        repeatable("guide", "FILE", "Follow this curve, which meets every section; repeatable")
            .value_parser(value_parser!(PathBuf)),
        flag("closed", "Close the open sections [default: with --solid, or if another is closed]"),
        flag("open", "Keep the sections open").conflicts_with_all(["closed", "solid"]),
        flag("polyline", "The segments between a section's points are its shape"),
    ])
    .next_help_heading("Output")
    .args(output_flags())
    .next_help_heading("Input")
    .arg(
        option("row-length", "N", "The one file holds sections of N points [default: found]")
            .value_parser(count(2, MAX_POINTS)),
    )
    .args(input_flags())
}

/// The flags that only a curve can have.
pub fn curve_flags() -> [Arg; 16] {
    [
        flag("curve", "Fit a curve even if the points look like a grid or a cloud"),
        flag("closed", "Fit a closed curve [default: if the last point repeats the first]"),
        flag("polyline", "The segments between the points are the shape"),
        flag(
            "vertices",
            "Fit through the vertices of a drawing's polyline, not along its segments",
        )
        .conflicts_with("polyline"),
        flag("keep-order", "Take the points in their given order, whatever it is"),
        flag("no-corners", "Find no corners").conflicts_with("corner-angle"),
        option(
            "corner-angle",
            "ANGLE",
            "Make a corner where the data turns by more than this: 30 (degrees), 0.5rad",
        )
        .value_parser(arguments::angle),
        repeatable("corner", "POINT", "Make a corner at this point").value_parser(arguments::place),
        repeatable("pin", "POINT", "Pass through this point").value_parser(arguments::place),
        repeatable("tangent", "POINT:DX,DY[,DZ]", "Pass through this point in this direction")
            .value_parser(arguments::tangent),
        flag("free-ends", "Do not pin the first and the last point"),
        flag("local-gamma", "Optimise one gamma for each control point").conflicts_with("gamma"),
        mu(),
        flag("no-lines", "Do not keep straight runs straight"),
        flag("allow-loops", "Accept loops, cusps and crossings that the data lacks"),
        flag("allow-inflections", "Accept more inflections than the data has"),
    ]
}

fn output_flags() -> [Arg; 6] {
    [
        output("Write a .json, .svg, .dxf, .nc, .step, .iges, .obj or .stl file; repeatable")
            .action(ArgAction::Append),
        option("max-degree", "D", "The highest degree in CAD files [default: 3 in DXF, else 12]")
            .value_parser(count(1, MAX_SPLINE_DEGREE)),
        option("title", "TEXT", "The shape's name [default: the file's title or name]"),
        flag("solid", "Cap the ends of a tube, for a solid in STEP and a watertight mesh"),
        flag("arcs", "Write DXF as polylines of tangent lines and arcs"),
        option("feed", "RATE", "The feed rate of G-code, in units a minute [default: 100 mm]")
            .value_parser(arguments::positive),
    ]
}

fn units() -> Arg {
    const UNITS: &[(&str, Unit)] = &[
        ("mm", Unit::Millimetre),
        ("cm", Unit::Centimetre),
        ("m", Unit::Metre),
        ("km", Unit::Kilometre),
        ("um", Unit::Micrometre),
        ("in", Unit::Inch),
        ("inch", Unit::Inch),
        ("ft", Unit::Foot),
        ("mil", Unit::Mil),
    ];
    let help = "What the coordinates are in; they are not scaled [default: the file's, or mm]";
    option("units", "UNIT", help).value_parser(choice(UNITS))
}

fn outline() -> Arg {
    option("outline", "N", "Only this curve of a drawing, as info counts them")
        .value_parser(count(1, MAX_POINTS))
}

fn input_flags() -> [Arg; 8] {
    const SEPARATORS: &[(&str, Separator)] = &[
        ("space", Separator::Space),
        ("tab", Separator::Tab),
        ("comma", Separator::Comma),
        ("semicolon", Separator::Semicolon),
        ("bar", Separator::Bar),
    ];
    [
        units(),
        outline(),
        option("columns", "X,Y[,Z]", "The columns of the coordinates, by name or by number from 1")
            .value_parser(arguments::columns),
        option("separator", "NAME", "What stands between columns").value_parser(choice(SEPARATORS)),
        option("decimal", "MARK", "The decimal mark")
            .value_parser(choice(&[("point", Mark::Point), ("comma", Mark::Comma)])),
        option("brackets", "MEANING", "What (0.5) is")
            .value_parser(choice(&[("negative", Brackets::Negative), ("plain", Brackets::Plain)])),
        option("layout", "NAME", "An airfoil's order, or a matrix of heights").value_parser(
            choice(&[
                ("plain", Layout::Plain),
                ("selig", Layout::Plain),
                ("lednicer", Layout::Lednicer),
                ("heights", Layout::Heights),
            ]),
        ),
        option("cell-size", "DX[,DY]", "The steps of a matrix of heights [default: 1]")
            .value_parser(pair(arguments::positive)),
    ]
}

const SAVED_SHAPE: &str = "A saved .json shape, or a .dxf or .svg drawing; - reads standard input";

fn convert() -> Command {
    command("convert", "Write a saved shape or a drawing in other formats", SAVED_SHAPE)
        .after_help(CONVERT_EXAMPLES)
        .args([
            tolerance("The largest distance from the shape to anything that is written"),
            gamma("Set the proximity: 1 is a Bézier curve, 0 its polygon"),
            mu(),
            units(),
            outline(),
        ])
        .args(output_flags())
        .mut_arg("output", |output| output.required(true))
}

fn eval() -> Command {
    command("eval", "Print points, derivatives or curvature as CSV", SAVED_SHAPE)
        .after_help(EVAL_EXAMPLES)
        .args([
            repeatable("at", "T,...", "At these parameters; U,V pairs for a surface")
                .value_parser(arguments::numbers)
                .conflicts_with_all(["count", "equal-lengths", "step"]),
            option(
                "count",
                "N[xN]",
                "At N even parameters, ends included [default: 101, or 21x21]",
            )
            .value_parser(pair(count(2, MAX_POINTS))),
            flag("equal-lengths", "Space the points evenly along the curve"),
            option("step", "LENGTH", "At every multiple of this length along the curve")
                .value_parser(arguments::positive)
                .conflicts_with("count"),
            option("derivatives", "ORDER", "Add the derivatives up to this order")
                .value_parser(count(0, MAX_ORDER)),
            flag("curvature", "Add the curvature; for a surface, the normal and both curvatures"),
            outline(),
            output("Write to this file").conflicts_with("json"),
        ])
}

fn info() -> Command {
    let about = "Describe a saved shape, or how a file is read";
    command("info", about, "Any file that the other commands read; - reads standard input")
        .after_help(INFO_EXAMPLES)
        .next_help_heading("Input")
        .args(input_flags())
}
