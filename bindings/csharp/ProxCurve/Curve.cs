using System.Text;
using static ProxCurve.Arguments;
using static ProxCurve.Interop.Native;
using static ProxCurve.ProxException;
using RawCurve = ProxCurve.Interop.Native.ProxCurve;

namespace ProxCurve;

/// <summary>A Bézier, B-spline or NURBS curve in one to three dimensions, with proximity. Points are packed.</summary>
public sealed unsafe class Curve : Shape
{
    /// <summary>Takes over a handle that a function of the header has made.</summary>
    public Curve(RawCurve* made) : base(made) { }

    /// <summary>A Bézier curve on [0, 1], or with a degree a B-spline as <see cref="Axis"/> describes it.</summary>
    public static Curve Create(
        ReadOnlySpan<double> points, int dimension = 3, int degree = 0, ReadOnlySpan<double> knots = default, bool isPeriodic = false)
    {
        ProxError error;
        RawCurve* made;
        (nuint count, nuint knotCount) = (Count(points.Length, dimension, nameof(points)), (nuint)knots.Length);
        (uint each, uint order) = ((uint)dimension, Whole(degree, nameof(degree)));
        fixed (double* first = points, values = knots)
            Check(isPeriodic ? prox_curve_new_periodic(first, count, each, order, values, knotCount, &made, &error)
                : degree > 0 || knotCount > 0 ? prox_curve_new_bspline(first, count, each, order, values, knotCount, &made, &error)
                : prox_curve_new(first, count, each, &made, &error), &error);
        return new(made);
    }

    /// <summary>The curve that the points came from, with their corners, straight runs and closure.</summary>
    public static Fit<Curve> Fit(ReadOnlySpan<double> points, int dimension = 3, FitOptions? options = null)
    {
        ProxError error;
        RawCurve* made;
        options ??= new();
        var parameters = new double[Count(points.Length, dimension, nameof(points))];
        var report = new ProxFitReport { struct_size = (nuint)sizeof(ProxFitReport) };
        var raw = new ProxFitOptions
        {
            struct_size = (nuint)sizeof(ProxFitOptions),
            tolerance = options.Tolerance,
            point_count = Whole(options.PointCount, nameof(options.PointCount)),
            degree = Whole(options.Degree, nameof(options.Degree)),
            flags = options.Flags,
        };
        fixed (double* data = points, places = parameters)
            Check(prox_curve_fit(data, (nuint)parameters.Length, (uint)dimension, &raw, &made, places, &report, &error), &error);
        return new(new(made), parameters, report);
    }

    public int Dimension => (int)Info().dimension;

    public int PointCount => (int)Info().point_count;

    public int Degree => (int)Info().degree;

    public bool IsPeriodic => Info().@base == PROX_BASE_PERIODIC;

    public (double Start, double End) Domain => (Info().t_min, Info().t_max);

    /// <summary>The proximity, from 1 (the base's own curve) to 0 (the control polygon).</summary>
    public double Gamma
    {
        get => Info().gamma;
        set
        {
            ProxError error;
            using Lease own = Edit();
            Check(prox_curve_set_gamma(own.Curve, value, &error), &error);
        }
    }

    /// <summary>How often each inner point of a Bézier curve counts.</summary>
    public int Mu
    {
        get => (int)Info().mu;
        set
        {
            ProxError error;
            using Lease own = Edit();
            Check(prox_curve_set_mu(own.Curve, Whole(value, nameof(Mu)), &error), &error);
        }
    }

    public double[] PointAt(double t)
    {
        var point = new double[Dimension];
        Evaluate(t, point);
        return point;
    }

    /// <summary>What lies at a distance outside a closed plane curve, or left of an open one, without its loops.</summary>
    public Approximation<Curve[]> Offset(double distance, double tolerance = 0, bool sharp = false)
    {
        ProxError error;
        ProxCurves* list;
        var view = new ProxCurvesView { struct_size = (nuint)sizeof(ProxCurvesView) };
        var raw = new ProxToolOptions { struct_size = (nuint)sizeof(ProxToolOptions), tolerance = tolerance };
        raw.flags = Flag(sharp, PROX_TOOL_FLAG_SHARP);
        using Lease own = Read();
        Check(prox_curve_offset(own.Curve, distance, &raw, &list, &error), &error);
        try
        {
            Check(prox_curves_view(list, &view, &error), &error);
            var curves = new Curve[view.curve_count];
            for (int index = 0; index < curves.Length; index++)
            {
                RawCurve* made;
                Check(prox_curves_get(list, (nuint)index, &made, &error), &error);
                curves[index] = new(made);
            }
            return new(curves, view.deviation);
        }
        finally
        {
            prox_curves_free(list);
        }
    }

    /// <summary>The point, and then its derivatives up to <paramref name="order"/>. It allocates nothing.</summary>
    public void Evaluate(double t, Span<double> values, int order = 0)
    {
        ProxError error;
        using Lease own = Read();
        fixed (double* first = values)
            Check(prox_curve_evaluate(own.Curve, t, Whole(order, nameof(order)), first, (nuint)values.Length, &error), &error);
    }

