using FlightMonitor.Bridge.Results;

namespace FlightMonitor.Report.Html.Charts;

/// <summary>A machine's states in a column, with numbered arcs: those that go down on the right, and those that go up on the left.</summary>
internal static class StateDiagram
{
    public const int MostStates = 40;
    public const int MostTransitions = 120;

    private const int Pitch = 76;
    private const int BoxHeight = 40;
    private const int LaneWidth = 26;

    /// <param name="run">Where given, what it never reached is dashed.</param>
    public static Markup Of(MachineSheet machine, MachineOutcome? run)
    {
        var states = machine.States.ToList();
        var arcs = machine
            .Transitions.Select((move, i) => new Arc(i + 1, move, states.IndexOf(move.From), states.IndexOf(move.To)))
            .ToList();

        // Short arcs go nearest the boxes, and no two that overlap share a lane.
        List<Arc> placed = [];
        foreach (var arc in arcs.OrderBy(arc => arc.Bottom - arc.Top))
        {
            var taken = placed.Where(other =>
                other.IsRight == arc.IsRight
                && (other.Top < arc.Bottom && arc.Top < other.Bottom || other.Top == arc.Top && other.Bottom == arc.Bottom)
            );
            placed.Add(arc with { Lane = taken.Select(other => other.Lane).DefaultIfEmpty().Max() + 1 });
        }

        var boxWidth = Math.Max(110, 24 + 8 * Math.Min(32, states.Select(state => state.Length).DefaultIfEmpty().Max()));
        var (left, right) = (Reach(isRight: false), Reach(isRight: true));
        var (width, height) = (left + boxWidth + right, states.Count * Pitch);
        return $"""
            <svg class="diagram" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="The states of {machine.Name}. The table lists its transitions.">
            {states.Select(Box)}{placed.Select(Draw)}</svg>
            """;

        int Reach(bool isRight) =>
            16 + LaneWidth * placed.Where(arc => arc.IsRight == isRight).Select(arc => arc.Lane).DefaultIfEmpty().Max();

        Markup Box(string state, int i)
        {
            var (top, middle, visits) = (TopOf(i), left + boxWidth / 2, run?.States.FirstOrDefault(visited => visited.Name == state));
            var start = machine.Initial.Contains(state)
                ? Markup.Of(
                    $"<circle class=\"solid\" cx=\"{middle}\" cy=\"{top - 20}\" r=\"4\"/><path class=\"solid\" d=\"M{middle} {top - 18}v10h-4l4 7l4-7h-4\"/>"
                )
                : Markup.None;
            var note = visits is null
                ? Markup.None
                : $"<text class=\"note\" x=\"{middle}\" y=\"{top + 33}\">{(visits.Entries == 0 ? "never entered" : Words.Time(visits.DurationUs))}</text>";
            return $"""
                <g class="{(
                    visits?.Entries == 0 ? "unused" : ""
                )}">{start}<rect x="{left}" y="{top}" width="{boxWidth}" height="{BoxHeight}" rx="9"/>
                <text x="{middle}" y="{top + (visits is null ? 25 : 18)}">{Words.Shortened(state, 32)}</text>{note}</g>
                """;
        }

        Markup Draw(Arc arc)
        {
            var (edge, way) = arc.IsRight ? (left + boxWidth, 1) : (left, -1);
            var (far, from, to) = (edge + way * LaneWidth * arc.Lane, End(arc, arc.From, isStart: true), End(arc, arc.To, isStart: false));
            var isUnused =
                run is not null && arc.From != arc.To && !run.Moves.Any(move => move.From == arc.Move.From && move.To == arc.Move.To);
            return $"""
                <g class="{(isUnused ? "unused" : "")}"><path d="M{edge} {from}H{far}V{to}H{edge
                    + way * 7}"/><path class="solid" d="M{edge} {to}l{way * 8} -4v8z"/>
                <circle cx="{far}" cy="{(from + to) / 2}" r="9"/><text class="note" x="{far}" y="{(from + to) / 2
                    + 4}">{arc.Number}</text></g>
                """;
        }

        // Arcs that meet one side of a box are spread along it: those from above first, with the inner ones outermost.
        int End(Arc arc, int state, bool isStart)
        {
            var ends = placed
                .Where(other => other.IsRight == arc.IsRight)
                .SelectMany(other =>
                    new[]
                    {
                        (Arc: other, IsStart: true, At: other.From, Away: other.To),
                        (Arc: other, IsStart: false, At: other.To, Away: other.From),
                    }
                )
                .Where(end => end.At == state)
                .OrderBy(end => Math.Sign(end.Away - state))
                .ThenBy(end => end.Away < state ? end.Arc.Lane : -end.Arc.Lane)
                .ToList();
            return TopOf(state)
                + BoxHeight * (2 * ends.FindIndex(end => end.Arc.Number == arc.Number && end.IsStart == isStart) + 1) / (2 * ends.Count);
        }
    }

    private static int TopOf(int state) => state * Pitch + 28;

    private sealed record Arc(int Number, TransitionSheet Move, int From, int To, int Lane = 0)
    {
        public bool IsRight => To >= From;

        public int Top => Math.Min(From, To);

        public int Bottom => Math.Max(From, To);
    }
}
