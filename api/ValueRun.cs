using FlightMonitor.Dsl.Runtime;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Api;

/// <summary>A run whose inputs are given by name, as a CSV's rows give them.</summary>
public sealed class ValueRun : SpecRun
{
    private readonly MonitorRun run;
    private readonly Dictionary<string, InputLeaf> leaves;

    internal ValueRun(Spec spec)
        : base(spec) => (run, leaves) = (spec.Monitor.Start(observer: Observer), spec.Monitor.Leaves.ToDictionary(leaf => leaf.Path));

    /// <summary>Updates some inputs together, as one record. The others keep their values.</summary>
    /// <param name="time">Since the run began. A time earlier than the one before is taken as that one.</param>
    /// <param name="values">
    /// Each names an input, or a part of one as <c>b.volts[0]</c>. A value is a <see cref="bool"/>, a number, a <see cref="TimeSpan"/>
    /// or the name of an enum entry, as the input's type asks.
    /// </param>
    /// <exception cref="ArgumentException">A name is unknown, or a value or the time does not fit. The run is then unchanged.</exception>
    public void Feed(TimeSpan time, params ReadOnlySpan<(string Input, object Value)> values)
    {
        using (InvariantCulture.Enter())
        {
            var updates = new (InputLeaf Leaf, Scalar Value)[values.Length];
            for (var i = 0; i < updates.Length; i++)
            {
                var (name, value) = values[i];
                var leaf =
                    leaves.GetValueOrDefault(name)
                    ?? throw new ArgumentException(
                        $"No input, or scalar part of one, is named '{name}'. {Spelling.Suggest(name, leaves.Keys)}".TrimEnd(),
                        nameof(values)
                    );
                updates[i] = (
                    leaf,
                    Values.ToScalar(value, leaf)
                        ?? throw new ArgumentException(
                            $"'{name}' has the type {leaf.Type}, which cannot hold the {value?.GetType().Name ?? "null"} {value}.",
                            nameof(values)
                        )
                );
            }

            Pass(MoveTo(time));
            foreach (var (leaf, value) in updates)
            {
                run.Write(leaf, value);
            }

            run.Commit();
        }

        Announce();
    }

    private protected override void Pass(long timeUs) => run.AdvanceTo(timeUs);

    private protected override RunResult End() => new(run.Finish(), []);
}
