//! No damage to a file of any format gives a panic, or a number that is not finite.

use proxcurve::io::{Data, ReadOptions};

use super::{drawings, meshes};

const PIECES: [&[u8]; 16] = [
    b"",
    b"0",
    b"-",
    b"9",
    b"\n",
    b" ",
    b"nan",
    b"1e308",
    b"1e-320",
    b"4294967295",
    b"\xff",
    b"\0",
    b"[",
    b"]",
    b",",
    "é".as_bytes(),
];

#[test]
fn any_damage_is_read_or_refused() {
    let binary = meshes::meshes().into_iter().chain(meshes::clouds()).map(|(_, bytes)| bytes);
    let others = [
        "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n",
        "array([[[0, 0, 1], [0, 1, 2]], [[1, 0, 3], [1, 1, 4]]])",
        r#"{"points": [{"x": 1, "y": 2}], "units": "mm"}"#,
        ",0,1,2,3,4\n0,1,2,3,4,5.5\n1,2,3,4,5,6\n2,3,4,5,6,7\n",
        "2\nx [mm] y [mm] z\n1 2 3\n4 5 6\n",
    ];
    let files = binary.chain(drawings::samples().map(Vec::from)).chain(others.map(Vec::from));
    let mut random = fastrand::Rng::with_seed(13);
    for file in files {
        let read = |bytes: &[u8]| Data::parse(bytes, &ReadOptions::default());
        read(&file).unwrap();
        let mut refused = 0;
        for _ in 0..2000 {
            let mut bytes = file.clone();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..=bytes.len());
                let end = bytes.len().min(at + random.usize(..4));
                bytes.splice(at..end, PIECES[random.usize(..PIECES.len())].iter().copied());
            }
            let Ok(data) = read(&bytes).inspect_err(|_| refused += 1) else { continue };
            let curves = data.curves.iter().flat_map(|curve| curve.points());
            assert!(data.points.iter().chain(curves).all(|x| x.is_finite()), "{bytes:?}");
            assert!(data.triangles.iter().all(|&index| (index as usize) < data.point_count()));
        }
        assert!(refused > 200, "{}", String::from_utf8_lossy(&file));
    }
}
