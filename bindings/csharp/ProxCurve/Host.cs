using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static ProxCurve.Interop.Native;

namespace ProxCurve;

/// <summary>Progress, cancellation and the thread pool for any call. No result depends on them.</summary>
public static unsafe class Host
{
    /// <summary>Lends them to what <paramref name="job"/> asks of the library on this thread.</summary>
    /// <param name="job">It must not await.</param>
    /// <param name="progress">Gets the fraction of a long call that is done. What it throws arrives here.</param>
    /// <param name="cancellation">Ends a long call with an <see cref="OperationCanceledException"/>.</param>
    public static T Run<T>(Func<T> job, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        var loan = new Loan(progress, cancellation);
        GCHandle pin = GCHandle.Alloc(loan);
        var previous = new ProxHost { struct_size = (nuint)sizeof(ProxHost) };
        ProxHost lent = previous with
        {
            progress = (IntPtr)(delegate* unmanaged[Cdecl]<IntPtr, double, double, int>)&Notify,
            parallel_for = (IntPtr)(delegate* unmanaged[Cdecl]<IntPtr, nuint, IntPtr, IntPtr, void>)&Share,
            user_data = (void*)GCHandle.ToIntPtr(pin),
        };
        ProxError error;
        ProxException.Check(prox_set_host(&lent, &previous, &error), &error);
        try
        {
            T result = job();
            loan.Thrown?.Throw();
            return result;
        }
        catch (ProxException failure) when (failure.Status == Status.Cancelled)
        {
            loan.Thrown?.Throw();
            throw;
        }
        finally
        {
            _ = prox_set_host(&previous, null, null);
            pin.Free();
        }
    }

    /// <summary>Carries an exception round the C frames.</summary>
    private sealed record Loan(Action<double>? Progress, CancellationToken Cancellation)
    {
        public ExceptionDispatchInfo? Thrown { get; private set; }

        public static Loan At(IntPtr pin) => (Loan)GCHandle.FromIntPtr(pin).Target!;

        public bool Fails(Action action)
        {
            try
            {
                if (Thrown is null) action();
            }
            catch (Exception thrown)
            {
                Thrown = ExceptionDispatchInfo.Capture(thrown);
            }
            return Thrown is not null;
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Notify(IntPtr pin, double fraction, double rmsError)
    {
        Loan loan = Loan.At(pin);
        return loan.Fails(() =>
        {
            loan.Progress?.Invoke(fraction);
            // A call that is done keeps its result.
            if (fraction < 1) loan.Cancellation.ThrowIfCancellationRequested();
        }) ? 1 : 0;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Share(IntPtr pin, nuint count, IntPtr task, IntPtr data) =>
        Loan.At(pin).Fails(() => Parallel.For(0, (int)count, index => ((delegate* unmanaged[Cdecl]<IntPtr, nuint, void>)task)(data, (nuint)index)));
}
