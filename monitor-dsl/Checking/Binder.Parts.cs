using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Source;
using FlightMonitor.Dsl.Syntax;
using FlightMonitor.Dsl.Text;
using FlightMonitor.Dsl.Types;

namespace FlightMonitor.Dsl.Checking;

// Arrays and structs: making them, and taking their parts.
internal sealed partial record Binder
{
    private static string OneOf(string name, IEnumerable<string> known, string what) =>
        Spelling.Suggest(name, known) ?? (known.Any() ? $"Its {what} are {string.Join(", ", known.Take(40))}." : $"It has no {what}.");

    private Expr BindMember(MemberSyntax member, SourceSpan span)
    {
        var (name, place) = (member.Member.Name, member.Member.Span);
        if (
            member.Target is NameSyntax owner
            && Scope.Find(owner.Name) is null
            && Module.Types.Find(owner.Name, owner.Span) is { } declared
        )
        {
            var entries = (declared.Type as EnumType)?.Entries ?? [];
            return declared.IsBroken ? new Unknown(span)
                : entries.FirstOrDefault(entry => entry.Name == name) is { Name: not null } found
                    ? new Constant(new((EnumType)declared.Type, found.Value), span) { Name = $"{owner.Name}.{name}" }
                : Error(place, $"{owner.Name} has no entry '{name}'", OneOf(name, entries.Select(entry => entry.Name), "entries"));
        }

        switch (Bind(member.Target))
        {
            case Unknown unknown:
                return unknown;
            case StateOf { Machine: var machine }:
                return machine.States.Find(state => state.Name == name) is { } named
                    ? new InState(named, span)
                    : Error(
                        place,
                        $"'{machine.Name}' has no state '{name}'",
                        OneOf(name, machine.States.Select(state => state.Name), "states")
                    );
            case InState { State: var state }:
                return state.Body.Machines.FirstOrDefault(inner => inner.Name == name) is { } nested
                    ? new StateOf(nested, span)
                    : Error(
                        place,
                        $"'{state.Name}' has no machine '{name}'",
                        OneOf(name, state.Body.Machines.Select(inner => inner.Name), "machines")
                    );
            case { Type: StructType record } target:
                return FindField(record, member.Member) is not { } field ? new Unknown(span)
                    : target is Compound { IsConstant: true } ? Part(new FieldOf(target, field, span))
                    : target is Compound && target.Operands.All(part => part is BuiltIn) ? target.Operands[record.IndexOf(field.Name)]
                    : new FieldOf(target, field, span);
            case var other:
                return Error(
                    place,
                    $"{other.Type} has no fields",
                    other.Type is ArrayType ? "Pick an element first, as in a[0].x." : $"Remove '.{name}'."
                );
        }
    }

    private static Expr Part(Expr part) =>
        new Evaluator().Evaluate(part) is { } value ? ConstantTable.Named(value, part.Span.Text, part.Span) : part;

    private StructField? FindField(StructType record, NameSyntax name)
    {
        var field = record.Find(name.Name);
        if (field is null)
        {
            Error(name.Span, $"{record} has no field '{name.Name}'", OneOf(name.Name, record.Fields.Select(other => other.Name), "fields"));
        }

        return field;
    }

    private Expr BindIndex(IndexSyntax syntax, SourceSpan span)
    {
        if (syntax.Target is NameSyntax { Name: var name } && TemporalOps.ContainsKey(name) && Scope.Find(name) is null)
        {
            return Error(span, "an interval has two bounds", $"Write {name}[0, {syntax.Index.Span.Text}](...).");
        }

        var target = Bind(syntax.Target);
        var index = IndexInto(target, Bind(syntax.Index));
        return index is Unknown ? index
            : target is Compound { IsConstant: true } && index is Constant ? Part(new ElementOf(target, index, span))
            : new ElementOf(target, index, span);
    }

