"""The `kit-planner` command. `arguments.py` declares each command, and a module runs each."""

from collections.abc import Sequence
from pkgutil import resolve_name

from planner.cli.arguments import command_line
from planner.cli.output import remark
from planner.errors import InputError

# What a shell reports for any other command that this happens to.
_BROKEN_PIPE = 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and give its exit status. Only that command's module is imported."""
    options = command_line().parse_args(arguments)
    try:
        return resolve_name(f"planner.cli.{options.run}")(options) or 0
    except InputError as error:
        remark(f"kit-planner: {error}")
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has left. That needs no message, but the output is cut short.
        return _BROKEN_PIPE
