"""Bytes to text, for every kind of file that is read."""

import codecs
import re
from dataclasses import dataclass

from ratemaking.errors import Refusal

WESTERN = "cp1252"
CODE_PAGES = {
    "utf-8": "Unicode (UTF-8)",
    WESTERN: "Western European (Windows-1252)",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (Windows-949)",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÿŒœ€£§©®°±½«»–—‘’“”•…†‡™\xa0]|[À-ÿ]{3}|[a-z][À-Þ£]|£[^\W\d]")
_CONTROLS = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_FENCED = re.compile(r"\A(\s*)```[\w-]*[ \t]*(?=\n)")
_SAMPLE = 65_536


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str
    # The first line that is not Unicode, where the file does not say what it is instead.
    guessed_at_line: int | None = None


def decode(content: bytes, encoding: str | None = None) -> Decoded:
    """The text of a file, with plain line ends and without a byte-order mark or a Markdown code fence."""
    encoding = encoding or _marked_encoding(content)
    if encoding:
        return Decoded(_tidy(_decode_as(content, encoding)), encoding)
    if len(_CONTROLS.findall(content[:_SAMPLE])) > 8 or content.startswith(b"%PDF"):
        raise Refusal.at("", "The file holds neither text nor a workbook that can be read.")
    try:
        return Decoded(_tidy(content.decode("utf-8")), "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    western = _with_western_strays(content)
    if _NOT_WESTERN.search(western):
        encoding = _likeliest_code_page(content)
        return Decoded(_tidy(content.decode(encoding, "replace")), encoding, line)
    return Decoded(_tidy(western), WESTERN, line)


def looks_western(decoded: Decoded) -> bool:
    return decoded.encoding == WESTERN and not _NOT_WESTERN.search(decoded.text)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that accompanies each digit and Latin letter.
    even, odd = content[0:_SAMPLE:2], content[1:_SAMPLE:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in {
            "punycode",
            "idna",
            "unicode-escape",
            "raw-unicode-escape",
            "utf-7",
        }:
            raise LookupError(encoding)
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise Refusal.at(f"line {line}", f"The text is not valid {encoding}.") from None
    except (LookupError, ValueError):
        known = ", ".join(CODE_PAGES)
        raise Refusal.at("encoding", f"{encoding!r} is not a known encoding. Usual ones: {known}.") from None


def _with_western_strays(content: bytes) -> str:
    """Windows-1252, keeping whatever is UTF-8: a file edited on two systems holds both."""
    strays = {0xDC00 + byte: bytes([byte]).decode(WESTERN, "replace") for byte in range(128, 256)}
    return content.decode("utf-8", "surrogateescape").translate(strays)


def _likeliest_code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = [line for line in content.splitlines() if not line.isascii()]
    best = from_bytes(b"\n".join(lines)[:_SAMPLE], cp_isolation=list(CODE_PAGES)[1:]).best()
    return best.encoding if best and best.encoding in CODE_PAGES else WESTERN


def _tidy(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    if _FENCED.match(text) and text.rstrip().endswith("```"):
        # The emptied first line stays, so that line numbers match the user's file.
        return _FENCED.sub(r"\1", text.rstrip()[:-3])
    return text
