using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Evaluates the parameters, each after those that it uses.</summary>
internal static class ParameterReader
{
    public static void Define(IReadOnlyList<Field> parameters, Scope scope)
    {
        var waiting = new Dictionary<string, Field>();
        foreach (var parameter in parameters)
        {
            Scope.RequireName(parameter.Key, "parameter");
            if (!waiting.TryAdd(Scope.Canonical(parameter.Key.Name), parameter))
            {
                throw parameter.Key.Place.Error($"the parameter {parameter.Key} is given twice.");
            }
        }

        // The search keeps a stack of its own, because a chain of parameters may be as long as the file.
        var open = new Stack<(string Name, Field Field, IEnumerator<string> Uses)>();
        var unfinished = new HashSet<string>();
        foreach (var parameter in parameters)
        {
            Visit(Scope.Canonical(parameter.Key.Name));
            while (open.TryPeek(out var top))
            {
                if (top.Uses.MoveNext())
                {
                    Visit(top.Uses.Current);
                }
                else
                {
                    scope.DefineParameter(top.Field.Key, scope.Number(top.Field));
                    unfinished.Remove(open.Pop().Name);
                }
            }
        }

        void Visit(string name)
        {
            if (unfinished.Contains(name))
            {
                var (key, value) = open.Peek().Field;
                throw value.Place.Error($"the parameter {key} depends on itself, through {Printable.Quote(name)}.");
            }

            if (waiting.Remove(name, out var field))
            {
                unfinished.Add(name);
                open.Push((name, field, NamesIn(field.Value).GetEnumerator()));
            }
        }
    }

    /// <summary>Catches a mistyped override, which would otherwise add a parameter and change nothing.</summary>
    public static void RefuseIdleOverrides(IReadOnlyList<Field> parameters, Scope scope)
    {
        foreach (var (key, _) in parameters.Where(parameter => !parameter.Key.Place.Source.IsFile && !scope.IsUsed(parameter.Key)))
        {
            var others = parameters.Select(parameter => parameter.Key.Name).Where(name => name != key.Name);
            throw key.Place.Error($"the model has no parameter {key}.{Spelling.Suggest(key.Name, others)}");
        }
    }

    private static IEnumerable<string> NamesIn(Node value)
    {
        for (var lexer = new ExpressionLexer((value as ScalarNode)?.Text ?? ""); lexer.Token != Token.End; lexer.Advance())
        {
            if (lexer.Token == Token.Name)
            {
                yield return Scope.Canonical(lexer.Span.ToString());
            }
        }
    }
}
