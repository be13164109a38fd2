//! Crossings and touches whose places are known.

use proxcurve::{Contact, Curve};

use super::judge::*;
use crate::common::{case_curve, cases, numbers};

fn axis() -> Curve {
    bezier(&[[-2.0, 0.0], [2.0, 0.0]])
}

#[test]
fn the_cases_that_other_libraries_got_wrong() {
    for case in cases("intersect") {
        let [a, b] = ["curve", "other"].map(|key| case_curve(&case[key]).unwrap());
        let contact =
            if case["id"] == "intersect-tangent-quadratics" { touching } else { crossing };
        let expected = match case["expect"].as_str() {
            Some(_) => vec![overlap([0.0, 1.0], [0.0, 1.0])],
            None => {
                numbers(&case["expect"]).chunks(2).map(|pair| contact(pair[0], pair[1])).collect()
            }
        };
        assert_hits(&a.intersect(&b, None).unwrap(), &expected, 1e-13);
        assert_meet(&a, &b, &expected);
    }
    for case in cases("self_intersect") {
        let expected: Vec<_> =
            numbers(&case["expect"]).chunks(2).map(|pair| crossing(pair[0], pair[1])).collect();
        assert_meets_itself(&case_curve(&case["curve"]).unwrap(), &expected);
    }
}

#[test]
fn two_cubics_cross_nine_times() {
    let wave = bezier(&[[-1.0, -1.0], [-0.3, 6.0], [0.3, -6.0], [1.0, 1.0]]);
    let turned = moved(&wave, std::f64::consts::FRAC_PI_2, 1.0, [0.0; 2]);
    let hits = wave.intersect(&turned, None).unwrap();
    assert_true(&wave, &turned, &hits, 1e-13);
    assert_eq!(hits.iter().filter(|hit| hit.contact == Contact::Crossing).count(), 9);
}

#[test]
fn a_hit_at_ends_or_joints_counts_once() {
    let zigzag =
        polyline(&[[-1.0, 1.0], [-0.5, 0.0], [0.0, -1.0], [0.5, 0.0], [1.0, -1.0], [2.0, 0.0]]);
    assert_meet(
        &zigzag,
        &axis(),
        &[crossing(1.0, 0.375), crossing(3.0, 0.625), crossing(5.0, 1.0)],
    );
    assert_meets_level(&zigzag, 0.0, &[crossing(1.0, 0.0), crossing(3.0, 0.0), crossing(5.0, 0.0)]);
    let peak = polyline(&[[0.0, 3.0], [0.5, 0.0], [0.6, 1.0]]);
    assert_meet(&zigzag, &peak, &[crossing(3.0, 1.0)]);
    assert_meet(&axis(), &bezier(&[[2.0, 0.0], [5.0, 0.0]]), &[touching(1.0, 0.0)]);
    assert_meet(&axis(), &bezier(&[[4.0, 1.0], [3.0, 0.0], [2.0, 0.0]]), &[touching(1.0, 1.0)]);
    assert_meet(&axis(), &bezier(&[[0.0, 1.0], [1.0, 0.0], [2.0, 0.0]]), &[touching(1.0, 1.0)]);
}

#[test]
fn a_hit_where_the_speed_is_zero() {
    let stub = bezier(&[[0.0, 0.0], [0.0, 0.0], [0.0, 0.0], [1.0, 1.0], [1.0, 3.0]]);
    assert_meet(&stub, &axis(), &[crossing(0.0, 0.5)]);
    assert_meets_level(&stub, 0.0, &[crossing(0.0, 0.0)]);
    let mut ramp = bezier(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [1.0, 3.0]]);
    assert_hits(&ramp.intersect(&axis(), None).unwrap(), &[touching(0.0, 0.5)], 1e-9);
    ramp.set_gamma(0.5).unwrap();
    assert_hits(&ramp.intersect(&axis(), None).unwrap(), &[touching(0.0, 0.5)], 1e-5);
    let cusp = bezier(&[[0.0, -0.75], [1.0, 0.25], [0.0, 0.25], [1.0, -0.75]]);
    assert_hits(&cusp.intersect(&axis(), None).unwrap(), &[crossing(0.5, 0.625)], 1e-6);
    let pause = polyline(&[[0.0, 1.0], [0.0, 0.0], [0.0, 0.0], [0.0, 0.0], [0.0, -1.0]]);
    assert_eq!(pause.intersect(&axis(), None).unwrap().len(), 1);
    assert_meets_itself(&pause, &[]);
}

