using System.Runtime.InteropServices;
using System.Text;
using ProxCurve.Interop;
using static ProxCurve.Interop.Native;

namespace ProxCurve;

/// <summary>
/// What curves and surfaces share. The handle is freed once, and never during a call. Any number of threads may
/// read a shape, and an edit waits for them.
/// </summary>
public abstract unsafe class Shape : SafeHandle
{
    // It refuses an edit from a callback of a call that reads the shape.
    private readonly ReaderWriterLockSlim access = new(LockRecursionPolicy.SupportsRecursion);

    private protected Shape(void* made) : base(IntPtr.Zero, true) => SetHandle((IntPtr)made);

    public override bool IsInvalid => handle == IntPtr.Zero;

    /// <summary>Holds the handle, for a call of <see cref="Native"/> that does not change it.</summary>
    public Lease Read() => new(this, false);

    /// <summary>Holds the handle alone, for a call that changes it.</summary>
    public Lease Edit() => new(this, true);

    /// <summary>The bytes of a file.</summary>
    public byte[] Encode(Format format, WriteOptions? options = null)
    {
        ProxError error;
        ProxFile* file;
        var view = new ProxFileView { struct_size = (nuint)sizeof(ProxFileView) };
        using Lease own = Read();
        fixed (byte* title = Arguments.Utf8(options?.Title, "Title"))
        {
            ProxWriteOptions raw = (options ?? new()).Raw(title);
            ProxException.Check(this is Curve
                ? prox_curve_encode(own.Curve, (uint)format, &raw, &file, &error)
                : prox_surface_encode(own.Surface, (uint)format, &raw, &file, &error), &error);
        }
        try
        {
            ProxException.Check(prox_file_view(file, &view, &error), &error);
            return Arguments.Copy(view.bytes, view.length);
        }
        finally
        {
            prox_file_free(file);
        }
    }

    /// <summary>Writes a file in the format of its extension, whole or not at all, and gives its deviation.</summary>
    public double Write(string path, WriteOptions? options = null)
    {
        ProxError error;
        double deviation;
        using Lease own = Read();
        fixed (byte* title = Arguments.Utf8(options?.Title, "Title"), name = Arguments.Utf8(path, nameof(path)))
        {
            ProxWriteOptions raw = (options ?? new()).Raw(title);
            ProxException.Check(this is Curve
                ? prox_curve_write(own.Curve, name, &raw, &deviation, &error)
                : prox_surface_write(own.Surface, name, &raw, &deviation, &error), &error);
        }
        return deviation;
    }

    /// <summary>Text that restores the shape bit for bit, in this release and every later one.</summary>
    public string ToJson() => Encoding.UTF8.GetString(Encode(Format.Json));

    /// <summary>A handle that stays valid until this is disposed, on the same thread.</summary>
    public readonly struct Lease : IDisposable
    {
        private readonly Shape shape;
        private readonly bool isAlone;

        internal Lease(Shape shape, bool isAlone)
        {
            (this.shape, this.isAlone) = (shape, isAlone);
            if (shape.access.IsWriteLockHeld || (isAlone && shape.access.IsReadLockHeld))
                throw new ProxException(Status.Argument, "the shape is in use by the call that is running");
            bool isHeld = false;
            shape.DangerousAddRef(ref isHeld);
            if (isAlone) shape.access.EnterWriteLock();
            else shape.access.EnterReadLock();
        }

        public Native.ProxCurve* Curve => shape is Curve ? (Native.ProxCurve*)shape.handle : null;

        public ProxSurface* Surface => shape is Surface ? (ProxSurface*)shape.handle : null;

        public void Dispose()
        {
            if (isAlone) shape.access.ExitWriteLock();
            else shape.access.ExitReadLock();
            shape.DangerousRelease();
        }
    }
}
