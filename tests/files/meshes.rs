//! One mesh in every format and encoding.

use proxcurve::io::{Data, Format};

use super::judge::{options, read, read_with, refuses, refuses_with};

/// Exact in single precision. The two faces are a square and a triangle.
const POINTS: [[f32; 3]; 5] =
    [[0., 0., 0.], [2., 0., 0.], [2., 2., 0.], [0., 2., 0.], [3.5, 1., -1.]];
const TRIANGLES: [[usize; 3]; 3] = [[0, 1, 2], [0, 2, 3], [1, 4, 2]];

fn lines(before: &str, after: &str) -> String {
    POINTS.iter().map(|[x, y, z]| format!("{before}{x} {y} {z}{after}\n")).collect()
}

fn floats(values: &[f32], bytes: fn(f32) -> [u8; 4]) -> Vec<u8> {
    values.iter().copied().flat_map(bytes).collect()
}

fn ply_header(form: &str, [coordinate, index]: [&str; 2]) -> String {
    let vertex: String =
        ["x", "y", "z"].map(|axis| format!("property {coordinate} {axis}\n")).concat();
    format!(
        "ply\nformat {form} 1.0\ncomment Zoë\nelement vertex 5\n{vertex}property uchar scalar_C2M[<5]\n\
         element face 2\nproperty list uchar {index} vertex_indices\nelement edge 1\nproperty uchar a\nend_header\n"
    )
}

fn binary_stl(count: u32) -> Vec<u8> {
    let facet = |corners: &[usize; 3]| {
        [
            vec![0xff; 12],
            floats(corners.map(|i| POINTS[i]).as_flattened(), f32::to_le_bytes),
            vec![0; 2],
        ]
        .concat()
    };
    [
        format!("{:80}", "solid part").into(),
        count.to_le_bytes().into(),
        TRIANGLES.iter().flat_map(facet).collect::<Vec<_>>(),
    ]
    .concat()
}

pub fn meshes() -> Vec<(Format, Vec<u8>)> {
    let facet = |corners: &[usize; 3]| {
        let vertices =
            corners.map(|i| POINTS[i]).map(|[x, y, z]| format!("   vertex {x:e} {y:e} {z:e}\n"));
        format!(" facet normal 9 9 -nan\n  outer loop\n{}  endloop\n endfacet\n", vertices.concat())
    };
    let [a, b, c] = TRIANGLES.each_ref().map(facet);
    let mut little = ply_header("binary_little_endian", ["float", "uchar"]).into_bytes();
    let mut big =
        ply_header("binary_big_endian", ["double", "short"]).replace('\n', "\r\n").into_bytes();
    let mut off = b"NOFF BINARY\n\0\0\0\x05\0\0\0\x02\0\0\0\0".to_vec();
    for point in POINTS {
        little.extend(floats(&point, f32::to_le_bytes).into_iter().chain([10]));
        big.extend(point.iter().flat_map(|&x| f64::from(x).to_be_bytes()).chain([10]));
        off.extend(floats([point, [9.0; 3]].as_flattened(), f32::to_be_bytes));
    }
    little.extend([4, 0, 1, 2, 3, 3, 1, 4, 2, 7]);
    big.extend([4, 0, 0, 0, 1, 0, 2, 0, 3, 3, 0, 1, 0, 4, 0, 2, 7]);
    off.extend([4, 0, 1, 2, 3, 0, 3, 1, 4, 2, 1, 7].into_iter().flat_map(i32::to_be_bytes));
    let faces = "4 0 1 2 3\n3 1 4 2\n";
    vec![
        (Format::Stl, binary_stl(3)),
        (Format::Stl, format!("solid\n{a}{b}{c}endsolid").into()),
        (
            Format::Stl,
            format!("solid a b\n{a}endsolid a b\nsolid c\n{b}{c}endsolid c\n")
                .to_uppercase()
                .into(),
        ),
        (
            Format::Ply,
            format!("{}{}{faces}7\n", ply_header("ascii", ["float", "int"]), lines("", " 1.#QNAN"))
                .into(),
        ),
        (Format::Ply, little),
        (Format::Ply, big),
        (Format::Off, format!("OFF\n# a part\n5 2 0\n\n{}{faces}", lines("", "")).into()),
        (
            Format::Off,
            format!("COFF5 2 0\n{}{}", lines("", " 1 0 0 1"), faces.replace('\n', " 255 0 0\n"))
                .into(),
        ),
        (Format::Off, off),
        (
            Format::Obj,
            format!(
                "# a\nmtllib a.mtl\n{}vn 9 9 9\nvt 9 9\nf 1/1/1 2/1/1 3//1 4\nf -4 -1 \\\n -3\n",
                lines("v ", " 1 0 0")
            )
            .into(),
        ),
        // The last vertex is the third again.
        (Format::Obj, format!("{}v 2 2 -0\nf 1 2 3 4\nf 2 5 6\nf 3 6 1\n", lines("v ", "")).into()),
    ]
}

