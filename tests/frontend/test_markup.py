"""What is given to an element is text, unless it is an element."""

import random
from html.parser import HTMLParser

from frontend.markup import around, opening
from frontend.tables import table_html
from ratemaking.figures.layout import Column, Row, Table

AWKWARD = ["<", ">", "&", '"', "'", "&amp;", "</td>", "<b>", " ", "=", "é"]


class Reader(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags = []
        self.text = ""
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text


def test_any_text_and_any_attribute_read_back_as_they_were_given():
    generator = random.Random(1)
    for _ in range(300):
        text = "".join(generator.choices(AWKWARD, k=6))
        read = Reader(around("td", text, around("b", text), text + opening("input", value=text), data_said=text))
        assert read.tags == [("td", {"data-said": text}), ("b", {}), ("input", {"value": text})]
        assert read.text == text * 3


def test_zero_is_a_value_and_false_is_none():
    assert opening("input", tabindex=False, class_=None) == "<input>"
    assert opening("input", tabindex=0, class_=None) == '<input tabindex="0">'
    assert opening("input", checked=True) == "<input checked>"
    assert opening("input", checked=1) == '<input checked="1">'


def test_a_tables_own_headings_are_text_unless_they_are_elements():
    table = Table("id", "", "", [Column("<i>")], [Row("<u>", ["1"])])
    html = table_html(
        table, row_heading=lambda row: row.label, column_heading=lambda _, each: around("b", each.heading)
    )
    read = Reader(html)
    assert "<i><u>1" in read.text
    assert {tag for tag, _ in read.tags} & {"b", "i", "u"} == {"b"}
