"""Which character encoding a text file is in."""

import codecs
import re
import unicodedata

from charset_normalizer import from_bytes

from planner.errors import InputError
from planner.files.messages import quoted

# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_BYTES = 2**16

# Statistical detection needs more text than a few supplier names. A code page under which
# they are all spelt with one region's letters is better evidence.
_ALPHABETS = (
    ("cp1252", "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ"),
    # Turkish read as cp1250 has only ý, đ and ţ, which no one language there has.
    ("cp1254", "çğıİöşü"),
    ("cp1250", "áäčďéěíĺľňóôöřšťúůüýžąćęłńśźżőűăâîşţđ"),
    ("mac_roman", "àáâãäåæçèéêíîñóôõöøúûüß"),
    ("cp850", "àáâãäåæçèéêíîñóôõöøúûüß"),
)
_SIGNS = "€£¥°µ±×²³½¼¾®™©§ºª–—‘’“”„«»…•·´\xa0"
# A word that a wrong guess would misspell. A dash or a unit's sign beside a word cannot.
_SPELT = re.compile(r"\w*(?:[^\x00-\x7f\xa0–—‘’“”…•°±×µ®™]|[a-z][^\x00-\x7f’][a-z])\w*")
_OTHER_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]
_OTHER_SCRIPTS = [*_OTHER_ALPHABETS, "cp932", "gb18030", "cp949", "big5"]
# Small letters in those alphabets. Read in pairs, they would all be rare characters.
_SMALL_LETTERS = re.compile(rb"[\xc0-\xff][\xe0-\xff]{3,}")
# Text of nothing but signs and everyday characters: Hangul, and the Chinese of GB 2312.
_DOUBLE_BYTE = {
    "cp949": rb"(?:[\0-\x7f]|[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe])*",
    "gb18030": rb"(?:[\0-\x7f]|[\xa1-\xa3\xa6\xb0-\xf7][\xa1-\xfe])*",
    "big5": rb"(?:[\0-\x7f]|[\xa1-\xc6][\x40-\xfe])*",
}
# No doubled first consonant, a common vowel and at most a common last consonant.
_PLAIN_SYLLABLE = re.compile(
    "[^\u1101\u1104\u1108\u110a\u110d]"
    "[\u1161\u1162\u1165-\u1167\u1169\u116a\u116c\u116e\u116f\u1173\u1175]"
    "[\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)
# Latin-script words do not run to four accented letters, hide a sign, or change case midway.
_GARBLED = re.compile(r"[^\x00-\x7f]{4}|[a-z][³¹£¥«»„“”‚†‡][a-z]|[a-z][À-ÖØ-ÞŠŽŸŒ]")


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The file in UTF-8 with no byte-order mark, and a warning if its encoding is a guess."""
    encoding = encoding or _declared(content)
    if encoding:
        return _converted(content, encoding), []
    content = content.removeprefix(codecs.BOM_UTF8)
    if _is_binary(content[:_SAMPLE_BYTES]):
        raise InputError("The file is not a table. Use a CSV, TSV, xlsx, xls or ods file.")
    if _is_utf8(content):
        return content, []
    sample = _unusual_lines(content)
    as_unicode = sample.decode(errors="replace")
    broken = as_unicode.count("\ufffd")
    if len(re.findall(r"[^\x00-\x7f]", as_unicode)) >= 3 * broken:
        warning = "Some characters in the file are damaged and show as “\ufffd”."
        return content.decode(errors="replace").encode(), [warning]
    encoding = _code_page(sample)
    text = content.decode(encoding, "replace")
    if not (example := _SPELT.search(sample.decode(encoding, "replace"))):
        return text.encode(), []
    warning = (
        f"The file does not say how its letters are encoded, and is read as {encoding}. If "
        f"{quoted(example[0])} is misspelt, choose another encoding."
    )
    return text.encode(), [warning]


def _is_binary(start: bytes) -> bool:
    """Whether a file is no text. A few zero bytes prove nothing, as they may be empty cells."""
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", start))
    return controls > 2 + len(start) / 100 or start.rstrip(b"\0").count(0) > len(start) / 3


def _declared(content: bytes) -> str | None:
    """The encoding that a byte-order mark or a pattern of zero bytes shows, if any."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16 every other byte of plain text is zero.
    start = content[:1000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _converted(content: bytes, encoding: str) -> bytes:
    try:
        return content.decode(encoding).removeprefix("\ufeff").encode()
    except LookupError:
        raise InputError(f"There is no encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        raise InputError(
            f"The file is not valid {encoding}. Choose another encoding, or save it as CSV UTF-8."
        ) from None


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(content), _SAMPLE_BYTES):
            decoder.decode(content[start : start + _SAMPLE_BYTES])
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _unusual_lines(content: bytes) -> bytes:
    """Some lines that are not plain ASCII, since only those tell encodings apart."""
    sample = bytearray()
    for line in re.finditer(rb"[^\r\n]+", content):
        if not line[0].isascii():
            sample += line[0][:_SAMPLE_BYTES] + b"\n"
            if len(sample) > _SAMPLE_BYTES:
                break
    return bytes(sample)


def _code_page(sample: bytes) -> str:
    """The code page in which the sample's words are spelt most plausibly."""

    def oddities(page: tuple[str, str]) -> int:
        encoding, letters = page
        text = sample.decode(encoding, "replace")
        foreign = re.findall(f"[^\\x00-\\x7f{letters}{letters.upper()}{_SIGNS}]", text)
        return len(foreign) + sum(map(len, _GARBLED.findall(text)))

    latin = min(_ALPHABETS, key=oddities)
    if oddities(latin) <= sum(byte > 127 for byte in sample) / 4:
        return latin[0]
    is_spelt = _SMALL_LETTERS.sub(b"", sample).isascii()
    best = from_bytes(sample, cp_isolation=_OTHER_ALPHABETS if is_spelt else _OTHER_SCRIPTS).best()
    if best and best.encoding not in _DOUBLE_BYTE:
        return best.encoding
    # The same bytes are valid in each of these, but mostly as rare characters.
    fitting = [page for page, usual in _DOUBLE_BYTE.items() if re.fullmatch(usual, sample)]
    if "cp949" in fitting and not _sounds_korean(sample.decode("cp949", "replace")):
        fitting.remove("cp949")
    return next(iter(fitting), best.encoding if best else latin[0])


def _sounds_korean(text: str) -> bool:
    """Whether most syllables are of a few plain sounds. In misread Chinese, under half are."""
    syllables = [unicodedata.normalize("NFD", letter) for letter in re.findall("[가-힣]", text)]
    return sum(bool(_PLAIN_SYLLABLE.fullmatch(each)) for each in syllables) >= 0.7 * len(syllables)
