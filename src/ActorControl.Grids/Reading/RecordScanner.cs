using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>
/// Splits PSS/E's free format into fields. Commas or blanks separate them, either quote holds text, and a slash ends
/// the data on its line. A line that starts with @! is a comment.
/// </summary>
internal sealed class RecordScanner(SourceText source)
{
    private readonly string _text = source.Text;
    private int _at;

    public bool IsAtEnd => _at >= _text.Length;

    /// <summary>The end of the last line that has any text.</summary>
    public Place End => new(source, _text.AsSpan().TrimEnd().Length);

    /// <summary>The next line that has fields; null at the end of the text.</summary>
    public Record? NextLine()
    {
        while (!IsAtEnd)
        {
            var record = new Record(source, _at);
            ReadLine(record);
            if (record.Count > 0)
            {
                return record;
            }
        }

        return null;
    }

    /// <summary>The next fields up to a slash, over any number of lines; null at the end of the text.</summary>
    public Record? NextUpToSlash()
    {
        var record = new Record(source, _at);
        while (!IsAtEnd)
        {
            if (ReadLine(record) && record.Count > 0)
            {
                return record;
            }
        }

        return record.Count == 0 ? null : throw record.At.Error("this record has no closing /. Is the file cut off?");
    }

    public void SkipLine()
    {
        _at = LineEnd();
        _at += _text.AsSpan(_at).StartsWith("\r\n") ? 2 : IsAtEnd ? 0 : 1;
    }

    private static bool IsSeparator(char symbol) => symbol is <= ' ' or ',' or '/' || char.IsWhiteSpace(symbol);

    private int LineEnd() =>
        _text.AsSpan(_at).IndexOfAny('\r', '\n') is >= 0 and var length ? _at + length : _text.Length;

    /// <summary>Adds one line's fields, and tells whether a slash ended them.</summary>
    private bool ReadLine(Record record)
    {
        var (end, isAfterValue) = (LineEnd(), record.Count > 0);
        _at = _text.AsSpan(_at..end).TrimStart().StartsWith("@!") ? end : _at;
        while (_at < end && _text[_at] != '/')
        {
            if (_text[_at] == ',')
            {
                if (!isAfterValue)
                {
                    record.Add(new Field(_at, 0));
                }

                (isAfterValue, _at) = (false, _at + 1);
            }
            else if (IsSeparator(_text[_at]))
            {
                _at++;
            }
            else
            {
                record.Add(_text[_at] is '\'' or '"' ? Quoted(end) : Bare(end));
                isAfterValue = true;
            }
        }

        var hasSlash = _at < end;
        SkipLine();
        return hasSlash;
    }

    private Field Bare(int end)
    {
        var start = _at;
        while (_at < end && !IsSeparator(_text[_at]) && _text[_at] is not ('\'' or '"'))
        {
            _at++;
        }

        return new Field(start, _at - start);
    }

    // A quote with a letter after it is an apostrophe, as in 'O'BRIEN'.
    private Field Quoted(int end)
    {
        var start = _at;
        for (_at++; _at < end; _at++)
        {
            if (_text[_at] == _text[start] && (_at + 1 == end || !char.IsLetter(_text[_at + 1])))
            {
                return new Field(start + 1, _at++ - start - 1, IsQuoted: true);
            }
        }

        throw source.Error(start, "this quote is not closed on its line. Is the file cut off?");
    }
}
