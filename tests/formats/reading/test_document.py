import pytest

from ratemaking.errors import Refusal
from ratemaking.formats.reading.document import read_document

TEXT = '{\n"name": "Québec – 2024",\n"data": {"years": [2019]}\n}'
DOCUMENT = {"name": "Québec – 2024", "data": {"years": [2019]}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_usual_encodings(encoding):
    assert read_document(TEXT.encode(encoding)) == DOCUMENT


def test_a_code_fence_and_old_line_ends():
    assert read_document(f"```json\n{TEXT}\n```\n".replace("\n", "\r").encode()) == DOCUMENT


def test_an_unmarked_code_page_is_not_guessed():
    content = '{\n"name": "Тариф"}'.encode("cp1251")
    with pytest.raises(Refusal, match=r"line 2: .*Save it as UTF-8"):
        read_document(content)
    assert read_document(content, "cp1251") == {"name": "Тариф"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[1]", "JSON object"),
        (b"Year,12\n2019,5", "line 1, column 1: This is not a filing document"),
        (b'{"a": 1,\n}', "comma after the last item"),
        (b'// mine\n{"a": 1}', "line 1, column 1: JSON does not allow comments"),
        (b'{\n "a": 1 "b": 2}', "line 2, column 9"),
        (b'{"a": [1', "closing bracket"),
        (b'{"a": [{"paid": {"2019": 1, "2019": 2}}]}', 'a.0.paid: The key "2019" appears more than once'),
        (b'{"name": "\\ud800"}', "name: .*incomplete"),
        (b'{"a":' * 30 + b"1" + b"}" * 30, "nested"),
        (b"[" * 100_000, "nested"),
        (b"PK\x03\x04", "workbook"),
        (b" " * (20 * 2**20 + 1), "20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_place_and_the_cause(content, message):
    with pytest.raises(Refusal, match=message):
        read_document(content)
