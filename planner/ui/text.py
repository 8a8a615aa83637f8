"""Users' text, made safe for the places that would otherwise interpret it."""

import html
import re

from planner.wording import one_line

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit makes links, arrows, dashes and icons even of escaped text. An empty span parts them.
_INSIDE_A_SHORTCUT = re.compile(
    r"(?<=[-<>~])(?=[->=])|(?<=www)(?=\.)|(?=://)|(?<=\w)(?=@)|(?<=:material)|(?<=:streamlit)",
    re.IGNORECASE,
)


def literal(text: object) -> str:
    """Text that Streamlit's Markdown shows as typed."""
    pieces = _INSIDE_A_SHORTCUT.split(one_line(text))
    return ":red[]".join(_PUNCTUATION.sub(r"\\\1", piece) for piece in pieces)


def chart_text(text: object) -> str:
    """Text that Plotly shows as typed, in a label or through `customdata`."""
    # Plotly typesets text between dollar signs, and knows no entity for quotation marks.
    return html.escape(str(text), quote=False).replace("$", "&#36;")


def file_name(name: str, ending: str) -> str:
    """A name for a download that every file system takes."""
    stem = " ".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", name).split()).strip(".")
    return f"{stem[:80] or 'Job'}{ending}"