pub fn clouds() -> Vec<(Format, Vec<u8>)> {
    let header = |data: &str| {
        format!(
            "# .PCD v0.7\nVERSION .7\nFIELDS rgb x y z\nSIZE 1 4 4 4\nTYPE U F F F\nCOUNT 2 1 1 1\nWIDTH 5\nHEIGHT 1\nPOINTS 5\nDATA {data}\n"
        )
    };
    let rows =
        POINTS.iter().flat_map(|point| [vec![7, 7], floats(point, f32::to_le_bytes)].concat());
    let columns = floats(
        [0, 1, 2].map(|axis| POINTS.map(|point| point[axis])).as_flattened(),
        f32::to_le_bytes,
    );
    // One byte, nine copies of it, and runs of 20 bytes as they are.
    let packed = [
        vec![0, 7, 0xE0, 0, 0],
        columns.chunks(20).flat_map(|run| [&[19], run].concat()).collect(),
    ]
    .concat();
    let sizes = [packed.len() as u32, 70].into_iter().flat_map(u32::to_le_bytes);
    let ply = "ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
    vec![
        (Format::Pcd, (header("ascii") + &lines("7 7 ", "")).into()),
        (Format::Pcd, header("binary").bytes().chain(rows).collect()),
        (Format::Pcd, header("binary_compressed").bytes().chain(sizes).chain(packed).collect()),
        (Format::Ply, format!("{ply}{}", lines("", "")).into()),
        (Format::Ply, format!("{ply}{}", lines("", "")).replace('\n', "\r").into()),
        (Format::Obj, lines("v ", "").into()),
    ]
}

