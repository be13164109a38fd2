// What proxcurve.h declares, which documents it. Compile with /unsafe.
//
// Generated with that header. To change it, edit generate/csharp.rs and run include/regenerate.
using System;
using System.Runtime.InteropServices;

public static unsafe class Native
{
    const string Library = "proxcurve";

    public const int PROX_ABI_VERSION = 1;
    public const int PROX_API_LEVEL = 2;
    public const int PROX_MAX_ORDER = 8;
    public const int PROX_MAX_BEZIER_DEGREE = 2000;
    public const int PROX_MAX_SPLINE_DEGREE = 25;
    public const int PROX_MAX_POINTS = 10000000;
    public const double PROX_MAX_COORDINATE = 1e200;
    public const int PROX_OK = 0;
    public const int PROX_ERROR_NULL = 1;
    public const int PROX_ERROR_ARGUMENT = 2;
    public const int PROX_ERROR_BUFFER = 3;
    public const int PROX_ERROR_LIMIT = 4;
    public const int PROX_ERROR_DEGENERATE = 5;
    public const int PROX_ERROR_TOLERANCE = 6;
    public const int PROX_ERROR_UNSUPPORTED = 7;
    public const int PROX_ERROR_FORMAT = 8;
    public const int PROX_ERROR_CANCELLED = 9;
    public const int PROX_ERROR_MEMORY = 10;
    public const int PROX_ERROR_INTERNAL = 11;
    public const int PROX_ERROR_FILE = 12;
    public const int PROX_END_START = 0;
    public const int PROX_END_FINISH = 1;
    public const int PROX_BASE_BEZIER = 0;
    public const int PROX_BASE_BSPLINE = 1;
    public const int PROX_BASE_PERIODIC = 2;
    public const int PROX_DISPLACE_IN_HULL = 1;
    public const int PROX_DISPLACE_KEEP_TANGENTS = 2;
    public const int PROX_SPLINE_NATURAL = 0;
    public const int PROX_SPLINE_CLAMPED = 1;
    public const int PROX_SPLINE_HERMITE = 2;
    public const int PROX_SPLINE_PERIODIC = 3;
    public const int PROX_FIT_FLAG_FREE_ENDS = 1;
    public const int PROX_FIT_FLAG_CLOSED = 2;
    public const int PROX_FIT_FLAG_LOCAL_GAMMA = 4;
    public const int PROX_FIT_FLAG_HOLD_PARAMETERS = 8;
    public const int PROX_FIT_FLAG_BEST_EFFORT = 16;
    public const int PROX_FIT_FLAG_LIGHT = 32;
    public const int PROX_FIT_FLAG_POLYLINE = 64;
    public const int PROX_FIT_FLAG_OPEN = 128;
    public const int PROX_FIT_FLAG_KEEP_ORDER = 256;
    public const int PROX_FIT_FLAG_NO_CORNERS = 512;
    public const int PROX_FIT_FLAG_NO_LINES = 1024;
    public const int PROX_FIT_FLAG_ALLOW_LOOPS = 2048;
    public const int PROX_FIT_FLAG_ALLOW_INFLECTIONS = 4096;
    public const int PROX_FIT_FLAG_ALLOW_OUTLIERS = 8192;
    public const int PROX_FIT_FLAG_NO_OUTLIERS = 16384;
    public const int PROX_FIT_FLAG_CLOSED_U = 32768;
    public const int PROX_FIT_FLAG_CLOSED_V = 65536;
    public const int PROX_FIT_FLAG_UNTRIMMED = 131072;
    public const int PROX_FIT_METHOD_JOINT = 0;
    public const int PROX_FIT_METHOD_ALTERNATING = 1;
    public const int PROX_FIT_METHOD_LINEAR = 2;
    public const int PROX_SPACING_AUTO = 0;
    public const int PROX_SPACING_CHORD = 1;
    public const int PROX_SPACING_CENTRIPETAL = 2;
    public const int PROX_SPACING_UNIFORM = 3;
    public const int PROX_CONSTRAINT_POINT = 0;
    public const int PROX_CONSTRAINT_TANGENT = 1;
    public const int PROX_CONSTRAINT_CURVATURE = 2;
    public const int PROX_CONSTRAINT_CORNER = 3;
    public const int PROX_POINT_ORDINARY = 0;
    public const int PROX_POINT_CORNER = 1;
    public const int PROX_POINT_OUTLIER = 2;
    public const int PROX_CONTACT_CROSSING = 0;
    public const int PROX_CONTACT_TOUCHING = 1;
    public const int PROX_CONTACT_OVERLAP = 2;
    public const int PROX_BSPLINE_KEEP_PERIODIC = 1;
    public const int PROX_BSPLINE_NO_WEIGHTS = 2;
    public const int PROX_DIRECTION_U = 0;
    public const int PROX_DIRECTION_V = 1;
    public const int PROX_MAX_TRIM_LOOPS = 10000;
    public const int PROX_MAX_TRIM_POINTS = 1000000;
    public const int PROX_MAX_LOFT_SECTIONS = 10000;
    public const int PROX_MAX_LOFT_GUIDES = 64;
    public const int PROX_LOFT_FLAG_RING = 1;
    public const int PROX_LOFT_FLAG_CLOSED = 2;
    public const int PROX_LOFT_FLAG_OPEN = 4;
    public const int PROX_LOFT_FLAG_POLYLINE = 8;
    public const int PROX_LOFT_FLAG_BEST_EFFORT = 16;
    public const int PROX_LOFT_KIND_SMOOTH = 0;
    public const int PROX_LOFT_KIND_RULED = 1;
    public const int PROX_LOFT_KIND_PROXIMITY = 2;
    public const int PROX_LOFT_END_FREE = 0;
    public const int PROX_LOFT_END_DIRECTION = 1;
    public const int PROX_LOFT_END_NORMAL = 2;
    public const int PROX_LOFT_END_TANGENT = 3;
    public const int PROX_TOOL_FLAG_PROXIMITY = 1;
    public const int PROX_TOOL_FLAG_SHARP = 2;
    public const int PROX_TOOL_FLAG_KEEP_TANGENTS = 4;
    public const int PROX_ROUNDING_EACH_CORNER = 0;
    public const int PROX_ROUNDING_GLOBAL = 1;
    public const int PROX_ROUNDING_LIGHT = 2;
    public const int PROX_CONTINUATION_STRAIGHT = 0;
    public const int PROX_CONTINUATION_ARC = 1;
    public const int PROX_MAX_FILE_BYTES = 1000000000;
    public const int PROX_FORMAT_AUTO = 0;
    public const int PROX_FORMAT_TABLE = 1;
    public const int PROX_FORMAT_XYZ = 2;
    public const int PROX_FORMAT_ARRAY = 3;
    public const int PROX_FORMAT_ESRI = 4;
    public const int PROX_FORMAT_PLY = 5;
    public const int PROX_FORMAT_OFF = 6;
    public const int PROX_FORMAT_PCD = 7;
    public const int PROX_FORMAT_STL = 8;
    public const int PROX_FORMAT_OBJ = 9;
    public const int PROX_FORMAT_DXF = 10;
    public const int PROX_FORMAT_SVG = 11;
    public const int PROX_FORMAT_JSON = 12;
    public const int PROX_FORMAT_STEP = 13;
    public const int PROX_FORMAT_IGES = 14;
    public const int PROX_FORMAT_GCODE = 15;
    public const int PROX_UNIT_NONE = 0;
    public const int PROX_UNIT_MM = 1;
    public const int PROX_UNIT_CM = 2;
    public const int PROX_UNIT_M = 3;
    public const int PROX_UNIT_KM = 4;
    public const int PROX_UNIT_UM = 5;
    public const int PROX_UNIT_IN = 6;
    public const int PROX_UNIT_FT = 7;
    public const int PROX_UNIT_MIL = 8;
    public const int PROX_ARRANGEMENT_AUTO = 0;
    public const int PROX_ARRANGEMENT_CURVE = 1;
    public const int PROX_ARRANGEMENT_SURFACE = 2;
    public const int PROX_ARRANGEMENT_CLOUD = 3;
    public const int PROX_SEPARATOR_AUTO = 0;
    public const int PROX_SEPARATOR_SPACE = 1;
    public const int PROX_SEPARATOR_TAB = 2;
    public const int PROX_SEPARATOR_COMMA = 3;
    public const int PROX_SEPARATOR_SEMICOLON = 4;
    public const int PROX_SEPARATOR_BAR = 5;
    public const int PROX_DECIMAL_AUTO = 0;
    public const int PROX_DECIMAL_POINT = 1;
    public const int PROX_DECIMAL_COMMA = 2;
    public const int PROX_BRACKETS_AUTO = 0;
    public const int PROX_BRACKETS_NEGATIVE = 1;
    public const int PROX_BRACKETS_PLAIN = 2;
    public const int PROX_LAYOUT_AUTO = 0;
    public const int PROX_LAYOUT_PLAIN = 1;
    public const int PROX_LAYOUT_LEDNICER = 2;
    public const int PROX_LAYOUT_HEIGHTS = 3;

