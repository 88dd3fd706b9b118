namespace SaeTools.Engine.Formulas;

/// <summary>Parses the arithmetic inside I(), log() and the like.</summary>
internal sealed class ExpressionParser(FormulaLexer lexer)
{
    // Counted because evaluation recurses once for each operator in a chain.
    private int _operators;

    /// <summary>A column, or a function whose name has just been taken.</summary>
    public Expression Named(Token name)
    {
        if (name.Kind == TokenKind.QuotedName || !lexer.Take('('))
            return new ColumnReference(name.Text);
        bool IsNamed(string known) => known.Equals(name.Text, StringComparison.OrdinalIgnoreCase);
        if (Array.Find(Call.Functions, IsNamed) is not { } function)
        {
            throw lexer.Error(
                name,
                "A term may use log, sqrt, exp, abs and I, which nest, and factor, s and mono, which do not."
            );
        }
        Expression argument = lexer.Nested(Sum);
        lexer.Expect(')');
        return new Call(function, argument);
    }

    private Expression Sum()
    {
        Expression left = Product();
        while (lexer.Sees('+') || lexer.Sees('-'))
            left = new Operation(TakeOperator(), left, Product());
        return left;
    }

    private Expression Product()
    {
        Expression left = Signed();
        while (lexer.Sees('*') || lexer.Sees('/'))
            left = new Operation(TakeOperator(), left, Signed());
        return left;
    }

    private Expression Signed()
    {
        if (lexer.Take('-'))
            return new Call("-", lexer.Nested(Signed));
        Expression left = Atom();
        return lexer.Sees('^') ? new Operation(TakeOperator(), left, lexer.Nested(Signed)) : left;
    }

    private Expression Atom()
    {
        if (lexer.Take('('))
        {
            Expression inner = lexer.Nested(Sum);
            lexer.Expect(')');
            return inner;
        }
        Token token = lexer.Take();
        if (token.Kind == TokenKind.Number)
            return new Constant(token.Number);
        return token.IsName ? Named(token) : throw lexer.Error(token, "Expected a column or a number.");
    }

    private char TakeOperator()
    {
        if (++_operators > Limits.FormulaOperators)
            throw FormulaLexer.TooLong(Limits.FormulaOperators, "arithmetic operators");
        return lexer.Take().Text[0];
    }
}
