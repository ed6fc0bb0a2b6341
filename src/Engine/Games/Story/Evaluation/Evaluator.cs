using System.Text;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// Works out expressions, weights and labels. It changes nothing in the story, and recurses only to a fixed depth.
/// </summary>
internal sealed class Evaluator(Grammar grammar)
{
    // Parsing a character takes about as long as this many steps.
    private const int StepsPerParsedCharacter = 16;

    private readonly Dictionary<Nonterminal, Odds> _steadyOdds = [];
    private LabelParser? _labels;

    public Grammar Grammar => grammar;

    public Budget Budget { get; } = new();

    public Chance Chance { get; } = new();

    public Usage Usage { get; } = new();

    public Value Evaluate(Expr expression, Store store, int role, int depth = 0)
    {
        Enter(depth);
        return expression switch
        {
            Expr.Call call => Call(call, store, role, depth),
            Expr.Lookup lookup => store[grammar.KeyOf(lookup.Variable, role)],
            _ => ((Expr.Constant)expression).Value,
        };
    }

    public Store Assign(Item.Assignment assignment, Value operand, Store store, int role)
    {
        var key = grammar.KeyOf(assignment.Variable, role);
        var value = assignment.Function is { } function ? Combine(function, store[key], operand) : operand;
        return store.With(key, value, assignment.IsLocal);
    }

    /// <summary>The options of weight above 0 that no gate withholds, in source order.</summary>
    public List<Weighted> Available(Nonterminal nonterminal, int appearance, Store store, int role, int depth = 0)
    {
        var available = new List<Weighted>();
        for (int number = 1; number <= nonterminal.Options.Count; number++)
        {
            var option = nonterminal.Options[number - 1];
            Budget.Steps.Spend();
            bool isWithheld = appearance <= option.Hidden || Usage.IsUsedUp(nonterminal, number);
            double weight = isWithheld ? 0 : NumberOf(Evaluate(option.Weight, store, role, depth));
            if (weight > 0)
            {
                available.Add(new Weighted(number, weight));
            }
        }

        return available;
    }

    /// <summary>Makes a random choice, and gives the option's number or 0.</summary>
    public int Pick(Nonterminal nonterminal, int appearance, Store store, int role, int depth = 0)
    {
        if (!_steadyOdds.TryGetValue(nonterminal, out var odds))
        {
            odds = new Odds(Available(nonterminal, appearance, store, role, depth));
            if (nonterminal.IsSteady)
            {
                _steadyOdds[nonterminal] = odds;
            }
        }

        return odds.Pick(Chance);
    }

    /// <summary>A label as one plain line.</summary>
    public string Label(IEnumerable<Item> label, Store store, int role)
    {
        var text = new StringBuilder();
        Render(label, text, ref store, role, depth: 0);
        return Marks.OneLine(text.ToString(), StoryLimits.LabelLength);
    }

    private static void CheckLength(int length)
    {
        if (length > StoryLimits.StringLength)
        {
            throw new RunawayException($"a string has over {StoryLimits.StringLength} characters");
        }
    }

    private void Enter(int depth)
    {
        Budget.Steps.Spend();
        if (depth > StoryLimits.EvaluationDepth)
        {
            throw new RunawayException($"a label or an &expand nests over {StoryLimits.EvaluationDepth} deep");
        }
    }

    private double NumberOf(Value value)
    {
        Budget.Steps.Spend(value.IsString ? value.Text.Length : 0);
        return value.Number;
    }

    private Value Call(Expr.Call call, Store store, int role, int depth)
    {
        Value Argument(int index) => Evaluate(call.Arguments[index], store, role, depth + 1);
        return call.Function switch
        {
            Function.If => Argument(Chance.Happens(NumberOf(Argument(0))) ? 1 : 2),
            Function.Not => new Value(1 - NumberOf(Argument(0))),
            Function.Expand => Expand(Argument(0).Source, store, role, depth),
            _ => Combine(call.Function, Argument(0), Argument(1)),
        };
    }

    private Value Combine(Function function, Value left, Value right)
    {
        double first = NumberOf(left);
        double second = NumberOf(right);
        bool addsStrings = function == Function.Add && (left.IsString || right.IsString);
        if (function == Function.Cat || addsStrings)
        {
            CheckLength(left.Text.Length + right.Text.Length);
            CheckLength((left.Source.Length + right.Source.Length) / 2);
            return Value.Join(left, right);
        }

        return function switch
        {
            Function.Add => new Value(first + second),
            Function.Sub => new Value(first - second),
            Function.Mul => new Value(first * second),
            Function.Div => new Value(second == 0 ? 0 : first / second),
            Function.Lt => Value.Of(Value.Compare(left, right) < 0),
            Function.Leq => Value.Of(Value.Compare(left, right) <= 0),
            Function.Eq => Value.Of(Value.Compare(left, right) == 0),
            Function.Neq => Value.Of(Value.Compare(left, right) != 0),
            Function.Geq => Value.Of(Value.Compare(left, right) >= 0),
            _ => Value.Of(Value.Compare(left, right) > 0),
        };
    }

    private Value Expand(string source, Store store, int role, int depth)
    {
        Budget.Steps.Spend((source.Length + 1) * StepsPerParsedCharacter);
        var text = new StringBuilder();
        _labels ??= LabelParser.Create(grammar.Syntax);
        Render(_labels.Read(source), text, ref store, role, depth + 1);
        CheckLength(text.Length);
        return Value.Plain(Marks.Strip(text.ToString()));
    }

    // Assignments within a label hold only for that label, and it counts toward no limit of the grammar's.
    private void Render(IEnumerable<Item> items, StringBuilder text, ref Store store, int role, int depth)
    {
        foreach (var item in items)
        {
            Enter(depth);
            string shown = item switch
            {
                Item.Text literal => literal.Content,
                Item.Show show => store[grammar.KeyOf(show.Variable, role)].Text,
                Item.Reference named => RenderReference(named, text, ref store, role, depth),
                _ => "",
            };
            if (item is Item.Assignment assignment)
            {
                store = Assign(assignment, Evaluate(assignment.Operand, store, role, depth + 1), store, role);
            }

            Budget.Characters.Spend(shown.Length);
            text.Append(shown);
        }
    }

    /// <summary>Renders a random nonterminal. Any other gives its name, for the caller to show.</summary>
    private string RenderReference(
        Item.Reference reference,
        StringBuilder text,
        ref Store store,
        int parentRole,
        int depth
    )
    {
        var nonterminal = grammar.Find(reference, parentRole);
        if (nonterminal is null || !(nonterminal.Traits | reference.Traits).HasFlag(Traits.Random))
        {
            return reference.Name.Replace('_', ' ');
        }

        var frame = reference.Frame ?? nonterminal.Frame ?? Frame.None;
        int role = grammar.OwnerOf(nonterminal, parentRole);
        Render(frame.Preamble, text, ref store, role, depth + 1);
        int option = Pick(nonterminal, Usage.AppearancesOf(nonterminal) + 1, store, role, depth + 1);
        Render(option == 0 ? [] : nonterminal.Options[option - 1].Body, text, ref store, role, depth + 1);
        Render(frame.Postamble, text, ref store, role, depth + 1);
        return "";
    }
}
