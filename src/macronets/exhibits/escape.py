"""Text that stays text in CSV, Markdown and LaTeX."""

import re
import unicodedata

MINUS = "\N{MINUS SIGN}"
# LaTeX's 7 points are 6.97 in a PDF, so 8 is the least standard size that measures 7 or more.
TYPE_SIZE = 8

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
# LaTeX has no command for the Greek letters that look like Latin ones.
_GREEK_AS_LATIN = (
    "Alpha:A Beta:B Epsilon:E Zeta:Z Eta:H Iota:I Kappa:K Mu:M Nu:N Omicron:O Rho:P Tau:T Chi:X "
    "omicron:o"
)
_SYMBOLS = {
    MINUS: "-",
    "\N{MULTIPLICATION SIGN}": r"\times",
    "\N{GREEK SMALL LETTER FINAL SIGMA}": r"\varsigma",
    "†": r"\dagger",
    "‡": r"\ddagger",
    "±": r"\pm",
    "÷": r"\div",
    "·": r"\cdot",
    "•": r"\bullet",
    "≈": r"\approx",
    "≠": r"\ne",
    "≤": r"\le",
    "≥": r"\ge",
    "∞": r"\infty",
    "√": r"\surd",
    "←": r"\leftarrow",
    "→": r"\rightarrow",
}
_COMMANDS = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "`": "textasciigrave",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    "\N{LEFT SINGLE QUOTATION MARK}": "textquoteleft",
    "\N{RIGHT SINGLE QUOTATION MARK}": "textquoteright",
    "\N{EN DASH}": "textendash",
    "\N{LATIN SMALL LETTER DOTLESS I}": "i",
    "“": "textquotedblleft",
    "”": "textquotedblright",
    "—": "textemdash",
    "§": "S",
    "°": "textdegree",
    "£": "pounds",
    "€": "texteuro",
    "¥": "textyen",
    "ß": "ss",
    "æ": "ae",
    "Æ": "AE",
    "œ": "oe",
    "Œ": "OE",
    "ø": "o",
    "Ø": "O",
    "ł": "l",
    "Ł": "L",
}
# The combining accents that every font encoding has. A comma below is set as a cedilla.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327",
        "`'^~=u.\"rHvdcc",
        strict=True,
    )
)
_STAND_INS = {
    "\N{DIVISION SLASH}": "/",
    "\N{FRACTION SLASH}": "/",
    "\N{HYPHEN}": "-",
    "\N{PRIME}": "'",
    "đ": "d",
    "Đ": "D",
    "ð": "d",
    "Ð": "D",
    "þ": "th",
    "Þ": "Th",
    # LaTeX would set the accents of these in small type.
    **dict(zip("ĢģĶķĻļŅņŖŗ", "GgKkLlNnRr", strict=True)),
}


def _greek(name: str) -> str:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")


_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    # After a line break, LaTeX would read these two as part of the command.
    "[": "{[}",
    "*": "{*}",
    **{character: f"\\{command}{{}}" for character, command in _COMMANDS.items()},
    **{character: f"${symbol}$" for character, symbol in _SYMBOLS.items()},
    **{_greek(name): f"$\\{name}$" for name in _GREEK.split()},
    **{_greek(pair[:-2]): pair[-1] for pair in _GREEK_AS_LATIN.split()},
    **{
        raised: rf"\textsuperscript{{\fontsize{{{TYPE_SIZE}}}{{0}}\selectfont {digit}}}"
        for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")
    },
}
_WORD_START = r"(?<![^\s(\[=,;:<>])"
_SIGN = re.compile(rf"{_WORD_START}-(?=\.?\d|inf\b)|(?<=\de)-(?=\d)")


def printable(text: str) -> str:
    """The characters that `latex` prints for a text.

    A negative number gets a true minus, and straight quotes become curly. A letter loses an accent
    that LaTeX's standard fonts lack. Any other character that they lack becomes its code point,
    such as [U+4E2D].
    """
    text = "".join(map(_printable, unicodedata.normalize("NFC", text)))
    text = re.sub(rf'{_WORD_START}"(?=\S)', "“", text).replace('"', "”")
    text = re.sub(rf"{_WORD_START}'(?=\w)", "\N{LEFT SINGLE QUOTATION MARK}", text)
    return _SIGN.sub(MINUS, text)


def _printable(character: str) -> str:
    if character in _LATEX or " " <= character <= "~":
        return character
    if character in _STAND_INS:
        return _STAND_INS[character]
    if character.isspace():
        return " "
    if unicodedata.category(character) == "Cf":  # invisible, like a soft hyphen
        return ""
    base, *accents = list(unicodedata.normalize("NFD", character))
    if accents and base.isascii() and base.isalpha():
        known = [accent for accent in accents if accent in _ACCENTS]
        return unicodedata.normalize("NFC", base + "".join(known[:1]))[0]
    if accents and base in _LATEX and base.isalpha():
        return base
    plain = unicodedata.normalize("NFKC", character)
    if plain != character:
        return "".join(map(_printable, plain))
    return f"[U+{ord(character):04X}]"


def latex(text: str) -> str:
    """Text that pdflatex prints as `printable` gives it, with or without the T1 encoding."""
    source = "".join(map(_latex, printable(text)))
    # Doubled, each of these would be set as one other character.
    source = re.sub(r"([-,'])(?=\1)", r"\1{}", source)
    return source.replace("]{[}U+", r"]\allowbreak{[}U+")


def _latex(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    letter, accent = list(unicodedata.normalize("NFD", character))
    command = _ACCENTS[accent]
    if letter in "ij" and command not in "cd":  # an accent above takes the place of the dot
        letter = "\\" + letter
    return f"\\{command}{{{letter}}}"


def markdown(text: str) -> str:
    """Text that Markdown prints as it is, inside a table too."""
    return re.sub(r"([\\`*_\[\]<>|&$])", r"\\\1", text).replace("\n", " ")


def spreadsheet(text: str) -> str:
    """A label that a spreadsheet will not run as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
