//! Parameters of a periodic curve that are given in another period than the export's.

use proxcurve::{Curve, ErrorKind};

use super::judge::within;
use crate::common::assert_refused;

#[test]
fn a_kept_parameter_moves_by_whole_periods_into_the_range() {
    let points = [0.0, 0.0, 2.0, -1.0, 4.0, 1.0, 3.0, 3.0, 0.0, 2.0];
    let mut ring = Curve::new_periodic(&points, 2, 3, None).unwrap();
    ring.set_gamma(0.5).unwrap();
    let export = |keep: &[f64]| {
        let mut options = within(1e-3);
        options.keep = keep.to_vec();
        ring.to_bspline(Some((0.75, 1.5)), &options).map(|exported| exported.bspline)
    };
    let moved = export(&[-3.1875, 0.3125]).unwrap();
    assert_eq!(moved.to_json(), export(&[0.8125, 1.3125]).unwrap().to_json());
    assert_refused(export(&[1.0, 2.625]), ErrorKind::Argument, Some(1), "outside the range");
}
