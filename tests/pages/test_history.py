import json

import numpy as np
import pytest

from planner.forecast import forecast_components
from planner.project import Component, Supplier
from planner.project.lead_time import FamilyLeadTime, TableLeadTime, ThreePointLeadTime
from planner.ui.text import literal
from tests.forecast.made_up import history, project, slips
from tests.pages.reading import texts

PAST = history([20, 20, 20, 30] * 5, supplier="Alder Distribution")
PART = Component(part="P", supplier="Alder Distribution", quoted_days=20)


def text(app):
    kinds = (app.markdown, app.caption, app.info, app.success, app.warning, app.error)
    return " ".join(element.value for kind in kinds for element in kind)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def table_with(app, column):
    return next(table.value for table in app.dataframe if column in table.value)


def click(app, key):
    app.button(key).click().run()
    assert not app.exception


def test_the_example_leads_with_the_answer_and_checks_it(open_page):
    app = open_page("history")
    assert "Suppliers were on time with" in app.main.markdown[0].value
    assert "**Dunmore Metalwork**" in text(app)
    assert "Whole kits:** where it gave" in text(app)
    assert len(table_with(app, "own_share")) == 8
    assert table_with(app, "Method")["Method"].tolist()[:2] == [
        "Kit Planner",
        "The quoted lead time",
    ]
    assert len(app.get("bidi_component")) == 4


def test_a_supplier_without_history_is_not_shown_as_perfect(open_page):
    app = open_page("history", project(PAST, [PART, Component(part="Q", supplier="Zenith")]))
    card = table_with(app, "own_share").set_index("supplier")
    assert card.loc["Alder Distribution", "on_time_share"] == 75
    assert np.isnan(card.loc["Zenith", "on_time_share"])
    assert "is used for 1 part: the history has no record of Zenith." in texts(app.info)


def test_without_history_the_assumption_is_shown_and_can_be_changed(open_page):
    app = open_page("history", project())
    assert "There is no history yet" in text(app)
    app.text_input("assumed on time").set_value("60").run()
    assert app.project().assumption.on_time_share == 0.6
    assert "**60%** likely on time" in text(app)
    app.text_input("assumed on time").set_value("160").run()
    assert "100" in app.error[0].value
    assert app.project().assumption.on_time_share == 0.6


def test_a_near_match_is_used_only_once_confirmed(open_page):
    name = "Alder Distribution Ltd"
    app = open_page("history", project(PAST, [Component(part="P", supplier=name, quoted_days=20)]))
    assert forecast_components(app.project())[0].basis == "pooled"
    click(app, f"match {name}")
    assert forecast_components(app.project())[0].basis == "supplier"
    assert table_with(app, "own_share")["supplier"].tolist() == [name]
    app.selectbox(f"history name of {name}").set_value(None).run()
    assert app.project().suppliers == ()
    click(app, f"no match {name}")
    assert "the same as" not in text(open_page("history", app.project()))
    assert forecast_components(app.project())[0].basis == "pooled"


def test_an_estimate_is_blended_refused_when_out_of_order_and_withdrawn(open_page):
    app = open_page("history", project(PAST, [PART]))
    labelled(app.text_input, "Best case").set_value("9")
    click(app, "use choice")
    assert "between the best and the worst" in app.error[0].value
    assert app.project().suppliers == ()
    labelled(app.text_input, "Best case").set_value("-1")
    app.slider[0].set_value(40)
    click(app, "use choice")
    assert app.project().suppliers[0].lead_time == ThreePointLeadTime(
        best=-1, likely=2, worst=14, from_quote=True, weight=0.4
    )
    assert literal("40% your own estimate and 60% the history") in text(app)
    click(app, "clear choice")
    assert app.project().suppliers == ()


