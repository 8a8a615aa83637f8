from planner.ui import shell

shell.enter()
