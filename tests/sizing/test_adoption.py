"""The last proof gives up savings only when easing has stopped helping."""

from types import SimpleNamespace

import pytest

from design.sizing import adoption


@pytest.mark.parametrize(("counts", "left"), [([721, 48, 13, 6, 7, 2, 0], 0), ([9, 4, 4, 4], 4), ([0], 0)])
def test_easing_goes_on_while_the_harm_lessens(monkeypatch, counts, left):
    waiting = list(counts)
    sizer = SimpleNamespace(check_all=lambda: None, harmed=lambda *_, **__: [None] * waiting.pop(0))
    monkeypatch.setattr(adoption, "_ease", lambda *_: None)
    assert (len(adoption._eased(sizer, None, None)), waiting) == (left, [])
