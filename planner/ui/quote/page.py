"""The quote's table, what to point out about it, its downloads, and winning it."""

from datetime import date
from functools import lru_cache, partial

import streamlit as st

from planner import wording
from planner.advice.quote import Costing, Way, as_costed
from planner.advice.winning import won
from planner.project import Project
from planner.report import quote as report
from planner.report import quote_documents as documents
from planner.report.notice import Notice, Weight
from planner.report.quote import Quote
from planner.ui import charts, inputs, session
from planner.ui.columns import date_column, show_table
from planner.ui.desk.company import show_company
from planner.ui.downloads import download_button
from planner.ui.navigation import link_to
from planner.ui.quote import terms
from planner.ui.results import progress_bar
from planner.ui.text import chart_text, file_name, literal

_HELP = {
    report.COST: "All that is bought, spares included, plus placing orders, holding and assembly.",
    report.SPARES: "Pieces beyond the need, from minimum orders, packs and price breaks.",
    report.WEEKS: "From the order to shipment, rounded up.",
    report.SHIPS: "If the order came today.",
    report.LIMITING: "The part that is most in the way of an earlier date.",
}
_REQUESTS_AT_ONCE = 12


# A new margin or customer is no reason to cost the job again.
@lru_cache(maxsize=6)
def _costing(costed: Project, today: date) -> Costing:
    return Costing(costed, today)


def show_quote() -> None:
    project = session.project()
    if not project.components:
        st.info("This job is a quote. It needs only its parts.")
        link_to("order", "Go to Order and parts")
        return
    terms.show_terms()
    with st.container():
        _show_gaps(project)
    if not project.quote.quantities:
        st.info("Type the quantities that the customer asked for.")
        return
    with progress_bar("Pricing each quantity…") as progress:
        quote = Quote.of(project, _costing(as_costed(project), session.today()), progress)
    answer = st.container()
    way = _chosen_row(quote)
    answer.markdown(f"#### {literal(report.headline(quote, way))}")
    _show_actions(quote, way)
    with st.container():
        with progress_bar("Looking for better quantities and dates…") as progress:
            pointers = report.pointers(quote, progress)
        _show_pointers(pointers)
    with st.container():
        _show_weeks(quote, way)
    title = f"Costed bill for {_in_words(quote, way)}"
    if (fold := st.expander(title, key="costed bill", on_change="rerun")).open:
        with fold:
            show_table(documents.costed_bill(project, way), project.currency)


def _in_words(quote: Quote, way: Way) -> str:
    units = wording.count(way.quantity, "unit")
    return f"{units}, the {way.name} way" if len(quote.costing.ways(way.quantity)) > 1 else units


def _show_gaps(project: Project) -> None:
    if not (gaps := report.gaps(project)):
        return
    st.warning(literal(" ".join(gaps)))
    requests = list(documents.requests(project).items())
    shown = charts.paged(requests, "requests", _REQUESTS_AT_ONCE)
    with st.container(horizontal=True, vertical_alignment="center"):
        for supplier, parts in shown:
            download_button(
                literal(f"Request to {supplier or 'any supplier'} ({len(parts):,})"),
                partial(documents.request_workbook, project, parts),
                file_name(f"Request for quotation {supplier}", ".xlsx"),
                key=f"request to {supplier}",
                help="A workbook for the supplier to fill in. It then uploads as a price list.",
            )
        link_to("order", "Upload the answers, or type your estimates")


def _chosen_row(quote: Quote) -> Way:
    table, currency = report.quote_table(quote), quote.project.currency
    digits = "%,.2f" if table[report.PRICE].min() >= 1 else "%,.4f"
    config = {
        name: st.column_config.NumberColumn(
            f"{name} ({currency})" if currency else name,
            format="%,.2f" if name == report.TOTAL else digits,
            help=_HELP.get(name),
        )
        for name in (report.COST, report.SPARES, report.PRICE, report.TOTAL)
    }
    config[report.SHIPS] = date_column(help=_HELP[report.SHIPS])
    config |= {x: st.column_config.Column(help=_HELP[x]) for x in (report.WEEKS, report.LIMITING)}
    rows = [(way.quantity, way.name) for way in quote.ways]
    event = show_table(
        table,
        currency,
        column_config={**config, "Quantity": st.column_config.NumberColumn(format="localized")},
        key=session.job_key(f"quote rows {rows}"),
        on_select="rerun",
        selection_mode="single-row-required",
    )
    return quote.ways[next(iter(event["selection"]["rows"]), 0)]


