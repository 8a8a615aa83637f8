from datetime import date, timedelta

import pytest

from planner.project import Project
from planner.project.demand import ThreePointDemand
from tests.pages.reading import button, edit_table, texts
from tests.projects import TODAY, part, project


def due_soon(*parts, **order):
    return project(*parts, due_date=TODAY + timedelta(90), **order)


def test_an_empty_project_says_what_to_enter_on_every_page_that_needs_a_plan(open_page):
    for page in ("order", "plan", "what_if", "track", "improve"):
        assert "The plan still needs the due date" in texts(open_page(page, Project()).info)


@pytest.mark.parametrize(
    ("key", "typed", "remedy"),
    [
        ("price", "-1", "must be 0 or more"),
        ("price", "cheap", "must be a number"),
        ("price", "1,250", "write 1250 or 1.25"),
        ("holding_rate", "5000", "limit of 1,000%"),
        ("assembly_days", "2,5", "must be a whole number"),
        ("demand FixedDemand quantity", "6,000,000", "limit of 5,000,000"),
    ],
)
def test_a_refused_entry_stays_with_its_remedy_and_changes_nothing(open_page, key, typed, remedy):
    app = open_page("order", due_soon())
    app.text_input(key=key).set_value(typed).run()
    assert remedy in texts(app.error)
    assert app.text_input(key=key).value == typed
    assert app.project() == due_soon()
    assert not app.text_input(key=key).set_value("7").run().error


def test_entries_survive_a_page_switch_and_can_be_undone(open_page):
    app = open_page("order", due_soon())
    app.text_input(key="price").set_value("345").run()
    app.switch_page("pages/plan.py").run().switch_page("pages/order.py").run()
    assert app.text_input(key="price").value == "345"
    app.button(key="undo").click().run()
    assert app.text_input(key="price").value == "300"
    assert app.project().order.price == 300


@pytest.mark.parametrize("kind", ["three_point", "table", "normal", "poisson"])
def test_each_kind_of_demand_starts_from_the_typical_quantity(open_page, kind):
    app = open_page("order", due_soon())
    app.selectbox(key="demand kind").set_value(kind).run()
    assert app.project().order.demand.kind == kind
    assert "On average 50." in texts(app.caption)


def test_a_refused_likely_quantity_counts_once_the_highest_makes_room(open_page):
    demand = {"kind": "three_point", "lowest": 1, "likely": 2, "highest": 3}
    app = open_page("order", due_soon(demand=demand))
    app.text_input(key="demand ThreePointDemand likely").set_value("50").run()
    assert "must lie between" in texts(app.error)
    app.text_input(key="demand ThreePointDemand highest").set_value("80").run()
    assert app.project().order.demand == ThreePointDemand(lowest=1, likely=50, highest=80)
    assert not app.error


def test_the_table_saves_its_valid_cells_and_names_the_others(open_page):
    app = open_page("order", due_soon(part("A"), part("B"), part("C")))
    edited = {0: {"unit_cost": "7,5", "quoted_days": "2.5"}, 4: {"part": "Typed into a blank row"}}
    edit_table(app, edited, added=[{"part": "Added"}], deleted=[1], table=0)
    parts = app.project().components
    assert [each.part for each in parts] == ["A", "C", "Typed into a blank row", "Added"]
    assert (parts[0].unit_cost, parts[0].quoted_days) == (7.5, 14)
    assert "row 1 (A). Quoted lead time (days) must be a whole number" in texts(app.error)


def test_a_refused_cell_keeps_what_was_last_saved_in_it(open_page):
    app = open_page("order", due_soon())
    for typed in ("6 weeks", "-2", "soon"):
        added = [{"part": "B", "quoted_days": typed}]
        edit_table(app, {0: {"quoted_days": typed}}, added, table=0)
        assert [each.quoted_days for each in app.project().components] == [42, 42]
    assert "must be a number" in texts(app.toast)


def upload_bill(app, rows):
    text = f"Part,Qty,Unit price,Lead time\n{rows}"
    return app.file_uploader[0].set_value(("parts.csv", text.encode(), "text/csv")).run()


def test_prices_in_another_currency_come_in_only_at_a_rate(open_page):
    app = upload_bill(open_page("order", due_soon()), "U1,1,£4.50,6 weeks\n")
    assert "prices are in £, and this job is in $" in texts(app.warning)
    assert button(app, "Use these parts").disabled
    next(x for x in app.text_input if x.label.startswith("Exchange rate")).set_value("1.2").run()
    button(app, "Use these parts").click().run()
    assert "Typed by you, and not in the file:** A" in texts(app.markdown)
    button(app, "Revise the parts").click().run()
    costs = [(each.part, round(each.unit_cost, 9)) for each in app.project().components]
    assert (app.project().currency, costs) == ("$", [("U1", 5.4), ("A", 40)])


