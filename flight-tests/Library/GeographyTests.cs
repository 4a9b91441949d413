using static FlightMonitor.Tests.Library.Streams;

namespace FlightMonitor.Tests.Library;

[TestFixture("interpreter")]
[TestFixture("c")]
internal sealed class GeographyTests(string engine)
{
    // An ordinary place, the equator, both sides of the date line, and at and beside each pole.
    private static readonly Direction[] Centres =
    [
        .. new (double, double)[]
        {
            (47.4, 8.5),
            (0, 0),
            (-16.8, 180),
            (52, -179.9999),
            (90, 0),
            (89.9995, 120),
            (-90, 30),
            (-89.9, -179),
        }.Select(place => Direction.Of(place.Item1, place.Item2)),
    ];

    // A letter C, so that it is not convex and its hollow is outside.
    private static readonly (double East, double North)[] Outline =
    [
        (-1, -1),
        (1, -1),
        (1, -0.5),
        (0.2, -0.4),
        (0.2, 0.4),
        (1, 0.5),
        (1, 1),
        (-1, 1),
    ];

    [Test]
    public void Distances_and_bearings_agree_with_vectors_everywhere()
    {
        var random = new Random(1);
        var pairs = (
            from centre in Centres
            from reachM in new[] { 2, 300, 50_000, 3e7 }
            from _ in Enumerable.Range(0, 20)
            select (From: Near(centre, reachM), To: Near(centre, reachM))
        ).ToList();
        var trace = Between(pairs.Select(pair => new[] { pair.From.Latitude, pair.From.Longitude, pair.To.Latitude, pair.To.Longitude }));

        Assert.That(trace["metres"], Is.EqualTo(pairs.Select(pair => pair.From.MetresTo(pair.To))).Within(1e-4));
        Assert.That(trace["bearing"], Is.EqualTo(pairs.Select(pair => pair.From.BearingTo(pair.To))).Within(1e-4));

        Direction Near(Direction centre, double reachM)
        {
            var place = centre.Offset(reachM * (random.NextDouble() - 0.5), reachM * (random.NextDouble() - 0.5));
            return Direction.Of(place.Latitude, place.Longitude);
        }
    }

    [Test]
    public void Distances_along_known_arcs_are_shares_of_the_circumference()
    {
        (double[] Places, double Degrees)[] arcs =
        [
            ([10, 20, 10, 20], 0),
            ([0, 179.5, 0, -179.5], 1),
            ([0, 180, 0, -180], 0),
            ([90, 0, 90, 135], 0),
            ([89, 10, 89, -170], 2),
            ([0, 77, 90, 0], 90),
            ([-90, 0, 90, 0], 180),
            ([33, 20, -33, -160], 180),
            ([0, 359, 0, 1], 2),
        ];
        Assert.That(
            Between(arcs.Select(arc => arc.Places))["metres"],
            Is.EqualTo(arcs.Select(arc => arc.Degrees / 180 * Math.PI * Direction.RadiusM)).Within(0.3)
        );
    }

    [Test]
    public void A_polygon_holds_the_places_that_its_flat_drawing_does()
    {
        var random = new Random(2);
        var cases = new List<(double[] Cells, bool IsInside)>();
        foreach (
            var (centre, sizeM, isReversed) in from centre in Centres
                                               from size in new[] { 20, 5000, 1.5e6 }
                                               from turn in new[] { false, true }
                                               select (centre, size, turn)
        )
        {
            var corners = (isReversed ? Outline.Reverse() : Outline)
                .Select(corner => centre.Offset(corner.East * sizeM, corner.North * sizeM))
                .SelectMany(corner => new[] { corner.Latitude, corner.Longitude })
                .ToList();
            foreach (
                var (east, north) in Enumerable
                    .Range(0, 30)
                    .Select(_ => ((random.NextDouble() * 3) - 1.5, (random.NextDouble() * 3) - 1.5))
                    .Append((0, 0))
            )
            {
                var place = centre.Offset(east * sizeM, north * sizeM);
                cases.Add(([place.Latitude, place.Longitude, .. corners], Crossings(east, north) % 2 == 1));
                cases.Add(([-place.Latitude, place.Longitude - 180, .. corners], false));
            }

            cases.Add(([double.NaN, 0, .. corners], false));
        }

        var trace = Replay(
            engine,
            "inputs: {lat: double, lon: double, fence: 'double[8][2]'}\nstreams: {inside: 'in_polygon(lat, lon, fence)'}",
            $"lat,lon,{string.Join(',', Enumerable.Range(0, 16).Select(i => $"fence[{i / 2}][{i % 2}]"))}",
            cases.Select((item, i) => ((long)i, item.Cells))
        );
        Assert.That(trace["inside"], Is.EqualTo(cases.Select(item => Bit(item.IsInside))));
        Assert.That(trace["inside"].Sum(), Is.GreaterThan(400));
    }

    /// <summary>How many edges of the outline a ray to the east crosses.</summary>
    private static int Crossings(double east, double north) =>
        Outline
            .Zip([.. Outline[1..], Outline[0]])
            .Count(edge =>
                edge is var (a, b)
                && a.North > north != b.North > north
                && east < a.East + ((north - a.North) / (b.North - a.North) * (b.East - a.East))
            );

    private Dictionary<string, double[]> Between(IEnumerable<double[]> places) =>
        Replay(
            engine,
            "inputs: {a: double, b: double, c: double, d: double}\nstreams: {metres: 'distance_m(a, b, c, d)', bearing: 'bearing_deg(a, b, c, d)'}",
            "a,b,c,d",
            places.Select((cells, i) => ((long)i, cells))
        );
}
