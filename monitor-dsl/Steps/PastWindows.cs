using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Equations;
using FlightMonitor.Dsl.Types;
using static FlightMonitor.Dsl.Steps.Code;

namespace FlightMonitor.Dsl.Steps;

/// <summary>The memory and the statements of each past window. Clocks are <c>uint64</c>, and only their differences matter.</summary>
internal sealed class PastWindows(Storage storage)
{
    public static RecordType RunQueue(Room room) => Queue(room, ("first", ScalarType.UInt64), ("last", ScalarType.UInt64));

    public static RecordType FoldQueue(Room room, DataType type)
    {
        var queue = Queue(room, ("at", ScalarType.UInt64), ("value", type));
        queue.Add("split", ScalarType.UInt32, "Each entry before this one holds the result from itself up to here.");
        queue.Add("newer", type, "The result of the entries from the split on.");
        return queue;
    }

    /// <summary>Updates a <see cref="StampEquation.Stamp"/>; with no clock, the place is only its flag.</summary>
    public static IEnumerable<Statement> Stamp(Place stamp, Value? holds, Value happens, Value? clock, bool keepsLatest)
    {
        var found = clock is null ? stamp : stamp["found"];
        var stands = And(holds, found);
        if (clock is not null)
        {
            yield return new Assign(
                stamp["at"],
                keepsLatest ? new Choice(happens, clock, stamp["at"]) : new Choice(stands, stamp["at"], clock)
            );
        }

        yield return new Assign(found, holds == happens ? happens : Or(happens, stands));
    }

    /// <summary>Whether a queue of runs has one inside the window.</summary>
    public static Value HasRun(Place queue, Value clock, long low) => OldestIs(queue, "first", clock, Op.GreaterOrEqual, low);

    /// <summary>
    /// Updates a queue of runs of an event. Two steps of the event whose windows touch belong to one run, which is what bounds
    /// the queue. <paramref name="whenFull"/> is given the newest run.
    /// </summary>
    public IEnumerable<Statement> Runs(
        Place queue,
        Value? holds,
        Value happens,
        Value clock,
        long low,
        long high,
        Func<Place, Statement[]> whenFull
    )
    {
        var (room, entries, end) = (RoomOf(queue), queue["entries"], queue[RingType.End]);
        var (newest, added) = (Entry(entries, Apply(end, Op.Subtract, 1)), Entry(entries, end));
        Statement[] append = [new Assign(added["first"], clock), new Assign(added["last"], clock), Increment(end)];
        var joins = And(HasEntries(queue), Test(Apply(clock, Op.Subtract, newest["last"]), Op.LessOrEqual, high - low + 1));
        return
        [
            new Shorthand(queue.Type.Name, queue),
            .. holds is null ? [] : new Statement[] { new Assign(queue["start"], new Choice(holds, queue["start"], end)) },
            Expire(queue, "last", clock, high),
            new If(happens, new If(joins, [new Assign(newest["last"], clock)], IfRoom(queue, room, append, whenFull(newest)))),
        ];
    }

    /// <summary>
    /// Updates a fold and stores its result. The older entries hold running results and the newer ones share one, so each
    /// value is combined twice however long the window is, and no rounding error outlives the window.
    /// </summary>
    public IEnumerable<Statement> Fold(
        Place queue,
        Place result,
        Value value,
        Value clock,
        long high,
        Func<Value, Value, Value> join,
        Statement[] whenFull
    )
    {
        var (room, entries, start, split, end) = (RoomOf(queue), queue["entries"], queue["start"], queue["split"], queue[RingType.End]);
        var at = new Local("at", ScalarType.UInt32);
        var earlier = Entry(entries, Apply(at, Op.Subtract, 1))["value"];
        return
        [
            new Shorthand(queue.Type.Name, queue),
            Expire(queue, "at", clock, high),
            .. IfRoom(queue, room, [], [.. whenFull, Increment(start)]),
            new If(
                Test(Count(queue), Op.Less, Apply(end, Op.Subtract, split)),
                new Declare(at, Apply(end, Op.Subtract, 1)),
                new While(
                    And(HasEntries(queue), Test(at, Op.NotEqual, start)),
                    room,
                    new Assign(earlier, join(earlier, Entry(entries, at)["value"])),
                    new Assign(at, Apply(at, Op.Subtract, 1))
                ),
                new Assign(split, end)
            ),
            new Assign(queue["newer"], new Choice(Test(split, Op.Equal, end), value, join(queue["newer"], value))),
            new Assign(Entry(entries, end)["at"], clock),
            new Assign(Entry(entries, end)["value"], value),
            Increment(end),
            new Assign(
                result,
                new Choice(Test(start, Op.Equal, split), queue["newer"], join(Entry(entries, start)["value"], queue["newer"]))
            ),
        ];
    }

    private static RecordType Queue(Room room, params (string Name, DataType Type)[] fields)
    {
        var (queue, entry) = (new RecordType($"{room.Name}_window"), new RecordType());
        Array.ForEach(fields, field => entry.Add(field.Name, field.Type));
        queue.Add("start", ScalarType.UInt32);
        queue.Add(RingType.End, ScalarType.UInt32);
        queue.Add("entries", new RingType(entry, room));
        return queue;
    }

    private static Room RoomOf(Place queue) => ((RingType)queue["entries"].Type).Room;

    private static Value HasEntries(Place queue) => Test(queue["start"], Op.NotEqual, queue[RingType.End]);

    private static Value Count(Place queue) => Apply(queue[RingType.End], Op.Subtract, queue["start"]);

    // The age comes first, since on a noisy input it is far easier to predict than whether the queue is empty. A stale entry does no harm.
    private static Value OldestIs(Place queue, string stamp, Value clock, Op comparison, long age) =>
        And(Test(Apply(clock, Op.Subtract, Entry(queue["entries"], queue["start"])[stamp]), comparison, age), HasEntries(queue));

    private static While Expire(Place queue, string stamp, Value clock, long high) =>
        new(OldestIs(queue, stamp, clock, Op.Greater, high), RoomOf(queue), Increment(queue["start"]));

    private Statement[] IfRoom(Place queue, Room room, Statement[] then, Statement[] otherwise) =>
        !room.CanRunOut
            ? then
            :
            [
                .. NotePeak(storage, room, Apply(Count(queue), Op.Add, 1)),
                new If(
                    Test(Count(queue), Op.GreaterOrEqual, new RoomSize(room)),
                    [new CountFault(storage.Site(FaultKind.Room, room.Span)), .. otherwise],
                    then
                ),
            ];
}