#[test]
fn every_format_gives_the_same_welded_mesh() {
    let points: Vec<f64> = POINTS.as_flattened().iter().map(|&x| x.into()).collect();
    let triangles: Vec<u32> = TRIANGLES.as_flattened().iter().map(|&i| i as u32).collect();
    for (files, triangles) in [(meshes(), &triangles[..]), (clouds(), &[])] {
        for (format, bytes) in files {
            let data = read(&bytes);
            assert_eq!(
                (data.format, &data.points, &data.triangles[..]),
                (format, &points, triangles)
            );
            assert!(data.warnings.is_empty() && data.grid.is_none());
        }
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    // OBJ has no count and no closing word.
    for (format, bytes) in meshes().into_iter().chain(clouds()).filter(|file| file.0 != Format::Obj)
    {
        let whole = read(&bytes);
        for length in 0..bytes.len() {
            let Ok(part) = Data::parse(&bytes[..length], &options(|o| o.format = Some(format)))
            else {
                continue;
            };
            // Only within the last line or between two solids can text end unnoticed.
            let rest = String::from_utf8_lossy(&bytes[length..]);
            assert!(
                rest.contains("SOLID C") || !rest.trim_end().contains('\n'),
                "{format:?} without {rest:?}"
            );
            assert!(rest.contains("SOLID C") || part.triangles == whole.triangles);
        }
    }
    refuses(&binary_stl(3)[..200], &["cut off", "3 triangles", "has 2"]);
}

#[test]
fn a_count_that_lies_is_refused() {
    refuses(binary_stl(2), &["2 triangles", "1 more"]);
    refuses(binary_stl(u32::MAX), &["cut off", "4294967295"]);
    let mut tried = 0;
    for (format, bytes) in meshes().into_iter().chain(clouds()) {
        for (true_count, lie) in [
            ("vertex 5", "vertex #"),
            ("face 2", "face #"),
            ("5 2 0", "# 2 0"),
            ("5 2 0", "5 # 0"),
            ("5\nHEIGHT 1\nPOINTS 5", "#\nHEIGHT 1\nPOINTS #"),
        ] {
            let Some(at) =
                bytes.windows(true_count.len()).position(|window| window == true_count.as_bytes())
            else {
                continue;
            };
            for count in ["1", "4", "6", "4000000000", "18446744073709551615"] {
                let file = [
                    &bytes[..at],
                    lie.replace('#', count).as_bytes(),
                    &bytes[at + true_count.len()..],
                ]
                .concat();
                let Err(error) = Data::parse(&file, &options(|o| o.format = Some(format))) else {
                    panic!("{lie} {count}")
                };
                assert!(
                    ["count", "vertex"].iter().any(|word| error.message().contains(word)),
                    "{error}"
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 50);
    refuses("v 0 0 0\nv 1 0 0\nf 1 2 3\n", &["face 1", "past the 2"]);
    refuses("v 0 0 0\nv 1 0 0\nv 1 nan 0\nf 1 2 3\n", &["NaN"]);
    refuses("v 0 0 0\nv 1 O 0\n", &["line 2", "\"O\""]);
    refuses_with(
        "v 0 0 0\ncurv 0 1 1 1\n",
        &options(|o| o.format = Some(Format::Obj)),
        &["free-form"],
    );
}

#[test]
fn text_keeps_double_precision() {
    let point = "500000.123 4100000.456 0.1";
    let ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
    for file in [
        format!(
            "solid\nfacet normal 0 0 1 outer loop vertex {point} vertex 0 0 0 vertex 1 0 0 endloop endfacet\nendsolid"
        ),
        format!("OFF\n1 0 0\n{point}"),
        format!("{ply}{point}"),
        format!("FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 1\nDATA ascii\n{point}"),
    ] {
        assert_eq!(read(file).points[..3], [500000.123, 4100000.456, 0.1]);
    }
}

#[test]
fn a_concave_face_is_covered_once() {
    let comb = [
        [0, 0],
        [5, 0],
        [5, 3],
        [4, 3],
        [4, 1],
        [3, 1],
        [3, 3],
        [2, 3],
        [2, 1],
        [1, 1],
        [1, 3],
        [0, 3],
    ];
    for (outline, area) in [(&comb[..], 11.0), (&[[0, 0], [4, 2], [0, 4], [3, 2]], 2.0)] {
        let count = outline.len();
        for (first, sign) in (0..count).flat_map(|first| [(first, 1.0), (first, -1.0)]) {
            let vertices: String = outline
                .iter()
                .map(|[x, z]| format!("v {} 7 {z}\n", sign * f64::from(*x)))
                .collect();
            let face: String =
                (0..count).map(|i| format!(" {}", 1 + (first + i) % count)).collect();
            let data = read(format!("{vertices}f{face}"));
            let areas = data.triangles.chunks(3).map(|corners| {
                let [a, b, c] = [0, 1, 2].map(|k| &data.points[3 * corners[k] as usize..]);
                0.5 * sign * ((b[0] - a[0]) * (c[2] - a[2]) - (c[0] - a[0]) * (b[2] - a[2]))
            });
            assert!(areas.clone().all(|area| area > 0.0) && areas.sum::<f64>() == area);
        }
    }
}

#[test]
fn strips_are_triangles_and_a_depth_image_is_a_grid() {
    let header = "ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\nproperty float y\nproperty float z\n";
    let strips = "element tristrips 1\nproperty list int int vertex_indices\nend_header\n";
    let data = read(format!("{header}{strips}{}8 1 2 0 3 -1 1 4 2\n", lines("", "")));
    assert_eq!(data.triangles, [1, 2, 0, 0, 2, 3, 1, 4, 2]);

    let image = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 2\nHEIGHT 2\nDATA ascii\n0 0 1\nnan nan nan\n0 1 1\n1 1 2\n";
    assert_eq!(read(image).grid.unwrap().weights, [1.0, 0.0, 1.0, 1.0]);
    let cloud = read_with(image, &options(|o| o.arrangement = proxcurve::io::Arrangement::Cloud));
    assert!(cloud.point_count() == 3 && cloud.warnings[0].contains("1 point"));
}
