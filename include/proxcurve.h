/* proxcurve: proximity curves and surfaces for CAD. C99 and C++. MIT OR Apache-2.0.
 *
 * Generated from src/ffi by cbindgen. To change it, edit the Rust source and run include/regenerate.
 *
 * A curve of high degree barely follows its control polygon. One dial, gamma (or the multiplicity
 * mu), pulls it as close as you like while it stays smooth. Make a curve with prox_curve_new or
 * prox_curve_fit, turn the dial with prox_curve_set_gamma, read it with prox_curve_evaluate, and hand
 * it to a CAD kernel with prox_curve_to_bspline.
 *
 * Rules that hold for every function
 *
 *   Arguments   The handle comes first, then the inputs, the outputs, and `error`, which may be NULL.
 *               An output must not overlap any other argument. Functions and callbacks are cdecl. A
 *               callback has to return: no longjmp, no exception. Keep the floating-point
 *               environment at its default.
 *   Failure     Any status but PROX_OK. `error` then names the argument, index and value at fault;
 *               success clears it. A failed call changes no handle and sets a handle output to NULL.
 *               Its other outputs mean nothing, unless the function says so.
 *   Ownership   The library copies what it keeps. A handle is yours until you pass it to its _free
 *               function, which accepts NULL.
 *   Points      Packed doubles, `dimension` (1, 2 or 3) to a point, each at most PROX_MAX_COORDINATE
 *               in magnitude. A fixed [3] field has zeros where the curve has no coordinate. The
 *               "size" of a shape is the diagonal of the box round its control points.
 *   Counts      `point_count` counts points, `value_count` doubles, and `count` the elements of the
 *               argument before it. A pointer to no elements may be NULL.
 *   Buffers     `capacity` counts elements of the pointer's type, and too few is PROX_ERROR_BUFFER.
 *               A buffer for exactly one result per input has no capacity. A function that reports
 *               the size it needs does so on PROX_ERROR_BUFFER too; pass NULL and capacity 0 to ask
 *               for the size alone.
 *   Structs     One that starts with `struct_size` may grow at its end in a later release. Zero it
 *               and set struct_size to its sizeof; the library never writes that field, and touches
 *               nothing past that size. A size below the first release's, or above 4096, is
 *               PROX_ERROR_ARGUMENT. A zero option, or a NULL options pointer, means the default.
 *               A flag, enumerator or nonzero option that the library does not know is
 *               PROX_ERROR_UNSUPPORTED, and an output field that it does not know is zeroed.
 *   Tolerances  Distances in your own units. The library has no absolute epsilon.
 *   Threads     Any number of calls may share a const handle; a call that changes a handle must have
 *               it to itself. The library starts no thread, and can borrow yours. Outside its handles
 *               it keeps only what prox_set_host was given, for each thread.
 *   Waiting     Any call that can take long reports its progress and can be cancelled: prox_set_host.
 */
#ifndef PROXCURVE_H
#define PROXCURVE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ================================================================================================
 * The library: versions, limits and errors
 * ================================================================================================ */

// The number in the shared library's name. It never changes.
#define PROX_ABI_VERSION 1

// Rises with each release that adds something.
#define PROX_API_LEVEL 2

// The highest derivative.
#define PROX_MAX_ORDER 8

// The highest degree of a Bézier base, after multiplicity or refinement.
#define PROX_MAX_BEZIER_DEGREE 2000

// The highest degree of a B-spline base.
#define PROX_MAX_SPLINE_DEGREE 25

// The most control points, data points, parameters in one call, or vertices of one result.
#define PROX_MAX_POINTS 10000000

// The largest magnitude of a coordinate.
#define PROX_MAX_COORDINATE 1e200

// How a call went: PROX_OK or one of the PROX_ERROR_ values.
typedef int32_t ProxStatus;

// Why a call failed. It needs no initialising and no freeing.
typedef struct ProxError {
    // What the call returned.
    ProxStatus status;
    // The index of the element at fault, or -1.
    int32_t index;
    // One sentence in UTF-8, NUL-terminated. Its wording may change between releases.
    char message[256];
} ProxError;

// Part of a curve's domain; a NULL range is all of it. On a periodic curve it may cross the seam,
// and spans at most one period.
typedef struct ProxRange {
    double start;
    double end;
} ProxRange;

// Success.
#define PROX_OK 0

// A required pointer is NULL.
#define PROX_ERROR_NULL 1

// A value is not finite or not allowed.
#define PROX_ERROR_ARGUMENT 2

// An output buffer is too small.
#define PROX_ERROR_BUFFER 3

// A size or a magnitude is past a stated limit.
#define PROX_ERROR_LIMIT 4

// The geometry has no such answer.
#define PROX_ERROR_DEGENERATE 5

// The tolerance is out of reach; the message gives what was reached.
#define PROX_ERROR_TOLERANCE 6

// Not for this kind of curve or this release; the message says what to do.
#define PROX_ERROR_UNSUPPORTED 7

// Stored text or a file's content cannot be read.
#define PROX_ERROR_FORMAT 8

// The progress callback asked to stop.
#define PROX_ERROR_CANCELLED 9

// An allocation failed.
#define PROX_ERROR_MEMORY 10

// A bug in the library was caught. The handles involved can still be freed.
#define PROX_ERROR_INTERNAL 11

// A file cannot be opened, read or replaced.
#define PROX_ERROR_FILE 12

// The PROX_ABI_VERSION of the library that was loaded.
uint32_t prox_abi_version(void);

// The PROX_API_LEVEL of the library that was loaded. It has all of this header if that is no lower.
uint32_t prox_api_level(void);

// The release, as "major.minor.patch". This and the two strings below are static.
const char *prox_version(void);

// The instructions chosen for this CPU: "avx512", "avx2", "sse2", "neon" or "portable". The environment
// variable PROXCURVE_SIMD, read once, may name a narrower level that the CPU has; any other value is
// ignored. Results differ between levels only by rounding.
const char *prox_simd_level(void);

// The name of a status, such as "PROX_ERROR_BUFFER"; "unknown" for any other value.
const char *prox_status_name(ProxStatus status);

/* ================================================================================================
 * Progress, cancellation and threads
 * ================================================================================================ */

// Called every few milliseconds of a long call, on the caller's thread. Returning nonzero cancels the
// call, which gives PROX_ERROR_CANCELLED.
//
// `fraction` estimates the fraction of the time that has passed: it never falls, and the last call has 1.
// In a fit, `rms_error` is that of the latest candidate, and 0 until there is one.
typedef int32_t (*ProxProgress)(void *user_data, double fraction, double rms_error);

// A part of a call's work, which takes a few milliseconds at most and waits for no other part.
typedef void (*ProxTask)(void *task_data, size_t index);

// Runs task(task_data, index) once for each index below `count`, on any of your threads and in any
// order, and returns when all have ended. A thread needs 256 KB of stack.
typedef void (*ProxParallelFor)(void *user_data, size_t count, ProxTask task, void *task_data);

// What a host lends to its calls. Either callback may be NULL. No result depends on them.
typedef struct ProxHost {
    // Set this to sizeof(ProxHost).
    size_t struct_size;
    // A call that ends within a few milliseconds may not call it at all. When it is given 1, the call
    // is done and can no longer be cancelled. A callback in a call's options is called as well.
    ProxProgress progress;
    // Large fits and batches share their work through it.
    ProxParallelFor parallel_for;
    // Passed to both.
    void *user_data;
} ProxHost;

// Lends a copy of `host` to every later call on this thread, until the next prox_set_host there. NULL
// takes it back: do that before `user_data` ends. What a callback asks of the library runs without it.
//
// `previous` may be NULL. It receives what was lent before, for a plugin to put back when it is done.
ProxStatus prox_set_host(const struct ProxHost *host,
                         struct ProxHost *previous,
                         ProxError *error);

/* ================================================================================================
 * Curves: making and freeing
 * ================================================================================================ */

// A Bézier, B-spline or NURBS curve in 1 to 3 dimensions, with proximity.
typedef struct ProxCurve ProxCurve;

// A Bézier curve on [0, 1] from 2 to PROX_MAX_BEZIER_DEGREE + 1 points, with gamma = 1 and mu = 1.
ProxStatus prox_curve_new(const double *points,
                          size_t point_count,
                          uint32_t dimension,
                          struct ProxCurve **curve,
                          ProxError *error);

// An open B-spline from more than `degree` points, and point_count + degree + 1 flat knots, clamped
// or not. NULL knots with count 0 are uniform and clamped, on [0, 1].
//
// Knots do not decrease. One inside the domain is repeated at most `degree` times, any other at most
// degree + 1 times. They lie within 1e100 of zero, and are equal or at least 1e-100 apart.
ProxStatus prox_curve_new_bspline(const double *points,
                                  size_t point_count,
                                  uint32_t dimension,
                                  uint32_t degree,
                                  const double *knots,
                                  size_t knot_count,
                                  struct ProxCurve **curve,
                                  ProxError *error);

// A closed B-spline from its distinct points, more than `degree` of them, and one period of
// point_count + 1 knots. NULL knots with count 0 are uniform on [0, 1].
//
// knots[0] < knots[1], so a multiple knot at the seam repeats at the end. No knot is repeated more
// than `degree` times, and knots so close that rounding merges them across the seam count as
// repeated. Points 0 to `degree` act on the first span.
ProxStatus prox_curve_new_periodic(const double *points,
                                   size_t point_count,
                                   uint32_t dimension,
                                   uint32_t degree,
                                   const double *knots,
                                   size_t knot_count,
                                   struct ProxCurve **curve,
                                   ProxError *error);

// An independent copy.
ProxStatus prox_curve_clone(const struct ProxCurve *curve,
                            struct ProxCurve **copy,
                            ProxError *error);

// Frees a curve. NULL is allowed.
void prox_curve_free(struct ProxCurve *curve);

/* ================================================================================================
 * Curves: settings
 *
 * Settings compose in any order. These pairs do not, and whichever comes second is
 * PROX_ERROR_UNSUPPORTED:
 *   - mu above 1, refinement, custom footpoints and inserted points each need a Bézier base, and
 *     exclude one another;
 *   - unequal weights exclude refinement, unequal gammas and inserted points.
 *
 * Only the present values count. A neutral value always succeeds, and clears only its own setting.
 * ================================================================================================ */

// Sets the proximity of every point, from 0 to 1. At 1 the curve is its base's own, and at 0 it is its
// control polygon. In between it is as smooth as the base.
ProxStatus prox_curve_set_gamma(ProxCurve *curve,
                                double gamma,
                                ProxError *error);

// Repeats each inner point `mu` times, out of sight; mu is at least 1. The degree becomes
// mu * (point_count - 2) + 1, and the curve stays polynomial.
ProxStatus prox_curve_set_mu(ProxCurve *curve, uint32_t mu, ProxError *error);

// Sets one gamma for each control point; 0 makes a sharp corner, which need not lie on its point. The
// two end values of an open curve are kept and have no effect. With unequal values the curve may
// leave the convex hull of its points: prox_curve_set_mus is the local control that keeps it.
ProxStatus prox_curve_set_gammas(ProxCurve *curve,
                                 const double *gammas,
                                 size_t count,
                                 ProxError *error);

// Sets one mu for each control point. The two end values are kept and have no effect.
ProxStatus prox_curve_set_mus(ProxCurve *curve,
                              const uint32_t *mus,
                              size_t count,
                              ProxError *error);

// Surrounds each inner point with `iterations` pairs of hidden points on its two legs, pair j at
// (1 - alpha)^j of the way to the neighbours. alpha is from 0.5 to 1. Zero iterations clear it.
ProxStatus prox_curve_set_refinement(ProxCurve *curve,
                                     double alpha,
                                     uint32_t iterations,
                                     ProxError *error);

