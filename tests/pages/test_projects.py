from planner.project.file import project_json
from planner.project.store import Store, database_path
from tests.pages.reading import button, texts
from tests.projects import project


def names():
    listings = Store(database_path(), "local").listings()
    return sorted(entry.name for entry in listings if not entry.deleted)


def test_a_project_can_be_renamed_duplicated_deleted_and_restored(open_page):
    app = open_page("projects", project())
    app.text_input(key="name").set_value("Pumps").run()
    button(app, "Duplicate").click().run()
    assert names() == ["Pumps", "Pumps (copy)"]
    button(app, "Delete").click().run()
    assert names() == ["Pumps"]
    button(app, "Restore").click().run()
    assert names() == ["Pumps", "Pumps (copy)"]


def test_an_uploaded_project_opens_as_a_new_one_and_a_broken_one_changes_nothing(open_page):
    app = open_page("projects", project())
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
    assert "Download project" in [each.label for each in app.get("download_button")]
    assert app.project().order.price == 123
