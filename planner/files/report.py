"""One list of the rows that did not become a line of their own."""

import pandas as pd


def row_report(left_out: pd.DataFrame, merged: pd.DataFrame) -> pd.DataFrame:
    """Row, Outcome and Reason for each such row, in the file's order."""
    outcomes = pd.concat([left_out.assign(outcome="Left out"), merged.assign(outcome="Merged")])
    ordered = outcomes.sort_values("row", ignore_index=True)[["row", "outcome", "reason"]]
    return ordered.rename(columns=str.capitalize)