// Sets one positive weight for each control point, the largest at most 1e290 times the smallest.
// NULL with count 0 clears them.
ProxStatus prox_curve_set_weights(ProxCurve *curve,
                                  const double *weights,
                                  size_t count,
                                  ProxError *error);

// Sets the parameter that each control point belongs to. They rise from 0 to 1, by at least 1e-7, and
// matter where gamma is below 1. NULL with count 0 restores even ones.
ProxStatus prox_curve_set_footpoints(ProxCurve *curve,
                                     const double *footpoints,
                                     size_t count,
                                     ProxError *error);

// Sets weight i of n + 1 to base^(i * (n - i)), for a positive base. PROX_ERROR_LIMIT where their
// ratio would pass 1e290.
ProxStatus prox_curve_set_toric_weights(ProxCurve *curve, double base, ProxError *error);

/* ================================================================================================
 * Curves: editing the control polygon
 * ================================================================================================ */

// Moves `point_count` control points, from index `first` on. On a B-spline it costs only those points.
ProxStatus prox_curve_set_points(ProxCurve *curve,
                                 size_t first,
                                 const double *points,
                                 size_t point_count,
                                 ProxError *error);

// Removes `remove_count` control points from index `first` on, and puts the new ones in their place.
//
// Points that stay keep their gamma, mu and weight. New ones take their predecessor's, or at the start
// of an open curve their successor's. Knots and footpoints become uniform on [0, 1].
ProxStatus prox_curve_splice_points(ProxCurve *curve,
                                    size_t first,
                                    size_t remove_count,
                                    const double *points,
                                    size_t point_count,
                                    ProxError *error);

// Adds a control point on the polygon of a Bézier base, with footpoint t, at least 1e-7 from the others.
// The shape stays as it is until that point is moved. `index`, which may be NULL, gets its place.
ProxStatus prox_curve_insert_on_chord(ProxCurve *curve,
                                      double t,
                                      size_t *index,
                                      ProxError *error);

// Runs the curve backwards: t becomes t_min + t_max - t. Every setting follows its point.
ProxStatus prox_curve_reverse(ProxCurve *curve, ProxError *error);

// Applies an affine map: `dimension` rows of dimension + 1 values, the linear part and then the translation.
ProxStatus prox_curve_transform(ProxCurve *curve,
                                const double *matrix,
                                size_t value_count,
                                ProxError *error);

// Makes the hidden points of multiplicity or refinement the visible ones. The shape stays as it is.
ProxStatus prox_curve_expand(ProxCurve *curve, ProxError *error);

/* ================================================================================================
 * Curves: joining, and edits that keep the shape
 *
 * Elevation, knot insertion, trimming and splitting keep the shape exactly, and need a curve whose
 * is_plain is set. For any other they give PROX_ERROR_UNSUPPORTED: call prox_curve_expand or
 * prox_curve_to_bspline first.
 * ================================================================================================ */

// One of the two ends of an open curve.
typedef uint32_t ProxEnd;

// The end at t_min.
#define PROX_END_START 0

// The end at t_max.
#define PROX_END_FINISH 1

// Moves the order + 1 control points at one end so that the point and derivatives 1 to `order` there
// are those given, in the layout that evaluation returns: the way to join curves with C^order continuity.
// `value_count` is (order + 1) * dimension. A later change of gamma breaks order 2 and up.
//
// The other end keeps its point and derivatives through `order`. If a control point that they depend on
// would move, the curve gains control points, so that each end has order + 1 of its own. A gamma below 1
// may then change, to stay near the shape.
//
// PROX_ERROR_UNSUPPORTED on a periodic or unclamped curve and, from order 2, with repeated or inserted
// points. PROX_ERROR_DEGENERATE where a gamma involved is 0. PROX_ERROR_ARGUMENT if the order is above
// the degree.
ProxStatus prox_curve_set_end(ProxCurve *curve,
                              ProxEnd end,
                              uint32_t order,
                              const double *derivatives,
                              size_t value_count,
                              ProxError *error);

// Raises the degree, up to PROX_MAX_BEZIER_DEGREE on a Bézier base and PROX_MAX_SPLINE_DEGREE on a
// B-spline. The base, the parameters and the continuity stay as they are.
ProxStatus prox_curve_elevate(ProxCurve *curve, uint32_t to_degree, ProxError *error);

// Inserts the knot t `times` times, which makes a Bézier base a B-spline. It lies strictly inside the
// domain, or anywhere on a periodic curve, and ends up repeated at most `degree` times.
ProxStatus prox_curve_insert_knot(ProxCurve *curve,
                                  double t,
                                  uint32_t times,
                                  ProxError *error);

// The part from `start` to `end`, where start < end.
//
// A part of a Bézier curve is on [0, 1], and its range may reach outside the domain, which extends the
// curve; PROX_ERROR_DEGENERATE if that needs a weight of 0 or less. A part of a B-spline is clamped and
// keeps its parameters. On a periodic curve it may cross the seam, and spans at most one period.
ProxStatus prox_curve_trim(const ProxCurve *curve,
                           double start,
                           double end,
                           ProxCurve **part,
                           ProxError *error);

// The parts before and after t, which lies strictly inside the domain, as prox_curve_trim gives them.
// They meet in exactly the same point.
ProxStatus prox_curve_split(const ProxCurve *curve,
                            double t,
                            ProxCurve **before,
                            ProxCurve **after,
                            ProxError *error);

/* ================================================================================================
 * Curves: reading
 *
 * A setting that was never made reads as its default.
 * ================================================================================================ */

// The polynomial functions that a curve, or one direction of a surface, is built on.
typedef uint32_t ProxBase;

// What kind of curve a handle holds.
typedef struct ProxCurveInfo {
    // Set this to sizeof(ProxCurveInfo).
    size_t struct_size;
    // The visible control points.
    size_t point_count;
    // The start of the domain.
    double t_min;
    // The end of the domain.
    double t_max;
    // The smallest gamma in effect.
    double gamma;
    // Of the refinement; 1 without one.
    double alpha;
    // How many values prox_curve_knots gives.
    uint32_t knot_count;
    // 1, 2 or 3.
    uint32_t dimension;
    // One of the PROX_BASE_ values.
    ProxBase base;
    // Of the base, after multiplicity or refinement.
    uint32_t degree;
    // The largest mu in effect.
    uint32_t mu;
    // Of the refinement; 0 without one.
    uint32_t iterations;
    // The k of C^k, whatever the points; INT32_MAX for an infinitely smooth curve.
    int32_t continuity;
    // 1 if the weights differ.
    uint32_t is_rational;
    // 1 if the points, weights, knots and degree alone define the curve, as they do in a CAD kernel.
    uint32_t is_plain;
    // How many of the points were inserted on chords.
    uint32_t inserted_count;
} ProxCurveInfo;

// One span of Bernstein polynomials on [0, 1].
#define PROX_BASE_BEZIER 0

// An open B-spline, clamped or not.
#define PROX_BASE_BSPLINE 1

// A closed B-spline.
#define PROX_BASE_PERIODIC 2

// Fills `info`, whose struct_size is set.
ProxStatus prox_curve_info(const ProxCurve *curve, struct ProxCurveInfo *info, ProxError *error);

// The control points: point_count * dimension doubles.
ProxStatus prox_curve_points(const ProxCurve *curve,
                             double *points,
                             size_t capacity,
                             ProxError *error);

// The weight of each control point.
ProxStatus prox_curve_weights(const ProxCurve *curve,
                              double *weights,
                              size_t capacity,
                              ProxError *error);

// The gamma of each control point.
ProxStatus prox_curve_gammas(const ProxCurve *curve,
                             double *gammas,
                             size_t capacity,
                             ProxError *error);

// The mu of each control point.
ProxStatus prox_curve_mus(const ProxCurve *curve, uint32_t *mus, size_t capacity, ProxError *error);

// The parameter that each control point belongs to. A repeated point has the middle of its copies'. A
// B-spline's are its Greville abscissae, which lie partly outside the domain unless it is clamped.
ProxStatus prox_curve_footpoints(const ProxCurve *curve,
                                 double *footpoints,
                                 size_t capacity,
                                 ProxError *error);

// The knot_count knots, as the constructors take them: flat, or one period. A Bézier base has degree + 1
// zeros and as many ones.
ProxStatus prox_curve_knots(const ProxCurve *curve,
                            double *knots,
                            size_t capacity,
                            ProxError *error);

// Each knot once, with its multiplicity, as Open CASCADE and STEP take them. A periodic curve gives its
// seam's multiplicity at both ends. `count` gets how many there are; `capacity` holds for both buffers.
ProxStatus prox_curve_distinct_knots(const ProxCurve *curve,
                                     double *knots,
                                     int32_t *multiplicities,
                                     size_t capacity,
                                     size_t *count,
                                     ProxError *error);

// The domain's ends and, rising between them, every parameter at which the curve may not be
// C^continuity. `count` gets how many there are.
ProxStatus prox_curve_breaks(const ProxCurve *curve,
                             uint32_t continuity,
                             double *t,
                             size_t capacity,
                             size_t *count,
                             ProxError *error);

/* ================================================================================================
 * Curves: evaluation
 *
 * `order` is at most PROX_MAX_ORDER. A parameter within 1e-9 of the domain's length outside it is
 * clamped, one further out is PROX_ERROR_ARGUMENT, and on a periodic curve it wraps. A derivative too
 * large for a double is PROX_ERROR_DEGENERATE. Nothing here allocates up to degree 64.
 * ================================================================================================ */

// The point at t and its derivatives 1 to `order`, as [derivative][coordinate]: (order + 1) * dimension
// doubles. At a break the derivatives are those to the right; at an end, those inside.
ProxStatus prox_curve_evaluate(const ProxCurve *curve,
                               double t,
                               uint32_t order,
                               double *values,
                               size_t capacity,
                               ProxError *error);

// Like prox_curve_evaluate, with the derivatives to the left of a break.
ProxStatus prox_curve_evaluate_left(const ProxCurve *curve,
                                    double t,
                                    uint32_t order,
                                    double *values,
                                    size_t capacity,
                                    ProxError *error);

// Like prox_curve_evaluate for `count` parameters in any order, as [parameter][derivative][coordinate].
// It runs on SIMD lanes, several times as fast as single calls, and agrees with them to rounding.
// count * (degree + 1) * (order + 1) is at most 5e9.
ProxStatus prox_curve_evaluate_many(const ProxCurve *curve,
                                    const double *t,
                                    size_t count,
                                    uint32_t order,
                                    double *values,
                                    size_t capacity,
                                    ProxError *error);

// The blending functions of the visible control points and their derivatives, as
// [parameter][derivative][control point]: count * (order + 1) * point_count doubles.
ProxStatus prox_curve_basis(const ProxCurve *curve,
                            const double *t,
                            size_t count,
                            uint32_t order,
                            double *values,
                            size_t capacity,
                            ProxError *error);

/* ================================================================================================
 * Curves: conditioning
 * ================================================================================================ */

// The conditioning of a collocation matrix M, whose row j holds the blending functions at t[j].
typedef struct ProxConditioning {
    // The largest singular value of M over the smallest.
    double condition;
    // The 2-norm of the inverse of M'M.
    double inverse_norm;
    // The largest modulus of an eigenvalue of M over the smallest; 0 unless M is square.
    double eigenvalue_ratio;
} ProxConditioning;

// How well values at the parameters `t` determine the control points.
//
// PROX_ERROR_DEGENERATE if M is singular to working precision: with fewer parameters than control
// points, with none near some point, or for a plain Bézier curve above degree 35 or so. `count` times
// the square of the number of functions that act at one parameter is at most 4.1e10.
ProxStatus prox_curve_conditioning(const ProxCurve *curve,
                                   const double *t,
                                   size_t count,
                                   struct ProxConditioning *conditioning,
                                   ProxError *error);

