"""Every study, on the examples and on filings that are small or awkward."""

import json

import pytest
from hypothesis import HealthCheck, assume, given, settings

from ratemaking import Refusal, indicate
from ratemaking.studies.attribution import why_it_moved
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.exhibits.attribution import waterfall
from ratemaking.studies.study import unwatched
from tests.studies.filings import FILINGS, awkward_filings

ANNUAL = "selections.coverages.*.trend.annual"
OPTIONS = {
    "tornado": {},
    "grid": {"rows": {"selection": ANNUAL, "values": [0, 0.02]}, "columns": {"selection": "selections.rounding"}},
    "goal-seek": {"selection": ANNUAL, "change": 0.05},
    "backtest": {},
    "range": {"draws": 100},
}


def stored(value):
    return json.loads(json.dumps(value, allow_nan=False))


def assert_laid_out(sections):
    assert sections
    for section in sections:
        for table in section.tables:
            assert all(len(row.cells) == len(table.columns) for row in table.rows)
            assert all(figure.text for figure in table.figures)
        for chart in section.charts:
            assert all(series.values for series in chart.series)
    ids = [figure.id for section in sections for table in section.tables for figure in table.figures]
    assert len(ids) == len(set(ids))


def run_as_a_job(document, name):
    entry = STUDIES[name]
    study = entry.study(document, entry.options.model_validate(OPTIONS[name]))
    result = study.combine([stored(study.run(share, unwatched)) for share in stored(study.shares())])
    assert entry.result.model_validate(stored(result.model_dump(mode="json"))) == result
    assert result.indicated == indicate(document)
    assert_laid_out(entry.sections(result))


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("name", FILINGS)
def test_every_study_of_every_filing(name, study):
    run_as_a_job(FILINGS[name], study)


@settings(max_examples=40, suppress_health_check=[HealthCheck.filter_too_much])
@given(awkward_filings())
def test_whatever_can_be_calculated_can_be_studied(document):
    try:
        factor = indicate(document)
    except Refusal:
        assume(False)
    for study in STUDIES:
        run_as_a_job(document, study)
    moved = why_it_moved(FILINGS["zeros and holes"], document)
    assert sum(step.effect for step in moved.steps) == pytest.approx(factor - indicate(FILINGS["zeros and holes"]))
    assert_laid_out(waterfall(moved))
