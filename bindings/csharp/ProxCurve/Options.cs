using static ProxCurve.Arguments;
using static ProxCurve.Interop.Native;

namespace ProxCurve;

/// <summary>A format that is written.</summary>
public enum Format
{
    Step = PROX_FORMAT_STEP,
    Iges = PROX_FORMAT_IGES,
    Dxf = PROX_FORMAT_DXF,
    Gcode = PROX_FORMAT_GCODE,
    Stl = PROX_FORMAT_STL,
    Obj = PROX_FORMAT_OBJ,
    Svg = PROX_FORMAT_SVG,
    Json = PROX_FORMAT_JSON,
}

/// <summary>What coordinates are in.</summary>
public enum Unit
{
    None = PROX_UNIT_NONE,
    Mm = PROX_UNIT_MM,
    Cm = PROX_UNIT_CM,
    M = PROX_UNIT_M,
    Km = PROX_UNIT_KM,
    Um = PROX_UNIT_UM,
    In = PROX_UNIT_IN,
    Ft = PROX_UNIT_FT,
    Mil = PROX_UNIT_MIL,
}

// In all options, zero stands for the default. The header's fields and flags of the same names say more.

public sealed record WriteOptions
{
    /// <summary>How far the file's shape may be from this one. A plain B-spline is written exactly.</summary>
    public double Tolerance { get; init; }
    public Unit Units { get; init; }
    public string? Title { get; init; }
    public int MaxDegree { get; init; }
    /// <summary>Caps the open ends of a tube.</summary>
    public bool Solid { get; init; }
    /// <summary>DXF holds a curve as lines and arcs.</summary>
    public bool Arcs { get; init; }

    internal unsafe ProxWriteOptions Raw(byte* title) => new()
    {
        struct_size = (nuint)sizeof(ProxWriteOptions),
        title = title,
        tolerance = Tolerance,
        units = (uint)Units,
        max_degree = Whole(MaxDegree, nameof(MaxDegree)),
        solid = Flag(Solid, 1),
        arcs = Flag(Arcs, 1),
    };
}

public sealed record BSplineOptions
{
    /// <summary>By default 1e-7 of the size.</summary>
    public double Tolerance { get; init; }
    public int MaxPoints { get; init; }
    public int MaxDegree { get; init; }
    public int MaxMultiplicity { get; init; }
    public bool KeepPeriodic { get; init; }
    public bool NoWeights { get; init; }

    internal unsafe ProxBsplineOptions Raw() => new()
    {
        struct_size = (nuint)sizeof(ProxBsplineOptions),
        tolerance = Tolerance,
        max_points = Whole(MaxPoints, nameof(MaxPoints)),
        max_degree = Whole(MaxDegree, nameof(MaxDegree)),
        max_multiplicity = Whole(MaxMultiplicity, nameof(MaxMultiplicity)),
        flags = Flag(KeepPeriodic, PROX_BSPLINE_KEEP_PERIODIC) | Flag(NoWeights, PROX_BSPLINE_NO_WEIGHTS),
    };
}

/// <summary>For a curve or a surface. On a surface, a count or a degree holds for both directions.</summary>
public sealed record FitOptions
{
    /// <summary>The largest distance from the data. By default a thousandth of its size, or its noise.</summary>
    public double Tolerance { get; init; }
    public int PointCount { get; init; }
    public int Degree { get; init; }
    /// <summary>A plain B-spline with as few control points as may be, for a CAD kernel.</summary>
    public bool Light { get; init; }
    public bool BestEffort { get; init; }
    public bool Open { get; init; }
    public bool AllowOutliers { get; init; }
    public bool NoOutliers { get; init; }
    /// <summary>Only for a curve, as are the next three.</summary>
    public bool Closed { get; init; }
    public bool Polyline { get; init; }
    public bool KeepOrder { get; init; }
    public bool NoCorners { get; init; }
    /// <summary>Only for a surface.</summary>
    public bool Untrimmed { get; init; }

    internal uint Flags =>
        Flag(Light, PROX_FIT_FLAG_LIGHT) | Flag(BestEffort, PROX_FIT_FLAG_BEST_EFFORT) | Flag(Open, PROX_FIT_FLAG_OPEN)
        | Flag(AllowOutliers, PROX_FIT_FLAG_ALLOW_OUTLIERS) | Flag(NoOutliers, PROX_FIT_FLAG_NO_OUTLIERS)
        | Flag(Closed, PROX_FIT_FLAG_CLOSED) | Flag(Polyline, PROX_FIT_FLAG_POLYLINE)
        | Flag(KeepOrder, PROX_FIT_FLAG_KEEP_ORDER) | Flag(NoCorners, PROX_FIT_FLAG_NO_CORNERS)
        | Flag(Untrimmed, PROX_FIT_FLAG_UNTRIMMED);
}

public sealed record LoftOptions
{
    public double Tolerance { get; init; }
    public bool Ruled { get; init; }
    /// <summary>If set, the sections are the control polygon, with this proximity.</summary>
    public double? Gamma { get; init; }
    public bool Ring { get; init; }
    public bool BestEffort { get; init; }

    internal unsafe ProxLoftOptions Raw() => new()
    {
        struct_size = (nuint)sizeof(ProxLoftOptions),
        tolerance = Tolerance,
        gamma = Gamma ?? 0,
        kind = Gamma is null ? Flag(Ruled, PROX_LOFT_KIND_RULED) : PROX_LOFT_KIND_PROXIMITY,
        flags = Flag(Ring, PROX_LOFT_FLAG_RING) | Flag(BestEffort, PROX_LOFT_FLAG_BEST_EFFORT),
    };
}