/* ================================================================================================
 * Curves: frames
 * ================================================================================================ */

// A curve's point, unit vectors, curvature and torsion at one parameter.
typedef struct ProxFrame {
    // The point on the curve.
    double point[3];
    // The direction in which the parameter rises.
    double tangent[3];
    // In 2D the tangent's left; in 3D towards the centre of curvature.
    double normal[3];
    // The tangent crossed with the normal.
    double binormal[3];
    // One over the radius; signed in 2D, and positive in a left turn.
    double curvature;
    // Positive on a right-handed helix.
    double torsion;
} ProxFrame;

// The frame at t: to the right of a break, and inside at an end.
//
// Where the first derivative vanishes, everything is the limit from that side; a curvature or torsion
// that grows without bound there, as at a cusp, is DBL_MAX or -DBL_MAX. In 1D and 3D, where the curvature
// is zero, so are the normal, the binormal and the torsion. PROX_ERROR_DEGENERATE where the curve stands still.
ProxStatus prox_curve_frame(const ProxCurve *curve,
                            double t,
                            struct ProxFrame *frame,
                            ProxError *error);

/* ================================================================================================
 * Curves: interpolation and other constructions
 *
 * The one-piece and four-point interpolants pass through their points to 1e-9 of the points' size, or
 * give PROX_ERROR_DEGENERATE.
 * ================================================================================================ */

// A move stops at the boundary of the original control points' convex hull.
#define PROX_DISPLACE_IN_HULL 1

// The curve keeps the direction of its tangent at both ends.
#define PROX_DISPLACE_KEEP_TANGENTS 2

// How a cubic spline through points is completed.
typedef uint32_t ProxSplineKind;

// C2, with no second derivative at the ends. It takes no derivatives.
#define PROX_SPLINE_NATURAL 0

// C2, with two derivatives: at the first point and at the last.
#define PROX_SPLINE_CLAMPED 1

// C1, with one derivative for each point.
#define PROX_SPLINE_HERMITE 2

// C2 and closed. It takes no derivatives, and the last point repeats the first.
#define PROX_SPLINE_PERIODIC 3

// The gamma whose basis of this degree is nearest to the mu-Bézier basis, in the sum of the integrals of
// the squared differences. It is good to about 1e-7, and may be 0.
ProxStatus prox_gamma_for_mu(uint32_t degree,
                             uint32_t mu,
                             double *gamma,
                             ProxError *error);

// One smooth piece through every point: a P-Bézier curve with as many control points.
//
// `parameters`, one for each point, rise from 0 to 1; NULL: the footpoints. gamma = 1 gives Lagrange's
// polynomial, whose control points grow exponentially with the count. A lower gamma takes many more points.
ProxStatus prox_curve_interpolate(const double *points,
                                  size_t point_count,
                                  uint32_t dimension,
                                  const double *parameters,
                                  double gamma,
                                  ProxCurve **curve,
                                  ProxError *error);

// A cubic spline through the points, in time proportional to their number.
//
// `parameters`, one for each point, rise and set the domain; NULL: by chord length, on [0, 1].
// `derivatives` are `derivative_count` vectors, packed like points, with respect to that parameter.
ProxStatus prox_curve_interpolate_spline(const double *points,
                                         size_t point_count,
                                         uint32_t dimension,
                                         const double *parameters,
                                         ProxSplineKind kind,
                                         const double *derivatives,
                                         size_t derivative_count,
                                         ProxCurve **curve,
                                         ProxError *error);

// The cubic Bézier curve through four points at 0, t1, t2 and 1, where 0 < t1 < t2 < 1. Its control points
// fly off as t1 nears 0, t2 nears 1, or the two near each other.
ProxStatus prox_curve_interpolate_cubic(const double *points,
                                        uint32_t dimension,
                                        double t1,
                                        double t2,
                                        ProxCurve **curve,
                                        ProxError *error);

// 3k + 1 points as k such cubics, at most 10,000, with the t1 and t2 nearest to chord length that make the
// joints G1. The result is a cubic B-spline on [0, 1] with triple knots at j / k.
//
// Long or noisy chains in 3D often have no such values. That is PROX_ERROR_DEGENERATE, with the index of
// the worst joint's point; PROX_SPLINE_HERMITE takes any tangents.
ProxStatus prox_curve_interpolate_chain(const double *points,
                                        size_t point_count,
                                        uint32_t dimension,
                                        ProxCurve **curve,
                                        ProxError *error);

// A Bézier curve of `to_degree`, pulled from the plain Bézier `curve` towards `target`.
//
// The degree rises by one at a time, and at each degree every inner control point moves `steps` times by
// the gap between the two curves at its footpoint; about 5 is a good choice. The ends stay. `target` is
// any curve of the same dimension, and its domain is mapped to [0, 1].
ProxStatus prox_curve_displace(const ProxCurve *curve,
                               const ProxCurve *target,
                               uint32_t to_degree,
                               uint32_t steps,
                               uint32_t flags,
                               ProxCurve **result,
                               ProxError *error);

// The line between two points, on [0, 1].
ProxStatus prox_curve_new_line(const double *points,
                               uint32_t dimension,
                               ProxCurve **curve,
                               ProxError *error);

// The circular arc from the first of three points through the second to the third, as an exact rational
// quadratic. Points on one line are PROX_ERROR_DEGENERATE.
ProxStatus prox_curve_new_arc(const double *points,
                              uint32_t dimension,
                              ProxCurve **curve,
                              ProxError *error);

// The exact circle about one point. It runs anticlockwise about `normal`, which has 3 coordinates or is NULL
// for z, and starts from the direction in its plane that is nearest to x, or else to y.
ProxStatus prox_curve_new_circle(const double *centre,
                                 uint32_t dimension,
                                 double radius,
                                 const double *normal,
                                 ProxCurve **curve,
                                 ProxError *error);

/* ================================================================================================
 * Fitting: what curves and surfaces share
 * ================================================================================================ */

// Without this flag an open curve starts and ends on the data's ends.
#define PROX_FIT_FLAG_FREE_ENDS 1

// A periodic curve, whose degree defaults to 3. Data whose last point repeats the first gives one
// without this flag.
#define PROX_FIT_FLAG_CLOSED 2

// One gamma is optimised for each control point. Not with a held gamma or the linear method.
#define PROX_FIT_FLAG_LOCAL_GAMMA 4

// The parameters stay as they start.
#define PROX_FIT_FLAG_HOLD_PARAMETERS 8

// A missed tolerance, or a result that is not the data's shape, returns the best fit, with
// converged = 0, and not an error.
#define PROX_FIT_FLAG_BEST_EFFORT 16

// The plain B-spline that is lightest in a CAD kernel, and exports exactly: gamma is held at 1 unless
// gamma, mu or local gamma is set. Without a degree the library picks one up to 7, or 3 for an exact
// point_count.
#define PROX_FIT_FLAG_LIGHT 32

// The segments between the points are the shape, and a tolerance holds both ways.
#define PROX_FIT_FLAG_POLYLINE 64

// A curve stays open although the last point repeats the first, and so does a grid that closes on
// itself. Not with a flag that closes it.
#define PROX_FIT_FLAG_OPEN 128

// The points are taken in their given order, whatever it is.
#define PROX_FIT_FLAG_KEEP_ORDER 256

// No corners are found; those among the constraints stay. Not with a corner_angle.
#define PROX_FIT_FLAG_NO_CORNERS 512

// No chord is taken for a straight line, and straight runs are held no closer than the rest.
#define PROX_FIT_FLAG_NO_LINES 1024

// The fit does not look for loops, cusps, reversals and crossings that the data lacks.
#define PROX_FIT_FLAG_ALLOW_LOOPS 2048

// The curve may have more inflections than the data.
#define PROX_FIT_FLAG_ALLOW_INFLECTIONS 4096

// Isolated outliers are left out although there is a tolerance.
#define PROX_FIT_FLAG_ALLOW_OUTLIERS 8192

// Every point counts although there is no tolerance. Not with PROX_FIT_FLAG_ALLOW_OUTLIERS.
#define PROX_FIT_FLAG_NO_OUTLIERS 16384

// A surface on a grid, or on given parameters, is periodic in u. A grid that closes on itself is so
// without this flag.
#define PROX_FIT_FLAG_CLOSED_U 32768

// The same in v.
#define PROX_FIT_FLAG_CLOSED_V 65536

// A surface is not trimmed: it spans the holes, and reaches past the data's outline.
#define PROX_FIT_FLAG_UNTRIMMED 131072

// How a curve or a surface is fitted.
typedef uint32_t ProxFitMethod;

// How good a fit is. Distances are in the caller's units, and leave out outliers and points of
// weight zero.
typedef struct ProxFitReport {
    size_t struct_size;
    // The data point at max_error.
    size_t worst_index;
    // The root mean square, unweighted, of the distance from each data point to the result at its parameter.
    double rms_error;
    // The largest of those distances.
    double max_error;
    // The largest distance from a curve to the polyline through the data, or from a face to the
    // nearest data point or triangle.
    double max_excursion;
    // As in ProxConditioning, at the data's parameters; DBL_MAX if the matrix is singular. An
    // estimate for large systems.
    double condition;
    // Likewise.
    double inverse_norm;
    // The optimiser's steps from its start to the result.
    uint32_t iterations;
    // With a tolerance, whether it was met. Otherwise, whether the optimiser came to rest before it
    // ran out of steps. In both cases 0 for a result that is not the data's shape.
    uint32_t converged;
    // A curve's least radius of curvature between its corners; DBL_MAX if it is straight. This and
    // the fields below came with API level 2. It and the next two are 0 for a surface.
    double min_radius;
    // How often a plane curve changes the side to which it bends, between its corners.
    uint32_t inflection_count;
    // How many corners the curve has.
    uint32_t corner_count;
    // How many data points were left out as outliers.
    uint32_t outlier_count;
    // Whether the points were fitted in another order than the given one.
    uint32_t reordered;
    // For a surface, the fraction of the data points that are within the tolerance, or else within the
    // default one.
    double share_within;
} ProxFitReport;

// Control points, parameters and gamma are optimised together. The most accurate.
#define PROX_FIT_METHOD_JOINT 0

// The iteration of Kovács and Várady: correct the parameters, solve, correct gamma, solve.
#define PROX_FIT_METHOD_ALTERNATING 1

// One least-squares solve at the starting parameters. Gamma defaults to 1.
#define PROX_FIT_METHOD_LINEAR 2

/* ================================================================================================
 * Curves: fitting
 * ================================================================================================ */

// Each kind makes the curve pass through its data point.
typedef uint32_t ProxConstraintKind;

// A requirement that a fit meets to rounding. A vector that its kind does not use must be zero, or the
// fit gives PROX_ERROR_ARGUMENT.
typedef struct ProxConstraint {
    // The direction of travel.
    double tangent[3];
    // Towards the centre of curvature, so perpendicular to the tangent, with a length of one over the radius.
    double curvature[3];
    // The data point.
    uint32_t index;
    ProxConstraintKind kind;
} ProxConstraint;

// How the starting parameters are spread over the data.
typedef uint32_t ProxSpacing;

// What a fit made of a data point.
typedef uint8_t ProxPointKind;

