"""The made-up examples, and the templates that sit beside the uploads."""

from planner.examples.controller import example_project

__all__ = ["example_project"]
