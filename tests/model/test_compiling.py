import numpy as np
import pytest

import epikit as ek
from epikit.model.compiling import compile_expressions

MODEL = ek.Model("dx/dt = a*y\ndy/dt = x")
X, Y, A = 2.0, 3.0, 5.0


@pytest.mark.parametrize("vectorised", [False, True])
@pytest.mark.parametrize("copies", [1, 100])  # long lists are not searched for shared factors
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x*y", -X * Y),
        ("y - 3/7*a*x", Y - 3 / 7 * A * X),
        ("y/(a*x + 1) - x/(a*y)", Y / (A * X + 1) - X / (A * Y)),
        ("a^(-x*y) + a^(x/2)", A ** (-X * Y) + A ** (X / 2)),
        ("(-2*x)^a", (-2 * X) ** A),
        ("sin(pi*x/4) + 1_000.5e-3*y", 1 + 1.0005 * Y),
    ],
)
def test_products_keep_their_signs_and_brackets(text, value, copies, vectorised):
    expressions = [MODEL.expression(text)] * copies
    f = compile_expressions(MODEL.structure, expressions, vectorised=vectorised)
    state = np.array([X, Y]) if vectorised else [X, Y]
    assert f(0.0, state, [A]) == pytest.approx([value] * copies, rel=1e-14)


def test_clipping_reads_a_negative_as_zero_and_skips_unread_entries():
    expressions = [MODEL.expression("x + a*y")]
    f = compile_expressions(MODEL.structure, expressions, unread=1, clipped=True)
    assert f(0.0, [-X, Y, -7.0], [A]) == [A * Y]
    assert f(0.0, [X, Y, -7.0], [A]) == [X + A * Y]