// The options of prox_curve_fit. With neither point_count nor tolerance, control points are added
// until the error is a thousandth of the data's size, or only noise is left.
typedef struct ProxFitOptions {
    size_t struct_size;
    // Exactly this many control points; with a tolerance, at most this many. The limit is 256 on a
    // Bézier base and 100,000 on a B-spline base.
    size_t point_count;
    // The largest max_error allowed. The fit looks for the fewest control points that meet it.
    double tolerance;
    // 0: optimised; otherwise held. For a polyline use degree 1.
    double gamma;
    // The weight of the control points' squared second differences against the mean squared error.
    // It has no unit, and adds to the method's own.
    double smoothing;
    // Data that turns by more than this many radians at a point gets a corner there.
    // 0: the library finds the corners.
    double corner_angle;
    // The parameters to start from: one for each data point, not decreasing, in [0, 1].
    const double *parameters;
    // One for each data point. Zero ignores the point, but not its constraint.
    const double *weights;
    // In any order.
    const struct ProxConstraint *constraints;
    // At most 10,000.
    size_t constraint_count;
    ProxProgress progress;
    // Passed to `progress`.
    void *user_data;
    // A B-spline base of this degree. 0: a Bézier base, but a cubic B-spline where the curve is closed
    // or has corners, or where the library picks the count and a Bézier base does not do.
    uint32_t degree;
    // The multiplicity of a Bézier base. For a pure mu-Bézier fit, hold gamma at 1.
    uint32_t mu;
    ProxFitMethod method;
    // Of the starting parameters, unless those are given.
    ProxSpacing spacing;
    // PROX_FIT_FLAG_* joined by `|`.
    uint32_t flags;
    // The most steps at one count of control points; 0: 500. Reaching it is no error.
    uint32_t max_iterations;
    // An output, or NULL: it receives one value for each data point. Since API level 2.
    ProxPointKind *point_kinds;
    // Must be 0.
    size_t reserved;
} ProxFitOptions;

// The joint method tries several. Otherwise by chord length where the parameters stay as they are,
// and centripetal where they are corrected.
#define PROX_SPACING_AUTO 0

// In proportion to the distance between neighbours.
#define PROX_SPACING_CHORD 1

// In proportion to the square root of that distance.
#define PROX_SPACING_CENTRIPETAL 2

// In equal steps.
#define PROX_SPACING_UNIFORM 3

// Only that.
#define PROX_CONSTRAINT_POINT 0

// The curve also heads along `tangent`, whose length is ignored.
#define PROX_CONSTRAINT_TANGENT 1

// The curve also heads along `tangent`, and has the curvature vector `curvature`.
#define PROX_CONSTRAINT_CURVATURE 2

// The curve may turn sharply there.
#define PROX_CONSTRAINT_CORNER 3

// Neither of the two below.
#define PROX_POINT_ORDINARY 0

// The curve has a corner there.
#define PROX_POINT_CORNER 1

// It was left out as an outlier.
#define PROX_POINT_OUTLIER 2

// Fits a curve on [0, 1] to points along a shape.
//
// Points in no order are ordered, corners are found, straight runs stay straight, and data whose last
// point repeats the first gives a closed curve. Without a tolerance, isolated outliers are left out.
// A PROX_FIT_FLAG_* switches off each of these.
//
// `parameters` receives one value for each data point: where on the curve it belongs. They do not
// decrease unless the points were reordered. It and `report` may be NULL, and a linear fit is faster
// without the report. The report is filled on PROX_ERROR_TOLERANCE too.
//
// PROX_ERROR_TOLERANCE: the tolerance is missed, or the curve is not the data's shape, as when it has a
// loop that the data lacks. The error has the index of the data point there.
//
// PROX_ERROR_DEGENERATE: too few distinct points, points that form no single curve, or constraints that
// cannot be met together. An error about a constraint has that constraint's index.
ProxStatus prox_curve_fit(const double *data,
                          size_t point_count,
                          uint32_t dimension,
                          const struct ProxFitOptions *options,
                          ProxCurve **curve,
                          double *parameters,
                          ProxFitReport *report,
                          ProxError *error);

/* ================================================================================================
 * Meshes: the result of a tessellation
 * ================================================================================================ */

// A polyline along a curve, or triangles over a surface. It does not change, and outlives its shape.
typedef struct ProxMesh ProxMesh;

// A mesh's arrays. The pointers are borrowed until prox_mesh_free.
typedef struct ProxMeshView {
    // Set this to sizeof(ProxMeshView).
    size_t struct_size;
    // The number of points.
    size_t vertex_count;
    // 0 for a polyline.
    size_t triangle_count;
    // The number of coordinates in a point.
    size_t dimension;
    // The vertices, packed. Those of a polyline are in order along it.
    const double *points;
    // For each vertex its t, or its u and v.
    const double *parameters;
    // The surface's unit normal at each vertex, packed. NULL for a polyline.
    const double *normals;
    // Three vertex indices for each triangle, anticlockwise about the normal. NULL for a polyline.
    const uint32_t *triangles;
} ProxMeshView;

// Fills `view` with the mesh's counts and arrays. Nothing is copied.
ProxStatus prox_mesh_view(const struct ProxMesh *mesh, struct ProxMeshView *view, ProxError *error);

// Frees a mesh, and with it the arrays of its views. NULL is allowed.
void prox_mesh_free(struct ProxMesh *mesh);

/* ================================================================================================
 * Curves: box, closest point, length and tessellation
 *
 * These work on every kind of curve. What they derive from a curve is kept in its handle until the
 * next edit, so asking one question at a time costs no more than asking in a batch.
 * ================================================================================================ */

// A box with its sides along the axes. Coordinates past the dimension are zero.
typedef struct ProxBox {
    // The lowest value of each coordinate.
    double min[3];
    // The highest value of each coordinate.
    double max[3];
} ProxBox;

// The smallest box round the curve, or round a range of it.
ProxStatus prox_curve_bounds(const ProxCurve *curve,
                             const ProxRange *range,
                             struct ProxBox *box,
                             ProxError *error);

// For each point, the global minimum of its distance to the curve or to a range of it, ends included.
//
// `parameters` and `distances` get one value for each point, and either may be NULL. The parameters
// lie in the range. Of places that are equally close, one is given.
ProxStatus prox_curve_closest(const ProxCurve *curve,
                              const ProxRange *range,
                              const double *points,
                              size_t point_count,
                              double *parameters,
                              double *distances,
                              ProxError *error);

// The length of the curve, or of a range of it, within `tolerance`; 0: to 1e-12 of the length.
//
// A tolerance below the rounding of the result gives PROX_ERROR_TOLERANCE.
ProxStatus prox_curve_length(const ProxCurve *curve,
                             const ProxRange *range,
                             double tolerance,
                             double *length,
                             ProxError *error);

// The parameter at which each of `lengths`, in any order, is reached from the start of the curve.
//
// The length up to each parameter is within `tolerance` of the one given; 0: 1e-12 of the curve's
// length. A length outside the curve's by no more than the tolerance, or 1e-9 of it, gives that end.
// One further out is PROX_ERROR_ARGUMENT, on a periodic curve too.
ProxStatus prox_curve_parameters_at_lengths(const ProxCurve *curve,
                                            const double *lengths,
                                            size_t count,
                                            double tolerance,
                                            double *parameters,
                                            ProxError *error);

// A new polyline through points of the curve, or of a range of it, that is everywhere within
// `tolerance` of it. Read it with prox_mesh_view.
//
// It has a vertex at each end, on each corner and on each cusp. Except at those, neither neighbouring
// segments nor the tangents at neighbouring vertices differ by more than `max_angle`, in radians:
// 0 for no bound, or at least 1e-6.
//
// A tolerance finer than the coordinates or the parameters can resolve gives PROX_ERROR_TOLERANCE, and
// more than PROX_MAX_POINTS vertices PROX_ERROR_LIMIT.
ProxStatus prox_curve_tessellate(const ProxCurve *curve,
                                 const ProxRange *range,
                                 double tolerance,
                                 double max_angle,
                                 ProxMesh **polyline,
                                 ProxError *error);

/* ================================================================================================
 * Curves: intersections
 * ================================================================================================ */

// How two things meet.
typedef uint32_t ProxContact;

// One place where a curve meets another, itself or a plane.
typedef struct ProxIntersection {
    // The parameter on `curve`.
    double t;
    // The parameter on the other curve; 0 for a plane.
    double s;
    // Where an overlap ends, above t; otherwise t. It lies beyond the domain if the overlap crosses a
    // periodic curve's seam.
    double t_end;
    // What corresponds to t_end, likewise. It is below s if the curves run opposite ways.
    double s_end;
    // One of PROX_CONTACT_*.
    ProxContact contact;
    // Zero.
    uint32_t reserved;
} ProxIntersection;

// At one point, where the tangents differ.
#define PROX_CONTACT_CROSSING 0

// At one point, with a common tangent.
#define PROX_CONTACT_TOUCHING 1

// Along the stretch from (t, s) to (t_end, s_end).
#define PROX_CONTACT_OVERLAP 2

// Each place where two curves of one dimension come within `tolerance`, once, in order of t. `count`
// gets how many there are.
//
// A tolerance of 0 stands for 1e-9 of the larger curve's size. One that is finer than 4e-12 of that
// size, or than the rounding of the coordinates, is raised to that. The seam of a closed curve is one place.
// PROX_ERROR_LIMIT if there are about a million places or more. PROX_ERROR_TOLERANCE where weights far
// apart make a curve leap from one double of t to the next.
ProxStatus prox_curve_intersect(const ProxCurve *curve,
                                const ProxCurve *other,
                                double tolerance,
                                struct ProxIntersection *hits,
                                size_t capacity,
                                size_t *count,
                                ProxError *error);

// Each place where the curve comes back within `tolerance` of itself, with t < s; otherwise as
// prox_curve_intersect.
//
// Neither a cusp nor a periodic curve's seam is a hit. The two ends of any other closed curve are, and a
// stretch that the curve retraces is an overlap.
ProxStatus prox_curve_intersect_self(const ProxCurve *curve,
                                     double tolerance,
                                     struct ProxIntersection *hits,
                                     size_t capacity,
                                     size_t *count,
                                     ProxError *error);

// Each place where the curve comes within `tolerance` of the plane (in 2D the line) through `origin`;
// otherwise as prox_curve_intersect. `origin` and `normal` have the curve's dimension, and the normal's
// length does not matter.
ProxStatus prox_curve_intersect_plane(const ProxCurve *curve,
                                      const double *origin,
                                      const double *normal,
                                      double tolerance,
                                      struct ProxIntersection *hits,
                                      size_t capacity,
                                      size_t *count,
                                      ProxError *error);

/* ================================================================================================
 * Curves: export to a CAD kernel
 * ================================================================================================ */

// A periodic shape stays periodic. Otherwise the result is clamped.
#define PROX_BSPLINE_KEEP_PERIODIC 1

// A rational shape is approximated by one without weights.
#define PROX_BSPLINE_NO_WEIGHTS 2

// What an exported B-spline must be like. Zero in a field means its default.
typedef struct ProxBsplineOptions {
    // Set this to sizeof(ProxBsplineOptions).
    size_t struct_size;
    // The most control points; for a surface, of the whole net.
    size_t max_points;
    // The largest distance at equal parameters. 0: 1e-7 of the diagonal of the control points' box,
    // or as little as their coordinates can resolve if that is more.
    double tolerance;
    // Curves only: parameters, in any order, at which the point and the first derivative are exact.
    const double *keep;
    // How many there are.
    size_t keep_count;
    // 0: 25 for an exact result and 9 for an approximation, which never passes 15.
    uint32_t max_degree;
    // How often an inner knot may repeat, except at a corner. 0: an approximation is C2, or as smooth
    // as the shape.
    uint32_t max_multiplicity;
    // PROX_BSPLINE_ flags.
    uint32_t flags;
    // Leave this 0.
    uint32_t reserved;
} ProxBsplineOptions;

