import pytest

from planner import wording


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (wording.money(1234.5678, "$"), "$1,235"),
        (wording.money(-2.034, "€"), "−€2.03"),
        (wording.money(9.999, "CHF", signed=True), "+CHF 10"),
        (wording.money(-0.001, "$", signed=True), "$0"),
        (wording.price(0.004, "$"), "$0.004"),
        (wording.price(0.5, "$"), "$0.50"),
        (wording.percent(0.99999), "over 99.9%"),
        (wording.percent(0.00001), "under 0.1%"),
        (wording.percent(0.953), "95.3%"),
        (wording.percent(0.503), "50%"),
        (wording.points(-0.00001), "0.0 points"),
        (wording.days(1), "1 day"),
        (wording.days(20.4), "20 days"),
        (wording.count(1000, "part"), "1,000 parts"),
        (wording.listed("A"), "A"),
        (wording.listed("ABCD"), "A, B, C and D"),
        (wording.listed("ABCDE"), "A, B, C and 2 more"),
    ],
)
def test_figures_read_as_a_buyer_would_write_them(text, expected):
    assert text == expected
