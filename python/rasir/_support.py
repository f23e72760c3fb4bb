"""The plain classes of the package, and the conversions of numbers that the native part asks for."""

from __future__ import annotations

import numbers
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, NoReturn

if TYPE_CHECKING:
    from ._native import Ideal, Polynomial, Ring

MOST_DECIMAL_EXPONENT = 100_000
ROUNDED_DIGITS = 15


class Error(Exception):
    """Bad input, or a question without an answer. `kind` names the cause, such as "unknown_variable"."""

    __module__ = "rasir"

    def __init__(self, message: str, kind: str = "invalid_input") -> None:
        super().__init__(message)
        self.kind = kind


class Component(NamedTuple):
    """A primary ideal and its radical."""

    primary: Ideal
    prime: Ideal


class Segment(NamedTuple):
    """Where all of `zero` vanish and not all of `nonzero` do, `basis` becomes the reduced basis."""

    zero: list[Polynomial]
    nonzero: list[Polynomial]
    basis: list[Polynomial]


class Output(NamedTuple):
    """What running code shows. `rich` is the LaTeX of a value, or the SVG of a picture."""

    kind: Literal["text", "note", "value", "picture"]
    text: str
    rich: str | None


class Complex(NamedTuple):
    """A complex number with more digits than `complex` holds."""

    real: Decimal
    imag: Decimal

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)


_listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)


@contextmanager
def progress(listener: Callable[[str], object]) -> Iterator[None]:
    """Within this block, computations pass a line to `listener` for each round.

    An exception from it cancels the computation.
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(line: str) -> None:
    if listener := _listener.get():
        listener(line)


_memory_limit: ContextVar[int | None] = ContextVar("memory_limit", default=None)
current_memory_limit = _memory_limit.get


@contextmanager
def memory_limit(size: int) -> Iterator[None]:
    """Within this block, a computation raises an Error once the process takes more than `size` bytes.

    Outside any, the limit is four fifths of what the machine, the control group and `ulimit -v` allow.
    """
    if not isinstance(size, int) or not 0 < size < 2**64:
        raise Error(f"expected a positive number of bytes, but got {size!r:.80}")
    token = _memory_limit.set(size)
    try:
        yield
    finally:
        _memory_limit.reset(token)


Terms = Sequence[tuple[Sequence[int], int | Fraction]]


def from_parts(ring: Ring, numerator: Terms, denominator: Terms) -> Polynomial:
    """What a pickled polynomial is made by."""
    return ring.from_terms(numerator) / ring.from_terms(denominator)


def parts(number: object) -> tuple[object, object, bool, int | None]:
    """The real and the imaginary part of a coordinate, whether it is exact, and its digits if it is no float."""
    real, imag = (number.real, number.imag) if isinstance(number, complex | Complex) else (number, 0)
    digits = [len(part.as_tuple().digits) for part in (real, imag) if isinstance(part, Decimal)]
    return real, imag, isinstance(number, numbers.Rational), max(digits, default=None)


def ratio(number: object) -> tuple[int, int] | None:
    """The numerator and denominator of a real number. A float is the decimal that it prints as."""
    if isinstance(number, numbers.Rational):
        return int(number.numerator), int(number.denominator)
    if isinstance(number, float):
        number = Decimal(float.__repr__(number))
    if not isinstance(number, Decimal):
        return None
    if not number.is_finite() or abs(number.adjusted()) > MOST_DECIMAL_EXPONENT:
        raise Error(f"{number} cannot be a coefficient")
    return number.as_integer_ratio()


def is_rounded(value: Any) -> bool:
    """Whether it is or holds a float of so many digits that it was probably computed, and not typed."""
    if hasattr(value, "is_Symbol"):
        floats = [str(x) for x in value.atoms(sys.modules["sympy"].Float)]
    else:
        floats = [float.__repr__(value)] if isinstance(value, float) else []
    return any(len("".join(map(str, Decimal(x).as_tuple().digits)).strip("0")) >= ROUNDED_DIGITS for x in floats)


def blame_rounding() -> NoReturn:
    raise Error(
        "the system is inconsistent, but it holds floats, and rounding may be the cause: "
        "give exact coefficients, or leave out the equations that follow from the others",
        "rounding",
    )


def warn(text: str) -> None:
    warnings.warn(text, stacklevel=2)


def approximate(re: Fraction, im: Fraction, digits: int | None) -> float | complex | Decimal | Complex:
    """Without `digits` a float, unless it is beyond their range."""
    context = Context(prec=digits or 17, Emin=MIN_EMIN, Emax=MAX_EMAX)
    value = Complex(*(context.divide(part.numerator, part.denominator) for part in (re, im)))
    if digits is None and all(abs(part.adjusted()) < sys.float_info.max_10_exp - 1 for part in value):
        return complex(re, im) if im else float(re)
    return value if im else value.real