    /// <summary>The same for each parameter, and several times faster.</summary>
    public void Evaluate(ReadOnlySpan<double> t, Span<double> values, int order = 0)
    {
        ProxError error;
        uint highest = Whole(order, nameof(order));
        using Lease own = Read();
        fixed (double* places = t, first = values)
            Check(prox_curve_evaluate_many(own.Curve, places, (nuint)t.Length, highest, first, (nuint)values.Length, &error), &error);
    }

    public double Length()
    {
        ProxError error;
        double length;
        using Lease own = Read();
        Check(prox_curve_length(own.Curve, null, 0, &length, &error), &error);
        return length;
    }

    /// <summary>Flat, or one period if the curve is periodic.</summary>
    public double[] GetKnots()
    {
        ProxError error;
        var knots = new double[Info().knot_count];
        using Lease own = Read();
        fixed (double* first = knots)
            Check(prox_curve_knots(own.Curve, first, (nuint)knots.Length, &error), &error);
        return knots;
    }

    /// <summary>The shape that <see cref="Shape.ToJson"/> wrote.</summary>
    public static Curve FromJson(string text)
    {
        ProxError error;
        RawCurve* made;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        fixed (byte* first = bytes)
            Check(prox_curve_from_json(first, (nuint)bytes.Length, &made, &error), &error);
        return new(made);
    }

    public Curve Clone()
    {
        ProxError error;
        RawCurve* made;
        using Lease own = Read();
        Check(prox_curve_clone(own.Curve, &made, &error), &error);
        return new(made);
    }

    internal ProxCurveInfo Info()
    {
        ProxError error;
        var info = new ProxCurveInfo { struct_size = (nuint)sizeof(ProxCurveInfo) };
        using Lease own = Read();
        Check(prox_curve_info(own.Curve, &info, &error), &error);
        return info;
    }

    /// <summary>A packed copy of the control points.</summary>
    public double[] GetPoints()
    {
        ProxError error;
        var points = new double[PointCount * Dimension];
        using Lease own = Read();
        fixed (double* first = points)
            Check(prox_curve_points(own.Curve, first, (nuint)points.Length, &error), &error);
        return points;
    }

    public double[] GetWeights()
    {
        ProxError error;
        var weights = new double[PointCount];
        using Lease own = Read();
        fixed (double* first = weights)
            Check(prox_curve_weights(own.Curve, first, (nuint)weights.Length, &error), &error);
        return weights;
    }

    /// <summary>Moves control points, from index <paramref name="first"/> on.</summary>
    public void SetPoints(int first, ReadOnlySpan<double> points)
    {
        ProxError error;
        nuint count = Count(points.Length, Dimension, nameof(points));
        using Lease own = Edit();
        fixed (double* values = points)
            Check(prox_curve_set_points(own.Curve, Whole(first, nameof(first)), values, count, &error), &error);
    }

    /// <summary>One for each control point, or none to clear them.</summary>
    public void SetWeights(ReadOnlySpan<double> weights)
    {
        ProxError error;
        using Lease own = Edit();
        fixed (double* values = weights)
            Check(prox_curve_set_weights(own.Curve, values, (nuint)weights.Length, &error), &error);
    }

    /// <summary>For each packed point, the parameters and the distance of the nearest place.</summary>
    public void Closest(ReadOnlySpan<double> points, Span<double> parameters, Span<double> distances)
    {
        ProxError error;
        nuint count = Count(points.Length, Dimension, nameof(points));
        CheckLength(parameters.Length, (long)count, nameof(parameters));
        CheckLength(distances.Length, (long)count, nameof(distances));
        using Lease own = Read();
        fixed (double* from = points, places = parameters, gaps = distances)
            Check(prox_curve_closest(own.Curve, null, from, count, places, gaps, &error), &error);
    }

    public (double[] Min, double[] Max) Bounds()
    {
        ProxError error;
        ProxBox box;
        using Lease own = Read();
        Check(prox_curve_bounds(own.Curve, null, &box, &error), &error);
        return (Copy(box.min, (nuint)Dimension), Copy(box.max, (nuint)Dimension));
    }

    /// <summary>Within the tolerance, and turning by at most <paramref name="maxAngle"/> radians.</summary>
    public Mesh Tessellate(double tolerance, double maxAngle = 0)
    {
        ProxError error;
        ProxMesh* mesh;
        using Lease own = Read();
        Check(prox_curve_tessellate(own.Curve, null, tolerance, maxAngle, &mesh, &error), &error);
        return Mesh.Take(mesh);
    }

    /// <summary>A plain B-spline with the same parameters, for a CAD kernel.</summary>
    public Approximation<Curve> ToBSpline(BSplineOptions? options = null)
    {
        ProxError error;
        RawCurve* made;
        double deviation;
        ProxBsplineOptions raw = (options ?? new()).Raw();
        using Lease own = Read();
        Check(prox_curve_to_bspline(own.Curve, null, &raw, &made, &deviation, &error), &error);
        return new(new(made), deviation);
    }

    protected override bool ReleaseHandle()
    {
        prox_curve_free((RawCurve*)handle);
        return true;
    }
}
