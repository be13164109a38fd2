//! The programs of `examples-c`, built and run as their users would.
#![cfg(target_os = "linux")]

mod host;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use host::{Linkage, compile, library_folder, root, run, scratch};

fn example(name: &str) -> PathBuf {
    root().join("examples-c").join(name)
}

/// The airfoil host, linked shared.
fn airfoil() -> &'static Path {
    static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
    PROGRAM.get_or_init(|| compile(&example("airfoil.c"), Linkage::Shared))
}

/// Runs a host on a file with this content, and returns what it printed and drew.
#[cfg(test)]
fn fit(program: &Path, name: &str, content: impl AsRef<[u8]>) -> (String, String) {
    let data = scratch().join(name).with_extension("dat");
    let picture = data.with_extension("svg");
    fs::write(&data, content).unwrap();
    let printed = run(Command::new(program).arg(&data).arg(&picture));
    (printed, fs::read_to_string(picture).unwrap())
}

/// The numbers in the three rows of the printed table of fits.
fn table(printed: &str) -> Vec<Vec<f64>> {
    let rows = printed.lines().filter(|line| line.ends_with("Bézier"));
    rows.map(|row| row.split_whitespace().map_while(|word| word.parse().ok()).collect()).collect()
}

const NACA: &str = include_str!("../examples-c/naca4412.dat");

#[test]
fn the_readme_shows_the_quickstart_and_it_runs() {
    let source = example("quickstart.c");
    assert!(include_str!("../README.md").contains(&fs::read_to_string(&source).unwrap()));
    for linkage in [Linkage::Shared, Linkage::Static] {
        let printed = run(&mut Command::new(compile(&source, linkage)));
        assert!(printed.starts_with("c(0.5) = (3.842, 2.510)"), "{printed}");
    }
}

#[test]
fn twenty_lines_take_a_point_file_to_step() {
    let source = fs::read_to_string(example("to_step.c")).unwrap();
    assert!(source.lines().count() <= 20);
    let (points, step) = (scratch().join("inches.csv"), scratch().join("inches.step"));
    fs::write(&points, "X [in];Y [in]\n0;0\n0,5;0\n2,5;0\n").unwrap();
    run(Command::new(compile(&example("to_step.c"), Linkage::Static)).args([&points, &step]));
    let written = fs::read_to_string(step).unwrap();
    assert!(written.contains("'INCH'") && written.contains("CARTESIAN_POINT('',(2.5,0.0,0.0))"));
}

#[test]
fn the_airfoil_host_fits_alike_linked_shared_and_static() {
    let (printed, picture) = fit(airfoil(), "shared", NACA);
    let fits = table(&printed);
    assert_eq!(fits.len(), 3, "{printed}");
    for row in &fits {
        let (rms_error, excursion) = (row[0], row[2]);
        assert!(rms_error < 5e-4 && excursion < 5e-3, "{printed}");
    }
    let condition = |row: usize| fits[row][5];
    assert!(condition(2) < condition(0), "{printed}");
    assert_eq!(picture.matches("class='curve'").count(), 3);

    let linked_static = compile(&example("airfoil.c"), Linkage::Static);
    assert_eq!(fit(&linked_static, "static", NACA).1, picture);
}

#[test]
fn the_airfoil_host_reads_other_layouts_as_the_same_points() {
    let expected = table(&fit(airfoil(), "selig", NACA).0);
    let windows = format!("\u{feff}{}", NACA.replace('\n', "\r\n"));
    assert_eq!(table(&fit(airfoil(), "windows", windows).0), expected);

    let lines: Vec<&str> = NACA.lines().skip(1).collect();
    let (upper, lower) = lines.split_at(41);
    let upper: Vec<&str> = upper.iter().rev().copied().collect();
    let lednicer = format!("title\n41. 40.\n\n{}\n\n{}\n", upper.join("\n"), lower.join("\n"));
    assert_eq!(table(&fit(airfoil(), "lednicer", lednicer).0), expected);
}

#[test]
fn a_title_stays_text_in_the_picture() {
    let points = NACA.split_once('\n').unwrap().1;
    let (_, picture) = fit(airfoil(), "title", format!("<b>&é\x1b!\n{points}"));
    assert!(picture.contains(">&#60;b&#62;&#38;&#233; !</text>"));
}

#[test]
fn the_airfoil_host_names_what_is_wrong_and_keeps_the_old_picture() {
    let (data, picture) = (scratch().join("bad.dat"), scratch().join("bad.svg"));
    fs::write(&picture, "older").unwrap();
    let with_slip = format!("{NACA}1.O 0\n");
    for (content, cause) in [
        ("title\n", "no points"),
        ("0 0\n\0", "binary"),
        ("0 0\n1 1\n1 1\n", "distinct"),
        (&with_slip, "line 83"),
        ("0 0 0\n1 1 1\n", "two coordinates"),
    ] {
        fs::write(&data, content).unwrap();
        let output = Command::new(airfoil()).arg(&data).arg(&picture).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(cause), "{message}");
        assert_eq!(fs::read_to_string(&picture).unwrap(), "older");
    }
}

#[test]
fn make_draws_every_figure_that_the_gallery_page_shows() {
    let build = scratch().join("make");
    run(Command::new("make")
        .arg("-C")
        .arg(example(""))
        .args(["run", "gallery", "CFLAGS=-O0"])
        .arg(format!("BUILD={}", build.display()))
        .arg(format!("LIBRARY={}", library_folder().display())));
    let page = include_str!("../docs/gallery.md");
    let shown: Vec<&str> =
        page.split("](gallery/").skip(1).filter_map(|rest| rest.split(')').next()).collect();
    assert_eq!(fs::read_dir(build.join("figures")).unwrap().count(), shown.len());
    for name in shown {
        let figure = fs::read_to_string(build.join("figures").join(name)).unwrap();
        assert!(figure.ends_with("</svg>\n") && figure.contains("class='curve'"), "{name}");
        assert!(!figure.contains("nan,") && !figure.contains("inf,"), "{name}");
    }
}

/// A page's snippets in one language are the statements of one program, in order. One with a `main` stands alone.
#[test]
fn the_manuals_c_and_cpp_snippets_run() {
    run_snippets("c", "proxcurve_loader.h");
    run_snippets("cpp", "proxcurve.hpp");
}

#[cfg(test)]
fn run_snippets(language: &str, header: &str) {
    let mut ran = 0;
    for entry in fs::read_dir(root().join("docs")).unwrap() {
        let page = entry.unwrap().path();
        if page.extension().is_none_or(|extension| extension != "md") {
            continue;
        }
        let text = fs::read_to_string(&page).unwrap();
        let fence = format!("```{language}\n");
        let snippets = text.split(&fence).skip(1).filter_map(|rest| rest.split("```").next());
        let (mut programs, statements): (Vec<String>, Vec<String>) =
            snippets.map(str::to_owned).partition(|snippet| snippet.contains("int main("));
        if !statements.is_empty() {
            let includes = ["assert.h", "math.h", "stdio.h", "stdlib.h", "string.h", header]
                .map(|name| format!("#include <{name}>\n"));
            programs.push(format!(
                "{}int main(void) {{\n{}}}\n",
                includes.concat(),
                statements.concat()
            ));
        }
        for program in programs {
            let source = scratch()
                .join(format!("manual-{}.{language}", page.file_stem().unwrap().display()));
            fs::write(&source, program).unwrap();
            run(Command::new(compile(&source, Linkage::Shared)).current_dir(scratch()));
            ran += 1;
        }
    }
    assert!(ran > 0);
}
