from planner.ui.table_edits import Heard

SAVED = {"edited_rows": {2: {"part": "c"}}, "added_rows": [{"part": "e"}], "deleted_rows": [0]}


def test_later_edits_are_counted_in_the_rows_of_the_saved_table():
    later = {
        "edited_rows": {"2": {"part": "C"}},
        "added_rows": [{"part": "e"}, {"part": "f"}],
        "deleted_rows": [0, 3],
    }
    edits = Heard.of(SAVED, drawn=4).remainder(later, rows=4)
    assert edits.edited == {1: {"part": "C"}, 3: {"part": "e"}, 4: {"part": "f"}}
    assert edits.deleted == {2}


def test_rows_that_cannot_be_matched_are_not_guessed_at():
    heard = Heard.of(SAVED, drawn=4)
    assert heard.remainder(SAVED, rows=5) is None
    assert heard.remainder(SAVED | {"added_rows": []}, rows=4) is None