// The curve, or a range of it, as a new plain B-spline with the same parameters.
//
// It is exact, weights included, where the options allow it. Otherwise it has no weights, is within
// the tolerance at equal parameters, keeps the corners, and matches the ends through order 2 or its
// degree. A range gives a clamped result, unless it is a whole period that is to stay periodic.
//
// `deviation` may be NULL, and is never below the true distance. If the tolerance takes more than
// max_points, or is finer than the coordinates can resolve, the status is PROX_ERROR_TOLERANCE and the
// message names a tolerance that can be reached, if any can.
ProxStatus prox_curve_to_bspline(const ProxCurve *curve,
                                 const ProxRange *range,
                                 const struct ProxBsplineOptions *options,
                                 ProxCurve **bspline,
                                 double *deviation,
                                 ProxError *error);

/* ================================================================================================
 * Surfaces: making, settings and editing
 *
 * A surface is the tensor product, in 3D, of any two bases. Nets and grids are [u][v], v fastest,
 * with three doubles to a point. A net has at most PROX_MAX_POINTS points.
 * ================================================================================================ */

// A Bézier, B-spline or NURBS surface, with proximity.
typedef struct ProxSurface ProxSurface;

// One direction's base. A Bézier base needs only its point count.
typedef struct ProxAxis {
    // As for the curve of this base. NULL with count 0: uniform on [0, 1].
    const double *knots;
    // How many knots there are.
    size_t knot_count;
    // The control points in this direction; on a periodic base, the distinct ones.
    uint32_t point_count;
    // Of a B-spline base.
    uint32_t degree;
    // One of the PROX_BASE_ values.
    ProxBase base;
    // Zero.
    uint32_t reserved;
} ProxAxis;

// One of a surface's two parameters; also the index into each pair of values.
typedef uint32_t ProxDirection;

// The first parameter, which counts the rows of a net.
#define PROX_DIRECTION_U 0

// The second parameter, which runs along each row.
#define PROX_DIRECTION_V 1

// A Bézier surface on [0, 1] x [0, 1] from count_u rows of count_v points, each count from 2 to
// PROX_MAX_BEZIER_DEGREE + 1, with gamma = 1 and mu = 1.
ProxStatus prox_surface_new(const double *points,
                            size_t count_u,
                            size_t count_v,
                            struct ProxSurface **surface,
                            ProxError *error);

// A surface on any two bases, from u->point_count rows of v->point_count points.
ProxStatus prox_surface_new_bspline(const double *points,
                                    const struct ProxAxis *u,
                                    const struct ProxAxis *v,
                                    struct ProxSurface **surface,
                                    ProxError *error);

// An independent copy.
ProxStatus prox_surface_clone(const struct ProxSurface *surface,
                              struct ProxSurface **copy,
                              ProxError *error);

// Frees a surface. NULL is allowed.
void prox_surface_free(struct ProxSurface *surface);

// Sets the proximity in each direction, from 0 to 1: 1 is the surface of the base, and 0 follows the net.
ProxStatus prox_surface_set_gamma(struct ProxSurface *surface,
                                  double gamma_u,
                                  double gamma_v,
                                  ProxError *error);

// Repeats each inner row mu_u times and each inner column mu_v times, out of sight. Above 1 it needs
// a Bézier base in that direction.
ProxStatus prox_surface_set_mu(struct ProxSurface *surface,
                               uint32_t mu_u,
                               uint32_t mu_v,
                               ProxError *error);

// Sets one positive weight for each control point, the largest at most 1e290 times the smallest.
// NULL with count 0 clears them.
ProxStatus prox_surface_set_weights(struct ProxSurface *surface,
                                    const double *weights,
                                    size_t count,
                                    ProxError *error);

// Moves the control points from index `first` on, counted row by row. It costs only the points moved.
ProxStatus prox_surface_set_points(struct ProxSurface *surface,
                                   size_t first,
                                   const double *points,
                                   size_t point_count,
                                   ProxError *error);

// Applies an affine map. `matrix` has 12 values in three rows: the linear part, then the translation.
ProxStatus prox_surface_transform(struct ProxSurface *surface,
                                  const double *matrix,
                                  size_t value_count,
                                  ProxError *error);

/* ================================================================================================
 * Surfaces: reading
 * ================================================================================================ */

// What kind of surface a handle holds. Each pair is for u and for v.
typedef struct ProxSurfaceInfo {
    // Set this to sizeof(ProxSurfaceInfo).
    size_t struct_size;
    // The rows of the net, and the points in a row.
    size_t point_count[2];
    // Their product.
    size_t total_point_count;
    // The start of the domain.
    double t_min[2];
    // The end of the domain.
    double t_max[2];
    // The proximity.
    double gamma[2];
    // How many values prox_surface_knots gives.
    uint32_t knot_count[2];
    // PROX_BASE_ values.
    ProxBase base[2];
    // Of the base, after multiplicity.
    uint32_t degree[2];
    // The multiplicity.
    uint32_t mu[2];
    // The k of C^k, whatever the points; INT32_MAX for an infinitely smooth direction.
    int32_t continuity[2];
    // 1 if the weights differ.
    uint32_t is_rational;
    // 1 if the points, weights, knots and degrees alone define the surface, as they do in a CAD kernel.
    uint32_t is_plain;
} ProxSurfaceInfo;

// Fills `info`, whose struct_size is set.
ProxStatus prox_surface_info(const ProxSurface *surface,
                             struct ProxSurfaceInfo *info,
                             ProxError *error);

// The control points, row by row: 3 * total_point_count doubles.
ProxStatus prox_surface_points(const ProxSurface *surface,
                               double *points,
                               size_t capacity,
                               ProxError *error);

// The weight of each control point; ones if none were set.
ProxStatus prox_surface_weights(const ProxSurface *surface,
                                double *weights,
                                size_t capacity,
                                ProxError *error);

// One direction's knots, as prox_curve_knots gives a curve's.
ProxStatus prox_surface_knots(const ProxSurface *surface,
                              ProxDirection direction,
                              double *knots,
                              size_t capacity,
                              ProxError *error);

// One direction's knots and their multiplicities, as prox_curve_distinct_knots gives a curve's.
ProxStatus prox_surface_distinct_knots(const ProxSurface *surface,
                                       ProxDirection direction,
                                       double *knots,
                                       int32_t *multiplicities,
                                       size_t capacity,
                                       size_t *count,
                                       ProxError *error);

/* ================================================================================================
 * Surfaces: trimming
 *
 * A trim bounds the face by closed 2D curves in the rectangle of u and v. Edits, copies, exports and
 * files keep it, and the box, the closest point and the mesh are those of the face. A surface can
 * still be evaluated outside it.
 * ================================================================================================ */

// The most loops of one trim.
#define PROX_MAX_TRIM_LOOPS 10000

// The most control points of all the loops of one trim.
#define PROX_MAX_TRIM_POINTS 1000000

// Sets the trim from copies of the outer loop and then the holes, which may run either way. NULL with
// count 0 clears it. Also on a closed surface the loops stay in the rectangle, and run along both sides
// of the seam. A loop that is not 2D, is open, leaves the domain, has no area, meets itself or another
// loop, or is a hole in no material, is PROX_ERROR_ARGUMENT with its index.
ProxStatus prox_surface_set_trim(ProxSurface *surface,
                                 const ProxCurve *const *loops,
                                 size_t loop_count,
                                 ProxError *error);

// The number of loops: 0 without a trim, and otherwise one more than the holes.
ProxStatus prox_surface_trim_count(const ProxSurface *surface, size_t *count, ProxError *error);

// A copy of one loop, as a plain curve. Loop 0 is the outer one and runs anticlockwise; holes run clockwise.
ProxStatus prox_surface_trim_loop(const ProxSurface *surface,
                                  size_t index,
                                  ProxCurve **curve,
                                  ProxError *error);

// Sets `is_inside` to 1 if (u, v) is on the face, border included, and otherwise to 0. A periodic
// parameter wraps, and any other is off the face outside its domain.
ProxStatus prox_surface_contains(const ProxSurface *surface,
                                 double u,
                                 double v,
                                 uint32_t *is_inside,
                                 ProxError *error);

/* ================================================================================================
 * Surfaces: evaluation
 *
 * Each result is the point and its partial derivatives up to a total `order`, at most PROX_MAX_ORDER:
 * S, Su, Sv, Suu, Suv, Svv and so on, 3 * (order + 1) * (order + 2) / 2 doubles. Parameters are
 * clamped or wrapped as a curve's are. At a break the derivatives are those towards the greater
 * parameter; at an edge, those inside. One call gives at most PROX_MAX_POINTS results.
 * ================================================================================================ */

// A surface's point, orientation and curvature. min_direction, max_direction and normal are a
// right-handed triple of unit vectors.
typedef struct ProxSurfaceFrame {
    // The point on the surface.
    double point[3];
    // Along Su x Sv.
    double normal[3];
    // The direction of min_curvature. Where the two curvatures are equal, any tangent.
    double min_direction[3];
    // The direction of max_curvature.
    double max_direction[3];
    // The lesser principal curvature, positive where the surface bends towards the normal.
    double min_curvature;
    // The greater one.
    double max_curvature;
} ProxSurfaceFrame;

// One result, at (u, v).
ProxStatus prox_surface_evaluate(const ProxSurface *surface,
                                 double u,
                                 double v,
                                 uint32_t order,
                                 double *values,
                                 size_t capacity,
                                 ProxError *error);

// A result for each of the `count` pairs u, v in `uv`, which may come in any order.
ProxStatus prox_surface_evaluate_many(const ProxSurface *surface,
                                      const double *uv,
                                      size_t count,
                                      uint32_t order,
                                      double *values,
                                      size_t capacity,
                                      ProxError *error);

// A result for each u with each v, as [u][v][derivative][coordinate]. The blending functions are
// computed for grid lines and not for points, so this is by far the quickest way.
ProxStatus prox_surface_evaluate_grid(const ProxSurface *surface,
                                      const double *u,
                                      size_t count_u,
                                      const double *v,
                                      size_t count_v,
                                      uint32_t order,
                                      double *values,
                                      size_t capacity,
                                      ProxError *error);

// The frame at (u, v). Where Su x Sv vanishes, as on an edge that is collapsed to a point, it is the
// limit from inside the surface. PROX_ERROR_DEGENERATE where the surface has no area.
ProxStatus prox_surface_frame(const ProxSurface *surface,
                              double u,
                              double v,
                              struct ProxSurfaceFrame *frame,
                              ProxError *error);

// The curve that runs along `direction` with the other parameter at `held`. It is exact, and has that
// direction's base, gamma and mu.
ProxStatus prox_surface_isocurve(const ProxSurface *surface,
                                 ProxDirection direction,
                                 double held,
                                 ProxCurve **curve,
                                 ProxError *error);

/* ================================================================================================
 * Surfaces: interpolation
 * ================================================================================================ */

// The bicubic Bézier surface through a 4 x 4 grid of points.
//
// `shape_u` is t1, t2 along u: the rows lie at u = 0, t1, t2 and 1. `shape_v` is t1, t2 along v: one pair
// for all rows, or four, one for each. Parameters are refused as in prox_curve_interpolate_cubic.
ProxStatus prox_surface_interpolate_bicubic(const double *points,
                                            const double *shape_u,
                                            const double *shape_v,
                                            size_t pair_count_v,
                                            ProxSurface **surface,
                                            ProxError *error);

/* ================================================================================================
 * Surfaces: fitting
 * ================================================================================================ */