    public struct ProxCurve { }

    public struct ProxMesh { }

    public struct ProxSurface { }

    public struct ProxCurves { }

    public struct ProxData { }

    public struct ProxFile { }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int ProxProgress(void* user_data, double fraction, double rms_error);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void ProxTask(void* task_data, UIntPtr index);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void ProxParallelFor(void* user_data, UIntPtr count, IntPtr task, void* task_data);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int ProxEvaluate(void* user_data, double t, double* point);

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxError
    {
        public int status;
        public int index;
        public fixed byte message[256];
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxRange
    {
        public double start;
        public double end;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxHost
    {
        public UIntPtr struct_size;
        public IntPtr progress;
        public IntPtr parallel_for;
        public void* user_data;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxCurveInfo
    {
        public UIntPtr struct_size;
        public UIntPtr point_count;
        public double t_min;
        public double t_max;
        public double gamma;
        public double alpha;
        public uint knot_count;
        public uint dimension;
        public uint @base;
        public uint degree;
        public uint mu;
        public uint iterations;
        public int continuity;
        public uint is_rational;
        public uint is_plain;
        public uint inserted_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxConditioning
    {
        public double condition;
        public double inverse_norm;
        public double eigenvalue_ratio;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxFrame
    {
        public fixed double point[3];
        public fixed double tangent[3];
        public fixed double normal[3];
        public fixed double binormal[3];
        public double curvature;
        public double torsion;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxFitReport
    {
        public UIntPtr struct_size;
        public UIntPtr worst_index;
        public double rms_error;
        public double max_error;
        public double max_excursion;
        public double condition;
        public double inverse_norm;
        public uint iterations;
        public uint converged;
        public double min_radius;
        public uint inflection_count;
        public uint corner_count;
        public uint outlier_count;
        public uint reordered;
        public double share_within;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxConstraint
    {
        public fixed double tangent[3];
        public fixed double curvature[3];
        public uint index;
        public uint kind;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxFitOptions
    {
        public UIntPtr struct_size;
        public UIntPtr point_count;
        public double tolerance;
        public double gamma;
        public double smoothing;
        public double corner_angle;
        public double* parameters;
        public double* weights;
        public ProxConstraint* constraints;
        public UIntPtr constraint_count;
        public IntPtr progress;
        public void* user_data;
        public uint degree;
        public uint mu;
        public uint method;
        public uint spacing;
        public uint flags;
        public uint max_iterations;
        public byte* point_kinds;
        public UIntPtr reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxMeshView
    {
        public UIntPtr struct_size;
        public UIntPtr vertex_count;
        public UIntPtr triangle_count;
        public UIntPtr dimension;
        public double* points;
        public double* parameters;
        public double* normals;
        public uint* triangles;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxBox
    {
        public fixed double min[3];
        public fixed double max[3];
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxIntersection
    {
        public double t;
        public double s;
        public double t_end;
        public double s_end;
        public uint contact;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxBsplineOptions
    {
        public UIntPtr struct_size;
        public UIntPtr max_points;
        public double tolerance;
        public double* keep;
        public UIntPtr keep_count;
        public uint max_degree;
        public uint max_multiplicity;
        public uint flags;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxAxis
    {
        public double* knots;
        public UIntPtr knot_count;
        public uint point_count;
        public uint degree;
        public uint @base;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxSurfaceInfo
    {
        public UIntPtr struct_size;
        public UIntPtr point_count_0;
        public UIntPtr point_count_1;
        public UIntPtr total_point_count;
        public fixed double t_min[2];
        public fixed double t_max[2];
        public fixed double gamma[2];
        public fixed uint knot_count[2];
        public fixed uint @base[2];
        public fixed uint degree[2];
        public fixed uint mu[2];
        public fixed int continuity[2];
        public uint is_rational;
        public uint is_plain;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxSurfaceFrame
    {
        public fixed double point[3];
        public fixed double normal[3];
        public fixed double min_direction[3];
        public fixed double max_direction[3];
        public double min_curvature;
        public double max_curvature;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxSurfaceFitOptions
    {
        public UIntPtr struct_size;
        public UIntPtr point_count_0;
        public UIntPtr point_count_1;
        public UIntPtr row_length;
        public double tolerance;
        public fixed double gamma[2];
        public double smoothing;
        public double* parameters;
        public double* weights;
        public IntPtr progress;
        public void* user_data;
        public fixed uint degree[2];
        public uint method;
        public uint flags;
        public uint max_iterations;
        public uint reserved;
        public uint* triangles;
        public UIntPtr triangle_count;
        public byte* point_kinds;
        public UIntPtr reserved_too;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxSection
    {
        public ProxCurve* curve;
        public double* points;
        public UIntPtr point_count;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxLoftOptions
    {
        public UIntPtr struct_size;
        public double tolerance;
        public double gamma;
        public ProxSection* guides;
        public UIntPtr guide_count;
        public fixed double start_direction[3];
        public fixed double end_direction[3];
        public ProxSurface* start_surface;
        public ProxSurface* end_surface;
        public IntPtr progress;
        public void* user_data;
        public uint kind;
        public uint start;
        public uint end;
        public uint flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxLoftReport
    {
        public UIntPtr struct_size;
        public UIntPtr worst_section;
        public double max_error;
        public double guide_error;
        public uint converged;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxSegment
    {
        public fixed double start[3];
        public fixed double end[3];
        public fixed double centre[3];
        public double bulge;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxCurvesView
    {
        public UIntPtr struct_size;
        public UIntPtr curve_count;
        public ProxSegment* segments;
        public UIntPtr segment_count;
        public fixed double normal[3];
        public double deviation;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxToolOptions
    {
        public UIntPtr struct_size;
        public double tolerance;
        public double corner_angle;
        public IntPtr progress;
        public void* user_data;
        public uint max_degree;
        public uint flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxRoundReport
    {
        public UIntPtr struct_size;
        public UIntPtr tightest;
        public double deviation;
        public double min_radius;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxSource
    {
        public UIntPtr struct_size;
        public IntPtr evaluate;
        public void* user_data;
        public double* breaks;
        public UIntPtr break_count;
        public uint dimension;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxReadOptions
    {
        public UIntPtr struct_size;
        public UIntPtr row_length;
        public UIntPtr outline;
        public byte* columns;
        public double tolerance;
        public fixed double cell_size[2];
        public uint format;
        public uint units;
        public uint arrangement;
        public uint separator;
        public uint @decimal;
        public uint brackets;
        public uint layout;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxDataView
    {
        public UIntPtr struct_size;
        public UIntPtr point_count;
        public UIntPtr triangle_count;
        public UIntPtr row_count;
        public UIntPtr row_length;
        public UIntPtr curve_count;
        public double* points;
        public uint* lines;
        public uint* triangles;
        public double* grid;
        public double* grid_weights;
        public byte* title;
        public byte* warnings;
        public uint dimension;
        public uint format;
        public uint units;
        public uint has_surface;
        public uint is_cloud;
        public uint reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxWriteOptions
    {
        public UIntPtr struct_size;
        public byte* title;
        public double* keep;
        public UIntPtr keep_count;
        public double* data;
        public UIntPtr point_count;
        public double tolerance;
        public double fit_tolerance;
        public uint units;
        public uint max_degree;
        public uint* triangles;
        public UIntPtr triangle_count;
        public uint solid;
        public uint arcs;
        public double feed;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ProxFileView
    {
        public UIntPtr struct_size;
        public byte* bytes;
        public UIntPtr length;
        public UIntPtr reserved;
        public double deviation;
    }

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern uint prox_abi_version();

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern uint prox_api_level();

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern byte* prox_version();

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern byte* prox_simd_level();

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern byte* prox_status_name(int status);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_set_host(ProxHost* host, ProxHost* previous, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_new(double* points, UIntPtr point_count, uint dimension, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_new_bspline(double* points, UIntPtr point_count, uint dimension, uint degree, double* knots, UIntPtr knot_count, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_new_periodic(double* points, UIntPtr point_count, uint dimension, uint degree, double* knots, UIntPtr knot_count, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_clone(ProxCurve* curve, ProxCurve** copy, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_curve_free(ProxCurve* curve);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_gamma(ProxCurve* curve, double gamma, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_mu(ProxCurve* curve, uint mu, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_gammas(ProxCurve* curve, double* gammas, UIntPtr count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_mus(ProxCurve* curve, uint* mus, UIntPtr count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_refinement(ProxCurve* curve, double alpha, uint iterations, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_weights(ProxCurve* curve, double* weights, UIntPtr count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_footpoints(ProxCurve* curve, double* footpoints, UIntPtr count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_toric_weights(ProxCurve* curve, double @base, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_points(ProxCurve* curve, UIntPtr first, double* points, UIntPtr point_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_splice_points(ProxCurve* curve, UIntPtr first, UIntPtr remove_count, double* points, UIntPtr point_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_insert_on_chord(ProxCurve* curve, double t, UIntPtr* index, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_reverse(ProxCurve* curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_transform(ProxCurve* curve, double* matrix, UIntPtr value_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_expand(ProxCurve* curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_set_end(ProxCurve* curve, uint end, uint order, double* derivatives, UIntPtr value_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_elevate(ProxCurve* curve, uint to_degree, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_insert_knot(ProxCurve* curve, double t, uint times, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_trim(ProxCurve* curve, double start, double end, ProxCurve** part, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_split(ProxCurve* curve, double t, ProxCurve** before, ProxCurve** after, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_info(ProxCurve* curve, ProxCurveInfo* info, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_points(ProxCurve* curve, double* points, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_weights(ProxCurve* curve, double* weights, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_gammas(ProxCurve* curve, double* gammas, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_mus(ProxCurve* curve, uint* mus, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_footpoints(ProxCurve* curve, double* footpoints, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_knots(ProxCurve* curve, double* knots, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_distinct_knots(ProxCurve* curve, double* knots, int* multiplicities, UIntPtr capacity, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_breaks(ProxCurve* curve, uint continuity, double* t, UIntPtr capacity, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_evaluate(ProxCurve* curve, double t, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_evaluate_left(ProxCurve* curve, double t, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_evaluate_many(ProxCurve* curve, double* t, UIntPtr count, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_basis(ProxCurve* curve, double* t, UIntPtr count, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_conditioning(ProxCurve* curve, double* t, UIntPtr count, ProxConditioning* conditioning, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_frame(ProxCurve* curve, double t, ProxFrame* frame, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_gamma_for_mu(uint degree, uint mu, double* gamma, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_interpolate(double* points, UIntPtr point_count, uint dimension, double* parameters, double gamma, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_interpolate_spline(double* points, UIntPtr point_count, uint dimension, double* parameters, uint kind, double* derivatives, UIntPtr derivative_count, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_interpolate_cubic(double* points, uint dimension, double t1, double t2, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_interpolate_chain(double* points, UIntPtr point_count, uint dimension, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_displace(ProxCurve* curve, ProxCurve* target, uint to_degree, uint steps, uint flags, ProxCurve** result, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_new_line(double* points, uint dimension, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_new_arc(double* points, uint dimension, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_new_circle(double* centre, uint dimension, double radius, double* normal, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_fit(double* data, UIntPtr point_count, uint dimension, ProxFitOptions* options, ProxCurve** curve, double* parameters, ProxFitReport* report, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_mesh_view(ProxMesh* mesh, ProxMeshView* view, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_mesh_free(ProxMesh* mesh);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_bounds(ProxCurve* curve, ProxRange* range, ProxBox* box, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_closest(ProxCurve* curve, ProxRange* range, double* points, UIntPtr point_count, double* parameters, double* distances, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_length(ProxCurve* curve, ProxRange* range, double tolerance, double* length, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_parameters_at_lengths(ProxCurve* curve, double* lengths, UIntPtr count, double tolerance, double* parameters, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_tessellate(ProxCurve* curve, ProxRange* range, double tolerance, double max_angle, ProxMesh** polyline, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_intersect(ProxCurve* curve, ProxCurve* other, double tolerance, ProxIntersection* hits, UIntPtr capacity, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_intersect_self(ProxCurve* curve, double tolerance, ProxIntersection* hits, UIntPtr capacity, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_intersect_plane(ProxCurve* curve, double* origin, double* normal, double tolerance, ProxIntersection* hits, UIntPtr capacity, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_to_bspline(ProxCurve* curve, ProxRange* range, ProxBsplineOptions* options, ProxCurve** bspline, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_new(double* points, UIntPtr count_u, UIntPtr count_v, ProxSurface** surface, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_new_bspline(double* points, ProxAxis* u, ProxAxis* v, ProxSurface** surface, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_clone(ProxSurface* surface, ProxSurface** copy, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_surface_free(ProxSurface* surface);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_set_gamma(ProxSurface* surface, double gamma_u, double gamma_v, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_set_mu(ProxSurface* surface, uint mu_u, uint mu_v, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_set_weights(ProxSurface* surface, double* weights, UIntPtr count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_set_points(ProxSurface* surface, UIntPtr first, double* points, UIntPtr point_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_transform(ProxSurface* surface, double* matrix, UIntPtr value_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_info(ProxSurface* surface, ProxSurfaceInfo* info, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_points(ProxSurface* surface, double* points, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_weights(ProxSurface* surface, double* weights, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_knots(ProxSurface* surface, uint direction, double* knots, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_distinct_knots(ProxSurface* surface, uint direction, double* knots, int* multiplicities, UIntPtr capacity, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_set_trim(ProxSurface* surface, ProxCurve** loops, UIntPtr loop_count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_trim_count(ProxSurface* surface, UIntPtr* count, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_trim_loop(ProxSurface* surface, UIntPtr index, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_contains(ProxSurface* surface, double u, double v, uint* is_inside, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_evaluate(ProxSurface* surface, double u, double v, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_evaluate_many(ProxSurface* surface, double* uv, UIntPtr count, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_evaluate_grid(ProxSurface* surface, double* u, UIntPtr count_u, double* v, UIntPtr count_v, uint order, double* values, UIntPtr capacity, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_frame(ProxSurface* surface, double u, double v, ProxSurfaceFrame* frame, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_isocurve(ProxSurface* surface, uint direction, double held, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_interpolate_bicubic(double* points, double* shape_u, double* shape_v, UIntPtr pair_count_v, ProxSurface** surface, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_fit(double* data, UIntPtr point_count, ProxSurfaceFitOptions* options, ProxSurface** surface, double* parameters, ProxFitReport* report, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_loft(ProxSection* sections, UIntPtr section_count, ProxLoftOptions* options, ProxSurface** surface, double* parameters, ProxLoftReport* report, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_bounds(ProxSurface* surface, ProxBox* box, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_closest(ProxSurface* surface, double* points, UIntPtr point_count, double* parameters, double* distances, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_tessellate(ProxSurface* surface, double tolerance, double max_angle, ProxMesh** mesh, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_to_bspline(ProxSurface* surface, ProxBsplineOptions* options, ProxSurface** bspline, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curves_new(ProxCurve** chain, UIntPtr curve_count, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curves_view(ProxCurves* curves, ProxCurvesView* view, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curves_get(ProxCurves* curves, UIntPtr index, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curves_get_uv(ProxCurves* curves, UIntPtr index, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_curves_free(ProxCurves* curves);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_round(double* points, UIntPtr point_count, uint dimension, double radius, uint rounding, ProxToolOptions* options, ProxCurve** curve, ProxRoundReport* report, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_refit(ProxCurve** chain, UIntPtr curve_count, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_approximate(ProxSource* source, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_offset(ProxCurve* curve, double distance, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_to_arcs(ProxCurve* curve, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_fair(ProxCurve* curve, ProxToolOptions* options, ProxCurve** result, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_part(ProxCurve* curve, double start, double end, ProxToolOptions* options, ProxCurve** result, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_extend(ProxCurve* curve, double start_length, double finish_length, uint continuation, ProxToolOptions* options, ProxCurve** result, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_blend(ProxCurve* curve, uint end, ProxCurve* other, uint other_end, uint order, double fullness, ProxCurve** result, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_offset(ProxSurface* surface, double distance, ProxToolOptions* options, ProxSurface** result, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_project(ProxSurface* surface, ProxCurve* curve, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_section(ProxSurface* surface, double* origin, double* normal, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_section_of_mesh(double* points, UIntPtr point_count, uint* triangles, UIntPtr triangle_count, double* origin, double* normal, ProxToolOptions* options, ProxCurves** curves, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_to_json(ProxCurve* curve, byte* text, UIntPtr capacity, UIntPtr* length, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_from_json(byte* text, UIntPtr length, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_to_json(ProxSurface* surface, byte* text, UIntPtr capacity, UIntPtr* length, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_from_json(byte* text, UIntPtr length, ProxSurface** surface, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_data_read(byte* path, ProxReadOptions* options, ProxData** data, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_data_parse(void* bytes, UIntPtr length, ProxReadOptions* options, ProxData** data, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_data_view(ProxData* data, ProxDataView* view, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_data_curve(ProxData* data, UIntPtr index, ProxCurve** curve, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_data_surface(ProxData* data, ProxSurface** surface, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_data_free(ProxData* data);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_write(ProxCurve* curve, byte* path, ProxWriteOptions* options, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_encode(ProxCurve* curve, uint format, ProxWriteOptions* options, ProxFile** file, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curves_write(ProxCurves* curves, byte* path, ProxWriteOptions* options, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curves_encode(ProxCurves* curves, uint format, ProxWriteOptions* options, ProxFile** file, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_write(ProxSurface* surface, byte* path, ProxWriteOptions* options, double* deviation, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_surface_encode(ProxSurface* surface, uint format, ProxWriteOptions* options, ProxFile** file, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_file_view(ProxFile* file, ProxFileView* view, ProxError* error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_file_free(ProxFile* file);
}
