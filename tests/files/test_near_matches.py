from planner.files import near_matches

KNOWN = ["North Metals GmbH", "Arrow Electronics", "Société Câble", "R-1002", "000471"]


def test_other_spellings_are_suggested():
    assert near_matches(["North Metals", "Arrow", "Societe Cabel", "471"], KNOWN) == {
        "North Metals": "North Metals GmbH",
        "Arrow": "Arrow Electronics",
        "Societe Cabel": "Société Câble",
        "471": "000471",
    }


def test_names_that_match_already_or_are_different_get_no_suggestion():
    assert near_matches(["ARROW  electronics", "South Plastics", "R-1003", ""], KNOWN) == {}
