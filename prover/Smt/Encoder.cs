using System.Text;
using FlightMonitor.Dsl.Checked;
using FlightMonitor.Dsl.Types;
using FlightMonitor.Prover.Logic;

namespace FlightMonitor.Prover.Smt;

/// <summary>
/// Writes conditions as SMT-LIB. An encoding may allow more than the terms do and never less, so <c>unsat</c> is always
/// the truth. This class has the logic, and a subclass the numbers.
/// </summary>
internal abstract class Encoder
{
    private readonly StringBuilder text = new();
    private readonly Dictionary<Term, string> names = [];
    private readonly Dictionary<Term, string> declared = [];
    private readonly List<Term> guessed = [];
    private Term? inHand;
    private int count;

    /// <summary>What it is called in the name of a saved query.</summary>
    public abstract string Name { get; }

    /// <summary>Whether it has left something free, so that a model may be no real one.</summary>
    public bool IsLoose { get; protected set; }

    /// <summary>The terms whose values it has left to the solver.</summary>
    public IReadOnlyList<Term> Guessed => guessed;

    /// <summary>The declarations and assertions. The model will also say whether each of <paramref name="watched"/> holds.</summary>
    public string Write(IReadOnlyList<Term> conditions, IReadOnlyList<Term> watched)
    {
        var cone = Term.Cone(conditions.Concat(watched));
        Prepare(conditions, cone);
        foreach (var term in cone)
        {
            inHand = term;
            names[term] = term.IsBool && Logical(term) is { } logic ? logic : Encode(term);
        }

        foreach (var condition in conditions)
        {
            Assert(this[condition]);
        }

        foreach (var term in watched.Where(term => !declared.ContainsKey(term)))
        {
            Assert($"(= {declared[term] = Declare("Bool", "goal")} {this[term]})");
        }

        return text.ToString();
    }

    /// <summary>The values of the variables and the watched terms, from a solver's model.</summary>
    public Dictionary<Term, Scalar> Read(IReadOnlyDictionary<string, SExpression> model) =>
        declared.ToDictionary(
            pair => pair.Key,
            pair =>
                pair.Key.IsBool
                    ? Scalar.Of(model.GetValueOrDefault(pair.Value)?.Atom == "true")
                    : Read(pair.Key, pair.Value, model) ?? pair.Key.Plainest
        );

    protected string this[Term term] => names[term];

    protected virtual void Prepare(IReadOnlyList<Term> conditions, IReadOnlyList<Term> cone) { }

    /// <summary>Any term but plain logic.</summary>
    protected abstract string Encode(Term term);

    protected abstract Scalar? Read(Term variable, string name, IReadOnlyDictionary<string, SExpression> model);

    protected string Variable(Term variable, string sort) => declared[variable] = Declare(sort, variable.Name);

    /// <summary>A value that the encoding cannot compute.</summary>
    protected string Free(string sort)
    {
        IsLoose = true;
        guessed.Add(inHand!);
        return Declare(sort, "free");
    }

    protected string Declare(string sort, string hint)
    {
        var name = $"v{count++}_{string.Concat(hint.Select(c => char.IsAsciiLetterOrDigit(c) || c is '@' or '.' ? c : '_'))}";
        text.Append($"(declare-fun {name} () {sort})\n");
        return name;
    }

    protected string Define(string sort, string value)
    {
        if (!value.StartsWith('('))
        {
            return value;
        }

        text.Append($"(define-fun t{count} () {sort} {value})\n");
        return $"t{count++}";
    }

    protected void Assert(string condition) => text.Append($"(assert {condition})\n");

    private string? Logical(Term term) =>
        term switch
        {
            { IsConstant: true } => term.IsTrue ? "true" : "false",
            { IsVariable: true } => Variable(term, "Bool"),
            { Kind: TermKind.Choice, Parts: [var c, var a, var b] } => Define("Bool", $"(ite {this[c]} {this[a]} {this[b]})"),
            { Op: Op.Not, Parts: [var a] } => $"(not {this[a]})",
            { Op: Op.And, Parts: [var a, var b] } => Define("Bool", $"(and {this[a]} {this[b]})"),
            { Op: Op.Equal, Parts: [{ IsBool: true } a, var b] } => Define("Bool", $"(= {this[a]} {this[b]})"),
            _ => null,
        };
}
