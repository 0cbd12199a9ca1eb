"""Everything that a calculation worked out, for the tables to lay out."""

from dataclasses import dataclass

from ratemaking.exhibits.context import Context
from ratemaking.exhibits.experience_period import Period
from ratemaking.exhibits.frequency import Frequency
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.loss_ratios import Experience
from ratemaking.exhibits.on_level import Levels
from ratemaking.exhibits.premium import Premium
from ratemaking.exhibits.trend import Trend


@dataclass(slots=True)
class Workings:
    context: Context
    premium: Premium
    experiences: list[Experience]
    period: Period
    frequency: Frequency
    trends: list[Trend]

    @property
    def triangles(self) -> list[Triangle]:
        return [triangle for experience in self.experiences for triangle in experience.triangles]

    @property
    def levels(self) -> list[Levels]:
        return [levels for levels in (self.premium.levels, *(e.benefits for e in self.experiences)) if levels]

    @property
    def uses_frequency(self) -> bool:
        return any(trend.of == "severity" for trend in self.trends)
