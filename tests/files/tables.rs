//! Each way of writing the same points gives the same values, or a message that names the way out.

use proxcurve::io::{Arrangement, Brackets, Data, Format, Layout, Mark, Unit};

use super::judge::{options, read, read_with, refuses, refuses_with};

const CLEAN: &str = "0.5 -0.002\n1.25 3\n-2 0.75\n4.125 10.5\n";
const VALUES: [f64; 8] = [0.5, -0.002, 1.25, 3.0, -2.0, 0.75, 4.125, 10.5];

#[track_caller]
fn reads(bytes: impl AsRef<[u8]>, values: &[f64], skipped: &[u32]) {
    let (data, text) = (read(&bytes), String::from_utf8_lossy(bytes.as_ref()));
    assert_eq!((&data.points[..], &data.skipped_lines[..]), (values, skipped), "{text}");
}

/// The clean points, each written by `row` from its number, x and y.
fn rows(row: impl Fn(usize, &str, &str) -> String) -> String {
    let pairs = CLEAN.lines().filter_map(|line| line.split_once(' '));
    (1..).zip(pairs).map(|(n, (x, y))| row(n, x, y) + "\n").collect()
}

#[test]
fn a_title_is_no_header_of_numbered_points() {
    for title in ["# section 0", "# root airfoil", "point cloud data"] {
        reads(
            format!("{title}\n0.5 1 2\n3 4 5\n6 7 8\n"),
            &[0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0],
            &[],
        );
    }
    reads("# root airfoil\n0 1 2\n3 4 5\n", &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0], &[]);
    reads("# x y\n1 1 2\n2 4 5\n", &[1.0, 2.0, 4.0, 5.0], &[]);
}

#[test]
fn separators_marks_line_ends_and_encodings_combine() {
    for separator in [" ", "   ", "\t", "\t\t", " \t", ",", ", ", ";", " ; ", "|", "\",\""] {
        for mark in
            [".", ","].into_iter().filter(|&mark| mark == "." || !separator.starts_with(','))
        {
            for above in ["", "Flügel 2412 °\n\n", "# 1 2\nX Y\n", "sep=;\nx y\nmm mm\n"] {
                let quote = if separator.contains('"') { "\"" } else { "" };
                let data =
                    rows(|_, x, y| format!("{quote}{x}{separator}{y}{quote}").replace('.', mark));
                let above = above.replace("X Y", &format!("{quote}X{separator}Y{quote}"));
                for end in ["\n", "\r\n", "\r", "\r\r\n"] {
                    let text = format!("{above}{data}\nmeasured by Zoë").replace('\n', end);
                    let marked = format!("\u{feff}{text}");
                    let files: [Vec<u8>; 5] = [
                        text.chars().map(|c| c as u8).collect(),
                        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                        marked.into_bytes(),
                        text.into_bytes(),
                    ];
                    files.iter().for_each(|file| reads(file, &VALUES, &[]));
                }
            }
        }
    }
}

#[test]
fn a_long_file_keeps_characters_of_several_bytes_wherever_they_fall() {
    let values: Vec<f64> = (0..20_000).flat_map(|i| [-0.5 - f64::from(i % 997), -1.25]).collect();
    let lines = values.chunks(2).map(|point| format!("−{} −{}\n", -point[0], -point[1]));
    let text: String = std::iter::once("\u{feff}".into()).chain(lines).collect();
    reads(&text, &values, &[]);
    reads(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &values, &[]);
}

#[test]
fn numbers_are_read_in_every_spelling() {
    reads("5.0D-1 -.002\n+1.25 3.\n-2E0 .75d0\n4.125 1.05e+01\x1a", &VALUES, &[]);
    reads("0.5-0.002\n１．２５\u{a0}3\n−2 0.75\n4.125 10.5", &VALUES, &[]);
    reads("0,5;0,002-\n1,25;3\n-2;7,5E-1\n4,125;10,5", &VALUES, &[]);
    reads(rows(|_, x, y| format!("[{x}, {y}],")), &VALUES, &[]);
    let large = [1234.5, 2000.0, 950.0, 1_234_567.0];
    reads("1.234,5;2.000\n950;1.234.567", &large, &[]);
    reads("\"1,234.5\",\"2,000\"\n950,\"1,234,567\"", &large, &[]);
    reads("1 234,5;2 000\n950;1'234'567", &large, &[]);
    reads("1,234;5,678\n2,345;6,789", &[1.234, 5.678, 2.345, 6.789], &[]);
}

