namespace FlightMonitor.Tests.Library;

/// <summary>A direction from the Earth's centre. Geography by vectors shares no formula with the library's, and has no date line or pole.</summary>
internal readonly record struct Direction(double X, double Y, double Z)
{
    public const double RadiusM = 6_371_008.8;

    public double Latitude => double.RadiansToDegrees(Math.Atan2(Z, double.Hypot(X, Y)));

    public double Longitude => double.RadiansToDegrees(Math.Atan2(Y, X));

    private Direction East => Of(0, Longitude + 90);

    private Direction North => Cross(East);

    public static Direction Of(double latitude, double longitude)
    {
        var ((up, outward), (sin, cos)) = (Math.SinCos(double.DegreesToRadians(latitude)), Math.SinCos(double.DegreesToRadians(longitude)));
        return new(outward * cos, outward * sin, up);
    }

    public double MetresTo(Direction other) => RadiusM * Math.Atan2(Math.Sqrt(Cross(other).Dot(Cross(other))), Dot(other));

    public double BearingTo(Direction other) => double.RadiansToDegrees(Math.Atan2(other.Dot(East), other.Dot(North)));

    /// <summary>The direction of a point on the plane that touches the Earth here. Straight lines on that plane are great circles.</summary>
    public Direction Offset(double eastM, double northM)
    {
        var (east, north) = (eastM / RadiusM, northM / RadiusM);
        return new(X + (east * East.X) + (north * North.X), Y + (east * East.Y) + (north * North.Y), Z + (north * North.Z));
    }

    private double Dot(Direction other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    private Direction Cross(Direction other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
