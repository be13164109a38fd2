// Fits and evaluates a curve through P/Invoke, as a Rhino or Revit plugin would.
// Compile it with Native.cs and /unsafe, and put proxcurve.dll, or libproxcurve.so, beside the assembly.
using System;
using System.Runtime.InteropServices;
using System.Text;
using static Native;

public sealed class ProxException : Exception
{
    public int Status { get; }

    ProxException(int status, string message) : base(message) { Status = status; }

    internal static unsafe void ThrowIfFailed(ProxError* error)
    {
        if (error->status == PROX_OK) return;
        int length = 0;
        while (error->message[length] != 0) length++;
        throw new ProxException(error->status, Encoding.UTF8.GetString(error->message, length));
    }
}

// A SafeHandle is freed exactly once, and not while a call holds a reference to it.
public sealed unsafe class Curve : SafeHandle
{
    const uint Dimension = 3;

    Curve() : base(IntPtr.Zero, true) { }

    public override bool IsInvalid => handle == IntPtr.Zero;

    protected override bool ReleaseHandle()
    {
        prox_curve_free((ProxCurve*)handle);
        return true;
    }

    // `data` has a row of x, y and z for each point.
    public static Curve Fit(double[,] data, double tolerance, out double maxError)
    {
        if (data.GetLength(1) != Dimension) throw new ArgumentException("Each point needs x, y and z.", nameof(data));
        var options = new ProxFitOptions { struct_size = (UIntPtr)sizeof(ProxFitOptions), tolerance = tolerance };
        var report = new ProxFitReport { struct_size = (UIntPtr)sizeof(ProxFitReport) };
        var curve = new Curve();
        ProxCurve* made;
        ProxError error;
        fixed (double* points = data)
            prox_curve_fit(points, (UIntPtr)data.GetLength(0), Dimension, &options, &made, null, &report, &error);
        curve.SetHandle((IntPtr)made);
        ProxException.ThrowIfFailed(&error);
        maxError = report.max_error;
        return curve;
    }

    public double[] Evaluate(double t)
    {
        var point = new double[Dimension];
        ProxError error;
        bool isHeld = false;
        DangerousAddRef(ref isHeld);
        fixed (double* values = point)
            prox_curve_evaluate((ProxCurve*)handle, t, 0, values, (UIntPtr)point.Length, &error);
        DangerousRelease();
        ProxException.ThrowIfFailed(&error);
        return point;
    }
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
