using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Reads the parameters and the definitions, each after those that it uses.</summary>
internal static class NamedValues
{
    public static void DefineParameters(IReadOnlyList<Field> parameters, ExpressionReader reader) =>
        InOrderOfUse(parameters, "parameter", field => reader.Scope.DefineParameter(field.Key, reader.Constant(field)));

    public static void DefineDefinitions(IReadOnlyList<Field> definitions, ExpressionReader reader) =>
        InOrderOfUse(definitions, "definition", field => reader.Scope.DefineDefinition(field.Key, reader.Tree(field)));

    /// <summary>Catches a mistyped override, which would otherwise add a name and change nothing.</summary>
    public static void RefuseIdleOverrides(IReadOnlyList<Field> values, string kind, Scope scope)
    {
        foreach (var (key, _) in values.Where(value => !value.Key.Place.Source.IsFile && !scope.IsUsed(value.Key)))
        {
            var others = values.Select(value => value.Key.Name).Where(name => name != key.Name);
            throw key.Place.Error($"the model has no {kind} {key}.{Spelling.Suggest(key.Name, others)}");
        }
    }

    public static void InOrderOfUse(IReadOnlyList<Field> values, string kind, Action<Field> define)
    {
        var waiting = new Dictionary<string, Field>();
        foreach (var value in values)
        {
            Scope.RequireName(value.Key, kind);
            if (!waiting.TryAdd(Scope.Canonical(value.Key.Name), value))
            {
                throw value.Key.Place.Error($"the {kind} {value.Key} is given twice.");
            }
        }

        // The search keeps a stack of its own, because a chain of parameters may be as long as the file.
        var open = new Stack<(string Name, Field Field, IEnumerator<string> Uses)>();
        var unfinished = new HashSet<string>();
        foreach (var next in values)
        {
            Visit(Scope.Canonical(next.Key.Name));
            while (open.TryPeek(out var top))
            {
                if (top.Uses.MoveNext())
                {
                    Visit(top.Uses.Current);
                }
                else
                {
                    define(top.Field);
                    unfinished.Remove(open.Pop().Name);
                }
            }
        }

        void Visit(string name)
        {
            if (unfinished.Contains(name))
            {
                var (key, value) = open.Peek().Field;
                throw value.Place.Error(
                    $"the {kind} {key} depends on itself, through {Printable.Quote(name)}. Solve for it by hand, "
                    + "or make it a state.");
            }

            if (waiting.Remove(name, out var field))
            {
                unfinished.Add(name);
                open.Push((name, field, NamesIn(field.Value).GetEnumerator()));
            }
        }
    }

    private static IEnumerable<string> NamesIn(Node value)
    {
        var text = (value as ScalarNode)?.Text ?? "";
        for (var lexer = new ExpressionLexer(text); lexer.Token != Token.End; lexer.Advance())
        {
            if (lexer.Token == Token.Name)
            {
                yield return Scope.Canonical(lexer.Span.ToString());
            }
        }
    }
}
