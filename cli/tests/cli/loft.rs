//! `proxcurve loft`

use std::f64::consts::TAU;

use serde_json::json;

use crate::scratch::{Scratch, text};

fn circle(radius: f64, z: f64, count: u32) -> String {
    let point = |k: u32| (f64::from(k) * TAU / f64::from(count)).sin_cos();
    text(&(0..=count).map(point).map(|(y, x)| [radius * x, radius * y, z]).collect::<Vec<_>>())
}

pub fn write_sections(scratch: &Scratch) {
    scratch.write("root.txt", circle(30.0, 0.0, 40));
    scratch.write("middle.txt", circle(30.0, 80.0, 56));
    scratch.write("tip.txt", circle(12.0, 120.0, 24));
}

#[test]
fn one_file_with_blank_lines_is_as_good_as_a_file_for_each_section() {
    let all = [circle(30.0, 0.0, 40), circle(30.0, 80.0, 56), circle(12.0, 120.0, 24)].join("\n");
    let scratch = Scratch::with("all.txt", all);
    write_sections(&scratch);
    let [apart, together] = ["root.txt middle.txt tip.txt", "all.txt"]
        .map(|files| scratch.json(&format!("loft {files} --tolerance 0.05")));
    assert_eq!((&apart["section_count"], &apart["is_closed"]), (&json!(3), &json!([false, true])));
    assert!(
        apart["max_error"] == together["max_error"] && apart["max_error"].as_f64().unwrap() <= 0.05
    );
}

#[test]
fn titles_or_levels_part_the_sections_of_one_file_too() {
    let sections = [circle(30.0, 0.0, 40), circle(30.0, 80.0, 56), circle(12.0, 120.0, 24)];
    for between in ["Next station\n", ""] {
        let scratch = Scratch::with("all.txt", sections.join(between));
        assert_eq!(scratch.json("loft all.txt")["section_count"], 3);
    }
    Scratch::with("one.txt", &sections[0]).fails("loft one.txt", 1, "this is one section");
}

#[test]
fn an_error_names_the_files_and_an_input_is_never_overwritten() {
    let scratch = Scratch::with("point.txt", "0 0 150\n");
    write_sections(&scratch);
    scratch.run("loft root.txt middle.txt tip.txt point.txt --solid -o solid.step -o solid.svg -o saved.json");
    scratch.fails(
        "loft root.txt tip.txt middle.txt -o out.step",
        1,
        "middle.txt lies back where the loft came from, beyond tip.txt",
    );
    scratch.fails(
        "loft root.txt middle.txt --start saved.json -o saved.json",
        2,
        "never overwritten",
    );
    scratch.write("inches.txt", format!("x[in] y[in] z[in]\n{}", circle(1.0, 9.0, 20)));
    scratch.write("metres.txt", format!("x[m] y[m] z[m]\n{}", circle(1.0, 0.0, 20)));
    scratch.fails("loft metres.txt inches.txt", 1, "its unit is not that of metres.txt");
}
