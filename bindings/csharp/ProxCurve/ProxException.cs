using System.Runtime.InteropServices;
using ProxCurve.Interop;
using static ProxCurve.Interop.Native;

namespace ProxCurve;

/// <summary>Why a call failed: the header's PROX_ERROR_*.</summary>
public enum Status
{
    Null = PROX_ERROR_NULL,
    Argument = PROX_ERROR_ARGUMENT,
    Buffer = PROX_ERROR_BUFFER,
    Limit = PROX_ERROR_LIMIT,
    Degenerate = PROX_ERROR_DEGENERATE,
    Tolerance = PROX_ERROR_TOLERANCE,
    Unsupported = PROX_ERROR_UNSUPPORTED,
    Format = PROX_ERROR_FORMAT,
    Cancelled = PROX_ERROR_CANCELLED,
    Memory = PROX_ERROR_MEMORY,
    Internal = PROX_ERROR_INTERNAL,
    File = PROX_ERROR_FILE,
}

/// <summary>A failure of the library. It has changed no shape and no file.</summary>
public sealed class ProxException : Exception
{
    internal ProxException(Status status, string message, int? index = null) : base(message) =>
        (Status, Index) = (status, index);

    public Status Status { get; }

    /// <summary>That of the element at fault, if there is one.</summary>
    public int? Index { get; }

    /// <summary>Throws if the call that wrote <paramref name="error"/> gave this status for a failure.</summary>
    public static unsafe void Check(int status, ProxError* error)
    {
        if (status == PROX_OK) return;
        string message = Marshal.PtrToStringUTF8((IntPtr)error->message) ?? "";
        throw new ProxException((Status)status, message, error->index < 0 ? null : error->index);
    }
}
