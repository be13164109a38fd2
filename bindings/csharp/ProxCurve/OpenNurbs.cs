namespace ProxCurve;

/// <summary>
/// A direction as Rhino has it. Its knots lack the first and the last of a flat vector, and a periodic direction
/// repeats its first <c>Degree</c> control points at the end. So there are <c>Count</c> + <c>Degree</c> - 1 knots.
/// </summary>
public sealed record OpenNurbsAxis(int Count, int Degree, double[] Knots, bool IsPeriodic)
{
    internal static OpenNurbsAxis From(Axis axis)
    {
        (int count, int degree, double[] knots) = (axis.Count, axis.Degree, axis.Knots!);
        if (!axis.IsPeriodic) return new(count, degree, knots[1..^1], false);
        double period = knots[count] - knots[0];
        double Knot(int i) => i < 0 ? knots[i + count] - period : i > count ? knots[i - count] + period : knots[i];
        return new(count + degree, degree, Enumerable.Range(1 - degree, count + 2 * degree - 1).Select(Knot).ToArray(), true);
    }

    /// <summary>Rhino's periodic shapes are smooth at the seam, so one with a multiple knot there is clamped.</summary>
    internal static bool Holds(Axis axis) => !axis.IsPeriodic || (axis.Degree > 1 && axis.Knots![^2] < axis.Knots[^1]);

    internal Axis ToAxis()
    {
        if (Degree < 1 || Count <= Degree) throw new ProxException(Status.Argument, $"{Count} points cannot have degree {Degree}");
        Arguments.CheckLength(Knots.Length, (long)Count + Degree - 1, nameof(Knots));
        // One with too few distinct points for a periodic base keeps its repeated ones.
        return IsPeriodic && Count > 2 * Degree
            ? new(Count - Degree, Degree, Knots[(Degree - 1)..Count], true)
            : new(Count, Degree, [Knots[0], .. Knots, Knots[^1]]);
    }
}

/// <summary>Rhino's NurbsCurve. Each point is x, y, z and its weight, and is not multiplied by that.</summary>
public sealed record OpenNurbsCurve(OpenNurbsAxis Axis, double[] Points)
{
    /// <summary>Any curve with the same parameters: exactly if a B-spline holds it, else within the tolerance.</summary>
    public static OpenNurbsCurve From(Curve curve, double tolerance = 0)
    {
        using Curve periodic = curve.ToBSpline(OpenNurbs.Export(tolerance, curve.Degree)).Shape;
        using Curve plain = periodic.ToBSpline(new() { KeepPeriodic = OpenNurbsAxis.Holds(AxisOf(periodic)) }).Shape;
        var axis = OpenNurbsAxis.From(AxisOf(plain));
        IEnumerable<int> indices = Enumerable.Range(0, axis.Count).Select(i => i % plain.PointCount);
        return new(axis, OpenNurbs.Weighted(plain.GetPoints(), plain.GetWeights(), indices));
    }

    /// <summary>The same curve exactly, in 3D.</summary>
    public Curve ToCurve()
    {
        Axis own = Axis.ToAxis();
        Arguments.CheckLength(Points.Length, 4L * Axis.Count, nameof(Points));
        (double[] points, double[] weights) = OpenNurbs.Split(Points, Enumerable.Range(0, own.Count));
        var curve = Curve.Create(points, 3, own.Degree, own.Knots, own.IsPeriodic);
        curve.SetWeights(weights);
        return curve;
    }

    private static Axis AxisOf(Curve curve) => new(curve.PointCount, curve.Degree, curve.GetKnots(), curve.IsPeriodic);
}

/// <summary>Rhino's NurbsSurface, which has no trim. Its points are as a curve's, and run fastest along v.</summary>
public sealed record OpenNurbsSurface(OpenNurbsAxis U, OpenNurbsAxis V, double[] Points)
{
    public static OpenNurbsSurface From(Surface surface, double tolerance = 0)
    {
        int degree = Math.Max(surface.GetAxis(0).Degree, surface.GetAxis(1).Degree);
        using Surface periodic = surface.ToBSpline(OpenNurbs.Export(tolerance, degree)).Shape;
        bool holds = OpenNurbsAxis.Holds(periodic.GetAxis(0)) && OpenNurbsAxis.Holds(periodic.GetAxis(1));
        using Surface plain = periodic.ToBSpline(new() { KeepPeriodic = holds }).Shape;
        (Axis rows, Axis columns) = (plain.GetAxis(0), plain.GetAxis(1));
        (OpenNurbsAxis u, OpenNurbsAxis v) = (OpenNurbsAxis.From(rows), OpenNurbsAxis.From(columns));
        IEnumerable<int> indices = Enumerable.Range(0, u.Count * v.Count)
            .Select(k => k / v.Count % rows.Count * columns.Count + k % v.Count % columns.Count);
        return new(u, v, OpenNurbs.Weighted(plain.GetPoints(), plain.GetWeights(), indices));
    }

    public Surface ToSurface()
    {
        (Axis u, Axis v) = (U.ToAxis(), V.ToAxis());
        Arguments.CheckLength(Points.Length, 4L * U.Count * V.Count, nameof(Points));
        IEnumerable<int> indices = Enumerable.Range(0, u.Count * v.Count).Select(k => k / v.Count * V.Count + k % v.Count);
        (double[] points, double[] weights) = OpenNurbs.Split(Points, indices);
        var surface = Surface.Create(points, u, v);
        surface.SetWeights(weights);
        return surface;
    }
}

internal static class OpenNurbs
{
    /// <summary>The highest that Rhino's commands make.</summary>
    private const int MaxDegree = 11;

    // A limit from the start would also raise the degree of an approximation.
    public static BSplineOptions Export(double tolerance, int degree) =>
        new() { Tolerance = tolerance, KeepPeriodic = true, MaxDegree = degree > MaxDegree ? MaxDegree : 0 };

    public static double[] Weighted(double[] points, double[] weights, IEnumerable<int> indices)
    {
        int dimension = points.Length / weights.Length;
        double At(int i, int axis) => axis < dimension ? points[dimension * i + axis] : 0;
        return indices.SelectMany(i => new[] { At(i, 0), At(i, 1), At(i, 2), weights[i] }).ToArray();
    }

    public static (double[] Points, double[] Weights) Split(double[] weighted, IEnumerable<int> indices) =>
        (indices.SelectMany(i => weighted[(4 * i)..(4 * i + 3)]).ToArray(), indices.Select(i => weighted[4 * i + 3]).ToArray());
}
