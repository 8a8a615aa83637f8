"""The supplier or part whose forecast is on show."""

from dataclasses import dataclass

from planner import wording
from planner.forecast import Forecast
from planner.forecast.components import forecaster_of
from planner.forecast.families import FamilyFit
from planner.names import name_key
from planner.project import Project
from planner.project.edit import with_components, with_supplier
from planner.project.lead_time import Family, LeadTime


@dataclass(frozen=True, eq=False)
class Subject:
    """A supplier on its usual quote, or the part at `position` on its own."""

    project: Project
    supplier: str
    history_name: str
    quote: int | None
    position: int | None = None

    @property
    def part(self) -> str | None:
        return None if self.position is None else self.project.components[self.position].part

    @property
    def title(self) -> str:
        return f"part {self.part}" if self.part else wording.supplier(self.supplier)

    @property
    def suppliers_choice(self) -> LeadTime | None:
        settings = self.project.supplier_settings().get(name_key(self.supplier))
        return settings.lead_time if settings else None

    @property
    def choice(self) -> LeadTime | None:
        """What the buyer has chosen for this very subject."""
        if self.position is None:
            return self.suppliers_choice
        return self.project.components[self.position].lead_time

    def forecast(self) -> Forecast:
        return forecaster_of(self.project).forecast(
            self.history_name,
            self.part or "",
            self.quote,
            self.choice or self.suppliers_choice,
            bool(self.part and self.choice),
        )

    def family_fit(self, family: Family) -> FamilyFit:
        return forecaster_of(self.project).family_fit(self.history_name, self.part, family)

    def choosing(self, project: Project, choice: LeadTime | None) -> Project:
        if self.position is None:
            return with_supplier(project, self.supplier, lead_time=choice)
        return with_components(project, {self.position: {"lead_time": choice}})
