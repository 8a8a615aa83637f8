"""What a project starts with in the dashboard. A project file has no such defaults."""

import re
from datetime import date
from functools import cache
from importlib.resources import files

from planner.project import Calendar, CustomerOrder, Project
from planner.project.calendar import countries

# A working week, as in the example. The field stands beside the due date.
_ASSEMBLY_DAYS = 5
# About an hour of a buyer's, a storekeeper's and a clerk's time, in dollars, euros or pounds.
USUAL_ORDER_COST = 50
_YEARS_CLOSED = 3
# In these countries even the most ordinary holidays are regional. Each region has the cities that
# name its time zones. A country's first region, its most populous, stands for any other zone.
_REGIONS: dict[str, dict[str, tuple[str, ...]]] = {
    "AU": {
        "NSW": (),
        "VIC": ("Melbourne",),
        "QLD": ("Brisbane", "Lindeman"),
        "WA": ("Perth", "Eucla"),
        "SA": ("Adelaide",),
        "TAS": ("Hobart",),
        "NT": ("Darwin",),
    },
    "CA": {
        "ON": (),
        "QC": ("Montreal", "Blanc-Sablon"),
        "BC": ("Vancouver", "Creston", "Dawson_Creek", "Fort_Nelson"),
        "AB": ("Edmonton",),
        "MB": ("Winnipeg",),
        "SK": ("Regina", "Swift_Current"),
        "NS": ("Halifax", "Glace_Bay"),
        "NB": ("Moncton",),
        "NL": ("St_Johns", "Goose_Bay"),
        "NT": ("Inuvik", "Yellowknife"),
        "NU": ("Iqaluit", "Resolute", "Rankin_Inlet", "Cambridge_Bay"),
        "YT": ("Whitehorse", "Dawson"),
    },
    "CH": {"ZH": ()},
    "ES": {"AN": (), "CN": ("Canary",), "CE": ("Ceuta",)},
    "GB": {"ENG": (), "NIR": ("Belfast",)},
    "MY": {"10": (), "13": ("Kuching",)},
}


def new_project(today: date, time_zone: str | None, locale: str | None) -> Project:
    """An empty project, with the public holidays of the place where the browser is.

    The time zone comes first, because browsers all over the world are set to en-US. Where neither
    names a country with known holidays, the plant is closed on Christmas Day and New Year's Day.
    """
    region = re.search(r"-([A-Z]{2})\b", locale or "")
    country = _countries_of_zones().get(time_zone or "") or (region[1] if region else "")
    calendar = Calendar(country=with_region(country, time_zone) if country in countries() else "")
    if calendar.years_without_holidays(today, today) or not calendar.country:
        years = range(today.year, today.year + _YEARS_CLOSED)
        days = [day for year in years for day in (date(year, 12, 25), date(year + 1, 1, 1))]
        calendar = Calendar(holidays=tuple(day for day in days if day >= today))
    return Project(
        order=CustomerOrder(assembly_days=_ASSEMBLY_DAYS, order_cost=USUAL_ORDER_COST),
        calendar=calendar,
    )


def with_region(country: str, time_zone: str | None = None) -> str:
    """The code of a country's usual holidays: "DE" as it is, but "GB-ENG" for "GB"."""
    if not (regions := _REGIONS.get(country)):
        return country
    city = (time_zone or "").rpartition("/")[2]
    named = (region for region, cities in regions.items() if city in cities)
    return f"{country}-{next(named, next(iter(regions)))}"


@cache
def _countries_of_zones() -> dict[str, str]:
    lines = files("tzdata.zoneinfo").joinpath("zone.tab").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if line and not line.startswith("#")]
    countries = {zone: country for country, _place, zone, *_ in rows}
    # Chrome still reports some zones by their old names, such as Asia/Calcutta.
    rules = files("tzdata.zoneinfo").joinpath("tzdata.zi").read_text(encoding="utf-8")
    links = re.findall(r"^L (\S+) (\S+/\S+)$", rules, re.MULTILINE)
    return {old: countries[new] for new, old in links if new in countries} | countries
