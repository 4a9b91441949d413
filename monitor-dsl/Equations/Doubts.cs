namespace FlightMonitor.Dsl.Equations;

/// <summary>Finds the verdicts that cannot be trusted once a past window has run out of room.</summary>
internal static class Doubts
{
    public static List<Watch> Attach(IReadOnlyList<Equation> equations, List<Watch> watches)
    {
        var windows = equations.OfType<WindowEquation>().Where(window => window.Room.CanRunOut).ToList();
        if (windows.Count == 0)
        {
            return watches;
        }

        var readers = equations
            .SelectMany(reader => Terms.Variables([.. reader.Needs, (reader as DelayEquation)?.Next]).Select(read => (read, reader)))
            .ToLookup(pair => pair.read, pair => pair.reader);
        var doubts = windows
            .SelectMany(window => Reach(window, readers).Select(reached => (reached.Variable, Doubt: (Window: window, reached.Lasts))))
            .ToLookup(pair => pair.Variable, pair => pair.Doubt);
        return watches.ConvertAll(watch =>
            watch with
            {
                Doubts =
                [
                    .. Terms
                        .Variables(watch.Condition)
                        .SelectMany(variable => doubts[variable])
                        .GroupBy(doubt => doubt.Window.Target)
                        .Select(same => (same.First().Window, same.Any(doubt => doubt.Lasts))),
                ],
            }
        );
    }

    // A wrong value that reaches memory may stay there.
    private static HashSet<(Variable Variable, bool Lasts)> Reach(WindowEquation window, ILookup<Variable, Equation> readers)
    {
        HashSet<(Variable Variable, bool Lasts)> reached = [(window.Target, false)];
        for (Queue<(Variable Variable, bool Lasts)> open = new(reached); open.TryDequeue(out var next);)
        {
            readers[next.Variable]
                .Select(reader => (reader.Target, next.Lasts || reader is not Definition))
                .Where(reached.Add)
                .ToList()
                .ForEach(open.Enqueue);
        }

        return reached;
    }
}