def test_a_part_takes_a_table_or_a_fixed_time_of_its_own(open_page):
    app = open_page("history", project(PAST, [PART]))
    labelled(app.selectbox, "Part").set_value(0).run()
    labelled(app.radio, "What you know").set_value("A table of chances").run()
    click(app, "use choice")
    table = TableLeadTime(days=(20, 27, 41), chances=(0.7, 0.2, 0.1))
    assert app.project().components[0].lead_time == table
    labelled(app.radio, "What you know").set_value("A fixed time").run()
    labelled(app.text_input, "Always").set_value("2.5")
    click(app, "use choice")
    assert "“Days” must be a whole number" in app.error[0].value
    labelled(app.text_input, "Always").set_value("3.5 wks")
    click(app, "use choice")
    assert forecast_components(app.project())[0].pmf[25] == 1


def test_families_are_all_listed_with_their_failures(open_page):
    app = open_page("history", project(history([20] * 6)))
    labelled(app.radio, "What you know").set_value("A named distribution").run()
    results = table_with(app, "Result")["Result"].tolist()
    assert results[0] == "Rank 1"
    assert all("every delivery took the same time" in result for result in results[1:])
    assert len(results) == 5
    click(app, "use choice")
    assert app.project().suppliers[0].lead_time == FamilyLeadTime(family="empirical")


def test_a_choice_that_no_longer_fits_is_explained_and_can_be_withdrawn(open_page):
    gamma = [Supplier(name="A", lead_time=FamilyLeadTime(family="gamma"))]
    app = open_page("history", project(history([20]), suppliers=gamma))
    assert "needs 3 or more" in app.error[0].value
    click(app, "clear choice")
    assert not app.error


def test_long_delays_count_until_dropped_and_can_be_brought_back(open_page):
    app = open_page("history", project(history([999, 150, *[20] * 10], end=300)))
    assert app.project().ignored_rows == ()
    assert "1 open order line long overdue" in text(app)
    click(app, "drop open")
    assert app.project().ignored_rows == (2,)
    assert "long overdue" not in text(app)
    editor = next(table for table in app.dataframe if "drop" in table.value)
    ticks = {0: {"drop": False}, 1: {"drop": True}}
    app.session_state[editor.key] = {"edited_rows": ticks, "added_rows": [], "deleted_rows": []}
    click(app, "save dropped")
    assert app.project().ignored_rows == (3,)
    click(app, "restore dropped")
    assert app.project().ignored_rows == ()


def test_removing_the_history_leaves_a_project_that_can_be_forecast_and_undone(open_page):
    gamma = [Supplier(name=PART.supplier, lead_time=FamilyLeadTime(family="gamma"))]
    before = project(PAST, [PART], suppliers=gamma)
    app = open_page("history", before)
    click(app, "remove history")
    assert forecast_components(app.project())[0].basis == "assumed"
    click(app, "undo")
    assert app.project() == before


def upload(app, *rows, more=""):
    header = f"PO number,Supplier,Order date,Promised date,Received date{more}"
    app.file_uploader[0].set_value(("new.csv", "\n".join([header, *rows]).encode(), "text/csv"))
    labelled(app.run().button, "Use these").click().run()


NEWS = ("PO-2,A,2024-01-03,2024-03-20,2024-03-25", "PO-9,A,2024-03-01,2024-03-21,2024-03-21")


def test_an_upload_adds_to_the_history_once_and_says_what_it_did(open_page):
    app = open_page("history", project(history([20, 50, 400], end=60), ignored_rows=[3]))
    upload(app, *NEWS)
    assert literal("Added 1 new line and closed 1 open line. Kept the first promise") in text(app)
    merged = app.project()
    assert merged.history.history.orders["days"].tolist() == [20, 50, 82, 20]
    assert merged.ignored_rows == (3,)
    upload(app, *NEWS)
    assert "Nothing changed" in text(app)
    assert app.project() == merged