    private Expr IndexInto(Expr target, Expr written)
    {
        var index = written is Unknown { IsPending: true } ? Conversions.Literal(0, written.Span)! : written;
        if (Unknown.Among(target, index) is { } unknown)
        {
            return unknown;
        }

        if (target.Type is not ArrayType array)
        {
            return Error(target.Span, $"this is {target.Type}, not an array", "Remove the index.");
        }

        if (index.Type is not ScalarType { IsInteger: true })
        {
            return Error(index.Span, $"an index must be an integer, and this is {index.Type}", "Cast it with int32(...).");
        }

        var bounds = new IntegerRange(0, array.Length - 1);
        var outside = index is Constant constant && !bounds.Contains(constant.Value.Integer) ? constant : null;
        if (index is not Constant && !IsGuarded && Conversions.IsFlexible(index) && !IntegerRange.Of(index).IsWithin(bounds))
        {
            var turns = new Evaluator();
            turns.Enumerate(
                Loops,
                () => turns.Evaluate(index) is not Constant value || bounds.Contains(value.Value.Integer) || (outside = value) is null
            );
        }

        // In a loop that is written out, the constant may be one turn's index, which a condition keeps from being used.
        return outside is null || IsGuarded && IsUnrolled
            ? index
            : Error(index.Span, $"the index {outside.Value} is outside {array}", $"Its indexes run from 0 to {array.Length - 1}.");
    }

    private Expr ArrayOf(List<Expr> items, SourceSpan span)
    {
        if (items.Count == 0)
        {
            return Error(span, "an array cannot be empty", "Give it an element.");
        }

        var same = Together("the elements", span, items);
        return Unknown.Among(same) ?? Sized(new Compound(new ArrayType(same[0].Type, same.Count), same, span));
    }

    private Expr Sized(Expr array) =>
        array.Type.LeafCount <= Limits.Elements
            ? array
            : Error(array.Span, $"this array holds over {Limits.Elements} values", "Make it smaller.");

    /// <summary>A struct with the named fields given, and the others taken from <paramref name="original"/> if there is one.</summary>
    private Expr StructOf(StructType record, IEnumerable<ArgumentSyntax> arguments, Expr? original, SourceSpan span)
    {
        var errors = Diagnostics.ErrorCount;
        Dictionary<string, Expr> given = [];
        foreach (var (name, syntax) in arguments)
        {
            var value = Bind(syntax);
            if (name is null)
            {
                Error(
                    syntax.Span,
                    "this value names no field",
                    $"Write it as 'field = value'. {OneOf("", record.Fields.Select(field => field.Name), "fields")}"
                );
            }
            else if (FindField(record, name) is { } field && !given.TryAdd(field.Name, Convert(value, field.Type)))
            {
                Error(name.Span, $"'{field.Name}' is given twice", "Remove one.");
            }
        }

        var missing = record.Fields.Where(field => original is null && !given.ContainsKey(field.Name)).Select(field => field.Name).ToList();
        if (Diagnostics.ErrorCount > errors || Unknown.Among(given.Values) is not null)
        {
            return new Unknown(span);
        }

        if (missing.Count > 0)
        {
            return Error(span, $"this {record} lacks {string.Join(", ", missing)}", $"Give every field, as in '{missing[0]} = ...'.");
        }

        var built = new Compound(
            record,
            [.. record.Fields.Select(field => given.GetValueOrDefault(field.Name) ?? new FieldOf(original!, field, span))],
            span
        );

        // A copy reads its original, and so waits for it, even when it keeps none of its fields.
        return original is null or Compound { IsConstant: true } || given.Count < record.Fields.Count
            ? built
            : new Conditional(new Constant(Scalar.Of(true), span), built, original, span);
    }

    private Expr BindWith(CallSyntax call, SourceSpan span)
    {
        const string Help = "Write with(s, field = x) for a struct, or with(a, i, x) for an array.";
        switch (call.Arguments.Count < 2 ? null : Bind(call.Arguments[0].Value))
        {
            case Unknown unknown:
                return unknown;
            case { Type: StructType record } original:
                return StructOf(record, call.Arguments.Skip(1), original, span);
            case { Type: ArrayType array } original when call.Arguments is [_, { Name: null } at, { Name: null } changed]:
                var (index, value) = (IndexInto(original, Bind(at.Value)), Convert(Bind(changed.Value), array.Element));
                return Unknown.Among(index, value) ?? (Expr)new WithElement(original, index, value, span);
            default:
                return Error(span, "'with' takes a struct and fields, or an array, an index and a value", Help);
        }
    }

    private Expr TextTestOf(ExpressionSyntax field, TextSyntax text, bool isWhole, SourceSpan span) =>
        Bind(field) switch
        {
            Unknown unknown => unknown,
            { Type: TextType or ArrayType { Element: ScalarType { Bits: 8, IsInteger: true } } } target
            and (FieldOf or ElementOf) when target.Flatten().Exists(part => part is Packet) => new TextTest(
                target,
                text.Text,
                isWhole,
                span
            ),
            var other => Error(other.Span, $"this is {other.Type}, not a message's text field", "Text can only be tested in a binding."),
        };
}