#[test]
fn columns_are_found_by_name_or_by_their_numbers() {
    for file in [
        "Y,X\n".to_owned() + &rows(|_, x, y| format!("{y},{x}")),
        "# t y (mm) x (mm)\n".to_owned() + &rows(|n, x, y| format!("{n} {y} {x}")),
        "#,Pos X,Pos Y,dx,note\n".to_owned()
            + &rows(|n, x, y| format!("{n},{x},{y},0,\"a, \"\"b\"\"\"")),
        "Nr;Rechts;Hoch\n".to_owned() + &rows(|n, x, y| format!("{n};{x};{y}")),
        "x/c\tz/c\t\n".to_owned() + &rows(|_, x, y| format!("{x}\t{y}\t")) + "\t\t\n",
        ",x,y,z\n".to_owned() + &rows(|n, x, y| format!("{n},{x},{y},")),
        rows(|n, x, y| format!("Point {n}\t{x}\t{y}")),
        rows(|n, x, y| format!("P{n} {x} {y} # {n}")),
        rows(|n, x, y| format!("{x} {y}{}", if n == 2 { " leading edge" } else { "" })),
    ] {
        reads(file, &VALUES, &[]);
    }
    let file = "a;Höhe;c;Länge [m]\n".to_owned() + &rows(|n, x, y| format!("7;{y};{n};{x}"));
    refuses(&file, &["line 2", "`columns="]);
    for columns in [["LÄNGE", "höhe"], ["4", "2"], ["4", "Höhe"]] {
        let options = options(|o| o.columns = Some(columns.map(String::from).into()));
        assert_eq!(read_with(&file, &options).points, VALUES);
    }
}

/// The clean points under a title, with one more line before point `at`.
fn with(at: usize, line: &str) -> String {
    let mut lines: Vec<&str> = CLEAN.lines().collect();
    lines.insert(at, line);
    format!("Title\n{}", lines.join("\n"))
}

#[test]
fn a_damaged_point_is_an_error_wherever_it_stands() {
    for line in ["7.5", "1.0 2.O", "1 1e999", "1 inf", "1 0 .5", "1..0 2", "l.5 2.5"] {
        // Above the data, a line that starts with a letter may be a title.
        let first = usize::from(line.starts_with('l'));
        (first..=4).for_each(|at| refuses(with(at, line), &[&format!("line {} ", at + 2), line]));
    }
    for line in ["-2 3 -2.6 3.4", "7", "1.0,2.0", "20 nov 2005", "1.0 oops"] {
        refuses(with(2, line), &["line 4 ", line]);
    }
    let labelled = rows(|n, x, y| format!("P{n} {x} {y} 0"));
    for (whole, damaged) in
        [("1.25", "I.25"), (" 3 ", " "), ("P1 0.5", "P1 O.5"), ("10.5 0", "10.")]
    {
        refuses(labelled.replacen(whole, damaged, 1), &["cannot be read"]);
    }
}

#[test]
fn notes_and_missing_values_are_skipped_by_name() {
    for line in ["1.0 ......", "1.0 nan", "#N/A 1"] {
        (0..=4).for_each(|at| reads(with(at, line), &VALUES, &[at as u32 + 2]));
    }
    reads(with(0, "-2 3 -2.6 3.4"), &VALUES, &[2]);
    reads(with(2, "lower side"), &VALUES, &[4]);
    reads(with(2, "Section 2"), &VALUES, &[4]);
    reads(with(0, "Rib ((draft)) [[inner]]"), &VALUES, &[]);
    reads(with(2, "# 5 5"), &VALUES, &[]);
    reads(with(4, "p= 10.5 a0= -2.1\n20 nov 2005"), &VALUES, &[7]);
    reads(with(4, "\nchanged:\n0.1 0.2 -> 0.1 0.3"), &VALUES, &[8]);
    reads(with(0, "20 32 airfoil"), &VALUES, &[2]);
    let labelled = rows(|n, x, y| format!("P{n},{x},{y}"));
    reads(format!("Scale,1,1\nname,x,y\n{labelled}Total,3.9,14.2"), &VALUES, &[1, 7]);
}

