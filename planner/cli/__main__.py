"""`python -m planner.cli`: the same as `kit-planner`."""

import sys

from planner.cli import main

sys.exit(main())
