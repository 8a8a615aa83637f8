from planner.storage.backup import back_up
from planner.storage.file import project_json
from planner.storage.store import Store, database_path
from planner.ui import session
from planner.ui.visitor import Visitor
from tests.pages.reading import button, in_tab, texts
from tests.projects import project


def manage(open_page, *given):
    return in_tab(open_page("projects", *given), "Manage")


def names():
    listings = Store(database_path(), "local").listings()
    return sorted(entry.name for entry in listings if not entry.deleted)


def test_a_project_can_be_renamed_deleted_and_restored(open_page):
    app = open_page("order", project())
    app.text_input(key="name").set_value("Pumps").run()
    in_tab(app.switch_page("pages/projects.py"), "Manage")
    assert names() == ["Pumps"]
    button(app, "Delete").click().run()
    assert names() == []
    button(app, "Restore").click().run()
    assert names() == ["Pumps"]


def test_an_uploaded_project_opens_as_a_new_one_and_a_broken_one_changes_nothing(open_page):
    app = manage(open_page, project())
    app.file_uploader[0].set_value(("a.json", b'{"format": 9}', "application/json")).run()
    assert "has format 9" in texts(app.error)
    assert app.project() == project()
    other = project(price=1)
    app.file_uploader[0].set_value(("b.json", project_json(other).encode(), "application/json"))
    assert app.run().project() == other
    assert len(names()) == 2


def test_a_failed_save_is_said_and_offers_the_download(open_page):
    app = open_page("order", project())
    database_path().write_text("not a database, but long enough to be looked at" * 9)
    app.text_input(key="price").set_value("123").run()
    assert "not being saved" in texts(app.error)
    assert "Download job file" in [each.label for each in app.get("download_button")]
    assert app.project().order.price == 123


def test_only_the_owner_of_the_whole_database_can_restore_it(open_page, monkeypatch, tmp_path):
    monkeypatch.setattr(session, "identify", lambda: Visitor("a", hosted=True))
    assert "Restore a backup" not in [each.label for each in manage(open_page).file_uploader]

    monkeypatch.setattr(session, "identify", lambda: Visitor("a", hosted=False))
    app = manage(open_page, project(price=111))
    back_up(database_path(), tmp_path / "backup")
    button(app, "Close as shipped").click().run()
    assert app.session_state["browser tab"].saved.content.link.closed
    uploader = app.file_uploader(key="backup file 0")
    uploader.set_value(("b.sqlite", (tmp_path / "backup").read_bytes(), "")).run()
    button(app, "Replace all saved work").click().run()
    assert not app.session_state["browser tab"].saved.content.link.closed
    assert app.project().order.price == 111
    assert "is kept in" in texts(app.success)
    assert not any(fold.success for fold in app.expander)


def test_a_damaged_database_is_named_in_place_of_an_empty_desk_and_is_not_backed_up(open_page):
    Store(database_path(), "local").create(project())
    database_path().write_bytes(b"")
    app = open_page("projects")
    assert "damaged" in texts(app.error)
    assert "kit-planner restore" in texts(app.error)
    assert "no live job" not in texts(app.markdown)
    button(in_tab(app, "Manage"), "Make a backup").click().run()
    assert "No backup was made: the saved work is damaged" in texts(app.error)
