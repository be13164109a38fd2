// Fits and evaluates a curve through P/Invoke, as a Rhino or Revit plugin would.
// Put proxcurve.dll, or libproxcurve.so, beside the assembly.
using System;
using System.Runtime.InteropServices;
using System.Text;

public sealed class ProxException : Exception
{
    public int Status { get; }

    internal ProxException(int status, string message) : base(message) { Status = status; }
}

// The runtime keeps a SafeHandle alive during each call, and frees it exactly once.
public sealed class Curve : SafeHandle
{
    const uint Dimension = 3;

    Curve() : base(IntPtr.Zero, true) { }

    public override bool IsInvalid => handle == IntPtr.Zero;

    protected override bool ReleaseHandle()
    {
        Native.prox_curve_free(handle);
        return true;
    }

    // `data` has a row of x, y and z for each point.
    public static Curve Fit(double[,] data, double tolerance, out double maxError)
    {
        if (data.GetLength(1) != Dimension) throw new ArgumentException("Each point needs x, y and z.", nameof(data));
        var options = new Native.FitOptions { StructSize = Native.SizeOf<Native.FitOptions>(), Tolerance = tolerance };
        var report = new Native.FitReport { StructSize = Native.SizeOf<Native.FitReport>() };
        Native.prox_curve_fit(data, (UIntPtr)data.GetLength(0), Dimension, ref options, out Curve curve, null,
                              ref report, out Native.Error error);
        error.ThrowIfFailed();
        maxError = report.MaxError;
        return curve;
    }

    public double[] Evaluate(double t)
    {
        var point = new double[Dimension];
        Native.prox_curve_evaluate(this, t, 0, point, (UIntPtr)point.Length, out Native.Error error);
        error.ThrowIfFailed();
        return point;
    }
}

// The declarations of proxcurve.h. size_t is UIntPtr, and every function is cdecl.
static class Native
{
    const string Library = "proxcurve";

    public static UIntPtr SizeOf<T>() => (UIntPtr)Marshal.SizeOf<T>();

    [StructLayout(LayoutKind.Sequential)]
    public struct Error
    {
        public int Status, Index;
        // Bytes, because a marshalled string would be read in the ANSI code page and not as UTF-8.
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 256)] public byte[] Message;

        public void ThrowIfFailed()
        {
            if (Status != 0)
                throw new ProxException(Status, Encoding.UTF8.GetString(Message, 0, Array.IndexOf(Message, (byte)0)));
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct FitOptions
    {
        public UIntPtr StructSize, PointCount;
        public double Tolerance, Gamma, Smoothing, CornerAngle;
        public IntPtr Parameters, Weights, Constraints;
        public UIntPtr ConstraintCount;
        public IntPtr Progress, UserData;
        public uint Degree, Mu, Method, Spacing, Flags, MaxIterations;
        public IntPtr PointKinds;
        public UIntPtr Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct FitReport
    {
        public UIntPtr StructSize, WorstIndex;
        public double RmsError, MaxError, MaxExcursion, Condition, InverseNorm;
        public uint Iterations, Converged;
        public double MinRadius;
        public uint InflectionCount, CornerCount, OutlierCount, Reordered;
    }

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_fit(double[,] data, UIntPtr pointCount, uint dimension, ref FitOptions options,
                                            out Curve curve, [Out] double[] parameters, ref FitReport report, out Error error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern int prox_curve_evaluate(Curve curve, double t, uint order, [Out] double[] values,
                                                 UIntPtr capacity, out Error error);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    public static extern void prox_curve_free(IntPtr curve);
}

static class Program
{
    static int Main()
    {
        var helix = new double[50, 3];
        for (int i = 0; i < 50; i++)
        {
            helix[i, 0] = 10 * Math.Cos(i / 8.0);
            helix[i, 1] = 10 * Math.Sin(i / 8.0);
            helix[i, 2] = i;
        }
        using (Curve curve = Curve.Fit(helix, 0.001, out double maxError))
        {
            double[] middle = curve.Evaluate(0.5);
            double radius = Math.Sqrt(middle[0] * middle[0] + middle[1] * middle[1]);
            Console.WriteLine(FormattableString.Invariant($"error {maxError:0.0e0}, radius {radius:0.00} at t = 0.5"));
            try
            {
                curve.Evaluate(2);
            }
            catch (ProxException refusal)
            {
                Console.WriteLine($"status {refusal.Status}: {refusal.Message}");
            }
            return maxError > 0 && maxError <= 0.001 ? 0 : 1;
        }
    }
}
