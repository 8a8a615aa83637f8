"""Uploading a customer's delivery schedule."""

from planner import wording
from planner.examples.templates import schedule_template
from planner.files.schedule import SCHEDULE, DeliverySchedule, schedule_from
from planner.ui.upload.flow import Upload, show_upload


def upload_schedule(key: str) -> tuple[str, DeliverySchedule] | None:
    upload = Upload(
        name="Delivery schedule",
        button="Use this schedule",
        layout=SCHEDULE,
        template=schedule_template,
        read=lambda reading, _: schedule_from(reading),
        summary=_summary,
        detail=lambda _: (
            "It takes the place of the releases above. Leave out those that have shipped."
        ),
    )
    return show_upload(upload, key)


def _summary(found: DeliverySchedule) -> str:
    days, units = zip(*found.pairs, strict=True)
    releases = wording.count(len(set(days)), "release")
    span = f"from {wording.day(min(days))} to {wording.day(max(days))}"
    return f"{sum(units):,} units in {releases}, {span}."
