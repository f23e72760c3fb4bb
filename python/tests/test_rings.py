"""Rings, polynomials and ideals, and the calls that must not end the process."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

import rasir

RING = rasir.Ring("x,y,z")
x, y, z = RING.gens


def cyclic(n: int) -> rasir.Ideal:
    sums = ["+".join("*".join(f"c{(i + j) % n}" for j in range(k)) for i in range(n)) for k in range(1, n + 1)]
    return rasir.Ring([f"c{i}" for i in range(n)]).ideal([*sums[:-1], f"{sums[-1]}-{n}"])


def test_arithmetic_mixes_with_numbers() -> None:
    assert (x + Fraction(1, 2)) ** 2 - 0.25 == x * (1 + x) == RING("x**2 + x")
    assert (x**2 - y**2) / (2 * x - 2 * y) == (x + y) / 2
    assert (1 - x).substitute(x, Decimal("0.1")) == Fraction(9, 10)
    assert (x**3 * y / 3).derivative("x").terms() == [((2, 1, 0), 1)]
    assert (2 * x**2 - 2).factor() == (2, [(x - 1, 1), (x + 1, 1)])
    assert not x - x
    assert str(rasir.Ring("x", 2)("x+1") ** 2**20) == "x^1048576+1"


def test_values_compare_hash_and_pickle() -> None:
    modular = rasir.Ring("x,y,z", characteristic=2**89 - 1, order="lex")
    assert len({x + y, y + x, rasir.Ring("x y z", order="lex")("x+y"), modular("x+y")}) == 2
    assert {RING("1/2"): "half"}[Fraction(1, 2)] == "half"  # type: ignore[index]
    for value in (modular, modular("x/3-y"), (x / 7 + 10**5000 * y) ** 2, RING.ideal([x, y**2])):
        assert pickle.loads(pickle.dumps(value)) == value
    assert (x**2 / 2 - y)._repr_latex_() == r"$\frac{1}{2} x^{2} - y$"


def test_an_ideal_answers() -> None:
    ideal = RING.ideal([x**2 + y**2 - 5, "x*y-2", z - Fraction(1, 3) * x])
    assert (ideal.dimension(), ideal.degree(), x in ideal) == (0, 4, False)
    assert x**5 - ideal.normal_form(x**5) in ideal
    assert ideal.groebner_basis(order="lex")[0] == 81 * z**4 - 45 * z**2 + 4
    assert ideal.eliminate([x, z]).groebner_basis() == [y**4 - 5 * y**2 + 4]
    assert ideal.solve()[0] == (-2, -1, Fraction(-2, 3))


def test_components_intersect_to_the_ideal() -> None:
    ideal = RING.ideal([x**2, x * y]) * [z]
    first, *others = (part.primary for part in ideal.primary_decomposition())
    for other in others:
        first = first.intersection(other)
    assert first == ideal != ideal.radical() == RING.ideal([x * z])
    assert ideal.quotient(z).saturation([y]) == RING.ideal([x])
    assert [str(part) for part in RING.ideal([x * z - y**2]).hilbert_series()] == ["t+1", "t^2-2*t+1"]


def test_solutions_have_the_digits_and_signs_asked_for() -> None:
    ring = rasir.Ring("x")
    ideal = ring.ideal(["x^4-4"])
    assert ideal.solve(digits=30, positive=["x"]) == [(Decimal("1.41421356237309504880168872421"),)]
    assert ideal.solve() == [(-(2**0.5),), (2**0.5,), (-(2**0.5) * 1j,), (2**0.5 * 1j,)]
    assert ideal.solve(digits=3)[3] == (rasir.Complex(Decimal(0), Decimal("1.41")),)
    assert rasir.Ring("x", 7).ideal(["x^2-2"]).solve() == [(3,), (4,)]


def test_parameters_and_detection() -> None:
    cases = RING.ideal([z * x - 1]).cgs([z])
    assert [(case.zero, case.basis) for case in cases] == [([], [z * x - 1]), ([z], [1])]
    assert RING.ideal([x + y * z, y**2 + x * z]).sgbd() == [6, 4, 1]


def test_a_ring_may_have_parameters_roots_and_blocks() -> None:
    ring = rasir.Ring("t,x,y", order=[("lex", 1), ("grevlex", 2)], parameters="a", roots={"s": "s^2-2"})
    f = ring("x/(a*s)+t")
    assert str(f) == "t+s/(2*a)*x" and f * ring("a*s") == ring("x+a*s*t")
    assert pickle.loads(pickle.dumps(f)) == f and pickle.loads(pickle.dumps(ring)) == ring
    assert ring.ideal(["x-s*t", "y-a*t^2"]).groebner_basis()[0] == ring("a*x^2-2*y")


def test_division_gcds_and_resultants() -> None:
    assert divmod(x**2 * y + 1, [2 * x - y, y**3]) == ([x * y / 2 + y**2 / 4, Fraction(1, 4)], 1)  # type: ignore[comparison-overlap]
    assert (x**2 + 1) // (x - 1) == x + 1 and (x**2 + 1) % (x - 1) == 2
    assert (x**2 - y**2).gcd(x**3 - y**3) == x - y and (x * y - 1).resultant(y**2 - z, y) == 1 - x**2 * z


def test_a_polynomial_vanishes_at_its_solutions() -> None:
    system = [x**3 - 2, y - x / 3, 3 * z - 1]
    for digits, bound in ((None, 1e-14), (40, 1e-38)):
        points = RING.ideal(system).solve(digits=digits)
        assert len(points) == 3 and all(abs(complex(f(point))) < bound for f in system for point in points)
    assert (x * y + z)(2, Fraction(1, 4), 1) == Fraction(3, 2) and rasir.Ring("x", 7)("x^2").evaluate([4]) == 2


def test_a_computation_obeys_the_limit_on_memory() -> None:
    session = rasir.Session()
    with rasir.memory_limit(100 << 20), pytest.raises(rasir.Error) as caught:
        session.run("for (L = []; ; L = cons(2^9999, L));")
    assert caught.value.kind == "out_of_memory" and session.run("L = 1") == "1\n"


NOTHING: Any = None


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        ("unknown_variable", lambda: RING("x+w")),
        ("unknown_variable", lambda: RING.ideal([x]).eliminate([x + y])),
        ("syntax", lambda: RING("2x")),
        ("syntax", lambda: RING("(" * 100_000)),
        ("different_rings", lambda: x + rasir.Ring("x").gens[0]),
        ("not_prime", lambda: rasir.Ring("x", 6)),
        ("division_by_zero", lambda: x / 0),
        ("division_by_zero", lambda: rasir.Ring("x", 3)(Fraction(1, 3))),
        ("too_large", lambda: (x + y) ** 10**9),
        ("too_large", lambda: RING("9^9^9^9")),
        ("infinitely_many_solutions", lambda: RING.ideal([x]).solve()),
        ("invalid_input", lambda: x**-1),
        ("invalid_input", lambda: x * float("nan")),
        ("invalid_input", lambda: RING.ideal([NOTHING])),
        ("invalid_input", lambda: RING.ideal("x")),
        ("invalid_input", lambda: rasir.Ring("x,x")),
        ("script", lambda: rasir.Session().run("1/0")),
    ],
)
def test_bad_input_raises_our_error(kind: str, call: Callable[[], object]) -> None:
    with pytest.raises(rasir.Error) as caught:
        call()
    assert pickle.loads(pickle.dumps(caught.value)).kind == kind


def test_ctrl_c_stops_a_computation_and_a_session_goes_on() -> None:
    # A background job inherits an ignored SIGINT, and Python then installs no handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    session = rasir.Session()
    for call in (cyclic(9).groebner_basis, lambda: session.run("A = 7$ while (1) I++;")):
        # The timer's thread runs only if the computation has let go of the lock.
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        start = time.perf_counter()
        with pytest.raises(KeyboardInterrupt):
            call()
        assert time.perf_counter() - start < 5
    assert session.run("A") == "7\n"


def test_progress_is_heard_and_can_cancel() -> None:
    lines: list[str] = []
    with rasir.progress(lines.append):
        assert cyclic(6).degree() == 156
    assert any("matrix" in line for line in lines)
    with rasir.progress(lambda _: 1 / 0), pytest.raises(ZeroDivisionError):
        cyclic(9).degree()


def test_the_command_is_installed_and_sympy_is_optional(tmp_path: Path) -> None:
    command = Path(sys.executable).with_name("rasir")
    assert subprocess.check_output([command, "-e", "2^10"], cwd=tmp_path, text=True) == "1024\n"
    code = "import sys; sys.modules['sympy'] = None; import rasir; print(rasir.Ring('x')('x+x'))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True) == "2*x\n"