// The options of prox_surface_fit. Each pair is for u and for v. Where neither a count nor a tolerance
// is given, control points are added until the error is a thousandth of the data's size, or only noise
// is left.
typedef struct ProxSurfaceFitOptions {
    size_t struct_size;
    // Exactly this many control points; with a tolerance, at most this many. 0: the library picks. The
    // limit is 40,000 in all, and 1,024 on Bézier bases.
    size_t point_count[2];
    // The data is a grid with this many points along v, which runs fastest. 0: a mesh or a cloud.
    size_t row_length;
    // The largest max_error allowed. The net grows until it is met.
    double tolerance;
    // 0: optimised; otherwise held.
    double gamma[2];
    // The weight of the net's squared second differences against the mean squared error. It has no
    // unit, and adds to the method's own.
    double smoothing;
    // The parameters to start from: u and v for each data point, in [0, 1]. With them the data is not
    // read for its shape, and the face is not trimmed.
    const double *parameters;
    // One for each data point. Zero marks a hole, whose coordinates are not read.
    const double *weights;
    ProxProgress progress;
    // Passed to `progress`.
    void *user_data;
    // A B-spline base of this degree. 0: a Bézier base, but a cubic B-spline for a scan, for a
    // direction that is closed or creased, and where point_count is 0 and a small Bézier net does not do.
    uint32_t degree[2];
    ProxFitMethod method;
    // PROX_FIT_FLAG_HOLD_PARAMETERS, _BEST_EFFORT, _LIGHT, _OPEN, _ALLOW_OUTLIERS, _NO_OUTLIERS, _CLOSED_U,
    // _CLOSED_V and _UNTRIMMED, joined by `|`.
    uint32_t flags;
    // The most steps on one net; 0: 200. Reaching it is no error.
    uint32_t max_iterations;
    // Zero.
    uint32_t reserved;
    // The data is the vertices of a mesh, with three indices of points for each triangle. This and the
    // fields below came with API level 2.
    const uint32_t *triangles;
    size_t triangle_count;
    // If not NULL, it receives PROX_POINT_OUTLIER for each data point that was left out, as an outlier
    // or on a stray island of a mesh, and PROX_POINT_ORDINARY for each other.
    ProxPointKind *point_kinds;
    // Zero.
    size_t reserved_too;
} ProxSurfaceFitOptions;

// Fits a surface on [0, 1] x [0, 1] to 3D points: a grid, a mesh or a cloud. A mesh or a cloud is a
// disc, which may have holes, or a tube, which may be closed at its ends. The surface is periodic where
// the data closes, and is trimmed at the data's outline and its real holes.
//
// `parameters` receives u and v for each data point: where on the surface it belongs. It and `report`
// may be NULL. The report is filled on PROX_ERROR_TOLERANCE too.
//
// PROX_ERROR_DEGENERATE: the points lie on a line, are too few for point_count, or make no disc or tube.
ProxStatus prox_surface_fit(const double *data,
                            size_t point_count,
                            const struct ProxSurfaceFitOptions *options,
                            ProxSurface **surface,
                            double *parameters,
                            ProxFitReport *report,
                            ProxError *error);

/* ================================================================================================
 * Surfaces: lofting
 * ================================================================================================ */

// The most sections of one loft.
#define PROX_MAX_LOFT_SECTIONS 10000

// The most guides of one loft.
#define PROX_MAX_LOFT_GUIDES 64

// The loft goes on from the last section to the first. So does one whose last section repeats the first.
#define PROX_LOFT_FLAG_RING 1

// Each open section is closed, as a solid needs: a blunt edge gets a straight line.
#define PROX_LOFT_FLAG_CLOSED 2

// The sections stay open although they end where they start.
#define PROX_LOFT_FLAG_OPEN 4

// The segments between a section's points are its shape.
#define PROX_LOFT_FLAG_POLYLINE 8

// A missed tolerance, or a loft that runs through itself, returns the surface with converged = 0, and not
// an error.
#define PROX_LOFT_FLAG_BEST_EFFORT 16

// A section of a loft, or a guide: a curve, or else points.
typedef struct ProxSection {
    // Any curve; one in the plane lies at z = 0. NULL for points.
    const ProxCurve *curve;
    // 3D points in their order along a shape, or a single one for a tip.
    const double *points;
    size_t point_count;
} ProxSection;

// How a loft runs across its sections.
typedef uint32_t ProxLoftKind;

// How a smooth loft leaves its first or its last section.
typedef uint32_t ProxLoftEnd;

// The options of prox_surface_loft.
typedef struct ProxLoftOptions {
    size_t struct_size;
    // The largest distance from a section to the surface. 0: a thousandth of the largest section's size,
    // or what the noise allows.
    double tolerance;
    // Of a proximity loft; 0: 0.25.
    double gamma;
    // Curves that a smooth loft follows. Each meets every section within the tolerance.
    const struct ProxSection *guides;
    size_t guide_count;
    // For PROX_LOFT_END_DIRECTION.
    double start_direction[3];
    double end_direction[3];
    // For PROX_LOFT_END_TANGENT.
    const ProxSurface *start_surface;
    const ProxSurface *end_surface;
    ProxProgress progress;
    // Passed to `progress`.
    void *user_data;
    ProxLoftKind kind;
    ProxLoftEnd start;
    ProxLoftEnd end;
    // PROX_LOFT_FLAG_* joined by `|`.
    uint32_t flags;
} ProxLoftOptions;

// How good a loft is.
typedef struct ProxLoftReport {
    size_t struct_size;
    // The section at max_error.
    size_t worst_section;
    // The largest distance from a section's points to the surface. A proximity loft only comes near its
    // inner sections.
    double max_error;
    // The largest distance from a guide to the surface, between the first section and the last.
    double guide_error;
    // Whether the tolerance was met.
    uint32_t converged;
    // Zero.
    uint32_t reserved;
} ProxLoftReport;

// Through them with C2 continuity, and without overshoot.
#define PROX_LOFT_KIND_SMOOTH 0

// Straight from each to the next.
#define PROX_LOFT_KIND_RULED 1

// They are the control polygon. prox_surface_set_gamma along u then takes the surface from a smooth one
// to the ruled one.
#define PROX_LOFT_KIND_PROXIMITY 2

// As the sections suggest.
#define PROX_LOFT_END_FREE 0

// Along that end's direction, whose length and sign do not matter. A tip is round, with this normal.
#define PROX_LOFT_END_DIRECTION 1

// Along the normal of the section's plane. A tip is round, with the normal of the next section.
#define PROX_LOFT_END_NORMAL 2

// Tangent to that end's surface, on which the section lies.
#define PROX_LOFT_END_TANGENT 3

// Lofts a surface on [0, 1] x [0, 1] through sections, with u across them and v along them. They may differ in
// their counts, starts, directions and corners, and the first or the last may be one point. For a solid, set
// PROX_LOFT_FLAG_CLOSED and write the surface with `solid`.
//
// `parameters` receives the u of each section. It and `report` may be NULL. The report is filled on
// PROX_ERROR_TOLERANCE too.
//
// PROX_ERROR_DEGENERATE, with the index of a section: sections cross, are out of order or cannot be matched,
// or a guide misses one.
ProxStatus prox_surface_loft(const struct ProxSection *sections,
                             size_t section_count,
                             const struct ProxLoftOptions *options,
                             ProxSurface **surface,
                             double *parameters,
                             struct ProxLoftReport *report,
                             ProxError *error);

/* ================================================================================================
 * Surfaces: box, closest point and tessellation
 *
 * These work on every kind of surface. What the box and the closest point derive from a surface is kept
 * in its handle until the next edit, so asking one question at a time costs no more than a batch.
 * ================================================================================================ */

// The smallest box round the surface.
ProxStatus prox_surface_bounds(const ProxSurface *surface, ProxBox *box, ProxError *error);

// For each point, the global minimum of its distance to the surface, edges and corners included.
//
// `parameters` gets a pair u, v for each point and `distances` one value; either may be NULL. Of places
// that are equally close, one is given.
ProxStatus prox_surface_closest(const ProxSurface *surface,
                                const double *points,
                                size_t point_count,
                                double *parameters,
                                double *distances,
                                ProxError *error);

// A new triangle mesh with its vertices on the surface, and the surface's normal at each. At equal
// parameters it is everywhere within `tolerance` of the surface. Read it with prox_mesh_view.
//
// In every triangle that is wider than the tolerance, the normals at the corners differ by at most
// `max_angle`, in radians: 0 for no bound, or at least 1e-6.
//
// The mesh has no cracks. On a crease, a seam or a collapsed edge a point has a vertex for each of its
// normals or parameters, all with the same coordinates to the bit. Surfaces that share a Bézier edge get
// the same vertices on it; with a max_angle, if they also share its normals.
//
// A tolerance finer than the coordinates can resolve gives PROX_ERROR_TOLERANCE, more than
// PROX_MAX_POINTS vertices PROX_ERROR_LIMIT, and a surface without area PROX_ERROR_DEGENERATE.
ProxStatus prox_surface_tessellate(const ProxSurface *surface,
                                   double tolerance,
                                   double max_angle,
                                   ProxMesh **mesh,
                                   ProxError *error);

/* ================================================================================================
 * Exporting surfaces
 * ================================================================================================ */

// The surface as a new plain B-spline surface with the same parameters.
//
// Each direction is exact, weights included, where the options allow it. Otherwise it is within the
// tolerance at equal parameters and keeps its creases. An edge that is collapsed to a point, or closed on
// the opposite one, stays so to the bit. `options` may be NULL; its `keep` is PROX_ERROR_UNSUPPORTED.
//
// `deviation` may be NULL, and is never below the true distance. If the tolerance takes more than
// max_points in the whole net, or is finer than the coordinates can resolve, the status is
// PROX_ERROR_TOLERANCE and the message names a tolerance that can be reached.
ProxStatus prox_surface_to_bspline(const ProxSurface *surface,
                                   const ProxBsplineOptions *options,
                                   ProxSurface **bspline,
                                   double *deviation,
                                   ProxError *error);

/* ================================================================================================
 * Lists of curves
 * ================================================================================================ */

// The curves that a tool finds, of which there may be none. It does not change, and outlives what it was made from.
typedef struct ProxCurves ProxCurves;

// A line or a circular arc.
typedef struct ProxSegment {
    double start[3];
    double end[3];
    // That of an arc's circle; for a line, its middle.
    double centre[3];
    // The tangent of a quarter of its turn, as in DXF: 0 for a line, and positive anticlockwise about the normal.
    double bulge;
} ProxSegment;

// What a list holds. The pointer is borrowed until prox_curves_free.
typedef struct ProxCurvesView {
    size_t struct_size;
    size_t curve_count;
    // From prox_curve_to_arcs, and otherwise none.
    const struct ProxSegment *segments;
    size_t segment_count;
    // The unit normal of their plane, which does not point down.
    double normal[3];
    // The largest distance between the curves and the true shape, both ways.
    double deviation;
} ProxCurvesView;

// A list of copies of some curves, to write them to one file.
ProxStatus prox_curves_new(const ProxCurve *const *chain,
                           size_t curve_count,
                           struct ProxCurves **curves,
                           ProxError *error);

// Fills `view`. Nothing is copied.
ProxStatus prox_curves_view(const struct ProxCurves *curves,
                            struct ProxCurvesView *view,
                            ProxError *error);

// A copy of curve `index`, from 0.
ProxStatus prox_curves_get(const struct ProxCurves *curves,
                           size_t index,
                           ProxCurve **curve,
                           ProxError *error);

// The same curve of a projection in (u, v), on the same knots.
ProxStatus prox_curves_get_uv(const struct ProxCurves *curves,
                              size_t index,
                              ProxCurve **curve,
                              ProxError *error);

// Frees a list, and with it the segments of its views. NULL is allowed.
void prox_curves_free(struct ProxCurves *curves);