def _show_actions(quote: Quote, way: Way) -> None:
    project, company = quote.project, session.browser_tab().desk.settings.company
    incomplete = bool(report.gaps(project))
    why_not = "Every part needs a price and a lead time first." if incomplete else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        download_button(
            "Customer's quote",
            partial(documents.customer_workbook, quote, company),
            file_name(f"Quotation {project.name}", ".xlsx"),
            key="customer's quote",
            type="primary",
            disabled=incomplete,
            help=why_not or "One page, with no cost, margin or supplier.",
        )
        download_button(
            "Internal workbook",
            partial(documents.internal_workbook, quote),
            file_name(f"Internal costing {project.name}", ".xlsx"),
            key="internal quote",
            help="With the costed bill of each row.",
        )
        with (box := st.popover("Names on the quote", key="from and to", on_change="rerun")):
            if box.open:
                show_company()
                terms.show_addressee()
        st.space("stretch")
        clicked = st.button(
            literal(f"Mark as won: {wording.count(way.quantity, 'unit')} at {quote.price(way)}"),
            # A click is for the row that the button named.
            key=f"won {way.quantity} {way.name} {quote.price(way)} {way.ship_date}",
            icon=":material/handshake:",
            disabled=incomplete,
            help=why_not or "Makes the row that is ticked above a live job.",
        )
    if clicked:
        with st.spinner("Planning…"):
            inputs.save_and_rerun(partial(won, way=way, today=quote.today), "winning the quote")


def _show_pointers(pointers: list[Notice]) -> None:
    for notice in pointers:
        if notice.weight is Weight.TROUBLE:
            st.warning(literal(notice.text))
        elif remedy := notice.remedy:
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.info(literal(notice.text))
                if st.button(remedy.label):
                    inputs.save_and_rerun(remedy.edit, remedy.change)
    plain = [x for x in pointers if not x.remedy and Weight.ASIDE < x.weight < Weight.TROUBLE]
    if plain:
        st.markdown("\n".join(f"- {literal(each.text)}" for each in plain))
    if asides := [each.text for each in pointers if each.weight is Weight.ASIDE]:
        st.caption(literal(" ".join(asides)))


def _show_weeks(quote: Quote, chosen: Way) -> None:
    if len(quote.costing.ways(chosen.quantity)) < 2:
        return
    st.subheader(f"What each week sooner costs, for {wording.count(chosen.quantity, 'unit')}")
    with progress_bar("Pricing each week…") as progress:
        ways = quote.costing.week_by_week(chosen.quantity, progress)
    currency = quote.project.currency
    extra = [way.unit_cost - ways[-1].unit_cost for way in ways]
    figure = charts.new_figure(
        "Weeks from order to shipment", chart_text(f"Extra cost of a unit ({currency})"), 300
    )
    texts = (
        [
            f"{wording.count(way.weeks, 'week')}, by {wording.day(way.ship_date)}",
            f"Costs {wording.price(more, currency)} more, and sells for {quote.price(way)}",
        ]
        for way, more in zip(ways, extra, strict=True)
    )
    figure.add_scatter(
        x=[way.days / 7 for way in ways],
        y=extra,
        mode="lines+markers",
        line={"color": charts.BLUE, "shape": "hv"},
        marker_size=9,
        cliponaxis=False,
        **charts.hover(texts),
    )
    figure.update_xaxes(dtick=1 + (ways[-1].weeks - ways[0].weeks) // 25)
    figure.update_yaxes(rangemode="tozero")
    charts.show(figure, "cost by week", "Each point takes the cheapest sources found for its date.")