def test_an_upload_removes_an_open_line_that_it_cancels(open_page):
    app = open_page("history", project(history([20, 50, 400], end=60)))
    upload(app, "PO-2,A,2024-01-03,,,Cancelled", f"{NEWS[1]},Received", more=",Status")
    assert "Added 1 new line and removed 1 cancelled line" in text(app)
    assert app.project().history.history.orders["days"].tolist() == [20, 50, 20]


def test_replacing_is_a_choice_and_forgets_the_rows_dropped_from_the_old_history(open_page):
    app = open_page("history", project(history([20, 400, 20]), ignored_rows=[3]))
    labelled(app.radio, "A new file").set_value("Replace the history").run()
    upload(app, *NEWS)
    assert (app.project().history.file_name, app.project().ignored_rows) == ("new.csv", ())
    assert "Replaced 3 order lines with 2" in text(app)


def test_a_history_that_says_nothing_about_the_job_leaves_the_assumption_to_edit(open_page):
    app = open_page("history", project(history([90, 150] * 20, quote=None, supplier="")))
    assert "1 part of this job will stay on the assumption" in text(app)
    app.text_input("assumed on time").set_value("60").run()
    assert forecast_components(app.project())[0].pmf[20] == pytest.approx(0.6)


def test_the_replay_is_against_the_best_buffer_until_the_buyer_gives_theirs(open_page):
    app = open_page("history", project(history([20, 60] * 200, supplier=["A", "B"] * 200)))
    assert "less per job than the best single buffer" in text(app)
    app.text_input("usual_buffer").set_value("1 week").run()
    assert app.project().order.usual_buffer == 7
    assert table_with(app, "Cost per job")["Way of ordering"][1] == "Your usual buffer: 7 days"


def test_the_replay_says_when_there_is_too_little_to_tell(open_page):
    assert "too few past orders to tell" in text(open_page("history", project(PAST)))


def test_a_history_whose_quotes_are_ignored_says_what_was_learned(open_page):
    quotes = np.random.default_rng(13).integers(10, 60, 150)
    app = open_page("history", project(history([29, 30, 31] * 50, quotes)))
    assert "A quoted lead time that is short for its supplier tends to be missed" in text(app)
    assert "Half of orders arrive within **30 days**" in text(app)


def test_overconfidence_is_said_at_the_top(open_page):
    days = 20 + slips(np.random.default_rng(11), 600, 0.8, 1.008 ** np.arange(600))
    app = open_page("history", project(history(days, ordered=np.arange(600) // 2)))
    assert "overconfident" in app.warning[0].value


@pytest.mark.slow
@pytest.mark.parametrize(
    ("past", "fields", "answer"),
    [
        (history([20]), {}, "were on time with 100% of 1 order."),
        (history([0] * 3, quote=0), {}, "were on time with 100% of 3 orders."),
        (history([99] * 3, end=5), {}, "only 3 open orders"),
        (history([7, 9] * 40, quote=None, supplier=""), {}, "A typical order took 8 days"),
        (history([400]), {"ignored_rows": [2]}, "no order lines in use"),
    ],
)
def test_thin_histories_get_an_answer(open_page, past, fields, answer):
    app = open_page("history", project(past, **fields))
    assert answer in text(app)
    assert not app.error


def test_names_stay_as_typed(open_page):
    name = "<b>$A$</b> *Co*"
    parts = [Component(part="P", supplier=each, quoted_days=20) for each in (name, "B")]
    app = open_page("history", project(history([30, 20] * 10, supplier=[name, "B"] * 10), parts))
    assert f"**{literal(name)}**" in text(app)
    assert name in table_with(app, "own_share")["supplier"].tolist()
    labelled(app.selectbox, "Supplier").set_value(name).run()
    assert any(literal(name) in expander.label for expander in [*app.expander, *app.status])
    figures = [json.loads(json.loads(c.proto.json)["figure"]) for c in app.get("bidi_component")]
    assert figures
    assert name not in text(app) + json.dumps(figures)
