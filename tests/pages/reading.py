"""Reading a page as its user would, and editing its tables."""

import json
import re


def texts(elements):
    return "\n".join(re.sub(r"\\(.)|:red\[]", r"\1", element.value) for element in elements)


def figure(app, name):
    return texts(metric for metric in app.metric if metric.label == name)


def button(app, label):
    return next(each for each in app.button if each.label.startswith(label))


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def in_tab(app, name):
    """A tab of the Jobs page. AppTest forgets the open one at each run."""
    run = app._run

    def run_in_tab(*given, **options):
        app.session_state["desk tab"] = name
        return run(*given, **options)

    app._run = run_in_tab
    return app.run()


def edit_table(app, edited, added=(), deleted=(), table=-1):
    """Send edits to one of the page's tables as a browser does. AppTest has no public way that also
    calls the table's `on_change`."""
    edits = {"edited_rows": edited, "added_rows": list(added), "deleted_rows": list(deleted)}
    states = app._tree.get_widget_states()
    states.widgets.add(id=app.dataframe[table].proto.id, string_value=json.dumps(edits))
    assert not app._run(states).exception