#[test]
fn a_curve_that_is_a_point() {
    let dot = bezier(&[[1.0, 0.0]; 4]);
    assert_meet(&dot, &axis(), &[touching(0.0, 0.75)]);
    assert_meet(&dot, &dot, &[touching(0.0, 0.0)]);
    assert_meet(&dot, &bezier(&[[1.0, 0.01]; 2]), &[]);
    assert_meets_itself(&dot, &[]);
    assert_meets_level(&dot, 0.0, &[touching(0.0, 0.0)]);
}

#[test]
fn circles_meet_once_at_a_seam() {
    for is_periodic in [false, true] {
        let unit = circle([0.0; 2], 1.0, is_periodic);
        let ring = |x: f64, radius: f64| circle([x, 0.0], radius, is_periodic);
        assert_hits(
            &unit.intersect(&axis(), None).unwrap(),
            &[crossing(0.0, 0.75), crossing(2.0, 0.25)],
            1e-11,
        );
        let hits = unit.intersect_plane(&[1.0, 5.0], &[-3.0, 0.0], None).unwrap();
        assert_hits(&hits, &[touching(0.0, 0.0)], 1e-8);
        assert_hits(&unit.intersect(&ring(0.5, 0.5), None).unwrap(), &[touching(0.0, 0.0)], 1e-8);
        assert_hits(
            &unit.intersect(&ring(-0.001, 0.999), None).unwrap(),
            &[touching(2.0, 2.0)],
            1e-6,
        );
        assert_hits(&unit.intersect(&ring(3.0, 2.0), None).unwrap(), &[touching(0.0, 2.0)], 1e-8);
        assert_meet(&unit, &ring(0.0, 0.999), &[]);
        assert_meets_itself(&unit, &[touching(0.0, 4.0)][usize::from(is_periodic)..]);
    }
}

