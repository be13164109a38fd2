using System.Runtime.InteropServices;
using static ProxCurve.Arguments;
using static ProxCurve.Interop.Native;
using static ProxCurve.ProxException;
using RawCurve = ProxCurve.Interop.Native.ProxCurve;

namespace ProxCurve;

/// <summary>What a file holds. What it lacks is empty. Points are packed.</summary>
/// <param name="Points">Those of a table, a cloud or a grid, or a mesh's welded vertices.</param>
/// <param name="Dimension">The coordinates of a point.</param>
/// <param name="Triangles">Three indices of points for each.</param>
/// <param name="RowLength">That of a grid, or 0.</param>
/// <param name="Weights">For each point of a grid 1, or 0 for a hole.</param>
/// <param name="IsCloud">Whether the points are no grid or mesh, and cover a surface.</param>
/// <param name="Curves">A saved curve, or those of a drawing.</param>
/// <param name="Surface">A saved surface.</param>
/// <param name="Units">The unit that the file names.</param>
/// <param name="Warnings">What the user should know about how the file was read.</param>
public sealed record Data(
    double[] Points, int Dimension, int[] Triangles, int RowLength, double[] Weights, bool IsCloud,
    Curve[] Curves, Surface? Surface, Unit Units, string[] Warnings)
{
    /// <summary>Reads a table of points, a grid, a mesh, a cloud, a drawing or a saved shape.</summary>
    public static unsafe Data Read(string path)
    {
        ProxError error;
        ProxData* data;
        fixed (byte* name = Utf8(path, nameof(path)))
            Check(prox_data_read(name, null, &data, &error), &error);
        try
        {
            return From(data);
        }
        finally
        {
            prox_data_free(data);
        }
    }

    private static unsafe Data From(ProxData* data)
    {
        ProxError error;
        ProxSurface* surface = null;
        var view = new ProxDataView { struct_size = (nuint)sizeof(ProxDataView) };
        Check(prox_data_view(data, &view, &error), &error);
        var curves = new Curve[view.curve_count];
        for (int index = 0; index < curves.Length; index++)
        {
            RawCurve* made;
            Check(prox_data_curve(data, (nuint)index, &made, &error), &error);
            curves[index] = new(made);
        }
        if (view.has_surface != 0) Check(prox_data_surface(data, &surface, &error), &error);
        nuint cells = view.row_count * view.row_length;
        return new(
            cells > 0 ? Copy(view.grid, 3 * cells) : Copy(view.points, view.point_count * view.dimension),
            cells > 0 ? 3 : (int)view.dimension, Copy((int*)view.triangles, 3 * view.triangle_count),
            (int)view.row_length, Copy(view.grid_weights, cells), view.is_cloud != 0, curves,
            surface == null ? null : new(surface), (Unit)view.units,
            (Marshal.PtrToStringUTF8((IntPtr)view.warnings) ?? "").Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}
