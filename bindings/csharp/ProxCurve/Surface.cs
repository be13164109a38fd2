using System.Text;
using static ProxCurve.Arguments;
using static ProxCurve.Interop.Native;
using static ProxCurve.ProxException;
using RawCurve = ProxCurve.Interop.Native.ProxCurve;

namespace ProxCurve;

/// <summary>The tensor product, in 3D, of any two of a curve's bases. Its net runs fastest along v.</summary>
public sealed unsafe class Surface : Shape
{
    /// <summary>Takes over a handle that a function of the header has made.</summary>
    public Surface(ProxSurface* made) : base(made) { }

    public static Surface Create(ReadOnlySpan<double> points, Axis u, Axis v)
    {
        ProxError error;
        ProxSurface* made;
        CheckLength(points.Length, 3L * u.Count * v.Count, nameof(points));
        fixed (double* net = points, knotsU = u.Knots, knotsV = v.Knots)
        {
            (ProxAxis rawU, ProxAxis rawV) = (u.Raw(knotsU), v.Raw(knotsV));
            Check(prox_surface_new_bspline(net, &rawU, &rawV, &made, &error), &error);
        }
        return new(made);
    }

    /// <summary>
    /// One trimmed face for a mesh, a grid with rows of <paramref name="rowLength"/>, or else a cloud. A grid's hole
    /// has a weight of 0.
    /// </summary>
    public static Fit<Surface> Fit(
        ReadOnlySpan<double> points, FitOptions? options = null, ReadOnlySpan<int> triangles = default,
        int rowLength = 0, ReadOnlySpan<double> weights = default)
    {
        ProxError error;
        ProxSurface* made;
        options ??= new();
        nuint count = Count(points.Length, 3, nameof(points));
        if (!weights.IsEmpty) CheckLength(weights.Length, (long)count, nameof(weights));
        var parameters = new double[2 * count];
        var report = new ProxFitReport { struct_size = (nuint)sizeof(ProxFitReport) };
        var raw = new ProxSurfaceFitOptions
        {
            struct_size = (nuint)sizeof(ProxSurfaceFitOptions),
            tolerance = options.Tolerance,
            row_length = Whole(rowLength, nameof(rowLength)),
            triangle_count = Count(triangles.Length, 3, nameof(triangles)),
            flags = options.Flags,
        };
        raw.point_count_0 = raw.point_count_1 = Whole(options.PointCount, nameof(options.PointCount));
        raw.degree[0] = raw.degree[1] = Whole(options.Degree, nameof(options.Degree));
        fixed (double* data = points, places = parameters, given = weights)
        fixed (int* corners = triangles)
        {
            raw.triangles = (uint*)corners;
            raw.weights = given;
            Check(prox_surface_fit(data, count, &raw, &made, places, &report, &error), &error);
        }
        return new(new(made), parameters, report);
    }

    /// <summary>A surface through the sections. By default it is C2 and does not overshoot.</summary>
    public static Approximation<Surface> Loft(IEnumerable<Curve> sections, LoftOptions? options = null)
    {
        ProxError error;
        ProxSurface* made;
        ProxLoftOptions raw = (options ?? new()).Raw();
        var report = new ProxLoftReport { struct_size = (nuint)sizeof(ProxLoftReport) };
        // With copies, no two threads can wait for each other's sections.
        Curve[] copies = sections.Select(section => section.Clone()).ToArray();
        try
        {
            ProxSection[] given = Array.ConvertAll(copies, copy => new ProxSection { curve = (RawCurve*)copy.DangerousGetHandle() });
            fixed (ProxSection* first = given)
                Check(prox_surface_loft(first, (nuint)given.Length, &raw, &made, null, &report, &error), &error);
            return new(new(made), report.max_error);
        }
        finally
        {
            Array.ForEach(copies, copy => copy.Dispose());
        }
    }

    public int PointCount => (int)Info().total_point_count;

    public (double U, double V) Gamma
    {
        get
        {
            ProxSurfaceInfo info = Info();
            return (info.gamma[0], info.gamma[1]);
        }
        set
        {
            ProxError error;
            using Lease own = Edit();
            Check(prox_surface_set_gamma(own.Surface, value.U, value.V, &error), &error);
        }
    }

    public (int U, int V) Mu
    {
        get
        {
            ProxSurfaceInfo info = Info();
            return ((int)info.mu[0], (int)info.mu[1]);
        }
        set
        {
            ProxError error;
            using Lease own = Edit();
            Check(prox_surface_set_mu(own.Surface, Whole(value.U, nameof(Mu)), Whole(value.V, nameof(Mu)), &error), &error);
        }
    }

    /// <summary>Direction 0 is u, and 1 is v.</summary>
    public (double Start, double End) Domain(int direction)
    {
        ProxSurfaceInfo info = Info();
        return (info.t_min[Direction(direction)], info.t_max[Direction(direction)]);
    }

    /// <summary>The base of direction 0 or 1. A Bézier base is given as the B-spline base that it is.</summary>
    public Axis GetAxis(int direction)
    {
        ProxError error;
        using Lease own = Read();
        (ProxSurfaceInfo info, uint axis) = (Info(), Direction(direction));
        var knots = new double[info.knot_count[axis]];
        fixed (double* first = knots)
            Check(prox_surface_knots(own.Surface, axis, first, (nuint)knots.Length, &error), &error);
        int count = (int)(axis == 0 ? info.point_count_0 : info.point_count_1);
        return new(count, (int)info.degree[axis], knots, info.@base[axis] == PROX_BASE_PERIODIC);
    }