#[test]
fn a_periodic_curve_that_crosses_itself_on_its_seam() {
    let eight = [[0.0, 0.0], [1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
    let curve = Curve::new_periodic(eight.as_flattened(), 2, 1, None).unwrap();
    assert_hits(&curve.intersect_self(None).unwrap(), &[crossing(0.0, 0.5)], 1e-12);
}

#[test]
fn a_flat_touch_is_one_point_and_no_overlap() {
    for power in 2..=8 {
        // Rounding hides a slope of 1e-15.
        let accuracy = 2.0 * 1e-14_f64.powf(1.0 / (power - 1) as f64);
        for tolerance in [1e-12, 1e-9, 1e-6, 1e-3].into_iter().take(if power <= 5 { 4 } else { 2 })
        {
            let curve = moved(&power_curve(power), 0.0, 1.0, [0.3, 0.0]);
            assert_hits(
                &curve.intersect(&axis(), Some(tolerance)).unwrap(),
                &[touching(0.5, 0.575)],
                accuracy,
            );
            let hits = curve.intersect_plane(&[0.0; 2], &[0.0, 1.0], Some(tolerance)).unwrap();
            assert_hits(&hits, &[touching(0.5, 0.0)], accuracy);
        }
    }
}

#[test]
fn a_touch_that_lasts_for_over_a_tenth_of_the_size_is_an_overlap() {
    let half = 1e-6_f64.powf(1.0 / 8.0);
    let hits = power_curve(8).intersect(&axis(), Some(1e-6)).unwrap();
    assert_hits(
        &hits,
        &[overlap([0.5 - half / 2.0, 0.5 + half / 2.0], [0.5 - half / 4.0, 0.5 + half / 4.0])],
        1e-5,
    );
}

#[test]
fn the_tolerance_decides_between_none_one_and_two() {
    for tolerance in [1e-10, 1e-6, 1e-3] {
        let hits_at = |height: f64| {
            let parabola = moved(&power_curve(2), 0.0, 1.0, [0.0, height * tolerance]);
            let with_line = parabola.intersect(&axis(), Some(tolerance)).unwrap();
            let with_plane =
                parabola.intersect_plane(&[0.0; 2], &[0.0, 1.0], Some(tolerance)).unwrap();
            assert_eq!(with_line.len(), with_plane.len());
            with_line
        };
        assert_hits(&hits_at(1.01), &[], 0.0);
        assert_hits(&hits_at(0.99), &[touching(0.5, 0.5)], 1e-12);
        assert_hits(&hits_at(-0.99), &[touching(0.5, 0.5)], 1e-12);
        let x = (1.5 * tolerance).sqrt();
        assert_hits(&hits_at(-1.5), &[-x, x].map(|x| crossing(0.5 + x / 2.0, 0.5 + x / 4.0)), 1e-9);
    }
}

#[test]
fn a_shallow_crossing_is_a_crossing() {
    for slope in [1e-1, 1e-3, 1e-5, 1e-6] {
        let line = bezier(&[[-1.0, -slope], [3.0, 3.0 * slope]]);
        assert_hits(&axis().intersect(&line, None).unwrap(), &[crossing(0.5, 0.25)], 1e-14 / slope);
    }
}

#[test]
fn a_narrow_bump_of_high_degree_is_not_missed() {
    for degree in [24, 100, 400] {
        let point = |i: usize| [i as f64 / degree as f64, if i == degree / 4 { 1e-4 } else { 0.0 }];
        let bump = bezier(&(0..=degree).map(point).collect::<Vec<_>>());
        let hits = bump.intersect_plane(&[0.0, 1e-6], &[0.0, 1.0], None).unwrap();
        assert_eq!(hits.len(), 2, "{degree}: {hits:?}");
        let line = bezier(&[[0.0, 1e-6], [1.0, 1e-6]]);
        assert_eq!(line.intersect(&bump, None).unwrap().len(), 2, "{degree}");
    }
}

#[test]
fn curves_in_space_meet_only_within_the_tolerance() {
    let arch = bezier(&[[-1.0, 0.0, -1.0], [0.0, 0.0, 1.0], [1.0, 0.0, -1.0]]);
    for (across, contact) in [(1.0, crossing as fn(f64, f64) -> Expected), (0.0, touching)] {
        let bar = |z: f64| bezier(&[[-1.0, -across, z], [3.0, 3.0 * across, z]]);
        assert_hits(&arch.intersect(&bar(0.0), None).unwrap(), &[contact(0.5, 0.25)], 1e-12);
        assert_hits(
            &arch.intersect(&bar(0.9e-6), Some(1e-6)).unwrap(),
            &[contact(0.5, 0.25)],
            1e-9,
        );
        assert_hits(&arch.intersect(&bar(1.1e-6), Some(1e-6)).unwrap(), &[], 0.0);
    }
}

#[test]
fn a_tiny_curve_meets_a_huge_one_and_odd_domains_do_no_harm() {
    let ring = circle([0.0; 2], 1e-6, true);
    assert_hits(
        &ring.intersect(&axis(), None).unwrap(),
        &[crossing(0.0, 0.5), crossing(2.0, 0.5)],
        1e-6,
    );
    for (start, end) in [(0.0, 1e-90), (0.0, 1e90), (1e9, 1e9 + 1.0)] {
        let knots = [start, start, start, end, end, end];
        let curve =
            Curve::new_bspline(&[0.0, -1.0, 1.0, 0.0, 0.0, 2.0], 2, 2, Some(&knots)).unwrap();
        let hits = curve.intersect(&axis(), None).unwrap();
        assert_eq!(hits.len(), 1);
        assert!(((hits[0].t - start) / (end - start) - (2.0_f64.sqrt() - 1.0)).abs() < 1e-6);
    }
}

#[test]
fn a_cusp_is_no_hit_but_the_smallest_visible_loop_is() {
    let cubic = |reach: f64| bezier(&[[0.0, 0.0], [1.0 + reach, 1.0], [-reach, 1.0], [1.0, 0.0]]);
    for tolerance in [1e-12, 1e-9, 1e-6, 1e-3, 0.05] {
        for cut in [0.0, 0.123, 0.4] {
            assert_hits(
                &cubic(0.0).trim(cut, 1.0).unwrap().intersect_self(Some(tolerance)).unwrap(),
                &[],
                0.0,
            );
        }
    }
    let reach = 1e-4_f64;
    let half = (0.75 * reach / (2.0 + 3.0 * reach)).sqrt();
    assert_hits(
        &cubic(reach).intersect_self(None).unwrap(),
        &[crossing(0.5 - half, 0.5 + half)],
        1e-9,
    );
    assert_hits(&cubic(reach).intersect_self(Some(1e-4)).unwrap(), &[], 0.0);
}

#[test]
fn an_edit_is_seen_by_the_next_query() {
    let mut arch = bezier(&[[-1.0, -1.0], [0.0, 0.5], [1.0, -1.0]]);
    assert_eq!(arch.intersect(&axis(), None).unwrap().len(), 0);
    arch.set_gamma(0.01).unwrap();
    assert_eq!(arch.intersect(&axis(), None).unwrap().len(), 2);
}
