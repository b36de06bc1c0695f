"""The lesson's formulas in MathML, which browsers draw with no library and no network."""

import re


def _math(tokens: str) -> str:
    return f"<math>{_row(tokens)}</math>"


def _row(tokens: str) -> str:
    """Tokens are split at spaces. Each is an element, a number, a name or an operator."""

    def element(token: str) -> str:
        if token.startswith("<"):
            return token
        if token in ("(", ")", "[", "]"):
            return f'<mo stretchy="false">{token}</mo>'
        tag = "mn" if token.isdigit() else "mi" if token.isalpha() else "mo"
        return f"<{tag}>{token}</{tag}>"

    return "".join(map(element, re.findall(r"<.*?>(?=\s|$)|\S+", tokens)))


def _layout(tag: str, *parts: str) -> str:
    return f"<{tag}>{''.join(f'<mrow>{_row(part)}</mrow>' for part in parts)}</{tag}>"


def _sub(base: str, below: str) -> str:
    return _layout("msub", base, below)


def _both(base: str, below: str, above: str) -> str:
    return _layout("msubsup", base, below, above)


def _sup(base: str, above: str) -> str:
    return _layout("msup", base, above)


_A_IN, _V = _sub("A", "in"), _sub("V", "r")
_SMOOTH, _ESTIMATE = "<mover><mi>P</mi><mo>~</mo></mover>", "<mover><mi>P</mi><mo>^</mo></mover>"
_CORNER, _V_T = _both(_SMOOTH, "11", "+"), _both("V", "r", "⊤")
_HALF = _layout("mfrac", "1", "2")

SHARE_SEEN = _math(f"p = 1 − {_sup('( 1 − ρ )', '2')}")
ROWS = _math(f"{_A_IN} = [ {_sub('A', '11')} , {_sub('A', '12')} ]")
SVD = _math(f"{_A_IN} = U D {_sup('V', '⊤')}")
TRUNCATION = _math(f"{_sub(_SMOOTH, 'in')} = {_sub('U', 'r')} {_sub('D', 'r')} {_V_T}")
_X = f"( {_CORNER} + {_both(_SMOOTH, '11', '+ ⊤')} )"
_UD, _DU = f"{_sub('U', 'r')} {_sub('D', 'r')}", f"{_sub('D', 'r')} {_both('U', 'r', '⊤')}"
CORE = _math(f"Z = {_HALF} {_DU} {_X} {_UD}")
PREDICTION = _math(f"{_ESTIMATE} = {_V} Z {_V_T}")
CUR = _math(
    f"{_sub(_ESTIMATE, '22')} = {_both('A', '12', '⊤')} {_both('A', '11', '+')} {_sub('A', '12')}"
)
_WINS = f"( {_sub('score', 'tie')} &gt; {_sub('score', '<mtext>non-tie</mtext>')} )"
AUC = _math(f"AUC = Pr {_WINS}")
