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


@pytest.mark.parametrize(
    ("amount", "shown"),
    [(0.00123, "$0.00123"), (0.012, "$0.012"), (0.5, "$0.50"), (12.3, "$12.30")],
)
def test_a_small_price_keeps_its_digits(amount, shown):
    assert wording.price(amount, "$") == shown


def test_long_names_that_begin_alike_stay_apart():
    stem = "Capacitor ceramic X7R 0603 50V "
    names = [f"{stem}100nF reel", f"{stem}220nF reel", f"{stem}100nF reel", "Short", "W" * 40]
    short = wording.short_names(names, 16)
    assert max(map(len, short)) == 16
    assert "100n" in short[0] == short[2]
    assert "220n" in short[1]
    assert short[3:] == ["Short", "W" * 15 + "…"]
