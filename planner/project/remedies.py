"""Validation errors in the user's words."""

from pydantic import ValidationError
from pydantic_core import ErrorDetails

_REMEDIES = {
    "missing": "is missing; add it",
    "extra_forbidden": "is not a known setting; check its spelling or remove it",
    "greater_than": "must be more than {gt}",
    "greater_than_equal": "must be {ge} or more",
    "less_than_equal": "is past the limit of {le}; enter {le} or less",
    "too_short": "must not be empty",
    "too_long": "is past the limit of {max_length} entries",
    "string_too_long": "is past the limit of {max_length} characters",
    "string_type": "must be text, in quotes",
    "finite_number": "must be an ordinary number",
    "literal_error": "must be {expected}",
    "union_tag_invalid": "its kind must be one of {expected_tags}",
    "union_tag_not_found": 'needs a "kind"',
    "value_error": "{error}",
}
_TYPES = {
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "date": "a date such as 2027-03-31",
    "tuple": "a list",
    "list": "a list",
    "model": "an object with named fields",
}


def first_problem(error: ValidationError) -> tuple[tuple[str | int, ...], str]:
    """The path to the first field that is wrong, and the remedy."""
    first = error.errors(include_url=False, include_input=False)[0]
    return first["loc"], _remedy(first)


def _remedy(error: ErrorDetails) -> str:
    if template := _REMEDIES.get(error["type"]):
        return template.format_map({key: _shown(v) for key, v in error.get("ctx", {}).items()})
    if expected := _TYPES.get(error["type"].partition("_")[0]):
        return f"must be {expected}"
    return error["msg"]


def _shown(value: object) -> str:
    if isinstance(value, int | float):
        return f"{value:,f}".rstrip("0").rstrip(".")
    return str(value)
