import pytest

from tests.advice.test_quote import enquiry, two_ways
from tests.pages.reading import button, labelled, texts
from tests.projects import part, project


@pytest.mark.parametrize(
    ("label", "typed", "cause"),
    [
        ("Quantities", "100, 0", "a quantity of 0"),
        ("Quantities", "100, 250, 100", "100 is repeated"),
        ("Margin (% of the price)", "100", "a margin of 100%"),
    ],
)
def test_bad_input_is_named_and_nothing_is_lost(open_page, label, typed, cause):
    app = open_page("plan", two_ways())
    labelled(app.text_input, label).set_value(typed).run()
    assert cause in texts(app.error)
    assert labelled(app.text_input, label).value == typed
    assert app.project().quote == two_ways().quote
    assert len(app.dataframe[0].value) == 2


def test_a_quote_is_won_and_that_is_undone(open_page):
    app = open_page("plan", two_ways())
    button(app, "Mark as won").click().run()
    assert "Material costs $4,250, as quoted." in texts(app.markdown)
    button(app, "Undo").click().run()
    assert app.project() == two_ways()


def test_a_missing_price_is_in_sight_and_stops_the_quote(open_page):
    app = open_page("plan", enquiry(part(), part("*Lid*", unit_cost=None)))
    assert "*Lid* has no price yet" in texts(app.warning)
    assert button(app, "Mark as won").disabled


def test_a_job_becomes_a_quote_for_its_own_quantity(open_page):
    app = open_page("order", project())
    labelled(app.toggle, "Only a quote so far").set_value(True).run()
    assert (app.project().status, app.project().quote.quantities) == ("quote", (50,))


@pytest.mark.parametrize("page", ["track", "what_if", "improve"])
def test_a_quote_is_not_planned_even_with_a_date_and_a_price(open_page, page):
    app = open_page(page, project().model_copy(update={"status": "quote"}))
    assert "only a quote" in texts(app.info)


@pytest.mark.parametrize("page", ["history", "projects"])
def test_the_other_pages_open(open_page, page):
    assert not open_page(page, two_ways()).error