#[test]
fn a_doubt_names_its_line_and_its_option() {
    let thousands = "x\ty\n950\t1,050\n1,200\t1,350\n";
    refuses(thousands, &["line 2", "`decimal="]);
    for (mark, last) in [(Mark::Point, 1350.0), (Mark::Comma, 1.35)] {
        assert_eq!(read_with(thousands, &options(|o| o.decimal = Some(mark))).points[3], last);
    }
    refuses("0.5;1.234\n0,5;2\n", &["line 1", "line 2"]);
    refuses("x,y\n1,5,2\n3,5,4\n", &["line 2", "decimal"]);
    refuses("1,5,2,5\n3,5,4,5\n", &["line 1", "`columns="]);
    let numbered: String = (1..10).map(|n| format!("{n} 0.{n} 1.5\n")).collect();
    refuses(numbered, &["line 1", "`columns=2,3`"]);

    for brackets in ["1 (0.5)\n2 3\n", "1 (0.5)\n2 -3\n"] {
        refuses(brackets, &["line 1", "`brackets="]);
        for (meaning, value) in [(Brackets::Negative, -0.5), (Brackets::Plain, 0.5)] {
            assert_eq!(
                read_with(brackets, &options(|o| o.brackets = Some(meaning))).points[1],
                value
            );
        }
    }
    reads("1 (0.5)\n0 0\n1 (-0.5)\n", &[1.0, 0.5, 0.0, 0.0, 1.0, -0.5], &[]);
}

#[test]
fn a_unit_in_a_header_or_a_cell_is_the_files() {
    let commas = CLEAN.replace(' ', ",");
    for (file, unit) in [
        (format!("X [in],Y [in]\n{commas}"), Unit::Inch),
        (format!("x (m) y (m)\n{CLEAN}"), Unit::Metre),
        (format!("# X_FT Y_FT\n{CLEAN}"), Unit::Foot),
        (format!("Länge/cm,Höhe/cm\n{commas}"), Unit::Centimetre),
        (format!("x,y\nµm,µm\n{commas}"), Unit::Micrometre),
        (format!("x y\n[mm] [mm]\n{CLEAN}"), Unit::Millimetre),
        (format!("Units: Inches\n{CLEAN}"), Unit::Inch),
        (format!("# all dimensions in meters\n{CLEAN}"), Unit::Metre),
        (rows(|_, x, y| format!("{x}mm {y}mm")), Unit::Millimetre),
        (rows(|_, x, y| format!("{x} in;{y} in")), Unit::Inch),
        (rows(|_, x, y| format!("{x} cm {y} cm")), Unit::Centimetre),
        (rows(|_, x, y| format!("{x}\"\t{y}\"")), Unit::Inch),
        (rows(|_, x, y| format!("{x},{y},km")), Unit::Kilometre),
    ] {
        let data = read(&file);
        assert_eq!((&data.points[..], data.units), (&VALUES[..], Some(unit)), "{file}");
        assert_eq!(read_with(&file, &options(|o| o.units = Some(unit))).units, Some(unit));
        refuses_with(&file, &options(|o| o.units = Some(Unit::Mil)), &["line ", "`units=mil`"]);
    }
    for header in ["x/c y/c", "x_in y_out", "t [ms] x [N/m]", "Point M", "drawn in 2005"] {
        assert_eq!(read(format!("{header}\n{CLEAN}")).units, None, "{header}");
    }
    // The unit of a column that is not read says nothing.
    assert_eq!(read("x,y,depth [ft]\n".to_owned() + &commas.replace('\n', ",7\n")).units, None);
    refuses(format!("x [mm],y [in]\n{commas}"), &["x [mm]", "y [in]"]);
    refuses("x [mm],y [mm]\n1,2\n3in,4\n", &["line 1", "line 3"]);
    refuses([&b"x [\xb5m],y [\xb5m]\n"[..], commas.as_bytes()].concat(), &["UTF-8", "`units=um`"]);
}