    /// <summary>Copies of the closed curves in (u, v) that bound the face: the outer loop, then the holes.</summary>
    public Curve[] GetTrim()
    {
        ProxError error;
        nuint count;
        using Lease own = Read();
        Check(prox_surface_trim_count(own.Surface, &count, &error), &error);
        var loops = new Curve[count];
        for (nuint index = 0; index < count; index++)
        {
            RawCurve* made;
            Check(prox_surface_trim_loop(own.Surface, index, &made, &error), &error);
            loops[index] = new(made);
        }
        return loops;
    }

    public double[] PointAt(double u, double v)
    {
        var point = new double[3];
        Evaluate([u, v], point);
        return point;
    }

    private static uint Direction(int direction) =>
        direction is 0 or 1 ? (uint)direction : throw new ProxException(Status.Argument, $"direction is {direction}, and not 0 or 1");

    /// <summary>For each pair of parameters, S, Su, Sv, Suu and so on up to a total <paramref name="order"/>.</summary>
    public void Evaluate(ReadOnlySpan<double> uv, Span<double> values, int order = 0)
    {
        ProxError error;
        (nuint count, uint highest) = (Count(uv.Length, 2, nameof(uv)), Whole(order, nameof(order)));
        using Lease own = Read();
        fixed (double* places = uv, first = values)
            Check(prox_surface_evaluate_many(own.Surface, places, count, highest, first, (nuint)values.Length, &error), &error);
    }

    /// <summary>The shape that <see cref="Shape.ToJson"/> wrote.</summary>
    public static Surface FromJson(string text)
    {
        ProxError error;
        ProxSurface* made;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        fixed (byte* first = bytes)
            Check(prox_surface_from_json(first, (nuint)bytes.Length, &made, &error), &error);
        return new(made);
    }

    public Surface Clone()
    {
        ProxError error;
        ProxSurface* made;
        using Lease own = Read();
        Check(prox_surface_clone(own.Surface, &made, &error), &error);
        return new(made);
    }

    internal ProxSurfaceInfo Info()
    {
        ProxError error;
        var info = new ProxSurfaceInfo { struct_size = (nuint)sizeof(ProxSurfaceInfo) };
        using Lease own = Read();
        Check(prox_surface_info(own.Surface, &info, &error), &error);
        return info;
    }

    /// <summary>A packed copy of the control points.</summary>
    public double[] GetPoints()
    {
        ProxError error;
        var points = new double[PointCount * 3];
        using Lease own = Read();
        fixed (double* first = points)
            Check(prox_surface_points(own.Surface, first, (nuint)points.Length, &error), &error);
        return points;
    }

    public double[] GetWeights()
    {
        ProxError error;
        var weights = new double[PointCount];
        using Lease own = Read();
        fixed (double* first = weights)
            Check(prox_surface_weights(own.Surface, first, (nuint)weights.Length, &error), &error);
        return weights;
    }

    /// <summary>Moves control points, from index <paramref name="first"/> on.</summary>
    public void SetPoints(int first, ReadOnlySpan<double> points)
    {
        ProxError error;
        nuint count = Count(points.Length, 3, nameof(points));
        using Lease own = Edit();
        fixed (double* values = points)
            Check(prox_surface_set_points(own.Surface, Whole(first, nameof(first)), values, count, &error), &error);
    }

    /// <summary>One for each control point, or none to clear them.</summary>
    public void SetWeights(ReadOnlySpan<double> weights)
    {
        ProxError error;
        using Lease own = Edit();
        fixed (double* values = weights)
            Check(prox_surface_set_weights(own.Surface, values, (nuint)weights.Length, &error), &error);
    }

    /// <summary>For each packed point, the parameters and the distance of the nearest place.</summary>
    public void Closest(ReadOnlySpan<double> points, Span<double> parameters, Span<double> distances)
    {
        ProxError error;
        nuint count = Count(points.Length, 3, nameof(points));
        CheckLength(parameters.Length, 2 * (long)count, nameof(parameters));
        CheckLength(distances.Length, (long)count, nameof(distances));
        using Lease own = Read();
        fixed (double* from = points, places = parameters, gaps = distances)
            Check(prox_surface_closest(own.Surface, from, count, places, gaps, &error), &error);
    }

    public (double[] Min, double[] Max) Bounds()
    {
        ProxError error;
        ProxBox box;
        using Lease own = Read();
        Check(prox_surface_bounds(own.Surface, &box, &error), &error);
        return (Copy(box.min, 3), Copy(box.max, 3));
    }

    /// <summary>Within the tolerance, and turning by at most <paramref name="maxAngle"/> radians.</summary>
    public Mesh Tessellate(double tolerance, double maxAngle = 0)
    {
        ProxError error;
        ProxMesh* mesh;
        using Lease own = Read();
        Check(prox_surface_tessellate(own.Surface, tolerance, maxAngle, &mesh, &error), &error);
        return Mesh.Take(mesh);
    }

    /// <summary>A plain B-spline with the same parameters, for a CAD kernel.</summary>
    public Approximation<Surface> ToBSpline(BSplineOptions? options = null)
    {
        ProxError error;
        ProxSurface* made;
        double deviation;
        ProxBsplineOptions raw = (options ?? new()).Raw();
        using Lease own = Read();
        Check(prox_surface_to_bspline(own.Surface, &raw, &made, &deviation, &error), &error);
        return new(new(made), deviation);
    }

    protected override bool ReleaseHandle()
    {
        prox_surface_free((ProxSurface*)handle);
        return true;
    }
}
