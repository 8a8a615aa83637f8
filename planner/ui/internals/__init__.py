"""All that the dashboard knows of Streamlit beyond its public interface.

This folder is what to check before `requirements.txt` allows a later Streamlit. The scripts and
the style sheet rely on the page's class names and test ids. If a release moves one of the names
used here, only the ability that needs it is lost.
"""

from importlib.resources import files


def _text(*names: str) -> str:
    return "".join(files(__name__).joinpath(name).read_text(encoding="utf-8") for name in names)


PAGE_SCRIPT, PAGE_STYLE = _text("page.js", "keyboard.js"), _text("style.css")


def widget_values() -> list[tuple[str, str]]:
    """Each widget's key, with its value if the browser sent that as text.

    It includes widgets that this run has not drawn yet, which a tab needs after a lost session.
    """
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx
        from streamlit.runtime.state.common import user_key_from_element_id

        context = get_script_run_ctx()
        values = context.session_state._state._new_widget_state.states if context else {}
    except (ImportError, AttributeError):
        return []
    return [
        (key, getattr(getattr(value, "value", None), "string_value", ""))
        for name, value in list(values.items())
        if (key := user_key_from_element_id(name))
    ]


def after_back_or_forward() -> bool:
    """Whether one of those buttons of the browser set off this run."""
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx
    except ImportError:
        return False
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))


def component_address(component: str, file: str) -> str:
    """Where Streamlit serves a file from a component's folder."""
    return f"component/{component}/{file}"


def run_server(arguments: list[str]) -> None:
    """As the `streamlit` command, but it never asks an outside host for this machine's address."""
    from streamlit import net_util
    from streamlit.web.cli import main

    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    main(arguments, prog_name="streamlit", standalone_mode=False)