/* ================================================================================================
 * Tools: what they share
 *
 * A tool makes the next shape from a curve or a surface, which stays as it is. Its tolerance holds both ways, and
 * one that cannot be met is PROX_ERROR_TOLERANCE. `options` and `deviation` may be NULL. docs/tools.md has more.
 * ================================================================================================ */

// A refit gives a P-Bézier curve for each stretch between corners, and not one B-spline.
#define PROX_TOOL_FLAG_PROXIMITY 1

// The offset of a curve goes round a corner by a mitre, and not by an arc.
#define PROX_TOOL_FLAG_SHARP 2

// Fairing keeps the tangents at the ends and the corners.
#define PROX_TOOL_FLAG_KEEP_TANGENTS 4

// The options of every tool.
typedef struct ProxToolOptions {
    size_t struct_size;
    // The largest distance between the result and the true shape. 0: 1e-5 of the size.
    double tolerance;
    // A joint that turns by more than this many radians stays a corner. 0: 0.02.
    double corner_angle;
    ProxProgress progress;
    // Passed to `progress`.
    void *user_data;
    // The highest degree of a result that is fitted, at least 3. 0: 9.
    uint32_t max_degree;
    // Those PROX_TOOL_FLAG_* that the tool takes, joined by `|`.
    uint32_t flags;
} ProxToolOptions;

/* ================================================================================================
 * Tools: curves
 * ================================================================================================ */

// What pulls a rounded path to its corners.
typedef uint32_t ProxRounding;

// How a path was rounded.
typedef struct ProxRoundReport {
    size_t struct_size;
    // The point of the path that is nearest to the tightest bend.
    size_t tightest;
    // A bound on the distance between the curve and the path.
    double deviation;
    // The least radius of curvature; DBL_MAX if it is straight.
    double min_radius;
} ProxRoundReport;

// Writes the point at `t` to `point`, which has room for 3 coordinates, and returns 0. Any other value ends the
// call. It runs on the caller's thread, and only within the domain.
typedef int32_t (*ProxEvaluate)(void *user_data, double t, double *point);

// A curve that is known only by its points, such as one of the host's own kernel.
typedef struct ProxSource {
    size_t struct_size;
    ProxEvaluate evaluate;
    // Passed to `evaluate`.
    void *user_data;
    // Rising parameters: the first, any at which the curve may not be smooth, and the last. Corners that are not
    // among them are found, but a feature far smaller than a hundredth of the domain may not be.
    const double *breaks;
    size_t break_count;
    // 2 or 3.
    uint32_t dimension;
    // Zero.
    uint32_t reserved;
} ProxSource;

// How a curve goes on beyond an end.
typedef uint32_t ProxContinuation;

// A gamma for each corner, which is rounded over up to half of its legs.
#define PROX_ROUNDING_EACH_CORNER 0

// One gamma for them all, which the most demanding corner sets.
#define PROX_ROUNDING_GLOBAL 1

// None: each corner is rounded over no more than it needs. The curve is a plain B-spline, with straight legs.
#define PROX_ROUNDING_LIGHT 2

// Along its tangent.
#define PROX_CONTINUATION_STRAIGHT 0

// Round its circle of curvature.
#define PROX_CONTINUATION_ARC 1

// Rounds the corners of a path, which is closed if its last point repeats the first, into a C2 cubic on [0, 1].
// With a tolerance and a `radius` of 0 it is as smooth as that allows, and with a radius as close as that allows.
// `report` may be NULL.
//
// PROX_ERROR_TOLERANCE, with the index of the corner: its legs are too short for the radius, or that takes it
// beyond the tolerance.
ProxStatus prox_curve_round(const double *points,
                            size_t point_count,
                            uint32_t dimension,
                            double radius,
                            ProxRounding rounding,
                            const ProxToolOptions *options,
                            ProxCurve **curve,
                            struct ProxRoundReport *report,
                            ProxError *error);

// A chain of curves that meet end to end, each in either direction, as one light B-spline. It keeps the corners, the
// ends and the tangents there, but not the parameters. A closed shape without a corner gives a periodic curve. It takes
// PROX_TOOL_FLAG_PROXIMITY. A gap of over half the tolerance is PROX_ERROR_DEGENERATE, with the index of the later curve.
ProxStatus prox_curve_refit(const ProxCurve *const *chain,
                            size_t curve_count,
                            const ProxToolOptions *options,
                            ProxCurves **curves,
                            ProxError *error);

// The same for a curve of the host's. A callback that fails, or gives a point that is not finite, is
// PROX_ERROR_ARGUMENT, and a curve that jumps is PROX_ERROR_DEGENERATE. Each message has the parameter.
ProxStatus prox_curve_approximate(const struct ProxSource *source,
                                  const ProxToolOptions *options,
                                  ProxCurves **curves,
                                  ProxError *error);

// What lies at `distance` from a plane curve on one side: outside a closed one and to the left of an open one, or for
// a negative distance the other. Loops and cusps are cut away, so there may be several curves or none. In space, left
// is as seen from the side of the plane that faces up. It takes PROX_TOOL_FLAG_SHARP.
ProxStatus prox_curve_offset(const ProxCurve *curve,
                             double distance,
                             const ProxToolOptions *options,
                             ProxCurves **curves,
                             ProxError *error);

// A plane curve as few lines and arcs, which are tangent but at its corners. Those that it was made of come back as
// they were. The list has them as segments, and as one exact curve.
ProxStatus prox_curve_to_arcs(const ProxCurve *curve,
                              const ProxToolOptions *options,
                              ProxCurves **curves,
                              ProxError *error);

// A cubic B-spline whose curvature varies less. A plane curve also loses the inflections that it can. The ends and
// the corners stay, and a curve that cannot be bettered comes back as it is. It takes PROX_TOOL_FLAG_KEEP_TANGENTS.
ProxStatus prox_curve_fair(const ProxCurve *curve,
                           const ProxToolOptions *options,
                           ProxCurve **result,
                           double *deviation,
                           ProxError *error);

// Trims a curve of any kind: the part from `start` to `end` as a B-spline with the same parameters. It is exact if the
// curve is a polynomial or a rational one. The default tolerance is that of prox_curve_to_bspline.
ProxStatus prox_curve_part(const ProxCurve *curve,
                           double start,
                           double end,
                           const ProxToolOptions *options,
                           ProxCurve **result,
                           double *deviation,
                           ProxError *error);

// The whole of an open curve as prox_curve_part gives it, longer by these lengths at its start and at its finish.
ProxStatus prox_curve_extend(const ProxCurve *curve,
                             double start_length,
                             double finish_length,
                             ProxContinuation continuation,
                             const ProxToolOptions *options,
                             ProxCurve **result,
                             double *deviation,
                             ProxError *error);

// The Bézier curve of degree 2 order + 1 from an end of one curve to an end of another, which joins both exactly with
// G1, G2 or G3 continuity. Of all such it bends about the least. A `fullness` above 1 follows the two curves further,
// and one below 1 less far; 0 stands for 1.
ProxStatus prox_curve_blend(const ProxCurve *curve,
                            ProxEnd end,
                            const ProxCurve *other,
                            ProxEnd other_end,
                            uint32_t order,
                            double fullness,
                            ProxCurve **result,
                            ProxError *error);

/* ================================================================================================
 * Tools: surfaces and meshes
 * ================================================================================================ */

// The surface at `distance` along the normal, as a plain B-spline with the same parameters and trim.
//
// PROX_ERROR_DEGENERATE: the face has a crease, or is hollow on that side with a radius below the distance. The message
// has the radius and its place.
ProxStatus prox_surface_offset(const ProxSurface *surface,
                               double distance,
                               const ProxToolOptions *options,
                               ProxSurface **result,
                               double *deviation,
                               ProxError *error);

// Projects a curve on the face along the normals of that. It is cut where it leaves the face, where its closest point
// jumps, and at the seam of a closed surface that is not periodic. Each piece keeps the curve's parameters, in space and
// in (u, v), where it runs on beyond the domain across a periodic seam. The deviation also holds between those two.
ProxStatus prox_surface_project(const ProxSurface *surface,
                                const ProxCurve *curve,
                                const ProxToolOptions *options,
                                ProxCurves **curves,
                                ProxError *error);

// The curves in which the plane through `origin` cuts the face, as light B-splines in space. One that goes round a
// closed surface is closed.
ProxStatus prox_surface_section(const ProxSurface *surface,
                                const double *origin,
                                const double *normal,
                                const ProxToolOptions *options,
                                ProxCurves **curves,
                                ProxError *error);

// The same for a mesh of 3D points, with three indices for each triangle. With a tolerance the curves are light fits,
// and otherwise the polylines themselves. Vertices that are equal count as one.
ProxStatus prox_section_of_mesh(const double *points,
                                size_t point_count,
                                const uint32_t *triangles,
                                size_t triangle_count,
                                const double *origin,
                                const double *normal,
                                const ProxToolOptions *options,
                                ProxCurves **curves,
                                ProxError *error);

/* ================================================================================================
 * Storage
 *
 * Versioned UTF-8 JSON that restores a curve or a surface bit for bit, and that every later release
 * reads. To write it, ask for `length` with a NULL text and capacity 0; the capacity needed is
 * length + 1, for the NUL. Text that is read needs no NUL, and has at most 2,000,000,000 bytes. Any
 * fault in it is PROX_ERROR_FORMAT, or PROX_ERROR_LIMIT for a size.
 * ================================================================================================ */

// The curve as JSON. `length` gets its bytes, without the NUL; it may be NULL if `text` is not.
ProxStatus prox_curve_to_json(const ProxCurve *curve,
                              char *text,
                              size_t capacity,
                              size_t *length,
                              ProxError *error);

// The curve that `length` bytes of JSON describe.
ProxStatus prox_curve_from_json(const char *text,
                                size_t length,
                                ProxCurve **curve,
                                ProxError *error);

// The surface as JSON. `length` gets its bytes, without the NUL; it may be NULL if `text` is not.
ProxStatus prox_surface_to_json(const ProxSurface *surface,
                                char *text,
                                size_t capacity,
                                size_t *length,
                                ProxError *error);

// The surface that `length` bytes of JSON describe.
ProxStatus prox_surface_from_json(const char *text,
                                  size_t length,
                                  ProxSurface **surface,
                                  ProxError *error);

/* ================================================================================================
 * Files: formats and units
 *
 * A library that was built without the cargo feature `io` lacks the functions for files. A path is
 * NUL-terminated, in UTF-8 on Windows and as the system has it elsewhere. docs/files.md has the rules
 * of each format.
 * ================================================================================================ */

// The longest file that is read.
#define PROX_MAX_FILE_BYTES 1000000000

// A kind of file.
typedef uint32_t ProxFormat;

// What the coordinates of a file are in. The library never scales them.
typedef uint32_t ProxUnit;

// For reading: the content tells, or else the extension.
#define PROX_FORMAT_AUTO 0

// Read: lines of numbers, as in CSV, or a matrix of heights.
#define PROX_FORMAT_TABLE 1

// Read: a table whose first three columns are x, y and z, as in XYZ and PTS files.
#define PROX_FORMAT_XYZ 2

// Read: nested brackets, as JSON, NumPy and Python write them.
#define PROX_FORMAT_ARRAY 3

// Read: an Esri ASCII grid.
#define PROX_FORMAT_ESRI 4

// Read: a mesh or a cloud.
#define PROX_FORMAT_PLY 5

// Read: a mesh or a cloud.
#define PROX_FORMAT_OFF 6

// Read: a cloud.
#define PROX_FORMAT_PCD 7

// Read, and written for a surface.
#define PROX_FORMAT_STL 8

