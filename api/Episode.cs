namespace FlightMonitor.Api;

/// <summary>An unbroken run of steps about which a trigger fires.</summary>
public sealed class Episode
{
    internal Episode(Trigger trigger, Dsl.Runtime.Episode episode, bool hasEnded)
    {
        (Trigger, Start, End) = (trigger, Values.Time(episode.StartUs), hasEnded ? Values.Time(episode.EndUs) : null);
        var arguments = new OrderedDictionary<string, object?>();
        foreach (var (name, datum) in episode.Arguments)
        {
            foreach (
                var (path, value) in datum?.Type.Leaves(name).Zip(datum.Leaves, (leaf, part) => (leaf.Path, (object?)Values.ToObject(part)))
                    ?? [(name, null)]
            )
            {
                arguments[path] = value;
            }
        }

        Arguments = arguments;
    }

    /// <summary>The trigger that fires.</summary>
    public Trigger Trigger { get; }

    /// <summary>The time of its first step. With a future operator, that is earlier than the moment at which it is reported.</summary>
    public TimeSpan Start { get; }

    /// <summary>The time of its last step, or null when it has only begun.</summary>
    public TimeSpan? End { get; }

    /// <summary>
    /// The trigger's <c>args</c> at the first step, with parts named as <c>b.volts[0]</c>. Each is a <see cref="bool"/>, a
    /// <see cref="long"/> (a <see cref="ulong"/> for <c>uint64</c>), a <see cref="double"/>, a <see cref="TimeSpan"/>, or the name of
    /// an enum entry or a state. An argument that has no value yet is null.
    /// </summary>
    public IReadOnlyDictionary<string, object?> Arguments { get; }
}
