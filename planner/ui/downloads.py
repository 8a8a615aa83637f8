"""Downloads that match the screen."""

from collections.abc import Callable
from mimetypes import guess_type
from typing import Any

import streamlit as st


def download_button(
    label: str, build: Callable[[], bytes | str], file_name: str, *, key: str, **options: Any
) -> None:
    """A button that downloads `build()`, made from everything that has been typed so far.

    `page.js` holds the click back until the server has saved every entry and drawn the page again,
    and then clicks the button of that new run. So a caller must:

    - draw the button on every run, not under `if st.button(...)` or in a dialog, which a run ends;
    - give it a `key` that is unique on the page and that an edit does not change;
    - bind into `build` what this run shows, as `partial(document, order)` does. It is called only
      on a click, so many buttons cost nothing, and on another thread, where `st` and `session`
      are out of reach.

    `options` go to `st.download_button`. The file's type follows from its name.
    """
    options = {"icon": ":material/download:", "mime": guess_type(file_name)[0], **options}
    st.download_button(label, build, file_name, key=key, on_click="ignore", **options)