#[test]
fn lednicers_layout_becomes_seligs() {
    let selig = [1.0, 0.01, 0.4, 0.1, 0.0, 0.0, 0.2, -0.04, 0.6, -0.03, 1.0, -0.01];
    let sides = "0 0\n.4 .1\n1 .01\n\n0 0\n.2 -.04\n.6 -.03\n1 -.01\n";
    let layout = |layout| options(|o| o.layout = Some(layout));
    for counts in ["3. 4.", "3.0 4.0"] {
        let data = read(format!("Wing\n{counts}\n\n{sides}"));
        assert_eq!((&data.points[..], data.warnings.len()), (&selig[..], 0));
        assert_eq!(data.lines, [6, 5, 4, 9, 10, 11]);
    }
    refuses(format!("Wing\n61 61\n{sides}"), &["line 2 counts 61", "`layout=lednicer`"]);
    for above in ["", "61 61\n"] {
        assert_eq!(read_with(format!("{above}{sides}"), &layout(Layout::Lednicer)).points, selig);
    }
    assert!(read(sides).warnings[0].contains("`layout=lednicer`"));
    assert_eq!(read_with(format!("3 4\n{sides}"), &layout(Layout::Plain)).point_count(), 8);
    refuses("61 61\n1 0\n.5 .1\n0 0\n.5 -.1\n1 0\n", &["line 1", "`layout="]);
    // These only happen to add up to the number of points that follow.
    reads("2 2\n3 4\n5 5\n7 4\n8 2\n", &[2.0, 2.0, 3.0, 4.0, 5.0, 5.0, 7.0, 4.0, 8.0, 2.0], &[]);
}

#[test]
fn holes_keep_their_place() {
    let file = "x,y,z\n0,0,nan\n0,1,\n0,2,5\n\nNaN,NaN,NaN\n1,1,n/a\n1,2,6\n";
    let data = read_with(file, &options(|o| o.arrangement = Arrangement::Surface));
    let grid = data.grid.unwrap();
    assert_eq!((grid.row_length, &grid.weights[..]), (3, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0][..]));
    assert_eq!(
        (&data.points[..], &data.lines[..]),
        (&[0.0, 2.0, 5.0, 1.0, 2.0, 6.0][..], &[4, 8][..])
    );
    assert!(data.warnings.is_empty() && grid.points.iter().all(|x| x.is_finite()));
}

#[test]
fn a_cloud_has_its_coordinates_first_and_keeps_its_counts() {
    let scan = "1.5 2 3 -900 10 20 30\n4 5.5 6 -850 10 20 30\n";
    let points = [1.5, 2.0, 3.0, 4.0, 5.5, 6.0];
    reads(format!("2\n{scan}"), &points, &[]);
    reads(format!("2\n{scan}2\n{scan}"), &points.repeat(2), &[]);
    assert_eq!(read_with(scan, &options(|o| o.format = Some(Format::Xyz))).points, points);
    refuses(scan, &["`columns=1,2,3`"]);
    refuses(format!("3\n{scan}"), &["line 1 counts 3", "2 follow"]);
    refuses(format!("1\n{scan}2\n{scan}"), &["line 1 counts 1"]);
    // An airfoil's title may be only a number.
    reads(format!("2412\n{CLEAN}"), &VALUES, &[]);
}

