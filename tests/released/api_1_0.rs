//! Every public Rust item of release 1.0, with its type. Never edit it: it has to keep compiling.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;

use proxcurve::*;

const _: usize = MAX_BEZIER_DEGREE;
const _: f64 = MAX_COORDINATE;
const _: usize = MAX_EXPORT_POINTS;
const _: usize = MAX_EXPORT_SAMPLES;
const _: usize = MAX_FIT_BEZIER_POINTS;
const _: usize = MAX_FIT_CONSTRAINTS;
const _: usize = MAX_FIT_SPLINE_POINTS;
const _: usize = MAX_JSON_LENGTH;
const _: f64 = MAX_KNOT;
const _: usize = MAX_ORDER;
const _: usize = MAX_POINTS;
const _: usize = MAX_SPLINE_DEGREE;
const _: usize = MAX_SURFACE_FIT_ACTING_POINTS;
const _: usize = MAX_SURFACE_FIT_POINTS;
const _: f64 = MAX_WEIGHT_RATIO;
const _: f64 = MIN_ANGLE;
const _: f64 = MIN_FOOTPOINT_GAP;
const _: f64 = MIN_KNOT_GAP;

fn functions<'a>(_: &'a ()) {
    let _: fn(usize, u32) -> Result<f64> = gamma_for_mu;
    let _: fn(usize) -> Axis<'a> = Axis::bezier;
    let _: fn(usize, usize, Option<&'a [f64]>) -> Axis<'a> = Axis::bspline;
    let _: fn(usize, usize, Option<&'a [f64]>) -> Axis<'a> = Axis::periodic;
    let _: fn(&[f64], usize) -> Result<Curve> = Curve::interpolate_chain;
    let _: fn(&[f64], usize, f64, f64) -> Result<Curve> = Curve::interpolate_cubic;
    let _: fn(&[f64], usize, Option<&[f64]>, SplineKind, &[f64]) -> Result<Curve> =
        Curve::interpolate_spline;
    let _: fn(&Curve, &Curve, usize, usize, &DisplaceOptions) -> Result<Curve> = Curve::displace;
    let _: fn(&[f64], usize, Option<&[f64]>, f64) -> Result<Curve> = Curve::interpolate;
    let _: fn(&Curve, Option<(f64, f64)>, &BsplineOptions) -> Result<Exported<Curve>> =
        Curve::to_bspline;
    let _: fn(&Curve, &[f64]) -> Result<Conditioning> = Curve::conditioning;
    let _: fn(&mut Curve, usize, &[f64]) -> Result<()> = Curve::set_points;
    let _: fn(&mut Curve, usize, usize, &[f64]) -> Result<()> = Curve::splice_points;
    let _: fn(&mut Curve, f64) -> Result<usize> = Curve::insert_on_chord;
    let _: fn(&mut Curve) -> Result<()> = Curve::reverse;
    let _: fn(&mut Curve, &[f64]) -> Result<()> = Curve::transform;
    let _: fn(&mut Curve) -> Result<()> = Curve::expand;
    let _: fn(&mut Curve, End, usize, &[f64]) -> Result<()> = Curve::set_end;
    let _: fn(&Curve, f64) -> Result<[f64; 3]> = Curve::point;
    let _: fn(&Curve, f64, usize, &mut [f64]) -> Result<()> = Curve::evaluate;
    let _: fn(&Curve, f64, usize, &mut [f64]) -> Result<()> = Curve::evaluate_left;
    let _: fn(&Curve, &[f64], usize, &mut [f64]) -> Result<()> = Curve::evaluate_many;
    let _: fn(&Curve, &[f64], usize, &mut [f64]) -> Result<()> = Curve::basis;
    let _: fn(&mut Curve, usize) -> Result<()> = Curve::elevate;
    let _: fn(&mut Curve, f64, usize) -> Result<()> = Curve::insert_knot;
    let _: fn(&Curve, f64, f64) -> Result<Curve> = Curve::trim;
    let _: fn(&Curve, f64) -> Result<(Curve, Curve)> = Curve::split;
    let _: fn(&Curve, f64) -> Result<Frame> = Curve::frame;
    let _: fn(&Curve) -> usize = Curve::dimension;
    let _: fn(&Curve) -> usize = Curve::point_count;
    let _: fn(&Curve) -> &[f64] = Curve::points;
    let _: fn(&Curve) -> (f64, f64) = Curve::domain;
    let _: fn(&Curve) -> Base = Curve::base;
    let _: fn(&Curve) -> usize = Curve::degree;
    let _: fn(&Curve) -> f64 = Curve::gamma;
    let _: fn(&Curve) -> Result<Vec<f64>> = Curve::gammas;
    let _: fn(&Curve) -> u32 = Curve::mu;
    let _: fn(&Curve) -> Result<Vec<u32>> = Curve::mus;
    let _: fn(&Curve) -> Option<Refinement> = Curve::refinement;
    let _: fn(&Curve) -> Result<Vec<f64>> = Curve::weights;
    let _: fn(&Curve) -> Result<Vec<f64>> = Curve::footpoints;
    let _: fn(&Curve) -> Result<Vec<f64>> = Curve::knots;
    let _: fn(&Curve) -> Result<Vec<(f64, usize)>> = Curve::distinct_knots;
    let _: fn(&Curve) -> usize = Curve::inserted_count;
    let _: fn(&Curve) -> bool = Curve::is_rational;
    let _: fn(&Curve) -> bool = Curve::is_plain;
    let _: fn(&Curve) -> Option<usize> = Curve::continuity;
    let _: fn(&Curve, usize) -> Result<Vec<f64>> = Curve::breaks;
    let _: fn(&mut Curve, f64) -> Result<()> = Curve::set_gamma;
    let _: fn(&mut Curve, &[f64]) -> Result<()> = Curve::set_gammas;
    let _: fn(&mut Curve, u32) -> Result<()> = Curve::set_mu;
    let _: fn(&mut Curve, &[u32]) -> Result<()> = Curve::set_mus;
    let _: fn(&mut Curve, f64, u32) -> Result<()> = Curve::set_refinement;
    let _: fn(&mut Curve, Option<&[f64]>) -> Result<()> = Curve::set_weights;
    let _: fn(&mut Curve, f64) -> Result<()> = Curve::set_toric_weights;
    let _: fn(&mut Curve, Option<&[f64]>) -> Result<()> = Curve::set_footpoints;
    let _: fn(&[f64], usize) -> Result<Curve> = Curve::new;
    let _: fn(&[f64], usize, usize, Option<&[f64]>) -> Result<Curve> = Curve::new_bspline;
    let _: fn(&[f64], usize, usize, Option<&[f64]>) -> Result<Curve> = Curve::new_periodic;
    let _: fn(&[f64], usize, &FitOptions<'_>) -> Result<CurveFit> = Curve::fit;
    let _: fn(&Curve, Option<(f64, f64)>) -> Result<Bounds> = Curve::bounds;
    let _: fn(&Curve, Option<(f64, f64)>, &[f64]) -> Result<Closest> = Curve::closest;
    let _: fn(
        &Curve,
        Option<(f64, f64)>,
        &[f64],
        Option<&mut [f64]>,
        Option<&mut [f64]>,
    ) -> Result<()> = Curve::closest_many;
    let _: fn(&Curve, Option<(f64, f64)>, Option<f64>) -> Result<f64> = Curve::length;
    let _: fn(&Curve, &[f64], Option<f64>, &mut [f64]) -> Result<()> = Curve::parameters_at_lengths;
    let _: fn(&Curve, Option<(f64, f64)>, f64, Option<f64>) -> Result<Mesh> = Curve::tessellate;
    let _: fn(&Curve, &Curve, Option<f64>) -> Result<Vec<Intersection>> = Curve::intersect;
    let _: fn(&Curve, Option<f64>) -> Result<Vec<Intersection>> = Curve::intersect_self;
    let _: fn(&Curve, &[f64], &[f64], Option<f64>) -> Result<Vec<Intersection>> =
        Curve::intersect_plane;
    let _: fn(&'a str) -> Result<Curve> = Curve::from_json;
    let _: fn(&Curve) -> Result<String> = Curve::to_json;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> Option<usize> = Error::index;
    let _: fn(&Error) -> &str = Error::message;
    let _: fn(&Mesh) -> usize = Mesh::dimension;
    let _: fn(&Mesh) -> usize = Mesh::vertex_count;
    let _: fn(&Mesh) -> usize = Mesh::triangle_count;
    let _: fn(&Mesh) -> &[f64] = Mesh::points;
    let _: fn(&Mesh) -> &[f64] = Mesh::parameters;
    let _: fn(&Mesh) -> &[f64] = Mesh::normals;
    let _: fn(&Mesh) -> &[u32] = Mesh::triangles;
    let _: fn(&'a (dyn Fn(FitProgress) -> ControlFlow<()> + Sync)) -> ProgressCallback<'a> =
        ProgressCallback::new;
    let _: fn(&[f64], [f64; 2], &[[f64; 2]]) -> Result<Surface> = Surface::interpolate_bicubic;
    let _: fn(&Surface, &BsplineOptions) -> Result<Exported<Surface>> = Surface::to_bspline;
    let _: fn(&[f64], &SurfaceFitOptions<'_>) -> Result<SurfaceFit> = Surface::fit;
    let _: fn(&Surface) -> Result<Bounds> = Surface::bounds;
    let _: fn(&Surface, &[f64]) -> Result<SurfaceClosest> = Surface::closest;
    let _: fn(&Surface, &[f64], Option<&mut [f64]>, Option<&mut [f64]>) -> Result<()> =
        Surface::closest_many;
    let _: fn(&Surface, f64, Option<f64>) -> Result<Mesh> = Surface::tessellate;
    let _: fn(&'a str) -> Result<Surface> = Surface::from_json;
    let _: fn(&Surface) -> Result<String> = Surface::to_json;
    let _: fn(&mut Surface, f64, f64) -> Result<()> = Surface::set_gamma;
    let _: fn(&mut Surface, u32, u32) -> Result<()> = Surface::set_mu;
    let _: fn(&mut Surface, Option<&[f64]>) -> Result<()> = Surface::set_weights;
    let _: fn(&mut Surface, usize, &[f64]) -> Result<()> = Surface::set_points;
    let _: fn(&mut Surface, &[f64]) -> Result<()> = Surface::transform;
    let _: fn(&Surface, f64, f64) -> Result<[f64; 3]> = Surface::point;
    let _: fn(&Surface, f64, f64, usize, &mut [f64]) -> Result<()> = Surface::evaluate;
    let _: fn(&Surface, &[f64], usize, &mut [f64]) -> Result<()> = Surface::evaluate_many;
    let _: fn(&Surface, &[f64], &[f64], usize, &mut [f64]) -> Result<()> = Surface::evaluate_grid;
    let _: fn(&Surface, f64, f64) -> Result<SurfaceFrame> = Surface::frame;
    let _: fn(&Surface, Direction, f64) -> Result<Curve> = Surface::isocurve;
    let _: fn(&Surface) -> [usize; 2] = Surface::point_count;
    let _: fn(&Surface) -> &[f64] = Surface::points;
    let _: fn(&Surface) -> Result<Vec<f64>> = Surface::weights;
    let _: fn(&Surface) -> [(f64, f64); 2] = Surface::domain;
    let _: fn(&Surface) -> [Base; 2] = Surface::base;
    let _: fn(&Surface) -> [usize; 2] = Surface::degree;
    let _: fn(&Surface) -> [f64; 2] = Surface::gamma;
    let _: fn(&Surface) -> [u32; 2] = Surface::mu;
    let _: fn(&Surface) -> [Option<usize>; 2] = Surface::continuity;
    let _: fn(&Surface, Direction) -> Result<Vec<f64>> = Surface::knots;
    let _: fn(&Surface, Direction) -> Result<Vec<(f64, usize)>> = Surface::distinct_knots;
    let _: fn(&Surface) -> bool = Surface::is_rational;
    let _: fn(&Surface) -> bool = Surface::is_plain;
    let _: fn(&[f64], usize, usize) -> Result<Surface> = Surface::new;
    let _: fn(&[f64], Axis<'_>, Axis<'_>) -> Result<Surface> = Surface::new_bspline;
}

fn fields_and_variants<'a>(_: &'a ()) {
    let _: [Base; 3] = [Base::Bezier, Base::Bspline, Base::Periodic];
    let _: [Constraint; 4] = [
        Constraint::Point { index: 0_usize },
        Constraint::Tangent { index: 0_usize, tangent: [0_f64; 3] },
        Constraint::Curvature { index: 0_usize, tangent: [0_f64; 3], curvature: [0_f64; 3] },
        Constraint::Corner { index: 0_usize },
    ];
    let _: [Contact; 3] = [Contact::Crossing, Contact::Touching, Contact::Overlap];
    let _: [Direction; 2] = [Direction::U, Direction::V];
    let _: [End; 2] = [End::Start, End::Finish];
    let _: [ErrorKind; 9] = [
        ErrorKind::Argument,
        ErrorKind::Buffer,
        ErrorKind::Limit,
        ErrorKind::Degenerate,
        ErrorKind::Tolerance,
        ErrorKind::Unsupported,
        ErrorKind::Format,
        ErrorKind::Cancelled,
        ErrorKind::Memory,
    ];
    let _: [FitMethod; 3] = [FitMethod::Joint, FitMethod::Alternating, FitMethod::Linear];
    let _: [Spacing; 4] = [Spacing::Auto, Spacing::Chord, Spacing::Centripetal, Spacing::Uniform];
    let _: [SplineKind; 4] =
        [SplineKind::Natural, SplineKind::Clamped, SplineKind::Hermite, SplineKind::Periodic];
    let _ = |value: Bounds| {
        let _: [f64; 3] = value.min;
        let _: [f64; 3] = value.max;
    };
    let _ = |value: BsplineOptions| {
        let _: Option<f64> = value.tolerance;
        let _: Option<usize> = value.max_points;
        let _: Vec<f64> = value.keep;
        let _: Option<usize> = value.max_degree;
        let _: Option<usize> = value.max_multiplicity;
        let _: bool = value.keep_periodic;
        let _: bool = value.no_weights;
    };
    let _ = |value: Closest| {
        let _: f64 = value.parameter;
        let _: f64 = value.distance;
    };
    let _ = |value: Conditioning| {
        let _: f64 = value.condition;
        let _: f64 = value.inverse_norm;
        let _: Option<f64> = value.eigenvalue_ratio;
    };
    let _ = |value: CurveFit| {
        let _: Curve = value.curve;
        let _: Vec<f64> = value.parameters;
        let _: FitReport = value.report;
    };
    let _ = |value: DisplaceOptions| {
        let _: bool = value.in_hull;
        let _: bool = value.keep_tangents;
    };
    let _ = |value: Exported<Curve>| {
        let _: Curve = value.bspline;
        let _: f64 = value.deviation;
    };
    let _ = |value: FitOptions<'a>| {
        let _: Option<usize> = value.point_count;
        let _: Option<f64> = value.tolerance;
        let _: Option<f64> = value.gamma;
        let _: f64 = value.smoothing;
        let _: Option<f64> = value.corner_angle;
        let _: Option<&'a [f64]> = value.parameters;
        let _: Option<&'a [f64]> = value.weights;
        let _: &'a [Constraint] = value.constraints;
        let _: Option<ProgressCallback<'a>> = value.progress;
        let _: Option<usize> = value.degree;
        let _: Option<u32> = value.mu;
        let _: FitMethod = value.method;
        let _: Spacing = value.spacing;
        let _: bool = value.free_ends;
        let _: bool = value.closed;
        let _: bool = value.local_gamma;
        let _: bool = value.hold_parameters;
        let _: bool = value.best_effort;
        let _: Option<usize> = value.max_iterations;
    };
    let _ = |value: FitProgress| {
        let _: f64 = value.fraction;
        let _: f64 = value.rms_error;
    };
    let _ = |value: FitReport| {
        let _: usize = value.worst_index;
        let _: f64 = value.rms_error;
        let _: f64 = value.max_error;
        let _: f64 = value.max_excursion;
        let _: f64 = value.condition;
        let _: f64 = value.inverse_norm;
        let _: usize = value.iterations;
        let _: bool = value.converged;
    };
    let _ = |value: Frame| {
        let _: [f64; 3] = value.point;
        let _: [f64; 3] = value.tangent;
        let _: [f64; 3] = value.normal;
        let _: [f64; 3] = value.binormal;
        let _: f64 = value.curvature;
        let _: f64 = value.torsion;
    };
    let _ = |value: Intersection| {
        let _: f64 = value.t;
        let _: f64 = value.s;
        let _: f64 = value.t_end;
        let _: f64 = value.s_end;
        let _: Contact = value.contact;
    };
    let _ = |value: Refinement| {
        let _: f64 = value.alpha;
        let _: u32 = value.iterations;
    };
    let _ = |value: SurfaceClosest| {
        let _: [f64; 2] = value.parameter;
        let _: f64 = value.distance;
    };
    let _ = |value: SurfaceFit| {
        let _: Surface = value.surface;
        let _: Vec<f64> = value.parameters;
        let _: FitReport = value.report;
    };
    let _ = |value: SurfaceFitOptions<'a>| {
        let _: [Option<usize>; 2] = value.point_count;
        let _: Option<usize> = value.row_length;
        let _: Option<f64> = value.tolerance;
        let _: [Option<f64>; 2] = value.gamma;
        let _: f64 = value.smoothing;
        let _: Option<&'a [f64]> = value.parameters;
        let _: Option<&'a [f64]> = value.weights;
        let _: Option<ProgressCallback<'a>> = value.progress;
        let _: [Option<usize>; 2] = value.degree;
        let _: FitMethod = value.method;
        let _: bool = value.hold_parameters;
        let _: bool = value.best_effort;
        let _: Option<usize> = value.max_iterations;
    };
    let _ = |value: SurfaceFrame| {
        let _: [f64; 3] = value.point;
        let _: [f64; 3] = value.normal;
        let _: [f64; 3] = value.min_direction;
        let _: [f64; 3] = value.max_direction;
        let _: f64 = value.min_curvature;
        let _: f64 = value.max_curvature;
    };
}

fn traits()
where
    Base: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync,
    Constraint: Clone + Copy + Debug + PartialEq + Send + Sync,
    Contact: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync,
    Direction: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync,
    End: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync,
    ErrorKind: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync,
    FitMethod: Clone + Copy + Debug + Default + Eq + Hash + PartialEq + Send + Sync,
    Spacing: Clone + Copy + Debug + Default + Eq + Hash + PartialEq + Send + Sync,
    SplineKind: Clone + Copy + Debug + Eq + Hash + PartialEq + Send + Sync,
    Axis<'static>: Clone + Copy + Debug + PartialEq + Send + Sync,
    Bounds: Clone + Copy + Debug + PartialEq + Send + Sync,
    BsplineOptions: Clone + Debug + Default + PartialEq + Send + Sync,
    Closest: Clone + Copy + Debug + PartialEq + Send + Sync,
    Conditioning: Clone + Copy + Debug + PartialEq + Send + Sync,
    Curve: Clone + Debug + Send + Sync,
    CurveFit: Clone + Debug + Send + Sync,
    DisplaceOptions: Clone + Copy + Debug + Default + Eq + PartialEq + Send + Sync,
    Error: Clone + Debug + Display + Eq + std::error::Error + PartialEq + Send + Sync,
    Exported<Curve>: Clone + Debug + Send + Sync,
    FitOptions<'static>: Clone + Copy + Debug + Default + Send + Sync,
    FitProgress: Clone + Copy + Debug + Default + PartialEq + Send + Sync,
    FitReport: Clone + Copy + Debug + Default + PartialEq + Send + Sync,
    Frame: Clone + Copy + Debug + PartialEq + Send + Sync,
    Intersection: Clone + Copy + Debug + PartialEq + Send + Sync,
    Mesh: Clone + Debug + PartialEq + Send + Sync,
    ProgressCallback<'static>: Clone + Copy + Debug + Send + Sync,
    Refinement: Clone + Copy + Debug + PartialEq + Send + Sync,
    Surface: Clone + Debug + Send + Sync,
    SurfaceClosest: Clone + Copy + Debug + PartialEq + Send + Sync,
    SurfaceFit: Clone + Debug + Send + Sync,
    SurfaceFitOptions<'static>: Clone + Copy + Debug + Default + Send + Sync,
    SurfaceFrame: Clone + Copy + Debug + PartialEq + Send + Sync,
{
}
