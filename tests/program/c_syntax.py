"""Reads just enough of C to find the operators that the project does without. Macros are read unexpanded."""
import re
from dataclasses import dataclass, field

TOKEN = re.compile(r"""
    (?P<blank> /\*.*?\*/ | //[^\n]* | \\\n | [ \t]+ )
  | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*' | \w+ | [=!]= | (?<![<>])[<>]= | << | >> | .""", re.VERBOSE | re.DOTALL)
OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
BEFORE_A_STATEMENT = ("else", "do")
BEFORE_AN_EXPRESSION = ("if", "while", "switch", "return", "case", "sizeof", *BEFORE_A_STATEMENT)
TYPE_OPERATORS = ("typeof", "__typeof__", "_Atomic", "_Alignas", "__attribute__")


@dataclass
class Token:
    """An opening bracket stands for all up to its closing one, and has that as `inside`."""
    text: str
    line: int
    inside: list = field(default_factory=list)

    def is_name(self):
        return self.text.isidentifier() and self.text not in BEFORE_AN_EXPRESSION


def tokens_of(source):
    line = 1
    for match in TOKEN.finditer(source):
        if not match["blank"]:
            yield Token(match[0], line)
        line += match[0].count("\n")


def nested(tokens):
    """Puts the tokens between two brackets inside the first."""
    lists = [[]]
    for token in tokens:
        if token.text in CLOSING and len(lists) > 1:
            lists.pop()
        else:
            lists[-1].append(token)
        if token.text in OPENING:
            lists.append(token.inside)
    return lists[0]


def body_of_macro(directive, source):
    """What follows `#define NAME`, and its parameters if it has any."""
    name = directive[2]
    has_parameters = re.search(rf"define\s+{name.text}\(", source)
    return nested(directive[3:])[1 if has_parameters else 0:]


def parts_of(source):
    """The body of each macro, and then the code outside all directives."""
    code, line = [], []
    for token in tokens_of(source + "\n"):
        if token.text != "\n":
            line.append(token)
            continue
        if texts(line[:2]) == ["#", "define"]:
            yield body_of_macro(line, source)
        elif texts(line[:1]) != ["#"]:
            code += line
        line = []
    yield nested(code)


def texts(tokens):
    return [token.text for token in tokens]


def lists_within(tokens, bracket="", before=()):
    """Each list of tokens at any depth, with its opening bracket and the tokens before that."""
    yield tokens, bracket, before
    for index, token in enumerate(tokens):
        if token.inside:
            yield from lists_within(token.inside, token.text, tokens[max(index - 3, 0):index])


def is_prefix(statement, following):
    """Whether these tokens only lead up to a statement, as a label, a block or the head of a loop does."""
    words = texts(statement)
    if len(words) == 1:
        return words[0] in ("{", *BEFORE_A_STATEMENT)
    if len(words) == 2 and words[1] == "(" and words[0] not in ("return", *TYPE_OPERATORS):
        is_keyword = words[0] in ("if", "while", "for", "switch")
        return is_keyword or following.text == "{" or following.text.isidentifier()
    return words[-1:] == [":"] and "?" not in words


def statements_of(tokens):
    """Each with its semicolon, and without its prefixes. The last one may have no semicolon."""
    statement = []
    for token in tokens:
        if is_prefix(statement, token):
            statement = []
        statement.append(token)
        if token.text == ";":
            yield statement
            statement = []
    yield statement


def is_declaration(statement):
    """A declaration starts with two names, perhaps with stars between, or with a name that nothing is done to."""
    first, second, *_ = [token for token in statement if token.text != "*"]
    if first.text in ("struct", "union", "enum", *TYPE_OPERATORS):
        return True
    if texts(statement[1:2]) == ["("] and texts(statement[1].inside[:1] + statement[2:3]) in (["*", "("], ["*", "["]):
        return True
    return first.is_name() and (second.is_name() or second.text == ",")


def is_cast(before):
    """Whether the parenthesis that ends these tokens has only a type's name in it."""
    inside = before[-1].inside
    return bool(inside) and inside[0].is_name() and all(token.is_name() or token.text == "*" for token in inside)


def starts_arguments(before):
    """Whether a parenthesis after these tokens has arguments or parameters in it, or the header of a `for`."""
    if not before:
        return False
    if before[-1].text == "(":
        if texts(before[-2:-1]) in (["if"], ["while"], ["for"]):
            return False
        return starts_arguments(before[:-1]) or not is_cast(before)
    return before[-1].is_name() or before[-1].text == "["


def commas_in(tokens, bracket, before):
    if bracket == "[" or (bracket == "(" and not starts_arguments(before)):
        return [token for token in tokens if token.text == ","]
    if bracket == "(":
        return []
    with_commas = [each for each in statements_of(tokens) if "," in texts(each) and each[-1].text == ";"]
    return [token for each in with_commas if not is_declaration(each) for token in each if token.text == ","]


def without_attributes(tokens):
    """The inner parenthesis of `__attribute__((a, b))` holds a list, and no expression."""
    for index, token in enumerate(tokens):
        follows_attribute = index > 0 and tokens[index - 1].text == "__attribute__"
        token.inside = [] if follows_attribute else without_attributes(token.inside)
    return tokens


def comma_operators(source):
    """The lines that have a comma operator, other than in the header of a `for`."""
    *macros, code = [list(lists_within(without_attributes(part))) for part in parts_of(source)]
    lists = sum(macros, code[1:])  # The first list of the code is the file scope, which has only declarations.
    return sorted({comma.line for each in lists for comma in commas_in(*each)})


def conditionals_without_middle(source):
    tokens = [token for token in tokens_of(source) if token.text != "\n"]
    return sorted({token.line for token, following in zip(tokens, tokens[1:]) if token.text + following.text == "?:"})


def operands_of(statement):
    """Its parts between commas and assignments, of which no two are in one conditional."""
    operand = []
    for token in statement:
        if token.text == "," or (token.text == "=" and "?" not in texts(operand)):
            yield operand
            operand = []
        else:
            operand.append(token)
    yield operand


def question_marks(tokens):
    return [token for inner, _, _ in lists_within(tokens) for token in inner if token.text == "?"]


def nested_conditionals(source):
    """The lines where a conditional starts that has another in its condition or in a branch, at any depth."""
    lists = [tokens for part in parts_of(source) for tokens, _, _ in lists_within(part) if "?" in texts(tokens)]
    operands = [operand for tokens in lists for each in statements_of(tokens) for operand in operands_of(each)]
    marks = [question_marks(operand) for operand in operands if "?" in texts(operand)]
    return sorted({each[0].line for each in marks if len(each) > 1})
