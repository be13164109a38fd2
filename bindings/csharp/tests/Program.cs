// A host of the packed library. With "rhino" it converts the shapes that test_rhino.py sends.
using System.Text.Json;
using ProxCurve;

if (args is ["rhino"])
{
    JsonElement given = JsonDocument.Parse(Console.In.ReadToEnd()).RootElement;
    string? ours = given.ValueKind == JsonValueKind.String ? given.GetString() : null;
    Console.Write(
        ours?.Contains("\"surface\"") == true ? JsonSerializer.Serialize(OpenNurbsSurface.From(Surface.FromJson(ours), 1e-7))
        : ours is not null ? JsonSerializer.Serialize(OpenNurbsCurve.From(Curve.FromJson(ours), 1e-7))
        : given.TryGetProperty("U", out _) ? given.Deserialize<OpenNurbsSurface>()!.ToSurface().ToJson()
        : given.Deserialize<OpenNurbsCurve>()!.ToCurve().ToJson());
    return;
}

using Curve arch = Curve.Create([0, 0, 1, 4, 2, 0], 2);
var jet = new double[6];
arch.Evaluate(0.25, jet, 2);
Near(jet, [0.5, 1.5, 2, 4, 0, -16]);
arch.Gamma = 0.25;
Near([.. arch.PointAt(0.5), .. arch.Bounds().Max], [1, 3, 2, 3]);
arch.Closest([1, 5], jet.AsSpan(0, 1), jet.AsSpan(1, 1));
Near(jet[..2], [0.5, 2], 1e-6);
Near(arch.ToBSpline(new() { Tolerance = 1e-6, MaxDegree = 3 }).Shape.PointAt(0.3), arch.PointAt(0.3), 1e-6);
using Curve square = Curve.Create([0, 0, 4, 0, 4, 4, 0, 4], 2, 1, isPeriodic: true);
Near([square.Offset(1).Shape[0].Length()], [16 + 2 * Math.PI], 1e-3);

string saved = arch.ToJson();
Refused(Status.Argument, "gamma", () => arch.Gamma = 2);
Refused(Status.Argument, "no groups of 2", () => arch.SetPoints(0, [1, 2, 3]));
Refused(Status.Buffer, "", () => arch.Evaluate([0, 1], new double[3]));
Refused(Status.Argument, "distances", () => arch.Closest([1, 5], new double[1], []));
Refused(Status.Argument, "needs 12", () => Surface.Create([0, 0, 0], new(2), new(2)));
Refused(Status.File, "missing é.txt", () => Data.Read("missing é.txt"));
Refused(Status.Argument, "in use", () => Host.Run(() => arch.Tessellate(1e-11), _ => arch.Gamma = 1));
Require(Curve.FromJson(saved).ToJson() == arch.Clone().ToJson(), "a failure changed the curve");

Data foil = Data.Read(args[0]);
Fit<Curve> fit = Curve.Fit(foil.Points, foil.Dimension, new() { Tolerance = 1e-4, Light = true });
fit.Shape.Write("wing é.dxf", new() { Units = Unit.In, Tolerance = 1e-6 });
Data drawing = Data.Read("wing é.dxf");
var gaps = new double[fit.Parameters.Length];
drawing.Curves[0].Closest(foil.Points, fit.Parameters, gaps);
Require(fit.Converged && gaps.Max() <= 1.01e-4 && drawing.Units == Unit.In, "the fit");

Curve Ring(int z) => Curve.Fit(Enumerable.Range(0, 41).Select(i => i * Math.PI / 20)
    .SelectMany(a => new[] { (10 - z / 5.0) * Math.Cos(a), (10 - z / 5.0) * Math.Sin(a), z }).ToArray(), 3, new() { Tolerance = 1e-3 }).Shape;
using Surface cone = Surface.Loft([Ring(0), Ring(10), Ring(20)], new() { Tolerance = 0.01 }).Shape;
Mesh mesh = cone.Tessellate(0.01);
var fractions = new List<double>();
Surface Scanned() => Surface.Fit(mesh.Points, new() { Tolerance = 0.05 }, mesh.Triangles).Shape;
using Surface face = Host.Run(Scanned, fractions.Add);
Require(face.Tessellate(0.01).Points.Chunk(3).All(p => Math.Abs(double.Hypot(p[0], p[1]) + p[2] / 5 - 10) < 0.08), "the cone");
Require(fractions.Count > 3 && fractions[^1] == 1 && face.ToJson() == Scanned().ToJson(), "the host changed the result");
Require(System.Text.Encoding.UTF8.GetString(cone.Encode(Format.Step, new() { Solid = true })).Contains("MANIFOLD_SOLID"), "the solid");

using var source = new CancellationTokenSource();
Throws<OperationCanceledException>(() => Host.Run(Scanned, _ => source.Cancel(), source.Token));
Throws<TimeoutException>(() => Host.Run(Scanned, _ => throw new TimeoutException()));

// A reader sees an edit whole or not at all, and a shape that is disposed during a call outlives that.
Parallel.For(0, 20000, i =>
{
    if (i % 2 == 0) arch.Gamma = i % 4 == 0 ? 1 : 0.25;
    else Near([Math.Abs(arch.PointAt(0.5)[1] - 2.5)], [0.5]);
});
Require(Host.Run(() => arch.Tessellate(1e-11), _ => arch.Dispose()).Points.Length > 1000, "the polyline");
Throws<ObjectDisposedException>(() => arch.PointAt(0));
Console.WriteLine("passed");

static void Require(bool holds, string what)
{
    if (!holds) throw new InvalidOperationException(what);
}

static void Near(double[] found, double[] expected, double tolerance = 1e-12) =>
    Require(found.Length == expected.Length && found.Zip(expected).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance), string.Join(' ', found));

static T Throws<T>(Action job) where T : Exception
{
    try
    {
        job();
    }
    catch (T thrown)
    {
        return thrown;
    }
    throw new InvalidOperationException($"no {typeof(T).Name} was thrown");
}

static void Refused(Status status, string words, Action job)
{
    ProxException failure = Throws<ProxException>(job);
    Require(failure.Status == status && failure.Message.Contains(words), failure.Message);
}
