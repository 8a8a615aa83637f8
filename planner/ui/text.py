"""Users' text, made safe for the places that would otherwise interpret it."""

import html
import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def literal(text: object) -> str:
    """Text that Streamlit's Markdown shows as typed."""
    return _PUNCTUATION.sub(r"\\\1", " ".join(str(text).splitlines()))


def chart_text(text: object) -> str:
    """Text that Plotly shows as typed, in a label or through `customdata`."""
    # Plotly typesets text between dollar signs, and knows no entity for quotation marks.
    return html.escape(str(text), quote=False).replace("$", "&#36;")


def file_name(name: str, ending: str) -> str:
    """A name for a download that every file system takes."""
    stem = " ".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", name).split()).strip(".")
    return f"{stem[:80] or 'Project'}{ending}"
