"""The plain classes of the package, and the conversions of numbers that the native part asks for."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from ._native import Ideal, Polynomial

MOST_DECIMAL_EXPONENT = 100_000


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


def approximate(re: Fraction, im: Fraction, digits: int | None) -> float | complex | Decimal | Complex:
    context = Context(prec=digits or 25, Emin=MIN_EMIN, Emax=MAX_EMAX)
    value = Complex(*(context.divide(part.numerator, part.denominator) for part in (re, im)))
    if digits is None:
        return complex(value) if im else float(value.real)
    return value if im else value.real