def test_a_bill_under_review_is_not_offered_in_another_job(open_page):
    app = upload_bill(open_page("order", due_soon()), "U1,1,4.50,6 weeks\n")
    button(app, "Use these parts").click().run()
    assert button(app, "Revise the parts")
    app.session_state["browser tab"].start(due_soon(part("Other")))
    assert "Revise the parts" not in [each.label for each in app.run().button]


def test_a_refused_entry_does_not_follow_to_another_job(open_page):
    app = open_page("order", due_soon())
    assert "Not saved" in texts(app.text_input(key="price").set_value("-1").run().error)
    app.session_state["browser tab"].start(due_soon(part("Other")))
    assert (app.run().text_input(key="price").value, texts(app.error)) == ("300", "")


def test_a_past_due_date_is_no_success(open_page):
    app = open_page("order", project(due_date=TODAY - timedelta(30)))
    assert "The due date has passed" in texts(app.error)
    assert not app.success


def test_missing_costs_can_be_filled_in_all_at_once(open_page):
    app = open_page("order", due_soon(part("A", unit_cost=None), part("B", unit_cost=None), part()))
    app.text_input(key="fill unit_cost").set_value("3").run()
    assert [each.unit_cost for each in app.project().components] == [3, 3, 40]


def test_the_calendar_takes_a_country_and_a_closure(open_page):
    app = open_page("order", due_soon())
    app.selectbox(key="country").set_value("DE").run()
    app.selectbox(key="region of DE").set_value("DE-BY").run()
    app.date_input[1].set_value(date(2030, 8, 5)).run()
    app.date_input[2].set_value(date(2030, 8, 7)).run()
    button(app, "Add closure").click().run()
    calendar = app.project().calendar
    assert (calendar.country, len(calendar.holidays)) == ("DE-BY", 3)
    assert "Closed Mon 5 Aug 2030 to Wed 7 Aug 2030" in texts(app.markdown)
    button(app, "Remove").click().run()
    assert app.project().calendar.holidays == ()


def test_a_suppliers_closure_is_listed_once_however_often_it_is_added(open_page):
    app, day = open_page("order", due_soon()), date(2030, 2, 4)
    for _ in range(2):
        assert (app.date_input[3].label, app.date_input[3].value) == ("Supplier closed from", None)
        app.date_input[3].set_value(day).run()
        [each for each in app.button if each.label == "Add closure"][-1].click().run()
    ((closure,),) = (supplier.closures for supplier in app.project().suppliers)
    assert (closure.first, closure.last) == (day, day)


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("tardiness_cost", "2%", 6),
        ("assembly_days", "2 wks", 10),
        ("min_quantity", "1,200", 1200),
        ("assembly_cost", "$4,50", 4.5),
        ("holding_rate", "12,5% a year", 0.125),
    ],
)
def test_a_typed_unit_is_understood(open_page, key, typed, value):
    app = open_page("order", project())
    app.text_input(key=key).set_value(typed).run()
    assert getattr(app.project().order, key) == value
    assert float(app.text_input(key=key).value) == (12.5 if key == "holding_rate" else value)


def test_a_country_with_no_holidays_for_the_jobs_years_is_pointed_out(open_page):
    assert "No public holidays" not in texts(
        open_page("order", project(calendar={"country": "US"})).warning
    )
    # Ukraine has had none since martial law began in 2022.
    app = open_page("order", project(calendar={"country": "UA"}))
    assert "No public holidays are known for this country in" in texts(app.warning)


@pytest.mark.parametrize(("own", "kept"), [(None, 21), (7, 7)])
def test_a_lead_time_for_all_reaches_the_other_sources_that_have_none(open_page, own, kept):
    offer = {"supplier": "North", "unit_cost": 9}
    parts = [part(x, quoted_days=own, lead_time=None, other_sources=[offer]) for x in "AB"]
    parts.append(part("C", other_sources=[offer | {"quoted_days": 3}]))
    app = open_page("order", due_soon(*parts))
    app.text_input(key="fill quoted_days").set_value("3 weeks").run()
    quotes = [(x.quoted_days, x.other_sources[0].quoted_days) for x in app.project().components]
    assert quotes == [(kept, 21), (kept, 21), (14, 3)]


@pytest.mark.parametrize("typed", ["many", "-1", "3 kg"])
def test_a_refusal_names_its_field(open_page, typed):
    app = open_page("order", project())
    app.text_input(key="order_cost").set_value(typed).run()
    assert texts(app.error).count(app.text_input(key="order_cost").label) == 1
