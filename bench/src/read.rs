//! Times the readers, each beside a peer and at two sizes. It fails if one grows faster than its file.

use std::error::Error;
use std::hint::black_box;
use std::io::{self, Cursor, Write};
use std::time::Instant;

use proxcurve::io::{Data, ReadOptions};

/// The side of the larger grid, which has half a million points and a million triangles.
const SIDE: usize = 708;
/// A ninth of the points may take this many times less, since they fit in the cache.
const MOST_GROWTH: f64 = 2.5 * 9.0;

/// The shortest of several runs, in seconds.
fn time<T>(mut run: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed().as_secs_f64()
    };
    (0..3).map(once).fold(f64::INFINITY, f64::min)
}

/// The same surface in each format.
fn files(side: usize) -> Vec<(&'static str, Vec<u8>)> {
    let point = |i: usize| [i / side, i % side].map(|k| k as f32 / 8.0);
    let points: Vec<[f32; 3]> =
        (0..side * side).map(point).map(|[x, y]| [x, y, (x + y).sin()]).collect();
    let cells = (0..side * (side - 1)).filter(|i| i % side < side - 1);
    let faces: Vec<[usize; 3]> =
        cells.flat_map(|i| [[i, i + 1, i + side], [i + 1, i + side + 1, i + side]]).collect();
    let lines = |before: &str| {
        points.iter().map(|[x, y, z]| format!("{before}{x:.6} {y:.6} {z:.6}\n")).collect::<String>()
    };
    let face_lines = |before: &str, first: usize| {
        faces
            .iter()
            .map(|face| face.map(|i| i + first))
            .map(|[a, b, c]| format!("{before} {a} {b} {c}\n"))
            .collect::<String>()
    };
    let ply = |form: &str| {
        let vertex = format!(
            "element vertex {}\nproperty float x\nproperty float y\nproperty float z",
            points.len()
        );
        format!(
            "ply\nformat {form} 1.0\n{vertex}\nelement face {}\nproperty list uchar int vertex_indices\nend_header\n",
            faces.len()
        )
    };
    let (mut stl, mut binary_ply) = (vec![0; 80], ply("binary_little_endian").into_bytes());
    stl.extend((faces.len() as u32).to_le_bytes());
    binary_ply.extend(points.as_flattened().iter().flat_map(|x| x.to_le_bytes()));
    for face in &faces {
        stl.extend(
            [0; 12]
                .into_iter()
                .chain(face.iter().flat_map(|&i| points[i]).flat_map(f32::to_le_bytes))
                .chain([0; 2]),
        );
        binary_ply
            .extend([3].into_iter().chain(face.iter().flat_map(|&i| (i as u32).to_le_bytes())));
    }
    let vertices: String = points.iter().map(|[x, y, _]| format!("10\n{x}\n20\n{y}\n")).collect();
    vec![
        ("table", lines("").into()),
        ("table, decimal commas", lines("").replace(' ', ";").replace('.', ",").into()),
        ("JSON array", format!("{points:?}").into()),
        ("binary STL", stl),
        ("binary PLY", binary_ply),
        ("text PLY", (ply("ascii") + &lines("") + &face_lines("3", 0)).into()),
        ("OBJ", (lines("v ") + &face_lines("f", 1)).into()),
        (
            "DXF polyline",
            format!("0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n{vertices}0\nENDSEC\n0\nEOF\n").into(),
        ),
    ]
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut out, mut is_linear) = (io::stdout(), true);
    writeln!(out, "{:24}{:>8}{:>8}  over a peer", "file", "seconds", "growth")?;
    for ((name, large), (_, small)) in files(SIDE).into_iter().zip(files(SIDE / 3)) {
        let read = |bytes: &[u8]| Data::parse(bytes, &ReadOptions::default());
        read(&large)?;
        let seconds = time(|| read(&large));
        let growth = seconds / time(|| read(&small));
        is_linear &= growth <= MOST_GROWTH;
        let words = || {
            String::from_utf8_lossy(&large)
                .split([' ', ';', '\n'])
                .filter_map(|word| word.parse().ok())
                .collect::<Vec<f64>>()
        };
        let peer = match name {
            "binary STL" => format!(
                "{:.1}, stl_io",
                seconds / time(|| stl_io::read_stl(&mut Cursor::new(&large)))
            ),
            "table" | "text PLY" | "OBJ" => {
                format!("{:.1}, a loop that only splits and parses", seconds / time(words))
            }
            _ => String::new(),
        };
        writeln!(out, "{name:24}{seconds:8.2}{growth:8.1}  {peer}")?;
    }
    if is_linear { Ok(()) } else { Err("a reader grows faster than its file".into()) }
}
