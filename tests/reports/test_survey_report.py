import html
import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

import egoviz as ev
from egoviz.reports.survey import FORMATS, Export
from egoviz.survey.prediction import Prediction


def export_of(sample, method):
    prediction = Prediction.of(sample, method).examined()
    return Export(prediction=prediction, table=prediction.scores.top(30), settings={"cap": 5})


@pytest.fixture(scope="module")
def export():
    """Markup in every label, the file's name, an attribute's name and a note."""
    network = ev.load("karate")
    labels = pd.Index([f"<b>{label}</b>" for label in network.labels])
    attributes = network.attributes.set_axis(labels).set_axis(["<b>club</b>"], axis=1)
    network = replace(network, name="<b>.csv", labels=labels, attributes=attributes)
    sample = replace(ev.sample_egos(network, 0.3), notes=("Dropped '<b>'.",))
    return export_of(sample, ev.estimator("ensemble", attributes=["<b>club</b>"]))


@pytest.fixture(scope="module")
def page(export):
    return export.in_memory(".html").read().decode()


def test_users_text_stays_text(page):
    assert "<b>" not in page
    assert "<h1>Likely hidden ties in &lt;b&gt;.csv</h1>" in page


def test_the_report_is_one_file(page):
    sources = re.findall(r'(?:src|href)="(.{18})', page)
    assert sources == ["data:image/svg+xml"] * 2
    assert "<script" not in page


def test_the_report_holds_the_result_and_how_it_was_made(export, page):
    text, prediction = html.unescape(page), export.prediction
    listed = re.findall(r"<tr><td>(<b>\d+</b>)</td><td>(<b>\d+</b>)</td>", text)
    assert listed == list(zip(export.table.source, export.table.target, strict=True))
    assert f"curve was {prediction.accuracy.auc:.3f} (95% interval" in text
    assert f"about {prediction.expected_total:.0f} of them" in text
    for part in ("Cap</th><td>5", "Levina", "guess about real people", "Dropped '<b>'."):
        assert part in text


def test_the_workbook_says_what_it_is(export):
    book = openpyxl.load_workbook(export.in_memory(".xlsx"))
    assert book.sheetnames == ["Predictions", "People", "About"]
    header, *rows = book["Predictions"].values
    assert header == ("source", "target", "score", "probability", "shared_egos", "through")
    assert [row[3] for row in rows] == pytest.approx(list(export.table.probability))
    assert ("note", export.prediction.verdict) in book["About"].values


@pytest.mark.parametrize("method", ["se", "ensemble"])
def test_every_format_can_be_written_for_the_thinnest_survey(method):
    sample = ev.sample_egos(ev.load("karate"), egos=[11, 16])
    export = export_of(sample, ev.estimator(method))
    files = {suffix: export.in_memory(suffix).read() for suffix in FORMATS}
    assert b"too thin to predict from" in files[".html"]
    assert b"Estimated AUC" not in files[".html"]
    assert files[".csv"].count(b"\n") == 31
    assert files[".gexf"].count(b'"predicted"') == 30
