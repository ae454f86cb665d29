"""Checks the statements of one source, each before the next is read."""

from collections.abc import Iterator

from quintet.builtins.dwscript.types import BOOLEAN
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import operands
from quintet.interpreter.dwscript.directives import Preprocessor
from quintet.interpreter.dwscript.lexer import Lexer
from quintet.interpreter.dwscript.parser.statements import Parser
from quintet.interpreter.frame.scanning import END, Token


def parsed(c: Context, lexer: Lexer, reader: type[Parser] = Parser) -> Iterator[s.Node]:
    def holds(tokens: Iterator[Token]) -> bool:
        parser = Parser(c.source, tokens, c.tables.notation, c.dialect)
        test = constants.folded(c, operands.converted(c, parser.expression(), BOOLEAN))
        parser.expect(END, "the end of the directive")
        return bool(constants.known(test))

    tokens = Preprocessor(c.source, c.tables.defines, c.session.host, holds).tokens(lexer)
    return reader(c.source, tokens, c.tables.notation, c.dialect).program()
