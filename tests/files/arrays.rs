//! Nested brackets, and Esri's grids.

use proxcurve::io::Unit;

use super::judge::{options, read, read_with, refuses};

#[test]
fn every_language_prints_the_same_points() {
    for text in [
        "[[0.5, -2], [1e3, 4], [7, 8]]",
        "[\n  [\n    0.5,\n    -2\n  ],\n  [1000, 4],\n  [\"7\", 8]\n]\n",
        "array([[ 5.e-01, -2.e+00],\n       [ 1.e+03,  4.e+00],\n       [ 7.e+00,  8.e+00]], dtype=float32)",
        "Rib (inner)\n>>> print(p)\n[[ 0.5 -2. ]\n [1000. 4. ]\n [ 7.   8. ]]\n3 points",
        "points = [(0.5, -2), (1000, 4), (7, 8),]",
        "[(np.float64(0.5), np.float64(-2.0)), (1000, 4), (7, 8)]",
        "[array([0.5, -2.]), array([1000., 4.]), array([7., 8.])]",
        "((0.5, -2), (1000, 4), (7, 8))",
        "{{0.5, -2}, {1000, 4}, {7, 8}}",
        "[[[0.5, -2]], [[1000, 4]], [[7, 8]]]",
        "[[[0.5, -2], [1000, 4], [7, 8]]]",
        r#"[{"x": 0.5, "y": -2}, {"y": 4, "x": 1000, "id": "b"}, {"X": 7, "Y": 8}]"#,
        r#"{"name": "rib", "points": [[0.5, -2], [1000, 4], [7, 8]], "after": [[1, 2]]}"#,
        r#"{"type": "LineString", "coordinates": [[0.5, -2], [1000, 4], [7, 8]]}"#,
    ] {
        let data = read(text);
        assert_eq!(
            (&data.points[..], data.dimension),
            (&[0.5, -2.0, 1e3, 4.0, 7.0, 8.0][..], 2),
            "{text}"
        );
    }
    assert_eq!(read(r#"{"units": "in", "points": [{"x": 1, "y": 2}]}"#).units, Some(Unit::Inch));
}

#[test]
fn a_saved_shape_is_no_array_whatever_the_order_of_its_keys() {
    let points = vec![[0.25, 0.5]; 2000];
    let saved = read(format!(
        r#"{{"points": {points:?}, "format": "proxcurve", "version": 1, "type": "curve"}}"#
    ));
    assert!(saved.points.is_empty() && saved.curves[0].point_count() == 2000);
}

#[test]
fn an_array_of_rows_is_a_grid() {
    let data =
        read("[[[0, 0, 1], [0, 1, null]], [[1, 0, 3], [1, 1, 4]], [[2, 0, nan], [2, 1, 6]]]");
    let grid = data.grid.unwrap();
    assert_eq!((grid.row_length, &grid.weights[..]), (2, &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0][..]));
    let heights = "[[1 2 3 4 5]\n [2 3 4 5 6]\n [3 4 5 6 8]]";
    assert_eq!(read(heights).points[42..], [4.0, 2.0, 8.0]);
    let columns = options(|o| o.columns = Some(vec!["5".into(), "1".into()]));
    assert_eq!(read_with(heights, &columns).points, [5.0, 1.0, 6.0, 2.0, 8.0, 3.0]);
}

#[test]
fn a_damaged_array_is_refused_by_line() {
    refuses("[[0 1]\n [2 3]\n ...\n [8 9]]", &["line 3", "NumPy left"]);
    refuses("[[0, 1],\n [2, 3, 4]]", &["line 2", "list of 3"]);
    refuses("[[0, 1],\n [2, 3O]]", &["line 2", "3O"]);
    refuses("[[0, 1],\n 2]", &["line 2"]);
    refuses("[[0, 1], [2, 3]", &["cut off"]);
    refuses("[[0, 1]]\n[[2, 3]]", &["line 2", "second array"]);
    refuses("[[0, 1], [2, inf]]", &["point 2", "inf"]);
    refuses("[".repeat(100_000), &["too deeply"]);
    refuses("[[]]", &["no points"]);
    refuses(r#"{"x": [0, 1], "y": [2, 3]}"#, &["points"]);
}

const TERRAIN: &str =
    "NCOLS 3\nnrows 2\nxllcorner 500000\nyllcorner 4100000\ncellsize 2\nNODATA_value -1\n";

#[test]
fn a_terrain_has_its_heights_at_the_centres_of_its_cells() {
    let points = [
        [500001.0, 4100003.0, 7.5],
        [500005.0, 4100003.0, 9.0],
        [500001.0, 4100001.0, 1.0],
        [500003.0, 4100001.0, 2.0],
        [500005.0, 4100001.0, 3.0],
    ];
    let centred = TERRAIN
        .replace("corner 500000", "center 500001")
        .replace("corner 4100000", "center 4100001");
    let least =
        TERRAIN.replace("-1", "-3.4028234663852886e+38").replace("cellsize 2", "dx 2\ndy 2,0");
    for file in [
        format!("{TERRAIN}7.5 -1 9\n1 2 3\n"),
        format!("{centred}7,5 -1,0\n9 1\n2 3"),
        format!("{least} 7.5 -3.402823e+38 9\r\n 1 2 3\r\n"),
    ] {
        let data = read(file);
        assert_eq!(data.points, points.as_flattened());
        assert_eq!(data.grid.unwrap().weights, [1.0, 0.0, 1.0, 1.0, 1.0, 1.0]);
    }
    refuses(format!("{TERRAIN}7.5 -1 9\n1 2"), &["cut off", "3 x 2", "has 5"]);
    refuses(format!("{TERRAIN}7.5 -1 9\n1 2 3\n4 5 6"), &["line 9", "3 x 2"]);
    refuses(TERRAIN.replace("nrows 2", "nrows 4000000000"), &["more than the file can hold"]);
}