#[test]
fn a_matrix_of_heights_is_a_grid() {
    let height = |x: f64, y: f64| (100.0 * (0.3 * x + 0.2 * y).sin()).round() / 100.0;
    let row = |y: f64, width: u8| {
        (0..width).map(|x| format!("{:?}", height(x.into(), y))).collect::<Vec<_>>()
    };
    let check = |data: Data, width: usize, [dx, dy]: [f64; 2]| {
        assert_eq!((data.point_count(), data.grid.unwrap().row_length), (6 * width, width));
        for point in data.points.chunks(3) {
            assert_eq!(point[2], height(point[0] / dx, point[1] / dy));
        }
    };
    let lines = |width: u8, before: &dyn Fn(f64) -> String, between: &str| -> String {
        (0..6).map(|y| before(y.into()) + &row(y.into(), width).join(between) + "\n").collect()
    };
    let bare = |width, between| lines(width, &|_| String::new(), between);
    check(read(bare(5, " ")), 5, [1.0; 2]);
    check(read(format!("Bed, in mm\n{}\n", bare(40, ";").replace('.', ","))), 40, [1.0; 2]);
    check(read(format!("0,1,2,3,4\n{}", bare(5, ","))), 5, [1.0; 2]);
    check(read_with(bare(5, ","), &options(|o| o.cell_size = Some([2.0, 0.5]))), 5, [2.0, 0.5]);
    check(read_with(bare(3, ","), &options(|o| o.layout = Some(Layout::Heights))), 3, [1.0; 2]);
    for (corner, between) in [("", ","), ("y\\x", "\t"), ("", " ")] {
        let top = [corner, "0", "10", "20", "30", "40"].join(between);
        let data =
            read(format!("{top}\n{}", lines(5, &|y| format!("{}{between}", -4.0 * y), between)));
        assert!(data.warnings.is_empty());
        check(data, 5, [10.0, -4.0]);
    }
    check(read(bare(5, ",").replace('\n', ",\n")), 5, [1.0; 2]);
    // A hole or a slip in the corner does not make the first row and column the axes.
    let slope: String = (0..5).map(|y| format!("{y}.5,{y}.6,{y}.7,{y}.8,{y}.9\n")).collect();
    assert_eq!(read(slope.replacen("0.5", "", 1)).point_count(), 24);
    refuses(slope.replacen("0.5", "O.5", 1), &["line 1 "]);
    assert!(read(bare(5, " ")).warnings[0].contains("`cell_size`"));
    refuses(bare(40, " ").replacen("0.3 ", "", 1), &["line 1 ", "no row of 40"]);
    refuses(&bare(40, " ")[..1000], &["no row of 40"]);

    let painted = (0..90).map(|k| format!("{} {} 0.{k} 7 80 200\n", k * 7 % 10, k / 10));
    refuses(painted.collect::<String>(), &["`columns=1,2,3`"]);
    // Points with normals or colours are not heights.
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let (size, more) = (10f64.powi(random.i32(-1..4)), [1.0, 255.0][random.usize(..2)]);
        let mut point = || {
            [size, size, size, more, more, more]
                .map(|scale| (scale * random.f64()).to_string())
                .join(" ")
                + "\n"
        };
        refuses(
            (0..30).map(|_| point()).collect::<String>(),
            &["`columns=1,2,3`", "`layout=heights`"],
        );
    }
}

#[test]
fn endless_and_binary_input_is_refused() {
    refuses("1".repeat(70_000), &["line 1", "limit"]);
    refuses(CLEAN.to_owned() + &" ".repeat(70_000), &["line 5", "limit"]);
    refuses("\n".repeat(70_000), &["no points"]);
    refuses([0; 500], &["binary"]);
    refuses(CLEAN.repeat(1000) + "\0\0\0", &["line 4001", "binary"]);
    refuses(b"PK\x03\x04", &["CSV"]);
    refuses(CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &["UTF-16"]);
    refuses("", &["empty"]);
    refuses(CLEAN.to_owned() + &"text\n".repeat(200_000), &["are not points"]);
}

#[test]
fn any_mixture_is_read_or_refused() {
    const PIECES: [&str; 24] = [
        "1", "23", "456", ".", ",", ";", " ", "\t", "\n", "\n", "1 2\n", "3,4,5\n", "-", "e", "\"",
        "(", ")", "#", "x", "y", "nan", "é", "−", "\r",
    ];
    let mut random = fastrand::Rng::with_seed(8);
    let mut read_count = 0;
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(..40)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        let options = options(|o| {
            o.layout = [None, Some(Layout::Lednicer), Some(Layout::Heights)]
                [random.usize(..16).saturating_sub(13)];
            o.columns = (random.u8(..8) == 0).then(|| vec!["y".into(), "1".into()]);
        });
        if let Ok(data) = Data::parse(&text, &options) {
            assert_eq!(data.points.len(), data.point_count() * data.dimension, "{text:?}");
            assert!(
                data.point_count() > 0 && data.points.iter().all(|x| x.is_finite()),
                "{text:?}"
            );
            read_count += 1;
        }
    }
    assert!(read_count > 2000, "{read_count}");
}

#[test]
fn whole_numbers_with_thousands_are_not_taken_for_decimals() {
    for file in ["x;y\n903;90\n1.053;72\n", "903;90\n1,053;72\n", "903 90\n1.053 72\n"] {
        refuses(file, &["053", "`decimal="]);
    }
    let options = options(|o| o.decimal = Some(Mark::Comma));
    assert_eq!(read_with("903;90\n1.053;72\n", &options).points, [903.0, 90.0, 1053.0, 72.0]);
    reads("903 1.125\n950 2.375\n", &[903.0, 1.125, 950.0, 2.375], &[]);
}

