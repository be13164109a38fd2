using static ProxCurve.Interop.Native;

namespace ProxCurve;

/// <summary>A result with a bound on its distance from the exact shape.</summary>
public sealed record Approximation<T>(T Shape, double Deviation);

/// <summary>A fitted shape. <c>Parameters</c> has one value for each data point, or two on a surface.</summary>
public sealed record Fit<T>(T Shape, double[] Parameters, double MaxError, double RmsError, double MaxExcursion, bool Converged)
{
    internal Fit(T shape, double[] parameters, ProxFitReport report)
        : this(shape, parameters, report.max_error, report.rms_error, report.max_excursion, report.converged != 0) { }
}

/// <summary>A polyline, or a surface's triangles. All is packed.</summary>
public sealed record Mesh(double[] Points, double[] Parameters, double[] Normals, int[] Triangles)
{
    internal static unsafe Mesh Take(ProxMesh* mesh)
    {
        ProxError error;
        var view = new ProxMeshView { struct_size = (nuint)sizeof(ProxMeshView) };
        try
        {
            ProxException.Check(prox_mesh_view(mesh, &view, &error), &error);
            return new(
                Arguments.Copy(view.points, view.vertex_count * view.dimension),
                Arguments.Copy(view.parameters, view.vertex_count * (view.normals == null ? 1u : 2u)),
                Arguments.Copy(view.normals, 3 * view.vertex_count),
                Arguments.Copy((int*)view.triangles, 3 * view.triangle_count));
        }
        finally
        {
            prox_mesh_free(mesh);
        }
    }
}

/// <summary>
/// One direction's base. Degree 0 is a Bézier base. A B-spline's knots are flat, or one period of
/// <c>Count</c> + 1 if it is periodic, and by default uniform on [0, 1].
/// </summary>
public sealed record Axis(int Count, int Degree = 0, double[]? Knots = null, bool IsPeriodic = false)
{
    internal unsafe ProxAxis Raw(double* knots) => new()
    {
        knots = knots,
        knot_count = (nuint)(Knots?.Length ?? 0),
        point_count = Arguments.Whole(Count, nameof(Count)),
        degree = Arguments.Whole(Degree, nameof(Degree)),
        @base = IsPeriodic ? PROX_BASE_PERIODIC : Arguments.Flag(Degree > 0, PROX_BASE_BSPLINE),
    };
}
