"""A second calculation of a filing, in decimal arithmetic, written from the method's description alone."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from math import prod

from dateutil.relativedelta import relativedelta

from tests.exhibits.reference_numerics import CURVES, exact, moment, on_level_factor, regress, squared_error

ONE = Decimal(1)


def mean(values):
    values = list(values)
    return sum(values) / len(values)


def rounded(value, places):
    return Decimal(f"{exact(value):.22e}").quantize(ONE.scaleb(-places), ROUND_HALF_UP)


class Reference:
    """`fit(prefix, form, points, cutoff)` gives a development curve's (a, b)."""

    def __init__(self, document, fit):
        self.data, self.chosen, self.fit, self.figures = document["data"], document["selections"], fit, {}
        self.term = Decimal(self.data.get("policy_term_months", 12)) / 12
        months, half = divmod(12 + self.data.get("policy_term_months", 12), 2)
        default = date.fromisoformat(document["effective_date"]) + relativedelta(months=months, days=15 * half)
        self.target = moment(self.chosen.get("trend_to", default.isoformat()))
        self.ids = [coverage["id"] for coverage in self.data["coverages"]]
        self.premium = self.premiums()
        self.ratios = {coverage["id"]: self.loss_ratios(coverage) for coverage in self.data["coverages"]}
        self.common = sorted(set.intersection(*(set(ratios) for ratios in self.ratios.values())))
        self.experience = self.common[-self.chosen["experience_years"] :]
        if "frequency" in self.chosen:
            self.frequency(self.chosen["frequency"])
        for coverage in self.ids:
            self.trend(coverage, self.chosen["coverages"][coverage]["trend"])
            self.summary(coverage)
        self.totals()
        self.groups()

    def put(self, name, value, places=4):
        rounds = places is not None and self.chosen["rounding"] == "exhibit"
        self.figures[name] = rounded(value, places) if rounds else exact(value)
        return self.figures[name]

    def midpoint(self, year):
        return year + (1 + (self.term if self.data["basis"] == "policy_year" else 0)) / Decimal(2)

    def premiums(self):
        rows, changes, adjusted = self.data.get("years", []), self.data.get("rate_changes"), {}
        for row in (row for row in rows if "premium" in row):
            year, name = row["year"], f"premium.on_level.{row['year']}"
            if "on_level_factor" in row:
                factor = self.put(name, row["on_level_factor"], None)
            elif changes:
                factor = self.put(name, on_level_factor(changes, year, self.data["basis"], float(self.term)))
            elif any("on_level_factor" in other for other in rows):
                continue
            else:
                factor = self.put(name, 1)
            adjusted[year] = self.put(f"premium.adjusted.{year}", exact(row["premium"]) * factor, 0)
        if adjusted:
            self.put("premium.adjusted.all", sum(adjusted.values()), 0)
        return adjusted

    def average(self, pairs, chosen):
        """Pairs are (link ratio or None, earlier amount, later amount), oldest year first."""
        if chosen["average"] != "volume":
            pairs = [pair for pair in pairs if pair[0] is not None]
        pairs = pairs[-chosen.get("years", len(pairs)) :]
        ranked = sorted((pair for pair in pairs if pair[0] is not None), key=lambda pair: pair[0])
        high, low = chosen.get("drop_high", 0), chosen.get("drop_low", 0)
        if len(ranked) > high + low:
            pairs = ranked[low : len(ranked) - high] + [pair for pair in pairs if pair[0] is None]
        if chosen["average"] == "volume":
            return sum(pair[2] for pair in pairs) / sum(pair[1] for pair in pairs)
        ratios = [pair[0] for pair in pairs]
        return mean(ratios) if chosen["average"] == "simple" else prod(ratios) ** (ONE / len(ratios))

    def curve(self, name, curve, averages):
        points = [(step, float(average - 1)) for step, average in averages.items()]
        points += [(curve["cutoff"] - 1, 0.0)] if curve["anchor"] else []
        a, b = self.fit(name, curve["form"], points, curve["cutoff"])
        self.put(f"{name}.curve.a", a, None)
        self.put(f"{name}.curve.b", b, None)
        centre = mean(y for _, y in points)
        r2 = 1 - squared_error(curve["form"], a, b, points) / sum((y - centre) ** 2 for _, y in points)
        self.put(f"{name}.curve.r2", r2, None)
        self.put(f"{name}.curve.adjusted_r2", 1 - (1 - r2) * (len(points) - 1) / (len(points) - 2), None)
        shape = CURVES[curve["form"]]
        return {step: self.put(f"{name}.fitted.{step}", 1 + shape(a, b, step)) for step in range(1, curve["cutoff"])}

    def develop(self, name, triangle, chosen):
        last, averages = max(map(len, triangle.values())), {}
        for step in range(1, last):
            pairs = []
            for year, row in sorted(triangle.items()):
                cells = row[step - 1 : step + 1]
                if len(cells) == 2 and None not in cells and step not in chosen.get("excluded", {}).get(year, []):
                    before, after = map(exact, cells)
                    link = self.put(f"{name}.link.{year}.{step}", after / before) if before else None
                    pairs.append((link, before, after))
            for count in (3, 5, 7):
                self.put(f"{name}.simple.{count}.{step}", self.average(pairs, {"average": "simple", "years": count}))
            averages[step] = self.put(f"{name}.average.{step}", self.average(pairs, chosen))
        fitted = self.curve(name, chosen["curve"], averages) if "curve" in chosen else {}
        tail = self.put(f"{name}.tail", chosen.get("tail", prod(k for step, k in fitted.items() if step >= last)))
        to_ultimate = {last: self.put(f"{name}.to_ultimate.{last}", tail)}
        by_average = self.put(f"{name}.average_to_ultimate.{last}", tail)
        for step in range(last - 1, 0, -1):
            factor = fitted[step] if fitted and step >= chosen["curve"].get("from_step", 1) else averages[step]
            factor = self.put(f"{name}.selected.{step}", chosen.get("factors", {}).get(str(step), factor))
            to_ultimate[step] = self.put(f"{name}.to_ultimate.{step}", factor * to_ultimate[step + 1])
            by_average = self.put(f"{name}.average_to_ultimate.{step}", averages[step] * by_average)
        return to_ultimate

    def loss_ratios(self, coverage):
        name = coverage["id"]
        if "loss_ratios" in coverage:
            return {int(y): self.put(f"{name}.loss_ratio.{y}", k) for y, k in sorted(coverage["loss_ratios"].items())}
        ((kind, triangle),) = coverage["triangles"].items()
        to_ultimate = self.develop(f"{name}.{kind}", triangle, self.chosen["coverages"][name]["development"][kind])
        ultimates = {}
        for year in self.premium:
            row = triangle[str(year)]
            ultimates[year] = self.put(f"{name}.ultimate.{year}", exact(row[-1]) * to_ultimate[len(row)], 0)
        return self.over_premium(name, ultimates)

    def over_premium(self, name, ultimates):
        overall = self.put(f"{name}.ultimate.all", sum(ultimates.values()), 0)
        self.put(f"{name}.loss_ratio.all", overall / sum(self.premium.values()))
        return {y: self.put(f"{name}.loss_ratio.{y}", amount / self.premium[y]) for y, amount in ultimates.items()}

    def stretches(self, rate, fitted, year):
        """The unrounded factor of each stretch between changes, from the year's midpoint to the trend date."""
        annual = 1 + exact(rate["annual"]) if "annual" in rate else fitted
        annual = rounded(annual, rate["round_annual"]) if "round_annual" in rate else annual
        start, factors = self.midpoint(year), []
        for change in rate.get("changes", []):
            end = min(max(moment(change["from"]), start), self.target)
            factors.append(annual ** (end - start))
            annual, start = 1 + exact(change["annual"]) if "annual" in change else annual + exact(change["shift"]), end
        return [*factors, annual ** (self.target - start)]

    def frequency(self, rate):
        rows = [row for row in self.data["years"] if "claim_frequency" in row]
        self.normalized = {}
        for row in rows:
            value = row.get("normalized_frequency", exact(row["claim_frequency"]) / exact(rows[0]["claim_frequency"]))
            self.normalized[row["year"]] = self.put(f"frequency.normalized.{row['year']}", value, None)
        latest, fitted = rows[-1]["year"], None
        if "points" in rate:
            a, fitted, _, _ = regress(list(self.normalized.values())[-rate["points"] :], "exponential")
            self.put("frequency.fit.a", a, None)
            self.put("frequency.fit.b", fitted, None)
        for year in self.experience:
            if rate["history"] == "actual":
                factor = self.put("frequency.beyond_latest", prod(self.stretches(rate, fitted, latest)))
                factor *= self.put(f"frequency.to_latest.{year}", self.normalized[latest] / self.normalized[year])
            else:
                factor = prod(self.stretches(rate, fitted, year))
            self.put(f"frequency.factor.{year}", factor)

    def trend(self, name, rate):
        series, severity, b = self.ratios[name], rate["of"] == "severity", None
        if "points" in rate:
            years = list(series)[-rate["points"] :]
            values = [series[year] for year in years]
            if severity:
                values = [self.put(f"{name}.severity.{year}", series[year] / self.normalized[year]) for year in years]
            a, b, _, line = regress(values, rate["curve"])
            self.put(f"{name}.trend.fit.a", a, None)
            self.put(f"{name}.trend.fit.b", b, None)
            target = self.put(f"{name}.trend.fitted.target", line(len(years) + self.target - self.midpoint(years[-1])))
            for year in self.experience:
                self.put(f"{name}.trend.fitted.{year}", line(year - years[0] + 1))
        self.put(f"{name}.average", mean(series[year] for year in self.experience))
        trended = []
        for year in self.experience if rate["apply"] != "projection" else []:
            if rate["apply"] == "annual_factor":
                factors = self.stretches(rate, b, year)
            else:
                factors = [target / self.figures[f"{name}.trend.fitted.{year}"]]
            factor = prod(self.put(f"{name}.trend.factor.{n}.{year}", k) for n, k in enumerate(factors, 1))
            factor *= self.figures[f"frequency.factor.{year}"] if severity else 1
            factor = self.put(f"{name}.trend.combined.{year}", factor)
            trended.append(self.put(f"{name}.trended.{year}", series[year] * factor))
        average = self.put(f"{name}.trended_average", mean(trended) if trended else target)
        factors = [exact(each["factors"].get(name, 1)) for each in self.chosen.get("adjustments", [])]
        self.put(f"{name}.indicated", average * self.put(f"{name}.adjustment", prod(factors)))

    def summary(self, name):
        series = self.ratios[name]
        ahead = self.target - self.midpoint(max(series))
        for count in range(3, min(10, len(series)) + 1):
            values = list(series.values())[-count:]
            average = self.put(f"{name}.summary.average.{count}", mean(values))
            for curve in ("linear", "exponential") if min(values) > 0 else ("linear",):
                _, _, r2, line = regress(values, curve)
                stem = f"{name}.summary.{curve}"
                factor = self.put(
                    f"{stem}.factor.{count}", self.put(f"{stem}.trended.{count}", line(count + ahead)) / average
                )
                if factor > 0:
                    self.put(f"{stem}.annual_as_filed.{count}", factor ** (1 / (count + ahead)))
                if r2 is not None:
                    self.put(f"{stem}.r2.{count}", r2)

    def across(self, line):
        if all(f"{name}.{line}" in self.figures for name in self.ids):
            return self.put(f"total.{line}", sum(self.figures[f"{name}.{line}"] for name in self.ids))
        return None

    def totals(self):
        if all("triangles" in coverage for coverage in self.data["coverages"]):
            self.over_premium("total", {year: self.across(f"ultimate.{year}") for year in self.common})
        else:
            for year in self.common:
                self.across(f"loss_ratio.{year}")
        for line in ("average", *(f"trended.{year}" for year in self.experience)):
            self.across(line)
        for count in range(3, 11):
            for line in ("average", "linear.trended", "exponential.trended"):
                self.across(f"summary.{line}.{count}")
        total = self.across("indicated")
        self.put("total.adjustment", total / self.across("trended_average"))
        total *= prod(exact(each["factor"]) for each in self.chosen.get("overall_adjustments", []))
        factor = self.put("indication.factor", total / exact(self.chosen.get("permissible_loss_ratio", 1)))
        self.put("indication.change", factor - 1)

    def groups(self):
        def change(name, ratios):
            moved = self.figures["indication.factor"] * exact(ratios["anticipated"]) / exact(ratios["current"])
            return self.put(f"group.{name}", moved)

        groups = self.data.get("industry_groups", [])
        changes = [change(group["id"], group) for group in groups]
        if "industry_total" in self.data:
            change("total", self.data["industry_total"])
        elif groups and all("weight" in group for group in groups):
            weights = [exact(group["weight"]) for group in groups]
            self.put("group.total", sum(k * w for k, w in zip(changes, weights, strict=True)) / sum(weights))