#[test]
fn the_column_numbers_of_pandas_are_not_a_point() {
    let body = |n: &dyn Fn(usize) -> String| -> String {
        VALUES
            .chunks(2)
            .enumerate()
            .map(|(i, p)| format!("{}{:?},{:?}\n", n(i), p[0], p[1]))
            .collect()
    };
    reads(format!("0,1\n{}", body(&|_| String::new())), &VALUES, &[]);
    reads(format!(",0,1\n{}", body(&|i| format!("{i},"))), &VALUES, &[]);
    let cosine = read("0,1\n0.1,0.995\n0.2,0.98\n");
    assert!(cosine.point_count() == 3 && cosine.warnings[0].contains("line 1"));
}

#[test]
fn a_hint_lists_the_named_columns() {
    refuses("Station,X,Z\n5,0.5,1\n7,1.5,2\n", &["`columns=2,3`"]);
}

#[test]
fn no_coordinate_is_dropped_or_mistaken() {
    let solid: Vec<f64> =
        VALUES.chunks(2).zip(1..).flat_map(|(p, n)| [p[0], p[1], f64::from(n * n)]).collect();
    let with_z = |header: &str| header.to_owned() + &rows(|n, x, y| format!("{x},{y},{}", n * n));
    for header in ["Easting,Northing,Elev\n", "X,Y,H\n", "Easting,Northing,RL\n"] {
        reads(with_z(header), &solid, &[]);
    }
    reads(
        "X,Y,Height,Sigma Z\n".to_owned() + &rows(|n, x, y| format!("{x},{y},{},0.1", n * n)),
        &solid,
        &[],
    );
    refuses(with_z("x,y,depth\n"), &["depth", "`columns=1,2,3`", "`columns=1,2`"]);
    reads(rows(|n, x, y| format!("{} {x} {y} {}", 10 * n * n, n * n)), &solid, &[]);
    reads(rows(|_, x, y| format!("Y= {y} X= {x}")), &VALUES, &[]);
    reads(rows(|n, x, y| format!("P1.{n} 30.12.2026 12:00:0{n}.5 {x} {y}")), &VALUES, &[]);
    for before in ["GOTO/10.5", "1+50.00", "3/4"] {
        refuses(rows(|_, x, y| format!("{before},{x},{y}")), &["line 1", before]);
    }
    let labelled = rows(|n, x, y| format!("P{n} {x} {y}"));
    refuses(labelled.replace("P1 0.5", "P1 0..5"), &["line 1 "]);
    refuses(labelled.replace("P4", "P4 -"), &["line 4 "]);
    refuses("x;y\na".to_owned() + &CLEAN.replace(' ', ";"), &["line 2 "]);
    refuses(format!("P =\n\n   1.0e+03 *\n\n{CLEAN}"), &["1.0e+03"]);
    reads("0 0 1\n0 1 -9999\n1 1 2\n", &[0.0, 0.0, 1.0, 1.0, 1.0, 2.0], &[2]);
    let split =
        r#"{"columns": ["id", "y", "x"], "Units": "in", "data": [[1, 2.5, 3.5], [2, 4.5, 5.5]]}"#;
    assert_eq!(
        (read(split).points, read(split).units),
        (vec![3.5, 2.5, 5.5, 4.5], Some(Unit::Inch))
    );
}

#[test]
fn a_stated_unit_is_kept_or_refused() {
    let commas = CLEAN.replace(' ', ",");
    for file in [format!("{commas}Units: inches"), format!("Rib 4 (inches)\nx,y\n{commas}")] {
        assert_eq!(read(&file).units, Some(Unit::Inch), "{file}");
    }
    for above in ["Units: US Survey Feet", "X (US ft),Y (US ft)", "x [yd],y [yd]"] {
        let file = format!("{above}\n{commas}");
        refuses(&file, &["line 1", "`units`"]);
        assert_eq!(read_with(&file, &options(|o| o.units = Some(Unit::Foot))).points, VALUES);
    }
    refuses("r [mm],theta [deg],z [mm]\n1,2,3\n4,5,6\n", &["theta", "angle"]);
}