// Read, and written for a surface.
#define PROX_FORMAT_OBJ 9

// Read, and written for a curve.
#define PROX_FORMAT_DXF 10

// Read as paths, and written as a picture to judge a shape by.
#define PROX_FORMAT_SVG 11

// Read and written: a saved curve or surface.
#define PROX_FORMAT_JSON 12

// Written: edges or a face, in AP214.
#define PROX_FORMAT_STEP 13

// Written: entities 126, or an entity 128.
#define PROX_FORMAT_IGES 14

// Written: a plane curve as the moves G1, G2 and G3.
#define PROX_FORMAT_GCODE 15

// Not stated. A file is then written in millimetres.
#define PROX_UNIT_NONE 0

// Millimetres.
#define PROX_UNIT_MM 1

// Centimetres.
#define PROX_UNIT_CM 2

// Metres.
#define PROX_UNIT_M 3

// Kilometres.
#define PROX_UNIT_KM 4

// Micrometres.
#define PROX_UNIT_UM 5

// Inches.
#define PROX_UNIT_IN 6

// Feet.
#define PROX_UNIT_FT 7

// Thousandths of an inch.
#define PROX_UNIT_MIL 8

/* ================================================================================================
 * Files: reading points, meshes and drawings
 *
 * A file that is damaged, cut off or in doubt is PROX_ERROR_FORMAT. The message names the line, and
 * in backquotes the option that settles a doubt. One that cannot be opened is PROX_ERROR_FILE.
 * ================================================================================================ */

// What a file holds. It does not change.
typedef struct ProxData ProxData;

// How the points of a file stand to each other.
typedef uint32_t ProxArrangement;

// What stands between the columns of a table.
typedef uint32_t ProxSeparator;

// The decimal mark of a table.
typedef uint32_t ProxDecimal;

// What (0.5) means in a table.
typedef uint32_t ProxBrackets;

// What the lines of a table are.
typedef uint32_t ProxLayout;

// How to read a file. Only one that is in doubt needs any of these.
typedef struct ProxReadOptions {
    size_t struct_size;
    // The points are a grid with rows of this length.
    size_t row_length;
    // Keeps only this curve of a drawing, counted from 1.
    size_t outline;
    // The columns of the coordinates, by name or by number from 1, as in "east,north" or "2,3,4".
    const char *columns;
    // How far the polyline of a drawing's points may be from its curve. 0: 1e-5 of its size.
    double tolerance;
    // The steps in x and y of a matrix of heights. Both 0: 1.
    double cell_size[2];
    ProxFormat format;
    // A table that names another unit is refused.
    ProxUnit units;
    ProxArrangement arrangement;
    ProxSeparator separator;
    ProxDecimal decimal;
    ProxBrackets brackets;
    ProxLayout layout;
    // Must be 0.
    uint32_t reserved;
} ProxReadOptions;

// A file's content. The pointers are borrowed until prox_data_free, and an array that the file lacks
// is NULL. Every number is finite.
typedef struct ProxDataView {
    // Set this to sizeof(ProxDataView).
    size_t struct_size;
    // The number of `points`.
    size_t point_count;
    // 0 unless the file is a mesh.
    size_t triangle_count;
    // The rows of `grid`; 0 unless the points stand in rows.
    size_t row_count;
    // The points in each of them.
    size_t row_length;
    // Those of a drawing, or 1 for a saved curve. prox_data_curve gives each.
    size_t curve_count;
    // Packed: the points of a table or a cloud, those of a grid less its holes, or a mesh's welded
    // vertices. A drawing of one curve has a polyline along that, to fit with PROX_FIT_FLAG_POLYLINE.
    // Any other drawing has none, nor has a saved shape.
    const double *points;
    // For each point of a table, its line from 1.
    const uint32_t *lines;
    // Three indices of points for each triangle.
    const uint32_t *triangles;
    // The points again, row by row, for prox_surface_fit. A hole is at the origin.
    const double *grid;
    // For each of those 1, or 0 for a hole: the weights for prox_surface_fit.
    const double *grid_weights;
    // The line above a table, or "". UTF-8.
    const char *title;
    // What the user should know about how the file was read, a line for each thing, or "". UTF-8.
    const char *warnings;
    // The number of coordinates in a point.
    uint32_t dimension;
    // The format in which the file was read.
    ProxFormat format;
    // The unit that the file or the options name. Pass it on to ProxWriteOptions.
    ProxUnit units;
    // Whether the file is a saved surface, which prox_data_surface gives.
    uint32_t has_surface;
    // Whether the points are no grid or mesh, and cover a surface rather than follow a curve.
    uint32_t is_cloud;
    // Zero.
    uint32_t reserved;
} ProxDataView;

// A grid if each row starts far from the end of the last, and otherwise a list.
#define PROX_ARRANGEMENT_AUTO 0

// Along a curve, so no grid.
#define PROX_ARRANGEMENT_CURVE 1

// On a surface, so in space, and a grid if any rows can be found.
#define PROX_ARRANGEMENT_SURFACE 2

// On a surface, in no order.
#define PROX_ARRANGEMENT_CLOUD 3

// Found from the file.
#define PROX_SEPARATOR_AUTO 0

// Any run of spaces and tabs.
#define PROX_SEPARATOR_SPACE 1

// One tab.
#define PROX_SEPARATOR_TAB 2

// A comma.
#define PROX_SEPARATOR_COMMA 3

// A semicolon.
#define PROX_SEPARATOR_SEMICOLON 4

// A vertical bar.
#define PROX_SEPARATOR_BAR 5

// Found from the file.
#define PROX_DECIMAL_AUTO 0

// 0.5
#define PROX_DECIMAL_POINT 1

// 0,5
#define PROX_DECIMAL_COMMA 2

// Such a file is refused, unless it also has a number such as (-0.5).
#define PROX_BRACKETS_AUTO 0

// -0.5, as in accounts.
#define PROX_BRACKETS_NEGATIVE 1

// 0.5, as in old tables of airfoils.
#define PROX_BRACKETS_PLAIN 2

// Found from the file.
#define PROX_LAYOUT_AUTO 0

// Points in their order.
#define PROX_LAYOUT_PLAIN 1

// An airfoil's two sides, each from the nose to the tail.
#define PROX_LAYOUT_LEDNICER 2

// The rows of a matrix of heights.
#define PROX_LAYOUT_HEIGHTS 3

// Reads the file at `path`: a table of points, a grid, a mesh, a cloud, a drawing or a saved shape.
ProxStatus prox_data_read(const char *path,
                          const struct ProxReadOptions *options,
                          struct ProxData **data,
                          ProxError *error);

// The same for a file's `length` bytes in memory.
ProxStatus prox_data_parse(const void *bytes,
                           size_t length,
                           const struct ProxReadOptions *options,
                           struct ProxData **data,
                           ProxError *error);

// Fills `view` with the file's counts and arrays. Nothing is copied.
ProxStatus prox_data_view(const struct ProxData *data, struct ProxDataView *view, ProxError *error);

// A copy of the file's curve `index`, from 0. That of a drawing is exact: a rational B-spline that
// joins all the lines, arcs and splines which meet end to end.
ProxStatus prox_data_curve(const struct ProxData *data,
                           size_t index,
                           ProxCurve **curve,
                           ProxError *error);

// A copy of the file's saved surface.
ProxStatus prox_data_surface(const struct ProxData *data, ProxSurface **surface, ProxError *error);

// Frees a file's content, and with it the arrays of its views. NULL is allowed.
void prox_data_free(struct ProxData *data);

/* ================================================================================================
 * Files: writing for CAD
 *
 * A plain B-spline whose degree the format takes is written exactly, and any other shape within the
 * tolerance. A format that cannot hold the shape is PROX_ERROR_UNSUPPORTED.
 * ================================================================================================ */

// A file in memory. It does not change, and outlives its shape.
typedef struct ProxFile ProxFile;

// How to write a file.
typedef struct ProxWriteOptions {
    size_t struct_size;
    // The shape's name, in UTF-8. NULL: that of the file.
    const char *title;
    // Curves only: parameters at which the point and the tangent stay exact.
    const double *keep;
    // How many there are.
    size_t keep_count;
    // The points that the shape was fitted to, packed. A picture shows them and their distances.
    const double *data;
    // How many there are.
    size_t point_count;
    // How far the file's shape may be from this one. 0: 1e-7 of its size in STEP and IGES, 1e-5 in a
    // cubic DXF and in lines and arcs, and 2e-4 in a mesh.
    double tolerance;
    // The tolerance of the fit, which a picture draws among the distances.
    double fit_tolerance;
    ProxUnit units;
    // 0: 3 in DXF, and 12 in STEP and IGES.
    uint32_t max_degree;
    // Three indices into `data` for each face, if that is a mesh. A picture paints its facets.
    const uint32_t *triangles;
    // How many triangles there are.
    size_t triangle_count;
    // 1 caps the open ends of a tube: STEP then holds a solid, IGES its faces, and OBJ and STL a
    // watertight mesh. Any other face is PROX_ERROR_UNSUPPORTED.
    uint32_t solid;
    // 1 makes DXF hold each curve as a polyline of tangent lines and arcs, and not as a spline.
    uint32_t arcs;
    // The feed rate of G-code, in units a minute. 0: 100 mm or 4 inches.
    double feed;
} ProxWriteOptions;

// A file's content, which is borrowed until prox_file_free.
typedef struct ProxFileView {
    // Set this to sizeof(ProxFileView).
    size_t struct_size;
    // No NUL follows them.
    const uint8_t *bytes;
    // How many there are.
    size_t length;
    // Always 0.
    size_t reserved;
    // A bound on the distance from the shape to what the file holds.
    double deviation;
} ProxFileView;

// Writes the curve to `path`, in the format of its extension: .step, .iges, .dxf, .nc, .svg or .json.
// The file appears whole or not at all. `deviation` may be NULL, and gets a bound on the distance
// from the curve to what is written.
ProxStatus prox_curve_write(const ProxCurve *curve,
                            const char *path,
                            const struct ProxWriteOptions *options,
                            double *deviation,
                            ProxError *error);

// The same file in memory.
ProxStatus prox_curve_encode(const ProxCurve *curve,
                             ProxFormat format,
                             const struct ProxWriteOptions *options,
                             struct ProxFile **file,
                             ProxError *error);

// Writes all the curves to one file, as prox_curve_write does one.
ProxStatus prox_curves_write(const ProxCurves *curves,
                             const char *path,
                             const struct ProxWriteOptions *options,
                             double *deviation,
                             ProxError *error);

// The same file in memory.
ProxStatus prox_curves_encode(const ProxCurves *curves,
                              ProxFormat format,
                              const struct ProxWriteOptions *options,
                              struct ProxFile **file,
                              ProxError *error);

// Writes the surface to `path`, in the format of its extension: .step, .iges, .stl, .obj, .svg or .json.
// The file appears whole or not at all. `deviation` may be NULL, and gets a bound on the distance
// from the surface to what is written.
ProxStatus prox_surface_write(const ProxSurface *surface,
                              const char *path,
                              const struct ProxWriteOptions *options,
                              double *deviation,
                              ProxError *error);

// The same file in memory.
ProxStatus prox_surface_encode(const ProxSurface *surface,
                               ProxFormat format,
                               const struct ProxWriteOptions *options,
                               struct ProxFile **file,
                               ProxError *error);

// Fills `view` with the file's bytes. Nothing is copied.
ProxStatus prox_file_view(const struct ProxFile *file, struct ProxFileView *view, ProxError *error);

// Frees a file in memory, and with it the bytes of its views. NULL is allowed.
void prox_file_free(struct ProxFile *file);

#ifdef __cplusplus
}
#endif

#endif /* PROXCURVE_H */
