using System.Text;

namespace ProxCurve;

/// <summary>C reads as many values as it is told to, so spans are checked against their counts here.</summary>
internal static unsafe class Arguments
{
    public static nuint Count(int length, int each, string name) =>
        each > 0 && length % each == 0
            ? (nuint)(length / each)
            : throw new ProxException(Status.Argument, $"{name} has {length} values, which are no groups of {each}");

    public static void CheckLength(int length, long needed, string name)
    {
        if (length != needed) throw new ProxException(Status.Argument, $"{name} has {length} values, and needs {needed}");
    }

    public static uint Whole(int value, string name) =>
        value >= 0 ? (uint)value : throw new ProxException(Status.Argument, $"{name} is {value}, and must not be negative");

    public static uint Flag(bool isOn, int flag) => isOn ? (uint)flag : 0;

    public static byte[]? Utf8(string? text, string name) =>
        text is null ? null
        : text.Contains('\0', StringComparison.Ordinal) ? throw new ProxException(Status.Argument, $"{name} has a NUL")
        : Encoding.UTF8.GetBytes(text + '\0');

    public static T[] Copy<T>(T* values, nuint count) where T : unmanaged =>
        values == null ? [] : new ReadOnlySpan<T>(values, checked((int)count)).ToArray();
}
