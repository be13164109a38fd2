//! The commands in the manual and in `--help` work as they are written.

use std::fs;
use std::path::Path;

use crate::scratch::{Scratch, hill, text, wave};

fn examples(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| line.trim().strip_prefix("proxcurve ")).collect()
}

/// A tube as text STL.
fn limb() -> String {
    let corner = |i: u32, j: u32| {
        let (sine, cosine) = (f64::from(j) * std::f64::consts::TAU / 24.0).sin_cos();
        format!("vertex {:.4} {:.4} {}\n", 40.0 * cosine, 30.0 * sine, 20 * i)
    };
    let cells = (0..6).flat_map(|i| (0..24).map(move |j| (i, j)));
    let facets = cells.flat_map(|(i, j)| {
        [[(i, j), (i, j + 1), (i + 1, j)], [(i, j + 1), (i + 1, j + 1), (i + 1, j)]]
    });
    let facet = |corners: [(u32, u32); 3]| {
        format!(
            "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
            corners.map(|(i, j)| corner(i, j)).concat()
        )
    };
    format!("solid limb\n{}endsolid limb\n", facets.map(facet).collect::<String>())
}

#[test]
fn the_manual_runs() {
    const AIRFOIL: &str = "examples-c/naca4412.dat";
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = fs::read_to_string(root.join("docs/command-line.md")).unwrap();
    let scratch = Scratch::with("unused", "");
    fs::create_dir(scratch.path("examples-c")).unwrap();
    fs::copy(root.join(AIRFOIL), scratch.path(AIRFOIL)).unwrap();
    scratch.write("hull.txt", text(&hill()));
    scratch.write("limb.stl", limb());
    crate::loft::write_sections(&scratch);
    crate::tools::write_outlines(&scratch);
    let commands = examples(&page);
    assert!(commands.len() > 5);
    for command in commands {
        scratch.run(command);
    }
}

#[test]
fn the_help_examples_run() {
    let ring: Vec<_> =
        (0..30).map(|i| f64::from(i) / 4.8).map(|t| [9.0 * t.cos(), 5.0 * t.sin()]).collect();
    let scratch = Scratch::with("wing.dat", include_str!("../../../examples-c/naca4412.dat"));
    scratch.write("outline.csv", text(&ring));
    scratch.write("survey.csv", format!("east north\n{}", text(&wave())));
    scratch.write("hull.txt", text(&hill()));
    scratch.write("scan.xyz", text(&hill()));
    scratch.write("limb.stl", limb());
    crate::loft::write_sections(&scratch);
    crate::tools::write_outlines(&scratch);
    scratch.run("fit wing.dat --points 7 -o wing.json");
    scratch.run("fit hull.txt --points 4 -o hull.json");
    let tools = "round refit offset project section blend extend trim fair arcs".split(' ');
    for name in ["", "fit", "loft", "convert", "eval", "info"].into_iter().chain(tools) {
        let help = scratch.run(&format!("{name} --help"));
        let commands = examples(&help);
        assert!(commands.len() > 1, "{help}");
        for command in commands {
            scratch.run(command);
        }
    }
}
